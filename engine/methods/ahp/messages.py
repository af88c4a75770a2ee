"""A ranking in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator

import pandas as pd

from ...maths.pairwise import ACCEPTABLE_RATIO
from ...model.result import Headline, Notice
from ...shared.hierarchy import consistency
from ...shared.hierarchy.declarations import SETTINGS
from ...shared.hierarchy.findings import hierarchy_notices
from ...text.wording import apart, listing, percent
from .calculation import Decision, leaders

_NARROW_LEAD = 0.01


def verdict(decision: Decision) -> str:
    return f"{_leader(decision)}{_standing(decision)}."


def _leader(decision: Decision) -> str:
    shares = (decision.priorities if decision.alternatives else decision.leaf_weights).sort_values(ascending=False)
    first = leaders(shares)
    share = percent(shares.max(), 1)
    rival = ""
    if len(first) > 1:
        return f"{listing(sorted(first))} come first together, with {share} each"
    if len(shares) > 1 and shares.iloc[0] - shares.iloc[1] < _NARROW_LEAD:
        share, second = apart(shares.iloc[0], shares.iloc[1], percent, 1)
        rival = f", only just ahead of {shares.index[1]} with {second}"
    if decision.alternatives:
        return f"{first[0]} is the best option, with a priority of {share}{rival}"
    return f"{first[0]} matters most, with {share} of the weight{rival}"


def _standing(decision: Decision) -> str:
    """The end of the verdict, which says how far the judgements can be trusted."""
    hierarchy, worst = decision.hierarchy, decision.least_consistent
    if worst and worst.is_inconsistent:
        return ", but some judgements contradict one another and should be looked at again"
    if consistency.inconsistent_experts(hierarchy):
        return ", but some experts contradict themselves, which their average hides"
    if consistency.disputed_pairs(hierarchy):
        return ", but the experts take opposite sides on some comparisons"
    if consistency.untested_groups(hierarchy):
        return ", but too few pairs are judged to show whether the judgements agree"
    return ", and the judgements agree with one another well enough to use" if worst else ""


def headlines(decision: Decision) -> Iterator[Headline]:
    if decision.alternatives:
        yield _share_headline("Best option's priority", decision.priorities)
    yield _share_headline("Largest weight", decision.leaf_weights)
    yield _consistency_headline(decision)


def notices(decision: Decision) -> Iterator[Notice]:
    return hierarchy_notices(decision.hierarchy)


def _share_headline(label: str, shares: "pd.Series[float]") -> Headline:
    return Headline(
        label,
        shares.max(),
        percent(shares.max(), 1),
        listing(leaders(shares), 2),
        "Its share of the whole. All the shares add up to 100%.",
        show_change=lambda size: f"{size * 100:.1f} points",
    )


def _consistency_headline(decision: Decision) -> Headline:
    label = "Consistency ratio"
    meaning = (
        "Of the worst group, allowing for blank pairs. At 0 the judgements agree fully; at 1 they are as if random."
    )
    worst = decision.least_consistent
    if worst:
        note = f"limit {ACCEPTABLE_RATIO}; random index of {SETTINGS[1].choices[decision.random_index]}"
        return Headline(label, worst.adjusted_ratio, consistency.shown_ratio(worst), note, meaning, "lower")
    note = "too few pairs were compared" if decision.hierarchy.judged else "no comparisons were made"
    return Headline(label, None, "Not tested", note, meaning, "lower")
