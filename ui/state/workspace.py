"""One visitor's case on one page, with its history."""

import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, TypeVar

import streamlit as st

from engine import Case, InputError, Result
from engine.files.links import encode_case
from engine.files.samples import load_sample
from engine.methods import get_method
from engine.model.attachments import with_attached
from engine.model.method import Method
from engine.model.size import refuse_oversize

from .footprint import extra_bytes
from .kept import Kept

State = TypeVar("State")

_MESSAGE_SECONDS = 4
UNDO_STEPS = 100
_UNDO_BYTES = 100_000_000


@dataclass(frozen=True)
class Step:
    case: Case
    opened: Case  # what Reset returns to
    attached_as: str = ""  # its name in the case that holds it, while edits here go there too
    kept: Kept = field(default_factory=Kept)
    cost: int = 0  # in bytes, of keeping it for Undo


@dataclass
class Workspace:
    method: Method
    now: Step
    holder: "Workspace | None" = None
    past: list[Step] = field(default_factory=list)
    future: list[Step] = field(default_factory=list)
    is_touched: bool = False  # it is no longer just the sample that the page opened on
    opened_result: tuple[Case, Result] | None = None
    warning: str = ""  # shown until the next step
    saved: Case | None = None  # as last downloaded
    stored: tuple[Case, str] | None = None  # the case behind a short link, and its id
    memory: dict[str, Any] = field(default_factory=dict)  # of editors and jobs, which must outlive their widgets
    _states: dict[type, Any] = field(default_factory=dict)
    _message: tuple[str, float] = ("", 0)
    _token: tuple[Case, str | None] | None = None

    @property
    def case(self) -> Case:
        return self.now.case

    @property
    def stored_id(self) -> str | None:
        return self.stored[1] if self.stored and self.stored[0] is self.case else None

    @property
    def is_saved_elsewhere(self) -> bool:
        return self.saved is self.case or self.stored_id is not None

    @property
    def token(self) -> str | None:
        if self._token is None or self._token[0] is not self.case:
            self._token = self.case, encode_case(self.case)
        return self._token[1]

    @property
    def message(self) -> str:
        """What the last action had to say, while it is recent."""
        text, said_at = self._message
        return text if time.monotonic() - said_at < _MESSAGE_SECONDS else ""

    def key(self, name: str) -> str:
        # After a restart the browser still sends its widgets' old edits, which must not land in the new widgets.
        return f"{session_name()}-{self.method.name}-{name}"

    def state(self, kind: type[State]) -> State:
        """What one part of the page remembers about this case, in a class of its own. It is made on first use."""
        if kind not in self._states:
            self._states[kind] = kind()
        return self._states[kind]

    def edit(self, case: Case, message: str = "") -> None:
        if case != self.case:
            self._push(replace(self.now, case=case), message)

    def change(self, change: Callable[[Case], Case], message: str = "", replaces: str = "") -> None:
        """For callbacks, which must start from the case as it is when they run."""
        try:
            changed = change(self.case)
            refuse_oversize(changed)  # or it could be saved, but never opened again
            self.edit(changed, message)
        except InputError as error:
            self._message = str(error), time.monotonic()

    def open(self, case: Case) -> None:
        step = Step(case, case)
        if case != self.method.blank() and case not in map(load_sample, self.method.samples):
            step.kept.keep(case)  # nothing else could bring a file back after a reload
        self.open_step(step)

    def open_step(self, step: Step) -> None:
        self._push(step, "Opened. Undo brings back the earlier case." if self.is_touched else "")

    def restore(self, case: Case) -> None:
        """Open a case from a link. The sample that it displaces is nothing to go back to."""
        had_work = self.is_touched
        self.open_step(Step(case, case))
        self.past = self.past if had_work else []

    def dismiss(self) -> None:
        self._message = "", 0

    def reset(self) -> None:
        self.edit(self.now.opened, "Reset to the case as it was opened. Undo brings your edits back.")

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def _push(self, step: Step, message: str) -> None:
        past = [*self.past, replace(self.now, cost=extra_bytes(self.case, step.case))][-UNDO_STEPS:]
        affordable = sum(total <= _UNDO_BYTES for total in accumulate(each.cost for each in reversed(past)))
        self.past = past[-max(affordable, 1) :]
        self.future = []
        self._enter(step, message)

    def _travel(self, source: list[Step], destination: list[Step]) -> None:
        if source:
            destination.append(self.now)
            self._enter(source.pop())

    def _enter(self, step: Step, message: str = "") -> None:
        self._message = message, time.monotonic()
        before, self.now, self.is_touched, self.warning = self.now, step, True, ""
        # A holder keeps the edits of its attached case, but not that case's scenarios.
        if step.kept.case or (step.case is not step.opened and (step.case.scenarios or not step.attached_as)):
            step.kept.keep(step.case)
        if (name := step.attached_as) and step.kept is before.kept and before.attached_as and self.holder:
            self.holder.change(lambda holder: with_attached(holder, name, step.case))


def workspace(name: str) -> Workspace:
    spaces = workspaces()
    if name not in spaces:
        method = get_method(name)
        sample = load_sample(method.samples[0])
        spaces[name] = Workspace(method, Step(sample, sample))
    return spaces[name]


def workspaces() -> dict[str, Workspace]:
    return st.session_state.setdefault("workspaces", {})


def session_name() -> str:
    return st.session_state.setdefault("session", secrets.token_hex(4))


def open_attached(holder: Workspace, name: str) -> str:
    """Open an attached case on its own page, and return that page's name."""
    case = holder.case.cases[name]
    space = workspace(case.method)
    space.holder = holder
    space.open_step(Step(case, case, attached_as=name))
    return space.method.name


def release_if_detached(space: Workspace) -> None:
    """Stop writing to the holder once it holds something else under that name."""
    name = space.now.attached_as
    held = space.holder.case.cases.get(name) if name and space.holder else None
    if name and (held is None or (held.settings, held.tables) != (space.case.settings, space.case.tables)):
        space.now = replace(space.now, attached_as="")
        if space.case is not space.now.opened:  # its edits are now nowhere else
            space.now.kept.keep(space.case)
