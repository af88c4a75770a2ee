"""The site's own words in a column, such as order types or fluids, and the kind that each is classed as.

This reads the case as typed, since classing comes before any result.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from .case import Cell, cell_text


class Term(NamedTuple):
    text: str  # As it is first spelled in the column.
    rows: int  # The number of rows that have it.
    kind: str | None  # None until it is classed.


def spelling(text: Cell) -> str:
    """The form in which terms are matched, whatever their capitals and spacing."""
    return " ".join(cell_text(text).casefold().split())


def terms(cells: Iterable[Cell], kind_of: Callable[[str], str | None]) -> list[Term]:
    """The different terms among the cells, the commonest first. `kind_of` is given each one's text."""
    counts, texts = Counter[str](), dict[str, str]()
    for cell, rows in Counter(cells).items():
        if key := spelling(cell):
            counts[key] += rows
            texts.setdefault(key, cell_text(cell))
    return [Term(texts[key], rows, kind_of(texts[key])) for key, rows in counts.most_common()]
