"""Numbers as people type them: 1/3, .03, 0,5, 1e-5, 95%, 1.05 × 10⁻⁴."""

import math
import re
from decimal import Decimal
from typing import Literal

from .wording import SUPERSCRIPTS, quoted

DecimalMark = Literal[".", ","]

# Turns full-width and typographic characters into plain ones. Unicode's own NFKC would also turn
# 10² into 102 and 1½ into 11/2.
_PLAIN_CHARACTERS = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "−–⁄’\u00a0\u2009\u202f\u3000", "--/'    "
)
_FRACTIONS = {sign: f"1/{below}" for below, sign in enumerate("½⅓¼⅕⅙⅐⅛⅑", 2)}  # as autocorrection leaves them
_FROM_SUPERSCRIPTS = {ord(chr(raised)): plain for plain, raised in SUPERSCRIPTS.items()}
# A power of ten: 10^-5, 10⁻⁵, or 3×10-5, whose exponent lost its raising when it was pasted. It does not match
# 10-5 alone, which may be a range, or 3×105, which may be a product.
_POWER_OF_TEN = re.compile(
    r"(?:(.*?) ?[×xX*·] ?)?10(?:(?:\^|(?(1)(?=[+-])|(?!)))\(?([+-]?[0-9]+)\)?|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))"
)
_SIGNED = re.compile(r"([+-]?)([0-9., ']+)(?:[eE]([+-]?[0-9]{1,4}))?")
_PLAINEST = re.compile(r"-?[0-9]{1,20}(\.[0-9]{1,20})?([eE][+-]?[0-9]{1,2})?")
# 1,250 is 1250 in English and 1.25 in German.
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_MONTH = "(jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-zä]*\\.?"
_DATE = re.compile(
    rf"\d+[-./ ]+{_MONTH}([-./ ]+\d+)?|{_MONTH}[-./ ]+\d+(,? \d+)?|(\d+年)?\d+月\d+日|0\d/\d\d|\d\d/0\d"
    r"|(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d{4}|\d\d))([ T]\d+:[\d:]+)?",
    re.IGNORECASE,
)
_ABBREVIATED = re.compile(
    r"[$€£¥]? ?[0-9][0-9.,]* ?(k|m|mn|mio|million|bn|万|亿)|[$€£¥] ?[0-9][0-9., ]*", re.IGNORECASE
)
_LONGEST = 64
# Editors group digits with a no-break space. With a comma, deleting a zero from 250,000 would leave 250,00, which is
# read as 250 with a decimal comma.
_THOUSANDS = "\u00a0"
_LARGE = re.compile(r"(-?[1-9][0-9]{3,20})(\.[0-9]+)?")


class NumberError(ValueError):
    """The text is not one number. The message says what was found and what to type."""


class AmbiguousNumberError(NumberError):
    """The comma may be a decimal mark or a thousands separator."""


def parse_number(cell: str | float, decimal: DecimalMark | None = None) -> float:
    """The finite number in a cell. `decimal` is the decimal mark, where the source is known to use one."""
    try:
        value = _parse_text(cell, decimal) if isinstance(cell, str) else float(cell)
    except ArithmeticError:
        value = math.inf
    if not math.isfinite(value):
        raise NumberError(f"{quoted(cell)} is not a finite number that can be computed with. Correct it.")
    return value


def with_thousands(text: str) -> str:
    """A plain figure with its digits in threes, for a cell that can be edited. Any other text stays as it is."""
    match = _LARGE.fullmatch(text)
    return f"{int(match[1]):,}".replace(",", _THOUSANDS) + (match[2] or "") if match else text


def without_thousands(text: str) -> str:
    """Takes out the gaps that `with_thousands` put in, wherever an edit has left them among the digits."""
    return re.sub(f"(?<=[0-9]){_THOUSANDS}+(?=[0-9]*([.,{_THOUSANDS}]|$))", "", text)


