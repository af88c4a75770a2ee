"""Single locations in words: what set each date, and what each flag found."""

from collections.abc import Iterator
from itertools import compress
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from ...shared.days import to_date
from ...text.wording import amount, count, number, percent, quoted, stated_percent
from .calculation import InspectionPlan
from .declarations import OUTPUTS
from .flags import FLAGS, IN_DOUBT
from .forecast import FURTHEST_YEARS

BY_MODEL = "Model"
_LEAST_CHANCE = 0.001  # The model is not to be trusted further into its tail than this.

Location = Any  # a row of `InspectionPlan.locations`, whose cells are its attributes


def chance(probability: float) -> str:
    return "under 0.1%" if probability < _LEAST_CHANCE else percent(probability, 1)


def statuses(plan: InspectionPlan) -> list[str]:
    locations, as_of = plan.locations, plan.assumed.as_of
    cases = {
        "Too thin": locations["is_thin"],
        "Overdue": locations["due"] < as_of,
        "Due now": locations["due"] == as_of,
        "In doubt": plan.flags[list(IN_DOUBT)].any(axis=1),
    }
    return np.select(list(cases.values()), list(cases), "In date").tolist()


def rules(locations: pd.DataFrame) -> list[str]:
    """Which rule set each date."""
    cases = {
        "Required wall": locations["is_thin"],
        BY_MODEL: locations["model_due"] < locations["code_due"],
        "No reading": locations["thickness"].isna(),
        "No rate": locations["rate"].isna(),
        "Half the life": locations["life"] / 2 < locations["cap"],
    }
    return np.select(list(cases.values()), list(cases), "Class limit").tolist()


def location_at(plan: InspectionPlan, at: int) -> Location:
    return _rows(plan.locations.loc[[at]])[0]


def _rows(locations: pd.DataFrame) -> list[Location]:
    """Does the job of `itertuples`, which is slow for a few rows of many columns."""
    names = ["Index", *locations.columns.tolist()]
    rows = zip(locations.index, locations.to_numpy().tolist(), strict=True)
    return [SimpleNamespace(**dict(zip(names, (at, *cells), strict=True))) for at, cells in rows]


def why(plan: InspectionPlan, at: int) -> list[str]:
    """How a location came by its date, in a few short paragraphs."""
    location, assumed = location_at(plan, at), plan.assumed
    if np.isnan(location.thickness):
        return [f"No reading counts here, so one is due on {to_date(location.due)}."]
    rule = "the model" if location.model_due < location.code_due else "the code rule"
    return [
        f"It {'was' if location.due < assumed.as_of else 'is'} due on {to_date(location.due)}, by {rule}.",
        f"The wall was {assumed.wall(location.thickness)} on {to_date(location.last_read)}, and "
        f"{assumed.wall(location.required)} is required. {_by_code(plan, location)}",
        _by_model(plan, location),
    ]


def _by_code(plan: InspectionPlan, location: Location) -> str:
    date = to_date(location.code_due)
    if location.is_thin:
        return "No life is left."
    if np.isnan(location.rate):
        return f"With no rate, the code rule asks for a reading on {date}."
    cap = f"the limit of {location.cap:g} years between inspections"
    if not location.rate:
        return f"The rate is 0, so the code rule takes {cap}: {date}."
    taken = "half of that" if location.life / 2 < location.cap else cap
    life = f"that leaves {amount(number(location.life, 3), 'year')} from then"
    factor = f", times {plan.assumed.rate_factor:g}" if plan.assumed.rate_factor != 1 else ""
    return (
        f"At {plan.assumed.rate(location.rate)} ({_origin(location)}{factor}), {life}, and the code rule takes "
        f"{taken}: {date}."
    )


def _origin(location: Location) -> str:
    if not np.isnan(location.typed_rate):
        return "the typed rate"
    if location.is_borrowed:
        return "the circuit's highest rate"
    if location.from_nominal:
        return "the loss from the nominal wall"
    return "the short-term rate" if location.short_term > location.long_term else "the long-term rate"


