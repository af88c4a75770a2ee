"""A prediction in words: the verdict, the headline figures and the notices."""

import math
from collections.abc import Iterator

from ...maths import survival
from ...model.result import Headline, Notice
from ...shared.following import history_notices
from ...text.wording import (
    fixed,
    frequency,
    hours_text,
    listing,
    percent,
    reliability,
    scientific,
    stated_percent,
)
from . import cautions
from .calculation import Prediction

_ALL_BUT_CERTAIN = 1e-4  # Nearer than this to 0 or 1, a percentage would be a row of noughts or nines.
_UNCOUNTABLE = 1e-9  # Below this hazard, a reliability has too many nines to count.


def verdict(prediction: Prediction) -> str:
    hazard = prediction.hazard
    worst, best = prediction.hazard_interval
    mission = hours_text(prediction.hours)
    chance = _percent_text(hazard)
    ends = _percent_text(worst), _percent_text(best)
    if hazard < _ALL_BUT_CERTAIN:
        lead = f"The system is almost sure to run {mission}: its chance of failing is {failure_text(hazard)}"
        ends = failure_text(best), failure_text(worst)
    elif math.exp(-hazard) < _ALL_BUT_CERTAIN:
        lead = f"The system is almost sure to fail within {mission}: its chance of running that long is {chance}"
    else:
        lead = f"The chance that the system runs {mission} without failing is {chance}"
    if ends[0] == ends[1]:
        return f"{lead}."
    interval = (
        f"the true figure lies between {ends[0]} and {ends[1]} ({stated_percent(prediction.confidence)} credible)"
    )
    if best <= hazard <= worst:
        return f"{lead}; on this evidence, {interval}."
    side = "worse" if hazard > worst else "better"
    return f"{lead}. That average allows for units far {side} than they seem; {interval}."


def headlines(prediction: Prediction) -> Iterator[Headline]:
    hazard = prediction.hazard
    worst, best = prediction.hazard_interval
    weakest = int(prediction.shares.argmax())
    note, meaning = f"over {hours_text(prediction.hours)}", "The chance of no failure."
    yield Headline("Reliability", math.exp(-hazard), reliability_text(hazard), note, meaning, "higher")
    cautious = max(worst, hazard)  # The average of a skewed distribution can lie beyond its own interval.
    ends = " to ".join(dict.fromkeys((reliability_text(worst), reliability_text(best))))
    note = f"{stated_percent(prediction.confidence)} interval: {ends}"
    meaning = "The lower end of the credible interval, or the estimate if that is lower. More hours run narrow it."
    yield Headline("Cautious estimate", math.exp(-cautious), reliability_text(cautious), note, meaning, "higher")
    note = f"{percent(prediction.shares[weakest])} of it from {prediction.units[weakest].name}"
    chance, meaning = -math.expm1(-hazard), "During one mission."
    yield Headline("Chance of failure", chance, failure_text(hazard), note, meaning, "lower", frequency)
    if prediction.is_fuzzy:
        _, most, least = prediction.cuts[0]
        note = f"within the typed ranges; at best {reliability_text(least)}"
        meaning = "With the most failures and the fewest hours that the ranges allow."
        yield Headline("Worst case", math.exp(-most), reliability_text(most), note, meaning, "higher")


def notices(prediction: Prediction) -> Iterator[Notice]:
    records = [unit.record for unit in prediction.units]
    yield from history_notices(prediction.attached, records)
    yield from cautions.about_origins(records)
    yield from cautions.about_spares(prediction)
    names = [row["name"] for row in records if row["hours"] and row["failures"] is None]
    if names:
        yield Notice(
            "warning", "failures_blank", f"The failures of {listing(names)} are blank, and count as none seen."
        )
    lone = (unit for unit in prediction.units if unit.record["prior_failures"] and unit.record["prior_hours"] is None)
    names = [unit.name for unit in lone if unit.prior() is None]
    if names:
        message = f"The prior of {listing(names)} has failures but no hours, so they add to those in the hours run."
        yield Notice("warning", "prior_without_hours", message)
    names = [row["name"] for row in records if row["prior_reliability"] and not row["prior_mission_hours"]]
    if names:
        message = (
            f"The prior reliability of {listing(names, 4)} has no period, so it is taken to hold for the whole "
            f"mission of {hours_text(prediction.hours)}, however long that is. Enter the hours for which it holds."
        )
        yield Notice("warning", "prior_covers_mission", message)
    names = [row["name"] for row in records if not row["hours"]]
    if names:
        yield Notice(
            "info",
            "prior_only",
            f"With no hours run, the figure rests on the prior estimate alone for {listing(names, 4)}.",
        )
    names = [row["name"] for row in records if row["prior_failures"] is None]
    if names:
        yield Notice(
            "info",
            "jeffreys_prior",
            f"With no prior given, half a failure (Jeffreys) is assumed for {listing(names, 4)}.",
        )


def reliability_text(hazard: float) -> str:
    """The reliability that goes with a hazard. It is never rounded to exactly 1 or 0."""
    if hazard < _UNCOUNTABLE:
        return f"> {1 - _UNCOUNTABLE:.9f}"
    return "≈ 0" if hazard >= survival.LARGEST_HAZARD else reliability(math.exp(-hazard))


def failure_text(hazard: float) -> str:
    """The chance of failure that goes with a hazard. It is never rounded to 1."""
    chance = -math.expm1(-hazard)
    if chance < 0.99:
        return frequency(chance)
    return "> 0.9999" if chance > 0.9999 else fixed(chance, 4)


def _percent_text(hazard: float) -> str:
    """The reliability that goes with a hazard, as a percentage with enough decimals to tell it from 100%."""
    chance = math.exp(-hazard)
    if chance < _ALL_BUT_CERTAIN:
        return "next to nothing" if hazard >= survival.LARGEST_HAZARD else scientific(chance)
    return percent(chance, max(len(reliability(max(chance, 0.5))) - 4, 2))
