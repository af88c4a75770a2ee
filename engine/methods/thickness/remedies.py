"""The edits that settle a flag, and a location as a case for the JC page."""

import numpy as np
from scipy.special import ndtri

from ...maths.thinning import DRIFT
from ...model.case import Case, Row, cell_text
from ...model.problems import InputError
from ...model.reasons import is_reason
from ...shared import wall_limit
from ...shared.days import YEAR, to_date, to_day
from ...text.dates import DateError, parse_date
from ...text.wording import count, quoted
from .calculation import InspectionPlan
from .explanation import location_at

_SWEEP_YEARS = 10, 50  # The JC case's sweep covers the location's life, but within these bounds.


def suspect_line(plan: InspectionPlan, at: int) -> int | None:
    """The row of the reading that a person would look at first."""
    counted = plan.readings_at(at).query("counts")
    if at in plan.wild.index:
        return int(plan.wild["line"][at])
    if at in plan.gains.index:
        # Either reading of a gain may be wrong. The one further from the median is chosen, or on a tie the later.
        pair = counted[counted["day"] <= plan.gains["day"][at]].tail(2)[::-1]
        return int(pair["line"][(pair["wall"] - counted["wall"].median()).abs().round(9).idxmax()])
    return int(counted["line"].iloc[-1]) if len(counted) else None


def suggested_restart(plan: InspectionPlan, at: int) -> str:
    """The latest day on which a wall that grew can have been replaced."""
    return to_date(plan.gains["day"][at]) if at in plan.gains.index else ""


def with_reading_ignored(case: Case, line: int, reason: str) -> Case:
    if not reason.strip():
        raise InputError("Give a reason for ignoring the reading.")
    if not is_reason(reason):
        raise InputError(f"{quoted(reason.strip())} is no reason. Say why the reading is wrong.")
    return case.with_cells("readings", line, {"ignore": reason.strip()})


def with_restart(case: Case, tag: str, cml: str, date: str) -> Case:
    cells = {"restart": _iso_date(date)}
    for line, row in enumerate(case.rows("locations"), 1):
        if (cell_text(row.get("tag")), cell_text(row.get("cml"))) == (tag, cml):
            return case.with_cells("locations", line, cells)
    return case.with_table("locations", [*case.rows("locations"), {"tag": tag, "cml": cml, **cells}])


def restart_outcome(plan: InspectionPlan, at: int, date: str) -> str:
    """What a restart on this date does to the location's readings, in words."""
    restart, as_of = to_day(_iso_date(date)), plan.assumed.as_of
    if restart > as_of:
        return f"The restart is after {to_date(as_of)}, so it does not apply yet and no reading is left out."
    readings = plan.readings_at(at)
    earlier = int(((readings["day"] < restart) & ~readings["is_ignored"]).sum())
    if not earlier:
        return "No reading is older than the restart, so none is left out."
    return f"The restart leaves out {count(earlier, 'earlier reading')}."


def _iso_date(typed: str) -> str:
    try:
        return parse_date(typed)
    except DateError as error:
        raise InputError(str(error)) from None


def jc_case(plan: InspectionPlan, at: int) -> Case | None:
    """A JC case for the chance that this location passes its required wall. None if it has no rate above 0."""
    location, assumed = location_at(plan, at), plan.assumed
    rate = np.fmax(location.rate, location.model_rate)
    if np.isnan(location.rate) or rate == 0:
        return None
    wall_error, rate_error = assumed.reading_error, DRIFT * rate
    model = plan.forecast.for_location(at)
    if model:
        wall_error = location.error
        rate_error = max(rate_error, model.walls.rate_error[0] * assumed.rate_factor / assumed.millimetres)
    age = (assumed.as_of - location.last_read) / YEAR
    variables = [
        _variable("wall", "normal", location.thickness, wall_error, assumed.unit, "Measured wall"),
        _variable("rate", "lognormal", rate, rate_error, f"{assumed.unit}/year", "Corrosion rate"),
        _variable("required", "constant", location.required, 0, assumed.unit, "Required wall"),
        _variable("t", "constant", round(age, 2), 0, "years", "Time since measured"),
    ]
    notes = (
        f"The wall is the reading of {to_date(location.last_read)}, and time counts from then. The rate is the "
        "larger of the code rule's and the model's. Failure here is falling below the required wall, which still holds "
        "the design margin, so it is no leak. For a leak frequency, write a burst formula in its place, and then say "
        "under Correction that a margin below 0 means a leak."
    )
    life = (location.thickness - location.required) / rate
    settings: Row = {
        "failure_means": "limit",
        "sweep_variable": "t",
        "sweep_start": 0,
        "sweep_stop": int(np.ceil(np.clip(life, *_SWEEP_YEARS))),
        "target_beta": round(-float(ndtri(assumed.alert)), 2),
    }
    mechanisms: list[Row] = [{"name": wall_limit.NAME, "formula": wall_limit.FORMULA}]
    tables = {"variables": variables, "mechanisms": mechanisms}
    return Case("jc", f"Wall at {location.tag} / {location.cml}", notes, settings, tables)


def _variable(name: str, distribution: str, mean: float, std: float, unit: str, label: str) -> Row:
    """A row of a JC case's variables, rounded as a person would type it."""
    mean, std = float(f"{mean:.5g}"), float(f"{std:.3g}")
    return {"name": name, "distribution": distribution, "mean": mean, "std": std, "unit": unit, "label": label}
