"""Matches the names in a file with the rows of the case."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ...model.case import Row, cell_text
from ...model.schema import Table

_IN_BRACKETS = re.compile(r"[\[(（【]([^\[\]()（）【】]{1,200})[\])）】]\s*$")
_BEFORE_TEXT = re.compile(r"([^\s:：、]*\d)[.:：、)]?\s*(?:[-–—]\s*)?[^\W\d]{2}")  # the ID in “U1.1 Training”
_AFTER_NUMBER = re.compile(r"Q?\d+ ?(?:[、:：)]|\.(?!\d)) ?(.+)")  # a form numbers its questions: “3. Training”
_AFTER_QUESTION = re.compile(r"(?: [-–—] |—|: )((?:(?! [-–—] |—|: ).)+)$")


class Names:
    """Finds a row's key from the key itself, from its only match by letter case or by name, or within a question."""

    def __init__(self, named: Iterable[tuple[str, str]] = ()) -> None:
        """Takes each row's key and name."""
        spellings = {(_loose(text), key) for key, name in named if key for text in (key, name) if text}
        counts = Counter(spelling for spelling, _ in spellings)
        self.keys = {key for _, key in spellings}
        self._loose = {spelling: key for spelling, key in spellings if counts[spelling] == 1}

    @staticmethod
    def of(table: Table, rows: Sequence[Row]) -> "Names":
        return Names((cell_text(row.get(table.key[0])), cell_text(row.get("name"))) for row in rows)

    def __contains__(self, text: str) -> bool:
        return self.key(text) in self.keys

    def key(self, text: str) -> str:
        """Unknown text stays as it is."""
        return text if text in self.keys else self._loose.get(_loose(text), text)

    def key_within(self, text: str) -> str:
        """Also finds it in a form's question, such as “Rate each [U1.1]”."""
        if text in self or len(text) > 500:
            return self.key(text)
        found = (
            _IN_BRACKETS.search(text),
            _BEFORE_TEXT.match(text),
            _AFTER_QUESTION.search(text),
            _AFTER_NUMBER.match(text),
        )
        return next((self.key(match[1]) for match in found if match and match[1] in self), text)


def asked_about(question: str) -> str:
    """A form's grid repeats its question, and puts each item in square brackets."""
    return match[1] if question.endswith("]") and (match := _IN_BRACKETS.search(question)) else question


def _loose(text: str) -> str:
    return " ".join(text.casefold().split())
