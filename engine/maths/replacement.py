"""Replacing a part at a set age, or at its failure if that comes first."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special
from scipy.optimize import brentq

from .arrays import Array
from .weibull import Weibull

_LOG_HAZARDS = -100.0, 4.0  # at the age of replacement: from next to new, to an age that none reaches
_LEAST_SAVING = 1e-6


@dataclass(frozen=True)
class Policy:
    life: Weibull
    planned_cost: float
    failure_cost: float

    def relative_cost(self, ages: Array) -> Array:
        """The cost per hour in the long run, as a share of that of running to failure."""
        hazards = np.exp(np.clip(self.life.shape * np.log(ages / self.life.scale), -700, 700))
        cost = self.planned_cost - (self.failure_cost - self.planned_cost) * np.expm1(-hazards)
        with np.errstate(divide="ignore", over="ignore"):  # replacing what is new costs without limit
            return cost / self.failure_cost / special.gammainc(1 / self.life.shape, hazards)

    def best(self) -> tuple[float, float] | None:
        """The cheapest age and the share that it saves, or None where running to failure is cheapest."""
        shape, extra = self.life.shape, self.failure_cost - self.planned_cost
        if shape <= 1 or extra <= 0:
            return None

        def slope(log_hazard: float) -> float:
            """It has the sign of the cost's slope: the failure rate × the mean hours run − F − planned / extra."""
            hazard = math.exp(log_hazard)
            run = math.gamma(1 + 1 / shape) * float(special.gammainc(1 / shape, hazard))
            return shape * hazard ** (1 - 1 / shape) * run + math.expm1(-hazard) - self.planned_cost / extra

        if not slope(_LOG_HAZARDS[0]) < 0 < slope(_LOG_HAZARDS[1]):
            return None
        age = self.life.scale * math.exp(brentq(slope, *_LOG_HAZARDS) / shape)
        saving = 1 - float(self.relative_cost(np.array([age]))[0])
        return (age, saving) if saving >= _LEAST_SAVING else None
