"""Walls that thin along straight lines, at rates that are alike within a circuit. In millimetres and years.

The form and the constants are this product's own. docs/methods/thickness.md states them.
"""

from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri, softmax

from .arrays import Array

Places = NDArray[np.intp]

CENTRES = 0.001 * 1.2 ** np.arange(50)  # of the normal kernels that a rate comes from
DRIFT = 0.2  # of a rate after the last reading, as a share of it
_VARIANCES = (0.15 * CENTRES) ** 2
_SPREADS = np.array([0.25, 0.4, 0.6, 0.9, 1.3])  # of the logarithms of a circuit's rates
_USUAL_RATE, _SPREAD_OF_MEDIANS = 0.1, 1.5
_TAIL_DEGREES = 4
_ERROR_DEGREES = 4  # how many residuals the stated reading error is worth
_BLOCK = 2_000  # locations at a time, which bounds the memory
_INTERPOLATING_TURNS = range(4, 10)  # of the search for a date; halving before and after makes sure that it ends
_NEGLIGIBLE = 1e-100  # added to weights, since sums of subnormal numbers are very slow


def _kinds_of_circuit() -> tuple[Array, Array]:
    """For each pair of a median and a spread, its log prior and its weight on each kernel."""
    medians, spreads = np.repeat(CENTRES, len(_SPREADS)), np.tile(_SPREADS, len(CENTRES))
    distances = np.log(CENTRES / medians[:, None]) / spreads[:, None]
    densities = (1 + distances**2 / _TAIL_DEGREES) ** (-(_TAIL_DEGREES + 1) / 2)
    log_prior = -((np.log(medians / _USUAL_RATE) / _SPREAD_OF_MEDIANS) ** 2) / 2
    return log_prior, densities / densities.sum(axis=1, keepdims=True)


_LOG_PRIOR, _KERNELS = _kinds_of_circuit()


@dataclass(frozen=True)
class Lines:
    """The weighted least-squares line of each location."""

    weight: Array
    time: Array  # the means
    wall: Array
    spread: Array  # the weighted sum of the squares of the times about their mean
    loss: Array  # per year
    last: Array  # the time of the last reading

    def take(self, rows: Places | slice) -> "Lines":
        return Lines(**{name: values[rows] for name, values in vars(self).items()})


def fit_lines(at: Places, time: Array, wall: Array, error: Array) -> Lines:
    """`at` numbers the location of each reading, from 0 and with no gap."""
    weights = error**-2.0

    def total(values: Array | float) -> Array:
        return np.bincount(at, weights * values).astype(float)

    weight = total(1.0)
    last = np.full(len(weight), -np.inf)
    np.maximum.at(last, at, time)
    age = time - last[at]  # exactly 0 for a lone reading, which then has no slope
    mean_age, mean_wall = total(age) / weight, total(wall) / weight
    offset = age - mean_age[at]
    spread = total(offset**2)
    loss = total(offset * (mean_wall[at] - wall)) / np.where(spread > 0, spread, 1)
    return Lines(weight, last + mean_age, mean_wall, spread, loss, last)


def reading_errors(at: Places, time: Array, wall: Array, circuit: Places, stated: float) -> Array:
    """For each location, the stated error pooled with the scatter about the lines of its circuit."""
    lines, degrees = fit_lines(at, time, wall, np.ones(len(at))), np.maximum(np.bincount(at) - 2, 0)
    residuals = wall - lines.wall[at] + lines.loss[at] * (time - lines.time[at])
    squares = np.bincount(circuit, np.bincount(at, residuals**2) * (degrees > 0))
    return np.sqrt((_ERROR_DEGREES * stated**2 + squares) / (_ERROR_DEGREES + np.bincount(circuit, degrees)))[circuit]


