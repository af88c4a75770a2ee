"""What the browser has been sent of one case, and what it still needs."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from engine import Case
from engine.files.entries import Entry, Join, pack, rows_to_pack

_QUICK_ROWS = 2_500  # These are packed in about 10 ms.


@dataclass
class BrowserCopy:
    is_worth_saving: bool = False  # A sample or a link is not, until it is edited.
    is_deleted: bool = False  # The user deleted it in the browser. An edit saves it again.
    time: float = field(default_factory=time.time)  # of the last edit, in seconds
    base: str | None = None  # the stamp of the browser's entry that was last taken over
    revision: int = 0  # counts the edits since then
    # The browser sets its entry aside as an earlier version before it writes this revision, for this reason.
    set_aside: tuple[int, str] | None = None
    _entry: Entry | None = None
    _sent_revision: int | None = 0
    _sent_blocks: frozenset[str] = frozenset()

    @classmethod
    def received(cls, entry: Entry, stamp: str | None, saved_at: float) -> "BrowserCopy":
        return cls(True, time=saved_at, base=stamp, _entry=entry, _sent_blocks=frozenset(entry.blocks))

    @property
    def is_due(self) -> bool:
        return self.revision != self._sent_revision

    def note_change(self, replaces: str = "") -> None:
        """`replaces` completes “Before …” where the change destroys work that has been saved."""
        self.revision += 1
        if replaces and self.is_worth_saving:
            self.set_aside = self.revision, replaces
        self.is_worth_saving, self.is_deleted, self.time = True, False, time.time()

    def send_again(self, blocks_held: frozenset[str]) -> None:
        self._sent_revision, self._sent_blocks = None, blocks_held

    def is_quick(self, case: Case, joins: Mapping[str, Join]) -> bool:
        return rows_to_pack(case, self._entry, joins) <= _QUICK_ROWS

    def status(self) -> dict[str, Any]:
        """The browser compares this with what it has, and so notices a record that did not arrive."""
        return {"base": self.base, "revision": self.revision, "isComing": self.is_due, "setAside": self.set_aside}

    def record_to_send(self, case: Case, joins: Mapping[str, Join]) -> dict[str, Any]:
        """It has null in place of each block that the browser has already."""
        self._entry = pack(case, self._entry, joins)
        record = self._entry.record()
        record["blocks"] = {
            name: None if name in self._sent_blocks else text for name, text in record["blocks"].items()
        }
        self._sent_revision, self._sent_blocks = self.revision, frozenset(record["blocks"])
        return record
