"""Reads a column or a header of dates, with all of it settling the order of day and month."""

import datetime
import re
from collections.abc import Callable, Iterable, Sequence

from ....model.case import Cell
from ....model.problems import InputError
from ....text.dates import (
    AmbiguousDateError,
    DateError,
    DateOrder,
    is_date,
    order_shown,
    parse_date,
    today,
    with_year_first,
)
from ....text.wording import quoted
from ..formats.cells import Sheet, label
from ..formats.periods import first_day
from ..formats.quantities import is_placeholder
from ..layout.found import Head
from ..options import ImportOptions, Question

_SERIAL = re.compile(r"([2-6][0-9]{4})(?:[.,][0-9]+)?")  # a spreadsheet's count of days, from 1954 to 2091
_NO_DAY = re.compile(r"0+([-./])0+\1(0+)")  # as SAP writes a blank
_ORDERS = {"Day first": ImportOptions(dates="dmy"), "Month first": ImportOptions(dates="mdy")}


def date_reader(
    texts: Iterable[str], chosen: DateOrder | None, sheet: Sheet, takes_periods: bool
) -> Callable[[str | float], tuple[Cell, str]]:
    """Gives a cell's day, and what was done to get it. With `takes_periods`, a year or a month will do."""
    epoch = datetime.date(1904, 1, 1) if sheet.counts_from_1904 else datetime.date(1899, 12, 30)
    order = chosen or _order_of(texts)

    def read(cell: str | float) -> tuple[Cell, str]:
        text = label(cell)
        if is_placeholder(text) or _NO_DAY.fullmatch(text):
            return None, "a mark for no value is read as a blank"
        if serial := _SERIAL.fullmatch(text):
            return str(epoch + datetime.timedelta(int(serial[1]))), "numbers are read as a spreadsheet's dates"
        if takes_periods and not is_date(text) and (day := first_day(text)):
            return day, "a year or a month is read as its first day"
        try:
            return _day(text, order, chosen), ""
        except DateError:
            if is_date(text):
                raise  # evaluation would read it in the other order
            return text, ""

    return read


def header_dates(heads: Sequence[Head], chosen: DateOrder | None) -> dict[Head, str]:
    order = chosen or _order_of(head.date for head in heads)
    try:
        return {head: first_day(head.date) or _day(head.date, order, chosen) for head in heads}
    except AmbiguousDateError as error:
        raise InputError(order_question(f"In the header, {error}")) from None
    except DateError as error:
        raise InputError(f"In the header, {error}") from None


def order_question(fault: str, column: str = "") -> Question:
    return Question(f"{fault} Or choose the order of day and month.", column=column, answers=_ORDERS)


def year_doubt(days: Iterable[tuple[str, str]]) -> str:
    """A warning where every date would be a past one with its year first, too. `days` pairs each text with its day."""
    doubt, latest = "", today()
    for text, day in days:
        if not is_date(text):
            continue
        other = with_year_first(text)
        if other is None or other > latest:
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
