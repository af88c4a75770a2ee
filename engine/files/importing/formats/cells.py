"""A file's cells before they are understood, with what a spreadsheet shows about them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from ....model import limits
from ....model.case import Cell, cell_text
from ....model.problems import InputError
from ....text.wording import quoted

MAX_COLUMNS = 1_100  # a score sheet with the experts in rows has a column for each indicator
_MAX_LINES = 1_048_576  # as in Excel, blank ones included
_SPARE_LINES = 100  # for titles, headers and notes
_RANGE = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6}):([A-Z]{1,3})([1-9][0-9]{0,6})?")


class Shown(float):
    """A spreadsheet number whose format matters: the ID 1.10 or 001, 11%, or 5 days."""

    text: str


class Priced(float):
    """A spreadsheet number whose format shows a currency, and no multiple of it."""

    currency: str


class DateText(str):
    """A spreadsheet date, in ISO form."""


class MergedNumber(str):
    """A number that reaches this row only through a merged cell."""


class Uncalculated(str):
    """A formula with no value that can be trusted."""


class EmptyFormula(str):
    """Empty text in an xls file, which keeps no sign of whether the formula behind it was ever calculated."""


class Amended(str):
    """What remains of a text of which a part is struck through."""


class Struck(str):
    """A text of which every part is struck through, whatever the font of its cell."""


@dataclass(frozen=True)
class Block:
    """A rectangle of cells, counted from 0."""

    rows: range
    columns: range

    def __str__(self) -> str:
        return f"{address(self.rows[0], self.columns[0])}:{address(self.rows[-1], self.columns[-1])}"

    @staticmethod
    def parse(text: str) -> "Block":
        if match := _RANGE.fullmatch(re.sub(r"[\s$]", "", text.upper())):
            rows = range(int(match[2]) - 1, int(match[4] or _MAX_LINES))
            columns = range(position_of(match[1]), position_of(match[3]) + 1)
            if rows and columns:
                return Block(rows, columns)
        raise InputError(f"{quoted(text)} is not a range. Give its top left and bottom right cells, as in B3:H9.")


@dataclass
class Sheet:
    """Filled in by the reader of one format, and not changed after that."""

    name: str = ""
    delimiter: str = ""  # of a text file
    is_hidden: bool = False
    counts_from_1904: bool = False  # its serial dates do, as in old workbooks from a Mac
    rows: list[list[Cell]] = field(default_factory=list)  # None where blank
    filled_rows: list[int] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    size: int = 0  # in cells

    def at(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else None

    def text(self, row: int, column: int) -> str:
        return label(self.at(row, column))

    def column(self, column: int, rows: Iterable[int]) -> list[Cell]:
        return [cells[column] if column < len(cells := self.rows[row]) else None for row in rows]

    def filled(self, row: int, within: range = range(MAX_COLUMNS)) -> list[int]:
        return [at for at, cell in enumerate(self.rows[row]) if cell is not None and at in within]

    @cached_property
    def extent(self) -> Block:
        return Block(range(len(self.rows)), range(max(map(len, self.rows), default=0)))

    def put(self, row: int, cells: list[Cell]) -> None:
        """Add a row below those that it has."""
        if cells.count(None) == len(cells):
            return
        self.size += len(cells)
        is_long = len(self.filled_rows) > limits.ROWS + _SPARE_LINES or row >= _MAX_LINES
        if is_long or len(cells) > MAX_COLUMNS or self.size > limits.CELLS:
            raise too_large(row)
        if row < len(self.rows):
            raise InputError(f"The workbook is damaged: line {row + 1:,} is out of order. Save it again.")
        for column, cell in enumerate(cells):
            if not isinstance(cell, str):
                continue
            if type(cell) is Struck:
                self.struck.add((row, column))
            if len(cell) > limits.TEXT_CHARACTERS:
                raise InputError(
                    f"Line {row + 1:,} has a cell of over {limits.TEXT_CHARACTERS:,} characters. Shorten it."
                )
        if row > len(self.rows):
            self.rows += [[]] * (row - len(self.rows))
        self.rows.append(cells)
        self.filled_rows.append(row)

    def merge(self, block: Block) -> None:
        """A cell that is merged downwards belongs to each of its rows."""
        column, shared = block.columns[0], self.at(block.rows[0], block.columns[0])
        for row in range(block.rows[0] + 1, min(block.rows.stop, len(self.rows))) if shared is not None else ():
            self.size += 1 + max(column - len(self.rows[row]), 0)
            if self.size > 2 * limits.CELLS:
                raise too_large(row)
            if cells := self.rows[row]:
                cells += [None] * (column + 1 - len(cells))
                cells[column] = MergedNumber(label(shared)) if isinstance(shared, int | float) else shared


def too_large(row: int) -> InputError:
    size = f"{limits.ROWS:,} rows, {MAX_COLUMNS:,} columns and {limits.CELLS:,} cells"
    return InputError(f"At line {row + 1:,}, the table passes the limit of {size}. Split it.")


def label(cell: Cell) -> str:
    """A cell as the user sees it."""
    return cell.text if isinstance(cell, Shown) else cell_text(cell)


def letter(position: int) -> str:
    return (letter(position // 26 - 1) if position >= 26 else "") + chr(ord("A") + position % 26)


@lru_cache(maxsize=MAX_COLUMNS)
def position_of(letters: str) -> int:
    return sum((ord(each) - ord("A") + 1) * 26**power for power, each in enumerate(reversed(letters))) - 1


def address(row: int, column: int) -> str:
    return f"{letter(column)}{row + 1}"
