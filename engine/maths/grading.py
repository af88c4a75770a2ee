"""Scores to shares over grades, and shares up a weighted tree. Leading axes are batches throughout."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Array, quotient
from .tree import TOP, Tree

EDGE_TOLERANCE = 1e-9

# Weights (…, 1, children) and rows (…, grades, children) to the parent's row. C order is quick to reduce.
OPERATORS: Mapping[str, Callable[[Array, Array], Array]] = {
    "weighted_average": lambda weights, rows: (rows @ weights.swapaxes(-1, -2))[..., 0],
    "max_min": lambda weights, rows: np.minimum(weights, rows, order="C").max(axis=-1),
    "max_product": lambda weights, rows: np.multiply(weights, rows, order="C").max(axis=-1),
    "bounded_sum": lambda weights, rows: np.minimum(np.minimum(weights, rows, order="C").sum(axis=-1), 1),
}


@dataclass(frozen=True)
class Grade:
    """A trapezoid that rises from a to b and falls from c to d. No `a`, or no `d`, leaves that shoulder open."""

    name: str
    value: float
    a: float | None
    b: float | None
    c: float | None
    d: float | None

    def membership(self, scores: Array) -> Array:
        degree = np.ones_like(scores)
        if self.a is not None and self.b is not None:
            degree = np.minimum(degree, _ramp(scores - self.a, self.b - self.a))
        if self.c is not None and self.d is not None:
            degree = np.minimum(degree, _ramp(self.d - scores, self.d - self.c))
        return degree


@dataclass(frozen=True)
class Grading:
    grades: tuple[Grade, ...]
    average_first: bool  # grade the experts' mean score, not each expert's score
    operator: str = "weighted_average"
    normalise: bool = True  # after each node

    @property
    def values(self) -> Array:
        return np.array([grade.value for grade in self.grades])

    def memberships(self, scores: Array) -> Array:
        return np.stack([grade.membership(scores) for grade in self.grades], axis=-1)

    def leaf_rows(self, scores: Array, expert_weights: Array) -> Array:
        """Scores (leaves, experts), NaN where blank, and weights (…, experts) to rows (…, leaves, grades).

        A row is NaN where no expert with any weight gave a score, or the score is in no grade.
        """
        return self.panel_rows(scores)(expert_weights)

    def panel_rows(self, scores: Array) -> Callable[[Array], Array]:
        """`leaf_rows` as a function of the experts' weights, with the scores graded only once."""
        if self.average_first:
            return lambda weights: normalised(self.memberships(mean_scores(scores, weights)))
        graded = np.where(np.isnan(scores.T)[..., None], 0, self.memberships(scores.T))
        flat = graded.reshape(len(graded), len(scores) * len(self.grades))
        return lambda weights: normalised((weights @ flat).reshape(*weights.shape[:-1], *graded.shape[1:]))

    def combine(self, weights: Array, rows: Array) -> Array:
        row = OPERATORS[self.operator](weights[..., None, :], rows.swapaxes(-1, -2))
        return normalised(row) if self.normalise else row

    def compose(self, tree: Tree, local: Array, leaf_rows: Array) -> Array:
        """The row of every node: (…, nodes + 1, grades). The last is that of TOP, which is −1."""
        batch = np.broadcast_shapes(local.shape[:-1], leaf_rows.shape[:-2])
        rows = np.empty((*batch, len(tree.parents) + 1, len(self.grades)))
        rows[..., tree.leaves, :] = leaf_rows
        for parent, children in reversed(tree.members.items()):
            rows[..., parent, :] = self.combine(local.take(children, axis=-1), rows.take(children, axis=-2))
        return rows

    def recompose(self, tree: Tree, local: Array, rows: Array, node: int) -> None:
        """Bring the rows above a node up to date, in place, after its own has changed."""
        for changed in tree.lineage(node):
            siblings = tree.members[tree.parents[changed]]
            rows[tree.parents[changed]] = self.combine(local[siblings], rows[siblings])

    def score(self, tree: Tree, local: Array, leaf_rows: Array) -> Array:
        return np.asarray(self.compose(tree, local, leaf_rows)[..., TOP, :] @ self.values)

    def score_with(self, tree: Tree, local: Array, rows: Array, node: int, row: Array) -> Array:
        """The score if one node had another row, or other weights in its group. Only its ancestors are redone."""
        for changed in tree.lineage(node):
            siblings = tree.members[tree.parents[changed]]
            group = np.tile(rows[siblings], (*row.shape[:-1], 1, 1))
            group[..., siblings.searchsorted(changed), :] = row
            row = self.combine(local[..., siblings], group)
        return np.asarray(row @ self.values)


def normalised(rows: Array) -> Array:
    return quotient(rows, np.einsum("...g->...", rows)[..., None])  # `sum` is slow along so short an axis


def mean_scores(scores: Array, expert_weights: Array) -> Array:
    """Each leaf's weighted mean over the experts who scored it."""
    return quotient(expert_weights @ np.nan_to_num(scores).T, expert_weights @ ~np.isnan(scores).T)


def band_index(scores: ArrayLike, edges: ArrayLike, edge_goes_up: bool) -> NDArray[np.intp]:
    """How many of the ascending edges a score has passed. Within the tolerance, it is on the edge."""
    nudge = EDGE_TOLERANCE if edge_goes_up else -EDGE_TOLERANCE
    return np.asarray(np.searchsorted(np.asarray(edges), np.add(scores, nudge), "right" if edge_goes_up else "left"))


def _ramp(distance: Array, width: float) -> Array:
    if width > EDGE_TOLERANCE:
        return np.clip(distance / width, 0, 1)
    return np.where(np.isnan(distance), np.nan, distance >= -EDGE_TOLERANCE)
