"""The subsystem that is most at issue, and what a small move of each input does to its allocation."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from ...model.inputs import Inputs, Record
from ...model.schema import Column
from .calculation import Design, allocate
from .declarations import SCHEME_COLUMNS

MAX_MOVED = 30  # The figures of at most this many subsystems are tried.

_Ends = tuple[float, float]


@dataclass(frozen=True)
class InputMove:
    """One cell of the case at a lower and a higher value, with the effect on the subsystem that is most at issue."""

    label: str
    record: Record
    column: str
    ends: _Ends  # The two values of the cell.
    allowed: _Ends  # The subsystem's allowed failure probability at each.
    is_rank: bool

    @property
    def driver(self) -> str:
        """Its name in the table of drivers, by which programs look it up."""
        return f"Its rank under {self.column}" if self.record.table.name == "ranks" else self.label


def most_at_issue(design: Design) -> int:
    """The place of the subsystem with the smallest margin, or the strictest allocation if none has a prediction."""
    return int(np.nanargmin(design.margins if design.is_predicted.any() else design.allocation.hazards))


def allowed_failure(inputs: Inputs, subsystem: int) -> float:
    return float(-np.expm1(-allocate(inputs, inputs.settings["scheme"]).hazards[subsystem]))


def moves(design: Design, progress: Callable[[float], None] = lambda done: None) -> Iterator[InputMove]:
    inputs, focus = design.inputs, most_at_issue(design)
    is_ranked = design.allocation.preferences is not None
    cells_to_move = _ranks if is_ranked else _figures
    for label, record, column, ends in cells_to_move(inputs, design.names[focus]):
        progress(0.5)  # The number of moves is not known. The call lets the caller cancel.
        low, high = (allowed_failure(_with_cell(inputs, record, column, end), focus) for end in ends)
        yield InputMove(label, record, column, ends, (low, high), is_ranked)


def _ranks(inputs: Inputs, focus: str) -> Iterator[tuple[str, Record, str, _Ends]]:
    """Each criterion's rank, and each rank of the subsystem `focus`, one place up and one down."""
    ranked = [(f"Rank of {record['name']}", record, "rank") for record in inputs.tables["criteria"]]
    for record in (record for record in inputs.tables["ranks"] if record["subsystem"] == focus):
        ranked += [(f"Rank of {focus} under {name}", record, name) for name in record if name != "subsystem"]
    for label, record, name in ranked:
        if record[name] is not None:
            yield label, record, name, (max(record[name] - 1, 1), record[name] + 1)


def _figures(inputs: Inputs, focus: str) -> Iterator[tuple[str, Record, str, _Ends]]:
    """Each figure that the scheme uses, a quarter lower and higher, with those of the subsystem `focus` first."""
    for record in sorted(inputs.tables["subsystems"], key=lambda record: record["name"] != focus)[:MAX_MOVED]:
        for column in SCHEME_COLUMNS[inputs.settings["scheme"]]:
            ends = _within(column, record[column.name] * 0.75), _within(column, record[column.name] * 1.25)
            yield f"{column.label} of {record['name']}", record, column.name, ends


def _within(column: Column, value: float) -> float:
    return float(f"{np.clip(value, column.at_least, column.at_most):.12g}")


def _with_cell(inputs: Inputs, record: Record, column: str, value: float) -> Inputs:
    changed = copy(record)
    changed[column] = value
    rows = [changed if each is record else each for each in inputs.tables[record.table.name]]
    return replace(inputs, tables={**inputs.tables, record.table.name: rows})
