"""What a case uses and what uses it, each one click away, and a warning where it does not follow its source."""

from functools import partial

import streamlit as st

from engine.files.entries import Join
from engine.methods import get_method
from engine.model.attachments import with_attached
from engine.text.wording import count, quoted, shorten

from .. import routes
from ..state.join_doubts import join_doubts
from ..state.keeper_notes import keeper_notes
from ..state.library import library
from ..state.workspace import Workspace
from ..text import plain
from .menu import menu, open_menu
from .your_cases import choose_case, go_to_case

_MOST_SHOWN = 4  # of the cases that it uses; the tab Attached cases has them all
_TITLE_CHARACTERS = 50
_SAVING_SECONDS = 10  # The cases that a keeper's link brings are saved just after it is noted, which is no edit.


def show_joins(space: Workspace) -> None:
    """Its container is there even when empty, so that what stands below it stays mounted."""
    names = [name for name, inner in space.case.cases.items() if inner.method in space.method.attaches]
    users = library().users_of(space)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="joins"):
        if names:
            st.caption("Uses", width="content")
        for name in names[:_MOST_SHOWN]:
            held = space.case.cases[name]
            is_titled = held.title not in ("", name, get_method(held.method).blank().title)
            label = f"{name}: {held.title}" if is_titled else name
            if _case_button(space, f"uses-{name}", label, held.method, is_off=has_lost_its_source(space, name)):
                open_attached(space, name)
        if names[_MOST_SHOWN:]:
            st.caption(f"and {count(len(names) - _MOST_SHOWN, 'more case')}, under Attached cases", width="content")
        if users:
            st.caption("Edits here also change", width="content")
        for user in users:
            if _case_button(space, f"used-by-{user.id}", user.title or routes.PAGES[user.method].title, user.method):
                go_to_case(user.method, user.id)
            if _awaits_publishing(space, user.id) and st.button(
                "See what changed there, and publish",
                space.key(f"publish-{user.id}"),
                icon=":material/publish:",
                type="tertiary",
            ):
                open_menu("Share")
                go_to_case(user.method, user.id)


def _awaits_publishing(space: Workspace, user_id: str) -> bool:
    """Whether a published case uses this one, which has been edited since that was last published."""
    note = keeper_notes().of(user_id)
    return note is not None and space.browser.time > note.time + (0 if space.past else _SAVING_SECONDS)


def open_attached(holder: Workspace, name: str) -> None:
    source = library().source_for(holder, name)
    go_to_case(source.method.name, source.id)


def has_lost_its_source(holder: Workspace, name: str) -> bool:
    """Opening such a copy would make a twin of a case that may exist or come back, so the user is asked first."""
    return name in holder.now.joins and holder.source(name) is None


def show_join_doubts(space: Workspace) -> None:
    for doubt in join_doubts(space):
        holder, name, source = doubt.holder, doubt.name, doubt.holder.source(doubt.name)
        key = f"{holder.id}-{name}"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(plain(doubt.text), icon=":material/sync_problem:")
            if source is None:
                menu(space, "Choose its source", "link", partial(_choose_source, space, holder, name), key)
            elif name not in holder.followed():
                st.button(
                    "Follow the case again", space.key(f"follow-{key}"), on_click=partial(_follow, holder, name, source)
                )
            elif st.button("Open it", space.key(f"open-{key}"), help="Show its baseline, or make this the baseline."):
                go_to_case(source.method.name, source.id)


def _follow(holder: Workspace, name: str, source: Workspace) -> None:
    change = partial(with_attached, name=name, case=source.case)
    holder.change(change, replaces=f"the copy of {quoted(name)} was replaced", joins={name: Join(source.id)})


def _choose_source(page: Workspace, holder: Workspace, name: str) -> None:
    with st.container(width=400):
        if holder.now.joins[name].id:
            st.caption("To bring the deleted case back, look under Open, Earlier versions and deleted cases.")
        source = choose_case(page, "The case that you keep up to date", [holder.case.cases[name].method])
        if source and st.button("Follow this case", type="primary"):
            _follow(holder, name, source)
            st.rerun()
        if st.button("Make the copy a case of its own"):
            library().source_for(holder, name)
            st.rerun()


def _case_button(space: Workspace, key: str, title: str, method: str, is_off: bool = False) -> bool:
    label, icon = f":small[{plain(shorten(title, _TITLE_CHARACTERS))}]", f":material/{routes.PAGES[method].icon}:"
    return st.button(label, space.key(key), icon=icon, type="tertiary", disabled=is_off)
