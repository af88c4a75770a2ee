"""The thinning damage factor, as secondary sources give it from API RP 581 (2016). Not checked against the standard.

The factor says how many times likelier a thinned wall is to fail than a generic one. The true corrosion rate is taken
to be in one of three states: 1, 2 or 4 times the measured rate. Each state has a reliability index β, which sets the
strength that is left against the stress. The chances of the states start from the confidence in the rate, and each
inspection updates them by Bayes' rule. The factor is the mean failure probability over a generic one.
"""

import numpy as np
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


def damage_factor(lost_share: Array, strength_ratio: Array, priors: Array, inspections: Array) -> Array:
    """The factor of each of n walls, shape (n,). It is at least 0.1, and NaN where an input is NaN.

    lost_share: (n,), the share of the last measured wall that the measured rate has taken since that reading.
    strength_ratio: (n,), `stress_ratio` times the required wall over the last measured wall.
    priors: (n, 3), a row of `PRIORS` for each wall.
    inspections: (n, 4), how many inspections of each of the `GRADES` the wall has had.
    """
    lost = lost_share[:, None] * _STATES
    ratio = strength_ratio[:, None]
    variance = (_LOSS_VARIATION * lost) ** 2 + (_STRENGTH_VARIATION * (1 - lost)) ** 2
    beta = (1 - lost - ratio) / np.sqrt(variance + (_PRESSURE_VARIATION * ratio) ** 2)
    posterior = softmax(np.log(priors) + inspections @ np.log(list(GRADES.values())), axis=1)
    return np.maximum((posterior * ndtr(-beta)).sum(axis=1) / _GENERIC_PROBABILITY, _LEAST)
