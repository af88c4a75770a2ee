"""The age, and the means and spreads of the variables that weigh most at the design point."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial

import numpy as np

from ...model.inputs import Record
from ...model.levers import Lever, cell_lever, even_stops, exact
from .calculation import Analysis
from .model import is_random, moment_fault
from .naming import Naming
from .results import alphas

_SPREADS = 3  # standard deviations that a mean moves each way
_AGE_SPAN, _LEAST_YEARS = 3, 10


def levers(analysis: Analysis) -> Iterator[Lever]:
    weights, age = alphas(analysis), analysis.age
    ranked = sorted(analysis.model.random, key=lambda each: -abs(np.nan_to_num(weights.get(each["name"], 0))))
    mean, spread = partial(_mean, analysis.names), partial(_spread, analysis.names)
    if age:
        naming = analysis.names[age.variable["name"]]
        oldest = max(_AGE_SPAN * age.variable["mean"], _LEAST_YEARS / age.years_per_unit)
        yield cell_lever(naming.with_unit(naming.label or f"Age {naming}"), age.variable, "mean", even_stops(0, oldest))
    yield from map(mean, ranked[:2])
    yield from map(spread, ranked[:1])
    yield from map(mean, ranked[2:])
    constants = (each for each in analysis.model.constants if each["mean"] and not (age and each is age.variable))
    yield from map(mean, constants)
    yield from map(spread, ranked[1:])


def _lever(naming: Naming, column: str, stops: Iterable[float]) -> Lever:
    return cell_lever(naming.with_unit(naming.heading(column)), naming.variable, column, stops, _shown)


def _shown(value: float) -> str:
    """With all its digits, and in decimals down to the size of a corrosion rate in inches."""
    return f"{value:.9g}".replace("-", "−") if 1e-4 <= abs(value) < 0.01 else exact(value)


def _mean(names: Mapping[str, Naming], variable: Record) -> Lever:
    mean, std = variable["mean"], variable["std"] or 0
    reach = _SPREADS * std if is_random(variable) else abs(mean) / 2
    # A wall or a rate that is plainly positive stays so.
    lowest = max(mean - reach, 0) if mean > std else mean - reach
    stops = (stop for stop in even_stops(lowest, mean + reach) if not moment_fault(variable, stop, std))
    return _lever(names[variable["name"]], "mean", stops)


def _spread(names: Mapping[str, Naming], variable: Record) -> Lever:
    std = variable["std"]
    stops = (stop for stop in even_stops(std / 4, 2 * std) if not moment_fault(variable, variable["mean"], stop))
    return _lever(names[variable["name"]], "std", stops)
