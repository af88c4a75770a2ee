"""What the browser should hold of one opened case, and what it has been sent."""

import secrets
from dataclasses import dataclass, field
from typing import Any

from engine import Case
from engine.files.entries import Entry, pack, rows_to_pack

_QUICK_ROWS = 2_500  # packed in about 10 ms


@dataclass(eq=False)
class Kept:
    """All the edits since a case was opened share one, so opening another case can overwrite nothing."""

    handle: str = field(default_factory=lambda: secrets.token_hex(8))  # its name between the server and this tab
    case: Case | None = None  # None while there is nothing to lose
    revision: int = 0
    _entry: Entry | None = None
    _sent_revision: int | None = 0
    _sent_blocks: frozenset[str] = frozenset()

    @classmethod
    def received(cls, handle: str, entry: Entry) -> "Kept":
        return cls(handle, entry.case, _entry=entry, _sent_blocks=frozenset(entry.blocks))

    @property
    def is_due(self) -> bool:
        return self.revision != self._sent_revision

    @property
    def is_quick(self) -> bool:
        return self.case is None or rows_to_pack(self.case, self._entry) <= _QUICK_ROWS

    def keep(self, case: Case) -> None:
        if case is not self.case:
            self.case, self.revision = case, self.revision + 1

    def send_again(self, blocks_held: frozenset[str]) -> None:
        self._sent_revision, self._sent_blocks = None, blocks_held

    def standing(self) -> dict[str, Any]:
        """By which the browser notices a parcel that did not arrive."""
        return {"handle": self.handle, "revision": self.revision, "isComing": self.is_due}

    def parcel(self) -> dict[str, Any]:
        """The record, with null for each block that the browser has."""
        assert self.case
        self._entry = pack(self.case, self._entry)
        record = self._entry.record()
        record["blocks"] = {
            name: None if name in self._sent_blocks else text for name, text in record["blocks"].items()
        }
        self._sent_revision, self._sent_blocks = self.revision, frozenset(record["blocks"])
        return self.standing() | {"record": record}
