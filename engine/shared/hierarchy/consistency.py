"""Whether a hierarchy's judgements agree: within each group, within each expert, and between the experts."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...maths.pairwise import ACCEPTABLE_RATIO, Correction, Priorities
from ...model.case import Case
from ...model.result import Notice
from ...text.wording import apart, fixed, listing, quoted
from .judgements import ComparisonGroup, ratio_text, with_judgement
from .weights import Hierarchy

_CLEAR_PREFERENCE = 3 - 1e-9  # “moderately more important” on Saaty's scale
JOINT_LABEL = "Joint judgement"
NO_ADVICE = "No single change on the 1–9 scale was found to help, so go over the whole group again."


@dataclass(frozen=True)
class Advice:
    """A correction to an inconsistent group, which can be put in words and applied to the case."""

    group: ComparisonGroup
    correction: Correction

    @property
    def pair(self) -> tuple[str, str]:
        return self.group.items[self.correction.first], self.group.items[self.correction.second]

    @property
    def replacement(self) -> str:
        return ratio_text(self.correction.suggested)

    def __str__(self) -> str:
        correction, labels = self.correction, self.group.labels
        pair = f"{labels[correction.first]} against {labels[correction.second]}"
        judged, suggested = self._in_words(correction.judged), self._in_words(correction.suggested)
        return f"{pair} is {judged}, where {suggested} would bring the ratio to {shown_ratio(correction.priorities)}"

    def applied_to(self, case: Case) -> Case:
        return with_judgement(case, self.group, *self.pair, self.replacement)

    def _in_words(self, value: float) -> str:
        text = ratio_text(value)
        if text in ("1", "1/1"):
            return "1 (equal)"
        above_one, below_one = self.group.comparatives
        return f"{text} ({above_one if value > 1 else below_one})"


def advice_for(hierarchy: Hierarchy, node: int) -> list[Advice]:
    """Empty where the group is consistent enough."""
    return [Advice(hierarchy.groups[node], correction) for correction in hierarchy.corrections.get(node, ())]


def shown_ratio(judged: Priorities) -> str:
    """The ratio that the verdict rests on, with more decimals where it would otherwise look equal to the limit."""
    ratio = judged.adjusted_ratio or 0
    return apart(ratio, ACCEPTABLE_RATIO, fixed, 3)[0] if judged.is_inconsistent else fixed(ratio, 3)


def ratio_in_words(judged: Priorities) -> str:
    allowing = "" if judged.adjusted_ratio == judged.ratio else ", allowing for the blank pairs"
    return f"{shown_ratio(judged)}{allowing}"


def untested_groups(hierarchy: Hierarchy) -> list[str]:
    """The groups whose judgements form no loop, and so cannot contradict one another."""
    return [_place(hierarchy, node) for node, judged in hierarchy.judged.items() if judged.adjusted_ratio is None]


def inconsistent_experts(hierarchy: Hierarchy) -> list[str]:
    """The experts who contradict themselves. The merged ratio can hide them, since their contradictions may cancel."""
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
        if judged.is_inconsistent:
            advice = "; ".join(map(str, advice_for(hierarchy, node)))
            remedy = f"Look first at these: {advice}." if advice else NO_ADVICE
            message = (
                f"The judgements in {_place(hierarchy, node)} contradict one another: the consistency ratio is "
                f"{ratio_in_words(judged)}, and the limit {ACCEPTABLE_RATIO}. {remedy}"
            )
            yield Notice("warning", "inconsistent", message)
    experts = inconsistent_experts(hierarchy)
    if experts:
        message = f"These experts' own judgements are inconsistent: {listing(experts)}."
        yield Notice("warning", "expert_inconsistent", message)
    pairs = disputed_pairs(hierarchy)
    if pairs:
        message = f"The experts take opposite sides on {listing(pairs, 4)}. Their average may be nobody's view."
        yield Notice("warning", "experts_disagree", message)
    groups = untested_groups(hierarchy)
    if groups:
        message = (
            f"The judgements in {listing(groups)} form no loop, so a slip among them would not show. Judge at least "
            "one more pair."
        )
        yield Notice("warning", "consistency_untested", message)


def _place(hierarchy: Hierarchy, node: int) -> str:
    """A group's name, as it stands after “in” in a sentence."""
    label = quoted(hierarchy.outline.label_of(node))
    return f"the comparison of options under {label}" if hierarchy.groups[node].criterion else label