def are_reciprocal(first: float, second: float) -> bool:
    """Whether two judgements mirror each other, allowing for either to be rounded or cut off, as 1/6 is to 0.16."""
    small, large = sorted((first, second))
    if math.isclose(small * large, 1, rel_tol=1e-6):
        return True
    least, most = _before_rounding(small)
    least_large, most_large = _before_rounding(large)
    return 0 < small < 1 < large and least * least_large <= 1 < most * most_large - 1e-9


def looks_like_date(text: str) -> bool:
    """Whether text looks like a date, even one with no year, as when a spreadsheet has turned 1/3 into 3-Jan."""
    return bool(_DATE.fullmatch(text))


def _before_rounding(value: float) -> tuple[float, float]:
    """The range that a figure of two or more decimals stands for. A whole number is exact."""
    steps = (10.0**-places for places in range(2, 7) if value == round(value, places) != round(value))
    step = next(steps, 0.0)
    return value - 0.501 * step, value + step


def _parse_text(cell: str, decimal: DecimalMark | None) -> float:
    if decimal != "," and _PLAINEST.fullmatch(cell):
        return float(cell)
    text = cell.translate(_PLAIN_CHARACTERS).strip()
    if len(text) > _LONGEST:
        raise _not_a_number(cell)
    if looks_like_date(text):
        raise NumberError(
            f"{quoted(cell)} is a date. A spreadsheet turns entries such as 1/3 into dates: format the cells as text "
            "and type them again, or type =1/3."
        )
    text = _FRACTIONS.get(text, text)
    power = _POWER_OF_TEN.fullmatch(text)
    if text.endswith("%"):
        exact = _parse_decimal(text[:-1], decimal, cell) / 100
    elif "/" in text:
        above, _, below = text.partition("/")
        if " " in above.strip():  # 1 1/2 or 1 100/3 is a mixed fraction, not a grouped numerator
            raise _not_a_number(cell)
        exact = _parse_decimal(above, decimal, cell) / _parse_decimal(below, decimal, cell)
    elif power:
        exponent = int(power[2] or power[3].translate(_FROM_SUPERSCRIPTS))
        if abs(exponent) > 999:
            raise OverflowError
        exact = _parse_decimal(power[1] or "1", decimal, cell).scaleb(exponent)
    else:
        exact = _parse_decimal(text, decimal, cell)
    if exact and not float(exact):  # It is too small for a float, and must not silently become 0.
        raise OverflowError
    return float(exact)


def _parse_decimal(text: str, decimal: DecimalMark | None, cell: str) -> Decimal:
    match = _SIGNED.fullmatch(text.strip())
    if not match:
        raise _not_a_number(cell)
    sign, digits, exponent = match.groups()
    if decimal is None and exponent is None and _EITHER_WAY.fullmatch(digits):
        # The advice drops trailing zeros, since a sum of money typed as 25.000 would be questioned too.
        decimals = digits.replace(",", ".").rstrip("0").rstrip(".")
        raise AmbiguousNumberError(
            f"{quoted(cell)} can be read two ways. Type {digits.replace(',', '')} or {decimals}."
        )
    # A single comma is most likely a decimal mark, and several are thousands separators.
    likeliest_first = ",." if digits.count(",") == 1 else ".,"
    for mark in decimal or likeliest_first:
        plain = _without_grouping(digits, mark)
        if plain is not None:
            return Decimal(f"{sign}{plain}e{exponent or 0}")
    raise _not_a_number(cell)


def _without_grouping(digits: str, mark: str) -> str | None:
    """The digits as Python reads them, if `mark` is their decimal mark. None where it cannot be."""
    whole, _, fraction = digits.partition(mark)
    if re.fullmatch(r"[1-9][0-9]{0,2}([., '])[0-9]{3}(\1[0-9]{3})*", whole):
        whole = re.sub("[^0-9]", "", whole)
    return f"{whole}.{fraction}" if (whole + fraction).isdigit() else None


def _not_a_number(cell: str) -> NumberError:
    if _ABBREVIATED.fullmatch(cell.strip()):
        return NumberError(f"{quoted(cell)} is not a number. Type it in full, in digits alone: 1200000 for 1.2M.")
    return NumberError(f"{quoted(cell)} is not a number. Type one such as 3, 0.5, 1/3 or 1e-5.")
