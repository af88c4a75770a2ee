"""CSV and TSV text to a sheet of cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ....model.case import Cell
from ....model.problems import InputError
from .cells import Sheet
from .quantities import has_figure

DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}

_HINT = re.compile(r'"?sep=([,;\t|])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_END = "\x01"
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 60, 200_000
_COMMA_WEIGHT = 0.6  # commas also stand in titles and numbers, so they are the weaker sign


def find_delimiter(text: str, fit: Callable[[Sequence[str]], int]) -> str:
    """Excel's `sep=` if it is there, else the one that gives the header with the best `fit`, or splits most lines."""
    if hint := _HINT.match(text):
        return hint[1]

    def merit(delimiter: str) -> tuple[int, float]:
        with suppress(csv.Error):
            rows = [row for row in islice(_rows(text[:_SAMPLE_CHARACTERS], delimiter), _SAMPLE_LINES) if len(row) > 1]
            return max(map(fit, rows), default=0), len(rows) * (_COMMA_WEIGHT if delimiter == "," else 1)
        return -1, 0

    best = max(DELIMITERS, key=merit)
    return best if merit(best)[1] else ","


def split(text: str, delimiter: str) -> Sheet:
    text = text[hint.end() :] if (hint := _HINT.match(text)) else text
    sheet, number, has_quotes = Sheet(delimiter=delimiter), -1, '"' in text
    with suppress(csv.Error):
        for number, row in enumerate(_rows(f"{text}\n{_END}", delimiter)):
            if row == [_END]:
                return sheet
            if has_quotes:
                _check_quotes(row, number, sheet)
            cells: list[Cell] = [cell.strip().strip("\u200b\ufeff") or None for cell in row]
            sheet.put(number, cells)
        number -= 1  # an open quote swallows all that follows it, the end mark included
    raise InputError(f"A quotation mark on line {number + 2} is never closed, or a cell is far too long. Mend it.")


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    edge = f"[^{delimiter}\r\n]"
    has_only_ditto_marks = not re.search(f'{edge}"|"{edge}', text) if '"' in text else False
    quoting = csv.QUOTE_NONE if has_only_ditto_marks else csv.QUOTE_MINIMAL
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, quoting=quoting)  # type: ignore[arg-type]


def _check_quotes(row: Sequence[str], number: int, sheet: Sheet) -> None:
    """Two stray quotation marks make one cell of all that lies between them."""
    for at, cell in enumerate(row) if len(row) > 1 else ():
        spans_lines = "\n" in cell or "\r" in cell
        holds_a_row = spans_lines and cell.count(sheet.delimiter) >= len(row) - 1 and not cell.endswith(_END)
        if cell == sheet.delimiter or (
            holds_a_row and (sheet.delimiter != "," or cell[0] in ",\r\n" or _splits_into_rows(row, at))
        ):
            raise InputError(
                f"A quotation mark on line {number + 1} swallows the cells after it. If it is a ditto mark or stands "
                "for inches, write it out."
            )
        if holds_a_row and len(sheet.doubts) < 3:
            sheet.doubts.append(
                f"A quoted cell on line {number + 1} runs over several lines. Check that it holds no rows."
            )


def _splits_into_rows(row: Sequence[str], at: int) -> bool:
    """Commas are usual in a remark, but not just so many that each of its lines is a whole row with a figure."""
    lines = [line.split(",") for line in ",".join([""] * at + [row[at]] + [""] * (len(row) - at - 1)).splitlines()]
    return all(len(line) == len(row) for line in lines) and any(has_figure(text) for line in lines for text in line)
