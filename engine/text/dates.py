"""Dates as people and their programs write them: 2017-09-20, 20-Sep-17, 20.09.2017, 2017年9月20日."""

import datetime
import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import Literal

from .wording import quoted

DateOrder = Literal["dmy", "mdy"]

_MONTH_NAMES = (
    "january januar", "february februar", "march märz mrz", "april", "may mai", "june juni", "july juli", "august",
    "september sept", "october oktober", "november", "december dezember",
)  # fmt: skip
_MONTHS = {
    spelling: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_TIME = re.compile(
    r"(?:,? +|t|(?<=日))(?:[上下]午 ?)?\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_YEAR, _DAY, _NAME = r"(?P<year>\d{4}|\d\d)", r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[a-zä]{3,9})"
_PLAIN_FORMS = tuple(
    map(
        re.compile,
        (
            r"(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?) ?日?",
            r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
            rf"{_DAY}[-/. ]*{_NAME}[-/., ]*{_YEAR}",
            rf"{_NAME}[-/. ]+{_DAY}[-/., ]+{_YEAR}",
            rf"(?P<year>\d{{4}})[-/. ]{_NAME}[-/. ]{_DAY}",
        ),
    )
)
_EITHER_ORDER = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_SHORT_YEAR_FIRST = re.compile(r"(?P<year>\d\d)([-/])(?P<month>\d\d?)\2(?P<day>\d\d)")
_FIRST_SHORT_YEAR = 1950  # A year of two digits is one from 1950 to 2049.
_YEARS = range(1900, 2200)
_LONGEST = 64


class DateError(ValueError):
    """The text is not one date. The message says what was found and what to type."""


class AmbiguousDateError(DateError):
    """The day and the month could change places."""


def parse_date(text: str, order: DateOrder | None = None) -> str:
    """The day in ISO form, without any time of day. `order` says how to read 3/4/2020."""
    days = _possible_days(_without_time(text)) if len(text) <= _LONGEST else {}
    day = days.get(order) or days.get(None)
    if day:
        return day
    if order or not days:
        as_ordered = f" with the {'day' if order == 'dmy' else 'month'} first" if days else ""
        raise DateError(f"{quoted(text)} is not a date{as_ordered}. Type one such as 2017-09-20.")
    if len(days) > 1:
        raise AmbiguousDateError(f"{quoted(text)} can be read two ways. Type {days['dmy']} or {days['mdy']}.")
    return next(iter(days.values()))


def order_shown(text: str) -> DateOrder | None:
    """The order of day and month, where this date makes sense in only one."""
    days = _possible_days(_without_time(text))
    return next(iter(days)) if len(days) == 1 else None


def with_year_first(text: str) -> str | None:
    """The other day that 17-09-20 or 17/09/20 can stand for, as it does in Sweden and East Asia."""
    match = _SHORT_YEAR_FIRST.fullmatch(_without_time(text))
    return _iso(match["year"], match["month"], match["day"]) if match else None


def is_date(text: str) -> bool:
    return len(text) <= _LONGEST and bool(_possible_days(_without_time(text)))


def _without_time(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).strip().lower()
    return _TIME.sub("", text) if ":" in text else text


@lru_cache(maxsize=50_000)  # A long log repeats few different days.
def _possible_days(text: str) -> dict[DateOrder | None, str]:
    """The day under each order in which it exists, and under None where no order need be chosen."""
    text = _WEEKDAY.sub("", text)
    days: dict[DateOrder | None, str | None] = {}
    match = _EITHER_ORDER.fullmatch(text)
    if match:
        first, separator, second, year = match.groups()
        days = {"dmy": _iso(year, second, first), "mdy": _iso(year, first, second)}
        # A date with dots always has its day first.
        if separator == "." or days["dmy"] == days["mdy"]:
            days[None] = days["dmy"]
    else:
        for form in _PLAIN_FORMS:
            match = form.fullmatch(text)
            if match:
                days = {None: _iso(match["year"], match["month"], match["day"])}
                break
    return {order: day for order, day in days.items() if day}


def _iso(year: str, month: str, day: str) -> str | None:
    """None where there is no such day. The month is a number or a name."""
    full_year = int(year) if len(year) == 4 else _FIRST_SHORT_YEAR + (int(year) - _FIRST_SHORT_YEAR) % 100
    with suppress(ValueError):
        date = datetime.date(full_year, _MONTHS.get(month) or int(month), int(day))
        return date.isoformat() if full_year in _YEARS else None
    return None


def today() -> str:
    """As ISO text, which is how cases keep their dates."""
    return datetime.date.today().isoformat()
