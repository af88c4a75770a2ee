"""The reliability of a system of units, with its interval and its range."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...maths import survival
from ...maths.arrays import Array
from ...maths.survival import UnitGroup
from ...model.inputs import Inputs
from ...model.method import Context
from ...shared.attached import Attached, evaluate_attached
from .declarations import SLOTS
from .evidence import UnitEvidence, read_units
from .following import unit_records

# The curve gets earlier points, up to this many in all, until the hazard at its first is below `_FIRST_DROP`.
_MOST_POINTS = 24
_FIRST_DROP = 0.1


class AlphaCut(NamedTuple):
    """The range of the system's hazard when the inputs' ranges are narrowed, from whole at `alpha` 0 to none at 1."""

    alpha: float
    most_hazard: float
    least_hazard: float


@dataclass(frozen=True)
class Prediction:
    """A system over a mission of `hours`. Each figure is worked out when it is first asked for."""

    units: Sequence[UnitEvidence]
    hours: float
    confidence: float
    cuts: Sequence[AlphaCut]  # The widest comes first.
    attached: Attached

    @property
    def is_fuzzy(self) -> bool:
        return any(unit.is_fuzzy for unit in self.units)

    @cached_property
    def groups(self) -> list[UnitGroup]:
        """Each row's units and spares, with the distribution of their rate."""
        return [unit.posterior() for unit in self.units]

    @cached_property
    def hazards(self) -> Array:
        """−ln of each row's reliability, which keeps its digits near 1."""
        return np.array([group.hazard(self.hours) for group in self.groups])

    @property
    def hazard(self) -> float:
        return math.fsum(self.hazards)

    @property
    def shares(self) -> Array:
        """Each row's share of the system's hazard."""
        return self.hazards / (self.hazard or 1)

    @cached_property
    def hazard_interval(self) -> Array:
        """The two ends of the credible interval of the system's hazard, the higher and so worse one first."""
        return survival.hazard_intervals(self.groups, [self.hours], self.confidence)[0]

    @cached_property
    def curve(self) -> pd.DataFrame:
        """Reliability and its credible band out to three times the mission. The priors keep their own periods."""
        times = self.hours * np.linspace(0, 3, 13 if len(self.units) <= 50 else 4)[1:]
        while len(times) < _MOST_POINTS and survival.series_hazard(self.groups, times[0]) > _FIRST_DROP:
            times = np.append(times[0] / 2, times)  # Otherwise one straight line would cut across the whole fall.
        cells = 1024 + 8 * len(self.units)
        bands = np.exp(-survival.hazard_intervals(self.groups, times.tolist(), self.confidence, cells))
        rows = (
            (hours, survival.reliability(self.groups, hours), *band) for hours, band in zip(times, bands, strict=True)
        )
        return pd.DataFrame([(0, 1, 1, 1), *rows], columns=["hours", "reliability", "lower", "upper"])

    @property
    def with_ideal_spares(self) -> list[UnitGroup] | None:
        """The rows with no common cause and no failed start. None where they are so already."""
        ideal = [
            replace(each, start_probability=1, common_cause=0) if each.has_spares else each for each in self.groups
        ]
        return ideal if survival.series_hazard(ideal, self.hours) != self.hazard else None

    def rate_densities(self, at: int) -> pd.DataFrame:
        """The densities of the failure rate of the row `at`: its posterior, and its prior if that has any hours."""
        groups = {"prior": self.units[at].prior(), "posterior": self.groups[at]}
        known = {name: group for name, group in groups.items() if group}
        rates = np.unique([group.rate_quantile(np.linspace(0.02, 0.995, 150)) for group in known.values()])
        rates = rates[rates > rates[-1] / 300]  # A Gamma density with a shape below 1 has no limit at 0.
        return pd.DataFrame({"rate": rates} | {name: group.rate_density(rates) for name, group in known.items()})


def calculate(inputs: Inputs, context: Context) -> Prediction:
    attached, hours = evaluate_attached(SLOTS, inputs, context), inputs.settings["mission_hours"]
    units = [UnitEvidence(record, hours) for record in unit_records(inputs, attached)]
    return Prediction(units, hours, inputs.settings["confidence"], list(_alpha_cuts(units, hours, context)), attached)


def estimated_seconds(inputs: Inputs) -> float:
    redundant = (unit for unit in read_units(inputs) if unit.posterior().has_spares)
    return sum(0.01 if unit.is_fuzzy else 0.005 for unit in redundant)


def _alpha_cuts(units: Sequence[UnitEvidence], hours: float, context: Context) -> Iterator[AlphaCut]:
    fuzzy = [unit for unit in units if unit.is_fuzzy]
    rest = survival.series_hazard([unit.posterior() for unit in units if not unit.is_fuzzy], hours)
    for alpha in (step / 10 for step in range(11)):
        context.progress(alpha)
        ends = ([unit.posterior(alpha, pessimistic) for unit in fuzzy] for pessimistic in (True, False))
        yield AlphaCut(alpha, *(rest + survival.series_hazard(groups, hours) for groups in ends))
