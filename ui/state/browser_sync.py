"""Keeps the visitor's cases in their browser, and takes them back from it. `browser/sync.js` is the other side.

Either side's message can be lost to a rerun or a dropped connection, and each word from the browser costs a rerun. So
nothing is acknowledged: every run states what the server knows, and the browser speaks only where that is out of date.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from engine import InputError
from engine.files.entries import Entry, unpack
from engine.methods import NAMES

from .. import routes
from .address import is_saved_elsewhere
from .bindings import apply_pending
from .browser_copy import BrowserCopy
from .keeper_notes import keeper_notes
from .library import Listed, library
from .opening import place_of, recall
from .workspace import Workspace, session_name

_FILES = ("database", "versions", "edits", "clicks", "sync", "verdicts", "status", "list", "notes", "main")
_SCRIPT = "\n".join((Path(__file__).with_name("browser") / f"{name}.js").read_text("utf-8") for name in _FILES)
# Streamlit sends a component's script with every run, so the verdict has a short one that hands it to the others.
_VERDICT_SCRIPT = (
    'export default ({ data: detail }) => { dispatchEvent(new CustomEvent("plantrisk:verdict", { detail })) }'
)
_KEY = "browser-sync"
_WEEK_SECONDS = 7 * 24 * 3600
_NOT_HERE = InputError(
    "This browser does not have it: it was deleted, or saved in another. Open its case file or its link."
)
_CONFLICT = (
    "Another tab changed this case at the same moment, and this is its version. Your edit is saved as a separate "
    "copy, under Open."
)


@dataclass
class _Tab:
    runs: int = 0
    has_recalled: bool = False
    listed_stamps: dict[str, str] = field(default_factory=dict)  # of the entries behind `Library.saved`


def sync_with_browser(space: Workspace | None = None) -> None:
    """Sends the edits that are quick to pack, and shows whether the case of this page is saved."""
    tab, cases, notes = _tab(), library(), keeper_notes()
    tab.runs += 1
    to_save = cases.worth_saving()
    data = {
        "run": tab.runs,
        "hasRecalled": tab.has_recalled,
        "failures": cases.unsaved,
        "cases": [_with_record(each) if _is_due_and_quick(each) else _status(each) for each in to_save],
        "deleted": [each.id for each in to_save if each.browser.is_deleted],
        "elsewhere": [each.id for each in to_save if is_saved_elsewhere(each)],
        "listed": tab.listed_stamps,
        "wanted": sorted(cases.wanted),
        "places": {
            method: place_of(each)
            for method, each in cases.pages.items()
            if each.is_touched and method not in cases.openings
        },
        "method": space and space.method.name,
        "shown": space.id if space and space.browser.is_worth_saving else None,
        "notes": notes.to_send(needs_answer=bool(notes.opening)),
    }
    mount("sync", data, key=_KEY, on_news_change=_hear, on_notes_change=_hear_notes)
    rerun_on_reconnecting()


def send_large_tables() -> None:
    """Sends the cases that would have held the figures up."""
    if due := [_with_record(each) for each in library().worth_saving() if each.browser.is_due]:
        mount("delivery", {"run": _tab().runs, "cases": due}, key="delivery")


def send_verdict(space: Workspace, verdict: str, standing: str) -> None:
    """For the list of Your cases. `standing` says how the case stands to its publication."""
    if space.browser.is_worth_saving:
        ids = [space.id, *sorted(space.followed_ids())]
        data = {"session": session_name(), "run": _tab().runs, "ids": ids, "text": verdict, "standing": standing}
        st.components.v2.component("plantrisk_verdict", js=_VERDICT_SCRIPT)(data=data, key="verdict")


def list_cases(is_in_menu: bool) -> Any:
    """The browser draws Your cases. This returns the `id` and `method` of one that has just been chosen."""
    data = {"isInMenu": is_in_menu, "methods": {name: routes.PAGES[name].title for name in routes.METHOD_PAGES}}
    return mount("list", data, key="your-cases", on_opened_change=lambda: None).get("opened")


def mount(role: str, data: dict[str, Any], **options: Any) -> Any:
    """Runs the scripts for one element of the page. `main.js` tells the roles apart."""
    component = st.components.v2.component("plantrisk_storage", js=_SCRIPT)
    # It goes in a list, since Streamlit would spend a while on each value of a dict to see if it is a table.
    return component(data=[{"role": role, "session": session_name(), **data}], **options)


@st.fragment(run_every=_WEEK_SECONDS)
def rerun_on_reconnecting() -> None:
    """Makes the page run again when its connection comes back.

    Streamlit does that only for a page that has a timer, so this is one that never fires. Without it, a page would
    look alive on a restarted server and lose its next edit.
    """


def _is_due_and_quick(space: Workspace) -> bool:
    return space.browser.is_due and space.browser.is_quick(space.case, space.joins_to_save())


def _status(space: Workspace) -> dict[str, Any]:
    return {"id": space.id, **space.browser.status()}


def _with_record(space: Workspace) -> dict[str, Any]:
    record = space.browser.record_to_send(space.case, space.joins_to_save())
    return _status(space) | {"record": record}


def _hear() -> None:
    tab, cases, news = _tab(), library(), st.session_state[_KEY].get("news")
    if not news or news["session"] != session_name():
        return
    apply_pending()  # An edit that came with the news must count before another tab's version is taken over.
    cases.unsaved = news["failures"]
    tab.listed_stamps = {each["id"]: each["stamp"] for each in news["listed"]}
    cases.saved = {
        each["id"]: Listed(each["id"], each["method"], each["title"], each["time"] / 1000, each["uses"])
        for each in news["listed"]
        if each["method"] in NAMES
    }
    for space in cases.spaces.values():
        if space.id in news["missed"]:
            space.browser.send_again(frozenset(news["missed"][space.id]))
        space.browser.is_deleted = space.id in news["deleted"] and not space.browser.is_due
    for case_id in cases.saved.keys() & cases.faults.keys():
        if cases.faults[case_id] is _NOT_HERE:  # It has been brought back, and an open case may be joined to it.
            del cases.faults[case_id]
            cases.find(case_id)
    _receive(news["entries"])
    if "recalled" in news and not tab.has_recalled:
        recall(news["recalled"])
        tab.has_recalled = True


def _hear_notes() -> None:
    keeper_notes().hear(st.session_state[_KEY].get("notes"))


def _receive(offers: list[dict[str, Any]]) -> None:
    """Each offer is an entry that the server asked for, or a newer version of a case that it has open."""
    cases = library()
    entries: dict[str, tuple[Entry, BrowserCopy]] = {}
    for offer in filter(_is_news, offers):
        try:
            entry = unpack(offer.get("record"))
        except InputError as error:
            cases.faults[offer["id"]] = _NOT_HERE if offer.get("isMissing") else error
            cases.wanted.discard(offer["id"])
            continue
        browser = BrowserCopy.received(entry, offer["stamp"], offer["time"] / 1000)
        if offer.get("isUnsaved"):
            browser.note_change()
        entries[offer["id"]] = entry, browser
    cases.receive(entries)
    for offer in (offer for offer in offers if offer["id"] in entries):
        if offer.get("isConflict"):
            cases.spaces[offer["id"]].warning = _CONFLICT
        elif offer.get("isFromOtherTab"):
            cases.spaces[offer["id"]].say("This case was edited in another tab, and shows that edit.")


def _is_news(offer: dict[str, Any]) -> bool:
    """An open case gives way only if the browser has seen every edit of it, and so has saved them."""
    space = library().spaces.get(offer["id"])
    return space is None or offer.get("replaces") == [space.browser.base, space.browser.revision]


def _tab() -> _Tab:
    return st.session_state.setdefault("tab", _Tab())
