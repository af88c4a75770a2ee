"""A Bayesian model of walls that thin along straight lines, at rates that are alike within a circuit.

A reading is its location's level, less a rate times the time, plus a normal error. The prior of a rate is a mixture of
50 narrow normal distributions, the kernels, so that every integral has a closed form. A circuit has an unknown median
and spread of rates, which set its weights on the kernels. All the circuit's readings inform those two, and so a
location with few readings leans on its neighbours.

`reading_errors` estimates the error, `fit_lines` reduces each location's readings to a line, and `fit_walls` turns the
lines into `WallEstimates`, which answer questions about any date. Walls are in millimetres, times in years from any
origin, and rates in millimetres a year. There are r readings at n locations.

The form and the constants are this product's own. docs/methods/thickness.md gives the formulas.
"""

from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri, softmax

from .arrays import Array

Places = NDArray[np.intp]  # numbers of locations or circuits, from 0

CENTRES = 0.001 * 1.2 ** np.arange(50)  # the mean rate of each kernel
DRIFT = 0.2  # the standard deviation of the change in a rate after the last reading, as a share of the rate
_VARIANCES = (0.15 * CENTRES) ** 2
_SPREADS = np.array([0.25, 0.4, 0.6, 0.9, 1.3])  # how widely the logarithms of a circuit's rates may scatter
_USUAL_RATE, _SPREAD_OF_MEDIANS = 0.1, 1.5  # the lognormal prior of a circuit's median rate
_TAIL_DEGREES = 4  # of Student's t, whose long tails allow for one location that is unlike its circuit
_ERROR_DEGREES = 4  # how many residuals the stated reading error is worth
_BLOCK = 2_000  # locations at a time, which bounds the memory
# The search for a date interpolates in these rounds. In all others it bisects, which makes sure that it ends.
_INTERPOLATING_ROUNDS = range(4, 10)
_NEGLIGIBLE = 1e-100  # added to weights, since sums of subnormal numbers are very slow


def _kinds_of_circuit() -> tuple[Array, Array]:
    """For each of the 250 pairs of a median and a spread: its log prior (250,), and its kernel weights (250, 50)."""
    medians, spreads = np.repeat(CENTRES, len(_SPREADS)), np.tile(_SPREADS, len(CENTRES))
    distances = np.log(CENTRES / medians[:, None]) / spreads[:, None]
    densities = (1 + distances**2 / _TAIL_DEGREES) ** (-(_TAIL_DEGREES + 1) / 2)
    log_prior = -((np.log(medians / _USUAL_RATE) / _SPREAD_OF_MEDIANS) ** 2) / 2
    return log_prior, densities / densities.sum(axis=1, keepdims=True)


_LOG_PRIOR, _KERNELS = _kinds_of_circuit()


@dataclass(frozen=True)
class Lines:
    """The weighted least-squares line of each location. Every field has shape (n,)."""

    weight: Array  # the sum of 1/error² over its readings
    time: Array  # the weighted mean of their times
    wall: Array  # the weighted mean of their walls
    spread: Array  # the weighted sum of the squares of the times about their mean
    loss: Array  # the wall that the line loses in a year
    last: Array  # the time of the last reading

    def take(self, rows: Places | slice) -> "Lines":
        return Lines(**{name: values[rows] for name, values in vars(self).items()})


def fit_lines(at: Places, time: Array, wall: Array, error: Array) -> Lines:
    """Fits a line to the readings of each location.

    Every argument has shape (r,). `at` numbers the location of each reading, from 0 and with no gap, and `error` is the
    reading's standard deviation.
    """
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
    """The standard deviation of a reading at each location, shape (n,).

    It pools the `stated` one with the scatter about the lines of the location's circuit. `at`, `time` and `wall` are as
    for `fit_lines`, and `circuit`, shape (n,), numbers the circuit of each location.
    """
    lines = fit_lines(at, time, wall, np.ones(len(at)))
    degrees = np.maximum(np.bincount(at) - 2, 0)
    residuals = wall - lines.wall[at] + lines.loss[at] * (time - lines.time[at])
    squares = np.bincount(circuit, np.bincount(at, residuals**2) * (degrees > 0))
    variances = (_ERROR_DEGREES * stated**2 + squares) / (_ERROR_DEGREES + np.bincount(circuit, degrees))
    return np.sqrt(variances)[circuit]


