"""An xlsx workbook's sheets as lines of cells.

It uses openpyxl, which streams rows and keeps error cells and number formats: a blank in place of #DIV/0! would be a
silent misreading.
"""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import zip_longest
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.escape import unescape

from ...model import limits
from ...model.case import Cell
from ...model.problems import InputError
from .grid import DateText, Formatted, Line, MergedNumber, filled_lines, label

_MAX_PARTS = 1_000
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_FORMULA = re.compile(rb"<(\w+:)?f[ >]")


class Sheets:
    def __init__(self, data: bytes) -> None:
        self._data, self._cells_left = data, 4 * limits.CELLS  # padding included
        with _as_input_error():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            parts = self._archive.infolist()
            if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > limits.UNPACKED_WORKBOOK_BYTES:
                limit = f"{limits.UNPACKED_WORKBOOK_BYTES / 1e6:.0f} MB"
                raise InputError(
                    f"The workbook unpacks to more than the limit of {limit}. Save only the sheet you need."
                )
            self._book = self._open(values=True)
            self.names = [sheet.title for sheet in self._book.worksheets if sheet.sheet_state == "visible"]

    def lines(self, name: str) -> list[Line]:
        with _as_input_error():
            xml = self._archive.read(self._book[name]._worksheet_path)
            formulas = _rows(self._open(values=False)[name]) if _FORMULA.search(xml) else ()
            pairs = zip_longest(_rows(self._book[name]), formulas, fillvalue=())
            lines = filled_lines(self._cells(row, written) for row, written in pairs)
            return self._with_merged_cells(lines, xml)

    def _open(self, values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=values, keep_links=False)

    def _cells(self, row: tuple[Any, ...], written: tuple[Any, ...]) -> list[Cell]:
        self._spend(len(row))
        for cell, source in zip(row, written, strict=False):
            if source.data_type == "f" and cell.value is None and cell.data_type != "str":
                message = f"The formula in cell {source.coordinate} has no saved value."
                raise InputError(f"{message} Open the workbook in a spreadsheet and save it again.")
        return [_value(cell) for cell in row]

    def _with_merged_cells(self, lines: list[Line], xml: bytes) -> list[Line]:
        """A cell that is merged downwards belongs to each of its rows."""
        rows = {line.number: list(line.cells) for line in lines}
        for reference in _MERGED.findall(xml):
            left, top, _, bottom = (bound or 1 for bound in range_boundaries(reference.decode()))
            self._spend(abs(bottom - top) * left)
            for number in range(top + 1, bottom + 1) if len(rows.get(top, ())) >= left else ():
                if cells := rows.get(number):
                    cells += [None] * (left - len(cells))
                    shared = rows[top][left - 1]
                    cells[left - 1] = MergedNumber(label(shared)) if isinstance(shared, int | float) else shared
        return [Line(number, cells) for number, cells in rows.items()]

    def _spend(self, cells: int) -> None:
        self._cells_left -= cells
        if self._cells_left < 0:
            raise InputError(
                f"The workbook spans more than the limit of {limits.CELLS:,} cells. Copy out the table alone."
            )


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zip, XML or openpyxl, with any error
        raise InputError("The workbook is damaged, or is not in xlsx format. Save it again as xlsx or CSV.") from error


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs record a wrong size, which would cut the table short
    return iter(sheet.iter_rows())


def _value(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, str):
        return unescape(value).encode(errors="replace").decode() if value.strip() else None
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return DateText(str(value).removesuffix(" 00:00:00"))
    if value is None or isinstance(value, bool):
        return value
    if not (abs(value) < 1e30 or (isinstance(value, float) and math.isfinite(value))):
        return str(value)
    if digits := re.fullmatch(r"(0+)(?:\.(0+))?", cell.number_format or ""):
        shown = Formatted(value)
        shown.text = f"{value:0{len(digits[0])}.{len(digits[2] or '')}f}"
        return shown if float(shown.text) == value else value
    return value
