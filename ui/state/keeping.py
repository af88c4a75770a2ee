"""Keeps the visitor's cases in their browser. `browser/keeper.js` is the other side.

Either side's message can be lost to a rerun or a dropped connection, and each word from the browser costs a rerun. So
nothing is acknowledged: every run states what the server knows, and the browser speaks only where that is out of date.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from .. import routes
from .kept import Kept
from .recall import place_of, recall
from .workspace import Workspace, session_name, workspaces

_FILES = ("database", "edits", "keeper", "status", "list", "rounds", "main")
_SCRIPT = "\n".join((Path(__file__).with_name("browser") / f"{name}.js").read_text("utf-8") for name in _FILES)
_KEY = "keeper"
_FOR_EVER = "7d"


@dataclass
class _Tab:
    runs: int = 0
    has_recalled: bool = False
    failures: dict[str, str] = field(default_factory=dict)  # "blocked" or "full", by the handle of each unsaved case


def keep(space: Workspace | None = None) -> None:
    """Send the edits that are quick to pack, and show whether the case of this page is saved."""
    tab, shown = _tab(), _kept_in(space) if space else None
    tab.runs += 1
    data = {
        "run": tab.runs,
        "hasRecalled": tab.has_recalled,
        "failures": tab.failures,
        "cases": [kept.parcel() if kept.is_due and kept.is_quick else kept.standing() for kept in _all_kept()],
        "places": {name: place_of(each) for name, each in workspaces().items() if each.is_touched},
        "elsewhere": [each.now.kept.handle for each in workspaces().values() if each.is_saved_elsewhere],
        "method": space and space.method.name,
        "shown": shown and shown.handle,
    }
    mount("keeper", data, key=_KEY, on_news_change=_hear)
    rerun_on_reconnecting()


def keep_the_rest() -> None:
    """Send whole large tables, which would have held the figures up."""
    if parcels := [kept.parcel() for kept in _all_kept() if kept.is_due]:
        mount("delivery", {"cases": parcels}, key="delivery")


def failure(space: Workspace) -> tuple[Workspace, str] | None:
    """The page whose case holds these edits and is not saved, and why."""
    for each in (space, *([space.holder] if space.now.attached_as and space.holder else [])):
        if (reason := _tab().failures.get(each.now.kept.handle)) and not each.is_saved_elsewhere:
            return each, reason
    return None


def list_cases(is_in_menu: bool) -> Any:
    """Drawn by the browser, so the server learns only of a case that is opened. Returns that, for `open_kept`."""
    data = {"isInMenu": is_in_menu, "methods": {name: routes.PAGES[name].title for name in routes.METHOD_PAGES}}
    return mount("list", data, key="your-cases", on_opened_change=lambda: None).get("opened")


def mount(role: str, data: dict[str, Any], **options: Any) -> Any:
    component = st.components.v2.component("plantrisk_keeping", js=_SCRIPT)
    return component(data={"role": role, "session": session_name(), **data}, **options)


@st.fragment(run_every=_FOR_EVER)
def rerun_on_reconnecting() -> None:
    """Only a page with a timer does. Others look alive on a restarted server, and lose their next edit to it."""


def _hear() -> None:
    tab, news = _tab(), st.session_state[_KEY].get("news")
    if not news or news["session"] != session_name():
        return
    tab.failures = news["failures"]
    for kept in _all_kept():
        if kept.handle in news["missed"]:
            kept.send_again(frozenset(news["missed"][kept.handle]))
    if "recalled" in news and not tab.has_recalled:
        recall(news["recalled"])
        tab.has_recalled = True


def _kept_in(space: Workspace) -> Kept | None:
    if space.now.kept.case:
        return space.now.kept
    return _kept_in(space.holder) if space.now.attached_as and space.holder else None


def _all_kept() -> Iterator[Kept]:
    """Also behind Undo, since an edit and the opening of another case can come in one run."""
    steps = (step for space in workspaces().values() for step in (*space.past, space.now, *space.future))
    return iter({step.kept: None for step in steps if step.kept.case})


def _tab() -> _Tab:
    return st.session_state.setdefault("tab", _Tab())
