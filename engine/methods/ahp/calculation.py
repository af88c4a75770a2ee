"""Ranks the indicators, and the alternatives where there are any."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...maths.arrays import Array
from ...maths.pairwise import Priorities
from ...model.inputs import Inputs
from ...model.method import Context
from ...shared.hierarchy.judgements import alternative_names
from ...shared.hierarchy.weights import Hierarchy, weigh


@dataclass(frozen=True)
class Decision:
    """A weighed hierarchy, with the alternatives that are compared under its leaves. There may be none."""

    hierarchy: Hierarchy
    alternatives: Sequence[str]
    shares: Array  # (leaves, alternatives): each alternative's share under each leaf
    random_index: str  # the name of the published table that was used

    @property
    def contributions(self) -> Array:
        """What each leaf adds to each alternative's priority, (leaves, alternatives)."""
        return np.asarray(self.hierarchy.overall[self.hierarchy.outline.tree.leaves, None] * self.shares)

    @property
    def priorities(self) -> "pd.Series[float]":
        return pd.Series(self.contributions.sum(axis=0), index=list(self.alternatives))

    @property
    def leaf_weights(self) -> "pd.Series[float]":
        outline = self.hierarchy.outline
        return pd.Series(
            self.hierarchy.overall[outline.tree.leaves], [outline.titles[at] for at in outline.tree.leaves]
        )

    @property
    def largest_cr(self) -> float | None:
        return max((judged.ratio for judged in self.hierarchy.judged.values()), default=None)

    @property
    def least_consistent(self) -> Priorities | None:
        """The worst of the groups whose judgements could contradict one another at all."""
        groups = self.hierarchy.judged.values()
        tested = (judged for judged in groups if len(judged.weights) > 2 and judged.adjusted_ratio is not None)
        return max(tested, key=lambda judged: judged.adjusted_ratio or 0, default=None)


def calculate(inputs: Inputs, context: Context) -> Decision:
    hierarchy, names = weigh(inputs), alternative_names(inputs.case)
    equal = np.ones(len(names)) / max(len(names), 1)
    leaves = hierarchy.outline.tree.leaves
    shares = np.array([hierarchy.judged[leaf].weights if leaf in hierarchy.judged else equal for leaf in leaves])
    return Decision(hierarchy, names, shares, inputs.settings["random_index"])


def leaders(shares: "pd.Series[float]") -> list[str]:
    """The name with the largest share, or all of those that tie for it."""
    return [str(name) for name in shares.index[shares >= shares.max() - 1e-9]]
