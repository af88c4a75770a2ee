"""What each order type counts as. This reads the case as typed, since classing comes before any result."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ...model.case import Case, Cell, cell_text
from .declarations import KIND


class OrderType(NamedTuple):
    text: str  # As it is first spelled in the log.
    rows: int  # The number of work orders that have it.
    kind: str | None  # "failure", "replacement" or "ignore", and None until it is classed.


def spelling(text: Cell) -> str:
    """The form in which order types are matched, whatever their capitals and spacing."""
    return " ".join(cell_text(text).casefold().split())


def order_types(case: Case) -> Iterator[OrderType]:
    """The order types in the log, the commonest first.

    The table `kinds` says what each counts as. One that it lacks may be a kind's own name, such as "failure".
    """
    listed = {spelling(row.get("text")): row.get("kind") for row in case.rows("kinds")}
    counts, texts = Counter[str](), dict[str, str]()
    for cell, rows in Counter(row.get("kind") for row in case.rows("events")).items():
        key = spelling(cell)
        if key:
            counts[key] += rows
            texts.setdefault(key, cell_text(cell))
    for key, rows in counts.most_common():
        kind = None
        with suppress(ValueError):
            kind = str(KIND.parse(listed.get(key, key)))
        yield OrderType(texts[key], rows, kind)


def with_kind(case: Case, text: str, kind: str | None) -> Case:
    """The case with the order type `text` classed as `kind`. None takes it off the list."""
    others = [row for row in case.rows("kinds") if spelling(row.get("text")) != spelling(text)]
    return case.with_table("kinds", [*others, {"text": text, "kind": kind}] if kind else others)
