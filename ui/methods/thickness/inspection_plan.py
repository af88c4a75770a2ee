"""The inspection plan and its findings as lists with filters. A click opens a location."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from engine import Result
from engine.methods.thickness.calculation import InspectionPlan
from engine.methods.thickness.declarations import OUTPUTS
from engine.methods.thickness.explanation import findings

from ...formatting import telling, with_formats
from ...panels.fitting import ROOM, fitted
from ...panels.result_tables import MAX_ROWS_SHOWN, csv_button
from ...state.workspace import Workspace
from ...text import plain
from .location_dialog import location_dialog, open_location

_FINDINGS_SHOWN = 20
_HEIGHT, _BUTTON_WIDTH = 300, 56


def show_plan(space: Workspace, result: Result[InspectionPlan]) -> None:
    plan, unit = result.detail, result.detail.assumed.unit
    location_dialog(space, plan)
    table = _filtered(space, result.tables["locations"].set_axis(plan.locations.index), "status", "Status")
    if table.empty:
        st.caption("No location passes these filters.")
        return
    headings = {"tag": "Tag", "cml": "CML", "status": "Status", "due": "Due", "set_by": "Set by"}
    headings |= {"thickness": f"Wall ({unit})", "required": f"Required ({unit})", "flags": "Flags"}
    first = table[list(headings)].head(MAX_ROWS_SHOWN)
    output = replace(OUTPUTS["locations"], columns=headings)
    shown, formats = with_formats(output, first)
    order, config = fitted(output, telling(first), shown, formats, ROOM - _BUTTON_WIDTH)
    key = space.key("plan-click")

    def pick() -> None:
        open_location(space, int(table.index[st.session_state[key].row]))

    shown = shown[order]
    shown.insert(0, "why", "Why")
    st.dataframe(
        shown.style.format(dict(formats)),
        height=_HEIGHT if len(shown) > 7 else "auto",
        hide_index=True,
        column_config=config
        | {"why": st.column_config.ButtonColumn("", width=_BUTTON_WIDTH, pinned=True, on_click=pick, key=key)},
        placeholder="",
        alt="Inspection plan",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(table) > MAX_ROWS_SHOWN:
            st.caption(f"The {MAX_ROWS_SHOWN} most urgent of {len(table):,}.")
        csv_button(space, "locations", "The whole plan as CSV", "plan-csv")


def show_findings(space: Workspace, result: Result[InspectionPlan]) -> None:
    location_dialog(space, result.detail)
    if result.tables["findings"].empty:
        st.caption("No location has a flag.")
        return
    table = _filtered(space, findings(result.detail), "kind", "Kind")
    with st.container(height=_HEIGHT + 40, border=False):
        for number, finding in enumerate(table.head(_FINDINGS_SHOWN).to_dict("records")):
            text, action = st.container(border=True).columns([4, 1], vertical_alignment="center")
            place, words = f"{finding['tag']} / {finding['cml']}", f"{finding['finding']} {finding['remedy']}"
            text.markdown(f"**{plain(place)}** :orange-badge[{finding['kind']}]  \n{plain(words)}")
            action.button("Review", space.key(f"finding-{number}"), on_click=open_location, args=(space, finding["at"]))
        if table.empty:
            st.caption("No finding passes these filters.")
        elif len(table) > _FINDINGS_SHOWN:
            st.caption(f"The first {_FINDINGS_SHOWN} of {len(table):,}. Result tables has them all.")


def _filtered(space: Workspace, table: pd.DataFrame, column: str, label: str) -> pd.DataFrame:
    """Draws a search field and a filter on `column`, and returns the rows that pass both."""
    with st.container(horizontal=True):
        words = st.text_input("Tag or CML", key=space.key(f"find-by-{column}"), icon=":material/search:").strip()
        chosen = st.selectbox(label, table[column].unique(), None, key=space.key(column), placeholder="All")
    if chosen:
        table = table[table[column] == chosen]
    places = table["tag"].astype(str) + " / " + table["cml"].astype(str)
    return table[places.str.contains(words, case=False, regex=False)]
