"""What a case uses and what uses it, each one click away, and a warning where it does not follow its source."""

from functools import partial

import streamlit as st

from engine.files.entries import Join
from engine.model.attachments import with_attached
from engine.model.scenarios import have_same_inputs
from engine.text.wording import count, shorten

from .. import routes
from ..state.library import library
from ..state.workspace import Workspace
from ..text import plain
from .your_cases import go_to_case

_MOST_SHOWN = 4  # of the cases that it uses; the tab Attached cases has them all
_TITLE_CHARACTERS = 40


def show_joins(space: Workspace) -> None:
    """Its container is there even when empty, so that what stands below it stays mounted."""
    names = [name for name, inner in space.case.cases.items() if inner.method in space.method.attaches]
    users = library().users_of(space)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="joins"):
        if names:
            st.caption("Uses", width="content")
        for name in names[:_MOST_SHOWN]:
            if _case_button(space, f"uses-{name}", name, space.case.cases[name].method):
                open_attached(space, name)
        if names[_MOST_SHOWN:]:
            st.caption(f"and {count(len(names) - _MOST_SHOWN, 'more case')}, under Attached cases", width="content")
        if users:
            st.caption("Edits here also change", width="content")
        for user in users:
            if _case_button(space, f"used-by-{user.id}", user.title or routes.PAGES[user.method].title, user.method):
                go_to_case(user.method, user.id)


def open_attached(holder: Workspace, name: str) -> None:
    source = library().source_for(holder, name)
    go_to_case(source.method.name, source.id)


def show_copy_warnings(space: Workspace) -> None:
    for name, held in space.case.cases.items():
        join, source = space.now.joins.get(name), space.source(name)
        if join is None or name in space.followed():
            continue
        if source is None and not held.tables:  # Its entry is damaged or newer, so there is no copy either.
            fault = library().faults.get(join.id, "")
            st.warning(f"**{plain(name)}** cannot be opened. {plain(fault)}", icon=":material/link_off:")
            continue
        if source is None:
            st.caption(f":material/link_off: **{plain(name)}** was deleted, so this case uses a copy of it.")
            continue
        state = "is the same so far" if have_same_inputs(held, source.case) else "differs from the case as it is now"
        with st.container(horizontal=True, vertical_alignment="center"):
            message = f"These figures use a copy of **{plain(name)}**, which {state} and does not follow it."
            st.warning(message, icon=":material/sync_problem:")
            follow = partial(space.change, partial(with_attached, name=name, case=source.case))
            joins = {name: Join(source.id)}
            st.button("Follow the case again", space.key(f"follow-{name}"), on_click=partial(follow, joins=joins))


def _case_button(space: Workspace, key: str, title: str, method: str) -> bool:
    label, icon = f":small[{plain(shorten(title, _TITLE_CHARACTERS))}]", f":material/{routes.PAGES[method].icon}:"
    return st.button(label, space.key(key), icon=icon, type="tertiary")
