"""The review date and the turnarounds, as days since 1970."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ...model.attachments import sharing_the_date
from ...model.case import Case, cell_text
from ...model.inputs import Inputs, setting_problem
from ...model.made_on import AS_OF
from ...model.problems import Problem
from ...shared.days import FURTHEST_YEARS, YEAR, to_date, to_day, years_later
from ...text.dates import DateError, parse_date, today
from .declarations import CYCLE_YEARS, SLOTS


@dataclass(frozen=True)
class Dates:
    review: float
    turnaround: float  # NaN for none, as is the next
    following: float
    following_is_assumed: bool
    origin: str  # where a blank review date comes from, in words; blank for one that is typed

    @property
    def has_turnaround(self) -> bool:
        return not math.isnan(self.turnaround)

    @property
    def last(self) -> float:
        """The last day for which frequencies are known."""
        return self.review + math.floor(FURTHEST_YEARS * YEAR)


def read_dates(inputs: Inputs) -> Dates:
    settings, case = inputs.settings, inputs.case
    review, origin = settings[AS_OF], ""
    if not review:
        own_dates = list(filter(None, (_own_date(case.cases[name]) for name in sharing_the_date(SLOTS, case))))
        review = max(own_dates, default=today())
        origin = "today" if review == today() else "that of the attached walls"
    if not settings["turnaround"]:
        return Dates(to_day(review), math.nan, math.nan, False, origin)
    turnaround, typed = to_day(settings["turnaround"]), settings["following_turnaround"]
    following = to_day(typed) if typed else years_later(turnaround, CYCLE_YEARS)
    return Dates(to_day(review), turnaround, following, not typed, origin)


def for_review_date(inputs: Inputs, attached: Case) -> Case:
    """An attached case as it is evaluated. One that has the date already is left alone, so its result is reused."""
    review = to_date(inputs.once(read_dates).review)
    shares_date = any(attached.method in slot.shares_date_with for slot in SLOTS)
    return attached.with_settings(as_of=review) if shares_date and _own_date(attached) not in (review, "") else attached


def date_problems(inputs: Inputs) -> Iterator[Problem]:
    if inputs.settings[AS_OF] is None and cell_text(inputs.case.settings.get(AS_OF)):
        return  # The review date could not be read, which is reported already.
    dates = inputs.once(read_dates)
    review = to_date(dates.review) + (f" ({dates.origin})" if dates.origin else "")
    if dates.turnaround < dates.review:
        message = (
            f"Found {to_date(dates.turnaround)}, which is before the review date, {review}. Enter the next "
            "turnaround, or an earlier review date."
        )
        yield setting_problem("turnaround", message)
    elif dates.turnaround > dates.last:
        message = f"Found {to_date(dates.turnaround)}. Enter a date within {FURTHEST_YEARS} years of {review}."
        yield setting_problem("turnaround", message)
    if dates.following <= dates.turnaround:
        message = (
            f"Found {to_date(dates.following)}. Enter a date after the next turnaround, {to_date(dates.turnaround)}, "
            "or leave it blank."
        )
        yield setting_problem("following_turnaround", message)


def _own_date(attached: Case) -> str:
    """A blank where it cannot be read, which the case's own evaluation reports."""
    with suppress(DateError):
        return parse_date(cell_text(attached.settings.get(AS_OF)) or today())
    return ""
