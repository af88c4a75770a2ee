"""A button that mends a problem of many rows at once."""

from collections.abc import Callable

import streamlit as st

from engine import Case

from ..state.workspace import Workspace


def remedy(space: Workspace, label: str, change: Callable[[Case], Case]) -> None:
    st.button(label, space.key(label), on_click=space.change, args=(change, "Done. Undo takes it back."))
