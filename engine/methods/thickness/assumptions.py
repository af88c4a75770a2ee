"""The settings of a thickness case, with their blanks filled in."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...shared.days import YEAR, to_day
from ...text.wording import measure
from .declarations import MILLIMETRES, USUAL_ERROR_MM


@dataclass(frozen=True)
class Assumptions:
    unit: str
    as_of: float  # the day of the plan, counted from 1970 like the next two
    horizon: float  # the day for which each chance of a thin wall is given
    last_until: float  # the day until which the walls must last; never before `as_of`
    reading_error: float  # the standard deviation of one reading, in the case's unit
    alert: float  # the accepted chance of a thin wall
    rate_factor: float  # how many times faster than measured the walls thin from their last reading on

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Assumptions":
        as_of = to_day(settings["as_of"])
        horizon = as_of + settings["horizon_years"] * YEAR
        return cls(
            settings["unit"],
            as_of,
            horizon,
            max(to_day(settings["last_until"]), as_of) if settings["last_until"] else horizon,
            settings["reading_error"] or USUAL_ERROR_MM / MILLIMETRES[settings["unit"]],
            settings["alert_probability"],
            settings["rate_factor"],
        )

    @property
    def millimetres(self) -> float:
        """How many millimetres the case's unit has."""
        return MILLIMETRES[self.unit]

    def wall(self, value: float, digits: int = 4) -> str:
        """A thickness as text, with its unit."""
        return f"{measure(value, digits)} {self.unit}"

    def rate(self, value: float) -> str:
        """A corrosion rate as text, with its unit."""
        return f"{measure(value, 3)} {self.unit} a year"
