"""From a row of priors and observations to the distribution of its failure rate."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...inputs import Inputs, Record
from ...maths.survival import UnitGroup
from ...problems import Problem
from ...wording import number
from .declarations import FUZZY, RANGES

JEFFREYS_FAILURES = 0.5
_LEAST_EVIDENCE = 1e-6


@dataclass(frozen=True)
class Unit:
    record: Record
    mission_hours: float

    @property
    def name(self) -> str:
        return str(self.record["name"])

    @property
    def is_fuzzy(self) -> bool:
        return any(self.record[column.name] is not None for column in RANGES)

    def likeliest(self, name: str) -> float:
        record = self.record
        if name == "prior_hours" and record["prior_reliability"] is not None:
            exponent = -math.log(record["prior_reliability"]) / record["prior_failures"]
            return self.mission_hours / math.expm1(min(exponent, 600))
        if name == "prior_failures" and record[name] is None:
            return JEFFREYS_FAILURES
        return float(record[name] or 0)

    def cut(self, name: str, end: str, alpha: float) -> float:
        middle, edge = self.likeliest(name), self.record[f"{name}_{end}"]
        return middle if edge is None else middle + (1 - alpha) * (edge - middle)

    def posterior(self, alpha: float = 1, pessimistic: bool = True) -> UnitGroup:
        """At an end of an α-cut: the pessimistic one has the most failures in the fewest hours."""
        failures_end, hours_end = ("high", "low") if pessimistic else ("low", "high")
        shape = self.cut("prior_failures", failures_end, alpha) + self.cut("failures", failures_end, alpha)
        exposure = self.cut("prior_hours", hours_end, alpha) + self.cut("hours", hours_end, alpha)
        return UnitGroup(shape, exposure, self.record["count"], self.record["required"] or self.record["count"])

    def prior(self) -> UnitGroup | None:
        """None where it has no hours, and so is no proper distribution."""
        shape, exposure = self.likeliest("prior_failures"), self.likeliest("prior_hours")
        return UnitGroup(shape, exposure) if shape and exposure else None


def read_units(inputs: Inputs) -> list[Unit]:
    return [Unit(record, inputs.settings["mission_hours"]) for record in inputs.tables["units"]]


def unit_problems(inputs: Inputs) -> Iterator[Problem]:
    for record in (record for record in inputs.tables["units"] if record.is_sound):
        faults = [*_row_faults(record), *_range_faults(record)]
        if not faults and inputs.settings["mission_hours"]:
            faults = list(_evidence_faults(Unit(record, inputs.settings["mission_hours"])))
        yield from (record.problem(column, message) for column, message in faults)


def _row_faults(record: Record) -> Iterator[tuple[str, str]]:
    if (record["required"] or 0) > record["count"]:
        yield (
            "required",
            f"Found {record['required']}, but only {record['count']} are installed. Enter no more than that.",
        )
    if record["failures"] and not record["hours"]:
        yield "hours", "There are failures but no hours. Enter the hours in which they occurred."
    if record["prior_hours"] is not None and record["prior_reliability"] is not None:
        yield "prior_reliability", "Prior hours are given too. Keep one of the two."
    elif (record["prior_reliability"] and not record["prior_failures"]) or (
        record["prior_hours"] is not None and record["prior_failures"] is None
    ):
        yield "prior_failures", "The prior needs a strength. Enter how many failures it rests on; 1 is a weak prior."


def _range_faults(record: Record) -> Iterator[tuple[str, str]]:
    for column in FUZZY:
        low, middle, high = (record[column.name + suffix] for suffix in ("_low", "", "_high"))
        if middle is None and (low is not None or high is not None):
            yield column.name, "It has a range but no likeliest value. Enter one."
        elif low is not None and low > middle:
            yield f"{column.name}_low", f"Found {number(low)}. Enter at most the likeliest value, {number(middle)}."
        elif high is not None and high < middle:
            yield f"{column.name}_high", f"Found {number(high)}. Enter at least the likeliest value, {number(middle)}."


def _evidence_faults(unit: Unit) -> Iterator[tuple[str, str]]:
    if unit.posterior().exposure < _LEAST_EVIDENCE:
        yield "hours", "There is no evidence to go on. Enter the hours run, or a prior with hours or a reliability."
    elif unit.posterior(0).exposure < _LEAST_EVIDENCE:
        yield "hours_low", "At the low end there are no hours at all. Enter a number above 0."
    elif unit.posterior().shape < 0.01:
        yield "prior_failures", "With no failure seen, enter at least 0.01 here, or leave the whole prior blank."
