"""What the search of a sheet found: the block that holds the table, and what each of its columns is."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from ....model.problems import Problem
from ....model.schema import Column
from ....text.dates import is_date
from ..formats.cells import Block, Sheet, label, letter
from ..formats.periods import first_day
from ..formats.quantities import figure_in, has_figure, is_not_read, split_quantity, truth
from ..options import LEFT_OUT, ImportOptions, Question, Shape

_SAMPLE = 500  # rows


@dataclass(frozen=True)
class Head:
    """The head of one column of the file: its header, and the column of the table that it is used for."""

    position: int
    parts: tuple[str, ...]  # of its header, from the top
    use: str = LEFT_OUT
    unit: str = ""  # as the header gives it
    is_chosen: bool = False  # by the user
    offer: str = ""  # the column that it may be, where its header is a near miss
    is_point: bool = False  # one of a series, such as the angles round a pipe
    date: str = ""  # where there is a column for each date
    date_from: int | None = None  # or the position of a column that holds the dates of this one alone

    @property
    def text(self) -> str:
        return " ".join(self.parts)

    @property
    def title(self) -> str:
        return self.text or f"column {letter(self.position)}"


@dataclass(frozen=True)
class Layout:
    """Where the table stands and what its columns are: the user's choices, with a proposal for the rest."""

    sheet: Sheet
    block: Block
    header_rows: int
    shape: Shape
    heads: tuple[Head, ...]
    rows: list[int]  # of the sheet, which hold the data
    fit: int = 0  # how many headers or names were known; 0 where the table is not plainly there
    others: tuple[Block, ...] = ()  # that could be the table just as well
    problems: tuple[Problem | str, ...] = ()
    missing: tuple[str, ...] = ()  # columns that the table needs, and for which no header is known
    doubts: tuple[str, ...] = ()

    @property
    def used(self) -> list[Head]:
        return [head for head in self.heads if head.use]

    @property
    def open(self) -> list[Head]:
        """The columns that have no use, and about which the user has said nothing."""
        return [head for head in self.heads if not head.use and not head.is_chosen]

    def texts(self, head: Head) -> list[str]:
        """The cells of a column as the user sees them."""
        return [label(cell) for cell in self.sheet.column(head.position, self.rows)]

    def sample(self, head: Head) -> list[str]:
        """Enough of its filled cells to show what a column holds."""
        cells = self.sheet.column(head.position, self.rows[:_SAMPLE])
        return [label(cell) for cell in cells if cell is not None]

    def figures(self, head: Head) -> list[float | None]:
        """Read roughly, with no unit and under either decimal mark."""
        return [figure_in(split_quantity(text)[0]) for text in self.texts(head)]

    def fits(self, head: Head, column: Column) -> bool:
        """Whether at least half of the filled cells could be this column's."""
        texts = [text for text in self.sample(head) if not is_not_read(text)]
        return 2 * sum(_could_be(text, column) for text in texts) >= len(texts)

    def use_or_leave(self, head: Head, use: str, message: str, agreement: str) -> Question:
        key = self.key(head)
        answers = {agreement: ImportOptions(uses={key: use}), "No, leave it out": ImportOptions(uses={key: LEFT_OUT})}
        return Question(message, answers=answers)

    def with_heads(self, changed: Iterable[Head]) -> "Layout":
        by_position = {head.position: head for head in changed}
        return replace(self, heads=tuple(by_position.get(head.position, head) for head in self.heads))

    def with_problem(self, problem: Problem | str) -> "Layout":
        return replace(self, problems=(*self.problems, problem))

    def with_doubt(self, doubt: str) -> "Layout":
        return replace(self, doubts=(*self.doubts, doubt))

    def key(self, head: Head) -> str:
        """The name of a column in the import options: its header if no other has the same, or else its letter."""
        is_unique = head.text and sum(each.text == head.text for each in self.heads) == 1
        return head.text if is_unique else letter(head.position)


def _could_be(text: str, column: Column) -> bool:
    if column.kind == "date":
        return is_date(text) or bool(first_day(text)) or (text.isdigit() and len(text) == 5)
    if column.is_numeric:
        return has_figure(text) and (column.kind != "integer" or (figure_in(text) or 0) % 1 == 0)
    with suppress(ValueError):
        return column.parse(text) is not None
    return truth(text) is not None
