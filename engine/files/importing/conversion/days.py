"""Reads a column or a header of dates, with all of it settling the order of day and month."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from ....model.case import Cell
from ....model.problems import InputError
from ....text.dates import AmbiguousDateError, DateError, DateOrder, is_date, order_shown, parse_date, with_year_first
from ....text.wording import quoted
from ..formats.cells import label
from ..layout.found import Head


def date_reader(texts: Iterable[str], chosen: DateOrder | None) -> Callable[[str | float], tuple[Cell, str]]:
    return partial(_date, chosen or _order_of(texts), chosen)


def header_dates(heads: Sequence[Head], chosen: DateOrder | None) -> dict[Head, str]:
    order = chosen or _order_of(head.date for head in heads)
    try:
        return {head: _day(head.date, order, chosen) for head in heads}
    except DateError as error:
        raise InputError(f"In the header, {error} Or choose the order of day and month.") from None


def year_doubt(days: Iterable[tuple[str, str]]) -> str:
    """A warning where every date would be a past one with its year first, too. `days` pairs each text with its day."""
    doubt, today = "", datetime.date.today().isoformat()
    for text, day in days:
        if not is_date(text):
            continue
        other = with_year_first(text)
        if other is None or other > today:
            return ""
        if other != day and not doubt:
            doubt = (
                f"{quoted(text)} is read as {day}, but could be {other}. If the year is first, give it four digits in "
                "the file. If not, choose the order of day and month."
            )
    return doubt


def _order_of(texts: Iterable[str]) -> DateOrder | None:
    shown = {order: text for text in sorted(set(texts), reverse=True) if (order := order_shown(text))}
    if len(shown) > 1:
        both = f"{quoted(shown['dmy'])} has the day first, but {quoted(shown['mdy'])} the month"
        raise InputError(f"The date {both}. Correct one or the other.")
    return next(iter(shown), None)


def _day(text: str, order: DateOrder | None, chosen: DateOrder | None) -> str:
    """Points mean that the day is first, whatever the other cells show, unless the user says otherwise."""
    return parse_date(text, chosen or (None if "." in text[:3] else order))


def _date(order: DateOrder | None, chosen: DateOrder | None, cell: str | float) -> tuple[Cell, str]:
    try:
        return _day(label(cell), order, chosen), ""
    except AmbiguousDateError as error:
        raise ValueError(f"{error} Or choose the order of day and month.") from None
    except DateError:
        if order_shown(label(cell)):
            raise  # evaluation would read it in the other order
        return label(cell), ""
