"""The sliders of a train: its weightiest tank, and the spares and repair times of its costliest units."""

from collections.abc import Callable, Iterator
from typing import Any

from ...model.case import Case
from ...model.levers import Lever, allowed, lever, wide_stops
from ...shared.unit_rows import MAX_COUNT
from ...text.wording import number
from .calculation import Production
from .changes import Change, UnitChange, tank_change
from .declarations import REPAIR_HOURS
from .options import changed_case
from .plant import Plant, Unit
from .tank_sizes import tank_sizes

_MORE_SPARES = 2
_FULFILS = "An option that this fulfils leaves the list."


def levers(production: Production) -> Iterator[Lever]:
    tanks = (_tank(production.plant, at) for at in production.tank_places)
    for unit, _ in production.unit_gains:
        tank = next(tanks, None)
        if tank:
            yield tank
        yield _spares(unit)
        yield _repair(unit)
    yield from tanks


def _applying(change: Callable[[Any], Change]) -> Callable[[Case, Any], Case]:
    return lambda case, value: changed_case(case, [change(value)])


def _tank(plant: Plant, at: int) -> Lever:
    now, apply = plant.train.tanks[at], _applying(lambda hours: tank_change(plant, at, hours))
    note = f"In hours of nameplate flow. {_FULFILS}"
    return lever(f"Tank after {plant.section_name(at)} (hours)", now, tank_sizes(now), apply, note=note)


def _spares(unit: Unit) -> Lever:
    row = unit.row
    stops = range(max(row.spares - 10, 0), min(row.spares + _MORE_SPARES, MAX_COUNT - row.required) + 1)
    apply = _applying(lambda spares: UnitChange(unit, {"count": row.required + spares}))
    note = f"Beyond those that are needed. They run or stand by as the unit's row says. {_FULFILS}"
    return lever(f"Spares for {unit.name}", row.spares, stops, apply, note=note)


def _repair(unit: Unit) -> Lever:
    now, apply = unit.row.repair_hours, _applying(lambda hours: UnitChange(unit, {"repair_hours": hours}))
    note = f"From a failure to running again. It takes the place of an attached history's figure. {_FULFILS}"
    return lever(f"Repair of {unit.name} (hours)", now, allowed(REPAIR_HOURS, wide_stops(now, 5)), apply, number, note)
