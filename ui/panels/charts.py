"""Charts on the page."""

from collections.abc import Sequence
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from engine import Result
from engine.model.method import Detail

from ..charts.chart import Chart, View
from ..state.workspace import Workspace
from ..text import plain
from .result_tables import show_frame

_CONFIG = {"displayModeBar": False}


def chart_tabs(
    space: Workspace, charts: Sequence[Chart[Detail]], result: Result[Detail], baseline: Result[Detail] | None
) -> dict[str, partial[None]]:
    return {chart.tab: partial(_show, space, chart, result, baseline) for chart in charts if chart.applies(result)}


def show_figure(figure: go.Figure, key: str, title: str) -> None:
    st.plotly_chart(figure, key=key, config=_CONFIG, alt=title)


def _show(space: Workspace, chart: Chart[Detail], result: Result[Detail], baseline: Result[Detail] | None) -> None:
    options = chart.options(result)
    pick = (
        st.selectbox(chart.option_label, options, key=space.key(f"pick-{chart.tab}"), persist_state="session")
        if len(options) > 1
        else None
    )
    view = View(result, baseline, pick or next(iter(options), ""))
    figure, key, clicked = chart.draw(view), space.key(f"chart-{chart.tab}"), ""
    if chart.click_hint:
        clicked = _show_clickable(figure, key, chart.title)
    else:
        show_figure(figure, key, chart.title)
    st.caption(f"**{chart.title}.** {plain(chart.caption_for(view))} {chart.click_hint}")
    if rows := chart.rows(view, clicked):
        st.markdown(f"**{plain(rows.output.label)}**")
        if len(rows.table):
            show_frame(rows.output, rows.table)


def _show_clickable(figure: go.Figure, key: str, title: str) -> str:
    """Returns the name of the part that was clicked, or a blank. A click changes no case."""
    event = st.plotly_chart(figure, key=key, config=_CONFIG, alt=title, on_select="rerun", selection_mode="points")
    return next((str(point.get("customdata", "")) for point in reversed(event["selection"]["points"])), "")
