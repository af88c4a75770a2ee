"""What each order type counts as. This reads the case as typed, since classing comes before any result."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ...model.case import Case, Cell, cell_text
from .declarations import KIND


class OrderType(NamedTuple):
    text: str
    rows: int
    kind: str | None  # None until it is classed


def spelling(text: Cell) -> str:
    return " ".join(cell_text(text).casefold().split())


def order_types(case: Case) -> Iterator[OrderType]:
    """Those in the log, the commonest first. The site's own list comes before the plain words."""
    listed = {spelling(row.get("text")): row.get("kind") for row in case.rows("kinds")}
    counts, texts = Counter[str](), dict[str, str]()
    for cell, rows in Counter(row.get("kind") for row in case.rows("events")).items():
        if key := spelling(cell):
            counts[key] += rows
            texts.setdefault(key, cell_text(cell))
    for key, rows in counts.most_common():
        kind = None
        with suppress(ValueError):
            kind = str(KIND.parse(listed.get(key, key)))
        yield OrderType(texts[key], rows, kind)


def with_kind(case: Case, text: str, kind: str | None) -> Case:
    """None takes the order type off the list."""
    others = [row for row in case.rows("kinds") if spelling(row.get("text")) != spelling(text)]
    return case.with_table("kinds", [*others, {"text": text, "kind": kind}] if kind else others)
