"""What is compared between two plans: the wall that each location has to spare, and which are thin or overdue."""

import pandas as pd

from ...model.result import Result
from ...model.summary import Figure, Finding, Gist, MainTable, rows_of
from ...shared.days import YEAR, to_date
from .calculation import InspectionPlan
from .flags import IN_DOUBT

_NAMES = {"Too thin": "below_required", "Overdue": "overdue", "Due next": "due_next", "To look into": "flagged"}
_WALLS = "locations.thickness", "locations.required", "circuits.reading_error"
_RATES = *(f"locations.{name}" for name in ("long_term", "short_term", "rate", "model_rate")), "circuits.median_rate"
_ROUNDING_MM = 0.0254  # A wall and its required wall may each be rounded to a thousandth of an inch.


def gist(result: Result[InspectionPlan]) -> Gist:
    plan = result.detail
    locations, assumed = plan.locations, plan.assumed
    # The life left would make every location move with the calendar, and the longest lives most of all.
    names = _names(locations)
    spare = rows_of(names, (locations["thickness"] - locations["required"]).tolist())
    unit, rounding = assumed.unit, _ROUNDING_MM / assumed.millimetres
    urgent, as_of = len(plan.thin.index.union(plan.overdue.index)), to_date(assumed.as_of)
    unread = _names(plan.flagged("no_reading", "ignored_thin", "was_thin"))
    unrated = _names(plan.flagged("no_reading", "no_rate", "ignored_thin", "growth"))
    years_on = f"{(assumed.horizon - assumed.as_of) / YEAR:.4g} years on"
    until = years_on if assumed.last_until == assumed.horizon else str(to_date(assumed.last_until))
    waited, caps = (assumed.as_of - locations["last_read"]).tolist(), (locations["cap"] * YEAR).tolist()
    return Gist(
        Figure("thin_or_overdue", "Too thin or overdue", urgent, f"{urgent:,}", better="lower", unit="locations"),
        MainTable("spare_wall", "Wall above the required", spare, "higher", unit, unit, rounding=rounding),
        (
            Finding("too_thin", "too thin", _names(plan.thin), unread),
            Finding("overdue", "overdue", _names(plan.overdue), unrated).with_intervals(names, waited, caps),
            Finding("will_not_last", "expected to wear out too soon", _names(plan.short_lived), unrated, test=until),
            Finding("in_doubt", "in doubt", _names(plan.flagged(*IN_DOUBT)), _names(plan.flagged("no_reading"))),
        ),
        _NAMES,
        basis=[Figure("as_of", "As of", as_of, as_of), Figure("last_until", "Must last until", until, until)],
        units=dict.fromkeys(_WALLS, unit) | dict.fromkeys(_RATES, f"{unit} per year"),
    )


def _names(locations: pd.DataFrame) -> tuple[str, ...]:
    """A tag that has the dividing stroke in it is quoted, or two locations could share a name."""
    pairs = zip(locations["tag"].tolist(), locations["cml"].tolist(), strict=True)
    return tuple(f"“{tag}” / {cml}" if " /" in tag else f"{tag} / {cml}" for tag, cml in pairs)
