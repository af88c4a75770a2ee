"""The values and tables of an AHP case."""

import pandas as pd

from ...shared.frames import output_frame, with_named_columns
from ...shared.hierarchy.findings import hierarchy_tables
from ...text.wording import listing
from .calculation import Choice, leaders
from .declarations import OUTPUTS


def values(choice: Choice) -> dict[str, object]:
    weights = choice.leaf_weights
    return {
        "top_indicator": choice.hierarchy.outline.leaf_ids[int(weights.argmax())],
        "top_weight": weights.max(),
        "largest_cr": choice.largest_cr,
        "largest_cr_adjusted": choice.least_consistent and choice.least_consistent.adjusted_ratio,
        "best_alternative": listing(leaders(choice.priorities)) or None,
        "random_index": choice.random_index,
    }


def tables(choice: Choice) -> dict[str, pd.DataFrame]:
    outline, names, priorities = choice.hierarchy.outline, choice.alternatives, choice.priorities
    ranks = priorities.round(9).rank(ascending=False, method="min").astype(int)
    ranked = output_frame(OUTPUTS["alternatives"], zip(names, priorities, ranks, strict=True))
    leaves = ((outline.ids[leaf], outline.labels[leaf]) for leaf in outline.tree.leaves)
    under = with_named_columns(output_frame(OUTPUTS["alternative_weights"], leaves), names, choice.shares)
    return hierarchy_tables(choice.hierarchy) | {
        "alternatives": ranked.sort_values("rank", kind="stable", ignore_index=True),
        "alternative_weights": under if names else under.head(0),
    }