@dataclass(frozen=True)
class Walls:
    """What is known of each wall: a mixture with a row for each location and a column for each kernel."""

    lines: Lines
    weights: Array

    def take(self, rows: Places | slice) -> "Walls":
        return Walls(self.lines.take(rows), self.weights[rows])

    def _rates(self) -> tuple[Array, Array]:
        """The mean and variance of the rate under each kernel. Not kept, since they would treble the memory."""
        spread = self.lines.spread[:, None]
        variances = _VARIANCES / (1 + spread * _VARIANCES)
        return variances * (CENTRES / _VARIANCES + spread * self.lines.loss[:, None]), variances

    @property
    def rate(self) -> Array:
        return np.einsum("ik,ik->i", self.weights, self._rates()[0])

    @property
    def rate_error(self) -> Array:
        """The standard deviation of the rate from the last reading on, with its drift."""
        rates, variances = self._rates()
        squares = (rates - self.rate[:, None]) ** 2 + variances + (DRIFT * CENTRES) ** 2
        return np.sqrt(np.einsum("ik,ik->i", self.weights, squares))

    def mean(self, time: Array) -> Array:
        return self.lines.wall - self.rate * (time - self.lines.time)

    def below(self, limit: Array, time: Array, error: Array | float = 0.0) -> Array:
        """The chance that each wall is below its limit at its time; with an `error`, that a reading of it is."""
        lines, (rates, variance) = self.lines, self._rates()
        since_mean, since_last = (time - lines.time)[:, None], np.maximum(time - lines.last, 0)[:, None]
        variance *= since_mean**2
        variance += since_last**2 * (DRIFT * CENTRES) ** 2
        variance += (1 / lines.weight + error**2)[:, None]
        shortfall = rates * since_mean + (limit - lines.wall)[:, None]
        return np.minimum(np.einsum("ik,ik->i", self.weights, ndtr(shortfall / np.sqrt(variance))), 1)

    def quantile(self, share: float, time: Array) -> Array:
        reach = 1e3 + 1e2 * np.abs(time - self.lines.time)  # beyond any wall that the kernels allow
        low, high = self.mean(time) - reach, self.mean(time) + reach
        for _ in range(32):
            middle = (low + high) / 2
            is_above = self.below(middle, time) >= share
            low, high = np.where(is_above, low, middle), np.where(is_above, middle, high)
        return high

    def steps_until(self, limit: Array, chance: float, step: float, most: int) -> Array:
        """The first count of steps from the last reading at which `below` reaches the chance; NaN beyond `most`."""
        blocks = (slice(start, start + _BLOCK) for start in range(0, len(limit), _BLOCK))
        return np.concatenate([[], *(self.take(rows)._search(limit[rows], chance, step, most) for rows in blocks)])

    def _search(self, limit: Array, chance: float, step: float, most: int) -> Array:
        """Bisects, then interpolates: over a year or two, the normal score of the chance is all but straight."""

        def excess(rows: Places, steps: Array) -> Array:
            walls = self.take(rows)
            return ndtri(walls.below(limit[rows], walls.lines.last + steps * step).clip(1e-300, 1 - 1e-15)) - ndtri(
                chance
            )

        ends = np.tile([[0.0], [most]], len(limit))  # the last count known to be safe, and the first known not to be
        excesses = np.array([excess(np.arange(len(limit)), end) for end in ends])
        ends[1] = np.select([excesses[0] >= 0, excesses[1] < 0], [0, np.nan], most)
        for turn in count():
            if not len(rows := np.flatnonzero(ends[1] - ends[0] > 1)):
                break
            (safe, reached), (under, over) = ends[:, rows], excesses[:, rows]
            share = under / (under - over) if turn in _INTERPOLATING_TURNS else 0.5
            middle = np.round(safe + share * (reached - safe)).clip(safe + 1, reached - 1)
            found = excess(rows, middle)
            side = (found >= 0).astype(int)
            ends[side, rows], excesses[side, rows] = middle, found
        return ends[1]


def fit_walls(lines: Lines, circuit: Places) -> Walls:
    """Weighs each location's own line against the rates that its circuit makes likely."""
    spread, loss = lines.spread[:, None], lines.loss[:, None]
    shrinkage = 1 + spread * _VARIANCES
    weights = softmax(-(spread * (loss - CENTRES) ** 2 / shrinkage + np.log(shrinkage)) / 2, axis=1) + _NEGLIGIBLE
    order = np.argsort(circuit, kind="stable")
    starts = np.flatnonzero(np.diff(circuit[order], prepend=-1))
    cuts = starts[np.flatnonzero(np.diff(starts // _BLOCK)) + 1]  # between whole circuits
    for rows in np.split(order, cuts) if len(order) else ():
        weights[rows] = _pooled(weights[rows], circuit[rows])
    return Walls(lines, weights)


def _pooled(likelihoods: Array, circuit: Places) -> Array:
    """The locations of each circuit stand together."""
    _, starts, which = np.unique(circuit, return_index=True, return_inverse=True)
    evidence = likelihoods @ _KERNELS.T
    posterior = softmax(_LOG_PRIOR + np.add.reduceat(np.log(evidence), starts), axis=1) + _NEGLIGIBLE
    weights = likelihoods * (np.divide(posterior[which], evidence, out=evidence) @ _KERNELS)
    return weights / weights.sum(axis=1, keepdims=True)
