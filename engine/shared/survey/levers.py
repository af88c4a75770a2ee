"""The scores of the weightiest indicators, and the judgement that moves the score most."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...maths.grading import mean_scores
from ...model.case import Case
from ...model.levers import Lever, lever
from ...text.wording import number
from ..hierarchy.levers import parts_of_groups, weight_levers
from .assessment import Survey
from .declarations import STEP
from .shifts import with_shifts

_SCORES_FIRST = 3


def levers(survey: Survey) -> Iterator[Lever]:
    weights = survey.hierarchy.overall[survey.tree.leaves]
    heaviest = np.argsort(-weights.round(12), kind="stable")
    scores = (_scores(survey, leaf) for leaf in heaviest if survey.is_scored[leaf])
    yield from islice(scores, _SCORES_FIRST)
    parts = parts_of_groups(survey.hierarchy, weights * (survey.leaf_rows @ survey.grading.values))
    judgements = weight_levers(survey.hierarchy, parts, survey.inputs.settings["normalise"])
    yield from islice(judgements, 1)
    yield from scores
    yield from judgements


def _scores(survey: Survey, leaf: int) -> Lever:
    """A lever that shifts all the scores of a leaf together. Its stops are the means that this can give."""
    scale = survey.scale
    steps = np.ceil((scale.high - scale.low) / STEP)
    shifts = STEP * np.arange(-steps, steps + 1)
    means = mean_scores(survey.shifted(leaf, shifts), survey.expert_weights)
    shift_for = dict(zip(means.tolist(), shifts.tolist(), strict=True))

    def apply(case: Case, mean: float) -> Case:
        return with_shifts(case, survey, {leaf: shift_for[mean]})

    note = (
        f"The experts' mean, from {scale.low:g} to {scale.high:g}; {scale.better} is better. All their scores move "
        "together, within the scale."
    )
    label = f"Score of {survey.leaf_titles[leaf]}"
    return lever(label, float(survey.means[leaf]), shift_for, apply, lambda mean: number(mean, 3), note)
