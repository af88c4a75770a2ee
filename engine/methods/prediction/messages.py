"""A prediction in words: the verdict, the headline figures and the notices."""

from collections.abc import Iterator

from ...model.result import Headline, Notice
from ...text.wording import frequency, listing, number, percent, reliability
from .calculation import Prediction


def verdict(prediction: Prediction) -> str:
    system, (lower, upper) = prediction.reliability, prediction.interval
    return (
        f"The system has a {_as_percent(system)} chance of running {number(prediction.hours)} hours without failing; "
        f"on this evidence, the true figure lies between {_as_percent(lower)} and {_as_percent(upper)} "
        f"({prediction.confidence * 100:g}% credible)."
    )


def headlines(prediction: Prediction) -> Iterator[Headline]:
    system, (lower, upper), weakest = prediction.reliability, prediction.interval, int(prediction.shares.argmax())
    mission = f"over {number(prediction.hours)} hours"
    yield Headline("Reliability", system, reliability(system), mission, "The chance of no failure.", "higher")
    interval = f"{prediction.confidence * 100:g}% interval: {reliability(lower)} to {reliability(upper)}"
    meaning = "The lower end of the credible interval. More operating hours narrow it."
    yield Headline("Cautious estimate", lower, reliability(lower), interval, meaning, "higher")
    source = f"{percent(prediction.shares[weakest])} of it from {prediction.units[weakest].name}"
    yield Headline(
        "Chance of failure", 1 - system, frequency(1 - system), source, "During one mission.", "lower", frequency
    )
    if prediction.is_fuzzy:
        _, low, high = prediction.cuts[0]
        meaning = "With the most failures and the fewest hours that the ranges allow."
        yield Headline("Worst of the ranges", low, reliability(low), f"at best {reliability(high)}", meaning, "higher")


def notices(prediction: Prediction) -> Iterator[Notice]:
    records = [unit.record for unit in prediction.units]
    if names := [row["name"] for row in records if row["hours"] and row["failures"] is None]:
        yield Notice(
            "warning", "failures_blank", f"The failures of {listing(names)} are blank, and count as none seen."
        )
    lone = (unit for unit in prediction.units if unit.record["prior_failures"] and unit.record["prior_hours"] is None)
    if names := [unit.name for unit in lone if unit.prior() is None]:
        message = f"The prior of {listing(names)} has failures but no hours, so they add to those in the hours run."
        yield Notice("warning", "prior_without_hours", message)
    if any(row["prior_reliability"] is not None for row in records):
        message = (
            f"A prior reliability is read as covering the mission time, now {number(prediction.hours)} hours. To try "
            "another mission with the same prior, read the chart or enter prior hours."
        )
        yield Notice("info", "prior_covers_mission", message)
    if names := [row["name"] for row in records if not row["hours"]]:
        yield Notice("info", "prior_only", f"With no hours run, the prior alone speaks for {listing(names, 4)}.")
    if names := [row["name"] for row in records if row["prior_failures"] is None]:
        yield Notice(
            "info",
            "jeffreys_prior",
            f"With no prior given, half a failure (Jeffreys) is assumed for {listing(names, 4)}.",
        )


def _as_percent(share: float) -> str:
    return percent(share, max(len(reliability(max(share, 0.5))) - 4, 2))
