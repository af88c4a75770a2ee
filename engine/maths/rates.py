"""Constant failure rates from counts and hours: their bounds, and whether the units of a fleet share one.

At a constant rate, the number of failures in a given time has a Poisson distribution. That gives chi-square bounds on
the mean time between failures, and two tests of whether a fleet's units have the same rate. Where they do not, their
rates are taken to come from one Gamma distribution, which is fitted by maximum likelihood. `failures` and `hours` are
arrays with one place for each unit.
"""

import math
from functools import cache
from itertools import pairwise

import numpy as np
from scipy import special
from scipy.optimize import brentq

from .arrays import Array, quotient

_STRENGTHS = 1e-6, 0.3, 1, 3, 10, 30, 100, 1e3, 1e4, 1e6  # The Gamma shapes between which the peak is sought.
_MOST_STEPS = 200
_PRECISION = 1e-7  # After a Newton step this small, the error that is left is about its square.


def mean_times(failures: Array, hours: Array, confidence: float) -> tuple[Array, Array, Array]:
    """Each unit's mean time between failures, its lower bound and its upper bound, in hours.

    The bounds are two-sided, for a watch that ends at a set time. With no failure only the lower bound exists, and
    with no hours neither does. What does not exist is NaN.
    """
    hours = np.where(hours > 0, hours, np.nan)
    most = special.gammaincinv(failures + 1, (1 + confidence) / 2)
    fewest = special.gammaincinv(np.where(failures > 0, failures, np.nan), (1 - confidence) / 2)
    return quotient(hours, failures), hours / most, hours / fewest


def chance_of_so_many(failures: Array, fleet_failures: Array, share_of_hours: Array) -> Array:
    """For each unit, the binomial chance of at least its `failures`, if its whole fleet shares one rate.

    `fleet_failures` is the total of the unit's fleet, and `share_of_hours` is the unit's part of that fleet's hours.
    """
    chance = special.betainc(np.maximum(failures, 1), fleet_failures - failures + 1, share_of_hours)
    return np.where(failures > 0, chance, 1)


def chance_of_such_spread(failures: Array, hours: Array) -> float:
    """The p-value of Pearson's test that all units share one rate. Every unit must have some hours."""
    if not failures.any():
        return 1.0
    expected = failures.sum() * hours / hours.sum()
    return float(special.chdtrc(len(failures) - 1, ((failures - expected) ** 2 / expected).sum()))


def gamma_of_rates(failures: Array, hours: Array) -> tuple[float, float] | None:
    """The likeliest Gamma distribution of the units' own rates: its shape in failures, and its exposure in hours.

    None where one shared rate is likelier. At least one unit must have failed.
    """

    def exposure(shape: float) -> float:
        """The likeliest exposure for this shape. The equation is convex in the rate, so Newton's method is safe."""
        rate, updated = 0.0, shape + failures
        for _ in range(_MOST_STEPS):
            weights = 1 / (shape + rate * hours)
            terms = updated * weights
            step = float((terms.sum() - len(terms)) / (terms * weights * hours).sum())
            rate += step
            if step < _PRECISION * rate:
                break
        return shape / rate

    @cache
    def slope(log_shape: float) -> float:
        """The derivative of the log-likelihood by the shape, at the likeliest exposure."""
        shape = math.exp(log_shape)
        gains = special.digamma(shape + failures) - special.digamma(shape)
        return float((gains - np.log1p(hours / exposure(shape))).sum())

    # With very unequal hours the likelihood can peak, dip and rise again, so walk up to the first peak.
    steps = [math.log(strength) for strength in _STRENGTHS]
    around = next(((low, high) for low, high in pairwise(steps) if slope(high) < 0), None)
    if around is None or slope(around[0]) < 0:
        return None
    shape = math.exp(brentq(slope, *around, xtol=1e-8))
    return shape, exposure(shape)
