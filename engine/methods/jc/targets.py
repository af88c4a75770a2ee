"""The mean or standard deviation of one variable at which β meets its target.

β is tried at values ever further from the present one, and only in the direction that an engineer means: more load or
less strength is worse. The crossing is found on that curve by JC, and again by simulation.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array
from ...maths.design_points.batch import series_beta
from ...maths.design_points.search import search
from ...maths.simulation.planning import simulate
from ...model.problems import InputError
from .calculation import Analysis
from .crossing import Curve, first_crossing, simulated_crossing
from .model import limit_states, moment_fault
from .varied_input import VariedInput
from .work import simulation_seconds

_DIGITS = 4
_GROWTH = 1.5 ** np.arange(1, 19)  # each try goes half as far again as the last
_AMPLE = 2  # where JC's β is this far above the target, the simulated β is taken to be above it too
_MOST_TRIES = 8
_SECONDS_FOR_TRIES = 20


class UnboundedInput(VariedInput):
    """An input that may be tried at any value. β is NaN at one that the variable or its correlations cannot have."""

    def allows(self, value: float) -> bool:
        moments = {"mean": self.variable["mean"], "std": self.variable["std"] or 0, self.column: value}
        return moment_fault(self.variable, **moments) is None

    def betas(self, values: Array) -> Array:
        betas, allowed = np.full(len(values), np.nan), np.array([self.allows(value) for value in values])
        try:
            if allowed.any():
                betas[allowed] = super().betas(values[allowed])
        except InputError:
            self.runner.progress(0)  # raises again if it was the deadline, not the value
            return np.concatenate([self.betas(value[None]) for value in values]) if len(values) > 1 else betas
        return betas


@dataclass(frozen=True)
class Needed:
    """Values that meet the target, rounded to the safe side."""

    harmful: float  # 1 where a higher value is less safe, else −1
    by_jc: float | None = None
    simulated: float | None = None
    is_simulated: bool = False
    is_refuted: bool = False  # simulation finds no value that meets the target
    error: float = 0.0  # two standard errors of the simulated value

    @property
    def cautious(self) -> float | None:
        """The safer of the two values."""
        found = [value for value in (self.by_jc, self.simulated) if value is not None and not self.is_refuted]
        return min(found, key=lambda value: self.harmful * value, default=None)


def needed_value(varied: UnboundedInput, analysis: Analysis, alpha: float, target: float) -> Needed:
    """The values that give the target. `alpha` is the variable's sensitivity, or 0 for a constant."""
    harmful = _harmful_direction(varied, alpha)
    safer, worse = (_curve_outwards(varied, side, analysis.beta) for side in (-harmful, harmful))
    towards = worse if analysis.beta >= target else safer
    exact = first_crossing(towards.values, towards.betas, target, varied.betas)
    if exact is None:
        return Needed(harmful)
    by_jc = _rounded(varied, exact, harmful)
    if analysis.simulation is None:
        return Needed(harmful, by_jc)
    # Far out on the safe side, a skewed variable's tail can turn β round, so the curve starts at its best point.
    safe_end = int(np.argmax(np.minimum(safer.betas, target + _AMPLE)))
    curve = Curve(
        np.append(safer.values[safe_end:0:-1], worse.values), np.append(safer.betas[safe_end:0:-1], worse.betas)
    )
    found = simulated_crossing(varied, curve, target, exact, analysis.simulation.estimate)
    simulated = None if found.value is None else _rounded(varied, found.value, harmful)
    return Needed(harmful, by_jc, simulated, is_simulated=True, is_refuted=found.is_lost_at_start, error=found.error)


def value_to_suggest(varied: UnboundedInput, analysis: Analysis, needed: Needed, target: float) -> float | None:
    """A value with which the case itself, with its own seed and samples, meets the target. None if none is found.

    Exactly at the target, sampling noise would leave every other case just short of it, and so still overdue. So the
    value is tried, and is moved to the safe side in growing steps until it passes.
    """
    value = needed.cautious
    if value is None:
        return None
    settings = analysis.inputs.settings
    if needed.simulated is not None:
        with_allowance = _rounded(varied, needed.simulated - needed.harmful * needed.error, needed.harmful)
        value = min(value, with_allowance, key=lambda each: needed.harmful * each)
    is_met_now = analysis.lowest_beta >= target
    # A run that is too long to repeat is also so precise that the allowance covers its noise.
    is_too_long = simulation_seconds(analysis.inputs, analysis.system) > _SECONDS_FOR_TRIES / _MOST_TRIES
    technique, samples = ("auto", None) if is_too_long else (settings["simulation"], settings["samples"])
    step = max(needed.error / 2, 10.0 ** -_decimals(varied, value))
    for _ in range(_MOST_TRIES):
        if is_met_now and needed.harmful * (value - varied.now) <= 0:
            return varied.now
        if not varied.allows(value):
            return None
        if _lowest_beta(varied, value, technique, samples) >= target:
            return value
        value = _rounded(varied, value - needed.harmful * step, needed.harmful)
        step *= 2
    return None


def _lowest_beta(varied: VariedInput, value: float, technique: str, samples: int | None) -> float:
    """The lower of JC's β and the simulated one, as the case would give them with this value."""
    system = varied.system(value)
    searches, simulated = [search(state) for state in limit_states(system)], math.nan
    if technique != "none":
        simulation = simulate(system, searches, technique, samples, varied.runner)
        searches, simulated = list(simulation.searches), simulation.estimate.beta
    return float(np.fmin(series_beta(np.array([found.beta for found in searches])), simulated))


def _harmful_direction(varied: UnboundedInput, alpha: float) -> float:
    """More spread is harmful, and so is more of a load.

    The slope of β is no guide for a mean: at a fixed standard deviation, a lower lognormal has the longer tail.
    """
    if varied.column == "std":
        return 1.0
    if alpha:
        return math.copysign(1, alpha)
    lower, higher = varied.betas(varied.now + _step(varied) * np.array([-0.1, 0.1]))
    return -1.0 if higher > lower else 1.0


def _curve_outwards(varied: UnboundedInput, side: float, beta: float) -> Curve:
    """β at values ever further to one side (±1), as far as JC has an answer. No value changes its sign."""
    if varied.column == "std":
        values = varied.now * _GROWTH**side
    else:
        values = varied.now + side * _step(varied) * (_GROWTH - 1)
        if side * varied.now < 0:
            values = np.sign(varied.now) * np.maximum(np.sign(varied.now) * values, abs(varied.now) / _GROWTH**0.5)
    betas = np.append(beta, varied.betas(values))
    known = np.logical_and.accumulate(~np.isnan(betas))
    return Curve(np.append(varied.now, values)[known], betas[known])


def _step(varied: UnboundedInput) -> float:
    return varied.variable["std"] or abs(varied.now) / 10 or 0.1


def _decimals(varied: UnboundedInput, value: float) -> int:
    """Enough for four digits, and more for a narrow variable, whose β would jump by whole units between those."""
    scale = min(abs(value) or 1, 10 * (varied.variable["std"] or math.inf))
    return _DIGITS - 1 - math.floor(math.log10(scale))


def _rounded(varied: UnboundedInput, exact: float, harmful: float) -> float:
    """Rounded to the safe side."""
    decimals = _decimals(varied, exact)
    return round(harmful * math.floor(harmful * exact * 10.0**decimals + 1e-6) / 10.0**decimals, decimals)