@dataclass(frozen=True)
class WallEstimates:
    """The posterior of each location's wall, as a mixture over the kernels.

    The arrays that its public methods take and give have shape (n,).
    """

    lines: Lines
    weights: Array  # (n, 50); each row sums to 1

    def take(self, rows: Places | slice) -> "WallEstimates":
        return WallEstimates(self.lines.take(rows), self.weights[rows])

    def _rates(self) -> tuple[Array, Array]:
        """The mean and variance of the rate under each kernel, (n, 50) each. Storing them would treble the memory."""
        spread = self.lines.spread[:, None]
        variances = _VARIANCES / (1 + spread * _VARIANCES)
        return variances * (CENTRES / _VARIANCES + spread * self.lines.loss[:, None]), variances

    @property
    def rate(self) -> Array:
        """The mean rate of each location."""
        return np.einsum("ik,ik->i", self.weights, self._rates()[0])

    @property
    def rate_error(self) -> Array:
        """The standard deviation of the rate from the last reading on, with its drift."""
        rates, variances = self._rates()
        squares = (rates - self.rate[:, None]) ** 2 + variances + (DRIFT * CENTRES) ** 2
        return np.sqrt(np.einsum("ik,ik->i", self.weights, squares))

    def mean(self, time: Array) -> Array:
        """The mean wall of each location at its time."""
        return self.lines.wall - self.rate * (time - self.lines.time)

    def below(self, limit: Array, time: Array, error: Array | float = 0.0) -> Array:
        """The chance that each wall is below its limit at its time; with an `error`, that a reading of it is."""
        lines = self.lines
        since_mean = (time - lines.time)[:, None]
        since_last = np.maximum(time - lines.last, 0)[:, None]
        # The wall's variance has three parts: the uncertain rate, its drift, and the uncertain level.
        rates, variance = self._rates()
        variance *= since_mean**2
        variance += since_last**2 * (DRIFT * CENTRES) ** 2
        variance += (1 / lines.weight + error**2)[:, None]
        shortfall = rates * since_mean + (limit - lines.wall)[:, None]
        return np.minimum(np.einsum("ik,ik->i", self.weights, ndtr(shortfall / np.sqrt(variance))), 1)

    def quantile(self, share: float, time: Array) -> Array:
        """The thickness that each wall is below with the chance `share` at its time, found by bisection."""
        reach = 1e3 + 1e2 * np.abs(time - self.lines.time)  # beyond any wall that the kernels allow
        low, high = self.mean(time) - reach, self.mean(time) + reach
        for _ in range(32):
            middle = (low + high) / 2
            is_above = self.below(middle, time) >= share
            low, high = np.where(is_above, low, middle), np.where(is_above, middle, high)
        return high

    def steps_until(self, limit: Array, chance: float, step: float, most: int) -> Array:
        """How many whole steps after its last reading each wall first has this chance of being below its limit.

        A step lasts `step` years. The answer is NaN where it would be more than `most`.
        """
        blocks = (slice(start, start + _BLOCK) for start in range(0, len(limit), _BLOCK))
        return np.concatenate([[], *(self.take(rows)._search(limit[rows], chance, step, most) for rows in blocks)])

    def _search(self, limit: Array, chance: float, step: float, most: int) -> Array:
        """`steps_until` for one block.

        Over a year or two the normal score of the chance is nearly a straight line in time, so once bisection has come
        that close, interpolation ends the search in a few rounds.
        """

        def excess(rows: Places, steps: Array) -> Array:
            """By how much the normal score after these steps is above that of the chance that is sought."""
            walls = self.take(rows)
            chances = walls.below(limit[rows], walls.lines.last + steps * step)
            return ndtri(chances.clip(1e-300, 1 - 1e-15)) - ndtri(chance)

        # Row 0 has the last count of steps that is known to be safe, and row 1 the first that is known not to be.
        ends = np.tile([[0.0], [most]], len(limit))
        excesses = np.array([excess(np.arange(len(limit)), end) for end in ends])
        ends[1] = np.select([excesses[0] >= 0, excesses[1] < 0], [0, np.nan], most)
        for round_number in count():
            rows = np.flatnonzero(ends[1] - ends[0] > 1)
            if not len(rows):
                break
            safe, reached = ends[:, rows]
            under, over = excesses[:, rows]
            share = under / (under - over) if round_number in _INTERPOLATING_ROUNDS else 0.5
            middle = np.round(safe + share * (reached - safe)).clip(safe + 1, reached - 1)
            found = excess(rows, middle)
            side = (found >= 0).astype(int)
            ends[side, rows] = middle
            excesses[side, rows] = found
        return ends[1]


def fit_walls(lines: Lines, circuit: Places) -> WallEstimates:
    """Weighs each location's own line against the rates that its circuit makes likely.

    `circuit`, shape (n,), numbers the circuit of each location.
    """
    spread, loss = lines.spread[:, None], lines.loss[:, None]
    shrinkage = 1 + spread * _VARIANCES
    log_likelihoods = -(spread * (loss - CENTRES) ** 2 / shrinkage + np.log(shrinkage)) / 2
    weights = softmax(log_likelihoods, axis=1) + _NEGLIGIBLE
    # The locations are pooled in blocks, which are cut only between circuits.
    order = np.argsort(circuit, kind="stable")
    starts = np.flatnonzero(np.diff(circuit[order], prepend=-1))
    cuts = starts[np.flatnonzero(np.diff(starts // _BLOCK)) + 1]
    for rows in np.split(order, cuts) if len(order) else ():
        weights[rows] = _pooled(weights[rows], circuit[rows])
    return WallEstimates(lines, weights)


def _pooled(likelihoods: Array, circuit: Places) -> Array:
    """Turns each location's likelihood of each kernel into its posterior weight, both (n, 50).

    The rows of one circuit must be next to one another.
    """
    _, starts, which = np.unique(circuit, return_index=True, return_inverse=True)
    evidence = likelihoods @ _KERNELS.T
    posterior = softmax(_LOG_PRIOR + np.add.reduceat(np.log(evidence), starts), axis=1) + _NEGLIGIBLE
    weights = likelihoods * (np.divide(posterior[which], evidence, out=evidence) @ _KERNELS)
    return weights / weights.sum(axis=1, keepdims=True)
