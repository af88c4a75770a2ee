"""Buttons that change the case."""

import hashlib
from collections.abc import Callable
from typing import Literal

import streamlit as st

from engine import Case

from ..state.workspace import Workspace

_TOO_LATE = "Your last edit arrived first, so that button changed nothing. Check what it offers now."


def change_button(
    space: Workspace,
    label: str,
    shown: object,
    change: Callable[[Case], Case],
    message: str = "",
    kind: Literal["primary", "secondary"] = "secondary",
) -> None:
    """For a change that was worked out from the case on the screen. It is made once, and to that case only.

    `shown` is what the page says that the button will do, as text or plain data. The key is made from it, so a late
    click on a button that has gone never reaches the one that took its place.
    """
    drawn_for, was_pressed = space.case, False

    def press() -> None:
        nonlocal was_pressed
        if space.case == drawn_for:
            space.change(change, message)
        elif not was_pressed:  # A cell was still open at the click.
            space.say(_TOO_LATE)
        was_pressed = True

    content = hashlib.sha256(repr((label, shown)).encode()).hexdigest()[:16]
    st.button(label, space.key(f"change-{content}"), on_click=press, type=kind)


def remedy(space: Workspace, label: str, change: Callable[[Case], Case]) -> None:
    """Mends a problem of many rows at once. It needs no guard, since `change` finds those rows at the click."""
    st.button(label, space.key(label), on_click=space.change, args=(change, "Done. Undo takes it back."))
