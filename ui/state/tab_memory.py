"""Keeps every page's case in the browser tab, since the address can restore only the page that is showing."""

import secrets
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from engine import InputError
from engine.files.links import CASE_PARAMETER, STORED_PARAMETER, decode_case
from engine.files.store import stored_case
from engine.methods import NAMES

from .address import has_unsaved_changes, query_for
from .workspace import Step, workspace, workspaces

_SCRIPT = "\n".join(Path(__file__).with_name(name).read_text("utf-8") for name in ("hold_links.js", "tab_memory.js"))
_KEY = "tab_memory"


def keep_in_tab() -> None:
    touched = {name: space for name, space in workspaces().items() if space.is_touched}
    data = {
        "session": st.session_state.setdefault("session", secrets.token_hex(8)),
        "cases": {name: {**query_for(space), "attached_as": space.now.attached_as} for name, space in touched.items()},
        "unsaved": any(map(has_unsaved_changes, touched.values())),
    }
    component = st.components.v2.component("plantrisk_tab_memory", js=_SCRIPT)
    component(key=_KEY, data=data, on_recalled_change=_recall)


def _recall() -> None:
    kept: Any = st.session_state[_KEY].get("recalled")
    for name in NAMES if isinstance(kept, dict) else ():
        if isinstance(entry := kept.get(name), dict):
            with suppress(InputError):
                _restore(name, {field: str(value) for field, value in entry.items()})


def _restore(name: str, entry: dict[str, str]) -> None:
    stored_id, token = entry.get(STORED_PARAMETER), entry.get(CASE_PARAMETER)
    case = stored_case(stored_id) if stored_id else decode_case(token) if token else None
    if case is None or case.method != name:
        return
    space = workspace(name)
    if space.is_touched and space.case != case:  # a link was opened over it, so it waits behind Undo
        space.past.append(Step(case, case))
        return
    if not space.is_touched:
        space.restore(case)
        space.stored = (case, stored_id) if stored_id else None
    if entry.get("attached_as"):
        space.holder, space.now = workspace("register"), replace(space.now, attached_as=entry["attached_as"])
