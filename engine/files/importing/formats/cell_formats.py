"""From a workbook's value and its format to a cell that keeps what the format says."""

import datetime
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ....model.case import Cell, cell_text
from ....text.units import MONEY, parse_unit
from ....text.wording import SUPERSCRIPTS
from .cells import Amended, DateText, Priced, Shown, Struck

# In a number format: text in quotes, after a backslash or as [$€-407]; padding and colours; and bare signs.
_PRINTED = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|[_*].|\[[^]]*]|General|[Ee][-+]|([^#0?.,%/])')
_PADDED = re.compile(r"(0+)(?:\.(0+))?")


def number_cell(value: float, number_format: str) -> Cell:
    if not math.isfinite(value):
        return str(value)
    plain = int(value) if value.is_integer() and abs(value) < 1e15 else value
    if number_format in ("", "General"):
        return plain
    digits, unit_text = _split_format(number_format)
    if "%" in digits:
        return _shown(value, f"{100 * value:.15g}%")
    if unit_text == "%":  # only printed: the cell holds 11, not 0.11
        return _shown(value / 100, f"{value:.15g}%")
    if unit_text and (unit := parse_unit(unit_text, MONEY)):
        if unit.dimension != MONEY or unit.size != 1:
            return _shown(value, f"{cell_text(value)} {unit_text}")
        priced = Priced(value)
        priced.currency = unit_text
        return priced
    if number_format.startswith("0") and (padded := _PADDED.fullmatch(number_format)):
        text = f"{value:0{len(padded[0])}.{len(padded[2] or '')}f}"
        return _shown(value, text) if float(text) == value else plain
    return plain


def _shown(value: float, text: str) -> Shown:
    shown = Shown(value)
    shown.text = text
    return shown


@lru_cache(maxsize=1_000)
def _split_format(number_format: str) -> tuple[str, str]:
    """The digits of a format for positive numbers, and the words that it prints around them."""
    section = number_format.partition(";")[0]
    digits = _PRINTED.sub("", section)
    words = "".join(map("".join, _PRINTED.findall(section))).strip(" \u00a0-+()")
    # A comma after the digits shows thousands, so 0,"k" holds the whole sum.
    return digits, "" if re.search(r",(?![#0?])", digits) else words


def date_cell(moment: datetime.date | datetime.time | datetime.timedelta) -> Cell:
    if isinstance(moment, datetime.timedelta):
        return f"{moment.total_seconds() / 3600:.15e} h"  # with an exponent, so that no decimal mark is in doubt
    return DateText(str(moment).removesuffix(" 00:00:00"))


@dataclass(frozen=True)
class TextRun:
    """A stretch of a cell's text in one font."""

    text: str
    is_raised: bool = False
    is_struck: bool = False


def text_cell(runs: Sequence[TextRun]) -> Cell:
    """Raised digits stay raised, or 10⁷ would become 107."""
    standing = [run for run in runs if not run.is_struck] or runs
    text = "".join(
        re.sub("[−–]", "-", run.text).translate(SUPERSCRIPTS) if run.is_raised else run.text for run in standing
    )
    if any(run.is_struck for run in runs):
        return Struck(text) if standing is runs else Amended(text)
    return text if text.strip() else None
