"""What drives the loss, and what to buy: the typed options, or else a spare, faster repair, storage, capacity."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...maths.flow_line import estimates
from ...maths.flow_line.train import Train, stages_of
from ...model.inputs import Inputs
from ...model.method import Context, Output
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...shared.frames import output_frame
from ...shared.unit_rows import MAX_COUNT
from ...text.wording import listing, number
from .calculation import MORE_STORAGE, Production, Trial
from .changes import SectionChange, UnitChange, changed_train, tank_change
from .declarations import BUFFER_HOURS, CAPACITY, GAIN_COLUMNS, GAIN_HEADINGS, REPAIR_HOURS
from .options import Option, changed_case
from .phrases import money_text, payback_text, worth_text
from .results import gain_cells, remark

_SUGGESTED = 3
_MORE_CAPACITY = 0.1
_UNITS_MOVED, _TANKS_MOVED = 5, 2
_MOST_SIMULATED = 40  # Where trials need a simulation, only this many of the costliest units are tried.

OUTPUTS = {
    "drivers": drivers_output(
        "Production lost (tonnes a year)",
        "The time between failures and the repair time of the costliest units, and the size of the weightiest tanks, "
        "are halved and doubled.",
    ),
    "trials": Output(
        "One more spare, half the repair time, one more day of storage, or 10% more capacity",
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
    # Storage and capacity change no unit's history, so they share one simulation.
    batches = [] if production.options else [[_spares], [_repairs], [_tanks, _capacities]]
    by_kind: list[list[Trial]] = []
    for batch in batches:
        try:
            by_kind += _tried(production, [list(kind(production)) for kind in batch], context)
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


def _tried(production: Production, kinds: Sequence[Sequence[Option]], context: Context) -> list[list[Trial]]:
    variants = [changed_train(production.plant.train, option.changes) for options in kinds for option in options]
    gains = iter(estimates.gains(production.run, variants, context.progress))
    return [[Trial(option, next(gains)) for option in options] for options in kinds]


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


def _capacities(production: Production) -> Iterator[Option]:
    """Tried where it can gain: at a bottleneck, before the weightiest tank, and at the costliest unit on part load."""
    plant, train = production.plant, production.plant.train
    stretches = [range(len(plant.sections))] if train.top_flow < 1 else []
    if production.tank_gains:
        stretches += [stage for stage in stages_of([train]) if production.tank_places[0] in stage]
    part_load = [unit.row.section for unit, _ in production.unit_gains if unit.row.partial and unit.row.required > 1]
    if part_load and plant.sections:
        stretches.append(range(part_load[0], part_load[0] + 1))
    options = {}
    for stretch in stretches:
        # Sections that are equally narrow must all be widened, or the flow stays as it is.
        least = min(train.capacities[at] for at in stretch)
        places = tuple(at for at in stretch if train.capacities[at] == least)
        values = {"capacity": float(f"{least * (1 + _MORE_CAPACITY):.4g}")}
        if values["capacity"] <= (CAPACITY.at_most or 0):
            name = f"{_MORE_CAPACITY:.0%} more capacity for {listing(map(plant.section_name, places), 3)}"
            options[places] = Option(name, [SectionChange(plant.sections[at], at, values) for at in places])
    yield from options.values()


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
