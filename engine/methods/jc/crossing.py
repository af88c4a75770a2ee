"""Where β meets its target as one input varies: by JC, and again by simulation.

Where β falls slowly, a probability that JC has 20% too low moves a date by many years. JC's crossing is cheap, and is
found by refining the interval in which the curve passes the target, until it is smooth enough to interpolate.
Simulations are dear and noisy, so at most ten close in on theirs, by Newton steps from JC's crossing within a bracket.

The *safe end* of a range is the one from which the target is approached, such as the earliest age. A *place* is a
distance from that end, in the input's unit, so that the search need not know which way the values run.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.polynomial import Polynomial
from scipy.optimize import brentq
from scipy.special import ndtr

from ...maths.arrays import Array
from ...maths.design_points.scan import ray_scan
from ...maths.simulation.system import Estimate
from .varied_input import VariedInput

_REFINEMENTS, _REFINING_POINTS = 4, 9
_STRAIGHT = 2e-3  # across a smaller step of β, a straight line is exact enough
_SMOOTH = 1e-5  # for the fourth differences of β; a polynomial then gives β to better than 10⁻⁶
_EXACT = 1e-12  # of the spacing
_JUMP = 0.1  # a step of β that is still larger after refining is a jump

_MOST_SIMULATIONS = 10
_CLOSE = 0.02  # in β; from so near the target, one step along the slope reaches it
_DOUBT_OF_SLOPE = 0.25  # this share of the last step is added to the error
_CLEARLY_APART = 8  # standard errors between two simulations, for their slope to be used
_NEARBY = 0.6  # in β, beyond which the curve bends too much for that
_NUDGE = 0.05  # of the curve's spacing, to take JC's slope
_SCOUTED_POINTS, _SCOUTING_SAMPLES = 12, 65_536
_COUNTABLE = 30  # failures that the target must allow among those samples, for their count to tell


@dataclass(frozen=True)
class Curve:
    """β by JC, from the safe end of a range to the other. NaN marks a gap."""

    values: Array
    betas: Array


@dataclass(frozen=True)
class SimulatedCrossing:
    value: float | None  # None where the target holds throughout, or is lost from the start
    error: float = 0.0  # two standard errors
    is_lost_at_start: bool = False


@dataclass(frozen=True)
class _Trial:
    """One simulation."""

    place: float  # how far from the safe end
    surplus: float  # simulated β less the target
    noise: float  # the standard error of that β


def first_crossing(values: Array, betas: Array, target: float, solve: Callable[[Array], Array]) -> float | None:
    """The first value at which β passes the target. None where it never does, or is unknown before it does.

    `betas` belong to `values`, and `solve` gives β at further values between them.
    """
    for refinements in range(_REFINEMENTS, -1, -1):
        if betas[0] == target:
            return float(values[0])
        ended = np.isnan(betas) | (betas == target) | ((betas > target) != (betas[0] > target))
        at = int(ended.argmax())
        if not ended[at] or np.isnan(betas[at]):
            return None
        if refinements < _REFINEMENTS and betas[at] != target and _is_smooth(betas):
            surplus = Polynomial.fit(values, betas - target, len(values) - 1)
            if surplus(values[at - 1]) * surplus(values[at]) < 0:
                return float(brentq(surplus, values[at - 1], values[at], xtol=_EXACT * abs(values[1] - values[0])))
        values, betas = values[at - 1 : at + 1], betas[at - 1 : at + 1]
        if not refinements or abs(betas[1] - betas[0]) < _STRAIGHT:
            break
        values = np.linspace(values[0], values[1], _REFINING_POINTS)
        betas = np.concatenate([betas[:1], solve(values[1:-1]), betas[1:]])
    if not abs(betas[1] - betas[0]) < _JUMP:  # at a jump, take the side that meets the target
        return float(values[betas.argmax()])
    return float(values[0] + (values[1] - values[0]) * (target - betas[0]) / (betas[1] - betas[0]))


def _is_smooth(betas: Array) -> bool:
    """Whether a polynomial through these evenly spaced points can stand for the curve. A kink or a jump cannot."""
    return bool(np.isfinite(betas).all() and np.abs(np.diff(betas, 4)).max() < _SMOOTH)


def simulated_crossing(
    varied: VariedInput, curve: Curve, target: float, by_jc: float | None, present: Estimate
) -> SimulatedCrossing:
    """The first value along the curve at which simulation loses the target.

    `by_jc` is the crossing by JC, and `present` is the simulated probability of the case as it stands.
    """
    finder = _CrossingSearch(varied, curve, target)
    if 0 <= finder.place_of(varied.now) <= finder.length and present.pf:
        finder.record(finder.place_of(varied.now), present)
    guess = finder.worst_passing_place() if by_jc is None else finder.place_of(by_jc)
    for place in _overlooked_places(finder, before=finder.length if by_jc is None else guess):
        if finder.trial(place).surplus < 0:
            return finder.close_in(place)
    return finder.close_in(guess)


def _overlooked_places(finder: "_CrossingSearch", before: float) -> Iterator[float]:
    """Places at which a small sample shows failure that JC cannot see, as where a formula has no value."""
    places = finder.places[np.unique(np.linspace(0, len(finder.places) - 1, _SCOUTED_POINTS).round().astype(int))]
    allowed = float(ndtr(-finder.target)) * _SCOUTING_SAMPLES
    for place in places[places < before]:
        system = finder.varied.system(finder.value_at(place))
        scan = ray_scan(system.space.size).u
        scan = scan[:, np.linalg.norm(scan, axis=0) < finder.target + 1]
        drawn = system.space.draw(finder.varied.runner.random(0), _SCOUTING_SAMPLES)
        failures = np.count_nonzero(~(system.margin(drawn, _SCOUTING_SAMPLES) >= 0))
        is_undefined_nearby = np.isnan(system.margin(system.space.inputs(scan), scan.shape[1])).any()
        if failures > allowed + 2 * math.sqrt(allowed) or (is_undefined_nearby and allowed < _COUNTABLE):
            yield float(place)


@dataclass
class _CrossingSearch:
    """Steps towards the target along the slope of β, and halves the bracket where that leads astray."""

    varied: VariedInput
    curve: Curve
    target: float
    trials: dict[float, _Trial] = field(default_factory=dict)

    @property
    def places(self) -> Array:
        return np.abs(self.curve.values - self.curve.values[0])

    @property
    def length(self) -> float:
        return float(self.places[-1])

    def place_of(self, value: float) -> float:
        return float((value - self.curve.values[0]) * np.sign(self.curve.values[-1] - self.curve.values[0]))

    def value_at(self, place: float) -> float:
        return float(np.interp(place, [0, self.length], self.curve.values[[0, -1]]))

    def worst_passing_place(self) -> float:
        """The place of JC's lowest β that still meets the target. Of equal ones, the furthest."""
        betas = np.where(self.curve.betas >= self.target, self.curve.betas, np.nan)
        return 0.0 if np.isnan(betas).all() else float(self.places[betas == np.nanmin(betas)][-1])

    def record(self, place: float, estimate: Estimate) -> None:
        density = math.exp(-(estimate.beta**2) / 2) / math.sqrt(2 * math.pi)
        self.trials[place] = _Trial(place, estimate.beta - self.target, estimate.error / density if density else 0.0)

    def trial(self, place: float) -> _Trial:
        if place not in self.trials:
            self.record(place, self.varied.simulated(self.value_at(place)).estimate)
        return self.trials[place]

    def close_in(self, place: float) -> SimulatedCrossing:
        """Finds the crossing, with the first simulation at this place."""
        for _ in range(_MOST_SIMULATIONS):
            trial = self.trial(place)
            held, lost = self._bracket()
            if lost and not lost.place:
                return SimulatedCrossing(None, is_lost_at_start=True)
            slope = self._slope(trial)
            aimed = trial.place - trial.surplus / slope if slope < 0 else math.nan
            low, high = held.place if held else 0.0, lost.place if lost else self.length
            if low <= aimed <= high and abs(trial.surplus) < max(_CLOSE, 2 * trial.noise):
                error = 2 * trial.noise / -slope + _DOUBT_OF_SLOPE * abs(aimed - trial.place)
                return SimulatedCrossing(self.value_at(aimed), error)
            if low < aimed < high:
                place = aimed
            elif held and lost:
                place = (low + high) / 2
            elif lost or low < self.length:
                place = 0.0 if lost else self.length
            else:
                return SimulatedCrossing(None)
        return self._safe_side()

    def _bracket(self) -> tuple[_Trial | None, _Trial | None]:
        """The first trial that lost the target, and the last one before it."""
        ordered = sorted(self.trials.values(), key=lambda trial: trial.place)
        first_lost = next((at for at, trial in enumerate(ordered) if trial.surplus < 0), len(ordered))
        return ordered[first_lost - 1] if first_lost else None, next(iter(ordered[first_lost:]), None)

    def _slope(self, trial: _Trial) -> float:
        """The slope of β by place: between simulations that are near but clearly apart, or else along JC's curve."""
        others = [
            other
            for other in self.trials.values()
            if _CLEARLY_APART * math.hypot(trial.noise, other.noise) < abs(other.surplus - trial.surplus) < _NEARBY
        ]
        if others:
            other = min(others, key=lambda each: abs(each.place - trial.place))
            return (other.surplus - trial.surplus) / (other.place - trial.place)
        reach = _NUDGE * np.diff(self.places)[max(int(self.places.searchsorted(trial.place)) - 1, 0)]
        ends = np.clip([trial.place - reach, trial.place + reach], 0, self.length)
        betas = self.varied.betas(np.array([self.value_at(end) for end in ends]))
        return float(np.diff(betas)[0] / np.diff(ends)[0]) if np.isfinite(betas).all() else math.nan

    def _safe_side(self) -> SimulatedCrossing:
        """The last place that met the target, for a jump or a curve too flat to close in on."""
        held, lost = self._bracket()
        if held is None:
            return SimulatedCrossing(None, is_lost_at_start=True)
        return SimulatedCrossing(self.value_at(held.place), (lost.place if lost else self.length) - held.place)
