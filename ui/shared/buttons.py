"""A button that changes the case only as it was shown, so that a double click cannot apply two changes."""

import hashlib
from collections.abc import Callable
from typing import Literal

import streamlit as st

from engine import Case

from ..state.workspace import Workspace


def change_button(
    space: Workspace,
    label: str,
    shown: object,
    change: Callable[[Case], Case],
    message: str = "",
    kind: Literal["primary", "secondary"] = "secondary",
) -> None:
    """`shown` is what the page says that the button will do, as text or plain data.

    The key is made from it, so a late click on a button that has gone never reaches the one that took its place.
    """
    drawn_for = space.case

    def press() -> None:
        if space.case == drawn_for:
            space.change(change, message)

    content = hashlib.sha256(repr((label, shown)).encode()).hexdigest()[:16]
    st.button(label, space.key(f"change-{content}"), on_click=press, type=kind)
