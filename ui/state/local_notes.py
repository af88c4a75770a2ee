"""Short texts by name in the browser's local storage. `browser/notes.js` is the other side.

Every run states what the server believes the browser holds, and the browser answers only where that is untrue.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from .workspace import session_name


@dataclass
class LocalNotes:
    PREFIX: ClassVar[str]  # of their keys in the storage

    held: dict[str, str] | None = None  # what the browser last said that it holds; None until it has spoken
    changes: dict[str, str | None] = field(default_factory=dict)  # what it has been asked to write; None removes
    tried: dict[str, str | None] = field(default_factory=dict)  # those of the changes that it tried and could not make

    @property
    def is_settled(self) -> bool:
        return self.held is not None and self.changes == self.tried

    @property
    def is_failing(self) -> bool:
        return any(self.tried.values())

    def texts(self) -> dict[str, str]:
        return {name: text for name, text in {**(self.held or {}), **self.changes}.items() if text}

    def to_send(self, needs_answer: bool = True) -> dict[str, Any]:
        """Each answer costs a run. Without `needs_answer`, a browser that holds nothing stays silent."""
        heard = None if self.held is None and needs_answer else {"held": self.held or {}, "changes": self.tried}
        return {"prefix": self.PREFIX, "changes": self.changes, "heard": heard}

    def hear(self, news: Mapping[str, Any] | None) -> None:
        if news and news["session"] == session_name():
            self.held = held = news["held"]
            self.changes = {name: text for name, text in self.changes.items() if held.get(name) != text}
            self.tried = {name: text for name, text in news["changes"].items() if self.changes.get(name, "") == text}
