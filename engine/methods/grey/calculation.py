"""From a survey's score to a corrected frequency."""

import numpy as np

from ...maths.arrays import Array
from ...maths.grading import EDGE_TOLERANCE, normalised
from ...model.inputs import Inputs
from ...model.method import Context
from ...model.problems import InputError, Problem
from ...shared.coefficients import HIGHEST, LOWEST, CoefficientBands
from ...shared.survey.assessment import Survey, assess
from ...shared.survey.declarations import STEP
from ...shared.survey.hazards import worst_leaves
from .declarations import SCALE

GreySurvey = Survey[CoefficientBands]

_MILD_BELOW = 3  # the middle of the scale; a higher score is bad news in itself


def calculate(inputs: Inputs, context: Context) -> GreySurvey:
    bands = CoefficientBands.from_rows(inputs.tables["bands"])
    survey = assess(SCALE, bands, inputs)
    if survey.score < bands.starts[0] - EDGE_TOLERANCE:
        message = f"The score {survey.score:.3f} is below the first band, which starts at {bands.starts[0]:g}."
        raise InputError(Problem(f"{message} Add a band that covers it.", "bands", column="start"))
    return survey


def corrected_frequency(survey: GreySurvey) -> float | None:
    """Leaks per year, or None where no generic frequency is given."""
    generic = survey.inputs.settings["generic_frequency"]
    return None if generic is None else generic * survey.bands.verdict(survey.score)


def is_lower_bound(survey: GreySurvey) -> bool:
    return bool(survey.bands.is_lower_bound[survey.bands.index(survey.score)])


def hidden_hazards(survey: GreySurvey) -> list[int]:
    """The very poor leaves, where the score is mild enough to hide them."""
    return worst_leaves(survey) if survey.score < _MILD_BELOW - EDGE_TOLERANCE else []


def backward_scores(survey: GreySurvey) -> list[tuple[int, int]]:
    """The leaf and the expert of each score that would give a worse result if it were a step better.

    The published grades add up to less for a 5 than for a 4, so beside low scores a 5 counts for less.
    """
    grading, weights = survey.grading, survey.expert_weights[:, None]

    def graded(scores: Array) -> Array:
        """What each score adds to its leaf's row before rescaling, (leaves, experts, grades)."""
        return np.asarray(np.nan_to_num(grading.memberships(scores)) * weights * ~np.isnan(scores)[..., None])

    now = graded(survey.scores)
    better = graded(np.maximum(survey.scores - STEP, LOWEST))
    totals = now.sum(axis=1, keepdims=True)
    rise = (normalised(totals - now + better) - normalised(totals)) @ grading.values
    return [(int(leaf), int(expert)) for leaf, expert in np.argwhere(rise > EDGE_TOLERANCE)]


def mean_score(survey: GreySurvey) -> float | None:
    """The experts' weighted mean before grading. There is none where memberships are given."""
    weights = survey.hierarchy.overall[survey.tree.leaves]
    return float(weights @ survey.means / weights.sum()) if survey.is_scored.all() else None


def reachable_range(survey: GreySurvey) -> tuple[float, float]:
    """The lowest and highest score that a unanimous panel can give."""
    unanimous = normalised(survey.grading.memberships(np.linspace(LOWEST, HIGHEST, 401))) @ survey.grading.values
    covered = unanimous[~np.isnan(unanimous)]
    return (covered.min(), covered.max()) if len(covered) else (survey.score, survey.score)
