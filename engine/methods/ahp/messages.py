"""A ranking in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator

import pandas as pd

from ...maths.pairwise import ACCEPTABLE_RATIO
from ...model.result import Headline, Notice
from ...shared.hierarchy.declarations import SETTINGS
from ...shared.hierarchy.findings import hierarchy_notices
from ...text.wording import listing, percent
from .calculation import Choice, leaders


def verdict(choice: Choice) -> str:
    shares, largest_cr = choice.priorities if choice.alternatives else choice.leaf_weights, choice.largest_cr
    first, share = leaders(shares), percent(shares.max(), 1)
    if len(first) > 1:
        lead = f"{listing(first)} come first together, with {share} each"
    elif choice.alternatives:
        lead = f"{first[0]} is the best option, with a priority of {share}"
    else:
        lead = f"{first[0]} matters most, with {share} of the weight"
    if largest_cr is None:
        return f"{lead}."
    if largest_cr > ACCEPTABLE_RATIO:
        return f"{lead}, but some judgements contradict one another and should be looked at again."
    return f"{lead}, and the judgements agree with one another well enough to use."


def headlines(choice: Choice) -> Iterator[Headline]:
    if choice.alternatives:
        yield _share_headline("Best option's priority", choice.priorities)
    yield _share_headline("Largest weight", choice.leaf_weights)
    yield _consistency_headline(choice.largest_cr, choice.random_index)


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


def _consistency_headline(ratio: float | None, index_table: str) -> Headline:
    return Headline(
        "Consistency ratio",
        ratio,
        "None" if ratio is None else f"{ratio:.3f}",
        "no comparisons were made"
        if ratio is None
        else f"limit 0.1; random index of {SETTINGS[1].choices[index_table]}",
        "Of the worst group. At 0 the judgements agree fully; at 1 they contradict like random answers.",
        "lower",
    )
