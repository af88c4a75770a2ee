"""A hierarchy of numbered nodes, in which every parent comes before its children.

The root is not numbered; TOP stands for it. A node's local weight is its share among its siblings, and its global
weight is the product of the local weights down its branch.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .arrays import Array

TOP = -1


@dataclass(frozen=True)
class Tree:
    parents: tuple[int, ...]  # the parent of each node

    @cached_property
    def groups(self) -> dict[int, list[int]]:
        """The children of each parent, TOP first."""
        groups: dict[int, list[int]] = {}
        for node, parent in enumerate(self.parents):
            groups.setdefault(parent, []).append(node)
        return groups

    @cached_property
    def members(self) -> dict[int, NDArray[np.intp]]:
        """`groups` as arrays, which index far faster than long lists."""
        return {parent: np.array(children) for parent, children in self.groups.items()}

    @cached_property
    def leaves(self) -> list[int]:
        return [node for node in range(len(self.parents)) if node not in self.groups]

    def lineage(self, node: int) -> list[int]:
        """The node, its parent, and so on up to a child of TOP."""
        line = []
        while node != TOP:
            line.append(node)
            node = self.parents[node]
        return line

    def global_weights(self, local: Array) -> Array:
        """Takes the local weights (…, nodes), and gives the global ones (…, nodes)."""
        weights = local.copy()
        for parent, children in self.members.items():
            if parent != TOP:
                weights[..., children] *= weights[..., parent, None]
        return weights

    def reweighted(self, local: Array, node: int, weight: float) -> Array:
        """The local weights (nodes,) with a new one for `node`, and its siblings rescaled to keep the group's sum."""
        siblings = self.members[self.parents[node]]
        others = siblings[siblings != node]
        others_total = local[others].sum()
        proportions = local[others] / others_total if others_total else 1 / len(others)
        changed = local.copy()
        changed[others] = (others_total + local[node] - weight) * proportions
        changed[node] = weight
        return changed
