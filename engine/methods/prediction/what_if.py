"""What drives the reliability, the spare that helps most, and the mission time at which the target is lost."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...maths import survival
from ...model.inputs import Inputs
from ...model.method import Context, Output
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...shared.frames import output_frame
from ...shared.unit_rows import MAX_COUNT
from ...text.wording import amount, apart, hours_text, number, reliability, scientific
from .calculation import Prediction
from .evidence import UnitEvidence, with_mission

DIGITS = 4  # The longest mission is given to this many digits.
_READ_AS_RELIABILITY = 1e-3  # Below this hazard, the chance of failure is easier to read than the reliability.
_ROUNDING = 1e-9
_LONG_MISSION_HOURS = 168  # Most repairs take less than this, so a longer mission would see them.
_SHORTEST, _LONGEST = 1e-6, 1e9  # The longest mission is sought between these hours.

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


class _Spare(NamedTuple):
    """One more unit in a row."""

    hazard: float  # The system's hazard with the spare.
    unit: UnitEvidence
    group: survival.UnitGroup  # The row as it is now, without the spare.


def what_if(inputs: Inputs, result: Result[Prediction], context: Context) -> WhatIf:
    prediction = result.detail
    target, total = inputs.settings["target"], prediction.hazard
    suggestions, notices = [], []
    spares = sorted(_spares(prediction), key=lambda spare: spare.hazard)
    best_spare = None
    if spares and spares[0].hazard < total * (1 - _ROUNDING):
        best_spare = spares[0].unit.name
        suggestions.append(_spare_suggestion(inputs, spares[0], total))
        if prediction.hours > _LONG_MISSION_HOURS:
            message = (
                "Repair could change which spare helps most. Nothing is repaired here in "
                f"{hours_text(prediction.hours)}, which makes a row with spares look weaker than it is. Before you buy "
                "one, use Add repair to open these units under Availability."
            )
            notices.append(Notice("warning", "repair_could_change", message))
    longest = _longest_mission(prediction, target)
    if longest is None:
        message = f"The reliability does not pass the target of {reliability(target)} at any sensible mission time."
        notices.append(Notice("info", "target_out_of_reach", message))
    else:
        hours = amount(f"{longest:,.10g}", "hour")
        text = f"The target of {reliability(target)} holds for a mission of up to {hours}."
        suggestions.append(Suggestion(f"Mission of {hours}", text, partial(with_mission, inputs.case, longest)))
    spare_rows = []
    for hazard, unit, _ in spares:
        with_spare = math.exp(-hazard)
        gain = -with_spare * math.expm1(hazard - total)  # A difference of reliabilities would lose a small gain.
        spare_rows.append((unit.name, with_spare, gain))
    tables = {
        "drivers": drivers_table(math.exp(-total), _drivers(prediction)),
        "spares": output_frame(OUTPUTS["spares"], spare_rows),
    }
    return WhatIf(tables, {"best_spare": best_spare, "target_hours": longest}, notices, suggestions)


def _spares(prediction: Prediction) -> Iterator[_Spare]:
    for at, (unit, group) in enumerate(zip(prediction.units, prediction.groups, strict=True)):
        if group.count < MAX_COUNT:
            # The other rows are summed afresh, since taking a large hazard from the total would lose a small rest.
            others = math.fsum(np.delete(prediction.hazards, at))
            yield _Spare(others + replace(group, count=group.count + 1).hazard(prediction.hours), unit, group)


def _spare_suggestion(inputs: Inputs, spare: _Spare, hazard_now: float) -> Suggestion:
    hazard, unit, group = spare
    if hazard_now > _READ_AS_RELIABILITY:
        before, after = apart(math.exp(-hazard_now), math.exp(-hazard), reliability, 4)
        effect = f"the reliability rises from {before} to {after}"
    else:
        before, after = apart(-math.expm1(-hazard_now), -math.expm1(-hazard), scientific, 3)
        effect = f"the chance of failure falls from {before} to {after}"
    role = "standby" if group.standby else "running"
    caveat = "" if group.common_cause else ", if no common cause fails them together"
    text = f"One more {unit.name}, as a {role} spare, helps most: {effect}{caveat}."
    if inputs.settings["mission_hours"] > _LONG_MISSION_HOURS:
        text += " Repair could change that: check under Availability."
    cells = {"count": group.count + 1, "required": group.required}
    return Suggestion(f"Spare {unit.name}", text, partial(inputs.case.with_cells, "units", unit.record.line, cells))


def _drivers(prediction: Prediction) -> Iterator[Driver]:
    hazards, total = prediction.hazards.tolist(), prediction.hazard
    times = 0.75 * prediction.hours, 1.25 * prediction.hours
    low, high = (survival.reliability(prediction.groups, hours) for hours in times)
    yield Driver("Mission time (hours)", number(times[0]), number(times[1]), low, high)
    for unit, group, hazard in zip(prediction.units, prediction.groups, hazards, strict=True):
        rates = group.rate_quantile([(1 - prediction.confidence) / 2, (1 + prediction.confidence) / 2])
        low, high = (math.exp(hazard - total - each) for each in group.hazard_at_rate(rates, prediction.hours))
        yield Driver(f"Failure rate of {unit.name}", number(rates[0]), number(rates[1]), low, high)
        for label, ends, variants in _sparing_moves(group):
            low, high = (math.exp(hazard - total - each.hazard(prediction.hours)) for each in variants)
            yield Driver(f"{label} of {unit.name}", number(ends[0]), number(ends[1]), low, high)


def _sparing_moves(group: survival.UnitGroup) -> Iterator[tuple[str, Sequence[float], list[survival.UnitGroup]]]:
    """For each input that limits a row's spares: its label, a low and a high value, and the row with each of them."""
    if group.has_spares and group.common_cause:
        shares = group.common_cause / 2, min(2 * group.common_cause, 1)
        yield "Common cause", shares, [replace(group, common_cause=share) for share in shares]
    miss = 1 - group.start_probability
    if group.has_spares and group.standby and miss:
        chances = max(1 - 2 * miss, 0), 1 - miss / 2
        yield "Chance to start", chances, [replace(group, start_probability=chance) for chance in chances]


def _longest_mission(prediction: Prediction, target: float) -> float | None:
    """The most hours for which the reliability meets the target, rounded down so that it still does, or else None."""
    from scipy.optimize import brentq  # It is slow to import, and only the what-if needs it.

    def surplus(log_hours: float) -> float:
        return survival.reliability(prediction.groups, 10**log_hours) - target

    ends = math.log10(_SHORTEST), math.log10(_LONGEST)
    if not surplus(ends[0]) > 0 > surplus(ends[1]):
        return None
    exponent = brentq(surplus, *ends, xtol=1e-13)
    decimals = DIGITS - 1 - math.floor(exponent)
    return round(math.floor(10 ** (exponent + decimals)) / 10**decimals, decimals)
