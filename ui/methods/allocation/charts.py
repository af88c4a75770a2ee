"""Charts of a reliability allocation."""

import numpy as np
import plotly.graph_objects as go

from engine.methods.allocation.calculation import Design
from engine.methods.allocation.declarations import SCHEME
from engine.text.wording import listing, reliability

from ...charts.chart import Chart, View
from ...charts.style import (
    BASELINE,
    BLUE,
    GREY,
    MAX_BARS,
    ORANGE,
    RED,
    bars,
    column_by,
    dots,
    line,
    stacked_bars,
    tinted,
)

_RELIABILITY = {"title": "Reliability over the mission (0 to 1)", "minallowed": 0, "maxallowed": 1.0001}


def _allocated(view: View[Design]) -> go.Figure:
    table = view.result.tables["allocation"]
    series, colours = {"Allocated": table["reliability"].tolist()}, [BLUE]
    if table["predicted"].notna().any():
        series["Predicted, meets it"] = table["predicted"].where(~view.result.detail.is_short).tolist()
        series["Predicted, falls short"] = table["predicted"].where(view.result.detail.is_short).tolist()
        colours += ["#009E73", RED]
    if view.baseline:
        series[BASELINE] = (
            table["name"].map(column_by(view.baseline.tables["allocation"], "name", "reliability")).tolist()
        )
        colours.append(GREY)
    chart = dots(table["name"].tolist(), series, _RELIABILITY, "Subsystem", colours)
    if table["predicted_lower"].notna().any():
        ends = table[["predicted_lower", "predicted_upper"]][:MAX_BARS].assign(gap=np.nan).to_numpy()
        band = line(ends.ravel(), np.repeat(range(len(ends)), 3), "Credible interval", tinted(GREY, 0.4), hoverinfo="x")
        chart.add_trace(band.update(line_width=9, zorder=-1))
    labels = [reliability(value) for value in table["reliability"][:MAX_BARS]]
    return chart.update_traces(
        {"mode": "markers+text", "text": labels, "textposition": "top center", "cliponaxis": False},
        selector={"name": "Allocated"},
    )


def _allocated_caption(view: View[Design]) -> str:
    design = view.result.detail
    if not design.is_predicted.any():
        return "The further right, the more is asked of a subsystem. Enter or attach predictions to test the design."
    short = design.named(design.is_short)
    return f"Short of the allocation: {listing(short)}." if short else "Every prediction meets its allocation."


def _shares(view: View[Design]) -> go.Figure:
    earlier = view.before("allocation", "name", "share")
    shares = view.now("allocation", "name", "share")
    return bars(shares, ("Share of the allowed failures (%)", "Subsystem"), colours=ORANGE, baseline=earlier)


def _weights(view: View[Design]) -> go.Figure:
    preferences = view.result.detail.allocation.preferences
    assert preferences
    parts = dict(zip(preferences.criteria, preferences.contributions.T.tolist(), strict=True))
    return stacked_bars(preferences.subsystems, parts, ("Weight (%)", "Subsystem"))


def _schemes(view: View[Design]) -> go.Figure:
    table = view.result.tables["schemes"]
    series = {SCHEME.choices[scheme]: table[scheme].tolist() for scheme in table.columns[1:]}
    return dots(table["name"].tolist(), series, _RELIABILITY, "Subsystem")


CHARTS: tuple[Chart[Design], ...] = (
    Chart("Allocations", "Reliability allocated to each subsystem", _allocated, _allocated_caption),
    Chart("Failure shares", "Share of the failures", _shares, "How the failures that the target allows are divided."),
    Chart(
        "Weights",
        "Weights by criterion",
        _weights,
        "More weight means that fewer failures are allowed.",
        lambda result: result.detail.allocation.preferences is not None,
    ),
    Chart("Schemes", "The schemes side by side", _schemes, "Every scheme for which the case has the data."),
)
