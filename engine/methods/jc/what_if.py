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
from ...text.wording import measure, number, shorten
from .calculation import Analysis, runner_for
from .model import Model, is_random
from .naming import PARAMETERS
from .targets import Needed, UnboundedInput, needed_value, value_to_suggest
from .work import search_seconds

DEFAULT_TARGET = 3.0
MAX_DRIVING_VARIABLES = 20
_BUDGET_SECONDS = 60
_SEARCHES_FOR_A_VARIABLE, _SEARCHES_FOR_TARGETS = 4, 100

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
            "label": "Label",
        },
        "what_if",
        "With all else as it is, and rounded to the safe side. Blank where no value reaches the target. A suggestion "
        "goes a little further, to allow for sampling error.",
        first=("name", "label", "parameter", "now", "needed"),
        short={"needed": "Needed"},
    ),
}


@np.errstate(all="ignore")
def what_if(inputs: Inputs, result: Result[Analysis], context: Context) -> WhatIf:
    analysis, runner = result.detail, runner_for(inputs, context)
    need = _missing_basis(analysis)
    if need:
        tables = {"drivers": drivers_table(math.nan, ()), "targets": output_frame(OUTPUTS["targets"], ())}
        notice = Notice("info", "no_what_if", f"What-if needs {need}.")
        return WhatIf(tables, notices=[notice], suggestions=list(_corrections(inputs, analysis)))

    alphas = dict(zip(result.tables["design_point"]["name"], result.tables["design_point"]["alpha"], strict=True))
    searches = _BUDGET_SECONDS / sum(search_seconds(each.state) for each in analysis.mechanisms)
    moved = _moved(
        analysis.model, alphas, most=min(max(int(searches / _SEARCHES_FOR_A_VARIABLE), 2), MAX_DRIVING_VARIABLES)
    )
    drivers = [
        _driver(analysis, varied) for variable in moved for varied in _inputs_of(analysis.model, variable, runner)
    ]

    target = DEFAULT_TARGET if inputs.settings["target_beta"] is None else inputs.settings["target_beta"]
    named = (each for each in inputs.tables["variables"] if each["name"] == inputs.settings["solve_variable"])
    chosen = next(named, moved[0])
    rows, notices = [], []
    suggestions = list(_corrections(inputs, analysis))
    seeks_target = searches >= _SEARCHES_FOR_TARGETS and analysis.target_as_beta is None
    if searches < _SEARCHES_FOR_TARGETS:
        message = f"The case is large, so only {len(moved)} variables are moved. Use the sweep to find a target value."
        notices.append(Notice("info", "what_if_limited", message))
    for varied in _inputs_of(analysis.model, chosen, runner) if seeks_target else ():
        needed = needed_value(varied, analysis, alphas.get(chosen["name"], 0), target)
        figures = varied.now, needed.by_jc, needed.simulated, target
        rows.append((chosen["name"], PARAMETERS[varied.column], *figures, chosen["label"]))
        value = value_to_suggest(varied, analysis, needed, target)
        if value is None:
            message = f"No {_phrase(analysis, varied)} alone gives β = {number(target)}."
            notices.append(Notice("info", "target_out_of_reach", message))
        else:
            suggestions.append(_suggestion(analysis, varied, needed, value, target))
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


def _inputs_of(model: Model, variable: Record, runner: Runner) -> Iterator[UnboundedInput]:
    for column in ("mean", "std") if is_random(variable) else ("mean",):
        yield UnboundedInput(model, variable, column, runner)


def _phrase(analysis: Analysis, varied: UnboundedInput) -> str:
    naming = analysis.names[varied.variable["name"]]
    return f"{naming.parameter(varied.column)} of {naming.in_sentence}"


def _driver(analysis: Analysis, varied: UnboundedInput) -> Driver:
    std = varied.variable["std"]
    if not is_random(varied.variable):
        reach = abs(varied.now) / 10
    elif varied.column == "mean":
        reach = std / 2
    else:
        reach = std / 4
    ends = np.array([varied.now - reach, varied.now + reach])
    betas, naming = varied.betas(ends), analysis.names[varied.variable["name"]]
    low, high = np.where(np.isfinite(betas), betas, np.nan)
    return Driver(
        naming.by_name(varied.column),
        measure(ends[0]),
        measure(ends[1]),
        low,
        high,
        label=naming.heading(varied.column),
    )


def _suggestion(analysis: Analysis, varied: UnboundedInput, needed: Needed, value: float, target: float) -> Suggestion:
    variable, naming = varied.variable, analysis.names[varied.variable["name"]]
    unit = f" {variable['unit']}" if variable["unit"] else ""
    if value == varied.now:
        change = f"has no room beyond its present {value:.8g}{unit}"
    else:
        verb = "may" if needed.harmful * (value - varied.now) >= 0 else "must"
        change = f"{verb} {'rise' if value > varied.now else 'fall'} from {varied.now:.8g} to {value:.8g}{unit}"
    if is_random(variable):
        held = "std" if varied.column == "mean" else "mean"
        change += f", with its {PARAMETERS[held]} held at {variable[held]:.8g}{unit}"
    when = " at the present age" if analysis.age and analysis.age.variable is not variable else ""
    text = f"For β = {number(target)}{when}, the {_phrase(analysis, varied)} {change}."
    if not needed.is_simulated:
        text += " That is by JC alone."
    apply = partial(analysis.inputs.case.with_cells, "variables", variable.line, {varied.column: value})
    return Suggestion(f"{naming.heading(varied.column)} at {value:.8g}", text, apply)


def _corrections(inputs: Inputs, analysis: Analysis) -> Iterator[Suggestion]:
    """What the user most likely meant to type, for each formula or target that is in doubt."""
    for doubt in analysis.doubts:
        name = doubt.mechanism["name"]
        for rewriting in doubt.rewritings:
            lead = f"If {rewriting.condition}, write" if rewriting.condition else "Write"
            text = f"{lead} the margin of {name} as {shorten(rewriting.formula, 200)}"
            apply = partial(inputs.case.with_cells, "mechanisms", doubt.mechanism.line, {"formula": rewriting.formula})
            yield Suggestion(f"{name} {rewriting.name}", text, apply)
    probability, beta = analysis.target_as_probability, analysis.target_as_beta
    if probability is not None and beta is not None:
        text = f"For a failure probability of {number(probability)}, set the target β to {beta:g}."
        yield Suggestion(f"Target β of {beta:g}", text, partial(inputs.case.with_settings, target_beta=beta))
