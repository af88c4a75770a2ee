"""Checks JC by simulation at other inputs than the present ones. JC may be sound today and far off in ten years."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from ...maths.design_points.search import search
from ...maths.simulation.planning import simulate
from ...maths.simulation.system import Estimate, Runner
from .model import Model, limit_states

TOLERATED_DIFFERENCE = 0.25
_BISECTIONS = 6


def is_far_off(pf_form: float, estimate: Estimate) -> bool:
    return abs(pf_form - estimate.pf) > TOLERATED_DIFFERENCE * estimate.pf + 2 * estimate.error


@dataclass(frozen=True)
class Checker:
    """Simulates the case with one figure of one variable changed."""

    model: Model
    variable: str
    column: str
    runner: Runner

    def estimate(self, value: float) -> Estimate:
        batch = self.model.system({(self.variable, self.column): np.array([value])})
        system = replace(batch, space=batch.space.at(0))
        return simulate(system, [search(state) for state in limit_states(system)], "auto", None, self.runner).estimate

    def worse_beta(self, value: float, beta: float) -> float | None:
        """The simulated β, where it is clearly below the given one."""
        estimate, pf = self.estimate(value), float(ndtr(-beta))
        return float(-ndtri(estimate.pf)) if estimate.pf > pf and is_far_off(pf, estimate) else None

    def crossing(self, safe: float, unsafe: float, unsafe_beta: float, target: float) -> float | None:
        """Where the simulated β meets the target. None if it is below the target at the `safe` end too."""
        if (safe_beta := -ndtri(self.estimate(safe).pf)) < target:
            return None
        for _ in range(_BISECTIONS):
            middle = (safe + unsafe) / 2
            if (beta := -ndtri(self.estimate(middle).pf)) < target:
                unsafe, unsafe_beta = middle, beta
            else:
                safe, safe_beta = middle, beta
        along = (safe_beta - target) / (safe_beta - unsafe_beta)
        return float(safe + (unsafe - safe) * (along if np.isfinite(along) else 0))
