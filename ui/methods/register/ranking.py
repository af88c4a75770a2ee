"""The register's ranked table, with its filters."""

import pandas as pd
import streamlit as st

from engine import Result
from engine.methods.register.declarations import OUTPUTS

from ...panels.result_tables import show_frame
from ...state.workspace import Workspace

_COLUMNS = [
    "rank",
    "tag",
    "name",
    "share",
    "risk",
    "corrected_frequency",
    "area",
    "probability_category",
    "consequence_category",
]


def show_ranking(space: Workspace, result: Result) -> None:
    items = result.tables["equipment"][_COLUMNS]
    with st.container(horizontal=True):
        words = st.text_input("Tag or name", key=space.key("find"), icon=":material/search:").strip()
        area = st.selectbox(
            "Area",
            sorted(items["area"].dropna().unique())[:1_000],
            index=None,
            placeholder="All",
            key=space.key("area"),
        )
        least = st.selectbox(
            "Probability", range(2, 6), None, "Category {} or worse".format, space.key("least"), placeholder="All"
        )
    keep = pd.Series(True, items.index)
    if words:
        keep &= (items["tag"].astype(str) + " " + items["name"].fillna("").astype(str)).str.contains(
            words, case=False, regex=False
        )
    if area:
        keep &= items["area"] == area
    if least:
        keep &= items["probability_category"] >= least
    if keep.any():
        show_frame(OUTPUTS["equipment"], items[keep])
    else:
        st.caption("No item passes these filters.")
