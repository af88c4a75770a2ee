"""A fuzzy evaluation in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator

from ...model.result import Headline, Notice
from ...shared.survey.findings import survey_notices
from ...shared.survey.hazards import hazard_notice, hazard_sentence
from ...text.wording import percent
from .calculation import FuzzySurvey, hidden_hazards, largest_grade, rules_disagree

_DECIMALS = 4


def verdict(survey: FuzzySurvey) -> str:
    score = survey.shown(survey.score, _DECIMALS)
    sentence = f"The process is at {survey.bands.describe(survey.score)}, with an inherent-safety score of {score}"
    if rules_disagree(survey):
        sentence += f", although grade {largest_grade(survey)[0]} has the most support"
    return f"{sentence}.{hazard_sentence(survey, hidden_hazards(survey))}"


def headlines(survey: FuzzySurvey) -> Iterator[Headline]:
    bands = survey.bands
    level = bands.verdict(survey.score)
    largest, share = largest_grade(survey)
    yield Headline("Risk level", level, level, bands.meanings[int(bands.index(survey.score))], "The band of the score.")
    yield Headline(
        "Inherent-safety score",
        survey.score,
        survey.shown(survey.score, _DECIMALS),
        f"from {survey.grading.values.min():g} to {survey.grading.values.max():g}; higher is safer",
        "The share of each grade times that grade's value.",
        "higher",
    )
    meaning = "A second way to read the result: the grade that holds the largest share."
    yield Headline("Best-supported grade", largest, largest, f"{percent(share)} of the weighted scores", meaning)


def notices(survey: FuzzySurvey) -> Iterator[Notice]:
    hidden = hidden_hazards(survey)
    if hidden:
        yield hazard_notice(survey, hidden)
    if rules_disagree(survey):
        largest, share = largest_grade(survey)
        message = (
            f"The score gives level {survey.bands.verdict(survey.score)}, but the largest share ({percent(share)}) is "
            f"in grade {largest}. The two usual rules disagree, so treat the level as borderline."
        )
        yield Notice("warning", "rules_disagree", message)
    if survey.grading.operator != "weighted_average":
        message = "Under this operator a worse score can leave the result as it is, or even improve it."
        yield Notice("warning", "worse_score_counts_less", f"{message} Check it against the weighted average.")
    yield from survey_notices(survey)
