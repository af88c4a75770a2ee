"""What drives the allocation of the subsystem that is most at issue, and what would meet the target."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...model.inputs import Inputs
from ...model.method import Context
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...text.wording import apart, number, reliability
from .calculation import Design
from .moves import InputMove, allowed_failure, most_at_issue, moves

OUTPUTS = {
    "drivers": drivers_output(
        "Allowed failure probability",
        "Of the subsystem with the smallest margin, or else the strictest allocation. The failure probability of the "
        "target and each figure move by a quarter, and each rank by one place.",
    )
}


def what_if(inputs: Inputs, result: Result[Design], context: Context) -> WhatIf:
    design = result.detail
    focus, miss = most_at_issue(design), 1 - design.target
    targets = max(1 - 1.25 * miss, design.target / 2), 1 - 0.75 * miss
    allowed = (allowed_failure(replace(inputs, settings={**inputs.settings, "target": at}), focus) for at in targets)
    drivers = [Driver("Target reliability", reliability(targets[0]), reliability(targets[1]), *allowed)]
    moved = list(moves(design, context.progress))
    drivers += (Driver(move.driver, number(move.ends[0]), number(move.ends[1]), *move.allowed) for move in moved)
    message = f"The chart shows what moves the failure probability allowed to {design.names[focus]}."
    return WhatIf(
        {"drivers": drivers_table(allowed_failure(inputs, focus), drivers)},
        notices=[Notice("info", "drivers_of", message)],
        suggestions=[
            *_improvements(inputs, design),
            *_reachable_target(inputs, design),
            *_easing(inputs, design, moved),
        ],
    )


def _improvements(inputs: Inputs, design: Design) -> Iterator[Suggestion]:
    """Suggests raising one prediction so that the design meets its target. The smallest margins are tried first."""
    if not (design.is_predicted.all() and design.misses_target):
        return
    for at in np.argsort(design.margins):
        record, importance = inputs.tables["subsystems"][at], design.allocation.importance[at]
        others = design.allocation.system(np.where(np.arange(len(design.names)) == at, 1, design.predicted))
        if others > design.target:
            needed = _rounded(1 - (1 - design.target / others) / importance, upwards=True)
            new, old = apart(needed, design.predicted[at], reliability, 4)
            text = f"The design meets its target if the reliability of {record['name']} rises from {old} to {new}."
            cells: dict[str, float | None] = {"predicted": needed}
            if record["case"]:
                text += " Applying this puts that figure in place of the attached prediction."
                cells["case"] = None
            apply = partial(inputs.case.with_cells, "subsystems", record.line, cells)
            yield Suggestion(f"{record['name']} at {new}", text, apply)
            return


def _reachable_target(inputs: Inputs, design: Design) -> Iterator[Suggestion]:
    if design.is_predicted.all() and 0.001 < design.at_best < 1:
        target = _rounded(design.at_best, upwards=False)
        text = f"As it is predicted, the design meets a target of up to {reliability(target)}."
        yield Suggestion(f"Target of {reliability(target)}", text, partial(inputs.case.with_settings, target=target))


def _easing(inputs: Inputs, design: Design, moved: Sequence[InputMove]) -> Iterator[Suggestion]:
    """Suggests the one small move that most eases the allocation of the subsystem that is most at issue."""
    focus = most_at_issue(design)
    now = allowed_failure(inputs, focus)
    options = ((allowed, end, move) for move in moved for end, allowed in zip(move.ends, move.allowed, strict=True))
    best = max(options, key=lambda option: option[0], default=None)
    if best and best[0] > now * (1 + 1e-9):
        allowed, end, move = best
        new, old = apart(1 - allowed, 1 - now, reliability, 4)
        change = f"the {move.label[0].lower()}{move.label[1:]} at {number(end)}"
        text = (
            f"With {change}, in place of {number(move.record[move.column])}, the allocation of {design.names[focus]} "
            f"eases from {old} to {new}."
        )
        apply = partial(inputs.case.with_cells, move.record.table.name, move.record.line, {move.column: end})
        yield Suggestion(f"{move.label} at {number(end)}", text, apply)


def _rounded(value: float, upwards: bool) -> float:
    """A reliability to the decimals that are shown. The caller picks the direction in which the target still holds."""
    decimals = max(4, math.floor(-math.log10(1 - value)) + 2) if value < 1 else 4
    return (math.ceil if upwards else math.floor)(value * 10**decimals) / 10**decimals
