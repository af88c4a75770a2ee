"""The values and tables of an AHP case."""

import pandas as pd

from ...shared.frames import output_frame, with_named_columns
from ...shared.hierarchy.findings import hierarchy_tables
from ...text.wording import listing
from .calculation import Decision, leaders
from .declarations import OUTPUTS


def values(decision: Decision) -> dict[str, object]:
    weights = decision.leaf_weights
    return {
        "top_indicator": decision.hierarchy.outline.leaf_ids[int(weights.argmax())],
        "top_weight": weights.max(),
        "largest_cr": decision.largest_cr,
        "largest_cr_adjusted": decision.least_consistent and decision.least_consistent.adjusted_ratio,
        "best_alternative": listing(leaders(decision.priorities)) or None,
        "random_index": decision.random_index,
    }


def tables(decision: Decision) -> dict[str, pd.DataFrame]:
    outline = decision.hierarchy.outline
    names, priorities = decision.alternatives, decision.priorities
    ranks = priorities.round(9).rank(ascending=False, method="min").astype(int)
    ranked = output_frame(OUTPUTS["alternatives"], zip(names, priorities, ranks, strict=True))
    leaves = ((outline.ids[leaf], outline.labels[leaf]) for leaf in outline.tree.leaves)
    under = with_named_columns(output_frame(OUTPUTS["alternative_weights"], leaves), names, decision.shares)
    return hierarchy_tables(decision.hierarchy) | {
        "alternatives": ranked.sort_values("rank", kind="stable", ignore_index=True),
        "alternative_weights": under if names else under.head(0),
    }
