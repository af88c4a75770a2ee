"""One xlsx workbook with a case's inputs and results, which opens again as that case."""

import io
import json
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import xlsxwriter

from ..methods import get_method
from ..model.case import Case, Cell, cell_text
from ..model.labels import labelled, value_rows, with_units
from ..model.problems import InputError, refuse
from ..model.result import Result, plain_value
from ..model.schema import Column, fold
from ..model.version import VERSION
from ..shared.slips import may_be_thousands
from ..text.wording import listing, quoted
from .case_file import compact_json, from_document, read_case, to_document
from .csv_export import input_columns
from .importing.account import Account
from .importing.conversion.formatting import account_for_formatting
from .importing.conversion.saved import is_as_saved, saved_cells, saved_rows
from .importing.formats.cells import Sheet
from .importing.formats.source import Source
from .importing.options import ImportOptions
from .importing.tables import Request, import_tables
from .importing.target import Target

_CASE, _SETTINGS, _ATTACHED = "case", "settings", "attached"
_SUMMARY, _RESULT = "Summary", "Result "
_HEAD = ("format", "method", "title", "notes")
# Two kinds of text that XlsxWriter miswrites: it takes <r>…</r> for its own markup, and escapes only half of a pair of
# codes such as _x0041_x0042_. Both survive when they are written in pieces.
_MISWRITTEN = re.compile(r"\A<r>.*</r>\Z|_x[0-9a-fA-F]{4}_x[0-9a-fA-F]{4}_", re.DOTALL)
_CHUNK = 15_000  # the most characters that are put into one cell


class _AllDigits(float):
    """XlsxWriter formats a number to 16 digits, and a float needs 17 to come back the same."""

    def __format__(self, form: str) -> str:
        return repr(float(self)).removesuffix(".0")


def write_workbook(case: Case, result: Result | None) -> bytes:
    """`result` is None for an invalid case, which is saved all the same."""
    method, document, out = get_method(case.method), to_document(case), io.BytesIO()
    book = xlsxwriter.Workbook(out, {"in_memory": True})
    styles = {"head": book.add_format({"bold": True, "bottom": 1}), "text": book.add_format({"num_format": "@"})}

    def add(name: str, header: Sequence[str], rows: Iterable[Iterable[Cell]]) -> None:
        _fill(book.add_worksheet(name[:31]), header, rows, styles)

    add(_SUMMARY, ("Item", "Value"), _summary(case, result))
    add(_CASE, ("name", "value"), ((name, document.get(name)) for name in _HEAD))

    def typed(column: Column | None, cell: Cell) -> Cell:
        """An invalid case stays as it was typed, since what is wrong with it may lie in the spelling of a figure."""
        return _as_number(column, cell) if result else cell

    settings = {**dict.fromkeys(each.name for each in method.settings), **case.settings}
    add(_SETTINGS, ("name", "value"), ((name, typed(method.setting(name), cell)) for name, cell in settings.items()))
    for table in method.tables:
        columns = {name: table.column(name) for name in input_columns(table, case.rows(table.name))}
        cells = ([typed(column, row.get(name)) for name, column in columns.items()] for row in case.rows(table.name))
        add(table.name, list(columns), cells)
    outputs = with_units(method, result) if result else {}
    for name, frame in result.tables.items() if result else ():
        if len(frame):
            shown = labelled(outputs[name], frame)
            rows = (map(plain_value, row) for row in shown.itertuples(index=False, name=None))
            add(_RESULT + name.replace("_", " "), list(shown.columns), rows)
    unknown = {name: rows for name, rows in case.tables.items() if not method.table(name)}
    if unknown or case.cases or case.scenarios or case.import_answers:
        text = json.dumps(json.loads(compact_json(replace(case, title="", notes="", settings={}, tables=unknown))))
        # Each piece is bracketed, so that no space at its ends is trimmed away.
        pieces = ([f"[{text[at : at + _CHUNK]}]"] for at in range(0, len(text), _CHUNK))
        add(_ATTACHED, ("Attached cases and scenarios. Do not edit.",), pieces)
    book.close()
    return out.getvalue()


def _as_number(column: Column | None, cell: Cell) -> Cell:
    """A case keeps a typed figure as text, which a spreadsheet cannot sum. A fraction such as 1/3 stays as it is."""
    if column and column.is_money and may_be_thousands(cell):
        return cell  # As a number, 150.000 would open again as 150 with no warning.
    if column and column.is_numeric and isinstance(cell, str) and cell.strip() and "/" not in cell:
        with suppress(ValueError):
            return column.parse(cell)
    return cell


