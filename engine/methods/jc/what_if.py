"""What drives β, and the mean or standard deviation that gives the target."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...maths.simulation.system import Runner
from ...model.inputs import Inputs, Record
from ...model.method import Context, Output
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...shared.frames import output_frame
from ...text.wording import number, shorten
from .calculation import Analysis, runner_for
from .model import Model, is_random
from .targets import FreeDial, Needed, needed_value, value_to_suggest
from .work import search_seconds

DEFAULT_TARGET = 3.0
MAX_DRIVING_VARIABLES = 20
_BUDGET_SECONDS = 60
_SEARCHES_FOR_A_VARIABLE, _SEARCHES_FOR_TARGETS = 4, 100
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
            "needed": "At the target, by JC",
            "needed_simulated": "By simulation",
            "target_beta": "Target β",
        },
        "what_if",
        "With all else as it is, and rounded to the safe side. Blank where no value reaches the target. A suggestion "
        "goes a little further, to allow for sampling error.",
        first=("name", "parameter", "now", "needed"),
        short={"needed": "Needed"},
    ),
}


@np.errstate(all="ignore")
def what_if(inputs: Inputs, result: Result[Analysis], context: Context) -> WhatIf:
    analysis, runner = result.detail, runner_for(inputs, context)
    if need := _missing_basis(analysis):
        tables = {"drivers": drivers_table(math.nan, ()), "targets": output_frame(OUTPUTS["targets"], ())}
        notice = Notice("info", "no_what_if", f"What-if needs {need}.")
        return WhatIf(tables, notices=[notice], suggestions=list(_corrections(inputs, analysis)))

    alphas = dict(zip(result.tables["design_point"]["name"], result.tables["design_point"]["alpha"], strict=True))
    searches = _BUDGET_SECONDS / sum(search_seconds(each.state) for each in analysis.mechanisms)
    moved = _moved(
        analysis.model, alphas, most=min(max(int(searches / _SEARCHES_FOR_A_VARIABLE), 2), MAX_DRIVING_VARIABLES)
    )
    drivers = [_driver(dial) for variable in moved for dial in _dials(analysis.model, variable, runner)]

    target = DEFAULT_TARGET if inputs.settings["target_beta"] is None else inputs.settings["target_beta"]
    named = (each for each in inputs.tables["variables"] if each["name"] == inputs.settings["solve_variable"])
    chosen, rows, notices = next(named, moved[0]), [], []
    suggestions = list(_corrections(inputs, analysis))
    seeks_target = searches >= _SEARCHES_FOR_TARGETS and analysis.target_as_beta is None
    if searches < _SEARCHES_FOR_TARGETS:
        message = f"The case is large, so only {len(moved)} variables are moved. Use the sweep to find a target value."
        notices.append(Notice("info", "what_if_limited", message))
    for dial in _dials(analysis.model, chosen, runner) if seeks_target else ():
        needed = needed_value(dial, analysis, alphas.get(chosen["name"], 0), target)
        rows.append((chosen["name"], _WORDS[dial.column], dial.now, needed.by_jc, needed.simulated, target))
        value = value_to_suggest(dial, analysis, needed, target)
        if value is None:
            notices.append(
                Notice("info", "target_out_of_reach", f"No {_label(dial)} alone gives β = {number(target)}.")
            )
        else:
            suggestions.append(_suggestion(analysis, dial, needed, value, target))
    if analysis.is_form_inaccurate:
        message = "The chart of what drives the result rests on JC, which is not reliable for this case."
        notices.append(Notice("warning", "what_if_by_form", message))
    tables = {"drivers": drivers_table(analysis.beta, drivers), "targets": output_frame(OUTPUTS["targets"], rows)}
    return WhatIf(tables, notices=notices, suggestions=suggestions)


def _missing_basis(analysis: Analysis) -> str:
    if analysis.doubts:
        return "a formula that means what it should"
    return "" if math.isfinite(analysis.beta) else "a β from JC, and there is none"


def _moved(model: Model, alphas: dict[str, float], most: int) -> list[Record]:
    """The weightiest variables, with up to a quarter of the places kept for constants."""
    ranked = sorted(model.random, key=lambda each: -abs(alphas.get(each["name"], 0)))
    return [*ranked[: most - min(len(model.constants), most // 4)], *model.constants][:most]


def _dials(model: Model, variable: Record, runner: Runner) -> Iterator[FreeDial]:
    for column in ("mean", "std") if is_random(variable) else ("mean",):
        yield FreeDial(model, variable, column, runner)


def _label(dial: FreeDial) -> str:
    return f"{_WORDS[dial.column] if is_random(dial.variable) else 'value'} of {dial.variable['name']}"


def _driver(dial: FreeDial) -> Driver:
    std = dial.variable["std"]
    reach = abs(dial.now) / 10 if not is_random(dial.variable) else std / 2 if dial.column == "mean" else std / 4
    ends = np.array([dial.now - reach, dial.now + reach])
    betas, label = dial.betas(ends), _label(dial)
    figures = np.where(np.isfinite(betas), betas, np.nan)
    return Driver(label[0].upper() + label[1:], number(ends[0]), number(ends[1]), *figures)


def _suggestion(analysis: Analysis, dial: FreeDial, needed: Needed, value: float, target: float) -> Suggestion:
    variable, label = dial.variable, _label(dial)
    unit = f" {variable['unit']}" if variable["unit"] else ""
    if value == dial.now:
        change = f"has no room beyond its present {value:.8g}{unit}"
    else:
        verb = "may" if needed.harmful * (value - dial.now) >= 0 else "must"
        change = f"{verb} {'rise' if value > dial.now else 'fall'} from {dial.now:.8g} to {value:.8g}{unit}"
    if is_random(variable):
        held = "std" if dial.column == "mean" else "mean"
        change += f", with its {_WORDS[held]} held at {variable[held]:.8g}{unit}"
    when = " at the present age" if analysis.age and analysis.age.variable is not variable else ""
    text = f"For β = {number(target)}{when}, the {label} {change}."
    if not needed.is_simulated:
        text += " That is by JC alone."
    apply = partial(analysis.inputs.case.with_cells, "variables", variable.line, {dial.column: value})
    return Suggestion(f"{label[0].upper()}{label[1:]} at {value:.8g}", text, apply)


def _corrections(inputs: Inputs, analysis: Analysis) -> Iterator[Suggestion]:
    """What the user most likely meant to type, for each formula or target that is in doubt."""
    for doubt in analysis.doubts:
        name = doubt.mechanism["name"]
        for rewriting in doubt.rewritings:
            lead = f"If {rewriting.condition}, write" if rewriting.condition else "Write"
            text = f"{lead} the margin of {name} as {shorten(rewriting.formula, 200)}"
            apply = partial(inputs.case.with_cells, "mechanisms", doubt.mechanism.line, {"formula": rewriting.formula})
            yield Suggestion(f"{name} {rewriting.name}", text, apply)
    if (beta := analysis.target_as_beta) is not None:
        text = f"For a failure probability of {number(inputs.settings['target_beta'])}, set the target β to {beta:g}."
        yield Suggestion(f"Target β of {beta:g}", text, partial(inputs.case.with_settings, target_beta=beta))
