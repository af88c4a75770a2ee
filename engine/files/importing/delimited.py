"""CSV and TSV text to lines of cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ...model.case import Cell
from ...model.problems import InputError
from ..csv_export import unguarded
from .grid import Line, filled_lines

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}

_HINT = re.compile(r'"?sep=([,;\t|])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_END = "\x01"
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 60, 200_000


def split(text: str, fit: Callable[[Sequence[Line]], int]) -> tuple[list[Line], str]:
    """The lines, and their delimiter: Excel's `sep=` if it is there, else the one whose header has the best `fit`."""
    if hint := _HINT.match(text):
        delimiter, text = hint[1], text[hint.end() :]
    else:
        delimiter = max(DELIMITERS, key=lambda each: _merit(text[:_SAMPLE_CHARACTERS], each, fit))
    try:
        lines = filled_lines(_rows(f"{text}\n{_END}", delimiter))
    except csv.Error:
        lines = []
    # An open quote swallows all that follows it, the end mark included.
    if not lines or lines.pop().cells != [_END]:
        raise InputError(
            "A quotation mark in the file is never closed, or a cell is far too long. Find it and mend it."
        )
    return lines, delimiter


def _rows(text: str, delimiter: str) -> Iterator[list[Cell]]:
    for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True):
        yield [unguarded(cell.strip().strip("\u200b\ufeff")) or None for cell in row]


def _merit(sample: str, delimiter: str, fit: Callable[[Sequence[Line]], int]) -> tuple[int, int]:
    with suppress(csv.Error, InputError):
        lines = filled_lines(islice(_rows(sample, delimiter), _SAMPLE_LINES))
        return fit(lines), sum(len(line.cells) > 1 for line in lines)
    return -1, 0
