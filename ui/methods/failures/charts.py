"""Charts of a failure history's tags and of its course in time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine import Result
from engine.methods.failures.calculation import History
from engine.methods.failures.log import OrderUse
from engine.methods.failures.phrases import rough
from engine.shared.days import to_dates
from engine.text.wording import number, stated_percent

from ...charts.chart import Chart, View
from ...charts.style import (
    BLUE,
    FAINT,
    GREY,
    MAX_BARS,
    ORANGE,
    RED,
    bars,
    column_by,
    figure,
    line,
    name_axis,
    number_axis,
    rows_height,
    safe,
)
from .life_charts import LIFE_CHARTS, hours_axis

_WORST_SHOWN = 10
_MOST_MARKS = 3_000
_MEASURES = {"Failures": "failures", "Downtime (hours)": "down_hours", "Cost of failures": "cost"}
_MARKS = {
    OrderUse.FAILURE: ("Failure", RED, "x-thin"),
    OrderUse.REPLACEMENT: ("Replacement", BLUE, "circle-open"),
    OrderUse.MERGED: ("Merged", GREY, "line-ns"),
    OrderUse.OUTSIDE: ("Outside", GREY, "diamond-open"),
}
_GROUPS = "The groups"
_DATE = {"title": "Date", "type": "date", "showgrid": True}


def _measures(result: Result[History]) -> list[str]:
    return [label for label, name in _MEASURES.items() if result.detail.tags[name].any()]


def _worst(view: View[History]) -> go.Figure:
    name, tags = _MEASURES[view.option], view.result.detail.tags
    top = tags[tags[name] > 0].nlargest(_WORST_SHOWN, name)
    colours = [RED if stands_out else ORANGE for stands_out in top["stands_out"]]
    earlier = view.before("assets", "tag", name) or None
    titles = view.option, f"Tag ({len(top)} of {len(tags):,})"
    chart = bars(column_by(top, "tag", name), titles, number, colours, earlier)
    return chart.update_layout(height=min(chart.layout.height, 320)).update_xaxes(
        dtick=1 if top[name].max() < 5 else None
    )


def _worst_caption(view: View[History]) -> str:
    if view.result.detail.tags["stands_out"].any():
        return "A darker bar is a tag that fails more often than its group's rate and chance explain."
    return "Some tag always comes first. None fails more often than its group's rate and chance explain."


def _tag_sets(result: Result[History]) -> dict[str, Sequence[int]]:
    """The sets of tags that a chart can show, as places in the ranking. A large group is split into several sets."""
    if result.detail.log is None:
        return {}
    places = result.detail.tags.groupby("group").indices
    sets: dict[str, Sequence[int]] = {}
    for name in result.detail.groups:
        own = np.asarray(places[name]).tolist()
        for first in range(0, len(own), MAX_BARS):
            part = own[first : first + MAX_BARS]
            which = f", {first + 1} to {first + len(part)}" if len(own) > MAX_BARS else ""
            sets[f"Tags of {name}{which}"] = part
    return sets


def _chosen_tags(view: View[History]) -> pd.DataFrame:
    return view.result.detail.tags.iloc[list(_tag_sets(view.result)[view.option])]


def _time_line(view: View[History]) -> go.Figure:
    history = view.result.detail
    assert history.log
    shown = _chosen_tags(view).assign(place=lambda rows: range(len(rows)))
    watched = shown[shown["watched_hours"] > 0]
    spans = zip(to_dates(watched["first"]), to_dates(watched["last"]), strict=True)
    # One line draws every watch, and None breaks it between tags.
    days = [day for span in spans for day in (*span, None)]
    traces = [line(days, np.repeat(watched["place"], 3), "Watched", FAINT, hoverinfo="skip")]
    events = history.log.events[history.log.events["asset"].isin(shown.index)]
    for use, (name, colour, symbol) in _MARKS.items():
        own = events[events["use"] == use].sort_values("day").tail(_MOST_MARKS)
        if len(own):
            style = {"color": colour, "symbol": symbol, "size": 8, "line": {"color": colour, "width": 1.8}}
            hover = [safe(" ".join(filter(None, row))) for row in own[["tag", "date", "note"]].to_numpy()]
            places = own["asset"].map(shown["place"]).tolist()
            marks = {"mode": "markers", "marker": style, "hovertext": hover, "hoverinfo": "text"}
            traces.append(go.Scatter(x=own["date"].tolist(), y=places, name=name, **marks))
    return figure(traces, _DATE, name_axis(shown["tag"].tolist(), "Tag"), height=rows_height(len(shown)))


def _records(result: Result[History]) -> list[str]:
    """The choices of the chart of mean times. A lone group has none to be compared with, so its tags come first."""
    tags = list(_tag_sets(result))
    return [*tags, _GROUPS] if len(result.detail.groups) == 1 else [_GROUPS, *tags]


def _mean_times(view: View[History]) -> go.Figure:
    history, of_groups = view.result.detail, view.option == _GROUPS
    records = history.records if of_groups else _chosen_tags(view).set_index("tag")
    shown = records[records["hours"] > 0].sort_values("mtbf", kind="stable").head(MAX_BARS)
    x = hours_axis("Mean time between failures (hours)", shown[["mtbf_lower", "mtbf_upper"]].to_numpy(float).ravel())
    # With no failure there is no upper bound, so the line runs to the edge. The NaN column breaks it between rows.
    ends = shown[["mtbf_lower", "mtbf_upper"]].fillna(10.0 ** x["range"][1]).assign(gap=np.nan).to_numpy()
    traces = [
        line(
            ends.ravel(),
            np.repeat(range(len(shown)), 3),
            f"{stated_percent(history.confidence)} bounds",
            GREY,
            hoverinfo="x",
        ),
        _points(shown["mtbf"], "Estimate", BLUE, "circle"),
    ]
    if (shown["failures"] == 0).any():
        least = shown["mtbf_lower"].where(shown["failures"] == 0)
        traces.append(_points(least, "No failure: at least", GREY, "triangle-right"))
    names = name_axis(shown.index.tolist(), "Group" if of_groups else "Tag", len(records))
    return figure(traces, x, names, height=rows_height(len(shown)) + 20)


def _points(hours: "pd.Series[Any]", name: str, colour: str, symbol: str) -> go.Scatter:
    return go.Scatter(
        x=hours.tolist(),
        y=list(range(len(hours))),
        name=name,
        mode="markers",
        marker={"color": colour, "size": 10, "symbol": symbol},
        hovertext=[f"{safe(row)}: {rough(value)} hours" for row, value in hours.items()],
        hoverinfo="text",
    )


def _failing_groups(result: Result[History]) -> Sequence[str]:
    return [name for name, group in result.detail.groups.items() if group.failures]


def _cumulative(view: View[History]) -> go.Figure:
    history = view.result.detail
    assert history.log
    tags, stops = history.tags_of(view.option), history.log.stops
    tags = tags[tags["first"] <= tags["last"]]
    daily = stops[stops["failed"] & stops["asset"].isin(tags.index)].groupby("day").size().cumsum()
    first, last = tags["first"].min(), tags["last"].max()
    total = daily.iloc[-1]
    steps = line(to_dates([first, *daily.index, last]), [0, *daily, total], "Failures", RED, line_shape="hv")
    # A steady rate adds failures in step with the days watched, so its line bends where tags come or go.
    days = np.unique(np.linspace(first, last, 60).round())
    starts, ends = tags["first"].to_numpy(), tags["last"].to_numpy()
    watched = (np.clip(days[:, None], starts, ends) - starts).sum(axis=1)
    steady = line(to_dates(days), total * watched / (watched[-1] or 1), "At a steady rate", GREY, "dash")
    return figure([steady, steps], _DATE, number_axis("Failures so far", rangemode="tozero"), height=320)


def _trend_caption(view: View[History]) -> str:
    group = view.result.detail.groups[view.option]
    found = "there is no clear trend"
    if group.worsens:
        found = "its failures are getting more frequent"
    elif group.improves:
        found = "its failures are getting rarer"
    return f"A curve that bends upwards means more failures of late. For {group.name}, {found}."


def _has_failed_tags(result: Result[History]) -> bool:
    return result.detail.worst is not None


CHARTS: tuple[Chart[History], ...] = (
    Chart("Worst tags", "The worst tags", _worst, _worst_caption, _has_failed_tags, _measures, "Rank by"),
    Chart(
        "Time line",
        "Each tag's events",
        _time_line,
        lambda view: f"{view.option}, the most failures first. A cluster suggests a repair that did not hold.",
        lambda result: len(result.detail.tags) > 0,
        lambda result: list(_tag_sets(result)),
        "Show",
    ),
    Chart("Trend", "Failures over time", _cumulative, _trend_caption, _has_failed_tags, _failing_groups, "Group"),
    *LIFE_CHARTS,
    Chart(
        "Mean time",
        "Mean time between failures",
        _mean_times,
        "The shortest first. The fewer the failures, the wider the bounds; with none there is only a lower bound.",
        options=_records,
        option_label="Show",
    ),
)
