"""Whether a hierarchy's judgements agree: within each group, within each expert, and between the experts."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...maths.pairwise import ACCEPTABLE_RATIO, Priorities, least_agreeing
from ...model.case import Case
from ...model.result import Notice
from ...text.wording import apart, fixed, listing, quoted
from .judgements import Group, ratio_text, with_judgement
from .weights import Hierarchy

_CLEAR_PREFERENCE = 3 - 1e-9  # “moderately more important” on Saaty's scale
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
    if judged is None or not judged.is_inconsistent:
        return []
    matrix, weights = hierarchy.merged(node), judged.weights
    return [
        Doubt(hierarchy.groups[node], first, second, matrix[first, second], weights[first] / weights[second])
        for first, second in least_agreeing(matrix, weights)
    ]


def shown_ratio(judged: Priorities) -> str:
    """The ratio that the verdict rests on. One just above the limit must not look like the limit."""
    ratio = judged.adjusted_ratio or 0
    return apart(ratio, ACCEPTABLE_RATIO, fixed, 3)[0] if judged.is_inconsistent else fixed(ratio, 3)


def ratio_in_words(judged: Priorities) -> str:
    allowing = "" if judged.adjusted_ratio == judged.ratio else ", allowing for the blank pairs"
    return f"{shown_ratio(judged)}{allowing}"


def untested_groups(hierarchy: Hierarchy) -> list[str]:
    return [_place(hierarchy, node) for node, judged in hierarchy.judged.items() if judged.adjusted_ratio is None]


def inconsistent_experts(hierarchy: Hierarchy) -> list[str]:
    """Their contradictions can cancel when they are merged."""
    return [
        f"{expert or JOINT_LABEL} in {_place(hierarchy, node)} ({shown_ratio(own)})"
        for node, experts in hierarchy.own.items()
        for expert, own in experts.items()
        if len(experts) > 1 and own.is_inconsistent and hierarchy.expert_weights[expert]
    ]


def disputed_pairs(hierarchy: Hierarchy) -> list[str]:
    """Pairs in which one expert clearly prefers the first item, and another the second."""
    pairs = []
    for node in hierarchy.judged:
        group = hierarchy.groups[node]
        counted = [matrix for expert, matrix in group.matrices.items() if hierarchy.expert_weights[expert]]
        is_preferred = np.fmax.reduce(counted) >= _CLEAR_PREFERENCE
        for first, second in np.argwhere(np.triu(is_preferred & is_preferred.T)):
            pairs.append(f"{group.labels[first]} against {group.labels[second]} in {_place(hierarchy, node)}")
    return pairs


def consistency_notices(hierarchy: Hierarchy) -> Iterator[Notice]:
    for node, judged in hierarchy.judged.items():
        if found := doubts(hierarchy, node):
            yield Notice(
                "warning",
                "inconsistent",
                f"The judgements in {_place(hierarchy, node)} contradict one another: the consistency ratio is "
                f"{ratio_in_words(judged)}, and the limit {ACCEPTABLE_RATIO}. Look first at these: "
                f"{'; '.join(map(str, found))}.",
            )
    if experts := inconsistent_experts(hierarchy):
        message = f"These experts' own judgements are inconsistent: {listing(experts)}."
        yield Notice("warning", "expert_inconsistent", message)
    if pairs := disputed_pairs(hierarchy):
        message = f"The experts take opposite sides on {listing(pairs, 4)}. Their average may be nobody's view."
        yield Notice("warning", "experts_disagree", message)
    if groups := untested_groups(hierarchy):
        message = (
            f"The judgements in {listing(groups)} form no loop, so a slip among them would not show. Judge at least "
            "one more pair."
        )
        yield Notice("warning", "consistency_untested", message)


def _place(hierarchy: Hierarchy, node: int) -> str:
    return quoted(hierarchy.outline.label_of(node))