def _by_model(plan: InspectionPlan, location: Location) -> str:
    if np.isnan(location.measured_rate) and not np.isnan(location.typed_rate):
        return "The model gives no date, since it has no measured rate to set against the typed one."
    if np.isnan(location.model_rate):
        return "The model leaves this location out."
    assumed = plan.assumed
    when = (
        f"only beyond {FURTHEST_YEARS} years" if np.isnan(location.model_due) else f"on {to_date(location.model_due)}"
    )
    if location.model_due == location.last_read:
        when = "at the last reading already"
    verb = "has no history to go by here, and assumes" if np.isnan(location.long_term) else "finds"
    return (
        f"The model, with a reading error of {assumed.wall(location.error, 2)}, {verb} "
        f"{assumed.rate(location.model_rate)}. Its chance of a wall below the required one reaches "
        f"{stated_percent(assumed.alert)} {when}, and is {chance(location.probability)} on {to_date(assumed.horizon)}."
    )


def findings(plan: InspectionPlan) -> pd.DataFrame:
    """A row for each flag of each location, the worst kind first, with the location's number as `at`."""
    flagged = _rows(plan.flagged(*FLAGS))
    codes = plan.flags[plan.flags.any(axis=1)]
    rows = [
        (location.Index, location.tag, location.cml, flag.label, _finding(plan, code, location), flag.remedy)
        for code, flag in FLAGS.items()
        for location in compress(flagged, codes[code])
    ]
    return pd.DataFrame(rows, columns=["at", *OUTPUTS["findings"].columns])


def findings_at(plan: InspectionPlan, at: int) -> Iterator[str]:
    location = location_at(plan, at)
    for code, flag in FLAGS.items():
        if plan.flags.at[at, code]:
            yield f"{_finding(plan, code, location)} {flag.remedy}"


def _finding(plan: InspectionPlan, code: str, location: Location) -> str:
    wall, rate = plan.assumed.wall, plan.assumed.rate
    match code:
        case "below_required":
            return f"It read {wall(location.thickness)}, and {wall(location.required)} is required."
        case "ignored_thin":
            ignored = plan.ignored_thin.loc[location.Index]
            return (
                f"Its reading of {wall(ignored.wall)} on {to_date(ignored.day)} is ignored, and "
                f"{wall(location.required)} is required."
            )
        case "wild_reading":
            wild = plan.wild.loc[location.Index]
            return f"It read {wall(wild.wall)} on {to_date(wild.day)}, where about {wall(wild.usual, 2)} is usual."
        case "growth":
            gain = plan.gains.loc[location.Index]
            return f"It rose from {wall(gain.before)} to {wall(gain.wall)} on {to_date(gain.day)}."
        case "was_thin":
            return f"It once read {wall(location.thinnest)}, and {wall(location.required)} is required."
        case "before_installed":
            return f"It was read on {to_date(location.first_read)}, but installed on {to_date(location.installed)}."
        case "recent_loss":
            return f"It lost {wall(location.recent_loss, 2)} in {count(int(location.recent_days), 'day')}."
        case "no_reading":
            return "It has no reading, or each is ignored, before its restart or after the date of the plan."
        case "no_rate":
            return "It has no two readings half a year apart, and its circuit has no rate to lend."
        case "rate_change":
            return f"It read {wall(location.thickness)}, which is {wall(-location.surprise, 2)} below its forecast."
        case "rate_overridden":
            return f"{rate(location.typed_rate)} is typed, but the readings show {rate(location.measured_rate)}."
        case "survey_shift":
            side = "above" if location.shift > 0 else "below"
            return (
                f"The circuit {quoted(location.circuit)} read about {wall(abs(location.shift), 2)} {side} its forecast."
            )
        case "error_too_small":
            return f"It gained {wall(location.gain, 2)}, with a reading error of {wall(location.error, 2)}."
        case "fast":
            return (
                f"It loses {rate(location.measured_rate)}; the median of its circuit is {rate(location.median_rate)}."
            )
        case "borrowed_rate":
            borrowed = f"It has no rate of its own, and takes {rate(location.rate)} from its circuit."
            if np.isnan(location.withheld_rate):
                return borrowed
            return f"{borrowed} A wild reading there gives {rate(location.withheld_rate)}, which is not lent."
    return "It is marked as localized, so only the code rule applies."
