"""A hierarchy of numbered nodes, in which every parent comes before its children."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Array

TOP = -1


@dataclass(frozen=True)
class Tree:
    parents: tuple[int, ...]

    @cached_property
    def groups(self) -> dict[int, list[int]]:
        """The children of each parent, TOP first."""
        groups: dict[int, list[int]] = {}
        for node, parent in enumerate(self.parents):
            groups.setdefault(parent, []).append(node)
        return groups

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
        return np.array([local[self.lineage(node)].prod() for node in range(len(self.parents))])

    def reweighted(self, local: Array, node: int, weight: float) -> Array:
        """Give one node a new weight, and rescale its siblings so that the group keeps its sum."""
        others = [each for each in self.groups[self.parents[node]] if each != node]
        changed, rest = local.copy(), local[others].sum()
        changed[others] = (rest + local[node] - weight) * (local[others] / rest if rest else 1 / len(others))
        changed[node] = weight
        return changed
