"""How a file is to be read, and the account of what that did to it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...model.problems import Problem
from ...text.dates import DateOrder
from ...text.numbers import DecimalMark
from ...text.wording import listing
from .cells import Block, Sheet, letter

# A grid has a row for each indicator and a column for each expert; turned, it has a row for each expert.
Layout = Literal["list", "grid", "turned", "matrix"]
RowKind = Literal["hidden", "struck", "total"]
LEFT_OUT = ""
MOST_HEADER_ROWS = 3


@dataclass(frozen=True)
class Reading:
    """What the user has said about a file. All that it leaves open is proposed from the file itself."""

    sheet: str | None = None
    encoding: str | None = None
    block: Block | None = None  # with its header
    header_rows: int | None = None
    layout: Layout | None = None
    uses: Mapping[str, str] = field(default_factory=dict)  # a header or column letter → a table's column, or LEFT_OUT
    units: Mapping[str, str] = field(default_factory=dict)  # a table's column → the unit of the file's figures
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
    skips: frozenset[RowKind] = frozenset(("struck", "total"))


@dataclass(frozen=True)
class Head:
    """One column of the block."""

    position: int
    parts: tuple[str, ...]  # of its header, from the top
    use: str = LEFT_OUT
    unit: str = ""  # as the header gives it
    is_chosen: bool = False  # by the user
    offer: str = ""  # the column that it may be, where its header is a near miss
    date: str = ""  # where there is a column for each date

    @property
    def text(self) -> str:
        return " ".join(self.parts)

    @property
    def title(self) -> str:
        return self.text or f"column {letter(self.position)}"


@dataclass(frozen=True)
class Plan:
    """A reading with its gaps filled in."""

    sheet: Sheet
    block: Block
    header_rows: int
    layout: Layout
    heads: tuple[Head, ...]
    rows: list[int]  # of the sheet, which hold the data
    fit: int = 0  # how many headers or names were known; 0 where the table is not plainly there
    others: tuple[Block, ...] = ()  # that could be the table just as well
    problems: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    @property
    def used(self) -> list[Head]:
        return [head for head in self.heads if head.use]

    def key(self, head: Head) -> str:
        """What names it in `Reading.uses`."""
        is_unique = head.text and sum(each.text == head.text for each in self.heads) == 1
        return head.text if is_unique else letter(head.position)


@dataclass
class Account:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # of all that is left out, hidden, converted or doubtful
    left_out: list[str] = field(default_factory=list)  # those of the warnings that name columns or totals
    problems: list[Problem] = field(default_factory=list)
    row_kinds: set[RowKind] = field(default_factory=set)  # that the block has
    skipped: set[int] = field(default_factory=set)  # rows of the sheet

    def leave_out(self, warning: str) -> None:
        self.warnings.append(warning)
        self.left_out.append(warning)


def lines(rows: Iterable[int]) -> str:
    numbers = [str(row + 1) for row in rows]
    return f"line{'s' * (len(numbers) > 1)} {listing(numbers)}"
