"""The chance that enough of a row's running units survive, averaged over their Gamma-distributed rate.

The closed form is an alternating sum that loses every digit for many units. So the row is taken to fail where
X < cG: X is the hazard at which one unit too many is lost, and G is Gamma(shape, 1). The density of the narrower of
the two is integrated against a tail of the other, over ln X.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from .arrays import Array

_FIRST_POINTS = 32  # on each side of the peak
_NEGLIGIBLE = 1e-16


def tail(count: int, required: int, hazards: Array, of_failure: bool) -> Array:
    """The chance that too few units survive, or else that enough do. Each is exact when it is small."""
    fatal = count - required + 1
    if of_failure:
        return np.asarray(special.betainc(fatal, required, -np.expm1(-hazards)))
    return np.asarray(special.betainc(required, fatal, np.exp(-hazards)))


def mean_hazard(count: int, required: int, shape: float, scale: float) -> float:
    """−ln of the row's reliability, where one unit's hazard is Gamma(shape, scale)."""
    if scale < 1e-300:
        return 0.0
    fatal = count - required + 1
    of_failure = shape * scale < math.log((count + 0.5) / (required - 0.5))  # the smaller chance keeps its digits
    peak = _peak(fatal, required + 1 / scale, shape)

    def over_rate(steps: Array) -> Array:
        logs = steps + math.log(peak / scale / shape)
        density = np.exp(shape * (logs - np.expm1(logs)) + _log_gamma_peak(shape))
        return density * tail(count, required, peak * np.exp(steps), of_failure)

    def over_loss(steps: Array) -> Array:
        hazards = peak * np.exp(steps)
        logs = (fatal - 1) * np.log(-np.expm1(-hazards)) - required * hazards - special.betaln(fatal, required)
        beyond = special.gammaincc if of_failure else special.gammainc
        return np.asarray(hazards * np.exp(logs) * beyond(shape, hazards / scale))

    chance = _integral(over_rate if shape > fatal else over_loss, 0.6 / math.sqrt(shape + fatal + 6))
    if of_failure:
        return -math.log1p(-chance)
    return max(-math.log(chance), 0) if chance else math.inf


def _peak(fatal: int, decay: float, shape: float) -> float:
    """Where the densities of ln X and ln cG have their largest product. Newton's method rises to it from below."""
    peak = rise = (fatal + shape) / (decay + (fatal - 1) / 2)
    while rise > 1e-3 * peak and peak > 1e-4:
        odds = math.exp(-peak) / -math.expm1(-peak)
        slope = (fatal - 1) * odds * (1 - peak * (1 + odds)) - decay
        rise = (decay * peak - (fatal - 1) * odds * peak - 1 - shape) / slope
        peak += rise
    return peak


def _integral(bell: Callable[[Array], Array], step: float) -> float:
    """The trapezoid rule, outwards from 0. The logarithm of `bell` is concave, so nothing lies beyond a small end."""
    values = bell(step * np.arange(-_FIRST_POINTS, _FIRST_POINTS + 1, dtype=float))
    total = float(values.sum())
    for side, end in ((-step, values[0]), (step, values[-1])):
        reach = _FIRST_POINTS
        while end > _NEGLIGIBLE * total:
            further = bell(side * np.arange(reach + 1, 2 * reach + 1, dtype=float))
            total, end, reach = total + float(further.sum()), further[-1], 2 * reach
    return total * step


def _log_gamma_peak(shape: float) -> float:
    """Of the density of ln G. Stirling's series takes over where the terms would cancel."""
    if shape > 1e3:
        return math.log(shape / (2 * math.pi)) / 2 - 1 / (12 * shape) + 1 / (360 * shape**3)
    return shape * math.log(shape) - shape - math.lgamma(shape)
