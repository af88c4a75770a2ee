"""Makes a case of production availability from a prediction's units, so that they can be repaired."""

from collections.abc import Mapping
from dataclasses import replace

from ...model.case import Case, Cell, Row, cell_text
from ...shared.following import group_name
from ...shared.products import FailureRecords
from ...shared.unit_rows import ARRANGEMENT, JEFFREYS_FAILURES
from ...text.wording import quoted, shorten
from .calculation import Prediction
from .evidence import UnitEvidence

_PRIOR = ("prior_failures", "prior_hours", "prior_reliability")


def without_repair_time(prediction: Prediction) -> list[str]:
    """The units to which no attached failure history gives one."""
    return [unit.name for unit in prediction.units if _history_repair_hours(prediction, unit) is None]


def new_train(case: Case, prediction: Prediction, settings: Mapping[str, Cell], repair_hours: Cell) -> Case:
    """`prediction` is the result of `case`. `repair_hours` goes to the rows that have no repair time."""
    rows = [_row(case, prediction, unit, repair_hours) for unit in prediction.units]
    followed = {cell_text(row.get("case")) for row in rows}
    doubted = any(unit.record["wears_out"] or unit.record["worsens"] for unit in prediction.units if not _follows(unit))
    notes = (
        f"The units are those of the prediction {quoted(case.title)}. A typed MTBF is its mean failure rate, inverted."
    )
    notes += " That prediction warns of wear-out or a trend, which a typed MTBF does not carry." if doubted else ""
    train = Case("availability", f"{shorten(case.title, 100) or 'Units'}, with repair", notes, tables={"units": rows})
    cases = {name: inner for name, inner in case.cases.items() if name in followed}
    return replace(train, cases=cases).with_settings(**settings)


def _follows(unit: UnitEvidence) -> bool:
    """A row with a prior cannot go on following its history, since a train has no priors."""
    return bool(unit.record["case"]) and all(unit.record[name] is None for name in _PRIOR)


def _history_repair_hours(prediction: Prediction, unit: UnitEvidence) -> float | None:
    if not unit.record["case"]:
        return None
    groups = prediction.attached.products(FailureRecords)[unit.record["case"]].groups
    return groups[group_name(unit.record, groups)].mttr


def _row(case: Case, prediction: Prediction, unit: UnitEvidence, repair_hours: Cell) -> Row:
    typed, known = case.rows("units")[unit.record.line - 1], _history_repair_hours(prediction, unit)
    cells = {name: typed.get(name) for name in ARRANGEMENT}
    if _follows(unit):
        cells |= {"case": typed["case"], "group": typed.get("group"), "repair_hours": None if known else repair_hours}
    else:
        rate = unit.posterior()
        cells |= {
            "mtbf": _rounded(rate.exposure / rate.shape),
            "failures": _rounded(max(rate.shape - JEFFREYS_FAILURES, 0)),
            "repair_hours": _rounded(known) if known else repair_hours,
        }
    return {name: cell for name, cell in cells.items() if cell_text(cell)}


def _rounded(value: float) -> float:
    """The value to five digits, which are few enough to read in a cell."""
    return float(f"{value:.5g}")
