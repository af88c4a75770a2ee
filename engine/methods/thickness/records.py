"""A case's three tables as two frames, the same in whatever order the rows were typed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...model.inputs import Inputs, Record
from ...model.reasons import is_reason, may_be_reason
from ...model.schema import Table
from ...shared.days import to_days
from .declarations import CAP_WITHOUT_CLASS, CLASSES, EQUIPMENT, INSPECTIONS, LOCATIONS


@dataclass(frozen=True)
class WallRecords:
    locations: pd.DataFrame  # sorted by tag and CML, each with its own cells and those of its equipment
    # Sorted by location (`at`), `day` and `wall`. Each has its `line` in the case's table, whether it `is_ignored`, and
    # whether it `has_unclear_reason`, such as “approved”.
    readings: pd.DataFrame
    unused_tags: Sequence[str]
    reasons: Sequence[str]  # for which readings are ignored, each once


def is_ignored(reading: Record) -> bool:
    return reading["ignore"] is not None and is_reason(reading["ignore"])


def location_keys(inputs: Inputs) -> list[tuple[str, str]]:
    """The tag and CML of every location that has a reading or a row under Locations, sorted."""
    keys = {(record["tag"], record["cml"]) for table in ("readings", "locations") for record in inputs.tables[table]}
    return sorted(filter(all, keys))


def read_records(inputs: Inputs) -> WallRecords:
    keys = inputs.once(location_keys)
    typed = inputs.tables["readings"]
    places = {key: at for at, key in enumerate(keys)}
    at = np.array([places[record["tag"], record["cml"]] for record in typed])
    day = to_days([record["date"] for record in typed])
    wall = np.array([record["thickness"] for record in typed], dtype=float)
    readings = {
        "at": at,
        "day": day,
        "wall": wall,
        "line": np.array([record.line for record in typed]),
        "is_ignored": np.array(list(map(is_ignored, typed))),
        "has_unclear_reason": np.array([may_be_reason(record["ignore"] or "") for record in typed]),
    }
    order = np.lexsort((wall, day, at))
    unused = {record["tag"] for record in inputs.tables["equipment"]} - {tag for tag, _ in keys}
    in_order = pd.DataFrame({name: column[order] for name, column in readings.items()})
    reasons = {typed[row]["ignore"] for row in np.flatnonzero(readings["is_ignored"]).tolist()}
    return WallRecords(_locations(inputs, keys), in_order, sorted(unused), sorted(reasons))


def _locations(inputs: Inputs, keys: Sequence[tuple[str, str]]) -> pd.DataFrame:
    own = _columns(inputs, LOCATIONS, keys)
    of_tag = _columns(inputs, EQUIPMENT, [(tag,) for tag, _ in keys])
    tags, cmls = np.array(keys, dtype=object).T
    caps = {name: years for name, (_, years) in CLASSES.items()}
    columns = of_tag | own
    columns |= {
        "tag": tags,
        "cml": cmls,
        "typed_rate": columns.pop("rate"),
        "required": np.where(np.isnan(own["required"]), of_tag["required"], own["required"]),
        "circuit": np.where(pd.isna(own["circuit"]), tags, own["circuit"]),
        "localized": own["localized"] == 1,
        "cap": np.array([caps.get(name, CAP_WITHOUT_CLASS) for name in of_tag["class"]], dtype=float),
        **{name: np.nan_to_num(of_tag[name]) for name in INSPECTIONS},
    }
    # Left to itself, pandas would turn the texts into a kind that is slow to select from.
    return pd.DataFrame(
        {name: pd.Series(cells, dtype=object) if cells.dtype == object else cells for name, cells in columns.items()}
    )


def _columns(inputs: Inputs, table: Table, keys: Sequence[tuple[str, ...]]) -> dict[str, NDArray[Any]]:
    """Each column of the table as an array with an entry for each key. It is blank where no row has that key."""
    records = inputs.tables[table.name]
    places = {tuple(record[name] for name in table.key): at for at, record in enumerate(records)}
    rows = np.array([places.get(key, -1) for key in keys])  # −1 picks the blank that is appended to the cells
    columns: dict[str, NDArray[Any]] = {}
    for column in table.columns:
        cells = [*(record[column.name] for record in records), None]
        kind = object if column.kind in ("text", "choice") else float
        columns[column.name] = (to_days(cells) if column.kind == "date" else np.array(cells, dtype=kind))[rows]
    return columns
