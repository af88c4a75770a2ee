"""One of a visitor's cases while it is open: its edits, its Undo, and its joins to the cases that it uses."""

import secrets
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, TypeVar

import streamlit as st

from engine import Case, InputError
from engine.files.entries import Join
from engine.methods import get_method
from engine.model import limits
from engine.model.attachments import as_attached
from engine.model.scenarios import have_same_inputs, unused_name, with_inputs
from engine.model.size import cell_count, refuse_unopenable
from engine.text.wording import count, shorten

from .browser_copy import BrowserCopy
from .undo_cost import extra_bytes

State = TypeVar("State")
Joins = Mapping[str, Join]  # by the name of the attached case

UNDO_STEPS = 100
_UNDO_BYTES = 100_000_000
_MESSAGE_SECONDS = 4
_NAME_CHARACTERS = 110
_ROWS_WORTH_A_VERSION = 5  # Removing fewer rows than this does not set an earlier version aside.


@dataclass(frozen=True)
class UndoStep:
    """A state of the case. A followed case stands in it as it was last seen."""

    case: Case
    joins: Joins = field(default_factory=dict)
    cost: int = 0  # in bytes, of keeping it for Undo


def new_id() -> str:
    return secrets.token_hex(8)


def session_name() -> str:
    return st.session_state.setdefault("session", secrets.token_hex(4))