def is_saved_case(source: Source) -> bool:
    return _CASE in map(fold, source.sheet_names)


def read_workbook(source: Source) -> tuple[Case, list[str]]:
    """The case, and a warning for all that was hidden, left out or doubtful."""
    if not is_saved_case(source):
        raise InputError("This workbook was not saved by plantrisk as a case. To bring in one table, use Import.")
    sheets, account = {fold(name): name for name in source.sheet_names}, Account()
    head = _pairs(source.sheet(sheets.pop(_CASE)), lambda name: None, account)
    head = {name: cell if name == "format" else cell_text(cell) for name, cell in head.items()}
    method = get_method(from_document(head).method)
    names = {name: sheets.pop(fold(name), None) for name in (_SETTINGS, *(table.name for table in method.tables))}
    settings = _pairs(source.sheet(name), method.setting, account) if (name := names[_SETTINGS]) else {}
    rest = _attached(source.sheet(sheets.pop(_ATTACHED))) if _ATTACHED in sheets else {"tables": {}}
    case = from_document(rest | head | {"settings": settings})
    warnings = [f"The workbook has no sheet {quoted(name)}, so that is empty." for name in names if not names[name]]
    warnings += account.warnings
    problems, edited = account.problems, {}
    for table in method.tables:
        if not (name := names[table.name]) or not (sheet := source.sheet(name)).rows:
            continue
        if not is_as_saved(sheet, target := Target(case, table.name)):
            edited[table.name] = Request(source, ImportOptions(sheet=name))
            continue
        try:
            case = case.with_table(table.name, saved_rows(sheet, target, account := Account()))
        except InputError as error:
            problems += (replace(each, table=table.name) for each in error.problems)
        warnings += (f"Sheet {quoted(name)}: {text}" for text in account.warnings)
    case, imports = import_tables(case, edited)
    for name, imported in imports.items():
        problems += (replace(each, table=name) for each in imported.account.problems)
        warnings += (f"Sheet {quoted(names[name])}: {text}" for text in imported.account.warnings)
    refuse(problems)
    if others := [quoted(name) for name in sheets.values() if name != _SUMMARY and not name.startswith(_RESULT)]:
        warnings.append(f"These sheets are no part of the case, and are left out: {listing(others, 12)}.")
    return from_document(to_document(case)), warnings


def _pairs(sheet: Sheet, declared: Callable[[str], Column | None], account: Account) -> dict[str, Cell]:
    rows = [row for row in sheet.filled_rows[1:] if sheet.at(row, 1) is not None]
    account.warnings += sheet.doubts
    account_for_formatting(sheet, rows, {0: "name", 1: "value"}, 0, frozenset(), account)
    return {(name := sheet.text(row, 0)): saved_cells(sheet, [row], 1, declared(name), account)[0] for row in rows}


def _attached(sheet: Sheet) -> dict[str, Any]:
    text = "".join(sheet.text(row, 0)[1:-1] for row in sheet.filled_rows[1:])
    return to_document(read_case(text.encode())) if text else {"tables": {}}


def _summary(case: Case, result: Result | None) -> Iterable[tuple[str, Cell]]:
    method = get_method(case.method)
    yield "Case", case.title
    yield "Method", f"{method.title}, by plantrisk {VERSION}"
    yield "Verdict", result.verdict if result else "There is no result, because the inputs are not valid."
    if result:
        yield from value_rows(method, result)
        yield from ((notice.level.capitalize(), notice.message) for notice in result.notices)
    yield "To change it", "Edit the input sheets and open the workbook in plantrisk. Results here do not recalculate."


def _fill(sheet: Any, header: Sequence[str], rows: Iterable[Iterable[Cell]], styles: dict[str, Any]) -> None:
    widths = [len(name) for name in header]
    for column, name in enumerate(header):
        sheet.write_string(0, column, name, styles["head"])
    for line, row in enumerate(rows, 1):
        for column, cell in enumerate(row):
            if isinstance(cell, bool):
                sheet.write_boolean(line, column, cell)
            elif isinstance(cell, int | float):
                sheet.write_number(line, column, _AllDigits(cell))
            elif cell is not None and _MISWRITTEN.search(cell):
                sheet.write_rich_string(line, column, *filter(None, re.split("(?<=[<_])", cell)), styles["text"])
            elif cell is not None:
                sheet.write_string(line, column, str(cell), styles["text"])
                widths[column] = max(widths[column], len(str(cell)))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(max(width + 2, 11), 90))
    sheet.freeze_panes(1, 0)
