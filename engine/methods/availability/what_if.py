"""What drives the loss, and what to buy: the typed options, or else a spare, a faster repair and more storage."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...maths.flow_line import estimates
from ...maths.flow_line.train import Train
from ...model.inputs import Inputs
from ...model.method import Context, Output
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...shared.frames import output_frame
from ...shared.unit_rows import MAX_COUNT
from ...text.wording import number
from .calculation import MORE_STORAGE, Production, Trial
from .changes import UnitChange, changed_train, tank_change
from .declarations import BUFFER_HOURS, GAIN_COLUMNS, GAIN_HEADINGS, REPAIR_HOURS
from .options import Option, changed_case
from .phrases import money_text, payback_text, worth_text
from .results import gain_cells, remark

_SUGGESTED = 3
_UNITS_MOVED, _TANKS_MOVED = 5, 2
_MOST_SIMULATED = 40  # Where trials need a simulation, only this many of the costliest units are tried.

OUTPUTS = {
    "drivers": drivers_output(
        "Production lost (tonnes a year)",
        "The time between failures and the repair time of the costliest units, and the size of the weightiest tanks, "
        "are halved and doubled.",
    ),
    "trials": Output(
        "One more spare, half the repair time, or one more day of storage",
        {"name": "Change", **GAIN_COLUMNS, "remark": "Remark"},
        "what_if",
        f"These are tried where no options are listed. With tanks, only the {_MOST_SIMULATED} costliest units are.",
        money=tuple(GAIN_COLUMNS),
        first=("name", "gain_tonnes"),
        short=GAIN_HEADINGS,
    ),
}


class _Move(NamedTuple):
    """One input, halved and doubled."""

    label: str
    now: float
    trains: tuple[Train, Train]


def what_if(inputs: Inputs, result: Result[Production], context: Context) -> WhatIf:
    production = result.detail
    plant, notices = production.plant, []
    kinds = [] if production.options else [_spares(production), _repairs(production), _tanks(production)]
    by_kind = []
    for options in kinds:
        try:
            by_kind.append(_tried(production, list(options), context))
        except estimates.TooBusyError:
            notices = [Notice("info", "trials_left_out", "The units fail too often for every change to be tried.")]
    trials = sorted((trial for each in by_kind for trial in each), key=_largest_first)
    # The best of each kind is suggested, so that a spare, a repair and a tank can be set side by side.
    leaders = sorted((min(each, key=_largest_first) for each in by_kind if each), key=_largest_first)
    best = [trial for trial in production.options or leaders if trial.is_useful][:_SUGGESTED]
    rows = ((option.name, *gain_cells(plant, gain), remark(gain)) for option, gain in trials)
    tables = {
        "drivers": drivers_table(plant.tonnes(production.loss), _drivers(production, context)),
        "trials": output_frame(OUTPUTS["trials"], rows),
    }
    return WhatIf(tables, {}, notices, [_suggestion(inputs, production, trial) for trial in best])


def _largest_first(trial: Trial) -> tuple[bool, float]:
    return not trial.is_useful, -trial.gain.value


def _tried(production: Production, options: Sequence[Option], context: Context) -> list[Trial]:
    variants = [changed_train(production.plant.train, option.changes) for option in options]
    return list(map(Trial, options, estimates.gains(production.run, variants, context.progress)))


def _spares(production: Production) -> Iterator[Option]:
    for unit, _ in production.unit_gains[: _MOST_SIMULATED if production.tank_gains else None]:
        if unit.row.count < MAX_COUNT:
            yield Option(f"One more spare for {unit.name}", [UnitChange(unit, {"count": unit.row.count + 1})])


def _repairs(production: Production) -> Iterator[Option]:
    for unit, _ in production.unit_gains[: _MOST_SIMULATED if production.tank_gains else None]:
        hours = float(f"{unit.row.repair_hours / 2:.4g}")
        if hours >= (REPAIR_HOURS.at_least or 0):
            yield Option(f"Half the repair time for {unit.name}", [UnitChange(unit, {"repair_hours": hours})])


def _tanks(production: Production) -> Iterator[Option]:
    plant = production.plant
    for at in production.tank_places:
        hours = plant.train.tanks[at] + MORE_STORAGE
        if hours <= (BUFFER_HOURS.at_most or 0):
            yield Option(f"One more day of storage after {plant.section_name(at)}", [tank_change(plant, at, hours)])


def _suggestion(inputs: Inputs, production: Production, trial: Trial) -> Suggestion:
    plant, option, payback = production.plant, trial.option, production.payback_years(trial)
    text = f"{option.name}: gains {worth_text(plant, trial.gain.value)}."
    if payback is not None and option.cost:
        text += f" Its {money_text(plant, option.cost)} is paid back in {payback_text(payback)}."
    return Suggestion(option.name, text, partial(changed_case, inputs.case, option.changes))


def _drivers(production: Production, context: Context) -> Iterator[Driver]:
    moves, tonnes = list(_moves(production)), production.plant.tonnes
    try:
        losses = production.losses_of([train for move in moves for train in move.trains], context.progress)
    except estimates.TooBusyError:
        return
    for move, low, high in zip(moves, losses[::2], losses[1::2], strict=True):
        yield Driver(move.label, number(move.now / 2), number(move.now * 2), tonnes(low), tonnes(high))


def _moves(production: Production) -> Iterator[_Move]:
    plant, train = production.plant, production.plant.train
    for unit, _ in production.unit_gains[:_UNITS_MOVED]:
        for name, label in (("mtbf", "Time between failures"), ("repair_hours", "Repair")):
            now = getattr(unit.row, name)
            low, high = (train.with_row(unit.row, **{name: now * factor}) for factor in (0.5, 2))
            yield _Move(f"{label} of {unit.name} (hours)", now, (low, high))
    for at in production.tank_places[: min(len(production.tank_gains), _TANKS_MOVED)]:
        now = train.tanks[at]
        trains = train.with_tank(at, now / 2), train.with_tank(at, now * 2)
        yield _Move(f"Tank after {plant.section_name(at)} (hours)", now, trains)
