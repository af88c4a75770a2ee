"""Grades the scores and composes them up the tree."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

import numpy as np
from typing_extensions import TypeVar

from ...maths.arrays import Array, Mask, clipped
from ...maths.grading import Grade, Grading, mean_scores, normalised
from ...maths.tree import TOP, Tree
from ...model.inputs import Inputs
from ...model.problems import Problem, refuse
from ...text.wording import number
from ..hierarchy.weights import Hierarchy, weigh
from .checks import given_cells
from .declarations import Bands, SurveyScale

Bands_co = TypeVar("Bands_co", bound=Bands, covariant=True, default=Bands)
OwnBands = TypeVar("OwnBands", bound=Bands)


@dataclass(frozen=True)
class Survey(Generic[Bands_co]):
    """An assessed survey. Throughout this package, `leaf` is a position among the tree's leaves, not a node."""

    inputs: Inputs
    scale: SurveyScale
    hierarchy: Hierarchy
    grading: Grading
    bands: Bands_co
    experts: Sequence[str]
    scores: Array  # (leaves, experts); NaN where blank or where memberships take their place
    direct: Array  # (leaves, grades): the memberships that were given directly; NaN where scores are used

    @property
    def tree(self) -> Tree:
        return self.hierarchy.outline.tree

    @cached_property
    def expert_weights(self) -> Array:
        return np.array([self.hierarchy.expert_weights[name] for name in self.experts], dtype=float)

    @cached_property
    def is_scored(self) -> Mask:
        """For each leaf, whether it is graded from scores, and not given as memberships."""
        return np.asarray(np.isnan(self.direct[:, 0]))

    @cached_property
    def means(self) -> Array:
        """The experts' weighted mean score of each leaf, (leaves,)."""
        return mean_scores(self.scores, self.expert_weights)

    @cached_property
    def leaf_rows(self) -> Array:
        """Each leaf's shares over the grades, (leaves, grades)."""
        return np.where(self.is_scored[:, None], self.panel_rows(self.expert_weights), self.direct)

    @cached_property
    def panel_rows(self) -> Callable[[Array], Array]:
        """The leaves' rows for any weights of the experts; NaN where none of them counts."""
        return self.grading.panel_rows(self.scores)

    @cached_property
    def panel_scores(self) -> Callable[[Array], Array]:
        """The same for the leaves' own scores."""
        return self.grading.panel_scores(self.scores)

    @cached_property
    def rows(self) -> Array:
        """Each node's shares over the grades, (nodes + 1, grades). The last row is the top's."""
        return self.grading.compose(self.tree, self.hierarchy.local, self.leaf_rows)

    @cached_property
    def score(self) -> float:
        return float(self.rows[TOP] @ self.grading.values)

    @cached_property
    def leaf_labels(self) -> list[str]:
        return [self.hierarchy.outline.labels[node] for node in self.tree.leaves]

    @cached_property
    def leaf_titles(self) -> list[str]:
        """For sliders, charts and sentences. Result tables have the labels."""
        return [self.hierarchy.outline.titles[node] for node in self.tree.leaves]

    def shown(self, score: float, decimals: int = 3) -> str:
        """A score as text, with more decimals where rounding would carry it into another band."""
        fitting = (at for at in range(decimals, 10) if self.bands.index(round(score, at)) == self.bands.index(score))
        return f"{score:.{next(fitting, decimals)}f}"

    def shifted(self, leaf: int, shifts: Array) -> Array:
        """One leaf's scores (shifts, experts), moved and clipped to the scale."""
        return clipped(self.scores[leaf] + shifts[:, None], self.scale.low, self.scale.high)

    def mean_if_shifted(self, leaf: int, shift: float) -> float:
        """The leaf's mean moves by less than the shift where some of its scores stop at the end of the scale."""
        scores = self.shifted(leaf, np.array([shift]))[0]
        is_given = ~np.isnan(scores)
        return float(scores[is_given] @ self.expert_weights[is_given] / self.expert_weights[is_given].sum())

    def possible_shift(self, leaf: int, shift: float) -> float:
        """The shift, cut down to the furthest that any of the leaf's scores can move that way."""
        furthest = np.nanmax(np.abs(self.shifted(leaf, np.array([shift])) - self.scores[leaf]))
        return round(float(np.copysign(furthest, shift)), 12)

    def rows_if_shifted(self, leaves: Sequence[int], shifts: Array) -> Array:
        """The rows of some leaves after each of the shifts, (leaves, shifts, grades)."""
        scores = np.concatenate([self.shifted(leaf, shifts) for leaf in leaves])
        return self.grading.leaf_rows(scores, self.expert_weights).reshape(len(leaves), len(shifts), -1)

    def scores_with_row(self, leaf: int, rows: Array) -> Array:
        """The survey's scores (…) if one leaf had each of these rows (…, grades)."""
        node = self.tree.leaves[leaf]
        if self.grading.is_linear:
            return np.asarray(
                self.score + self.hierarchy.overall[node] * ((rows - self.rows[node]) @ self.grading.values)
            )
        return self.grading.score_with(self.tree, self.hierarchy.local, self.rows, node, rows)


def assess(scale: SurveyScale, bands: OwnBands, inputs: Inputs) -> Survey[OwnBands]:
    """Raises InputError where an indicator cannot be graded."""
    rescale = inputs.settings["normalise"]
    hierarchy = weigh(inputs, rescale)
    grades = tuple(Grade(**record) for record in inputs.tables["grades"])
    grading = Grading(grades, scale.average_first, inputs.settings.get("operator", "weighted_average"), rescale)
    score_records = inputs.tables["scores"]  # Every record has every expert's column.
    experts = [name for name in score_records[0] if name != "indicator"] if score_records else []
    leaves = hierarchy.outline.leaf_ids
    scores = _sheet(inputs, "scores", leaves, experts, blank=np.nan)
    direct = _sheet(inputs, "memberships", leaves, [grade.name for grade in grades], blank=0)
    scores[~np.isnan(direct[:, 0])] = np.nan
    survey = Survey(
        inputs, scale, hierarchy, grading, bands, experts, scores, normalised(direct) if rescale else direct
    )
    refuse(_ungraded(survey))
    return survey


def _sheet(inputs: Inputs, table: str, leaves: Sequence[str], columns: Sequence[str], blank: float) -> Array:
    """A table as an array (leaves, columns). An empty cell becomes `blank`, and a wholly empty row NaN."""
    given = {record["indicator"]: given_cells(record) for record in inputs.tables[table]}
    sheet = np.full((len(leaves), len(columns)), np.nan)
    for at, leaf in enumerate(leaves):
        if given.get(leaf):
            sheet[at] = [given[leaf].get(name, blank) for name in columns]
    return sheet


def _ungraded(survey: Survey) -> Iterator[Problem]:
    leaves = survey.hierarchy.outline.leaf_ids
    for leaf in np.flatnonzero(survey.is_scored & np.isnan(survey.means)):
        yield Problem("Only experts of weight 0 scored it. Add a score, or raise a weight.", "scores", leaves[leaf])
    graded = survey.means[:, None] if survey.scale.average_first else survey.scores
    for leaf, expert in np.argwhere(survey.grading.memberships(graded).sum(axis=-1) <= 0):
        if not np.isnan(graded[leaf, expert]):
            message = f"The score {number(graded[leaf, expert])} belongs to no grade. Widen a grade to cover it."
            yield Problem(message, "scores", leaves[leaf], "" if survey.scale.average_first else survey.experts[expert])
