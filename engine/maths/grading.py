"""From experts' scores to shares over grades, and from those shares up a weighted tree to one score.

A grade is a trapezoid over the scale, which says how far a score belongs to it. Each leaf of the tree gets a row: its
shares over the grades, rescaled to sum to 1. An operator combines the rows and weights of a node's children into that
node's row. The top row times the grades' values is the score. Grey and fuzzy evaluation both work this way.

In the shapes below, “…” stands for any leading axes, so that many variations can be worked out in one call.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Array, quotient
from .tree import TOP, Tree

EDGE_TOLERANCE = 1e-9

# Each takes weights (…, 1, children) and rows (…, grades, children), and gives the parent's row (…, grades).
# The order "C" keeps the children side by side in memory, where reducing over them is quickest.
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
        """How far each score belongs to this grade, from 0 to 1, in the shape of `scores`."""
        degree = np.ones_like(scores)
        if self.a is not None and self.b is not None:
            degree = np.minimum(degree, _ramp(scores - self.a, self.b - self.a))
        if self.c is not None and self.d is not None:
            degree = np.minimum(degree, _ramp(self.d - scores, self.d - self.c))
        return degree


@dataclass(frozen=True)
class Grading:
    """The grades, and the rules by which their rows are made and combined."""

    grades: tuple[Grade, ...]
    average_first: bool  # whether the experts' mean score is graded, or each expert's own score
    operator: str = "weighted_average"
    normalise: bool = True  # whether each combined row is rescaled to sum to 1

    @cached_property
    def values(self) -> Array:
        return np.array([grade.value for grade in self.grades])

    @property
    def is_linear(self) -> bool:
        """Whether the score is the sum of each leaf's own score times its global weight, which is far quicker.

        Rescaling changes nothing then, since rows that are rescaled come with weights that add up to 1.
        """
        return self.operator == "weighted_average"

    def memberships(self, scores: Array) -> Array:
        """Takes scores (…), and gives how far each belongs to each grade, (…, grades)."""
        return np.stack([grade.membership(scores) for grade in self.grades], axis=-1)

    def leaf_rows(self, scores: Array, expert_weights: Array) -> Array:
        """Takes scores (leaves, experts), NaN where blank, and weights (…, experts). Gives rows (…, leaves, grades).

        A row is NaN where no expert with any weight gave a score, or the score is in no grade.
        """
        return self.panel_rows(scores)(expert_weights)

    def panel_rows(self, scores: Array) -> Callable[[Array], Array]:
        """`leaf_rows` as a function of the experts' weights, with the scores graded only once."""
        if self.average_first:
            return lambda weights: normalised(self.memberships(mean_scores(scores, weights)))
        graded = self._by_expert(scores)
        flat = graded.reshape(len(graded), len(scores) * len(self.grades))
        return lambda weights: normalised((weights @ flat).reshape(*weights.shape[:-1], *graded.shape[1:]))

    def panel_scores(self, scores: Array) -> Callable[[Array], Array]:
        """Like `panel_rows`, but it gives each leaf's own score, (…, leaves), which is its row times the values."""
        if self.average_first:
            rows = self.panel_rows(scores)
            return lambda weights: rows(weights) @ self.values
        graded = self._by_expert(scores)
        valued, totals = graded @ self.values, graded.sum(axis=-1)
        return lambda weights: quotient(weights @ valued, weights @ totals)

    def _by_expert(self, scores: Array) -> Array:
        """Takes scores (leaves, experts), and gives their memberships (experts, leaves, grades), 0 where blank."""
        return np.where(np.isnan(scores.T)[..., None], 0, self.memberships(scores.T))

    def combine(self, weights: Array, rows: Array) -> Array:
        """Takes weights (…, children) and their rows (…, children, grades). Gives the parent's row (…, grades)."""
        row = OPERATORS[self.operator](weights[..., None, :], rows.swapaxes(-1, -2))
        return normalised(row) if self.normalise else row

    def compose(self, tree: Tree, local: Array, leaf_rows: Array) -> Array:
        """Takes each node's weight in its group (…, nodes) and the leaves' rows (…, leaves, grades).

        Gives every node's row, (…, nodes + 1, grades). The extra last row is the top's, so TOP (−1) indexes it.
        """
        batch = np.broadcast_shapes(local.shape[:-1], leaf_rows.shape[:-2])
        rows = np.empty((*batch, len(tree.parents) + 1, len(self.grades)))
        rows[..., tree.leaves, :] = leaf_rows
        for parent, children in reversed(tree.members.items()):
            rows[..., parent, :] = self.combine(local.take(children, axis=-1), rows.take(children, axis=-2))
        return rows

    def recompose(self, tree: Tree, local: Array, rows: Array, node: int) -> None:
        """Updates `rows` (nodes + 1, grades) in place, above a node whose own row has changed."""
        for changed in tree.lineage(node):
            siblings = tree.members[tree.parents[changed]]
            rows[tree.parents[changed]] = self.combine(local[siblings], rows[siblings])

    def score(self, tree: Tree, local: Array, leaf_rows: Array) -> Array:
        """Takes what `compose` takes, and gives the scores (…)."""
        return np.asarray(self.compose(tree, local, leaf_rows)[..., TOP, :] @ self.values)

    def score_with(self, tree: Tree, local: Array, rows: Array, node: int, row: Array) -> Array:
        """The scores (…) if one node had another `row` (…, grades), or its group other `local` weights (…, nodes).

        `rows` (nodes + 1, grades) are the present ones. Only those of the node's ancestors are worked out again.
        """
        for changed in tree.lineage(node):
            siblings = tree.members[tree.parents[changed]]
            group = np.tile(rows[siblings], (*row.shape[:-1], 1, 1))
            group[..., siblings.searchsorted(changed), :] = row
            row = self.combine(local[..., siblings], group)
        return np.asarray(row @ self.values)


def normalised(rows: Array) -> Array:
    """Rows (…, grades), each rescaled to sum to 1. A row of zeros becomes NaN."""
    return quotient(rows, np.einsum("...g->...", rows)[..., None])  # `sum` is slow along so short an axis.


def mean_scores(scores: Array, expert_weights: Array) -> Array:
    """Each leaf's weighted mean over the experts who scored it.

    Takes scores (leaves, experts), NaN where blank, and weights (…, experts). Gives (…, leaves).
    """
    return quotient(expert_weights @ np.nan_to_num(scores).T, expert_weights @ ~np.isnan(scores).T)


def band_index(scores: ArrayLike, edges: ArrayLike, edge_goes_up: bool) -> NDArray[np.intp]:
    """How many of the ascending edges each score has passed, in the shape of `scores`.

    A score within the tolerance of an edge is on it, and `edge_goes_up` says whether it then counts as past it.
    """
    nudge = EDGE_TOLERANCE if edge_goes_up else -EDGE_TOLERANCE
    return np.asarray(np.searchsorted(np.asarray(edges), np.add(scores, nudge), "right" if edge_goes_up else "left"))


def _ramp(distance: Array, width: float) -> Array:
    """Rises from 0 to 1 as the distance goes from 0 to `width`. With no width it is a step."""
    if width > EDGE_TOLERANCE:
        return np.clip(distance / width, 0, 1)
    return np.where(np.isnan(distance), np.nan, distance >= -EDGE_TOLERANCE)
