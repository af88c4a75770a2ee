"""Weighs every group of the hierarchy: by its comparisons, else by typed weights, else equally."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...inputs import Inputs
from ...maths.arrays import Array
from ...maths.pairwise import Priorities, priorities
from ...problems import Problem
from .judgements import Group, expert_problems, expert_weights, read_groups
from .outline import Outline, outline_problems, read_outline


@dataclass(frozen=True)
class Hierarchy:
    outline: Outline
    groups: Mapping[int, Group]
    expert_weights: Mapping[str, float]
    judged: Mapping[int, Priorities]  # of the groups that have comparisons
    local: Array

    @cached_property
    def overall(self) -> Array:
        return self.outline.tree.global_weights(self.local)

    def merged(self, node: int) -> Array:
        return self.groups[node].merged(self.expert_weights)

    def typed_weights(self, parent: int) -> list[float]:
        """Empty where the group has none."""
        typed = (self.outline.rows[child]["weight"] for child in self.outline.tree.groups.get(parent, ()))
        return [float(weight) for weight in typed if weight is not None]


def hierarchy_problems(inputs: Inputs) -> Iterator[Problem]:
    indicators = inputs.tables["indicators"]
    outline = read_outline(indicators)
    yield from outline_problems(outline, indicators)
    yield from expert_problems(inputs)
    groups, problems = read_groups(inputs, outline)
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
    groups, _ = read_groups(inputs, read_outline(inputs.tables["indicators"]))
    incomplete = (matrix for group in groups.values() for matrix in group.matrices.values() if np.isnan(matrix).any())
    return sum(4e-4 * matrix.size for matrix in incomplete)


def judge(matrix: Array, inputs: Inputs) -> Priorities:
    return priorities(matrix, inputs.settings["weighting"], inputs.settings["random_index"])


def weigh(inputs: Inputs, rescale: bool = True) -> Hierarchy:
    outline = read_outline(inputs.tables["indicators"])
    groups, _ = read_groups(inputs, outline)
    experts = expert_weights(inputs)
    judged = {node: judge(group.merged(experts), inputs) for node, group in groups.items() if group.matrices}
    hierarchy = Hierarchy(outline, groups, experts, judged, np.empty(len(outline.ids)))
    for parent, children in outline.tree.groups.items():
        if parent in judged:
            hierarchy.local[children] = judged[parent].weights
        elif typed := hierarchy.typed_weights(parent):
            hierarchy.local[children] = np.divide(typed, sum(typed) if rescale else 1)
        else:
            hierarchy.local[children] = 1 / len(children)
    return hierarchy
