"""Replaces one table of a case from a CSV, TSV or xlsx file, and says how the file was read."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...methods import get_method
from ...model import limits
from ...model.case import Case, Row, cell_text, column_names
from ...model.problems import InputError
from ...model.schema import Column, Table, fold
from ...text.numbers import DecimalMark
from ...text.wording import did_you_mean, listing, quoted
from ..case_file import refuse_oversize
from . import values
from .asides import is_summary
from .decoding import decode
from .delimited import DELIMITERS, split
from .grid import Line, label
from .layouts import Layout, Reader
from .names import Names


@dataclass(frozen=True)
class Choices:
    """Answers to what a file leaves open. None leaves it to the file."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    matrix_cells: Row = field(default_factory=dict)  # the expert and criterion that a square matrix belongs to


@dataclass(frozen=True)
class Import:
    case: Case
    rows: Sequence[Row]  # as read from the file
    notes: Sequence[str]
    warnings: Sequence[str]


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def import_table(case: Case, name: str, data: bytes, choices: Choices) -> Import:
    method = get_method(case.method)
    if (table := method.table(name)) is None:
        raise InputError(
            f"There is no table {quoted(name)}. {did_you_mean(name, (each.name for each in method.tables))}"
        )
    if len(data) > limits.UPLOAD_BYTES:
        raise InputError(f"The file is larger than the limit of {limits.UPLOAD_BYTES / 1e6:.0f} MB. Split it.")
    names = {each.name: Names(each, each.rows_in_force(case)) for each in method.tables if each is not table}
    # Columns that the table has already are known too, whatever they are called.
    present = [{"name": column} for column in column_names(case.rows(name)) if column not in table.key]
    headings = method.table(table.open_columns_from)
    known = Names(headings, [*present, *({"name": key} for key in names[headings.name].keys)]) if headings else Names()
    reader = Reader(table, names.get(table.columns[0].referred_table({}), Names()), known)
    lines, delimiter, source = _lines(data, reader, choices)
    layout = reader.read(lines)
    totals = [line for line, row in layout.rows if is_summary(label(row.get(table.key[0])))]
    totals = [] if any(map(is_summary, reader.row_names.keys | Names(table, case.rows(name)).keys)) else totals
    layout = replace(layout, rows=[(line, row) for line, row in layout.rows if line not in totals])
    rows, mark = _case_rows(table, layout, delimiter, choices.decimal)
    if layout.items:
        own = {column: cell for column, cell in choices.matrix_cells.items() if cell}
        rows = [{**row, **own} for row in values.from_matrix(table, rows, layout.items)]
    names[table.name] = Names(table, rows)
    rows = [_with_known_names(table, row, names) for row in rows]
    notes = [source, *layout.notes, *(["Numbers have a decimal comma."] if mark == "," else [])]
    notes += [f"The column {quoted(column)} is read as percentages." for column in sorted(layout.in_percent)]
    kept = _other_groups(case, table, rows, choices.matrix_cells) if layout.items else []
    notes += ["The judgements of other groups are kept."] if kept else []
    warnings = [f"These columns are left out: {listing(map(quoted, layout.left_out), 12)}."] if layout.left_out else []
    warnings += [f"Line {line} is a total or an average, and is left out." for line in totals]
    imported = case.with_table(name, [*kept, *rows])
    refuse_oversize(imported)
    return Import(imported, rows, notes, warnings)


def _lines(data: bytes, reader: Reader, choices: Choices) -> tuple[list[Line], str, str]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old xls workbook, or one with a password. Save it as xlsx without one, or as CSV.")
    if not is_workbook(data):
        text, encoding = decode(data, choices.encoding)
        lines, delimiter = split(text, reader.fit)
        separated = f", separated by {DELIMITERS[delimiter]}" if any(len(line.cells) > 1 for line in lines) else ""
        return lines, delimiter, f"Read as {encoding} text{separated}."
    from .sheets import Sheets  # openpyxl is slow to import

    sheets, table = Sheets(data), reader.table
    if choices.sheet is not None and choices.sheet not in sheets.names:
        raise InputError(
            f"The workbook has no sheet {quoted(choices.sheet)}. {did_you_mean(choices.sheet, sheets.names)}"
        )
    named = [name for name in sheets.names if fold(name) in (fold(table.name), fold(table.label))]
    candidates = {name: sheets.lines(name) for name in ([choices.sheet] if choices.sheet else named or sheets.names)}
    filled = [name for name, lines in candidates.items() if lines] or list(candidates)
    fitting = [name for name in filled if reader.fit(candidates[name][:100]) > 1] or filled
    if len(fitting) != 1:
        raise InputError(
            f"The table could be on the sheet {listing(map(quoted, fitting), 10, 'or')}. Choose the sheet."
        )
    return candidates[fitting[0]], "", f"Read from the sheet {quoted(fitting[0])}."


def _case_rows(
    table: Table, layout: Layout, delimiter: str, mark: DecimalMark | None
) -> tuple[list[Row], DecimalMark | None]:
    columns: dict[str, Column] = {
        name: replace(column, name=name) for _, row in layout.rows[:1] for name in row if (column := table.column(name))
    }
    numeric = [name for name, column in columns.items() if column.is_numeric]
    texts = ((line, cell) for line, row in layout.rows for name in numeric if isinstance(cell := row[name], str))
    mark = mark or values.decimal_mark(texts, delimiter)
    rows: list[Row] = [
        {
            name: values.case_cell(cell, columns[name], mark, name in layout.in_percent, line)
            for name, cell in row.items()
            # A blank is kept only where it is the sole trace of an expert's column.
            if cell is not None or table.open_column or layout.items
        }
        for line, row in layout.rows
    ]
    return rows, mark


def _with_known_names(table: Table, row: Row, names: dict[str, Names]) -> Row:
    referring = (column for column in table.columns if column.refers_to and row.get(column.name))
    return {
        **row,
        **{
            each.name: names.get(each.referred_table(row), Names()).key(cell_text(row[each.name])) for each in referring
        },
    }


def _other_groups(case: Case, table: Table, rows: Sequence[Row], own: Row) -> list[Row]:
    """A square matrix of judgements covers one group, so it leaves the others alone."""
    items = {row[side] for row in rows for side in "ab"}
    scope = {"criterion": "", **own}

    def is_replaced(row: Row) -> bool:
        is_among = cell_text(row.get("a")) in items or cell_text(row.get("b")) in items
        return is_among and all(cell_text(row.get(column)) == cell_text(cell) for column, cell in scope.items())

    return [row for row in case.rows(table.name) if table.pairs != "symmetric" and not is_replaced(row)]
