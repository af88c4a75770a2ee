"""An ods workbook's sheets, streamed from its XML.

python-calamine 0.11 shows no hidden rows, struck or raised text or number formats, and gives an error cell as a blank.
odfpy 1.4 takes six times as long to load 10,000 rows as their whole import takes here, and 150 MB more memory.
"""

import datetime
import re
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from ....model import limits
from ....model.case import Cell
from .archive import elements, open_archive
from .cell_formats import TextRun, date_cell, number_cell, text_cell
from .cells import MAX_COLUMNS, Block, Sheet, Uncalculated, too_large
from .ods_styles import STYLE_TAGS, Styles

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_ERROR = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_PARAGRAPH, _KIND, _VALUE = f"{_TEXT}p", f"{_OFFICE}value-type", f"{_OFFICE}value"
_SHEET, _COLUMN, _ROW, _FORMULA, _STYLE_NAME, _ACROSS, _DOWN, _SPAN = (
    _TABLE + name
    for name in (
        "table",
        "table-column",
        "table-row",
        "formula",
        "style-name",
        "number-columns-repeated",
        "number-rows-repeated",
        "number-rows-spanned",
    )
)
_FIXED_DIGITS = re.compile(r"0[0-9]+|[0-9]+\.[0-9]*0")
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_PLAIN = TextRun("")


class Ods:
    def __init__(self, data: bytes) -> None:
        self._styles = Styles()
        self._sheets: dict[str, Sheet] = {}
        self.hidden: set[str] = set()
        self._start_sheet()
        readers = {
            **dict.fromkeys(STYLE_TAGS, self._styles.read),
            _COLUMN: self._read_column,
            _ROW: self._read_row,
            _SHEET: self._read_table,
        }
        archive = open_archive(data)
        for part in (part for part in ("styles.xml", "content.xml") if part in archive.namelist()):
            for element in elements(archive, part, {*STYLE_TAGS, _ROW}):
                if read := readers.get(element.tag):
                    read(element)
        self.names = list(self._sheets)

    def sheet(self, name: str) -> Sheet:
        return self._sheets[name]

    def _start_sheet(self) -> None:
        self._sheet, self._row = Sheet(), 0
        self._merges: list[Block] = []
        self._column_styles: dict[int, str | None] = {}
        self._cells_left = 2 * limits.CELLS - sum(sheet.size for sheet in self._sheets.values())

    def _read_column(self, element: Element) -> None:
        first = len(self._column_styles)
        count = min(_repeats(element, _ACROSS), MAX_COLUMNS - first)
        self._column_styles |= dict.fromkeys(
            range(first, first + count), element.get(f"{_TABLE}default-cell-style-name")
        )
        if _is_hidden(element):
            self._sheet.hidden_columns.update(range(first, first + count))

    def _read_row(self, element: Element) -> None:
        cells: list[Cell] = []
        column, struck = 0, list[int]()
        for child in element:
            count = _repeats(child, _ACROSS)
            style = self._styles.get(child.get(_STYLE_NAME) or self._column_styles.get(column))
            if (cell := self._value(child, style.number_format)) is not None:
                if column + count > MAX_COLUMNS:
                    raise too_large(self._row)
                cells += [None] * (column - len(cells)) + [cell] * count
                if style.is_struck:
                    struck += range(column, column + count)
                if child.get(_SPAN):
                    spanned = _repeats(child, _SPAN)
                    self._merges.append(Block(range(self._row, self._row + spanned), range(column, column + 1)))
            column += count
        first, self._row = self._row, self._row + _repeats(element, _DOWN)
        for row in range(first, self._row) if cells else ():
            self._sheet.put(row, list(cells))
            if struck:
                self._sheet.struck.update((row, at) for at in struck)
            if _is_hidden(element):
                self._sheet.hidden_rows.add(row)
        if self._sheet.size > self._cells_left:
            raise too_large(first)

    def _read_table(self, element: Element) -> None:
        name = self._sheet.name = element.get(f"{_TABLE}name", "")
        for block in self._merges:
            self._sheet.merge(block)
        self._sheets[name] = self._sheet
        if self._styles.get(element.get(_STYLE_NAME)).is_hidden:
            self.hidden.add(name)
        self._start_sheet()

    def _value(self, cell: Element, number_format: str) -> Cell:
        kind, value = cell.get(_KIND), cell.get(_VALUE)
        paragraphs, formula = cell.findall(_PARAGRAPH), cell.get(_FORMULA)
        if formula and not paragraphs and value in (None, "0"):
            return Uncalculated(formula.removeprefix("of:"))
        if value is not None and kind != "string" and cell.get(_ERROR) != "error":
            shown = (paragraphs[0].text or "") if paragraphs else ""
            digits = re.sub("[0-9]", "0", shown) if _FIXED_DIGITS.fullmatch(shown) else ""
            return number_cell(float(value), "%" if kind == "percentage" else number_format or digits)
        if kind == "date":
            return date_cell(datetime.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]))
        if kind == "time" and (parts := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
            return date_cell(datetime.timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3])))
        if kind == "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
        if len(paragraphs) == 1 and not len(paragraphs[0]):
            return (paragraphs[0].text or "").strip() or None
        runs = [run for paragraph in paragraphs for run in (TextRun("\n"), *self._runs(paragraph, _PLAIN))]
        return text_cell([run for run in runs[1:] if run.text]) or cell.get(f"{_OFFICE}string-value") or None

    def _runs(self, element: Element, font: TextRun) -> Iterator[TextRun]:
        if name := element.get(f"{_TEXT}style-name"):
            style = self._styles.get(name)
            font = TextRun("", style.is_raised, style.is_struck)
        is_space = element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
        yield replace(font, text=" " if is_space else element.text or "")
        for child in element:
            yield from self._runs(child, font)
            yield replace(font, text=child.tail or "")


def _repeats(element: Element, attribute: str) -> int:
    text = element.get(attribute)
    return max(int(text), 1) if text else 1


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"
