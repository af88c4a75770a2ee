"""Sorts the comparisons into one matrix for each group and expert."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...maths.arrays import Array
from ...maths.pairwise import connected_parts, merge
from ...model.case import Case, Row, cell_text, column_names
from ...model.inputs import Inputs, Record
from ...model.problems import Problem
from ...text.numbers import are_reciprocal
from ...text.wording import did_you_mean, listing, number, quoted
from .declarations import ALTERNATIVES, EXPERTS, MAX_GROUP
from .outline import Outline, outline_of

JOINT = ""  # the expert of a judgement that names none


@dataclass(frozen=True)
class ComparisonGroup:
    """Items that are compared with one another: the children of `node`, or the alternatives under that leaf."""

    node: int
    items: Sequence[str]
    labels: Sequence[str]
    criterion: str = ""  # the leaf's ID, in a group of alternatives
    matrices: dict[str, Array] = field(default_factory=dict)  # by expert

    @property
    def comparatives(self) -> tuple[str, str]:
        """The words for a judgement above 1 and for one below 1. Options are better; indicators matter more."""
        return ("better", "worse") if self.criterion else ("more important", "less important")

    def merged(self, expert_weights: Mapping[str, float]) -> Array:
        """The experts' matrices as one, (items, items), with NaN for a pair that none of them judged."""
        weights = np.array([expert_weights[expert] for expert in self.matrices])
        matrix = merge(np.stack(list(self.matrices.values())), weights)
        np.fill_diagonal(matrix, 1)
        return matrix

    def holds(self, row: Row) -> bool:
        """Whether a row of the comparisons belongs to this group."""
        pair = cell_text(row.get("a")), cell_text(row.get("b"))
        return cell_text(row.get("criterion")) == self.criterion and all(item in self.items for item in pair)


def ratio_text(ratio: float) -> str:
    """A judgement as people write it, such as 3 or 1/3."""
    return number(ratio, 3) if ratio >= 1 - 1e-9 else f"1/{number(1 / ratio, 3)}"


def expert_names(case: Case) -> list[str]:
    """Everyone who is listed, has scored or has judged."""
    names = [cell_text(row.get("name")) for row in case.rows("experts")]
    names += [name for name in column_names(case.rows("scores")) if name != "indicator"]
    names += [cell_text(row.get("expert")) for row in case.rows("comparisons")]
    return list(dict.fromkeys(filter(None, names)))


def alternative_names(case: Case) -> list[str]:
    """Every alternative that is listed or compared."""
    names = [cell_text(row.get("name")) for row in case.rows("alternatives")]
    compared = (row for row in case.rows("comparisons") if cell_text(row.get("criterion")))
    names += [cell_text(row.get(side)) for row in compared for side in "ab"]
    return list(dict.fromkeys(filter(None, names)))


def empty_groups(outline: Outline, alternatives: Sequence[str]) -> dict[int, ComparisonGroup]:
    """Every group that could be compared, by its node, with no judgements in it yet."""
    groups = {
        parent: ComparisonGroup(
            parent, [outline.ids[child] for child in children], [outline.labels[child] for child in children]
        )
        for parent, children in outline.tree.groups.items()
    }
    if alternatives:
        for leaf in outline.tree.leaves:
            groups[leaf] = ComparisonGroup(leaf, alternatives, alternatives, outline.ids[leaf])
    return groups


def expert_weights(inputs: Inputs) -> dict[str, float]:
    """Each expert's weight, by name. The judgements that name nobody count as one more expert of average weight."""
    typed = {record["name"]: record["weight"] for record in inputs.tables["experts"] if record["weight"] is not None}
    average = sum(typed.values()) / len(typed) if typed else 1.0
    return dict.fromkeys((JOINT, *expert_names(inputs.case)), average) | typed


def expert_problems(inputs: Inputs) -> Iterator[Problem]:
    records, names = inputs.tables["experts"], expert_names(inputs.case)
    if len(names) > EXPERTS.max_rows:
        yield Problem(f"The case names {len(names):,} experts; the limit is {EXPERTS.max_rows}. Merge some.", "experts")
    elif any(record["weight"] is not None for record in records):
        listed = [record["name"] for record in records if record["name"]]
        for record in records:
            if record["weight"] is None and record.is_sound:
                yield record.problem("weight", "This is blank, while others have a weight. Give all a weight, or none.")
        for name in names:
            if name not in listed:
                message = f"{quoted(name)} has scored or judged, but has no weight here. Add a row or correct the name."
                yield Problem(f"{message} {did_you_mean(name, listed)}", "experts", name)
        if all(record["weight"] == 0 for record in records):
            yield Problem("Every weight is 0. Give at least one expert more.", "experts", column="weight")


