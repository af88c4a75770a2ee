"""The result tables and notices of a weighted hierarchy."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...maths.pairwise import ACCEPTABLE_RATIO, least_agreeing
from ...model.case import Case
from ...model.result import Notice
from ...text.wording import count, listing, number, quoted
from ..frames import output_frame
from .declarations import OUTPUTS
from .judgements import JOINT, Group, ratio_text, with_judgement
from .weights import Hierarchy

JOINT_LABEL = "Joint judgement"


@dataclass(frozen=True)
class Doubt:
    """A judgement that disagrees with the weights of an inconsistent group."""

    group: Group
    first: int
    second: int
    value: float
    suggested: float

    @property
    def replacement(self) -> str:
        """The nearest step of the 1–9 scale, unless that is what was judged already."""
        steps = min(round(max(self.suggested, 1 / self.suggested)), 9)
        on_scale = ratio_text(steps if self.suggested >= 1 else 1 / steps)
        return ratio_text(self.suggested) if on_scale == ratio_text(self.value) else on_scale

    def __str__(self) -> str:
        pair = f"{self.group.labels[self.first]} against {self.group.labels[self.second]}"
        return f"{pair} is {ratio_text(self.value)}, where {self.replacement} would suit"

    def applied_to(self, case: Case) -> Case:
        items = self.group.items
        return with_judgement(case, self.group, items[self.first], items[self.second], self.replacement)


def doubts(hierarchy: Hierarchy, node: int) -> list[Doubt]:
    judged = hierarchy.judged.get(node)
    if judged is None or judged.ratio <= ACCEPTABLE_RATIO:
        return []
    matrix, weights = hierarchy.merged(node), judged.weights
    return [
        Doubt(hierarchy.groups[node], first, second, matrix[first, second], weights[first] / weights[second])
        for first, second in least_agreeing(matrix, weights)
    ]


def hierarchy_tables(hierarchy: Hierarchy) -> dict[str, pd.DataFrame]:
    outline = hierarchy.outline
    parents = map(outline.id_of, outline.tree.parents)
    weights = zip(outline.ids, outline.labels, parents, hierarchy.local, hierarchy.overall, strict=True)
    consistency, by_expert, reconsider = [], [], []
    for node, judged in hierarchy.judged.items():
        group, place = hierarchy.groups[node], (outline.id_of(node), outline.label_of(node))
        consistency.append((*place, judged.lambda_max, judged.index, judged.random_index, judged.ratio))
        for expert, own in hierarchy.own[node].items():
            by_expert.append((*place, expert or JOINT_LABEL, own.ratio if own else np.nan))
        for doubt in doubts(hierarchy, node):
            reconsider.append(
                (*place, group.items[doubt.first], group.items[doubt.second], doubt.value, doubt.suggested)
            )
    rows = {"weights": weights, "consistency": consistency, "expert_consistency": by_expert, "reconsider": reconsider}
    return {name: output_frame(OUTPUTS[name], each) for name, each in rows.items()}


def hierarchy_notices(hierarchy: Hierarchy, rescaled: bool = True) -> Iterator[Notice]:
    label_of = hierarchy.outline.label_of
    for node, judged in hierarchy.judged.items():
        if found := doubts(hierarchy, node):
            yield Notice(
                "warning",
                "inconsistent",
                f"The judgements in {quoted(label_of(node))} contradict one another: the consistency ratio is "
                f"{judged.ratio:.3f}, above {ACCEPTABLE_RATIO}. Look first at these: {'; '.join(map(str, found))}.",
            )
    if named := listing(
        f"{expert or JOINT_LABEL} in {quoted(label_of(node))} ({own.ratio:.2f})"
        for node, experts in hierarchy.own.items()
        for expert, own in experts.items()
        if len(experts) > 1 and own and own.ratio > ACCEPTABLE_RATIO
    ):
        yield Notice("warning", "expert_inconsistent", f"These experts' own judgements are inconsistent: {named}.")
    unjudged = [node for node, group in hierarchy.groups.items() if not group.matrices and len(group.items) > 1]
    if equal := [quoted(label_of(node)) for node in unjudged if not hierarchy.typed_weights(node)]:
        message = f"There are no comparisons or weights in {listing(equal)}, so the items there count equally."
        yield Notice("warning", "equal_weights", message)
    sums = {node: sum(hierarchy.typed_weights(node)) for node in unjudged if rescaled}
    off = (node for node, total in sums.items() if total and min(abs(total - 1), abs(total / 100 - 1)) > 0.02)
    if named := listing(f"{number(sums[node])} in {quoted(label_of(node))}" for node in off):
        yield Notice("info", "weights_rescaled", f"The typed weights sum to {named}. They were rescaled to sum to 1.")
    if both := [quoted(label_of(node)) for node in hierarchy.judged if hierarchy.typed_weights(node)]:
        message = f"The weights typed in {listing(both)} are not used, because the comparisons there come first."
        yield Notice("info", "weights_unused", message)
    yield from _judgement_notices(hierarchy)


def _judgement_notices(hierarchy: Hierarchy) -> Iterator[Notice]:
    groups = [hierarchy.groups[node] for node in hierarchy.judged]
    if gaps := sum(int(np.isnan(hierarchy.merged(group.node)).sum()) // 2 for group in groups):
        message = (
            f"{count(gaps, 'pair was', 'pairs were')} not judged, and took the value that agrees best with the rest."
        )
        yield Notice("info", "missing_judgements", message)
    beyond = [
        f"{group.labels[first]} against {group.labels[second]} ({number(matrix[first, second])})"
        for group in groups
        for matrix in group.matrices.values()
        for first, second in np.argwhere(matrix > 9.1)
    ]
    if beyond:
        yield Notice("warning", "beyond_scale", f"These judgements are beyond the usual scale of 9: {listing(beyond)}.")
    if any(JOINT in group.matrices and len(group.matrices) > 1 for group in groups):
        message = "Judgements that name no expert are merged with the named ones, as one more expert of average weight."
        yield Notice("info", "joint_judgements", message)
