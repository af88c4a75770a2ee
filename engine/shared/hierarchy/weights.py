"""Weighs every group of the hierarchy: by its comparisons, else by typed weights, else equally."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from ...maths.arrays import Array
from ...maths.pairwise import Correction, Priorities, connected_parts, corrections, priorities
from ...model.case import Case, cell_text
from ...model.inputs import Inputs
from ...model.problems import Problem
from .judgements import JOINT, ComparisonGroup, expert_problems, expert_weights, read_groups
from .outline import Outline, outline_of, outline_problems


@dataclass(frozen=True)
class Hierarchy:
    """A weighed tree. Its mappings are by the node whose children, or whose alternatives, form the group."""

    outline: Outline
    groups: Mapping[int, ComparisonGroup]
    expert_weights: Mapping[str, float]
    judged: Mapping[int, Priorities]  # of the groups that have comparisons
    # Each expert's own priorities in those groups. Where their judgements fall into unconnected parts, these are of
    # the least consistent part.
    own: Mapping[int, Mapping[str, Priorities]]
    corrections: Mapping[int, Sequence[Correction]]  # of the groups that are inconsistent
    local: Array  # (nodes,): each node's weight among its siblings

    @cached_property
    def overall(self) -> Array:
        """Each node's weight in the whole tree, (nodes,)."""
        return self.outline.tree.global_weights(self.local)

    def merged(self, node: int) -> Array:
        return self.groups[node].merged(self.expert_weights)

    def typed_weights(self, parent: int) -> list[float]:
        """The weights typed for a node's children. The list is empty where there are none."""
        typed = (self.outline.rows[child]["weight"] for child in self.outline.tree.groups.get(parent, ()))
        return [float(weight) for weight in typed if weight is not None]


class Weighted(Protocol):
    """The record of any method that starts from a hierarchy."""

    @property
    def hierarchy(self) -> Hierarchy: ...


def hierarchy_problems(inputs: Inputs) -> Iterator[Problem]:
    indicators = inputs.tables["indicators"]
    outline = inputs.once(outline_of)
    yield from outline_problems(outline, indicators)
    yield from expert_problems(inputs)
    groups, problems = inputs.once(read_groups)
    yield from dict.fromkeys(problems)
    records = {record["id"]: record for record in indicators}
    for group in groups.values():
        siblings = [] if group.criterion or group.matrices else [records[item] for item in group.items]
        if any(record["weight"] is not None for record in siblings):
            for record in siblings:
                if record["weight"] is None and record.is_sound:
                    message = "This is blank, while others in its group have a weight. Give all a weight, or none."
                    yield record.problem("weight", message)
            if all(record["weight"] == 0 for record in siblings):
                yield siblings[0].problem("weight", "Every weight in its group is 0. Give at least one more.")


def hierarchy_work(inputs: Inputs) -> float:
    """An estimate of the seconds that weighing takes. Only filling in blanks takes long enough to count."""
    groups, _ = inputs.once(read_groups)
    incomplete = (matrix for group in groups.values() for matrix in group.matrices.values() if np.isnan(matrix).any())
    return sum(2e-3 + 4e-6 * matrix.size for matrix in incomplete)


def judge(matrix: Array, inputs: Inputs) -> Priorities:
    """Weighs one matrix under the case's settings."""
    return priorities(matrix, inputs.settings["weighting"], inputs.settings["random_index"])


def weigh(inputs: Inputs, rescale: bool = True) -> Hierarchy:
    """Weighs inputs that have no problems. Without `rescale`, typed weights are taken as they are."""
    outline = inputs.once(outline_of)
    groups, _ = inputs.once(read_groups)
    experts = expert_weights(inputs)
    judged = {node: judge(group.merged(experts), inputs) for node, group in groups.items() if group.matrices}
    own = {node: _by_expert(groups[node], inputs) for node in judged}
    corrected = {
        node: corrections(groups[node].merged(experts), inputs.settings["weighting"], inputs.settings["random_index"])
        for node in judged
        if judged[node].is_inconsistent
    }
    hierarchy = Hierarchy(outline, groups, experts, judged, own, corrected, np.empty(len(outline.ids)))
    for parent, children in outline.tree.groups.items():
        typed = hierarchy.typed_weights(parent)
        if parent in judged:
            hierarchy.local[children] = judged[parent].weights
        elif typed:
            hierarchy.local[children] = np.divide(typed, sum(typed) if rescale else 1)
        else:
            hierarchy.local[children] = 1 / len(children)
    return hierarchy


def with_typed_weights(case: Case, weights: Mapping[str, float]) -> Case:
    """The case with new weights for some of its indicators, which are given by ID."""
    rows = []
    for row in case.rows("indicators"):
        name = cell_text(row.get("id"))
        rows.append({**row, "weight": weights[name]} if name in weights else row)
    return case.with_table("indicators", rows)


def _by_expert(group: ComparisonGroup, inputs: Inputs) -> dict[str, Priorities]:
    """Each expert's own priorities. There are none where all the judgements are joint."""

    def worst_part(matrix: Array) -> Priorities:
        parts = (judge(matrix[np.ix_(part, part)], inputs) for part in connected_parts(matrix))
        return max(parts, key=lambda judged: (judged.adjusted_ratio or 0, len(judged.weights)))

    return {} if set(group.matrices) == {JOINT} else {name: worst_part(each) for name, each in group.matrices.items()}
