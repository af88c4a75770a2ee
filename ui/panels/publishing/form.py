"""The name and the note of the next revision.

They last while Share is closed or publishing is refused, and count whichever button publishes.
"""

from dataclasses import dataclass

import streamlit as st

from engine.model import limits

from ...state import publishing
from ...state.keeper_notes import KeeperNote, keeper_notes
from ...state.workspace import Workspace


@dataclass
class _Typed:
    name: str | None = None  # None until it is typed, when the name of the last revision serves
    note: str = ""
    revisions: int = 0  # published so far. It is part of the note's key, so that the next one starts empty.


def publishers_name(space: Workspace, note: KeeperNote | None) -> str:
    name = space.state(_Typed).name
    return ((note and note.name) or keeper_notes().last_name()) if name is None else name


def show_fields(space: Workspace, note: KeeperNote | None) -> None:
    typed, (name_key, note_key) = space.state(_Typed), _keys(space)
    name = publishers_name(space, note)
    st.text_input("Your name", name, limits.NAME_CHARACTERS, name_key, on_change=_take_fields, args=(space,))
    st.text_area(
        "Note for the reader",
        typed.note,
        height=68,
        max_chars=limits.COMMENT_CHARACTERS,
        key=note_key,
        on_change=_take_fields,
        args=(space,),
        placeholder="What is new, such as the March survey",
    )


def publish_as_typed(space: Workspace, note: KeeperNote | None) -> None:
    _take_fields(space)  # Their own callbacks may come after the button's.
    typed = space.state(_Typed)
    if publishing.publish(space, note, publishers_name(space, note), typed.note):
        typed.note, typed.revisions = "", typed.revisions + 1


def _take_fields(space: Workspace) -> None:
    typed, (name_key, note_key) = space.state(_Typed), _keys(space)
    typed.name = st.session_state.get(name_key, typed.name)
    typed.note = st.session_state.get(note_key, typed.note)


def _keys(space: Workspace) -> tuple[str, str]:
    return space.key("publisher"), space.key(f"revision-note-{space.state(_Typed).revisions}")
