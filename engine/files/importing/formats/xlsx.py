"""An xlsx workbook's sheets.

openpyxl reads the workbook's structure, styles and dates. The cells are streamed here, since its own streaming is
several times as slow and shows no hidden rows, raised digits, or formula beside its value.
"""

import datetime
import io
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any
from xml.etree.ElementTree import Element

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE, is_date_format, is_timedelta_format
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.datetime import from_excel
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from ....model import limits
from ....model.case import Cell
from .archive import elements, open_archive
from .cell_formats import TextRun, date_cell, number_cell, text_cell
from .cells import MAX_COLUMNS, Block, Sheet, Uncalculated, position_of, too_large

_ROW, _COLUMN, _MERGE, _VALUE, _FORMULA, _INLINE, _STRING, _TEXT, _RUN, _CALCULATION = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "col", "mergeCell", "v", "f", "is", "si", "t", "r", "calcPr")
)
_STRICT = b"http://purl.oclc.org/ooxml/"
_YES = ("1", "true")
_LEAST_HEIGHT, _LEAST_WIDTH = 2, 0.5  # in points and characters; what is dragged smaller cannot be seen
_EAST_ASIAN_DATES = (*range(27, 37), *range(50, 59))  # built-in formats that openpyxl does not list


@dataclass(frozen=True)
class _Style:
    number_format: str = ""
    is_date: bool = False
    is_struck: bool = False


_PLAIN = _Style()


class Xlsx:
    def __init__(self, data: bytes) -> None:
        data = _as_transitional(data)
        self._archive = open_archive(data)
        reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
        reader.read_manifest()
        reader.read_workbook()
        apply_stylesheet(reader.archive, reader.wb)
        self._epoch = reader.wb.epoch
        self._styles = {str(at): _style(reader.wb, style) for at, style in enumerate(reader.wb._cell_styles)}
        sheets = [(sheet, link) for sheet, link in reader.parser.find_sheets() if "chartsheet" not in link.Type]
        self._parts = {sheet.name: link.target for sheet, link in sheets}
        self.names = list(self._parts)
        self.hidden = {sheet.name for sheet, _ in sheets if sheet.state != "visible"}
        self._strings: list[Cell] = []
        if part := reader.package.find(SHARED_STRINGS):
            strings = elements(self._archive, part.PartName[1:], [_STRING])
            self._strings = [
                _string(element) for element in islice(strings, 4 * limits.CELLS) if element.tag == _STRING
            ]
        # Read here, since openpyxl reports a recalculation where the file asks for none.
        parts = elements(self._archive, reader.parser.workbook_part_name)
        calculation = next((element.attrib for element in parts if element.tag == _CALCULATION), {})
        self._awaits_calculation = calculation.get("fullCalcOnLoad") in _YES
        self._may_be_stale = self._awaits_calculation or calculation.get("calcMode") == "manual"

    def sheet(self, name: str) -> Sheet:
        sheet, row, is_stale = Sheet(name, counts_from_1904=self._epoch.year == 1904), -1, False
        for element in elements(self._archive, self._parts[name], [_ROW]):
            tag = element.tag
            if tag == _ROW:
                row = int(element.get("r") or row + 2) - 1
                if element.get("hidden") in _YES or float(element.get("ht", "inf")) < _LEAST_HEIGHT:
                    sheet.hidden_rows.add(row)
                sheet.put(row, cells := self._cells(element, row, sheet))
                if self._may_be_stale and (formulas := list(element.iter(_FORMULA))):
                    is_stale |= len(formulas) > sum(isinstance(cell, Uncalculated) for cell in cells)
            elif tag == _COLUMN and (
                element.get("hidden") in _YES or float(element.get("width", "inf")) < _LEAST_WIDTH
            ):
                first, last = int(element.attrib["min"]), int(element.attrib["max"])
                sheet.hidden_columns.update(range(max(first - 1, 0), min(last, MAX_COLUMNS)))
            elif tag == _MERGE and ":" in element.attrib["ref"]:
                sheet.merge(Block.parse(element.attrib["ref"]))
        if is_stale:
            sheet.doubts.append(
                f"The formulas on the sheet “{name}” were not calculated on saving, so their values may be out of "
                "date. Recalculate the workbook in a spreadsheet and save it."
            )
        return sheet

    def _cells(self, element: Element, row: int, sheet: Sheet) -> list[Cell]:
        cells: list[Cell] = []
        column, styles = -1, self._styles
        for child in element:
            reference = child.get("r")
            column = position_of(reference.rstrip("0123456789")) if reference else column + 1
            style = styles.get(child.get("s", "0"), _PLAIN)
            if not len(child) or (cell := self._value(child, style)) is None:
                continue
            if not len(cells) <= column < MAX_COLUMNS:
                raise too_large(row) if column >= MAX_COLUMNS else ValueError("The cells are out of order.")
            if column > len(cells):
                cells += [None] * (column - len(cells))
            cells.append(cell)
            if style.is_struck:
                sheet.struck.add((row, column))
        return cells

    def _value(self, cell: Element, style: _Style) -> Cell:
        kind, first = cell.get("t", "n"), cell[0]
        is_value = first.tag == _VALUE  # a formula would come before it
        text, formula = (first.text, None) if is_value else (cell.findtext(_VALUE), cell.findtext(_FORMULA))
        # A program that cannot calculate stores nothing, or stores 0 and asks for a calculation on opening.
        if formula is not None and ((not text and kind != "str") or (text == "0" and self._awaits_calculation)):
            return Uncalculated(f"={formula}")
        if kind == "s" and text:
            return self._strings[int(text)]
        if kind == "inlineStr":
            return None if (inline := cell.find(_INLINE)) is None else _string(inline)
        if not text:
            return None
        if kind == "b":
            return text in _YES
        if kind == "d":
            return date_cell((datetime.datetime if "-" in text[:5] else datetime.time).fromisoformat(text))
        if kind != "n":
            return _unescaped(text) if text.strip() else None
        if style.is_date:
            try:
                return date_cell(from_excel(float(text), self._epoch, is_timedelta_format(style.number_format)))
            except (OverflowError, ValueError):
                return "#VALUE!"
        return number_cell(float(text), style.number_format)


