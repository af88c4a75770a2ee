"""What drives β, and the mean or standard deviation that gives the target."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...maths.arrays import Array
from ...model.inputs import Inputs, Record
from ...model.method import Context, Output
from ...model.problems import InputError
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...shared.frames import output_frame
from ...text.wording import number
from .calculation import Analysis, runner_for
from .model import Model, is_random, moment_fault
from .second_opinion import Checker
from .sweep import Progress, betas_with, first_crossing
from .work import search_seconds

DEFAULT_TARGET = 3.0
MAX_DRIVING_VARIABLES = 20
DIGITS = 4
_BUDGET_SECONDS, _SEARCHES_FOR_TARGETS = 60, 100
_WORDS = {"mean": "mean", "std": "standard deviation"}

OUTPUTS = {
    "drivers": drivers_output(
        "Reliability index β by JC",
        "A mean moves by half its standard deviation, a standard deviation by a quarter of itself, and a constant by a "
        f"tenth. Up to {MAX_DRIVING_VARIABLES} variables are moved.",
    ),
    "targets": Output(
        "What gives the target β",
        {
            "name": "Variable",
            "parameter": "Parameter",
            "now": "Now",
            "needed": "At the target",
            "target_beta": "Target β",
        },
        "what_if",
        "By JC, with all else as it is, and rounded to the safe side. Blank where no value reaches the target.",
    ),
}


@dataclass(frozen=True)
class Dial:
    """One figure of one variable, and β as it is turned."""

    model: Model
    variable: Record
    column: str
    progress: Progress

    @property
    def now(self) -> float:
        return float(self.variable[self.column])

    @property
    def label(self) -> str:
        return f"{_WORDS[self.column] if is_random(self.variable) else 'value'} of {self.variable['name']}"

    def allows(self, value: float) -> bool:
        moments = {"mean": self.variable["mean"], "std": self.variable["std"] or 0, self.column: value}
        return moment_fault(self.variable, **moments) is None

    def betas(self, values: Array) -> Array:
        """NaN for a value that the variable or its correlations cannot have."""
        betas, allowed = np.full(len(values), np.nan), np.array([self.allows(value) for value in values])
        try:
            if allowed.any():
                betas[allowed] = betas_with(
                    self.model, {(self.variable["name"], self.column): values[allowed]}, self.progress
                )
        except InputError:
            self.progress(0)  # raises again if it was the deadline, not the value
            return np.concatenate([self.betas(value[None]) for value in values]) if len(values) > 1 else betas
        return betas


def what_if(inputs: Inputs, result: Result[Analysis], context: Context) -> WhatIf:
    analysis = result.detail
    shares = dict(zip(result.tables["design_point"]["name"], result.tables["design_point"]["share"], strict=True))
    model = analysis.model
    ranked = sorted(model.random, key=lambda each: -shares.get(each["name"], 0))
    searches = _BUDGET_SECONDS / sum(search_seconds(each.state) for each in analysis.mechanisms)
    most = min(max(int(searches / 4), 2), MAX_DRIVING_VARIABLES)
    moved = [*ranked[: most - min(len(model.constants), most // 4)], *model.constants][:most]
    if not math.isfinite(analysis.beta):
        tables = {"drivers": drivers_table(math.nan, ()), "targets": output_frame(OUTPUTS["targets"], ())}
        return WhatIf(tables, notices=[Notice("info", "no_what_if", "What-if needs a β from JC, and there is none.")])
    target = DEFAULT_TARGET if inputs.settings["target_beta"] is None else inputs.settings["target_beta"]
    chosen = next(
        (each for each in inputs.tables["variables"] if each["name"] == inputs.settings["solve_variable"]), moved[0]
    )
    rows, suggestions, notices, is_doubtful = [], [], [], analysis.is_form_inaccurate
    with np.errstate(all="ignore"):
        drivers = [_driver(dial) for variable in moved for dial in _dials(model, variable, context)]
        if searches < _SEARCHES_FOR_TARGETS:
            message = (
                f"The case is large, so only {len(moved)} variables are moved. Use the sweep to find a target value."
            )
            notices.append(Notice("info", "what_if_limited", message))
        for dial in _dials(model, chosen, context) if searches >= _SEARCHES_FOR_TARGETS else ():
            needed = _needed(dial, analysis.beta, target)
            rows.append((chosen["name"], _WORDS[dial.column], dial.now, needed, target))
            if needed is None:
                notices.append(
                    Notice("info", "target_out_of_reach", f"No {dial.label} alone gives β = {number(target)}.")
                )
            else:
                checker = Checker(model, chosen["name"], dial.column, runner_for(inputs, context))
                worse = checker.worse_beta(needed, target) if analysis.simulation else None
                suggestions.append(_suggestion(inputs, dial, needed, (analysis.beta, target), worse))
                is_doubtful |= worse is not None
    if is_doubtful:
        notices.append(
            Notice("warning", "what_if_by_form", "These figures rest on JC, which is not reliable for this case.")
        )
    tables = {"drivers": drivers_table(analysis.beta, drivers), "targets": output_frame(OUTPUTS["targets"], rows)}
    return WhatIf(tables, notices=notices, suggestions=suggestions)


def _dials(model: Model, variable: Record, context: Context) -> Iterator[Dial]:
    for column in ("mean", "std") if is_random(variable) else ("mean",):
        yield Dial(model, variable, column, context.progress)


def _driver(dial: Dial) -> Driver:
    std = dial.variable["std"]
    reach = abs(dial.now) / 10 if not is_random(dial.variable) else std / 2 if dial.column == "mean" else std / 4
    ends = np.array([dial.now - reach, dial.now + reach])
    betas = dial.betas(ends)
    label = dial.label[0].upper() + dial.label[1:]
    return Driver(label, number(ends[0]), number(ends[1]), *np.where(np.isfinite(betas), betas, np.nan))


def _needed(dial: Dial, beta: float, target: float) -> float | None:
    """The nearest value, either way, at which β is the target."""
    growth = 1.5 ** np.arange(1, 19)
    reach = (dial.variable["std"] or abs(dial.now) / 10 or 0.1) * (growth - 1)
    ladders = [dial.now / growth, dial.now * growth] if dial.column == "std" else [dial.now - reach, dial.now + reach]
    if dial.column == "mean" and not dial.allows(-abs(dial.now)):
        ladders[0] = np.maximum(ladders[0], dial.now / growth**0.5)  # approach 0 without passing it
    found = []
    for ladder in ladders:
        crossing = first_crossing(np.append(dial.now, ladder), np.append(beta, dial.betas(ladder)), target, dial.betas)
        if crossing is not None:
            found.append(crossing)
    if not found:
        return None
    exact = min(found, key=lambda value: abs(value - dial.now))
    # Fine enough for a narrow variable, whose β would jump by whole units between four-digit values.
    scale = min(abs(exact) or 1, 10 * (dial.variable["std"] or math.inf))
    decimals = DIGITS - 1 - math.floor(math.log10(scale))
    candidates = np.round(np.round(exact, decimals) + np.arange(-2, 3) * 10.0**-decimals, decimals)
    betas = dial.betas(candidates)
    meets = betas >= target - 1e-9
    return float(candidates[meets][betas[meets].argmin()]) if meets.any() else None


def _suggestion(
    inputs: Inputs, dial: Dial, needed: float, betas: tuple[float, float], simulated: float | None
) -> Suggestion:
    beta, target = betas
    unit = f" {dial.variable['unit']}" if dial.variable["unit"] else ""
    verb = "must" if beta < target else "may"
    move = f"{'rise' if needed > dial.now else 'fall'} from {dial.now:.8g} to {needed:.8g}{unit}"
    text = f"For β = {number(target)}, the {dial.label} {verb} {move}."
    if simulated is not None:
        text += f" That is by JC; simulation gives only β = {number(simulated, 3)} there, so do not rely on it."
    apply = partial(inputs.case.with_cells, "variables", dial.variable.line, {dial.column: needed})
    return Suggestion(f"{dial.label[0].upper()}{dial.label[1:]} at {needed:.8g}", text, apply)
