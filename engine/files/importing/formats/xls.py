"""An xls workbook's sheets, through xlrd, which keeps formats, error cells and hidden rows."""

import datetime
import io
from typing import Any

import xlrd

from ....model.case import Cell
from .cell_formats import TextRun, date_cell, number_cell, text_cell
from .cells import Block, EmptyFormula, Sheet

_SUPERSCRIPT = 1


class Xls:
    def __init__(self, data: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        self.names: list[str] = self._book.sheet_names()
        self.hidden = {name for name, state in zip(self.names, self._book._sheet_visibility, strict=False) if state}

    def sheet(self, name: str) -> Sheet:
        source, sheet = self._book.sheet_by_name(name), Sheet(name, counts_from_1904=bool(self._book.datemode))
        sheet.hidden_rows = {row for row, about in source.rowinfo_map.items() if about.hidden}
        sheet.hidden_columns = {column for column, about in source.colinfo_map.items() if about.hidden}
        for row in range(source.nrows):
            cells = []
            for column, cell in enumerate(source.row(row)):
                style = self._book.xf_list[cell.xf_index]
                cells.append(self._value(cell, style, source.rich_text_runlist_map.get((row, column), [])))
                if self._book.font_list[style.font_index].struck_out and not isinstance(cells[-1], str | None):
                    sheet.struck.add((row, column))
            while cells and cells[-1] is None:
                cells.pop()
            sheet.put(row, cells)
        for top, bottom, left, right in source.merged_cells:
            sheet.merge(Block(range(top, bottom), range(left, right)))
        self._book.unload_sheet(name)
        return sheet

    def _value(self, cell: Any, style: Any, runs: list[tuple[int, int]]) -> Cell:
        number_format = getattr(self._book.format_map.get(style.format_key), "format_str", None) or ""
        match cell.ctype:
            case xlrd.XL_CELL_TEXT if not cell.value:
                return EmptyFormula()
            case xlrd.XL_CELL_TEXT:
                starts = [(0, style.font_index), *runs]
                ends = [*(start for start, _ in runs), len(cell.value)]
                pieces = zip(starts, ends, strict=True)
                return text_cell([self._run(cell.value[at:end], font) for (at, font), end in pieces if at < end])
            case xlrd.XL_CELL_NUMBER:
                return number_cell(cell.value, number_format)
            case xlrd.XL_CELL_DATE if number_format.lower().startswith("[h"):
                return date_cell(datetime.timedelta(days=cell.value))
            case xlrd.XL_CELL_DATE:
                return date_cell(xlrd.xldate_as_datetime(cell.value, self._book.datemode))
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        return None

    def _run(self, text: str, font_index: int) -> TextRun:
        font = self._book.font_list[font_index]
        return TextRun(text.encode(errors="replace").decode(), font.escapement == _SUPERSCRIPT, bool(font.struck_out))
