"""The thinning damage factor, as secondary sources give it from API RP 581 (2016). Not checked against the standard.

The factor says how many times likelier a thinned wall is to fail than a generic one. The true corrosion rate is taken
to be in one of three states: 1, 2 or 4 times the measured rate. Each state has a reliability index β, which sets the
strength that is left against the stress. The chances of the states start from the confidence in the rate, and each
inspection updates them by Bayes' rule. The factor is the mean failure probability over a generic one.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, softmax

from .arrays import Array

# The chances of the three states before any inspection, by the confidence in the measured rate.
PRIORS = {"low": (0.5, 0.3, 0.2), "medium": (0.7, 0.2, 0.1), "high": (0.8, 0.15, 0.05)}
# How likely an inspection of each grade is to confirm the measured rate, in each of the three states.
GRADES = {"a": (0.9, 0.09, 0.01), "b": (0.7, 0.2, 0.1), "c": (0.5, 0.3, 0.2), "d": (0.4, 0.33, 0.27)}
_STATES = np.array([1, 2, 4])
_FLOW_STRESS = 1.1  # times the mean of the yield and tensile strengths
_LOSS_VARIATION, _STRENGTH_VARIATION, _PRESSURE_VARIATION = 0.2, 0.2, 0.05
_GENERIC_PROBABILITY = 1.56e-4
_LEAST = 0.1


def stress_ratio(allowable: Array, yield_strength: Array, tensile_strength: Array) -> Array:
    """The stress in a wall of just the required thickness, as a share of the flow stress.

    The three arrays have shape (n,) and any one unit. The joint efficiency cancels, so it is not needed.
    """
    return allowable / (_FLOW_STRESS * (yield_strength + tensile_strength) / 2)


@dataclass(frozen=True)
class Walls:
    """n walls on one day. Each array has shape (n,), except `chances`."""

    lost_share: Array  # of the last measured wall, which the measured rate has taken since that reading
    yearly_share: Array  # of that wall, which the rate takes in each further year
    strength_ratio: Array  # `stress_ratio` times the required wall over the last measured wall
    chances: Array  # (n, 3), as `state_chances` gives them

    def factors(self) -> Array:
        """The factor of each wall on that day. It is at least 0.1, and NaN where an input is NaN."""
        return _factors(self.lost_share[:, None] * _STATES, self.strength_ratio[:, None], self.chances)

    def factors_after(self, rows: NDArray[np.intp], years: Array) -> Array:
        """The factors of the walls at `rows`, each so many years on. Both have shape (m,), and so has the answer.

        Where the stress is over half the strength, β has a least value, beyond which the formula would make a wall
        that is long gone slightly safer. The loss is held there, so that time never lowers a factor.
        """
        ratio = self.strength_ratio[rows, None]
        now = self.lost_share[rows, None] * _STATES
        later = now + (self.yearly_share[rows] * years)[:, None] * _STATES
        # This is where the derivative of β is 0, given that the loss and the strength vary alike.
        turning = ratio + (_PRESSURE_VARIATION / _LOSS_VARIATION * ratio) ** 2
        worst = np.divide(turning, 2 * ratio - 1, out=np.full_like(ratio, np.inf), where=ratio > 0.5)
        return _factors(np.maximum(now, np.minimum(later, worst)), ratio, self.chances[rows])


def state_chances(priors: Array, inspections: Array) -> Array:
    """The chances of the three states for each of n walls, shape (n, 3).

    priors: (n, 3), a row of `PRIORS` for each wall.
    inspections: (n, 4), how many inspections of each of the `GRADES` the wall has had.
    """
    return np.asarray(softmax(np.log(priors) + inspections @ np.log(list(GRADES.values())), axis=1))


def _factors(lost: Array, ratio: Array, chances: Array) -> Array:
    """`lost` and `chances` have a column for each state, and `ratio` has one column."""
    variance = (_LOSS_VARIATION * lost) ** 2 + (_STRENGTH_VARIATION * (1 - lost)) ** 2
    beta = (1 - lost - ratio) / np.sqrt(variance + (_PRESSURE_VARIATION * ratio) ** 2)
    return np.maximum((chances * ndtr(-beta)).sum(axis=1) / _GENERIC_PROBABILITY, _LEAST)
