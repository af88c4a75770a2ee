"""Grades the scores and composes them up the tree."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...inputs import Inputs
from ...maths.arrays import Array, Mask
from ...maths.grading import Grade, Grading, mean_scores, normalised
from ...maths.tree import TOP, Tree
from ...problems import Problem, refuse
from ...result import Notice
from ...wording import count, listing, number
from ..frames import output_frame, with_named_columns
from ..hierarchy.findings import hierarchy_notices, hierarchy_tables
from ..hierarchy.weights import Hierarchy, weigh
from .checks import given_cells
from .declarations import OUTPUTS, Bands, Scale


@dataclass(frozen=True)
class Survey:
    """An assessed survey. `leaf` is a position among the tree's leaves."""

    scale: Scale
    hierarchy: Hierarchy
    grading: Grading
    bands: Bands
    experts: Sequence[str]
    scores: Array  # (leaves, experts); NaN where blank or where memberships take their place
    direct: Array  # (leaves, grades); NaN where scores are used

    @property
    def tree(self) -> Tree:
        return self.hierarchy.outline.tree

    @cached_property
    def expert_weights(self) -> Array:
        return np.array([self.hierarchy.expert_weights[name] for name in self.experts], dtype=float)

    @cached_property
    def is_scored(self) -> Mask:
        return np.asarray(np.isnan(self.direct[:, 0]))

    @cached_property
    def means(self) -> Array:
        return mean_scores(self.scores, self.expert_weights)

    @cached_property
    def leaf_rows(self) -> Array:
        return self.rows_for(self.scores, self.expert_weights)

    @cached_property
    def rows(self) -> Array:
        return self.grading.compose(self.tree, self.hierarchy.local, self.leaf_rows)

    @cached_property
    def score(self) -> float:
        return float(self.rows[TOP] @ self.grading.values)

    @cached_property
    def leaf_labels(self) -> list[str]:
        return [self.hierarchy.outline.labels[node] for node in self.tree.leaves]

    def shown(self, score: float, decimals: int = 3) -> str:
        """With more decimals where rounding would carry it into another band."""
        fitting = (at for at in range(decimals, 10) if self.bands.index(round(score, at)) == self.bands.index(score))
        return f"{score:.{next(fitting, decimals)}f}"

    def rows_for(self, scores: Array, expert_weights: Array) -> Array:
        return np.where(self.is_scored[:, None], self.grading.leaf_rows(scores, expert_weights), self.direct)

    def shifted(self, leaf: int, shifts: Array) -> Array:
        """One leaf's scores (shifts, experts), moved and clipped to the scale."""
        return np.clip(self.scores[leaf] + shifts[:, None], self.scale.low, self.scale.high)

    def scores_if_shifted(self, leaf: int, shifts: Array) -> Array:
        rows = self.grading.leaf_rows(self.shifted(leaf, shifts), self.expert_weights)
        return self.grading.score_with(self.tree, self.hierarchy.local, self.rows, self.tree.leaves[leaf], rows)


def assess(scale: Scale, inputs: Inputs) -> Survey:
    rescale = inputs.settings["normalise"]
    hierarchy = weigh(inputs, rescale)
    grades = tuple(Grade(**record) for record in inputs.tables["grades"])
    grades = grades or scale.presets[inputs.settings[scale.preset_setting.name]]
    grading = Grading(grades, scale.average_first, inputs.settings.get("operator", "weighted_average"), rescale)
    experts = [name for record in inputs.tables["scores"][:1] for name in record if name != "indicator"]
    leaves = hierarchy.outline.leaf_ids
    scores = _sheet(inputs, "scores", leaves, experts, blank=np.nan)
    direct = _sheet(inputs, "memberships", leaves, [grade.name for grade in grades], blank=0)
    scores[~np.isnan(direct[:, 0])] = np.nan
    bands = scale.read_bands(inputs.tables["bands"] or scale.preset_bands)
    survey = Survey(scale, hierarchy, grading, bands, experts, scores, normalised(direct) if rescale else direct)
    refuse(_ungraded(survey))
    return survey


def _sheet(inputs: Inputs, table: str, leaves: Sequence[str], columns: Sequence[str], blank: float) -> Array:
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


def findings(survey: Survey, inputs: Inputs) -> tuple[dict[str, pd.DataFrame], list[Notice]]:
    tables = hierarchy_tables(survey.hierarchy, inputs)
    grades, outline = survey.grading.grades, survey.hierarchy.outline
    rows = survey.rows[:TOP]
    means = np.full(len(rows), np.nan)
    means[survey.tree.leaves] = survey.means
    nodes = tables["weights"].assign(mean_score=means, score=rows @ survey.grading.values)
    shares = ((grade.name, grade.value, share) for grade, share in zip(grades, survey.rows[TOP], strict=True))
    losses = zip(outline.leaf_ids, survey.leaf_labels, _gains(survey), strict=True)
    tables = {
        "distribution": output_frame(OUTPUTS["distribution"], shares),
        "nodes": with_named_columns(nodes, [grade.name for grade in grades], rows),
        "losses": output_frame(OUTPUTS["losses"], sorted(losses, key=lambda row: -row[2])),
    } | tables
    notices = hierarchy_notices(survey.hierarchy, tables["expert_consistency"], survey.grading.normalise)
    return tables, [*notices, *_survey_notices(survey, inputs)]


def _gains(survey: Survey) -> Iterator[float]:
    scale, grading = survey.scale, survey.grading
    sign, best = (1, scale.high) if scale.better == "higher" else (-1, scale.low)
    best_row = grading.leaf_rows(np.array([[best]], dtype=float), np.ones(1))[0]
    for node in survey.tree.leaves:
        gain = sign * (
            grading.score_with(survey.tree, survey.hierarchy.local, survey.rows, node, best_row) - survey.score
        )
        yield round(float(gain), 12) + 0.0


def _survey_notices(survey: Survey, inputs: Inputs) -> Iterator[Notice]:
    leaves = survey.hierarchy.outline.leaf_ids
    blanks = np.argwhere(np.isnan(survey.scores) & survey.is_scored[:, None])
    if len(blanks):
        named = listing((f"{leaves[leaf]} by {survey.experts[expert]}" for leaf, expert in blanks), 4)
        yield Notice(
            "warning",
            "missing_scores",
            f"{count(len(blanks), 'blank score is', 'blank scores are')} left out: {named}.",
        )
    scored = {record["indicator"] for record in inputs.tables["scores"] if given_cells(record)}
    if both := [leaf for leaf, used in zip(leaves, survey.is_scored, strict=True) if leaf in scored and not used]:
        message = f"The scores of {listing(both)} are not used, because memberships are given there."
        yield Notice("warning", "scores_unused", message)
    if not survey.grading.normalise:
        total = survey.rows[TOP].sum()
        message = f"Weights and memberships are taken as typed, without rescaling. The shares add up to {total:.1%}"
        effect = ", not 100%, which distorts the score." if abs(total - 1) > 0.005 else "."
        yield Notice("warning" if effect != "." else "info", "rows_not_normalised", message + effect)
    preset = [grade.value for grade in next(iter(survey.scale.presets.values()))]
    values = survey.grading.values
    if not inputs.tables["bands"] and (values.max() != max(preset) or values.min() != min(preset)):
        yield Notice(
            "warning",
            "bands_may_not_fit",
            f"Your grade values run from {values.min():g} to {values.max():g}, but the bands are the preset ones, made "
            f"for {min(preset):g} to {max(preset):g}. Check the bands before you rely on the verdict.",
        )
