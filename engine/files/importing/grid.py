"""A file's cells before they are understood."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...model import limits
from ...model.case import Cell, cell_text
from ...model.problems import InputError

MAX_COLUMNS = 1_100  # a score sheet with the experts in rows has a column for each indicator


class Formatted(float):
    """A spreadsheet number that is shown with fixed digits, such as the ID 1.10 or 001."""

    text: str


class DateText(str):
    """A spreadsheet date, in ISO form."""


class MergedNumber(str):
    """A number that reaches this row only through a merged cell."""


@dataclass(frozen=True)
class Line:
    number: int  # in the file, from 1
    cells: Sequence[Cell]  # None where blank

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else None

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell is not None]


def label(cell: Cell) -> str:
    """A cell as the user sees it."""
    return cell.text if isinstance(cell, Formatted) else cell_text(cell)


def filled_lines(rows: Iterable[Sequence[Cell]]) -> list[Line]:
    lines, cells = [], 0
    for number, row in enumerate(rows, 1):
        width = len(row)
        while width and row[width - 1] is None:
            width -= 1
        if width:
            lines.append(Line(number, row[:width]))
        cells += width
        if width > MAX_COLUMNS or len(lines) > limits.ROWS + 100 or cells > limits.CELLS or number > 10 * limits.ROWS:
            size = f"{limits.ROWS:,} rows, {MAX_COLUMNS:,} columns and {limits.CELLS:,} cells"
            raise InputError(f"At line {number:,}, the table passes the limit of {size}. Split it.")
        if any(isinstance(cell, str) and len(cell) > limits.TEXT_CHARACTERS for cell in row):
            raise InputError(f"Line {number:,} has a cell of over {limits.TEXT_CHARACTERS:,} characters. Shorten it.")
    return lines
