"""Turns the cells of a column of figures into numbers in the table's own unit."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from ....model.case import Cell
from ....model.schema import Column
from ....text.numbers import DecimalMark, looks_like_date
from ....text.units import MONEY, Unit, parse_unit
from ....text.wording import quoted
from ..formats.cells import DateText, Shown, label
from ..formats.quantities import RAISED, answer_in, is_not_read, is_placeholder, is_price, number_as, split_quantity

_PERCENT = ("%", "％")
_FRACTION = re.compile(r"\d\s*[/／⁄]\s*\d")
_CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?")
_CREDIT = re.compile(r"\(([^-−()]+)\)|([^-−()]*\d) ?(?:-|CR)")  # as accounts write one: (240), 240- or 240 CR
_OWN_UNIT = re.compile(r"[^\W\d][^\s]{0,11}|°.")  # one that need not be known, since it is only shown


@dataclass(frozen=True)
class Figures:
    column: Column
    mark: DecimalMark | None
    header_unit: str
    own_unit: str

    @property
    def is_in_percent(self) -> bool:
        return parse_unit(self.header_unit) == parse_unit("%")

    def read(self, cell: str | float) -> tuple[Cell, str]:
        """The value, and what was done to get it. Raises ValueError where the cell must not come in.

        Text that is no number stays as it is, for evaluation to report and the user to mend in place.
        """
        text = label(cell)
        if (hours := self._clock_hours(text)) is not None:
            return scaled(hours, self.factor("hours")), "a time such as 2:30 is read as hours and minutes"
        if isinstance(cell, bool | DateText):
            return text, ""
        if self.column.is_money and (credit := _CREDIT.fullmatch(text)):
            amount, _ = self.read(credit[1] or credit[2])
            return (
                (text, "") if amount is None or isinstance(amount, str) else (-amount, "a credit is read as negative")
            )
        if is_placeholder(text) or (self.column.excused_by and is_not_read(text)):
            return None, "a mark for no value is read as a blank"
        if not self.column.takes_fraction and (answer := answer_in(text)):
            return int(answer), "the words after a score are left out"
        number, unit = split_quantity(text) if isinstance(cell, str | Shown) else (text, "")
        is_percent = unit in _PERCENT or (not unit and self.is_in_percent)
        if is_percent and not self.column.takes_percent:
            return f"{number}%", "a percentage cannot stand for the figure itself, and must be typed again"
        value = self._number(number, unit, text) if isinstance(cell, str) else float(number)
        if value is None or (unit and not self._is_unit(unit)):
            return text, ""
        if is_percent and not unit and not isinstance(cell, str) and 0 < value < 1 and self.column.is_share:
            raise ValueError(f"The header says %, but {text} may be a share already. Choose the unit of the column.")
        factor = self._cell_factor(unit)
        if _FRACTION.search(number) and (factor == 1 or not self.column.takes_fraction):
            return number, ""  # as typed: 1/3 stays exact, and a score of 8/10 is not taken for 0.8
        converted = scaled(value, factor)
        if not math.isfinite(converted):
            return text, ""
        if RAISED.search(number):
            return converted, "raised digits are read as a power of ten"
        if is_price(unit) and not self.mark and number_as(number, ".") not in (None, value):
            return converted, "a point in a sum of money is read as a thousands separator"
        if is_percent:
            return converted, "" if unit and self.column.is_share else "percentages are divided by 100"
        into = f" to {self.own_unit}" if self.own_unit and self.own_unit != MONEY else ""
        return converted, "" if factor == 1 else f"figures in {quoted(unit or self.header_unit)} are converted{into}"

    def factor(self, unit_text: str) -> float:
        if not unit_text or unit_text.casefold() == self.own_unit.casefold():
            return 1
        own = parse_unit(self.own_unit) or Unit(1, self.own_unit)
        unit = parse_unit(unit_text, own.dimension)
        if unit is None or (factor := unit.factor_to(own)) is None:
            if unit and unit.dimension == own.dimension == MONEY:
                raise ValueError(
                    f"It is in {quoted(unit_text)}, but the case is in {self.own_unit}. "
                    "Change the currency in the settings, or convert the file."
                )
            wanted = f"to {quoted(self.own_unit)}" if self.own_unit else "for a column that has no unit"
            raise ValueError(
                f"The unit {quoted(unit_text)} cannot be converted {wanted}. Choose the unit, or leave the column out."
            )
        return 1 if math.isclose(factor, 1) else factor

    def _clock_hours(self, text: str) -> float | None:
        """The hours in a time such as 2:30. None under a header in another unit, as it may be minutes and seconds."""
        clock, own = _CLOCK.fullmatch(text), parse_unit(self.own_unit)
        if not clock or not own or own.dimension != "time":
            return None
        if not clock[3] and self.header_unit and parse_unit(self.header_unit) != parse_unit("hours"):
            return None
        return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600

    def _cell_factor(self, unit: str) -> float:
        """A cell's own unit takes the place of the header's. Two multiples, or a bare $ under k$, are unclear."""
        if not unit:
            return self.factor(self.header_unit)
        own, header = self.factor(unit), self.factor(self.header_unit)
        if header == 1 or unit in _PERCENT or own == header:
            return own
        dimension = (parse_unit(self.own_unit) or Unit(1)).dimension
        if dimension == MONEY or self._is_bare(self.header_unit):
            raise ValueError(
                f"The cell says {quoted(unit)} and its header {quoted(self.header_unit)}. Keep one of the two."
            )
        return own * header if self._is_bare(unit) else own

    def _is_bare(self, unit_text: str) -> bool:
        unit = parse_unit(unit_text)
        return unit is not None and not unit.dimension

    def _is_unit(self, text: str) -> bool:
        return text.casefold() == self.own_unit.casefold() or (
            parse_unit(text, MONEY) is not None and text not in "-–1#"
        )

    def _number(self, number: str, unit: str, text: str) -> float | None:
        if not unit and (value := number_as(number, self.mark)) is not None:
            return value
        meanings = [value for mark in (".", ",") if (value := number_as(number, mark)) is not None]
        if is_price(unit) and meanings and (not self.mark or len(meanings) == 1):
            return max(meanings, key=abs)
        value = number_as(number, self.mark)
        if value is None and meanings:
            raise ValueError(
                f"{quoted(text)} does not use the decimal mark “{self.mark or '.'}”. Correct one or the other."
            )
        return value


def unit_named(text: str) -> str:
    """The unit that a header or cell gives a variable, as opposed to a multiple or a percentage."""
    unit = parse_unit(text)
    is_unit = unit.dimension or text == "K" if unit else _OWN_UNIT.fullmatch(text) and not looks_like_date(f"1 {text}")
    return text if is_unit else ""


def scaled(value: float, factor: float) -> float:
    """The product, without the noise of the multiplication, and as a whole number where it is one."""
    value = value if factor == 1 else float(f"{value * factor:.15g}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def mixed_currencies(unit_texts: Iterable[str]) -> list[str]:
    money = {text: unit.currencies for text in sorted(unit_texts) if (unit := parse_unit(text)) and unit.currencies}
    return list(money) if money and not frozenset.intersection(*money.values()) else []


def mixed_sizes(unit_texts: Iterable[str]) -> list[str]:
    """The units that measure the same thing as another in a different size, such as kPa beside MPa."""
    known = {text: unit for text in unit_texts if (unit := parse_unit(text)) and unit.dimension}
    return [
        text for text, unit in known.items() if any(each.factor_to(unit) not in (None, 1) for each in known.values())
    ]
