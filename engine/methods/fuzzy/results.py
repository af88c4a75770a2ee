"""The values and tables of a fuzzy evaluation."""

from ...shared.survey.findings import survey_results
from .calculation import FuzzySurvey, largest_grade

tables = survey_results


def values(survey: FuzzySurvey) -> dict[str, object]:
    level = survey.bands.verdict(survey.score)
    return {"score": survey.score, "level": level, "largest_grade": largest_grade(survey)[0]}
