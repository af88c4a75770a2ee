"""Which locations will not last until a date, and what a later date, faster corrosion or noisier readings would do."""

import math
from collections.abc import Iterator
from functools import partial

import pandas as pd

from ...model.case import Case, Cell
from ...model.inputs import Inputs
from ...model.method import Context, Output
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.days import YEAR, to_date, to_dates
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...text.wording import count, measure, number, percent
from .assumptions import Assumptions
from .calculation import InspectionPlan, make_plan
from .flags import IN_DOUBT
from .messages import named
from .records import read_records

OUTPUTS = {
    "drivers": drivers_output(
        "Locations due before the date",
        "How many locations fall due before the date that they must last until, when one assumption is halved or "
        "doubled. Corrosion is only made faster.",
    ),
    "short_lived": Output(
        "Locations that will not last, or may not",
        {
            "tag": "Tag",
            "cml": "CML",
            "outlook": "Outlook",
            "worn_out": "Reaches the required wall",
            "probability": "Chance below required by the date",
        },
        "what_if",
        "A location will not last where the code rule's rate takes it to its required wall by the date. It may not "
        "where the model's chance reaches the accepted one, or where its readings give no rate to trust.",
        percent=("probability",),
        first=("tag", "cml", "outlook", "worn_out"),
        short={"worn_out": "Worn out"},
    ),
}
_WILL_NOT, _MAY_NOT = "Will not last", "May not last"


def what_if(inputs: Inputs, result: Result[InspectionPlan], context: Context) -> WhatIf:
    plan = result.detail
    assumed = plan.assumed
    records = inputs.once(read_records)
    until = to_date(assumed.last_until)

    def varied(**settings: Cell) -> InspectionPlan:
        context.progress(0)  # This gives the caller a chance to cancel.
        return make_plan(records, Assumptions.of({**inputs.settings, "as_of": to_date(assumed.as_of), **settings}))

    factor = 2 * assumed.rate_factor
    error = float(f"{2 * assumed.reading_error:.3g}")
    rarer = assumed.alert / 2
    commoner = min(2 * assumed.alert, (1 + assumed.alert) / 2)  # A chance must stay below 1.
    faster = varied(rate_factor=factor)
    noisier, quieter = varied(reading_error=error), varied(reading_error=error / 4)
    strict, lax = varied(alert_probability=rarer), varied(alert_probability=commoner)
    now = _due(plan)
    drivers = (
        Driver("Corrosion rate factor", number(factor / 2), number(factor), now, _due(faster)),
        Driver("Reading error", measure(error / 4), measure(error), _due(quieter), _due(noisier)),
        Driver("Accepted chance of a thin wall", percent(rarer, 1), percent(commoner, 1), _due(strict), _due(lax)),
    )
    short_lived = _short_lived(plan)
    tables = {"drivers": drivers_table(now, drivers), "short_lived": short_lived.reset_index(drop=True)}
    notices = [_outlook(plan, short_lived, until)]
    typed = inputs.settings["last_until"]
    if typed and typed < until:
        message = f"The date to last until, {typed}, has passed, so this looks no further than {until}. Enter the next."
        notices.append(Notice("warning", "last_until_passed", message))
    return WhatIf(tables, notices=notices, suggestions=list(_suggestions(inputs.case, plan, faster, noisier)))


def _suggestions(
    case: Case, plan: InspectionPlan, faster: InspectionPlan, noisier: InspectionPlan
) -> Iterator[Suggestion]:
    """`faster` is the plan with twice the corrosion, and `noisier` the one with twice the reading error."""
    assumed = plan.assumed
    until = to_date(assumed.last_until)
    if assumed.last_until > assumed.as_of:
        yield Suggestion(
            f"As of {until}",
            f"With no new reading, {count(_due(plan), 'location')} would be overdue on {until}.",
            partial(case.with_settings, as_of=until),
        )
    factor = faster.assumed.rate_factor
    yield Suggestion(
        f"Corrosion times {factor:g}",
        f"If corrosion were twice as fast, {count(len(faster.short_lived), 'location')} would not last until {until}, "
        f"against {len(plan.short_lived):,} now.",
        partial(case.with_settings, rate_factor=factor),
    )
    error = noisier.assumed.reading_error
    sooner = int(noisier.locations["due"].lt(plan.locations["due"]).sum())
    yield Suggestion(
        f"Reading error of {assumed.wall(error)}",
        f"With a reading error of {assumed.wall(error)}, {count(sooner, 'location')} would be due sooner.",
        partial(case.with_settings, reading_error=error),
    )


def _due(plan: InspectionPlan) -> int:
    """How many locations are overdue on the day of `last_until`, which is rounded down as it may end within a day."""
    return int((plan.locations["due"] < math.floor(plan.assumed.last_until)).sum())


def _short_lived(plan: InspectionPlan) -> pd.DataFrame:
    """The table of the locations that will not last or may not, the first to wear out at the top."""
    locations = plan.locations
    chances = plan.forecast.chance_below(locations.sort_index(), plan.assumed.last_until)
    is_lost = pd.Series(locations.index.isin(plan.short_lived.index), locations.index)
    table = locations.assign(
        outlook=is_lost.map({True: _WILL_NOT, False: _MAY_NOT}),
        worn_out=locations["worn_out"].where(is_lost),
        probability=chances,
    )
    table = table[is_lost | _cannot_be_cleared(plan) | (table["probability"] >= plan.assumed.alert)]
    table = table.sort_values(["worn_out", "probability"], ascending=[True, False])
    return table.assign(worn_out=to_dates(table["worn_out"]))[list(OUTPUTS["short_lived"].columns)]


def _cannot_be_cleared(plan: InspectionPlan) -> "pd.Series[bool]":
    """For each location, whether something that its rate leaves out gives cause to doubt that it will last."""
    locations, readings, until = plan.locations, plan.readings, plan.assumed.last_until
    has_no_sound_rate = plan.flags[[*IN_DOUBT, "no_reading", "no_rate"]].any(axis=1)
    loss_at_withheld_rate = locations["withheld_rate"] * (until - locations["last_read"]) / YEAR
    is_lost_at_withheld_rate = locations["thickness"] - loss_at_withheld_rate <= locations["required"]
    later_thin = plan.thin_among(readings[readings["is_late"] & (readings["day"] <= until)])
    return has_no_sound_rate | is_lost_at_withheld_rate | locations.index.isin(later_thin["at"])


def _outlook(plan: InspectionPlan, short_lived: pd.DataFrame, until: str) -> Notice:
    lost = short_lived[short_lived["outlook"] == _WILL_NOT]
    unsure = short_lived[short_lived["outlook"] == _MAY_NOT]
    sentences = []
    if len(lost):
        sentences.append(
            f"At the present rates, {count(len(lost), 'location')} will not last until {until}: {named(lost)}."
        )
    doubtful = lost[lost.index.isin(plan.flagged(*IN_DOUBT).index)]
    if len(doubtful):
        sentences.append(f"The readings at {named(doubtful)} are in doubt, but count until they are corrected.")
    if len(unsure) and len(lost):
        sentences.append(f"{count(len(unsure), 'other')} may not last: {named(unsure)}.")
    elif len(unsure):
        sentences.append(f"{count(len(unsure), 'location')} may not last until {until}: {named(unsure)}.")
    if sentences:
        return Notice("warning", "will_not_last", " ".join(sentences))
    message = f"At the present rates, no location is known to reach its required wall by {until}."
    return Notice("info", "will_not_last", message)