def read_groups(inputs: Inputs) -> tuple[dict[int, ComparisonGroup], list[Problem]]:
    """The groups with their judgements entered, by node, and the problems of the comparisons."""
    outline, alternatives = inputs.once(outline_of), alternative_names(inputs.case)
    if len(alternatives) > ALTERNATIVES.max_rows:
        message = f"There are {len(alternatives):,} alternatives; the limit is {ALTERNATIVES.max_rows}. Shortlist them."
        return {}, [Problem(message, "comparisons")]
    groups, problems = empty_groups(outline, alternatives), []
    records = inputs.tables["comparisons"] if len(expert_names(inputs.case)) <= EXPERTS.max_rows else ()
    for record in records:
        if record.is_sound and record["value"] is not None:
            problem = _enter(record, groups, outline)
            if problem:
                problems.append(problem)
    if not problems and all(record.is_sound for record in records):
        problems += _disconnected(groups, outline, expert_weights(inputs))
    return groups, problems


def _enter(record: Record, groups: Mapping[int, ComparisonGroup], outline: Outline) -> Problem | None:
    """Writes one row of the comparisons into its expert's matrix, or gives the reason why it does not fit."""
    a, b, value, criterion = record["a"], record["b"], record["value"], record["criterion"]
    if any(name not in outline.nodes for name in ((criterion,) if criterion else (a, b))):
        return None  # The check of references has already reported the unknown name.
    if criterion and outline.nodes[criterion] in outline.tree.groups:
        return record.problem("criterion", f"{quoted(criterion)} is a group. Name one of its lowest-level indicators.")
    group = groups[outline.nodes[criterion] if criterion else outline.tree.parents[outline.nodes[a]]]
    if b not in group.items:
        return record.problem("b", f"{quoted(a)} and {quoted(b)} have different parents. Compare only within a group.")
    if len(group.items) > MAX_GROUP:
        message = f"Its group has {len(group.items)} items, and at most {MAX_GROUP} can be compared. Split the group."
        return record.problem("a", message)
    if a == b:
        return None if value == 1 else record.problem("value", "An item is equal to itself. Enter 1.")
    expert = record["expert"] or JOINT
    if expert not in group.matrices:
        group.matrices[expert] = np.where(np.eye(len(group.items)), 1, np.nan)
    matrix = group.matrices[expert]
    row, column = group.items.index(a), group.items.index(b)
    earlier = matrix[row, column]
    if not np.isnan(earlier) and not math.isclose(earlier, value, rel_tol=1e-6):
        if not (are_reciprocal(value, 1 / earlier) or are_reciprocal(1 / value, earlier)):
            message = f"{quoted(a)} against {quoted(b)} is judged twice: {ratio_text(earlier)} and {ratio_text(value)}."
            return record.problem("value", f"{message} Keep one of them.")
        if value < 1:  # Of 3 and 0.33, it is 0.33 that was rounded, so the earlier value stays.
            return None
    matrix[row, column], matrix[column, row] = value, 1 / value
    return None


def _disconnected(
    groups: Mapping[int, ComparisonGroup], outline: Outline, weights: Mapping[str, float]
) -> Iterator[Problem]:
    for group in groups.values():
        parts = connected_parts(group.merged(weights)) if group.matrices else []
        if len(parts) > 1:
            named = listing((f"[{listing((group.items[at] for at in part), 10)}]" for part in parts), 10)
            message = f"No judgement ties these parts together: {named}. Compare an item of each with one of another."
            yield Problem(message, "comparisons", outline.label_of(group.node))


def with_judgement(case: Case, group: ComparisonGroup, a: str, b: str, value: str) -> Case:
    """Set one pair's judgement for every expert who gave it."""

    def changed(row: Row) -> Row:
        is_pair = {cell_text(row.get("a")), cell_text(row.get("b"))} == {a, b}
        if is_pair and group.holds(row) and cell_text(row.get("value")):
            return {**row, "a": a, "b": b, "value": value}
        return row

    return case.with_table("comparisons", map(changed, case.rows("comparisons")))
