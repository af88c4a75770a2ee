"""What drives the reliability, the spare that helps most, and the mission time at which the target is lost."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...maths import survival
from ...model.inputs import Inputs
from ...model.method import Context, Output
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...shared.frames import output_frame
from ...text.wording import apart, number, reliability, scientific
from .calculation import Prediction
from .declarations import MAX_COUNT
from .evidence import Unit, with_mission

DIGITS = 4
_READ_AS_RELIABILITY = 1e-3  # below this hazard, the chance of failure is easier to read
_ROUNDING = 1e-9
_SHORTEST, _LONGEST = 1e-6, 1e9  # hours

OUTPUTS = {
    "drivers": drivers_output(
        "Reliability",
        "Each unit's failure rate moves to the ends of its credible interval, and the mission time by a quarter. A "
        "common cause and a chance of not starting are halved and doubled.",
    ),
    "spares": Output(
        "Reliability with one more spare",
        {"name": "Unit", "reliability": "Reliability of the system", "gain": "Gain"},
        "what_if",
        "The spare runs or stands by as its row says, with the row's rate, chance to start and common cause.",
        reliability=("reliability",),
        first=("name", "reliability"),
        short={"reliability": "System"},
    ),
}


def what_if(inputs: Inputs, result: Result[Prediction], context: Context) -> WhatIf:
    prediction = result.detail
    target = inputs.settings["target"]
    hazards = prediction.hazards.tolist()
    total = math.fsum(hazards)
    spares = sorted(_spares(prediction), key=lambda spare: spare[0])
    suggestions, notices = [], []
    helpful = [spare for spare in spares[:1] if spare[0] < total * (1 - _ROUNDING)]
    for hazard, unit, group in helpful:
        before, after = apart(-math.expm1(-total), -math.expm1(-hazard), scientific, 3)
        effect = f"the chance of failure falls from {before} to {after}"
        if total > _READ_AS_RELIABILITY:
            effect = "the reliability rises from {} to {}".format(
                *apart(math.exp(-total), math.exp(-hazard), reliability, 4)
            )
        role = "standby" if group.standby else "running"
        caveat = "" if group.common_cause else ", if no common cause fails them together"
        text = f"One more {unit.name}, as a {role} spare, helps most: {effect}{caveat}."
        cells = {"count": group.count + 1, "required": group.required}
        suggestions.append(
            Suggestion(f"Spare {unit.name}", text, partial(inputs.case.with_cells, "units", unit.record.line, cells))
        )
    if (longest := _longest_mission(prediction, target)) is None:
        message = f"The reliability does not pass the target of {reliability(target)} at any sensible mission time."
        notices.append(Notice("info", "target_out_of_reach", message))
    else:
        text = f"The target of {reliability(target)} holds for a mission of up to {longest:,.10g} hours."
        suggestions.append(
            Suggestion(f"Mission of {longest:,.10g} hours", text, partial(with_mission, inputs.case, longest))
        )
    tables = {
        "drivers": drivers_table(math.exp(-total), _drivers(prediction, hazards)),
        "spares": output_frame(
            OUTPUTS["spares"],
            (
                (unit.name, math.exp(-hazard), -math.exp(-hazard) * math.expm1(hazard - total))
                for hazard, unit, _ in spares
            ),
        ),
    }
    values = {"best_spare": helpful[0][1].name if helpful else None, "target_hours": longest}
    return WhatIf(tables, values, notices, suggestions)


def _spares(prediction: Prediction) -> Iterator[tuple[float, Unit, survival.UnitGroup]]:
    """The system's hazard with one more of each unit."""
    for at, (unit, group) in enumerate(zip(prediction.units, prediction.groups, strict=True)):
        if group.count < MAX_COUNT:
            others = math.fsum(np.delete(prediction.hazards, at))  # taking one from the total would lose a small rest
            yield others + replace(group, count=group.count + 1).hazard(prediction.hours), unit, group


def _drivers(prediction: Prediction, hazards: list[float]) -> Iterator[Driver]:
    times = 0.75 * prediction.hours, 1.25 * prediction.hours
    low, high = (survival.reliability(prediction.groups, hours) for hours in times)
    yield Driver("Mission time (hours)", number(times[0]), number(times[1]), low, high)
    for unit, group, hazard in zip(prediction.units, prediction.groups, hazards, strict=True):
        rates = group.rate_quantile([(1 - prediction.confidence) / 2, (1 + prediction.confidence) / 2])
        low, high = (
            math.exp(hazard - math.fsum(hazards) - each) for each in group.hazard_at_rate(rates, prediction.hours)
        )
        yield Driver(f"Failure rate of {unit.name}", number(rates[0]), number(rates[1]), low, high)
        for label, ends, variants in _sparing_moves(group):
            low, high = (math.exp(hazard - math.fsum(hazards) - each.hazard(prediction.hours)) for each in variants)
            yield Driver(f"{label} of {unit.name}", number(ends[0]), number(ends[1]), low, high)


def _sparing_moves(group: survival.UnitGroup) -> Iterator[tuple[str, Sequence[float], list[survival.UnitGroup]]]:
    if group.has_spares and group.common_cause:
        shares = group.common_cause / 2, min(2 * group.common_cause, 1)
        yield "Common cause", shares, [replace(group, common_cause=share) for share in shares]
    if group.has_spares and group.standby and (miss := 1 - group.start_probability):
        chances = max(1 - 2 * miss, 0), 1 - miss / 2
        yield "Chance to start", chances, [replace(group, start_probability=chance) for chance in chances]


def _longest_mission(prediction: Prediction, target: float) -> float | None:
    """Rounded down, so that the target still holds at the time given."""
    from scipy.optimize import brentq  # slow to import, and only what-if needs it

    def surplus(log_hours: float) -> float:
        return survival.reliability(prediction.groups, 10**log_hours) - target

    ends = math.log10(_SHORTEST), math.log10(_LONGEST)
    if not surplus(ends[0]) > 0 > surplus(ends[1]):
        return None
    exponent = brentq(surplus, *ends, xtol=1e-13)
    decimals = DIGITS - 1 - math.floor(exponent)
    return round(math.floor(10 ** (exponent + decimals)) / 10**decimals, decimals)
