"""The Weibull distribution of lives by maximum likelihood, with suspensions and late entry.

A unit survives to the age t with the chance exp(−H), where H = (t/scale)^shape is its cumulative hazard. For any shape
the likeliest scale has a closed form, which leaves a likelihood of the shape alone: the profile. `fit` finds its peak,
`bounds` finds where it has fallen by χ²/2, and `shows_wear_out` compares the peak with a shape of 1, a constant rate.
Ages are in hours, though any one unit will do.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special
from scipy.optimize import brentq, minimize_scalar

from .arrays import Array, Mask

_SHAPES = 1e-3, 1e3  # The estimate of the shape is sought between these.
_BOUNDS = 1e-6, 1e6  # Its confidence bounds are sought between these.
_B10_HAZARD = -math.log(0.9)  # The cumulative hazard at which one unit in ten has failed.
_LARGEST_LOG = 700.0  # The exponential of anything much larger overflows.
_STEP = 1e-3  # The step in the shape for a central difference.


@dataclass(frozen=True)
class Lives:
    """Arrays of one length. Each place stands for `counts` units, watched from the age `entry` to the greater `hours`.

    They failed at that age where `failed` is true. Otherwise they still worked, which is called a suspension.
    """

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
        ages, age_index = np.unique(self.hours[self.failed], return_inverse=True)

        def units_before(edges: Array) -> Array:
            """For each age of failure, the number of units whose age in `edges` lies below it."""
            order = np.argsort(edges)
            return np.append(0, self.counts[order].cumsum())[np.searchsorted(edges[order], ages)]

        at_risk = units_before(self.entry) - units_before(self.hours)
        surviving = np.cumprod(1 - np.bincount(age_index, self.counts[self.failed]) / at_risk)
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
        """The chance that a unit which is renewed at each failure runs this long from a moment chosen at random."""
        return float(special.gammaincc(1 / self.shape, self._hazard(hours)))

    def _hazard(self, hours: float) -> float:
        if not hours:
            return 0.0
        return math.exp(min(self.shape * math.log(hours / self.scale), _LARGEST_LOG))


@dataclass(frozen=True)
class Bounds:
    """Confidence bounds on the shape and on the B10 life in hours. One is NaN where the lives set no limit."""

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
        self.late = np.flatnonzero(entered)  # The places of the lives that were not watched from new.
        self.log_entered = np.log(entered[self.late])

    def _terms(self, shape: float) -> tuple[Array, Array]:
        """t^β − entry^β for every life, and entry^β for those that entered late. Both are times the count."""
        terms = self.counts * np.exp(shape * self.logs)
        if not len(self.late):
            return terms, self.log_entered
        unseen = terms[self.late] * np.exp(shape * self.log_entered)
        terms[self.late] *= -np.expm1(shape * self.log_entered)
        return terms, unseen

    def slope(self, shape: float) -> float:
        """The derivative of the log-likelihood by the shape, divided by the number of failures."""
        terms, unseen = self._terms(shape)
        # A dot product would be shorter, but it starts threads that stall on a busy machine.
        mean_log = ((terms * self.logs).sum() - (unseen * self.log_entered).sum()) / terms.sum()
        return float(1 / shape + self.failed_logs / self.failures - mean_log)

    def at(self, shape: float) -> tuple[float, float]:
        """The log-likelihood, up to a constant, and ln of the likeliest cumulative hazard at the longest age."""
        log_hazard = math.log(self.failures / self._terms(shape)[0].sum())
        return self.failures * (math.log(shape) + log_hazard) + shape * self.failed_logs, log_hazard


def fit(lives: Lives) -> Weibull | None:
    """The likeliest Weibull. None where the likelihood has no peak, as when the only failure is the longest life."""
    if not lives.failures:
        return None
    profile = _Profile(lives)
    shape = _root(profile.slope, *_SHAPES)
    if math.isnan(shape):
        return None
    log_scale = profile.log_longest - profile.at(shape)[1] / shape
    return Weibull(shape, math.exp(log_scale)) if abs(log_scale) < _LARGEST_LOG else None


def bounds(lives: Lives, fitted: Weibull, confidence: float) -> Bounds:
    """Likelihood-ratio bounds around `fitted`, which is `fit(lives)`, at a two-sided `confidence` such as 0.9.

    They are the extremes over all the Weibulls whose log-likelihood is within χ²/2 of the best.
    """
    profile = _Profile(lives)
    floor = profile.at(fitted.shape)[0] - float(special.chdtri(1, 1 - confidence)) / 2

    def surplus(shape: float) -> float:
        return profile.at(shape)[0] - floor

    def bound(near: float, far: float) -> float:
        """Tries the short bracket first, since most bounds lie within a factor of 2 of the estimate."""
        return _root(surplus, fitted.shape, near) if surplus(near) < 0 else _root(surplus, near, far)

    lower, upper = bound(fitted.shape / 2, _BOUNDS[0]), bound(fitted.shape * 2, _BOUNDS[1])
    if math.isnan(lower + upper):
        return Bounds(lower, upper)

    def least_log_b10(log_shape: float) -> float:
        """ln of the shortest B10 life within the bounds at this shape, as a share of the longest life."""
        shape = math.exp(log_shape)
        likelihood, log_hazard = profile.at(shape)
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
    """The shape between `first` and `second` at which `function` is 0, or NaN if there is none."""
    try:
        return math.exp(brentq(lambda log: function(math.exp(log)), math.log(first), math.log(second), xtol=1e-11))
    except ValueError:  # The function has the same sign at both ends.
        return math.nan
