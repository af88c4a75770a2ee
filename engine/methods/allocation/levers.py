"""The sliders of an allocation: the target, the weakest predictions, and the inputs that move an allocation most."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...model.levers import Lever, cell_lever, even_stops, setting_lever, wide_stops
from ...text.wording import reliability
from .calculation import Design
from .declarations import SETTINGS
from .moves import moves

_MOVES_TRIED = 24


def levers(design: Design) -> Iterator[Lever]:
    settings, subsystems = design.inputs.settings, design.inputs.tables["subsystems"]
    yield setting_lever(SETTINGS, "target", design.target, _reliabilities(design.target), reliability)
    if design.attached.results:
        hours = settings["mission_hours"]
        yield setting_lever(SETTINGS, "mission_hours", hours, wide_stops(hours))
    typed = (subsystems[at] for at in np.argsort(design.margins) if subsystems[at]["predicted"] is not None)
    predictions = (
        cell_lever(f"Prediction for {row['name']}", row, "predicted", _reliabilities(row["predicted"]), reliability)
        for row in typed
    )
    yield from islice(predictions, 2)  # The other predictions come last, after the inputs of the scheme.
    swings = ((abs(move.allowed[1] - move.allowed[0]), move) for move in islice(moves(design), _MOVES_TRIED))
    for swing, move in sorted(swings, key=lambda each: -each[0]):
        if swing:
            ranked = len(design.inputs.tables[move.record.table.name])
            stops = even_stops(1, ranked, least_step=1) if move.is_rank else wide_stops(move.record[move.column], 5)
            yield cell_lever(move.label, move.record, move.column, stops)
    yield from predictions


def _reliabilities(now: float) -> list[float]:
    """Slider stops around a reliability, spaced by its chance of failure so that they stay useful near 1."""
    return [round(1 - miss, 15) for miss in reversed(wide_stops(1 - now or 0.001))]
