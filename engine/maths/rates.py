"""Constant failure rates from counts and hours: their bounds, and whether the units of a fleet share one."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
from scipy import special
from scipy.optimize import brentq

from .arrays import Array, quotient

_STRENGTHS = 1e-6, 0.3, 1, 3, 10, 30, 100, 1e3, 1e4, 1e6  # of a prior, in failures
_MOST_STEPS, _PRECISION = 200, 1e-7  # the error after a step is about its square


def mean_times(failures: Array, hours: Array, confidence: float) -> tuple[Array, Array, Array]:
    """The mean time between failures and its chi-square bounds, for a watch that ends at a set time."""
    hours = np.where(hours > 0, hours, np.nan)
    most = special.gammaincinv(failures + 1, (1 + confidence) / 2)
    fewest = special.gammaincinv(np.where(failures > 0, failures, np.nan), (1 - confidence) / 2)
    return quotient(hours, failures), hours / most, hours / fewest


def chance_of_so_many(failures: Array, fleet_failures: Array, share_of_hours: Array) -> Array:
    """That a unit has at least this many of its fleet's failures, if all share one rate."""
    chance = special.betainc(np.maximum(failures, 1), fleet_failures - failures + 1, share_of_hours)
    return np.where(failures > 0, chance, 1)


def chance_of_such_spread(failures: Array, hours: Array) -> float:
    """Pearson's test of one shared rate."""
    if not failures.any():
        return 1.0
    expected = failures.sum() * hours / hours.sum()
    return float(special.chdtrc(len(failures) - 1, ((failures - expected) ** 2 / expected).sum()))


def gamma_of_rates(failures: Array, hours: Array) -> tuple[float, float] | None:
    """The likeliest Gamma(shape, exposure) of the units' own rates. None where one shared rate is likelier."""

    def exposure(shape: float) -> float:
        """The likeliest for this shape. The equation is convex in the mean rate, so Newton's steps climb to it."""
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
