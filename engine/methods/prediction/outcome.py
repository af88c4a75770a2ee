"""A prediction in tables and words."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...inputs import Inputs
from ...maths import survival
from ...maths.survival import UnitGroup
from ...method import Context
from ...result import Headline, Notice, Result
from ...wording import frequency, listing, number, percent, reliability
from ..frames import output_frame
from .declarations import OUTPUTS
from .evidence import Unit, read_units


@dataclass(frozen=True)
class Prediction:
    units: Sequence[Unit]
    hours: float
    confidence: float

    @cached_property
    def groups(self) -> list[UnitGroup]:
        return [unit.posterior() for unit in self.units]

    @cached_property
    def curve(self) -> pd.DataFrame:
        """Reliability and its credible band out to three times the mission, with what is known held fixed."""
        times = self.hours * np.linspace(0, 3, 13 if len(self.units) <= 50 else 4)[1:]
        bands = survival.credible_intervals(self.groups, times.tolist(), self.confidence, 1024 + 8 * len(self.units))
        rows = (
            (hours, survival.reliability(self.groups, hours), *band) for hours, band in zip(times, bands, strict=True)
        )
        return pd.DataFrame([(0, 1, 1, 1), *rows], columns=["hours", "reliability", "lower", "upper"])

    def rate_densities(self, at: int) -> pd.DataFrame:
        """One unit's prior, where it is a proper distribution, and its posterior."""
        groups = {"prior": self.units[at].prior(), "posterior": self.groups[at]}
        known = {name: group for name, group in groups.items() if group}
        rates = np.unique([group.rate_quantile(np.linspace(0.02, 0.995, 150)) for group in known.values()])
        rates = rates[rates > rates[-1] / 300]  # a vague density has no top at 0
        return pd.DataFrame({"rate": rates} | {name: group.rate_density(rates) for name, group in known.items()})


def compute(inputs: Inputs, context: Context) -> Result:
    hours, confidence = inputs.settings["mission_hours"], inputs.settings["confidence"]
    prediction = Prediction(read_units(inputs), hours, confidence)
    system = survival.reliability(prediction.groups, hours)
    lower, upper = survival.credible_intervals(prediction.groups, [hours], confidence)[0]
    units = output_frame(OUTPUTS["units"], _unit_rows(prediction))
    cuts = output_frame(OUTPUTS["alpha_cuts"], _alpha_cuts(prediction, context))
    posteriors = (
        (unit.name, unit.likeliest("prior_failures"), unit.likeliest("prior_hours"), group.shape, group.exposure)
        for unit, group in zip(prediction.units, prediction.groups, strict=True)
    )
    weakest = units.iloc[int(units["share"].argmax())]
    interval, level = f"{reliability(lower)} to {reliability(upper)}", f"{confidence * 100:g}%"
    verdict = (
        f"The system has a {_as_percent(system)} chance of running {number(hours)} hours without failing; on this "
        f"evidence, the true figure lies between {_as_percent(lower)} and {_as_percent(upper)} ({level} credible)."
    )
    headlines = [
        Headline(
            "Reliability",
            system,
            reliability(system),
            f"over {number(hours)} hours",
            "The chance of no failure.",
            "higher",
        ),
        Headline(
            "Cautious estimate",
            lower,
            reliability(lower),
            f"{level} interval: {interval}",
            "The lower end of the credible interval. More operating hours narrow it.",
            "higher",
        ),
        Headline(
            "Chance of failure",
            1 - system,
            frequency(1 - system),
            f"{percent(weakest['share'])} of it from {weakest['name']}",
            "During one mission.",
            "lower",
            frequency,
        ),
    ]
    if any(unit.is_fuzzy for unit in prediction.units):
        low, high = cuts["low"][0], cuts["high"][0]
        meaning = "With the most failures and the fewest hours that the ranges allow."
        headlines.append(
            Headline("Worst of the ranges", low, reliability(low), f"at best {reliability(high)}", meaning, "higher")
        )
    tables = {"units": units, "posteriors": output_frame(OUTPUTS["posteriors"], posteriors), "alpha_cuts": cuts}
    values = {"reliability": system, "lower": lower, "upper": upper}
    return Result("prediction", values, tables, tuple(_notices(prediction)), verdict, headlines, detail=prediction)


def _as_percent(share: float) -> str:
    return percent(share, max(len(reliability(max(share, 0.5))) - 4, 2))


def _unit_rows(prediction: Prediction) -> Iterator[tuple[object, ...]]:
    hazards = [group.hazard(prediction.hours) for group in prediction.groups]
    total, ends = math.fsum(hazards) or 1, [(1 - prediction.confidence) / 2, (1 + prediction.confidence) / 2]
    for unit, group, hazard in zip(prediction.units, prediction.groups, hazards, strict=True):
        one = survival.reliability([replace(group, count=1, required=1)], prediction.hours)
        yield (
            unit.name,
            group.shape / group.exposure,
            *group.rate_quantile(ends),
            one,
            math.exp(-hazard),
            hazard / total,
        )


def _alpha_cuts(prediction: Prediction, context: Context) -> Iterator[tuple[float, ...]]:
    fuzzy, hours = [unit for unit in prediction.units if unit.is_fuzzy], prediction.hours
    crisp = [group for unit, group in zip(prediction.units, prediction.groups, strict=True) if not unit.is_fuzzy]
    rest = survival.reliability(crisp, hours)
    for alpha in (step / 10 for step in range(11)):
        context.progress(alpha)
        ends = ([unit.posterior(alpha, pessimistic) for unit in fuzzy] for pessimistic in (True, False))
        yield alpha, *(rest * survival.reliability(groups, hours) for groups in ends)


def _notices(prediction: Prediction) -> Iterator[Notice]:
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
