"""What is compared between two fuzzy evaluations: the score, and what any survey has."""

from ...model.result import Result
from ...model.summary import Figure, Gist
from ...shared.survey.summary import survey_gist
from .calculation import FuzzySurvey

_NAMES = {"Risk level": "level", "Inherent-safety score": "score", "Best-supported grade": "largest_grade"}


def gist(result: Result[FuzzySurvey]) -> Gist:
    survey = result.detail
    text = survey.shown(survey.score, 4)
    return survey_gist(survey, Figure("score", "Inherent-safety score", survey.score, text, better="higher"), _NAMES)
