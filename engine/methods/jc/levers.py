"""The age, and the means and spreads of the variables that weigh most at the design point."""

from collections.abc import Iterator

import numpy as np

from ...model.inputs import Record
from ...model.levers import Lever, cell_lever, even_stops
from .calculation import Analysis
from .model import is_random, moment_fault
from .results import alphas

_SPREADS = 3  # standard deviations that a mean moves each way
_AGE_SPAN, _LEAST_YEARS = 3, 10


def levers(analysis: Analysis) -> Iterator[Lever]:
    weights, age = alphas(analysis), analysis.age
    ranked = sorted(analysis.model.random, key=lambda each: -abs(np.nan_to_num(weights.get(each["name"], 0))))
    if age:
        oldest = max(_AGE_SPAN * age.variable["mean"], _LEAST_YEARS / age.years_per_unit)
        yield cell_lever(_label("Age", age.variable), age.variable, "mean", even_stops(0, oldest))
    yield from map(_mean, ranked[:2])
    yield from map(_spread, ranked[:1])
    yield from map(_mean, ranked[2:])
    constants = (each for each in analysis.model.constants if each["mean"] and not (age and each is age.variable))
    yield from map(_mean, constants)
    yield from map(_spread, ranked[1:])


def _label(what: str, variable: Record) -> str:
    return f"{what} {variable['name']}" + (f" ({variable['unit']})" if variable["unit"] else "")


def _mean(variable: Record) -> Lever:
    mean, std = variable["mean"], variable["std"] or 0
    reach = _SPREADS * std if is_random(variable) else abs(mean) / 2
    # A wall or a rate that is plainly positive stays so.
    lowest = max(mean - reach, 0) if mean > std else mean - reach
    stops = (stop for stop in even_stops(lowest, mean + reach) if not moment_fault(variable, stop, std))
    return cell_lever(_label("Mean of" if is_random(variable) else "Value of", variable), variable, "mean", stops)


def _spread(variable: Record) -> Lever:
    std = variable["std"]
    stops = (stop for stop in even_stops(std / 4, 2 * std) if not moment_fault(variable, variable["mean"], stop))
    return cell_lever(_label("Standard deviation of", variable), variable, "std", stops)
