"""What is compared between two grey corrections: the score, and what any survey has."""

from ...model.result import Result
from ...model.summary import Figure, Gist
from ...shared.survey.summary import survey_gist
from .calculation import GreySurvey

_NAMES = {
    "Grey score": "score",
    "Correction coefficient": "coefficient",
    "Corrected frequency": "corrected_frequency",
    "Experts' mean score": "mean_score",
}


def gist(result: Result[GreySurvey]) -> Gist:
    survey = result.detail
    main = Figure("score", "Grey score", survey.score, survey.shown(survey.score), better="lower")
    return survey_gist(survey, main, _NAMES, {"corrected_frequency": {"unit": "per year"}})
