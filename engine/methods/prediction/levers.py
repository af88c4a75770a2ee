"""The sliders of a prediction: the mission time, and the spares and evidence of the weakest units."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.case import Case
from ...model.levers import Lever, cell_lever, even_stops, lever, setting_lever, wide_stops
from ...shared.unit_rows import MAX_COUNT
from ...text.wording import percent, reliability
from .calculation import Prediction
from .declarations import SETTINGS
from .evidence import UnitEvidence, with_mission

_MORE_SPARES = 3


def levers(prediction: Prediction) -> Iterator[Lever]:
    mission = setting_lever(SETTINGS, "mission_hours", prediction.hours, wide_stops(prediction.hours, 30))
    yield replace(mission, apply=with_mission)
    for at in np.argsort(-prediction.hazards, kind="stable"):
        yield _spares(prediction.units[at])
        yield from _evidence(prediction.units[at])


def _spares(unit: UnitEvidence) -> Lever:
    group = unit.posterior()

    def apply(case: Case, spares: int) -> Case:
        cells = {"count": group.required + spares, "required": group.required}
        return case.with_cells("units", unit.record.line, cells)

    now = group.count - group.required
    stops = range(max(now - 10, 0), min(now + _MORE_SPARES, MAX_COUNT - group.required) + 1)
    note = "Beyond those that are needed. They run or stand by as the unit's row says."
    return lever(f"Spares for {unit.name}", now, stops, apply, note=note)


def _evidence(unit: UnitEvidence) -> Iterator[Lever]:
    record = unit.record
    if record["hours"] and record["failures"] is not None and not record["case"]:
        low, high = record["failures_low"], record["failures_high"]
        stops = even_stops(low or 0, max(3 * record["failures"], 10) if high is None else high, least_step=1)
        yield cell_lever(f"Failures seen of {unit.name}", record, "failures", stops)
    elif record["prior_reliability"]:
        prior = record["prior_reliability"]
        stops = [round(1 - miss, 15) for miss in wide_stops(1 - prior)]
        yield cell_lever(f"Prior reliability of {unit.name}", record, "prior_reliability", stops, reliability)
    if record["common_cause"] and unit.posterior().has_spares:
        stops = even_stops(0, max(2 * record["common_cause"], 0.3))
        yield cell_lever(f"Common cause of {unit.name}", record, "common_cause", stops, lambda share: percent(share, 1))
