"""The values of a fuzzy evaluation. Its tables are those of any survey."""

from .calculation import FuzzySurvey, largest_grade


def values(survey: FuzzySurvey) -> dict[str, object]:
    level = survey.bands.verdict(survey.score)
    return {"score": survey.score, "level": level, "largest_grade": largest_grade(survey)[0]}
