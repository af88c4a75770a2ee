"""A grey correction in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator

from ...model.result import Headline, Notice
from ...shared.frequencies import frequency_headline
from ...shared.survey.findings import survey_notices
from ...shared.survey.hazards import hazard_notice, hazard_sentence
from ...text.wording import amount, frequency, listing, once_in, percent
from .calculation import GreySurvey, backward_scores, corrected_frequency, hidden_hazards, is_lower_bound, mean_score


def verdict(survey: GreySurvey) -> str:
    coefficient, corrected = survey.bands.verdict(survey.score), corrected_frequency(survey)
    floor = "at least " if is_lower_bound(survey) else ""
    if abs(coefficient - 1) < 1e-9:
        effect = f"{floor}as often as"
    elif coefficient > 1:
        effect = f"{floor}{percent(coefficient - 1)} more often than"
    else:  # A coefficient that may be higher makes the saving an upper bound.
        effect = f"{'at most ' if floor else ''}{percent(1 - coefficient)} less often than"
    if corrected is not None:
        effect = (
            f"{floor}{amount(frequency(corrected), 'time')} a year, or {floor}{once_in(corrected)}, which is {effect}"
        )
    sentence = f"On this survey, the equipment is expected to leak {effect} the generic figure for its type"
    return f"{sentence}.{hazard_sentence(survey, hidden_hazards(survey))}"


def headlines(survey: GreySurvey) -> Iterator[Headline]:
    bands = survey.bands
    corrected, mean = corrected_frequency(survey), mean_score(survey)
    meaning = "The experts' scores, graded and weighted. Its band sets the coefficient."
    yield Headline(
        "Grey score", survey.score, survey.shown(survey.score), "from 1 to 5; higher is worse", meaning, "lower"
    )
    yield Headline(
        "Correction coefficient",
        bands.verdict(survey.score),
        bands.text(survey.score).replace("at least", "≥"),
        "times the generic frequency",
        "Above 1, this equipment is expected to leak more often than the industry average.",
        "lower",
    )
    yield frequency_headline("Corrected frequency", corrected, "The generic frequency times the coefficient.")
    if mean is not None:
        meaning = "The weighted mean before grading. The published grading pulls it towards the middle of the scale."
        yield Headline("Experts' mean score", mean, f"{mean:.3f}", "weighted, before grading", meaning, "lower")


def notices(survey: GreySurvey) -> Iterator[Notice]:
    if is_lower_bound(survey):
        message = f"For a score this high the coefficient is only known to be {survey.bands.text(survey.score)}."
        yield Notice("warning", "coefficient_is_lower_bound", f"{message} It may be more.")
    hidden = hidden_hazards(survey)
    if hidden:
        yield hazard_notice(survey, hidden)
    backward = backward_scores(survey)
    if backward:
        named = listing((f"{survey.leaf_titles[leaf]} by {survey.experts[expert]}" for leaf, expert in backward), 4)
        message = (
            f"These whitening functions count a very high score for less than a lower one, where the other experts "
            f"score low: {named}. Centred functions do not."
        )
        yield Notice("warning", "worse_score_counts_less", message)
    yield from survey_notices(survey)
