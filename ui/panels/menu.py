"""A popover whose content is made only while it is open, and so from the latest edit."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from ..state.workspace import Workspace


def menu(
    space: Workspace,
    label: str,
    icon: str,
    content: Callable[[], None],
    name: str = "",
    kind: Literal["secondary", "tertiary"] = "secondary",
) -> None:
    key = space.key(f"menu-{name or label}")
    if space.memory.pop(key, False):
        st.session_state[key] = False
    popover = st.popover(label, icon=f":material/{icon}:", type=kind, key=key, on_change="rerun")
    if popover.open:
        with popover:
            content()


def close_menu(space: Workspace, name: str) -> None:
    """It closes on the next run."""
    space.memory[space.key(f"menu-{name}")] = True
