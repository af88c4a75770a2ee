"""The result tables and notices of an assessed survey."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...maths.tree import TOP
from ...model.result import Notice
from ...text.wording import count, listing
from ..frames import output_frame, with_named_columns
from ..hierarchy.findings import hierarchy_notices, hierarchy_tables
from .assessment import Survey
from .checks import given_cells
from .declarations import OUTPUTS


def survey_results(survey: Survey) -> dict[str, pd.DataFrame]:
    tables = hierarchy_tables(survey.hierarchy)
    grades, outline = survey.grading.grades, survey.hierarchy.outline
    rows = survey.rows[:TOP]
    means = np.full(len(rows), np.nan)
    means[survey.tree.leaves] = survey.means
    nodes = tables["weights"].assign(mean_score=means, score=rows @ survey.grading.values)
    shares = ((grade.name, grade.value, share) for grade, share in zip(grades, survey.rows[TOP], strict=True))
    losses = zip(outline.leaf_ids, survey.leaf_labels, _gains(survey), strict=True)
    return {
        "distribution": output_frame(OUTPUTS["distribution"], shares),
        "nodes": with_named_columns(nodes, [grade.name for grade in grades], rows),
        "losses": output_frame(OUTPUTS["losses"], sorted(losses, key=lambda row: -row[2])),
    } | tables


def _gains(survey: Survey) -> Iterator[float]:
    """For each leaf, how much the survey's score would improve if that leaf alone had the best score."""
    scale, grading = survey.scale, survey.grading
    sign, best = (1, scale.high) if scale.better == "higher" else (-1, scale.low)
    best_row = grading.leaf_rows(np.array([[best]], dtype=float), np.ones(1))[0]
    for leaf in range(len(survey.tree.leaves)):
        improved = survey.scores_with_row(leaf, best_row)
        yield round(float(sign * (improved - survey.score)), 12) + 0.0  # Adding 0.0 turns −0.0 into 0.0.


def survey_notices(survey: Survey) -> Iterator[Notice]:
    yield from hierarchy_notices(survey.hierarchy, survey.grading.normalise)
    inputs, leaves = survey.inputs, survey.hierarchy.outline.leaf_ids
    blanks = np.argwhere(np.isnan(survey.scores) & survey.is_scored[:, None])
    if len(blanks):
        named = listing((f"{leaves[leaf]} by {survey.experts[expert]}" for leaf, expert in blanks), 4)
        yield Notice(
            "warning",
            "missing_scores",
            f"{count(len(blanks), 'blank score is', 'blank scores are')} left out: {named}.",
        )
    scored = {record["indicator"] for record in inputs.tables["scores"] if given_cells(record)}
    both = [leaf for leaf, used in zip(leaves, survey.is_scored, strict=True) if leaf in scored and not used]
    if both:
        message = f"The scores of {listing(both)} are not used, because memberships are given there."
        yield Notice("warning", "scores_unused", message)
    if not survey.grading.normalise:
        total = survey.rows[TOP].sum()
        message = f"Weights and memberships are taken as typed, without rescaling. The shares add up to {total:.1%}"
        if abs(total - 1) > 0.005:
            yield Notice("warning", "rows_not_normalised", f"{message}, not 100%, which distorts the score.")
        else:
            yield Notice("info", "rows_not_normalised", f"{message}.")
    preset = [grade.value for grade in next(iter(survey.scale.presets.values()))]
    values = survey.grading.values
    is_preset = inputs.tables["bands"][0].table.uses_preset(inputs.case)
    if is_preset and (values.max() != max(preset) or values.min() != min(preset)):
        yield Notice(
            "warning",
            "bands_may_not_fit",
            f"Your grade values run from {values.min():g} to {values.max():g}, but the bands are the preset ones, made "
            f"for {min(preset):g} to {max(preset):g}. Check the bands before you rely on the verdict.",
        )
