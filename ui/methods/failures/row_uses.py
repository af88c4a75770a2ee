"""How each work order of a failure history was used."""

import streamlit as st

from engine import Result
from engine.methods.failures.calculation import History
from engine.methods.failures.declarations import OUTPUTS
from engine.text.wording import count, listing

from ...panels.result_tables import csv_button, show_frame
from ...state.workspace import Workspace


def show_row_uses(space: Workspace, result: Result[History] | None) -> None:
    if result is None or result.detail.log is None:
        st.caption("Once a log has a result, this shows how each of its work orders was used.")
        return
    events, counts = result.tables["events"], result.detail.log.row_counts
    parts = listing(f"{rows:,} {use.value.lower()}" for use, rows in counts.items())
    st.markdown(f"**{count(len(events), 'work order')}:** {parts}.")
    uses = [use.value for use, rows in counts.items() if rows]
    chosen = st.selectbox("Show only", uses, index=None, placeholder="All work orders", key=space.key("use"))
    show_frame(OUTPUTS["events"], events[events["use"] == chosen] if chosen else events)
    csv_button(space, "events", "CSV", "csv-row-uses")
