"""What drives the allocation of the subsystem that is most at issue."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace

import numpy as np

from ...model.inputs import Inputs, Record
from ...model.method import Context
from ...model.result import Notice, Result, WhatIf
from ...model.schema import Column
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...text.wording import number, reliability
from .calculation import Design, allocate
from .declarations import SCHEME_COLUMNS

MAX_MOVED = 30  # subsystems

OUTPUTS = {
    "drivers": drivers_output(
        "Allowed failure probability",
        "Of the subsystem with the smallest margin, or else the strictest allocation. The failure probability of the "
        "target and each figure move by a quarter, and each rank by one place.",
    )
}


def what_if(inputs: Inputs, result: Result[Design], context: Context) -> WhatIf:
    table, scheme = result.tables["allocation"], inputs.settings["scheme"]
    focus = int(np.nanargmin(table["margin" if table["margin"].notna().any() else "unreliability"]))
    name = table["name"][focus]

    def allowed(variant: Inputs) -> float:
        context.progress(0.5)
        return float(-np.expm1(-allocate(variant, scheme).hazards[focus]))

    miss = 1 - inputs.settings["target"]
    targets = max(1 - 1.25 * miss, inputs.settings["target"] / 2), 1 - 0.75 * miss
    moved = (allowed(replace(inputs, settings={**inputs.settings, "target": target})) for target in targets)
    drivers = [Driver("Target reliability", reliability(targets[0]), reliability(targets[1]), *moved)]
    for label, record, column, ends in _moves(inputs, name):
        low, high = (allowed(_with_cell(inputs, record, column, end)) for end in ends)
        drivers.append(Driver(label, number(ends[0]), number(ends[1]), low, high))
    notice = Notice("info", "drivers_of", f"The drivers are those of the failure probability allowed to {name}.")
    return WhatIf({"drivers": drivers_table(table["unreliability"][focus], drivers)}, notices=[notice])


def _moves(inputs: Inputs, focus: str) -> Iterator[tuple[str, Record, str, tuple[float, float]]]:
    scheme = inputs.settings["scheme"]
    if scheme == "ifahp" and inputs.tables["criteria"]:
        ranked = [(f"Rank of {record['name']}", record, "rank") for record in inputs.tables["criteria"]]
        for record in (record for record in inputs.tables["ranks"] if record["subsystem"] == focus):
            ranked += [(f"Its rank under {name}", record, name) for name in record if name != "subsystem"]
        for label, record, name in ranked:
            if record[name] is not None:
                yield label, record, name, (max(record[name] - 1, 1), record[name] + 1)
        return
    for record in sorted(inputs.tables["subsystems"], key=lambda record: record["name"] != focus)[:MAX_MOVED]:
        for column in SCHEME_COLUMNS[scheme]:
            ends = _within(column, record[column.name] * 0.75), _within(column, record[column.name] * 1.25)
            yield f"{column.label} of {record['name']}", record, column.name, ends


def _within(column: Column, value: float) -> float:
    return float(np.clip(value, column.at_least, column.at_most))


def _with_cell(inputs: Inputs, record: Record, column: str, value: float) -> Inputs:
    changed = copy(record)
    changed[column] = value
    rows = [changed if each is record else each for each in inputs.tables[record.table.name]]
    return replace(inputs, tables={**inputs.tables, record.table.name: rows})
