"""Dates that name only a year or a month, and dates that stand among the words of a header."""

import re
from contextlib import suppress
from functools import lru_cache

from ....text.dates import DateError, is_date, parse_date

# Each way to write a year or a month, with the full date of its first day.
_PERIODS = (
    (r"((?:19|20)\d\d)(?:年|\.0)?", r"\1-1-1"),
    (r"(\d{4}) ?[-/年] ?(\d\d?)月?", r"\1-\2-1"),
    (r"(\d\d?)[-/](\d{4})", r"\2-\1-1"),
    (r"([^\W\d]{3,9})\.?[-/ ]?(\d{4}|\d\d)", r"1 \1 \2"),
)
_WORD_EDGE = re.compile(r"[\s_]+|(?=[(\[（])|(?<=[年月日])(?=\D)|(?<=[^\W\d年月])(?=(?:19|20)\d\d)")
_MOST_WORDS = 10


def first_day(text: str) -> str | None:
    """The first day of a year or a month, such as 2016, 2016-03 or Mar-16, in ISO form. None for other text."""
    for pattern, day in _PERIODS:
        if match := re.fullmatch(pattern, text):
            with suppress(DateError):
                return parse_date(match.expand(day))
    return None


@lru_cache(maxsize=10_000)
def split_date(text: str) -> tuple[str, str]:
    """“UT Mar 2016 (mm)” is “Mar 2016” and “UT (mm)”. Text with no date, year or month is all remainder."""
    if is_date(text):
        return text, ""
    words = list(filter(None, _WORD_EDGE.split(text))) if re.search(r"\d\d", text) else []
    for size in range(len(words), 0, -1) if len(words) <= _MOST_WORDS else ():
        for at in range(len(words) - size + 1):
            date = " ".join(words[at : at + size]).strip("()[]（）,:")
            if is_date(date) or first_day(date):
                return date, " ".join(words[:at] + words[at + size :]).strip(" -–,")
    return "", text
