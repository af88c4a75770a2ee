"""The tables of a web page as one sheet. Many plant systems export such a page under the name xls."""

import re
from html.parser import HTMLParser

from ....model.case import Cell
from .cell_formats import TextRun, text_cell
from .cells import MAX_COLUMNS, Block, Sheet, too_large

_STRUCK, _UNSEEN = {"s", "strike", "del"}, {"script", "style", "title"}


def is_html(text: str) -> bool:
    return bool(re.match(r"\s*<[!?a-zA-Z]", text) and re.search(r"<t[dh][\s>]", text, re.IGNORECASE))


def html_sheet(text: str) -> Sheet:
    parser = _Tables()
    parser.feed(text)
    parser.close()
    parser.end_row()
    for block in parser.merged:
        parser.sheet.merge(block)
    return parser.sheet


class _Tables(HTMLParser):
    """End tags are optional in HTML, so a cell or a row also ends where the next one starts."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet, self.merged = Sheet(), list[Block]()
        self._row, self._cells = 0, list[Cell]()
        self._runs: list[TextRun] = []  # of the open cell, or of text between the tables, such as a title
        self._width = 0  # of the open cell, in columns
        self._covered_until: dict[int, int] = {}  # by column, the row at which a cell from above ends
        self._open: set[str] = set()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._open.add(tag)
        if tag in ("tr", "table"):
            self.end_row()
        elif tag in ("br", "p", "div"):
            self._runs.append(TextRun(" "))
        elif tag in ("td", "th"):
            self._start_cell({name: int(text) for name, text in attrs if text and re.fullmatch("[0-9]{1,6}", text)})

    def handle_endtag(self, tag: str) -> None:
        self._open.discard(tag)
        if tag in ("tr", "table"):
            self.end_row()
        if tag == "table":
            self._row += 1
            self._covered_until.clear()

    def handle_data(self, data: str) -> None:
        if not self._open & _UNSEEN:
            self._runs.append(TextRun(re.sub(r"\s+", " ", data), "sup" in self._open, bool(self._open & _STRUCK)))

    def end_row(self) -> None:
        self._end_cell()
        if self._cells:
            self.sheet.put(self._row, self._cells)
            self._row, self._cells = self._row + 1, []

    def _start_cell(self, spans: dict[str, int]) -> None:
        self._end_cell()
        while self._covered_until.get(len(self._cells), 0) > self._row:
            self._cells.append(None)
        self._width = max(spans.get("colspan", 1), 1)
        columns = range(len(self._cells), len(self._cells) + self._width)
        if columns.stop > MAX_COLUMNS:
            raise too_large(self._row)
        if spans.get("rowspan", 1) > 1:
            self.merged.append(Block(range(self._row, self._row + spans["rowspan"]), columns))
            self._covered_until |= dict.fromkeys(columns, self._row + spans["rowspan"])

    def _end_cell(self) -> None:
        cell = text_cell([run for run in self._runs if run.text.strip() or not run.is_struck])
        if self._width or cell:
            self._cells += [cell.strip() if type(cell) is str else cell, *[None] * (self._width - 1)]
        self._runs, self._width = [], 0
