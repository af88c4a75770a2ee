"""What each order type counts as: "failure", "replacement" or "ignore"."""

from contextlib import suppress

from ...model.case import Case
from ...model.classing import Term, spelling, terms
from .declarations import KIND


def order_types(case: Case) -> list[Term]:
    """The order types in the log, the commonest first.

    The table `kinds` says what each counts as. One that it lacks may be a kind's own name, such as "failure".
    """
    listed = {spelling(row.get("text")): row.get("kind") for row in case.rows("kinds")}

    def kind_of(text: str) -> str | None:
        with suppress(ValueError):
            return str(KIND.parse(listed.get(spelling(text), text)))
        return None

    return terms((row.get("kind") for row in case.rows("events")), kind_of)


def with_kind(case: Case, text: str, kind: str | None) -> Case:
    """The case with the order type `text` classed as `kind`. None takes it off the list."""
    others = [row for row in case.rows("kinds") if spelling(row.get("text")) != spelling(text)]
    return case.with_table("kinds", [*others, {"text": text, "kind": kind}] if kind else others)
