"""The Weibull distribution of lives by maximum likelihood, with suspensions and late entry."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special
from scipy.optimize import brentq, minimize_scalar

from .arrays import Array, Mask

_SHAPES = 1e-3, 1e3  # between which an estimate is sought
_BOUNDS = 1e-6, 1e6  # and its bounds
_B10_HAZARD = -math.log(0.9)
_LARGEST_LOG = 700.0
_STEP = 1e-3  # of the shape, for a central difference


@dataclass(frozen=True)
class Lives:
    """Each stands for `counts` units, watched from the age `entry` to the greater age `hours`."""

    hours: Array
    failed: Mask
    counts: Array
    entry: Array

    @cached_property
    def failures(self) -> float:
        return float(self.counts[self.failed].sum())

    @property
    def longest(self) -> float:
        return float(self.hours.max())

    def shares_failed(self, at_first_entry: float = 0.0) -> tuple[Array, Array]:
        """The distinct ages of failure in hours, and the share failed at each: the middle of Kaplan and Meier's step.

        The lives say nothing of the ages before the first `entry`. `at_first_entry` is the share failed by then.
        """
        ages, step = np.unique(self.hours[self.failed], return_inverse=True)

        def units_before(edges: Array) -> Array:
            order = np.argsort(edges)
            return np.append(0, self.counts[order].cumsum())[np.searchsorted(edges[order], ages)]

        at_risk = units_before(self.entry) - units_before(self.hours)
        surviving = np.cumprod(1 - np.bincount(step, self.counts[self.failed]) / at_risk)
        return ages, 1 - (1 - at_first_entry) * (surviving + np.append(1, surviving[:-1])) / 2


@dataclass(frozen=True)
class Weibull:
    shape: float
    scale: float

    @property
    def b10(self) -> float:
        """The age by which one in ten has failed."""
        return self.scale * _B10_HAZARD ** (1 / self.shape)

    def share_failed(self, hours: float) -> float:
        """The share of new units that have failed by this age."""
        return -math.expm1(-self._hazard(hours))

    def chance_of_run(self, hours: float) -> float:
        """That a unit which is renewed at each failure runs this long from a moment chosen at random."""
        return float(special.gammaincc(1 / self.shape, self._hazard(hours)))

    def _hazard(self, hours: float) -> float:
        if not hours:
            return 0.0
        return math.exp(min(self.shape * math.log(hours / self.scale), _LARGEST_LOG))


@dataclass(frozen=True)
class Bounds:
    """NaN where the lives set no limit."""

    shape_lower: float = math.nan
    shape_upper: float = math.nan
    b10_lower: float = math.nan


class _Profile:
    """The likelihood of a shape at its best scale. Ages are shares of the longest, so that no power overflows."""

    def __init__(self, lives: Lives) -> None:
        self.log_longest = math.log(lives.hours.max())
        self.logs, self.counts = np.log(lives.hours) - self.log_longest, lives.counts
        self.failures = lives.failures
        self.failed_logs = float((self.logs * self.counts)[lives.failed].sum())
        entered = lives.entry / lives.hours
        self.late = np.flatnonzero(entered)
        self.log_entered = np.log(entered[self.late])

    def _terms(self, shape: float) -> tuple[Array, Array]:
        """Each life's t^β − entry^β, and for the late ones entry^β."""
        terms = self.counts * np.exp(shape * self.logs)
        if not len(self.late):
            return terms, self.log_entered
        unseen = terms[self.late] * np.exp(shape * self.log_entered)
        terms[self.late] *= -np.expm1(shape * self.log_entered)
        return terms, unseen

    def slope(self, shape: float) -> float:
        terms, unseen = self._terms(shape)
        # Not a dot product, whose threads stall on a busy machine.
        mean_log = ((terms * self.logs).sum() - (unseen * self.log_entered).sum()) / terms.sum()
        return float(1 / shape + self.failed_logs / self.failures - mean_log)

    def at(self, shape: float) -> tuple[float, float]:
        """The log-likelihood, but for a constant, and ln of the cumulative hazard at the longest age."""
        log_hazard = math.log(self.failures / self._terms(shape)[0].sum())
        return self.failures * (math.log(shape) + log_hazard) + shape * self.failed_logs, log_hazard


