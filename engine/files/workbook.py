"""One xlsx workbook with a case's inputs and results, which opens again as that case."""

import io
import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import xlsxwriter

from ..methods import get_method
from ..model.case import Case, Cell
from ..model.labels import labelled, output_of, value_rows
from ..model.problems import InputError
from ..model.result import Result, plain_value
from ..model.version import VERSION
from .case_file import compact_json, from_document, read_case, to_document
from .csv_export import input_columns
from .importing.grid import Line, label
from .importing.sheets import Sheets

_CASE, _SETTINGS, _ATTACHED = "case", "settings", "attached"
_HEAD = ("format", "method", "title", "notes")
_CHUNK = 15_000  # characters in one cell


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

    add("Summary", ("Item", "Value"), _summary(case, result))
    add(_CASE, ("name", "value"), ((name, document.get(name)) for name in _HEAD))
    add(_SETTINGS, ("name", "value"), {**dict.fromkeys(each.name for each in method.settings), **case.settings}.items())
    for table in method.tables:
        names = input_columns(table, case.rows(table.name))
        add(table.name, names, ([row.get(name) for name in names] for row in case.rows(table.name)))
    for name, frame in result.tables.items() if result else ():
        if len(frame):
            shown = labelled(output_of(method, name), frame)
            rows = (map(plain_value, row) for row in shown.itertuples(index=False, name=None))
            add(f"Result {name.replace('_', ' ')}", list(shown.columns), rows)
    unknown = {name: rows for name, rows in case.tables.items() if not method.table(name)}
    if unknown or case.cases or case.scenarios:
        text = json.dumps(json.loads(compact_json(replace(case, title="", notes="", settings={}, tables=unknown))))
        # Each piece is bracketed, so that no space at its ends is trimmed away.
        pieces = ([f"[{text[at : at + _CHUNK]}]"] for at in range(0, len(text), _CHUNK))
        add(_ATTACHED, ("Attached cases and scenarios. Do not edit.",), pieces)
    book.close()
    return out.getvalue()


def read_workbook(data: bytes) -> Case:
    sheets = Sheets(data)
    if _CASE not in sheets.names:
        raise InputError("This workbook was not saved by plantrisk as a case. To bring in one table, use Import.")

    def lines(name: str) -> list[Line]:
        return sheets.lines(name) if name in sheets.names else []

    def pairs(name: str) -> dict[str, Cell]:
        return {label(line.at(0)): _plain(line.at(1)) for line in lines(name)[1:] if line.at(1) is not None}

    head = {name: cell if name == "format" else label(cell) for name, cell in pairs(_CASE).items()}
    method = get_method(from_document(head).method)
    tables = {}
    for table in method.tables:
        header, *body = lines(table.name) or [Line(0, ())]
        names = [label(cell) for cell in header.cells]
        if len(set(names)) < len(names) or any(len(line.cells) > len(names) for line in body):
            raise InputError(f"On the sheet {table.name}, a column has no header of its own. Give it one or remove it.")
        rows = ({name: _plain(line.at(at)) for at, name in enumerate(names)} for line in body)
        tables[table.name] = [
            {name: cell for name, cell in row.items() if cell is not None or table.open_column} for row in rows
        ]
    text = "".join(label(line.at(0))[1:-1] for line in lines(_ATTACHED)[1:])
    rest = to_document(read_case(text.encode())) if text else {"tables": {}}
    tables = {name: rows for name, rows in tables.items() if rows} | rest["tables"]
    return from_document(rest | head | {"settings": pairs(_SETTINGS), "tables": tables})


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
            elif cell is not None:
                sheet.write_string(line, column, str(cell), styles["text"])
                widths[column] = max(widths[column], len(str(cell)))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(max(width + 2, 11), 90))
    sheet.freeze_panes(1, 0)


def _plain(cell: Cell) -> Cell:
    """Without the marks that import puts on a cell."""
    return str(cell) if isinstance(cell, str) else float(cell) if isinstance(cell, float) else cell
