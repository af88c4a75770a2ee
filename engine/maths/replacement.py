"""Replacing a part at a set age, or at its failure if that comes first.

Each replacement starts the same cycle again, so the cost per hour in the long run is the mean cost of a cycle over its
mean length: (planned cost + (failure cost − planned cost) F(T)) / ∫₀ᵀ R, for the age T. For a Weibull life the
integral is an incomplete gamma function, and the cheapest age is the one root of the cost's slope.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special
from scipy.optimize import brentq

from .arrays import Array
from .weibull import Weibull

# The cheapest age is sought by ln of its cumulative hazard, from next to new up to an age that no part reaches.
_LOG_HAZARDS = -100.0, 4.0
_LEAST_SAVING = 1e-6


@dataclass(frozen=True)
class AgeReplacement:
    """A part's life in hours, and the costs of one planned replacement and of one failure, in any one currency."""

    life: Weibull
    planned_cost: float
    failure_cost: float

    def relative_cost(self, ages: Array) -> Array:
        """For each age of replacement, the cost per hour in the long run as a share of that of running to failure."""
        hazards = np.exp(np.clip(self.life.shape * np.log(ages / self.life.scale), -700, 700))
        cost = self.planned_cost - (self.failure_cost - self.planned_cost) * np.expm1(-hazards)
        with np.errstate(divide="ignore", over="ignore"):  # The cost has no limit as the age goes to 0.
            return cost / self.failure_cost / special.gammainc(1 / self.life.shape, hazards)

    def best(self) -> tuple[float, float] | None:
        """The cheapest age in hours and the share that it saves, or None where running to failure is cheapest."""
        shape, extra = self.life.shape, self.failure_cost - self.planned_cost
        if shape <= 1 or extra <= 0:
            return None

        def slope(log_hazard: float) -> float:
            """The failure rate × the mean hours run − F − planned / extra, which has the sign of the cost's slope."""
            hazard = math.exp(log_hazard)
            run = math.gamma(1 + 1 / shape) * float(special.gammainc(1 / shape, hazard))
            return shape * hazard ** (1 - 1 / shape) * run + math.expm1(-hazard) - self.planned_cost / extra

        if not slope(_LOG_HAZARDS[0]) < 0 < slope(_LOG_HAZARDS[1]):
            return None
        age = self.life.scale * math.exp(brentq(slope, *_LOG_HAZARDS) / shape)
        saving = 1 - float(self.relative_cost(np.array([age]))[0])
        return (age, saving) if saving >= _LEAST_SAVING else None