def fit(lives: Lives) -> Weibull | None:
    """None where the likelihood has no peak, as when the only failure is the longest life."""
    if not lives.failures:
        return None
    profile = _Profile(lives)
    if math.isnan(shape := _root(profile.slope, *_SHAPES)):
        return None
    log_scale = profile.log_longest - profile.at(shape)[1] / shape
    return Weibull(shape, math.exp(log_scale)) if abs(log_scale) < _LARGEST_LOG else None


def bounds(lives: Lives, fitted: Weibull, confidence: float) -> Bounds:
    """By likelihood ratio: the extremes over all the Weibulls whose likelihood is near enough to the best."""
    profile = _Profile(lives)
    floor = profile.at(fitted.shape)[0] - float(special.chdtri(1, 1 - confidence)) / 2

    def surplus(shape: float) -> float:
        return profile.at(shape)[0] - floor

    def bound(near: float, far: float) -> float:
        return _root(surplus, fitted.shape, near) if surplus(near) < 0 else _root(surplus, near, far)

    lower, upper = bound(fitted.shape / 2, _BOUNDS[0]), bound(fitted.shape * 2, _BOUNDS[1])
    if math.isnan(lower + upper):
        return Bounds(lower, upper)

    def least_log_b10(log_shape: float) -> float:
        likelihood, log_hazard = profile.at(shape := math.exp(log_shape))
        most = log_hazard + _log_hazard_ratio((likelihood - floor) / profile.failures)
        return (math.log(_B10_HAZARD) - most) / shape

    least = minimize_scalar(least_log_b10, bounds=(math.log(lower), math.log(upper)), method="bounded").fun
    return Bounds(lower, upper, math.exp(min(profile.log_longest + least, _LARGEST_LOG)))


def shows_wear_out(lives: Lives, significance: float) -> bool:
    """Whether the shape is above 1, by a test that a constant rate passes with the chance `significance`.

    The root R of the likelihood ratio is too large where failures are few: five from a constant rate pass its 5% point
    one time in seven. So R + ln(Q/R)/R must pass too, which has the form of Barndorff-Nielsen's r*. Q is the score at a
    shape of 1, in standard deviations. Where the longest life is a failure, that failure has also set the end of the
    watch, and Q is divided by the fitted shape so that it does not count as evidence. `benchmarks/failures.py`
    measures how often the test errs.
    """
    fitted = fit(lives)
    if fitted is None or fitted.shape <= 1:
        return False
    profile = _Profile(lives)
    critical = -float(special.ndtri(significance))
    gain = profile.at(fitted.shape)[0] - profile.at(1)[0]
    root = math.sqrt(2 * max(gain, 0))
    information = (profile.slope(1 - _STEP) - profile.slope(1 + _STEP)) / (2 * _STEP)  # for each failure
    if root <= critical or information <= 0:
        return False
    score = profile.slope(1) * math.sqrt(lives.failures / information)
    if lives.failed[lives.hours == lives.longest].any():
        score /= fitted.shape
    return root + math.log(score / root) / root > critical


def _log_hazard_ratio(fall: float) -> float:
    """How far ln of the hazard can rise before the log-likelihood has fallen by this much for each failure."""
    return float(brentq(lambda rise: math.expm1(rise) - rise - fall, 0, 1 + fall)) if fall > 0 else 0.0


def _root(function: Callable[[float], float], first: float, second: float) -> float:
    """Between two shapes, or NaN."""
    try:
        return math.exp(brentq(lambda log: function(math.exp(log)), math.log(first), math.log(second), xtol=1e-11))
    except ValueError:  # it has one sign at both ends
        return math.nan