def _as_transitional(data: bytes) -> bytes:
    """Strict xlsx differs from the usual kind by the namespaces of its parts, and openpyxl knows only the usual."""
    archive = open_archive(data)
    if "_rels/.rels" not in archive.namelist() or _STRICT not in archive.read("_rels/.rels"):
        return data
    with zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            part = archive.read(name)
            for family in (b"spreadsheetml/", b"officeDocument/"):
                part = part.replace(_STRICT + family, b"http://schemas.openxmlformats.org/" + family + b"2006/")
            copy.writestr(name, part)
    return out.getvalue()


def _style(book: Any, style: Any) -> _Style:
    code = style.numFmtId
    own: Sequence[str] = book._number_formats
    form = BUILTIN_FORMATS.get(code, "") if code < BUILTIN_FORMATS_MAX_SIZE else own[code - BUILTIN_FORMATS_MAX_SIZE]
    return _Style(form, is_date_format(form) or code in _EAST_ASIAN_DATES, bool(book._fonts[style.fontId].strike))


def _string(element: Element) -> Cell:
    if element.find(_RUN) is None:
        text = element.findtext(_TEXT, "")
        return _unescaped(text) if text.strip() else None
    return text_cell([_run(run) for run in element.findall(_RUN)])


def _run(element: Element) -> TextRun:
    font = {each.tag.rpartition("}")[2]: each.get("val", "1") for each in element.iter()}
    text = _unescaped(element.findtext(_TEXT, ""))
    return TextRun(text, is_raised=font.get("vertAlign") == "superscript", is_struck=font.get("strike") in _YES)


def _unescaped(text: str) -> str:
    return unescape(text).encode(errors="replace").decode() if "_x" in text else text
