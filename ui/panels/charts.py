"""Charts on the page."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from engine import Result
from engine.model.method import Detail

from ..charts.chart import Chart, View
from ..state.bindings import bind
from ..state.workspace import Workspace
from ..text import plain
from .result_tables import show_frame

_CONFIG = {"displayModeBar": False}


class _Clicks(Counter[str]):
    """How often each figure that serves as an input has been clicked."""


def chart_tabs(
    space: Workspace, charts: Sequence[Chart[Detail]], result: Result[Detail], baseline: Result[Detail] | None
) -> dict[str, partial[None]]:
    return {chart.tab: partial(_show, space, chart, result, baseline) for chart in charts if chart.applies(result)}


def show_figure(figure: go.Figure, key: str, title: str) -> None:
    st.plotly_chart(figure, key=key, config=_CONFIG, alt=title)


def show_figure_as_input(
    space: Workspace, name: str, figure: go.Figure, title: str, clicked: Callable[[str], None]
) -> None:
    """`clicked` is given the name of each part that is clicked, and may change the case."""
    clicks = space.state(_Clicks)
    key = space.key(f"input-figure-{name}-{clicks[name]}")

    def take(event: Any) -> None:
        if mark := _clicked_mark(event):
            clicks[name] += 1  # A new key clears the selection, so that the same part can be clicked again.
            clicked(mark)

    on_select = bind(key, st.session_state.get(key), take)
    st.plotly_chart(figure, key=key, config=_CONFIG, alt=title, on_select=on_select, selection_mode="points")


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
    return _clicked_mark(event)


def _clicked_mark(event: Any) -> str:
    return next((str(point.get("customdata", "")) for point in reversed(event["selection"]["points"])), "")
