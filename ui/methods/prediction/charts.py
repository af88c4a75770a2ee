"""Charts of a reliability prediction."""

import plotly.graph_objects as go

from engine import Result
from engine.maths import survival
from engine.methods.prediction.calculation import Prediction
from engine.text.wording import reliability, stated_percent

from ...charts.chart import Chart, View
from ...charts.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    bars,
    baseline_line,
    column_by,
    figure,
    line,
    marker,
    number_axis,
    tinted,
)


def _over_time(view: View[Prediction]) -> go.Figure:
    prediction = view.result.detail
    curve, now = prediction.curve, float(view.result.values["reliability"] or 0)
    band = line(
        [*curve["hours"], *curve["hours"][::-1]],
        [*curve["upper"], *curve["lower"][::-1]],
        f"{stated_percent(prediction.confidence)} credible band",
        tinted(BLUE, 0),
        fill="toself",
        fillcolor=tinted(BLUE, 0.2),
        hoverinfo="skip",
    )
    traces = [band, line(curve["hours"], curve["reliability"], "Reliability")]
    ideal = prediction.with_ideal_spares
    if ideal:
        chances = [survival.reliability(ideal, hours) for hours in curve["hours"]]
        traces.append(line(curve["hours"], chances, "No common cause or failed start", GREEN, "dot"))
    if view.baseline:
        traces.append(baseline_line(view.baseline.detail.curve["hours"], view.baseline.detail.curve["reliability"]))
    traces.append(marker(prediction.hours, now, "This mission", text=reliability(now), side="top right"))
    return figure(traces, number_axis("Mission time (hours)"), {"title": "Chance of no failure (0 to 1)"})


def _unit_names(result: Result[Prediction]) -> list[str]:
    return result.tables["units"].sort_values("share", ascending=False, kind="stable")["name"].tolist()


def _update(view: View[Prediction]) -> go.Figure:
    prediction = view.result.detail
    table = prediction.rate_densities([unit.name for unit in prediction.units].index(view.option))
    traces = [
        line(table["rate"], table["posterior"], "With the hours run", fill="tozeroy", fillcolor=tinted(BLUE, 0.18))
    ]
    if "prior" in table:
        traces.append(line(table["rate"], table["prior"], "Prior alone", GREY, "dash"))
    return figure(
        traces, number_axis("Failure rate (per hour)"), number_axis("Probability density (hours)"), height=310
    )


def _membership(view: View[Prediction]) -> go.Figure:
    cuts = view.result.tables["alpha_cuts"]
    x, y = [*cuts["low"], *cuts["high"][::-1]], [*cuts["alpha"], *cuts["alpha"][::-1]]
    trace = line(x, y, fill="toself", fillcolor=tinted(BLUE, 0.18))
    return figure([trace], {"title": "Reliability (0 to 1)"}, {"title": "Membership (0 to 1)"})


def _shares(view: View[Prediction]) -> go.Figure:
    shares = column_by(view.result.tables["units"].sort_values("share", ascending=False), "name", "share")
    earlier = view.before("units", "name", "share")
    return bars(shares, ("Share of the unreliability (%)", "Unit"), colours=ORANGE, baseline=earlier)


CHARTS: tuple[Chart[Prediction], ...] = (
    Chart(
        "Over time",
        "Reliability against mission time",
        _over_time,
        "The band holds the true reliability with the stated probability.",
    ),
    Chart("Shares", "Each unit's share of the unreliability", _shares, "The longest bar is the weakest link."),
    Chart(
        "Prior and posterior",
        "What the evidence changed",
        _update,
        lambda view: f"The failure rate of {view.option}. The narrower the curve, the better it is known.",
        options=_unit_names,
        option_label="Unit",
    ),
    Chart(
        "Ranges",
        "The fuzzy result",
        _membership,
        "The peak comes from the likeliest inputs, and the base from their whole ranges.",
        lambda result: result.detail.is_fuzzy,
    ),
)
