"""What the search of a sheet found: the block that holds the table, and what each of its columns is."""

from dataclasses import dataclass

from ..formats.cells import Block, Sheet, letter
from ..options import LEFT_OUT, Shape


@dataclass(frozen=True)
class Head:
    """The head of one column of the file: its header, and the column of the table that it is used for."""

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
    problems: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    @property
    def used(self) -> list[Head]:
        return [head for head in self.heads if head.use]

    def key(self, head: Head) -> str:
        """The name of a column in the import options: its header if no other has the same, or else its letter."""
        is_unique = head.text and sum(each.text == head.text for each in self.heads) == 1
        return head.text if is_unique else letter(head.position)
