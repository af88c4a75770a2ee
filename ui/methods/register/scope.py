"""The scope of the turnaround: when each item is due, and why."""

from dataclasses import replace

import streamlit as st

from engine import Result
from engine.methods.register.declarations import OUTPUTS, SCOPES

from ...panels.reading_table import show_reading_table
from ...panels.result_tables import MAX_ROWS_SHOWN, csv_button
from ...state.workspace import Workspace

_HEIGHT = 330
_SHOWN = replace(OUTPUTS["scope"], for_readers=("tag", "scope", "due", "reason"))


def show_scope(space: Workspace, result: Result) -> None:
    scope = result.tables["scope"]
    if scope.empty:
        st.caption("No item has a date yet. Set the limits, attach walls, or enter last inspections and intervals.")
        return
    counts = scope["scope"].value_counts()
    st.markdown(" · ".join(f"**{counts[name]:,}** {label.lower()}" for name, label in SCOPES.items() if name in counts))
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = st.selectbox(
            "Scope",
            list(SCOPES),
            None,
            SCOPES.__getitem__,
            space.key("scope-shown"),
            placeholder="All items",
            label_visibility="collapsed",
        )
        csv_button(space, "scope", "The whole scope (CSV)", "scope-csv")
    shown = scope[scope["scope"] == chosen] if chosen else scope
    if shown.empty:
        st.caption("No item is in this part of the scope.")
        return
    # A grid would cut each reason off at its edge.
    with st.container(height=_HEIGHT, border=False):
        show_reading_table(_SHOWN, shown.head(MAX_ROWS_SHOWN))
    if len(shown) > MAX_ROWS_SHOWN:
        st.caption(f"The first {MAX_ROWS_SHOWN:,} of {len(shown):,} items. The CSV has them all.")
