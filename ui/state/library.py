"""The visitor's cases by identity: those that are open on the server, and a list of those that the browser keeps."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

import streamlit as st

from engine import Case, InputError
from engine.files.entries import VERSION, Entry, Join
from engine.files.samples import load_sample
from engine.methods import get_method
from engine.model.case import digest
from engine.model.made_on import to_edit

from .browser_copy import BrowserCopy
from .workspace import UndoStep, Workspace, new_id

_IDLE_CASES = 6  # So many stay open with their Undo, beside those that a page shows or uses.


@dataclass(frozen=True)
class Listed:
    """One of Your cases, as a list of them shows it."""

    id: str
    method: str
    title: str
    time: float  # of its last edit, in seconds
    uses: Collection[str]  # the ids of the cases that it follows


@dataclass(frozen=True)
class Opening:
    """A case that a page will show once the browser has handed it over."""

    id: str
    link: Mapping[str, str] = field(default_factory=dict)  # the rest of the address that named it
    is_asked_for: bool = True  # False where the page merely showed it before a reload


class Library:
    def __init__(self) -> None:
        self.spaces: dict[str, Workspace] = {}  # by id, the one that was shown last at the end
        self.pages: dict[str, Workspace] = {}  # by method
        self.openings: dict[str, Opening] = {}  # by method
        self.page_warnings: dict[str, str] = {}  # by method, for whichever case that page shows next
        self.saved: dict[str, Listed] = {}  # as the browser last listed them
        self.wanted: set[str] = set()  # ids that the browser is asked for
        self.faults: dict[str, InputError] = {}  # why a case that was asked for cannot be opened
        self.unsaved: dict[str, str] = {}  # by id, why the browser could not save a case: "blocked" or "full"

    def on_page(self, method: str) -> Workspace:
        """A page starts on its first sample."""
        if method not in self.pages:
            self.pages[method] = self.add(load_sample(get_method(method).samples[0]))
            self.pages[method].is_touched = False
        return self.pages[method]

    def add(self, case: Case, case_id: str = "", joins: Mapping[str, Join] | None = None) -> Workspace:
        space = Workspace(UndoStep(case, joins or {}), case_id, self.spaces)
        self.spaces[space.id] = space
        space.opened = replace(space.now, case=space.case)
        return space

    def open(self, case: Case, save: bool = True) -> Workspace:
        """Shows a case under a new identity, so that it overwrites nothing. Its attached cases get new ones too.

        With `save` it is saved at once, since nothing else could bring a file back after a reload. A sample is not,
        and its attached cases stay copies until they are opened, so that trying one does not fill Your cases.
        """
        space = self.add(to_edit(case))
        method = space.method
        if case != method.blank() and case not in map(load_sample, method.samples):
            self._join_copies(space, {})
            if save:
                space.browser.note_change()
        self.show(space)
        return space

    def show(self, space: Workspace) -> None:
        self.openings.pop(space.method.name, None)
        self.pages[space.method.name] = space
        self.spaces[space.id] = self.spaces.pop(space.id, space)
        self._close_idle()

    def make_own(self, space: Workspace) -> None:
        """Counts a case among Your cases even if it was never edited, and so a sample's attached cases too."""
        space.is_touched = True
        if not space.now.joins:
            self._join_copies(space, {})
        if not self._is_yours(space.id):
            space.browser.note_change()

    def show_sources(self, holder: Workspace) -> None:
        """Puts the cases that it uses on their own pages, in place of any earlier ones."""
        for source in holder.followed().values():
            self.show_sources(source)
            self.pages[source.method.name] = source

    def update(self, space: Workspace, case: Case, replaces: str) -> None:
        """Gives a case new contents, and with them the cases that it follows. Each keeps its identity."""
        cases = dict(case.cases)
        for name, source in space.followed().items():
            if name in cases and cases[name].method == source.method.name:
                own = source.case  # An attached case travels without these parts.
                kept = replace(
                    cases[name], scenarios=own.scenarios, baseline=own.baseline, import_answers=own.import_answers
                )
                self.update(source, kept, replaces)
                cases[name] = source.attachable
        space.edit(replace(to_edit(case), cases=cases), replaces=replaces)
        self._join_copies(space, {})

    def show_saved(self, method: str, opening: Opening) -> None:
        self.faults.pop(opening.id, None)
        self.openings[method] = opening
        self.find(opening.id)

    def find(self, case_id: str) -> Workspace | None:
        """None while the browser is being asked for it, or where `faults` says why it cannot be opened."""
        if case_id not in self.spaces and case_id not in self.faults:
            self.wanted.add(case_id)
        return self.spaces.get(case_id)

    def source_for(self, holder: Workspace, name: str) -> Workspace:
        """The case that an attached one comes from. A copy that has none becomes a case of its own."""
        source = holder.source(name)
        if source is None:
            source = self.add(holder.case.cases[name])
            self._join_copies(source, {})
            holder.join_copy(name, Join(source.id))
        return source

    def duplicate(self, space: Workspace, title: str) -> Workspace:
        copy = self.add(replace(space.attachable, title=title), joins=space.now.joins)
        copy.browser.note_change()
        return copy

    def listed(self, methods: Collection[str] = ()) -> list[Listed]:
        """Your cases and the case on each page, the latest first. With `methods`, only the cases of those."""
        found = {case_id: each for case_id, each in self.saved.items() if case_id not in self.spaces}
        for space in self.spaces.values():
            if self._is_yours(space.id) or (space in self.pages.values() and not space.browser.is_deleted):
                uses = [source.id for source in space.followed().values()]
                found[space.id] = Listed(space.id, space.method.name, space.title, space.browser.time, uses)
        suited = (each for each in found.values() if not methods or each.method in methods)
        return sorted(suited, key=lambda each: -each.time)

    def ids_on_pages(self) -> set[str]:
        shown = {method: space.id for method, space in self.pages.items()}
        return set((shown | {method: opening.id for method, opening in self.openings.items()}).values())

    def users_of(self, space: Workspace) -> list[Listed]:
        return [each for each in self.listed() if space.id in each.uses]

    def worth_saving(self) -> list[Workspace]:
        """The cases that the browser should hold, each after those that it uses. Joined cases are kept together."""
        joined = [(holder, source) for holder in self.spaces.values() for source in holder.followed().values()]
        while pairs := [pair for pair in joined if pair[0].browser.is_worth_saving != pair[1].browser.is_worth_saving]:
            for space in {space for pair in pairs for space in pair if not space.browser.is_worth_saving}:
                space.browser.note_change()
        return sorted((space for space in self.spaces.values() if space.browser.is_worth_saving), key=_depth)

    def receive(self, entries: Mapping[str, tuple[Entry, BrowserCopy]]) -> None:
        """Takes entries from the browser: cases that were asked for, and newer versions of open ones."""
        new = [self.add(entry.case, key, entry.joins) for key, (entry, _) in entries.items() if key not in self.spaces]
        for case_id, (entry, browser) in entries.items():
            self.spaces[case_id].take_over(UndoStep(entry.case, entry.joins), browser)
            self.faults.pop(case_id, None)
        for case_id, (entry, _) in entries.items():
            space = self.spaces[case_id]
            if entry.version < VERSION:
                self._migrate(space)
            for name, join in space.now.joins.items():
                if join.is_followed and space.source(name) is None:
                    self.find(join.id)
        for space in new:
            space.opened = replace(space.now, case=space.case)
        self.wanted -= self.spaces.keys()

    def restore(self, entries: Mapping[str, Entry]) -> Workspace:
        """Keeps the cases of a download of all. They have their old identities, unless one of those is taken.

        Returns the one that is then shown: one that no other uses.
        """
        is_taken = any(case_id in self.spaces or case_id in self.saved for case_id in entries)
        ids = {case_id: new_id() if is_taken else case_id for case_id in entries}
        for case_id, entry in entries.items():
            joins = {name: replace(join, id=ids.get(join.id, join.id)) for name, join in entry.joins.items()}
            self.add(entry.case, ids[case_id], joins).browser.note_change()
        for case_id, entry in entries.items():
            if entry.version < VERSION:
                self._migrate(self.spaces[ids[case_id]])
        restored = [self.spaces[case_id] for case_id in ids.values()]
        for space in restored:
            space.opened = replace(space.now, case=space.case)
        shown = max(restored, key=_depth)
        self.show(shown)
        return shown

    def _migrate(self, holder: Workspace) -> None:
        """An entry of version 1 holds copies, and does not say which of Your cases they were made from.

        Where one of those could be the source, a new case beside it would silently go stale, so the page asks.
        """
        possible = {each.method for each in self.listed() if each.id not in self.spaces or self._is_yours(each.id)}
        for name, inner in holder.case.cases.items():
            if inner.method in possible:
                holder.join_copy(name, Join("", is_followed=False))
            elif inner.method in holder.method.attaches:
                self.source_for(holder, name)

    def _is_yours(self, case_id: str) -> bool:
        browser = self.spaces[case_id].browser
        return browser.is_worth_saving and not browser.is_deleted

    def _join_copies(self, holder: Workspace, made: dict[str, Workspace]) -> None:
        """Makes each attached copy a case of its own. `made` collects those, by their digests.

        Equal copies in two holders were one case, such as a failure history in two predictions, and become one again.
        """
        for name, inner in holder.case.cases.items():
            if inner.method not in holder.method.attaches or holder.source(name):
                continue
            source = made.get(digest(inner))
            if source is None or source in holder.followed().values():
                source = made[digest(inner)] = self.add(inner)
                self._join_copies(source, made)
            holder.join_copy(name, Join(source.id))

    def _close_idle(self) -> None:
        """Frees the server's memory of cases that the browser can hand over again."""
        recent = list(self.spaces.values())[-_IDLE_CASES:]
        at_risk = [each for each in self.spaces.values() if each.browser.is_due or each.id in self.unsaved]
        needed = self._with_sources([*self.pages.values(), *recent, *at_risk])
        for case_id in self.spaces.keys() - needed:
            del self.spaces[case_id]

    def _with_sources(self, spaces: Iterable[Workspace]) -> set[str]:
        ids: set[str] = set()
        waiting = list(spaces)
        while waiting:
            space = waiting.pop()
            if space.id not in ids:
                ids.add(space.id)
                waiting += (self.spaces[each] for each in space.joined_ids() if each in self.spaces)
        return ids


def _depth(space: Workspace) -> int:
    return max((1 + _depth(source) for source in space.followed().values()), default=0)


def library() -> Library:
    return st.session_state.setdefault("library", Library())


def workspace(method: str) -> Workspace:
    """The case that this method's page shows."""
    return library().on_page(method)
