"""The frequency of a case in the years to come, as its age grows.

JC gives β for every quarter of a year in one batch. Where the case is checked by simulation, so is its path, at a few
ages. Between two of them, JC's curve is shifted to meet both. Where JC has no answer there, or its error changes much,
the stretch is halved and simulated again, and in the end the simulated figures are joined by a straight line.

The frequency at each age then follows the same rule as that of today. It is held at its highest so far, since a
formula that recovers with age, or an average over a longer period, is no reason to think that waiting mends anything.

Times are in years from the age that the case states.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.special import log_ndtr, ndtr

from ...maths.arrays import Array
from ...maths.simulation.monte_carlo import monte_carlo
from ...model.method import Context
from ...shared.days import FURTHEST_YEARS, YEAR, to_day
from ...shared.products import AgePath, Mechanism
from .age import ALL_BUT_FAILED, Age
from .calculation import Analysis, runner_for
from .varied_input import VariedInput

_STEPS_A_YEAR = 4
_SIMULATED_YEARS = (6, 12, 20, FURTHEST_YEARS + 1)  # after the start. The last frequency looks a year ahead.
_MOST_SIMULATIONS = 12
_MOST_SAMPLES = 40_000  # of the automatic simulation
_PLAIN_FAILURES, _PLAIN_SAMPLES, _PLAIN_ERROR = 1_000, (65_536, 1_000_000), 0.05  # sought, allowed and accepted
_NEAR_YEARS = 2  # This close to the stated age, a small error of JC is taken to be what it is there.
_STEADY_ERROR = 0.1  # JC's error in β may change by this much within a stretch.
_FAILING = 1.0  # a β from which the probability is over 15%
_SAFEST, _WORST = 37.0, -8.0  # An infinite β is brought within these, so that it can be interpolated.


def remembered_path(analysis: Analysis, today: Mechanism) -> Callable[[float, Context], AgePath] | None:
    """Gives the path from a day on, and keeps the last one. None where the case has no age that moves with the date."""
    age, age_on = analysis.age, analysis.inputs.settings["age_on"]
    if age is None or not age.is_plausible:
        return None
    known: dict[float, AgePath] = {}

    def path_from(day: float, context: Context) -> AgePath:
        nonlocal known
        start = max((day - to_day(age_on)) / YEAR, -age.years) if age_on else 0.0
        path = known.get(start) or _path(analysis, age, today, start, context)
        known = {start: path}
        return path

    return path_from


@np.errstate(all="ignore")
def _path(analysis: Analysis, age: Age, today: Mechanism, start: float, context: Context) -> AgePath:
    varied = VariedInput(analysis.model, age.variable, "mean", runner_for(analysis.inputs, context))
    years = np.arange((FURTHEST_YEARS + 1) * _STEPS_A_YEAR + 1) / _STEPS_A_YEAR
    ages = np.maximum(age.years + start + years, 0)
    betas = varied.betas(ages / age.years_per_unit)
    if analysis.simulation:
        stated = analysis.simulation.estimate.beta
        error = stated - analysis.series_beta
        is_near = abs(start) <= _NEAR_YEARS and abs(error) <= _STEADY_ERROR and np.isfinite(betas[0])
        at_start = stated if start == 0 else betas[0] + error if is_near else None
        betas = _checked(betas, partial(_simulated_beta, varied, ages / age.years_per_unit, betas), at_start)
    is_known = ~np.isnan(betas)
    known_years = math.inf if is_known[-1] else float(years[is_known].max(initial=0))
    if not is_known.any():
        return AgePath(today, age.years + start, years, np.full(len(years), today.frequency), known_years)
    betas = np.interp(years, years[is_known], betas[is_known].clip(_WORST, _SAFEST))

    now, a_year_on, ages = betas[:-_STEPS_A_YEAR], betas[_STEPS_A_YEAR:], ages[:-_STEPS_A_YEAR]
    pf = ndtr(-now)
    so_far = pf / (analysis.years if analysis.period_differs else np.maximum(ages, 1))
    coming_year = -np.expm1(log_ndtr(a_year_on) - log_ndtr(now))
    frequencies = np.max([so_far, coming_year, np.where(pf >= ALL_BUT_FAILED, pf, 0)], axis=0)
    period = analysis.years if analysis.period_differs else float(ages[0])
    first = today if start == 0 else Mechanism(float(pf[0]), period, float(frequencies[0]), None)
    frequencies[0] = first.frequency
    return AgePath(first, float(ages[0]), years[:-_STEPS_A_YEAR], np.maximum.accumulate(frequencies), known_years)


def _simulated_beta(varied: VariedInput, ages: Array, by_jc: Array, step: int) -> float:
    """Plain Monte Carlo needs no search and is far quicker, so it is tried wherever failure may be common enough."""
    fewest, most = _PLAIN_SAMPLES
    samples = np.nan_to_num(_PLAIN_FAILURES / ndtr(-by_jc[step]), nan=fewest)
    if samples <= 2 * most:
        plain = monte_carlo(varied.system(ages[step]), int(np.clip(samples, fewest, most)), varied.runner)
        if plain.pf and plain.cov <= _PLAIN_ERROR:
            return plain.beta
    return varied.simulated(ages[step], _MOST_SAMPLES).estimate.beta


def _checked(by_jc: Array, simulate: Callable[[int], float], at_start: float | None) -> Array:
    """JC's β at each step, corrected by simulation. `simulate` takes a step, and `at_start` may be known already."""

    def checked_at(step: int, beta: float | None = None) -> float:
        beta = simulate(step) if beta is None else beta
        # Where no sample failed, JC's figure stands in, as it does for today.
        return float(np.clip(by_jc[step] if beta == math.inf and np.isfinite(by_jc[step]) else beta, _WORST, _SAFEST))

    def follows_jc(first: int, last: int) -> bool:
        change = (simulated[last] - by_jc[last]) - (simulated[first] - by_jc[first])
        return bool(np.isfinite(by_jc[first : last + 1]).all() and abs(change) <= _STEADY_ERROR)

    def is_in_doubt(first: int, last: int) -> bool:
        # Once the frequency is that of a likely failure, no limit is left that a finer curve could date better.
        return last - first > _STEPS_A_YEAR and simulated[first] > _FAILING and not follows_jc(first, last)

    steps = (years * _STEPS_A_YEAR for years in _SIMULATED_YEARS)
    simulated = {0: checked_at(0, at_start)} | {step: checked_at(step) for step in steps}
    while len(simulated) < _MOST_SIMULATIONS:
        doubtful = [stretch for stretch in pairwise(sorted(simulated)) if is_in_doubt(*stretch)]
        if not doubtful:
            break
        # The longest stretch is halved, with the early years counting for more.
        middle = sum(max(doubtful, key=lambda stretch: (stretch[1] - stretch[0]) / (stretch[1] + 20))) // 2
        simulated[middle] = checked_at(middle)

    betas = np.empty(len(by_jc))
    for first, last in pairwise(sorted(simulated)):
        curve = by_jc[first : last + 1] if follows_jc(first, last) else np.zeros(last - first + 1)
        shift = np.linspace(simulated[first] - curve[0], simulated[last] - curve[-1], len(curve))
        betas[first : last + 1] = curve + shift
    return betas
