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
    show_figure(chart.draw(view), space.key(f"chart-{chart.tab}"), chart.title)
    st.caption(f"**{chart.title}.** {plain(chart.caption_for(view))}")
