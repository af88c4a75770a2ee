"""A popover whose content is made only while it is open, and so from the latest edit."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from ..state.workspace import Workspace

_OPENING = "opening_menu"


class _Closing(set[str]):
    """The names of the menus that close on the next run."""


def menu(
    space: Workspace,
    label: str,
    icon: str,
    content: Callable[[], None],
    name: str = "",
    kind: Literal["secondary", "tertiary"] = "secondary",
) -> None:
    key = space.key(f"menu-{name or label}")
    closing = space.state(_Closing)
    if (name or label) in closing:
        closing.remove(name or label)
        st.session_state[key] = False
    if st.session_state.get(_OPENING) == (name or label):
        del st.session_state[_OPENING]
        st.session_state[key] = True
    popover = st.popover(label, icon=f":material/{icon}:", type=kind, key=key, on_change="rerun")
    if popover.open:
        with popover:
            content()


def close_menu(space: Workspace, name: str) -> None:
    """It closes on the next run."""
    space.state(_Closing).add(name)


def open_menu(name: str) -> None:
    """It opens on the next run, also on a page whose case is not known yet."""
    st.session_state[_OPENING] = name
