"""The chance that enough of a group's running units survive, averaged over their Gamma-distributed rate.

Of `count` units, `required` must work. A hazard is a failure rate times the mission time, so one unit survives with
the chance exp(−hazard). The closed form of the average is an alternating sum that loses every digit for many units, so
it is integrated instead. Let X be the hazard at which one unit too many has failed. The mission brings the hazard cG,
where G is Gamma(shape, 1) and c is its scale, and the group fails if X < cG. The density of the narrower of the two is
integrated against a tail of the other, over the logarithm of the hazard.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from .arrays import Array

_FIRST_POINTS = 32  # The integration starts with this many points on each side of the peak.
_NEGLIGIBLE = 1e-16


def tail(count: int, required: int, hazards: Array, of_failure: bool) -> Array:
    """For each hazard of one unit, the chance that too few survive if `of_failure`, and otherwise that enough do.

    Neither is found as 1 minus the other, so a small chance keeps its digits.
    """
    fatal = count - required + 1
    if of_failure:
        return np.asarray(special.betainc(fatal, required, -np.expm1(-hazards)))
    return np.asarray(special.betainc(required, fatal, np.exp(-hazards)))


def mean_hazard(count: int, required: int, shape: float, scale: float) -> float:
    """−ln of the group's reliability, where one unit's hazard is Gamma(shape, scale)."""
    if scale < 1e-300:
        return 0.0
    fatal = count - required + 1
    # Integrate whichever of failure and survival is less likely, since only the smaller chance keeps its digits.
    of_failure = shape * scale < math.log((count + 0.5) / (required - 0.5))
    peak = _peak(fatal, required + 1 / scale, shape)

    def over_rate(steps: Array) -> Array:
        """The density of ln cG times a tail of X, at these distances from ln `peak`."""
        logs = steps + math.log(peak / scale / shape)
        density = np.exp(shape * (logs - np.expm1(logs)) + _log_gamma_peak(shape))
        return density * tail(count, required, peak * np.exp(steps), of_failure)

    def over_loss(steps: Array) -> Array:
        """The density of ln X times a tail of cG, at these distances from ln `peak`."""
        hazards = peak * np.exp(steps)
        logs = (fatal - 1) * np.log(-np.expm1(-hazards)) - required * hazards - special.betaln(fatal, required)
        beyond = special.gammaincc if of_failure else special.gammainc
        return np.asarray(hazards * np.exp(logs) * beyond(shape, hazards / scale))

    step = 0.6 / math.sqrt(shape + fatal + 6)  # This is a fraction of the integrand's width.
    chance = _integral(over_rate if shape > fatal else over_loss, step)
    if of_failure:
        return -math.log1p(-chance)
    return max(-math.log(chance), 0) if chance else math.inf


def _peak(fatal: int, decay: float, shape: float) -> float:
    """The hazard at which the densities of ln X and ln cG have their largest product, by Newton's method from below.

    `fatal` is the number of failed units that fails the group. `decay` is `required` + 1/c, the rate at which the
    product falls off for large hazards.
    """
    peak = rise = (fatal + shape) / (decay + (fatal - 1) / 2)
    while rise > 1e-3 * peak and peak > 1e-4:
        odds = math.exp(-peak) / -math.expm1(-peak)
        slope = (fatal - 1) * odds * (1 - peak * (1 + odds)) - decay
        rise = (decay * peak - (fatal - 1) * odds * peak - 1 - shape) / slope
        peak += rise
    return peak


def _integral(bell: Callable[[Array], Array], step: float) -> float:
    """The integral of `bell` over all numbers by the trapezoid rule, outwards from its peak near 0.

    The logarithm of `bell` is concave, so once it has fallen to almost nothing it cannot rise again.
    """
    values = bell(step * np.arange(-_FIRST_POINTS, _FIRST_POINTS + 1, dtype=float))
    total = float(values.sum())
    for side, end in ((-step, values[0]), (step, values[-1])):
        reach = _FIRST_POINTS
        while end > _NEGLIGIBLE * total:
            further = bell(side * np.arange(reach + 1, 2 * reach + 1, dtype=float))
            total += float(further.sum())
            end = further[-1]
            reach *= 2
    return total * step


def _log_gamma_peak(shape: float) -> float:
    """ln of the density of ln G at its peak. For a large shape the terms would cancel, so Stirling's series is used."""
    if shape > 1e3:
        return math.log(shape / (2 * math.pi)) / 2 - 1 / (12 * shape) + 1 / (360 * shape**3)
    return shape * math.log(shape) - shape - math.lgamma(shape)
