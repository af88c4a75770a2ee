"""The equipment's age, and its frequency of failure at that age. Wear-out is worst at the end of a period."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr

from ...maths.simulation.paired import new_share
from ...model.inputs import Inputs, Record, setting_problem
from ...model.problems import InputError, Problem
from ...text.wording import number, quoted
from .model import Model, is_random
from .varied_input import VariedInput

# From this probability on, so few survive that their rate of failure says nothing about the equipment.
ALL_BUT_FAILED = 0.9

_OLDEST = 150  # years; a higher figure is more likely a calendar year
_NAMES_OF_AGE = ("t", "time", "age", "时间", "年限")
_DAYS = 365.25
_YEARS_IN = {
    1.0: "a y Y yr yrs year years annum jahr jahre an ans año años год лет 年",
    1 / 12: "mo mon mos mth month months 月 个月",
    7 / _DAYS: "wk wks week weeks 周",
    1 / _DAYS: "d day days 天 日",
    1 / _DAYS / 24: "h hr hrs hour hours 小时 时",
}
_UNITS = {word: years for years, words in _YEARS_IN.items() for word in words.split()}


@dataclass(frozen=True)
class Age:
    variable: Record
    years_per_unit: float

    @property
    def years(self) -> float:
        return self.variable["mean"] * self.years_per_unit

    @property
    def a_year_on(self) -> float:
        """The age one year from now, in the variable's own unit."""
        return self.variable["mean"] + 1 / self.years_per_unit

    @property
    def is_plausible(self) -> bool:
        """False for a calendar year, and for a few hours, which are more likely the length of a fire."""
        return self.years <= _OLDEST and (self.years >= 1 or self.years_per_unit >= 1 / 12)


def years_per_unit(variable: Record) -> float | None:
    """None where the unit is no time. Single letters keep their case, since A is an ampere."""
    unit = (variable["unit"] or "").strip("()[]. ")
    if not unit:
        return 1.0 if variable["name"].casefold() in ("year", "years", "年") else None
    return _UNITS.get(unit.casefold() if len(unit) > 1 else unit)


def is_rate(variable: Record) -> bool:
    """Whether it is per unit of time: by its unit, such as mm/year, or with no unit by its name."""
    if not variable["unit"]:
        return "rate" in variable["name"].casefold()
    *amount, per = variable["unit"].replace(" per ", "/").split("/")
    return bool(amount) and per.strip("()[]. ").casefold() in _UNITS


def possible_ages(model: Model) -> list[Age]:
    units = ((each, years_per_unit(each)) for each in model.constants if each["mean"] >= 0)
    return [Age(variable, years) for variable, years in units if years]


def suspected_ages(model: Model) -> list[str]:
    """Constants that may be the age, but do not plainly say so, or not alone."""

    def is_suspect(variable: Record) -> bool:
        if not variable["unit"]:
            return variable["name"].casefold() in _NAMES_OF_AGE or bool(years_per_unit(variable))
        words = variable["unit"].casefold().split()
        has_time = any(word in _UNITS for word in words if len(word) > 1) and "per" not in words and "/" not in words
        return has_time or bool(years_per_unit(variable))

    return [each["name"] for each in model.constants if is_suspect(each)]


def find_age(model: Model, inputs: Inputs) -> Age | None:
    """The constant that the user chose, or else the only one whose unit is a time."""
    chosen = _chosen(inputs)
    if chosen:
        if not model.uses(chosen):
            message = (
                f"No formula uses {quoted(chosen['name'])}, so nothing ages with it. Choose the age that they use."
            )
            raise InputError(setting_problem("time_variable", message))
        return Age(chosen, years_per_unit(chosen) or 1.0)
    possible = possible_ages(model)
    return possible[0] if len(possible) == 1 else None


def age_problems(inputs: Inputs) -> Iterator[Problem]:
    chosen = _chosen(inputs)
    if not chosen or not chosen.is_sound:
        return
    name = quoted(chosen["name"])
    if is_random(chosen):
        yield setting_problem("time_variable", f"{name} is uncertain. Make it a constant, or choose another.")
    elif chosen["unit"] and not years_per_unit(chosen):
        message = f"{name} is in {quoted(chosen['unit'])}. Give it in years, months, weeks, days or hours."
        yield setting_problem("time_variable", message)
    elif chosen["mean"] < 0:
        yield chosen.problem("mean", f"Found {number(chosen['mean'])} for the age. Enter at least 0.")


def coming_year_by_jc(beta: float, a_year_on: float) -> float:
    """The chance that what has lasted until now fails within a year. NaN where JC has no answer."""
    if beta == -math.inf:
        return 1.0
    return float(-np.expm1(log_ndtr(a_year_on) - log_ndtr(beta)))


def coming_year_by_simulation(varied: VariedInput, age: Age, pf: float) -> float:
    """The chance that what has lasted until now fails within a year. `pf` is the simulated probability today.

    Where no sample fails even a year on, JC's whole probability at that age stands in, which errs on the high side.
    """
    if pf == 1:
        return 1.0
    later = varied.simulated(age.a_year_on)
    if not later.estimate.pf:
        return float(sum(ndtr(-found.beta) for found in later.searches if found.points))
    share = new_share(varied.system(varied.now), varied.system(age.a_year_on), later, varied.runner)
    return min(later.estimate.pf * share / (1 - pf), 1.0)


def _chosen(inputs: Inputs) -> Record | None:
    name = inputs.settings["time_variable"]
    return next((each for each in inputs.tables["variables"] if name and each["name"] == name), None)
