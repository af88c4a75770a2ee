"""Survival of units whose constant failure rate is Gamma-distributed. A hazard here is −ln of a reliability."""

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

LARGEST_HAZARD = 700.0  # its reliability is as good as 0, and still a float
_NEGLIGIBLE = 1e-280
_DAMPING = 20.0


@dataclass(frozen=True)
class UnitGroup:
    """`count` units, of which `required` must work. They share one rate, Gamma(shape, exposure)."""

    shape: float
    exposure: float
    count: int = 1
    required: int = 1
    standby: bool = False  # the spares wait, and do not age until they are started
    start_probability: float = 1.0  # of a waiting spare; a failed start fails the group
    common_cause: float = 0.0  # the share of the rate that fails all units at once

    @property
    def has_spares(self) -> bool:
        return self.required < self.count

    def rate_quantile(self, share: ArrayLike) -> Array:
        return np.asarray(special.gammaincinv(self.shape, np.asarray(share, dtype=float)) / self.exposure, dtype=float)

    def rate_density(self, rates: Array) -> Array:
        scaled = rates * self.exposure
        return self.exposure * np.exp(special.xlogy(self.shape - 1, scaled) - scaled - special.gammaln(self.shape))

    def hazard_at_rate(self, rates: Array, hours: float) -> Array:
        if not self.has_spares:
            return np.minimum(self.count * rates * hours, LARGEST_HAZARD)
        fatal, survivable = self._exposures(hours)
        return np.minimum(rates * fatal + _hazard(*self._tails(rates * survivable)), LARGEST_HAZARD)

    def hazard(self, hours: float) -> float:
        """Of the reliability averaged over the rate."""
        if not self.has_spares or not self.shape:
            return min(self.shape * math.log1p(self.count * hours / self.exposure), LARGEST_HAZARD)
        fatal, survivable = self._exposures(hours)
        exposure = self.exposure + fatal  # of the rate, given that nothing fatal has happened
        if self.standby:  # the spares that are used up have a negative binomial distribution
            spare, total = self.count - self.required + 1, exposure + survivable
            fails = special.betainc(spare, self.shape, survivable / total)
            rest = float(_hazard(np.asarray(fails), np.asarray(special.betainc(self.shape, spare, exposure / total))))
        else:
            rest = voting.mean_hazard(self.count, self.required, self.shape, survivable / exposure)
        return min(self.shape * math.log1p(fatal / self.exposure) + rest, LARGEST_HAZARD)

    def rates_at(self, z: Array) -> Array:
        return Gamma(self.shape, 1 / self.exposure).quantile(z)

    def _exposures(self, hours: float) -> tuple[float, float]:
        """The hours at the full rate that bring failures which no spare covers, and those which a spare does."""
        common, own = self.common_cause * hours, (1 - self.common_cause) * hours
        if not self.standby:
            return common, own
        running = self.required * own
        return common + (1 - self.start_probability) * running, self.start_probability * running

    def _tails(self, hazards: Array) -> tuple[Array, Array]:
        """The chances that too few units survive, and that enough do. Each is exact when it is small."""
        if self.standby:
            spare = self.count - self.required + 1
            return special.gammainc(spare, hazards), special.gammaincc(spare, hazards)
        tail = partial(voting.tail, self.count, self.required, hazards)
        return tail(of_failure=True), tail(of_failure=False)


def series_hazard(groups: Sequence[UnitGroup], hours: float) -> float:
    return math.fsum(group.hazard(hours) for group in groups)


def reliability(groups: Sequence[UnitGroup], hours: float) -> float:
    return math.exp(-series_hazard(groups, hours))


def hazard_intervals(
    groups: Sequence[UnitGroup], times: Sequence[float], confidence: float, cells: int = 4096
) -> Array:
    """The equal-tailed interval of the system's hazard at each time, the high end first. Nothing is sampled."""
    shares = np.array([1 + confidence, 1 - confidence]) / 2
    if len(groups) == 1:
        return np.array([groups[0].hazard_at_rate(groups[0].rate_quantile(shares), hours) for hours in times])
    coarse, (fine, weights) = np.linspace(-6, 6, 121), _normal_grid(cells, 6)
    rates, intervals = [group.rates_at(coarse) for group in groups], []
    for hours in times:
        logs = (np.log(group.hazard_at_rate(at, hours) + 1e-300) for group, at in zip(groups, rates, strict=True))
        hazards = np.exp([np.interp(fine, coarse, each) for each in logs])
        intervals.append([_quantile_of_sum(hazards, weights, share) for share in shares])
    return np.array(intervals)


def _quantile_of_sum(values: Array, weights: Array, share: float) -> float:
    """Convolve independent terms by FFT, on a grid that closes in on the quantile."""
    terms, cells = values.shape
    top = 1.1 * float((values @ weights).sum()) / (1 - share)  # Markov's bound
    damping = np.exp(-_DAMPING * np.arange(cells) / cells)  # keeps mass beyond the grid from wrapping round
    for _ in range(8):
        place = np.minimum(values * (cells / top), cells)
        below, offsets = place.astype(np.intp), np.arange(terms)[:, None] * (cells + 2)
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
    z = np.linspace(-reach, reach, points)
    return z, special.softmax(-z * z / 2)


def _hazard(fails: Array, survives: Array) -> Array:
    return np.where(
        fails < 0.5, -np.log1p(-np.minimum(fails, 0.5)), -np.log(np.maximum(survives, math.exp(-LARGEST_HAZARD)))
    )
