"""The title row: the title and notes, open, share, download, undo and reset."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from engine import Case
from engine.model import limits

from ..state.bindings import bound
from ..state.workspace import Workspace
from ..text import plain
from .menu import menu
from .open_menu import show_new_case_dialog, show_open_menu
from .your_cases import show_your_cases

Content = Callable[[Workspace], None]  # draws what a menu holds
Action = tuple[str, Content]  # with its icon


def show_toolbar(space: Workspace, actions: Mapping[str, Action], share: Content, downloads: Content) -> None:
    menus: dict[str, Action] = {
        "Open": ("folder_open", _open),
        **actions,
        "Share": ("link", share),
        "Download": ("download", downloads),
    }
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
            _title(space)
            menu(
                space, "Notes", "sticky_note_2" if space.case.notes else "add", partial(_notes, space), kind="tertiary"
            )
        with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
            for label, (icon, content) in menus.items():
                menu(space, label, icon, partial(content, space))
            _history_buttons(space)
    show_new_case_dialog(space)


def _history_buttons(space: Workspace) -> None:
    # The keys let `clicks.js` tell Undo and Redo from the buttons on which a double click counts once.
    st.button("Undo", "undo", on_click=space.undo, disabled=not space.past, icon=":material/undo:", type="tertiary")
    if space.future:
        st.button("Redo", "redo", on_click=space.redo, icon=":material/redo:", type="tertiary")
    st.button(
        "Reset", on_click=space.reset, disabled=space.is_as_opened, icon=":material/restart_alt:", type="tertiary"
    )


@dataclass
class _Title:
    is_being_edited: bool = False


def _title(space: Workspace) -> None:
    def rename(is_on: bool) -> None:
        space.state(_Title).is_being_edited = is_on

    def retitled(case: Case, title: str) -> Case:
        rename(False)
        return replace(case, title=title)

    if space.state(_Title).is_being_edited:
        tie = bound(space, "title", space.case.title, retitled)
        st.text_input(
            "Title of the case",
            space.case.title,
            max_chars=limits.TEXT_CHARACTERS,
            label_visibility="collapsed",
            width=340,
            **tie,
        )
        st.button("Done", on_click=rename, args=(False,), type="tertiary")
    else:
        st.title(plain(space.title), anchor=False, width="content")
        st.button("Rename", on_click=rename, args=(True,), icon=":material/edit:", type="tertiary")


def _notes(space: Workspace) -> None:
    tie = bound(space, "notes", space.case.notes, lambda case, text: replace(case, notes=text))
    st.text_area("Notes on this case", space.case.notes, max_chars=limits.TEXT_CHARACTERS, height=220, width=560, **tie)
    st.caption("They go into the reader's view and the report.")


def _open(space: Workspace) -> None:
    show_your_cases(space)
    show_open_menu(space)
