"""How each headline differs from the baseline's, in the few characters that fit under it."""

import re
from functools import cache

from ..text.wording import shorten
from .method import Methods
from .result import Headline, Result
from .summary import Figure, summarise

_FIGURES = re.compile(r"[\d.,⁻⁰¹²³⁴-⁹]")


def headline_changes(baseline: Result, result: Result, methods: Methods) -> dict[str, str]:
    """By label: a signed amount, the earlier text, or a blank for no change.

    Nothing is subtracted across a change of currency, of unit, or of the thing that is measured.
    """

    @cache
    def figures() -> dict[str, tuple[Figure, Figure]]:
        before, after = ({each.label: each for each in summarise(one, methods).figures} for one in (baseline, result))
        return {label: (before[label], figure) for label, figure in after.items() if label in before}

    def change(earlier: Headline, now: Headline) -> str:
        if not (isinstance(now.value, int | float) and isinstance(earlier.value, int | float)):
            return "" if earlier.text == now.text else f"was {shorten(earlier.text, 24)}"
        # Summarising a large case is slow, and a headline whose words are the same has the same unit.
        if _words(earlier) != _words(now):
            old, new = figures()[now.label]
            if old.name != new.name or (old.measured_in and new.measured_in not in ("", old.measured_in)):
                return f"was {shorten(old.shown, 32)}"
        size = abs(now.value - earlier.value)
        sign = "+" if now.value > earlier.value else "-"
        return sign + now.show_change(size) if size > 1e-9 * abs(earlier.value) else ""

    known = {headline.label: headline for headline in baseline.headlines}
    return {each.label: change(known[each.label], each) for each in result.headlines if each.label in known}


def _words(headline: Headline) -> str:
    return _FIGURES.sub("", f"{headline.text} {headline.note}")
