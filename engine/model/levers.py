"""A lever is an input that can be tried at a few round values, with no table to edit."""

import calendar
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..text.wording import number
from .case import Case
from .inputs import Record
from .schema import Column

NO_DATE = "Not set"
_MOST_STOPS = 40
_QUARTERS_EACH_WAY = 16
_ROUND_FACTORS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


@dataclass(frozen=True)
class Lever:
    """`apply` may be given the case that the lever was made for, or that case with other levers moved."""

    label: str  # with its unit; it may hold a user's text
    stops: Mapping[str, Any]  # rising values, by how they are shown
    at: str  # the stop that the case has
    apply: Callable[[Case, Any], Case]
    help: str = ""  # never a user's text


def exact(value: float) -> str:
    """A value with all its digits, so that two stops never look the same."""
    return number(value) if 0 < abs(value) < 0.01 or abs(value) >= 1e9 else f"{value:,.9g}".replace("-", "−")


def lever(
    label: str,
    now: Any,
    values: Iterable[Any],
    apply: Callable[[Case, Any], Case],
    show: Callable[[Any], str] = exact,
    note: str = "",
) -> Lever:
    """The present value is a stop too, and takes the place of one that would look the same."""
    stops = {show(value): value for value in (*values, now)}
    return Lever(label, dict(sorted(stops.items(), key=lambda stop: stop[1])), show(now), apply, note)


def setting_lever(
    settings: Iterable[Column], name: str, now: Any, values: Iterable[Any], show: Callable[[Any], str] = exact
) -> Lever:
    column = next(each for each in settings if each.name == name)

    def apply(case: Case, value: Any) -> Case:
        return case.with_settings(**{name: value})

    return lever(column.heading, now, allowed(column, values), apply, show, column.help)


def date_lever(settings: Iterable[Column], name: str, now: str | None, after: str, before: str | None = None) -> Lever:
    """Moves a date by quarters, up to four years each way. Its stops lie between the ISO dates `after` and `before`.

    The stops keep the day of the month, so four of them are exactly a year. A blank date is a stop of its own, and
    the others are then the first days of the quarters that follow `after`.
    """
    quarter = f"{after[:4]}-{(int(after[5:7]) - 1) // 3 * 3 + 1:02}-01"
    steps = range(-_QUARTERS_EACH_WAY, _QUARTERS_EACH_WAY + 1) if now else range(1, 2 * _QUARTERS_EACH_WAY)
    days = (_months_later(now or quarter, 3 * step) for step in steps)
    within = [day for day in days if after < day and (before is None or day < before)]
    dated = setting_lever(settings, name, now or NO_DATE, within, str)
    if now:
        return dated
    return replace(dated, stops={NO_DATE: None} | {shown: day for shown, day in dated.stops.items() if day != NO_DATE})


def cell_lever(
    label: str, record: Record, name: str, values: Iterable[float], show: Callable[[float], str] = exact
) -> Lever:
    column = record.table.column(name)
    assert column

    def apply(case: Case, value: float) -> Case:
        return case.with_cells(record.table.name, record.line, {name: value})

    return lever(label, record[name], allowed(column, values), apply, show)


def allowed(column: Column, values: Iterable[Any]) -> list[Any]:
    """Those of the values that the column accepts."""

    def is_allowed(value: Any) -> bool:
        try:
            column.parse(value)
        except ValueError:
            return False
        return True

    return list(filter(is_allowed, values))


def even_stops(low: float, high: float, least_step: float = 0) -> list[float]:
    """Evenly spaced values from `low` to `high`, in steps of 1, 2 or 5 times a power of ten."""
    rough = max((high - low) / _MOST_STOPS, least_step)
    if not 1e-300 < rough < math.inf:
        return []
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * (1 - 1e-9))
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [_rounded(multiple * step) for multiple in multiples]


def wide_stops(middle: float, factor: float = 10) -> list[float]:
    """Round values from `middle` over `factor` to `middle` times it, about evenly spaced in their logarithm."""
    low, high = middle / factor, middle * factor
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1) if low > 0 else ()
    values = (_rounded(each * 10.0**power) for power in powers for each in _ROUND_FACTORS)
    return [value for value in values if low * (1 - 1e-9) <= value <= high * (1 + 1e-9)]


def _months_later(day: str, months: int) -> str:
    """The same day of another month, or that month's last where it is shorter."""
    year, month = divmod(int(day[:4]) * 12 + int(day[5:7]) - 1 + months, 12)
    return f"{year:04}-{month + 1:02}-{min(int(day[8:]), calendar.monthrange(year, month + 1)[1]):02}"


def _rounded(value: float) -> float:
    plain = float(f"{value:.12g}")
    return int(plain) if plain.is_integer() and abs(plain) < 1e15 else plain
