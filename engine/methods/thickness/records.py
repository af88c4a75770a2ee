"""A case's three tables as two frames, the same in whatever order the rows were typed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...model.inputs import Inputs, Record
from ...model.schema import Table
from .days import to_days
from .declarations import CAP_WITHOUT_CLASS, CLASSES, EQUIPMENT, INSPECTIONS, LOCATIONS

# An export may have a column of yes and no, where a reason is expected.
_NO_REASON = frozenset(("no", "n", "false", "0", "-", "否"))


@dataclass(frozen=True)
class Records:
    locations: pd.DataFrame  # by tag and CML, each with its own cells and those of its equipment
    readings: pd.DataFrame  # by location (`at`), `day` and `wall`, with the `line` of each and whether it `is_ignored`
    unused_tags: Sequence[str]


def is_ignored(reading: Record) -> bool:
    return reading["ignore"] is not None and reading["ignore"].casefold() not in _NO_REASON


def location_keys(inputs: Inputs) -> list[tuple[str, str]]:
    keys = {(record["tag"], record["cml"]) for table in ("readings", "locations") for record in inputs.tables[table]}
    return sorted(filter(all, keys))


def read_records(inputs: Inputs) -> Records:
    keys, typed = inputs.once(location_keys), inputs.tables["readings"]
    places = {key: at for at, key in enumerate(keys)}
    readings = pd.DataFrame(
        {
            "at": [places[record["tag"], record["cml"]] for record in typed],
            "day": to_days([record["date"] for record in typed]),
            "wall": [record["thickness"] for record in typed],
            "line": [record.line for record in typed],
            "is_ignored": list(map(is_ignored, typed)),
        }
    )
    equipment = _frame(EQUIPMENT, inputs.tables["equipment"]).rename(columns={"required": "tag_required"})
    locations = (
        pd.DataFrame(keys, columns=["tag", "cml"], dtype=object)
        .merge(_frame(LOCATIONS, inputs.tables["locations"]), how="left", on=["tag", "cml"])
        .merge(equipment, how="left", on="tag")
        .rename(columns={"rate": "typed_rate"})
    )
    caps = {name: years for name, (_, years) in CLASSES.items()}
    locations = locations.assign(
        required=locations["required"].fillna(locations["tag_required"]),
        circuit=locations["circuit"].where(locations["circuit"].notna(), locations["tag"]),
        localized=locations["localized"] == 1,
        cap=locations["class"].map(caps).astype(float).fillna(CAP_WITHOUT_CLASS),
        **{name: locations[name].fillna(0) for name in INSPECTIONS},
    )
    unused = sorted(set(equipment["tag"]) - set(locations["tag"]))
    return Records(locations, readings.sort_values(["at", "day", "wall"], ignore_index=True), unused)


def _frame(table: Table, records: Sequence[Record]) -> pd.DataFrame:
    columns: dict[str, Any] = {}
    for column in table.columns:
        cells = [record[column.name] for record in records]
        if column.kind == "date":
            columns[column.name] = to_days(cells)
        elif column.kind in ("text", "choice"):
            columns[column.name] = pd.Series(cells, dtype=object)
        else:
            columns[column.name] = np.array(cells, dtype=float)
    return pd.DataFrame(columns)
