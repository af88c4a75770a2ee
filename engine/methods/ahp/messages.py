"""A ranking in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator

import pandas as pd

from ...maths.pairwise import ACCEPTABLE_RATIO
from ...model.result import Headline, Notice
from ...shared.hierarchy import consistency
from ...shared.hierarchy.declarations import SETTINGS
from ...shared.hierarchy.findings import hierarchy_notices
from ...text.wording import apart, listing, percent
from .calculation import Choice, leaders

_NARROW_LEAD = 0.01


def verdict(choice: Choice) -> str:
    return f"{_leader(choice)}{_standing(choice)}."


def _leader(choice: Choice) -> str:
    shares = (choice.priorities if choice.alternatives else choice.leaf_weights).sort_values(ascending=False)
    first, share, rival = leaders(shares), percent(shares.max(), 1), ""
    if len(first) > 1:
        return f"{listing(sorted(first))} come first together, with {share} each"
    if len(shares) > 1 and shares.iloc[0] - shares.iloc[1] < _NARROW_LEAD:
        share, second = apart(shares.iloc[0], shares.iloc[1], percent, 1)
        rival = f", only just ahead of {shares.index[1]} with {second}"
    if choice.alternatives:
        return f"{first[0]} is the best option, with a priority of {share}{rival}"
    return f"{first[0]} matters most, with {share} of the weight{rival}"


def _standing(choice: Choice) -> str:
    hierarchy, worst = choice.hierarchy, choice.least_consistent
    if worst and worst.is_inconsistent:
        return ", but some judgements contradict one another and should be looked at again"
    if consistency.inconsistent_experts(hierarchy):
        return ", but some experts contradict themselves, which their average hides"
    if consistency.disputed_pairs(hierarchy):
        return ", but the experts take opposite sides on some comparisons"
    if consistency.untested_groups(hierarchy):
        return ", but too few pairs are judged to show whether the judgements agree"
    return ", and the judgements agree with one another well enough to use" if worst else ""


def headlines(choice: Choice) -> Iterator[Headline]:
    if choice.alternatives:
        yield _share_headline("Best option's priority", choice.priorities)
    yield _share_headline("Largest weight", choice.leaf_weights)
    yield _consistency_headline(choice)


def notices(choice: Choice) -> Iterator[Notice]:
    return hierarchy_notices(choice.hierarchy)


def _share_headline(label: str, shares: "pd.Series[float]") -> Headline:
    return Headline(
        label,
        shares.max(),
        percent(shares.max(), 1),
        listing(leaders(shares), 2),
        "Its share of the whole. All the shares add up to 100%.",
        show_change=lambda size: f"{size * 100:.1f} points",
    )


def _consistency_headline(choice: Choice) -> Headline:
    label = "Consistency ratio"
    meaning = (
        "Of the worst group, allowing for blank pairs. At 0 the judgements agree fully; at 1 they are as if random."
    )
    if worst := choice.least_consistent:
        note = f"limit {ACCEPTABLE_RATIO}; random index of {SETTINGS[1].choices[choice.random_index]}"
        return Headline(label, worst.adjusted_ratio, consistency.shown_ratio(worst), note, meaning, "lower")
    note = "too few pairs were compared" if choice.hierarchy.judged else "no comparisons were made"
    return Headline(label, None, "Not tested", note, meaning, "lower")
