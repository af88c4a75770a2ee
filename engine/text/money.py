"""Sums of money as people type them, and as the pages print them: 150,000, $150,000, 150 000 EUR."""

import re

from .numbers import AmbiguousNumberError, NumberError, parse_number
from .units import MONEY, parse_unit
from .wording import quoted

_WITH_CURRENCY = re.compile(r"([^\d\s.,+−-]{1,4})?\s?(\d[\d\s.,']*?)\s?([^\d\s.,]{1,7})?")
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_DECIMAL_COMMA = re.compile(r"[\d\s.']+,(\d\d?|\d{4,})|0,\d+|[\d\s']*\d[\s.']\d{3},\d+|\d+(\.\d{3}){2,}")


def parse_money(text: str) -> float:
    """A comma before three digits groups thousands, since a plain sum has no third decimal.

    That is not so where sums are kept in thousands or millions. `could_be_decimal` finds the cells to ask about.
    """
    digits, currency = split_currency(text)
    if not _ONE_GROUP.fullmatch(digits) or ("." in digits and not currency):
        return parse_number(digits)
    if "." in digits:
        raise two_ways(text)
    return parse_number(digits, ".")


def split_currency(text: str) -> tuple[str, str]:
    """The digits, and the sign or code of a plain currency that stands before or after them."""
    match = _WITH_CURRENCY.fullmatch(text.strip())
    if match and bool(match[1]) != bool(match[3]) and is_plain_currency(match[1] or match[3]):
        return match[2], match[1] or match[3]
    return text.strip(), ""


def is_plain_currency(text: str) -> bool:
    """True for $ or EUR, and false for k€, 万元 or what is no known currency."""
    unit = parse_unit(text)
    return unit is not None and unit.dimension == MONEY and unit.size == 1


def could_be_decimal(text: str) -> bool:
    return "," in text and bool(_ONE_GROUP.fullmatch(text.strip()))


def shows_decimal_comma(text: str) -> bool:
    """Whether it was written by someone for whom the comma is the decimal mark, as 2,5 and 1.250.000 were."""
    return bool(_DECIMAL_COMMA.fullmatch(split_currency(text)[0]))


def two_ways(text: str, reason: str = "") -> NumberError:
    whole, rest = re.split("[.,]", split_currency(text)[0])
    decimals = f"{whole}.{rest}".rstrip("0").rstrip(".")
    return AmbiguousNumberError(f"{quoted(text)} can be read two ways{reason}. Type {whole}{rest} or {decimals}.")
