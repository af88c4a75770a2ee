"""Ranks the indicators, and the alternatives where there are any."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...inputs import Inputs
from ...maths.arrays import Array
from ...maths.pairwise import ACCEPTABLE_RATIO
from ...method import Context, Output
from ...result import Headline, Result
from ...wording import listing, percent
from ..frames import output_frame, with_named_columns
from ..hierarchy.declarations import SETTINGS
from ..hierarchy.findings import hierarchy_notices, hierarchy_tables
from ..hierarchy.judgements import alternative_names
from ..hierarchy.weights import Hierarchy, weigh

OUTPUTS = {
    "alternatives": Output(
        "Alternatives", {"name": "Alternative", "priority": "Priority", "rank": "Rank"}, percent=("priority",)
    ),
    "alternative_weights": Output(
        "Share of each alternative under each indicator", {"id": "ID", "name": "Indicator"}, "working"
    ),
}


@dataclass(frozen=True)
class Choice:
    hierarchy: Hierarchy
    alternatives: Sequence[str]
    shares: Array  # (leaves, alternatives)

    @property
    def contributions(self) -> Array:
        return np.asarray(self.hierarchy.overall[self.hierarchy.outline.tree.leaves, None] * self.shares)


def compute(inputs: Inputs, context: Context) -> Result:
    hierarchy, names = weigh(inputs), alternative_names(inputs.case)
    outline, leaves = hierarchy.outline, hierarchy.outline.tree.leaves
    equal = np.ones(len(names)) / max(len(names), 1)
    shares = np.array([hierarchy.judged[leaf].weights if leaf in hierarchy.judged else equal for leaf in leaves])
    choice = Choice(hierarchy, names, shares)
    priorities = pd.Series(choice.contributions.sum(axis=0), index=names)
    ranks = priorities.round(9).rank(ascending=False, method="min").astype(int)
    ranked = output_frame(OUTPUTS["alternatives"], zip(names, priorities, ranks, strict=True))
    under = output_frame(OUTPUTS["alternative_weights"], ((outline.ids[leaf], outline.labels[leaf]) for leaf in leaves))
    tables = hierarchy_tables(hierarchy, inputs) | {
        "alternatives": ranked.sort_values("rank", kind="stable", ignore_index=True),
        "alternative_weights": with_named_columns(under, names, shares).head(len(leaves) if names else 0),
    }
    weights = pd.Series(hierarchy.overall[leaves], index=[outline.labels[leaf] for leaf in leaves])
    largest_cr = max((judged.ratio for judged in hierarchy.judged.values()), default=None)
    values = {
        "top_indicator": outline.ids[leaves[int(weights.argmax())]],
        "top_weight": weights.max(),
        "largest_cr": largest_cr,
        "best_alternative": listing(_leaders(priorities)) or None,
        "random_index": inputs.settings["random_index"],
    }
    notices = tuple(hierarchy_notices(hierarchy, tables["expert_consistency"]))
    headlines = [
        *([_share_headline("Best option's priority", priorities)] if names else []),
        _share_headline("Largest weight", weights),
        _consistency_headline(largest_cr, inputs.settings["random_index"]),
    ]
    return Result("ahp", values, tables, notices, _verdict(weights, priorities, largest_cr), headlines, detail=choice)


def _leaders(shares: "pd.Series[float]") -> list[str]:
    return [str(name) for name in shares.index[shares >= shares.max() - 1e-9]]


def _verdict(weights: "pd.Series[float]", priorities: "pd.Series[float]", largest_cr: float | None) -> str:
    shares = priorities if len(priorities) else weights
    leaders, share = _leaders(shares), percent(shares.max(), 1)
    if len(leaders) > 1:
        lead = f"{listing(leaders)} come first together, with {share} each"
    elif len(priorities):
        lead = f"{leaders[0]} is the best option, with a priority of {share}"
    else:
        lead = f"{leaders[0]} matters most, with {share} of the weight"
    if largest_cr is None:
        return f"{lead}."
    if largest_cr > ACCEPTABLE_RATIO:
        return f"{lead}, but some judgements contradict one another and should be looked at again."
    return f"{lead}, and the judgements agree with one another well enough to use."


def _share_headline(label: str, shares: "pd.Series[float]") -> Headline:
    return Headline(
        label,
        shares.max(),
        percent(shares.max(), 1),
        listing(_leaders(shares), 2),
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
