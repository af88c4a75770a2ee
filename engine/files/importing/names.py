"""Matches the names in a file with the rows of the case."""

from collections import Counter
from collections.abc import Sequence

from ...model.case import Row, cell_text
from ...model.schema import Table


class Names:
    """Finds a row's key from the key itself, or else from its only match by letter case or by its name."""

    def __init__(self, table: Table | None = None, rows: Sequence[Row] = ()) -> None:
        named = [(cell_text(row.get(table.key[0])), row) for row in rows] if table else []
        self.keys = {key for key, _ in named if key}
        spellings = {
            (_loose(text), key) for key, row in named if key for text in (key, cell_text(row.get("name"))) if text
        }
        counts = Counter(spelling for spelling, _ in spellings)
        self._loose = {spelling: key for spelling, key in spellings if counts[spelling] == 1}

    def __contains__(self, text: str) -> bool:
        return text in self.keys or _loose(text) in self._loose

    def key(self, text: str) -> str:
        """Unknown text stays as it is, for evaluation to report."""
        return text if text in self.keys else self._loose.get(_loose(text), text)


def _loose(text: str) -> str:
    return " ".join(text.casefold().split())
