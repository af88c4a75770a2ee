"""One cell of a column of figures: its number, its unit, and the decimal mark that it shows."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from ....model.problems import InputError
from ....model.schema import Column
from ....text.numbers import DecimalMark, NumberError, looks_like_date, parse_number
from ....text.units import MONEY, parse_unit
from ....text.wording import quoted

RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]")
_PLACEHOLDERS = frozenset(("-", "--", "–", "—", "－", "/", "n/a", "na", "n.a.", "null", "none", "无"))
_NOT_READ = re.compile(
    r"n/?[rm]|not (read|taken|measured|accessible)|no (reading|access)|inaccessible|未测", re.IGNORECASE
)
_TRUTHS = dict.fromkeys(("yes", "y", "true", "t", "1", "1.0", "1,0", "x", "是"), True)
_TRUTHS |= dict.fromkeys(("no", "n", "false", "f", "0", "0.0", "0,0", "否"), False)
_QUANTITY = re.compile(
    r"(?P<sign>[-−+]?)\s?(?P<before>[A-Z]{0,2}[$€£¥￥₹]|[A-Z]{3})?\s?"
    r"(?P<number>[-−+－]?[.,]?\d(?:[\d.,．，'’\s^⁻⁰¹²³⁴⁵⁶⁷⁸⁹]|[-−–+/／(](?=[-\d])|(?<=\d)\)|[eE](?=[-−+]?\d)|[×xX*·](?=\s?10))*)"
    r"(?P<after>.*)"
)
_ANSWER = re.compile(r"(\d\d?)\s*(?:[-–:=]\s|[(（])\s*[^\W\d].*")  # a form's “3 - Moderate”
_LONGEST = 80


class AmbiguousMarkError(InputError):
    """No number of the file shows which decimal mark it uses."""


def is_placeholder(text: str) -> bool:
    return text.casefold() in _PLACEHOLDERS


def is_not_read(text: str) -> bool:
    """Whether it says that no measurement was made. Other words, such as “holed”, must not pass for that."""
    return is_placeholder(text) or bool(_NOT_READ.fullmatch(text))


def truth(text: str) -> bool | None:
    """Yes or no in any usual spelling, or None for other text."""
    return _TRUTHS.get(text.casefold())


@lru_cache(maxsize=10_000)
def split_quantity(text: str) -> tuple[str, str]:
    """“$1.2M” is “1.2” and “$M”. Text that is no quantity is all number."""
    match = _QUANTITY.fullmatch(text) if len(text) <= _LONGEST else None
    if not match or looks_like_date(text) or (match["before"] and not parse_unit(match["before"], MONEY)):
        return text, ""
    return match["sign"] + match["number"].strip(), (match["before"] or "") + match["after"].strip()


def answer_in(text: str) -> str | None:
    return match[1] if (match := _ANSWER.fullmatch(text)) else None


def figure_in(text: str) -> float | None:
    """The number under either decimal mark, for finding the layout before the mark is known."""
    return number_as(text, ".") if number_as(text, ".") is not None else number_as(text, ",")


def has_figure(text: str) -> bool:
    number, unit = split_quantity(answer_in(text) or text)
    return figure_in(number) is not None and (not unit or parse_unit(unit, MONEY) is not None)


@lru_cache(maxsize=10_000)
def number_as(text: str, mark: DecimalMark | None) -> float | None:
    with suppress(NumberError):
        return parse_number(text, mark)
    return None


def is_price(unit_text: str) -> bool:
    """A sum in plain currency, which has no third decimal: $1,200 is never 1.2."""
    unit = parse_unit(unit_text) if unit_text else None
    return unit is not None and unit.dimension == MONEY and unit.size == 1


def decimal_mark(texts: Iterable[tuple[int, str, Column]], delimiter: str) -> tuple[DecimalMark | None, str]:
    """The mark that the numbers use, from those that can be read only one way, and any doubt that is left.

    `texts` come with their rows and columns.
    """
    shown: set[DecimalMark] = set()
    doubtful: list[tuple[int, str, Column]] = []
    for row, text, column in texts:
        number, unit = split_quantity(text)
        with_point, with_comma = number_as(number, "."), number_as(number, ",")
        if (with_point is None) != (with_comma is None):
            shown.add("," if with_point is None else ".")
        elif with_point != with_comma and not is_price(unit):
            doubtful.append((row, number, column))
    has_points = any("." in number for _, number, _ in doubtful)
    # A spreadsheet that writes decimal commas does not separate with commas, and may group 1.234.
    if shown == {"."} or (shown == {","} and (delimiter != "," or not has_points)):
        return shown.pop(), ""
    if not doubtful:
        return None, ""
    marks: tuple[DecimalMark, ...] = (".", ",")
    fitting = [mark for mark in marks if all(_allows(column, number_as(text, mark)) for _, text, column in doubtful)]
    # Among commas a point is nearly always decimal, but a figure that ends in 0, as 52.000 does, is suspect.
    suspects = [each for each in doubtful if delimiter != "," or "." not in each[1] or each[1].endswith("0")]
    row, number, _ = (suspects or doubtful)[0]
    either = f"{number_as(number, '.'):g} or {number_as(number, ','):g}"
    meanings = f"{quoted(number)} on line {row + 1} is ambiguous: it can be {either}"
    if not shown and len(fitting) == 1:
        return fitting[0], ""
    if not shown and not suspects:
        return ".", f"{meanings}. It is read as the first; choose the decimal mark if that is wrong."
    raise AmbiguousMarkError(f"{meanings}, and no other number settles it. Choose the decimal mark.")


def _allows(column: Column, value: float | None) -> bool:
    with suppress(ValueError):
        column.parse(value)
        return True
    return False
