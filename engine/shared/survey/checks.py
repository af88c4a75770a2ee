"""Rules across the tables of a survey."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...model.inputs import Inputs, Record
from ...model.problems import Problem
from ...text.wording import did_you_mean, quoted
from ..hierarchy.outline import outline_of
from ..hierarchy.weights import hierarchy_problems


def given_cells(record: Record) -> dict[str, float]:
    """The figures in a row of the scores or the memberships, by column."""
    return {name: value for name, value in record.items() if name != "indicator" and value is not None}


def survey_problems(inputs: Inputs) -> Iterator[Problem]:
    yield from hierarchy_problems(inputs)
    for record in inputs.tables["comparisons"]:
        if record["criterion"]:
            yield record.problem("criterion", "Alternatives are compared on the AHP page only. Remove this row.")
    yield from _grade_problems(inputs.tables["grades"])
    yield from _leaf_problems(inputs)
    grades = [record["name"] for record in inputs.tables["grades"] if record["name"]]
    rows = inputs.tables["memberships"]
    for name in dict.fromkeys(name for record in rows for name in given_cells(record) if name not in grades):
        yield Problem(f"There is no such grade. {did_you_mean(name, grades)}", "memberships", column=name)
    for record in rows:
        shares = given_cells(record)
        if record.is_sound and shares and not any(shares.values()):
            yield record.problem("", "Every share is 0. Give at least one grade more, or clear the row.")


def _grade_problems(grades: Sequence[Record]) -> Iterator[Problem]:
    for record in (record for record in grades if record.is_sound):
        if record["name"] == "indicator":
            yield record.problem("name", "This word heads the first column of the memberships. Choose another.")
        for foot, top in (("a", "b"), ("d", "c")):
            if record[foot] is not None and record[top] is None:
                yield record.problem(
                    top, "This is blank. Enter it, or blank the corner beside it for an open shoulder."
                )
        corners = [name for name in "abcd" if record[name] is not None]
        for left, right in pairwise(corners):
            if record[right] < record[left]:
                message = (
                    f"Found {record[right]:g} after {record[left]:g}. The corners must not fall from left to right."
                )
                yield record.problem(right, message)


def _leaf_problems(inputs: Inputs) -> Iterator[Problem]:
    outline = inputs.once(outline_of)
    given = set()
    for record in (*inputs.tables["scores"], *inputs.tables["memberships"]):
        if given_cells(record) or not record.is_sound:
            given.add(record["indicator"])
            if outline.nodes.get(record["indicator"]) in outline.tree.groups:
                message = (
                    f"{quoted(record['indicator'])} is a group. Score the indicators under it, and clear this row."
                )
                yield record.problem("indicator", message)
    for leaf in outline.leaf_ids:
        if leaf not in given:
            yield Problem("This indicator has no score. Enter at least one, or remove the indicator.", "scores", leaf)
