"""The judgements and weights that move the leader most."""

from collections.abc import Iterator

import numpy as np

from ...model.levers import Lever
from ...shared.hierarchy.levers import parts_of_groups, weight_levers
from .calculation import Decision


def levers(decision: Decision) -> Iterator[Lever]:
    hierarchy = decision.hierarchy
    if not decision.alternatives:
        weights = decision.leaf_weights.to_numpy()
        is_leader = np.arange(len(weights)) == weights.argmax()
        return weight_levers(hierarchy, parts_of_groups(hierarchy, weights * is_leader))
    is_leader = np.arange(len(decision.alternatives)) == decision.priorities.argmax()
    under_leaves = dict(zip(hierarchy.outline.tree.leaves, decision.contributions * is_leader, strict=True))
    return weight_levers(hierarchy, parts_of_groups(hierarchy, decision.contributions @ is_leader) | under_leaves)
