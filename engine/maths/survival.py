"""Survival of units whose constant failure rate is uncertain, with a Gamma distribution.

A system is a series of groups. The units of a group share one rate, and some of them may be spares. Its reliability
is the chance of surviving a mission, averaged over that rate. Everything is carried as a hazard, which here means −ln
of a reliability: hazards add up in series, and keep their digits where a reliability would round to 1. The credible
interval of the system is that of a sum of independent hazards, found by convolution. Times are in hours, and rates are
per hour.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from . import voting
from .arrays import Array
from .probability.distributions import Gamma

LARGEST_HAZARD = 700.0  # Its reliability is as good as 0, but does not yet underflow.
_NEGLIGIBLE = 1e-280
_DAMPING = 20.0  # What wraps round the end of the grid in a convolution is cut by e to this power.


@dataclass(frozen=True)
class UnitGroup:
    """`count` units, of which `required` must work. They share one rate, which is Gamma(shape, exposure).

    `shape` counts the failures on which the rate rests, and `exposure` is the hours in which they occurred.
    """

    shape: float
    exposure: float
    count: int = 1
    required: int = 1
    standby: bool = False  # If true, the spares wait, and do not age until they are started.
    start_probability: float = 1.0  # The chance that a waiting spare starts. A failed start fails the group.
    common_cause: float = 0.0  # The share of the rate that fails all units at once.

    @property
    def has_spares(self) -> bool:
        return self.required < self.count

    def rate_quantile(self, share: ArrayLike) -> Array:
        """For each `share` from 0 to 1, the rate below which that share of the distribution lies."""
        return np.asarray(special.gammaincinv(self.shape, np.asarray(share, dtype=float)) / self.exposure, dtype=float)

    def rate_density(self, rates: Array) -> Array:
        """The probability density at each rate, in hours."""
        scaled = rates * self.exposure
        return self.exposure * np.exp(special.xlogy(self.shape - 1, scaled) - scaled - special.gammaln(self.shape))

    def hazard_at_rate(self, rates: Array, hours: float) -> Array:
        """The group's hazard over a mission of `hours`, for each rate if it were the true one."""
        if not self.has_spares:
            return np.minimum(self.count * rates * hours, LARGEST_HAZARD)
        fatal, survivable = self._exposures(hours)
        return np.minimum(rates * fatal + _hazard(*self._tails(rates * survivable)), LARGEST_HAZARD)

    def hazard(self, hours: float) -> float:
        """−ln of the group's reliability over a mission of `hours`, where the reliability is averaged over the rate."""
        if not self.has_spares or not self.shape:
            return min(self.shape * math.log1p(self.count * hours / self.exposure), LARGEST_HAZARD)
        fatal, survivable = self._exposures(hours)
        # Getting through the mission with no fatal failure is evidence of a lower rate, like further hours run.
        exposure = self.exposure + fatal
        if self.standby:  # The number of spares that are used up has a negative binomial distribution.
            too_many = self.count - self.required + 1
            total = exposure + survivable
            fails = special.betainc(too_many, self.shape, survivable / total)
            survives = special.betainc(self.shape, too_many, exposure / total)
            rest = float(_hazard(np.asarray(fails), np.asarray(survives)))
        else:
            rest = voting.mean_hazard(self.count, self.required, self.shape, survivable / exposure)
        return min(self.shape * math.log1p(fatal / self.exposure) + rest, LARGEST_HAZARD)

    def rates_at(self, z: Array) -> Array:
        """The rates whose quantiles are those of the standard normal values `z`."""
        return Gamma(self.shape, 1 / self.exposure).quantile(z)

    def _exposures(self, hours: float) -> tuple[float, float]:
        """Splits a mission by what its failures do: those that are fatal at once, and those that a spare can cover.

        Each part is given as the hours which, times the rate, make its hazard.
        """
        common, own = self.common_cause * hours, (1 - self.common_cause) * hours
        if not self.standby:
            return common, own
        running = self.required * own
        return common + (1 - self.start_probability) * running, self.start_probability * running

    def _tails(self, hazards: Array) -> tuple[Array, Array]:
        """The chances that too few units survive, and that enough do. Each keeps its digits when it is small."""
        if self.standby:
            too_many = self.count - self.required + 1
            return special.gammainc(too_many, hazards), special.gammaincc(too_many, hazards)
        tail = partial(voting.tail, self.count, self.required, hazards)
        return tail(of_failure=True), tail(of_failure=False)


