"""Dates as days since 1970, with NaN for none."""

import calendar
import datetime
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..maths.arrays import Array
from ..text.dates import today

YEAR = 365.25
FURTHEST_YEARS = 30  # Frequencies are followed this far beyond the review date.


def to_days(dates: Sequence[str | None]) -> Array:
    return (np.array(dates, dtype="datetime64[D]") - np.datetime64("1970-01-01")) / np.timedelta64(1, "D")


def to_day(date: str | None) -> float:
    """A blank is today."""
    return float(to_days([date or today()])[0])


def to_dates(days: ArrayLike) -> NDArray[np.object_]:
    """Each day as ISO text, or None for NaN. Each distinct day is converted once, since a table repeats them."""
    distinct, places = np.unique(np.asarray(days, float), return_inverse=True)
    texts = np.datetime_as_string(np.nan_to_num(distinct).astype(np.int64).astype("datetime64[D]"))
    return np.where(np.isnan(distinct), np.array(None), texts)[places]


def to_date(day: float) -> str:
    return str(np.datetime64(int(day), "D"))


def years_later(day: float, years: int) -> float:
    """The same date so many years on. 29 February becomes the 28th where it must."""
    date = datetime.date.fromisoformat(to_date(day))
    year = date.year + years
    later = date.replace(year=year, day=min(date.day, calendar.monthrange(year, date.month)[1]))
    return day + (later - date).days
