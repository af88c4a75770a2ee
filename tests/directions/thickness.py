import numpy as np
import pandas as pd

from .rules import REFERENCE, better, idle, moves, worse

KEPT = {"L-305", "L-1"}


def prepare(case):
    """A few readings of one tag, and a location that has only one, so that its nominal wall counts."""
    tag = next(row["tag"] for row in case.rows("equipment") if row["tag"] in KEPT)
    readings = [row for row in case.rows("readings") if row["tag"] == tag][-4:]
    readings = [{**readings[-1], "cml": "new"}, *readings[:3]]
    new = {"tag": tag, "cml": "new", "nominal": 11, "installed": "2012-01-01"}
    equipment = [{**row, "required": 7.5} for row in case.rows("equipment") if row["tag"] == tag]
    return case.with_table("readings", readings).with_table("locations", [new]).with_table("equipment", equipment)


def badness(result):
    """Days before 2050, summed over the dates of both rules."""
    dates = result.tables["locations"][["code_due", "model_due"]].fillna("2100-01-01").to_numpy(dtype="datetime64[D]")
    return int((np.datetime64("2050-01-01") - dates).sum().astype(int))


def _summed(name):
    return lambda result, row: pd.to_numeric(result.tables["locations"][name]).sum()


_DAMAGE = {"badness": _summed("damage_factor")}
_YEARS_ON = {**_DAMAGE, "prepare": lambda case: case.with_settings(as_of="2032-01-01")}

RULES = {
    "unit": moves("inch"),
    "as_of": worse(values=("2035-01-01",), **_DAMAGE),
    "reading_error": worse(blank=0.25),
    "alert_probability": better(blank=0.01),
    "horizon_years": worse(blank=5, badness=_summed("probability")),
    "last_until": idle("2040-01-01"),
    "rate_factor": worse(blank=1),
    "readings.tag": REFERENCE,
    "readings.cml": REFERENCE,
    "readings.date": moves("2010-01-01"),
    "readings.thickness": moves(),  # a thicker first reading is a faster loss
    "readings.ignore": moves("Wrong point"),
    "locations.tag": REFERENCE,
    "locations.cml": REFERENCE,
    "locations.required": worse(blank=6),
    "locations.nominal": worse(),
    "locations.installed": worse(values=("2020-01-01",)),
    "locations.restart": moves("2020-01-01"),
    "locations.rate": worse(blank=0.4),
    "locations.circuit": moves("Another circuit"),
    "locations.localized": better(values=("yes",)),  # the model no longer brings its date forward
    "equipment.tag": REFERENCE,
    "equipment.class": moves("tank", "injection_point"),
    "equipment.required": worse(),
    "equipment.allowable": worse(**_YEARS_ON),
    "equipment.yield_strength": better(**_YEARS_ON),
    "equipment.tensile_strength": better(**_YEARS_ON),
    "equipment.confidence": better(values=("high",), **_YEARS_ON),
    **{f"equipment.inspections_{grade}": better(blank=1, **_YEARS_ON) for grade in "abcd"},
}
