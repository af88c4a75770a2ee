"""From a row of priors and observations to the distribution of its failure rate."""

import math
from dataclasses import dataclass

from ...maths.survival import UnitGroup
from ...model.case import Case, Row, cell_text
from ...model.inputs import Inputs, Record
from ...shared.unit_rows import JEFFREYS_FAILURES, arrangement
from .declarations import MISSION_HOURS, RANGES


@dataclass(frozen=True)
class UnitEvidence:
    """One row of the table `units`. `mission_hours` is the period of a prior reliability that has none of its own."""

    record: Record
    mission_hours: float

    @property
    def name(self) -> str:
        return str(self.record["name"])

    @property
    def is_fuzzy(self) -> bool:
        return any(self.record[column.name] is not None for column in RANGES)

    def likeliest(self, name: str) -> float:
        """The likeliest value of a column of failures or hours. A prior reliability is turned into prior hours."""
        record = self.record
        if name == "prior_hours" and record["prior_reliability"] is not None:
            exponent = -math.log(record["prior_reliability"]) / record["prior_failures"]
            return (record["prior_mission_hours"] or self.mission_hours) / math.expm1(min(exponent, 600))
        if name == "prior_failures" and record[name] is None:
            return JEFFREYS_FAILURES
        return float(record[name] or 0)

    def cut(self, name: str, end: str, alpha: float) -> float:
        """The "low" or "high" `end` of a column's range, which narrows to the likeliest value as `alpha` goes to 1."""
        middle, edge = self.likeliest(name), self.record[f"{name}_{end}"]
        return middle if edge is None else middle + (1 - alpha) * (edge - middle)

    def posterior(self, alpha: float = 1, pessimistic: bool = True) -> UnitGroup:
        """The row's units, with their rate updated by the failures and hours. By default it takes the likeliest values.

        With `alpha` below 1 it takes one end of the ranges.
        The pessimistic end has the most failures in the fewest hours.
        """
        failures_end, hours_end = ("high", "low") if pessimistic else ("low", "high")
        shape = self.cut("prior_failures", failures_end, alpha) + self.cut("failures", failures_end, alpha)
        exposure = self.cut("prior_hours", hours_end, alpha) + self.cut("hours", hours_end, alpha)
        return UnitGroup(shape, exposure, **arrangement(self.record))

    def prior(self) -> UnitGroup | None:
        """One unit with the rate of the prior alone. None where the prior has no hours, and so is no distribution."""
        shape, exposure = self.likeliest("prior_failures"), self.likeliest("prior_hours")
        return UnitGroup(shape, exposure) if shape and exposure else None


def read_units(inputs: Inputs) -> list[UnitEvidence]:
    return [UnitEvidence(record, inputs.settings["mission_hours"]) for record in inputs.tables["units"]]


def with_priors_pinned(case: Case, setting: str) -> Case:
    """Prepares the case for a change of `setting`.

    A prior reliability with a blank period holds for the mission time. Before that time changes, it is written into
    each blank period, or the prior would stretch with the mission and the result would not move.
    """
    try:
        hours = MISSION_HOURS.parse(case.settings.get(MISSION_HOURS.name))
    except ValueError:
        return case

    def pinned(row: Row) -> Row:
        is_open = cell_text(row.get("prior_reliability")) and not cell_text(row.get("prior_mission_hours"))
        return {**row, "prior_mission_hours": hours} if is_open else row

    return case.with_table("units", map(pinned, case.rows("units"))) if setting == MISSION_HOURS.name else case


def with_mission(case: Case, hours: float) -> Case:
    return with_priors_pinned(case, MISSION_HOURS.name).with_settings(mission_hours=hours)