class Workspace:
    def __init__(self, step: UndoStep, case_id: str = "", others: Mapping[str, "Workspace"] | None = None) -> None:
        """`others` holds the visitor's open cases by id, among which it finds the ones that it uses."""
        self.id = case_id or new_id()
        self.method = get_method(step.case.method)
        self.now = self.opened = step
        self.past: list[UndoStep] = []
        self.future: list[UndoStep] = []
        self.browser = BrowserCopy()
        self.is_touched = True  # It is False for the sample that a page starts on, until that is edited.
        self.warning = ""  # It is shown until the next step.
        self._others = {} if others is None else others
        self._key_prefix = secrets.token_hex(2)
        self._states: dict[type, Any] = {}
        self._message = "", 0.0
        self._followed = step, step.case
        self._attachable = step.case, as_attached(step.case)

    @property
    def case(self) -> Case:
        """The case with each followed case as it is now. It is the same object for as long as nothing changes."""
        step, (known_step, case) = self.now, self._followed
        if known_step is not step:
            case = step.case
        current = {name: source.attachable for name, source in self.followed().items()}
        if any(case.cases[name] is not inner for name, inner in current.items()):
            case = replace(case, cases={**case.cases, **current})
        self._followed = step, case
        return case

    @property
    def attachable(self) -> Case:
        """The case as another one holds it."""
        case = self.case
        if self._attachable[0] is not case:
            self._attachable = case, as_attached(case)
        return self._attachable[1]

    @property
    def title(self) -> str:
        return self.now.case.title or self.method.title

    @property
    def is_as_opened(self) -> bool:
        """Whether Reset would change nothing."""
        reset = self._reset_step()
        return reset.joins == self.now.joins and have_same_inputs(reset.case, self.case)

    @property
    def message(self) -> str:
        """What the last action had to say, while it is recent."""
        text, said_at = self._message
        return text if time.monotonic() - said_at < _MESSAGE_SECONDS else ""

    def say(self, message: str) -> None:
        self._message = message, time.monotonic()

    def key(self, name: str) -> str:
        """A widget's key. The browser goes on sending old widgets' edits, which must not land in another case."""
        return f"{session_name()}{self._key_prefix}-{self.method.name}-{name}"

    def state(self, kind: type[State]) -> State:
        """What one part of the page remembers about this case, in a class of its own. It is made on first use."""
        if kind not in self._states:
            self._states[kind] = kind()
        return self._states[kind]

    # The cases that it uses.

    def source(self, name: str) -> "Workspace | None":
        """The case that an attached one comes from, if that still exists."""
        join = self.now.joins.get(name)
        return self._source_of(join) if join and name in self.now.case.cases else None

    def taken_names(self) -> dict[str, str]:
        """Each name of an attached case, here or in a scenario, with the id of its source or a blank.

        A scenario knows its attached cases only by name, so a name must go on meaning the same case.
        """
        case = self.now.case
        names = dict.fromkeys((name for each in (case, *case.scenarios.values()) for name in each.cases), "")
        return names | {name: join.id for name, join in self.now.joins.items()}

    def name_for(self, source: "Workspace") -> str:
        """The name under which that case is or was attached here, or else one that is free."""
        taken = self.taken_names()
        own = (name for name, source_id in taken.items() if source_id == source.id)
        return next(own, None) or unused_name(shorten(source.title, _NAME_CHARACTERS), taken)

    def followed(self) -> dict[str, "Workspace"]:
        sources = {name: self.source(name) for name, join in self.now.joins.items() if join.is_followed}
        return {name: source for name, source in sources.items() if source}

    def followed_ids(self) -> set[str]:
        """Of the cases that it follows, at any depth."""
        return {each for source in self.followed().values() for each in (source.id, *source.followed_ids())}

    def joins_to_save(self) -> Joins:
        """Where a followed case has gone, the entry must hold the copy that was last seen."""
        followed = self.followed()
        return {name: Join(join.id, name in followed) for name, join in self.now.joins.items()}

    def joined_ids(self) -> set[str]:
        """Of every case that it uses now, or would use again after Undo, Redo or Reset."""
        return {join.id for step in (self.opened, *self.past, self.now, *self.future) for join in step.joins.values()}

    def join_copy(self, name: str, join: Join) -> None:
        """Says where an attached copy belongs. This is no edit, so Undo keeps the join."""
        copy = self.now.case.cases[name]

        def joined(step: UndoStep) -> UndoStep:
            is_same_copy = step.case.cases.get(name) is copy
            return replace(step, joins={**step.joins, name: join}) if is_same_copy else step

        self.now, self.opened = joined(self.now), joined(self.opened)
        self.past, self.future = list(map(joined, self.past)), list(map(joined, self.future))
        if self.browser.is_worth_saving:
            self.browser.note_change()

    def _source_of(self, join: Join) -> "Workspace | None":
        source = self._others.get(join.id)
        # No method can hold one that holds it, so this test also rules out a circle.
        is_usable = source and not source.browser.is_deleted and source.method.name in self.method.attaches
        return source if is_usable else None

    # Editing.

    def edit(self, case: Case, message: str = "", replaces: str = "", joins: Joins | None = None) -> None:
        """Every change comes through here. One after which the case could not be opened again is refused.

        `replaces` completes “Before …” where the change destroys work, and has the earlier version kept.
        `joins` are those of cases that the change attaches.
        """
        step = UndoStep(case, {**self._joins_after(case), **(joins or {})})
        if case == self.case and step.joins == self.now.joins:
            return
        try:
            self._refuse_unopenable(case)
        except InputError as error:
            self.warning = f"That change was not made, because the case could not be opened again. {error}"
            # An equal case that is a new object makes each grid look again, and drop the text that was refused.
            self.now = replace(self.now, case=replace(self.case))
            return
        earlier = UndoStep(self.case, self.now.joins, extra_bytes(self.case, case))
        past = [*self.past, earlier][-UNDO_STEPS:]
        affordable = sum(total <= _UNDO_BYTES for total in accumulate(each.cost for each in reversed(past)))
        self.past, self.future = past[-max(affordable, 1) :], []
        self._enter(step, message, replaces)

    def change(
        self, change: Callable[[Case], Case], message: str = "", replaces: str = "", joins: Joins | None = None
    ) -> None:
        """`edit` for callbacks, which must start from the case as it is when they run."""
        try:
            changed = change(self.case)
        except InputError as error:
            self.say(str(error))
        else:
            self.edit(changed, message, replaces, joins)

    def reset(self) -> None:
        """Brings back the inputs as they were opened. The title, the notes and the scenarios stay."""
        message = "The inputs are as they were opened. Undo brings your edits back."
        step = self._reset_step()
        self.edit(step.case, message, "Reset", step.joins)

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def take_over(self, step: UndoStep, browser: BrowserCopy) -> None:
        """Moves on to a version that was saved elsewhere. Undo ends here, since it would overwrite that work."""
        self.now, self.browser, self.past, self.future, self.warning = step, browser, [], [], ""

    def _reset_step(self) -> UndoStep:
        """Reset takes back this case's own edits, and never those of a case that it uses, even a deleted one."""
        case = self.case
        cases, joins = dict(self.opened.case.cases), dict(self.opened.joins)
        for name, join in self.opened.joins.items():
            if not join.is_followed or name not in cases:
                continue
            source, present = self._source_of(join), self.now.joins.get(name)
            if source:
                cases[name] = source.attachable
            elif present and present.id == join.id and name in case.cases:
                cases[name], joins[name] = case.cases[name], present
        reset = replace(with_inputs(case, self.opened.case), cases=cases)
        return UndoStep(reset, {**self._joins_after(reset), **joins})

    def _joins_after(self, case: Case) -> Joins:
        """A scenario holds its attached cases as they were, so showing one must not change their sources."""
        joins, before = {}, self.case.cases
        for name, join in self.now.joins.items():
            held = case.cases.get(name)
            if held is None:
                if any(name in scenario.cases for scenario in case.scenarios.values()):
                    joins[name] = Join(join.id, is_followed=False)
            elif held is before.get(name):
                joins[name] = join
            else:
                source = self._source_of(join)
                joins[name] = Join(join.id, source is not None and have_same_inputs(held, source.case))
        return joins

    def _refuse_unopenable(self, case: Case) -> None:
        # A case that it uses may have grown past the limit. Its own edits then stay possible, unless they add cells.
        if not limits.CELLS < cell_count(case) <= cell_count(self.case):
            refuse_unopenable(case)

    def _travel(self, source: list[UndoStep], destination: list[UndoStep]) -> None:
        if source:
            destination.append(replace(self.now, case=self.case))
            self._enter(source.pop())

    def _enter(self, step: UndoStep, message: str = "", replaces: str = "") -> None:
        removed = _row_count(self.now.case) - _row_count(step.case)
        if not replaces and removed >= _ROWS_WORTH_A_VERSION:
            replaces = f"{count(removed, 'row')} were removed"
        self.now, self.is_touched, self.warning = step, True, ""
        self.say(message)
        self.browser.note_change(replaces)


def _row_count(case: Case) -> int:
    return sum(map(len, case.tables.values()))
