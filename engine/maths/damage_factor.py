"""The thinning damage factor, as secondary sources give it from API RP 581 (2016). Not checked against the standard."""

import numpy as np
from scipy.special import ndtr, softmax

from .arrays import Array

# Of three states, in which the true rate is 1, 2 and 4 times the measured one.
PRIORS = {"low": (0.5, 0.3, 0.2), "medium": (0.7, 0.2, 0.1), "high": (0.8, 0.15, 0.05)}
GRADES = {"a": (0.9, 0.09, 0.01), "b": (0.7, 0.2, 0.1), "c": (0.5, 0.3, 0.2), "d": (0.4, 0.33, 0.27)}
_STATES = np.array([1, 2, 4])
_FLOW_STRESS = 1.1  # times the mean of the yield and tensile strengths
_LOSS_VARIATION, _STRENGTH_VARIATION, _PRESSURE_VARIATION = 0.2, 0.2, 0.05
_GENERIC_PROBABILITY = 1.56e-4
_LEAST = 0.1


def stress_ratio(allowable: Array, yield_strength: Array, tensile_strength: Array) -> Array:
    """Of a wall that is just the required one. The joint efficiency cancels."""
    return allowable / (_FLOW_STRESS * (yield_strength + tensile_strength) / 2)


def damage_factor(lost_share: Array, strength_ratio: Array, priors: Array, inspections: Array) -> Array:
    """`priors` has a column for each state, and `inspections` one for each grade. NaN in gives NaN out."""
    lost, ratio = lost_share[:, None] * _STATES, strength_ratio[:, None]
    variance = (_LOSS_VARIATION * lost) ** 2 + (_STRENGTH_VARIATION * (1 - lost)) ** 2
    beta = (1 - lost - ratio) / np.sqrt(variance + (_PRESSURE_VARIATION * ratio) ** 2)
    posterior = softmax(np.log(priors) + inspections @ np.log(list(GRADES.values())), axis=1)
    return np.maximum((posterior * ndtr(-beta)).sum(axis=1) / _GENERIC_PROBABILITY, _LEAST)
