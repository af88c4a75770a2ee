"""The settings with their blanks filled in. Dates are days, as in `days`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...shared.days import YEAR, to_day
from ...text.wording import number
from .declarations import MILLIMETRES, USUAL_ERROR_MM


@dataclass(frozen=True)
class Assumptions:
    unit: str
    as_of: float
    horizon: float
    last_until: float
    reading_error: float
    alert: float
    rate_factor: float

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
        """In one of the case's unit."""
        return MILLIMETRES[self.unit]

    def wall(self, value: float, digits: int = 4) -> str:
        return f"{number(value, digits)} {self.unit}"

    def rate(self, value: float) -> str:
        return f"{number(value, 3)} {self.unit} a year"
