"""Numbers and lists as a manager reads them. Everything here returns plain text."""

import math
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from itertools import islice

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
MISSING = "–"
_NAMES_SEARCHED = 2_000
_MOST_DIGITS = 16


def scientific(value: float, digits: int = 3) -> str:
    """A figure in powers of ten, such as 1.05 × 10⁻⁴."""
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa} × 10{str(int(exponent)).translate(SUPERSCRIPTS)}".replace("-", "−")


def number(value: float | None, digits: int = 4) -> str:
    """`digits` significant digits, in powers of ten where zeros would have to be counted."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value and not 0.01 <= abs(value) < 1e9:
        return scientific(value, min(digits, 3))
    if abs(value) >= 1000:
        return f"{value:,.0f}".replace("-", "−")
    text = f"{value + 0.0:.{digits}g}"
    return (f"{float(text):,.0f}" if "e" in text else text).replace("-", "−")


def measure(value: float, digits: int = 4) -> str:
    """A length or a rate of loss, in the decimals that a gauge shows: 0.00984 inch, and not 9.84 × 10⁻³."""
    return f"{value:.{min(digits, 3)}g}".replace("-", "−") if 1e-4 <= abs(value) < 0.01 else number(value, digits)


def small_difference(size: float) -> str:
    """The change in a score or a reliability, written with decimals as the figure itself is."""
    return f"{size:.4f}" if 1e-4 <= size < 0.01 else number(size, 3)


def frequency(value: float) -> str:
    """A frequency or probability, always in powers of ten below 0.1."""
    return scientific(value) if 0 < value < 0.1 else number(value, 3)


def reliability(value: float, decimals: int = 4) -> str:
    """A reliability, with more decimals where they are needed to tell it from 1."""
    if value < 0.01:
        return number(value) if decimals == 4 else scientific(value, decimals - 1)
    nines = math.floor(-math.log10(1 - value)) if value < 1 else 0
    return f"{value:.{min(max(decimals, nines + 2), 15)}f}"


def percent(share: float, decimals: int = 0) -> str:
    """A share as a percentage. One that would merely round to 0% or 100% reads “under 1%” or “over 99%”."""
    step = 10.0**-decimals
    if 0 < share * 100 < step / 2:
        return f"under {step:.{decimals}f}%"
    if 100 - step / 2 <= share * 100 < 100 - 1e-9:
        return f"over {100 - step:.{decimals}f}%"
    return f"{share:.{decimals}%}".replace("-", "−")


def stated_percent(share: float) -> str:
    """A setting such as a confidence, as a percentage with the digits that it was given."""
    return f"{share * 100:g}%"


def apart(first: float, second: float, show: Callable[[float, int], str], digits: int) -> tuple[str, str]:
    """Two figures that are said to differ, with as many more digits as it takes for them to look different."""
    pairs = ((show(first, more), show(second, more)) for more in range(digits, _MOST_DIGITS))
    return next((pair for pair in pairs if pair[0] != pair[1]), (show(first, digits), show(second, digits)))


def fixed(value: float, places: int) -> str:
    return f"{value:,.{places}f}".replace("-", "−")


def once_in(per_year: float) -> str:
    """A yearly frequency in words, such as “once in 9,500 years”."""
    if per_year <= 0:
        return "never"
    if per_year > 0.95:
        return "once a year" if number(per_year, 2) in ("0.95", "1") else f"{number(per_year, 2)} times a year"
    if per_year < 1e-12:
        return "less than once in 10¹² years"
    return f"once in {number(float(f'{1 / per_year:.2g}'))} years"


def hours_text(hours: float) -> str:
    return "one hour" if number(hours) == "1" else f"{number(hours)} hours"


def count(total: int, noun: str, plural: str = "") -> str:
    return f"{total:,} {noun if total == 1 else plural or noun + 's'}"


def amount(figure: str, noun: str) -> str:
    """`count` for a figure that is already text: “1 failure”, but “1.5 failures”."""
    return f"{figure} {noun}{'s' * (figure != '1')}"


def listing(names: Iterable[str], most: int = 6, last: str = "and") -> str:
    """Names in a sentence: “a, b and c”, or “a, b and 4 more” where there are more than `most`."""
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def shorten(text: str, most: int = 60) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def quoted(found: object) -> str:
    return f"“{shorten(str(found))}”"


def nearest(name: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The known name that is most like this one, if any reaches the `likeness`, which runs from 0 to 1."""
    by_folded = {shorten(each).casefold(): each for each in islice(known, _NAMES_SEARCHED)}
    matches = get_close_matches(shorten(name).casefold(), by_folded, 1, likeness)
    return by_folded[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest known one, or else the choice."""
    names = list(islice(known, _NAMES_SEARCHED))
    match = nearest(name, names)
    if match:
        return f"Did you mean {quoted(match)}?"
    return f"Use {listing(map(shorten, names), 12, 'or')}." if names else "There is none to choose from yet."