def series_hazard(groups: Sequence[UnitGroup], hours: float) -> float:
    """The hazard of a system that needs every group, over a mission of `hours`."""
    return math.fsum(group.hazard(hours) for group in groups)


def reliability(groups: Sequence[UnitGroup], hours: float) -> float:
    """The chance that a system which needs every group survives a mission of `hours`."""
    return math.exp(-series_hazard(groups, hours))


def hazard_intervals(
    groups: Sequence[UnitGroup], times: Sequence[float], confidence: float, cells: int = 4096
) -> Array:
    """The equal-tailed credible interval of the system's hazard, as (times, 2) with the high end first.

    Each group's hazard is worked out at a few quantiles of its rate, and interpolated to `cells` of them. More cells
    are more exact. Nothing is sampled.
    """
    shares = np.array([1 + confidence, 1 - confidence]) / 2
    if len(groups) == 1:
        return np.array([groups[0].hazard_at_rate(groups[0].rate_quantile(shares), hours) for hours in times])
    coarse = np.linspace(-6, 6, 121)
    fine, weights = _normal_grid(cells, 6)
    rates = [group.rates_at(coarse) for group in groups]
    intervals = []
    for hours in times:
        logs = (np.log(group.hazard_at_rate(at, hours) + 1e-300) for group, at in zip(groups, rates, strict=True))
        hazards = np.exp([np.interp(fine, coarse, each) for each in logs])
        intervals.append([_quantile_of_sum(hazards, weights, share) for share in shares])
    return np.array(intervals)


def _quantile_of_sum(values: Array, weights: Array, share: float) -> float:
    """The value below which `share` of a sum of independent terms lies.

    `values` is (terms, cells), and each term takes its values with the probabilities `weights`, of shape (cells,). The
    terms are put on an even grid from 0 and convolved by FFT. The grid shrinks until the quantile is well inside it.
    """
    terms, cells = values.shape
    top = 1.1 * float((values @ weights).sum()) / (1 - share)  # By Markov's inequality the quantile is below this.
    damping = np.exp(-_DAMPING * np.arange(cells) / cells)
    for _ in range(8):
        place = np.minimum(values * (cells / top), cells)
        below = place.astype(np.intp)
        offsets = np.arange(terms)[:, None] * (cells + 2)  # Each term has its own stretch of one long histogram.
        # Sharing each value between two cells keeps the mean, however small the term.
        masses = sum(
            np.bincount((offsets + cell).ravel(), (weights * part).ravel(), terms * (cells + 2))
            for cell, part in ((below, 1 - (place - below)), (below + 1, place - below))
        )
        spectrum = np.fft.rfft(np.reshape(masses, (terms, -1))[:, :cells] * damping).prod(axis=0)
        cdf = np.maximum.accumulate(np.cumsum(np.fft.irfft(spectrum, cells) / damping))
        found = float(np.interp(share, cdf, np.arange(cells) + 0.5)) * top / cells
        if found > top / 4 or found < _NEGLIGIBLE:
            break
        top = 2 * found + 4 * top / cells
    return found


def _normal_grid(points: int, reach: float) -> tuple[Array, Array]:
    """Evenly spaced standard normal values from −`reach` to `reach`, and their probabilities, which sum to 1."""
    z = np.linspace(-reach, reach, points)
    return z, special.softmax(-z * z / 2)


def _hazard(fails: Array, survives: Array) -> Array:
    """−ln of the chance of survival, taken from whichever of the two chances is smaller and so more exact."""
    return np.where(
        fails < 0.5, -np.log1p(-np.minimum(fails, 0.5)), -np.log(np.maximum(survives, math.exp(-LARGEST_HAZARD)))
    )
