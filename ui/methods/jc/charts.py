"""Charts of a JC analysis."""

import math

import numpy as np
import plotly.graph_objects as go

from engine import Result
from engine.methods.jc.calculation import Analysis
from engine.methods.jc.estimate_messages import which_to_trust
from engine.methods.jc.sweep_messages import place, sentence, shown_crossing
from engine.text.wording import frequency, number

from ...charts.chart import Chart, View
from ...charts.style import (
    BASELINE,
    BLUE,
    GREY,
    ORANGE,
    RED,
    bars,
    baseline_line,
    column_by,
    figure,
    line,
    log_axis,
    marker,
    name_axis,
    number_axis,
    safe,
    tinted,
)


def _estimates(view: View[Analysis]) -> go.Figure:
    table, analysis = view.result.tables["estimates"], view.result.detail
    rows, pfs = list(range(len(table))), table["pf"].tolist()
    names = [name if pf > 0 else f"{name} (no figure)" for name, pf in zip(table["method"], pfs, strict=True)]
    trusted = table["method"].iloc[-1 if analysis.simulation else 1]
    traces, earlier = [], []
    if view.baseline:
        earlier = [
            column_by(view.baseline.tables["estimates"], "method", "pf").get(name, math.nan) for name in table["method"]
        ]
        traces.append(
            go.Scatter(
                x=earlier,
                y=rows,
                name=BASELINE,
                mode="markers",
                marker={"color": GREY, "size": 11, "symbol": "circle-open"},
                hoverinfo="x",
            )
        )
    error = 2 * analysis.simulation.estimate.error if analysis.simulation else 0
    errors = [error if name == "Simulated" else 0 for name in table["method"]]
    traces.append(
        go.Scatter(
            x=pfs,
            y=rows,
            name="Now",
            mode="markers+text",
            marker={"color": [BLUE if name == trusted else GREY for name in table["method"]], "size": 13},
            text=[
                f"{frequency(pf)}  (β {beta:.2f})" if pf > 0 else ""
                for pf, beta in zip(pfs, table["beta"], strict=True)
            ],
            textposition="top center",
            error_x={"array": errors, "width": 0, "color": BLUE},
            hoverinfo="skip",
            cliponaxis=False,
        )
    )
    reach = [min(pf * factor, 0.79) for pf in (*pfs, *earlier) for factor in (0.6, 1.6)]  # the axis ends at 1
    return figure(
        traces, log_axis("Failure probability in the period covered", reach), name_axis(names, "Method"), height=330
    )


def _shares(view: View[Analysis]) -> go.Figure:
    table = view.result.tables["design_point"].query("alpha != 0").sort_values("share", ascending=False)
    shares, before = column_by(table, "name", "share"), view.before("design_point", "name", "share")
    names = {name: str(view.result.detail.names[name]) for name in shares}
    earlier = {names[name]: share for name, share in before.items() if name in names} if before else None
    colours = [BLUE if alpha < 0 else ORANGE for alpha in table["alpha"]]
    return bars(
        {names[name]: share for name, share in shares.items()},
        ("Share of the uncertainty (%)", "Variable"),
        colours=colours,
        baseline=earlier,
    )


def _variable_names(result: Result[Analysis]) -> list[str]:
    shares = column_by(result.tables["design_point"], "name", "share")
    names = sorted((each["name"] for each in result.detail.model.random), key=lambda name: -shares.get(name, 0))
    return [str(result.detail.names[name]) for name in names]


def _distribution(view: View[Analysis]) -> go.Figure:
    analysis = view.result.detail
    at = [str(analysis.names[each["name"]]) for each in analysis.model.random].index(view.option)
    variable = analysis.model.random[at]
    point = view.now("design_point", "name", "value").get(variable["name"])
    x, density = analysis.system.space.marginals[at].density_curve(point)
    traces = [line(x, density, "Distribution", fill="tozeroy", fillcolor=tinted(BLUE, 0.18))]
    traces.append(line([variable["mean"]] * 2, [0, np.interp(variable["mean"], x, density)], "Mean", GREY, "dot"))
    if point is not None:
        traces.append(marker(point, float(np.interp(point, x, density)), "Value at failure", text=number(point)))
    unit = safe(variable["unit"] or "", 20)
    titles = safe(view.option, 40) + (f" ({unit})" if unit else ""), f"Probability density (per {unit or 'unit'})"
    return figure(traces, number_axis(titles[0]), number_axis(titles[1], rangemode="tozero"), height=310)


def _mechanism_names(result: Result[Analysis]) -> list[str]:
    return [
        each.name for each in sorted(result.detail.mechanisms, key=lambda each: each is not result.detail.governing)
    ]


def _margin(view: View[Analysis]) -> go.Figure:
    analysis = view.result.detail
    edges, shares = analysis.margin_histogram(next(each for each in analysis.mechanisms if each.name == view.option))
    middles = (edges[1:] + edges[:-1]) / 2
    traces = [
        go.Bar(
            x=middles[side].tolist(),
            y=shares[side].tolist(),
            width=edges[1] - edges[0],
            name=name,
            marker_color=colour,
            hoverinfo="x+y",
        )
        for name, colour, side in (("Holds", BLUE, middles > 0), ("Fails", RED, middles < 0))
    ]
    region = {
        "type": "rect",
        "x0": edges[0],
        "x1": 0,
        "y0": 0,
        "y1": 1,
        "yref": "paper",
        "fillcolor": tinted(RED, 0.12),
        "line": {"width": 0},
    }
    x = number_axis("Safety margin (in the formula's unit)", range=[edges[0], edges[-1]])
    return figure(traces, x, {"title": "Share of samples (%)", "tickformat": ".0%"}, shapes=[region], barmode="overlay")


def _convergence(view: View[Analysis]) -> go.Figure:
    steps = view.result.tables["iterations"].drop_duplicates("iteration")
    x = {"title": "Iteration (count)", "dtick": max(len(steps) // 12, 1)}
    return figure([line(steps["iteration"], steps["beta"], mode="lines+markers")], x, {"title": "Reliability index β"})


def _sweep(view: View[Analysis]) -> go.Figure:
    sweep, earlier = view.result.detail.sweep, view.baseline.detail.sweep if view.baseline else None
    assert sweep
    is_comparable = earlier and earlier.variable["name"] == sweep.variable["name"]
    traces = [baseline_line(earlier.values, earlier.betas)] if earlier and is_comparable else []
    traces.append(line(sweep.values, sweep.betas, "By JC"))
    if sweep.target is not None:
        traces.append(line(sweep.values[[0, -1]], [sweep.target] * 2, "Target", ORANGE, "dot"))
    crossing = shown_crossing(view.result.detail, sweep)
    if crossing is not None and sweep.target is not None:
        side = "top right" if sweep.direction > 0 else "top left"
        traces.append(marker(crossing, sweep.target, "Crossing", text=safe(place(sweep, crossing), 40), side=side))
    if math.isfinite(beta := view.result.detail.beta):
        traces.append(marker(sweep.variable["mean"], beta, "Now", BLUE))
    name = sweep.naming.heading("mean") if sweep.variable["std"] else str(sweep.naming)
    return figure(
        traces, number_axis(safe(sweep.naming.with_unit(name), 80)), {"title": "Reliability index β (higher is safer)"}
    )


def _has_design_point(result: Result[Analysis]) -> bool:
    return result.detail.governing is not None


def _is_uncertain(result: Result[Analysis]) -> bool:
    return bool(result.detail.model.random)


CHARTS: tuple[Chart[Analysis], ...] = (
    Chart(
        "Sweep",
        "β against the swept variable",
        _sweep,
        lambda view: sentence(view.result.detail),
        lambda result: result.detail.sweep is not None,
    ),
    Chart("Estimates", "The estimates side by side", _estimates, lambda view: which_to_trust(view.result.detail)),
    Chart(
        "Uncertainty",
        "Each variable's share of the uncertainty",
        _shares,
        "Blue variables resist failure and orange ones drive it. Measuring the largest better helps most.",
        _has_design_point,
    ),
    Chart(
        "Variables",
        "A distribution and its design point",
        _distribution,
        lambda view: f"The dot is the value of {view.option} in the likeliest failure.",
        _is_uncertain,
        _variable_names,
        "Variable",
    ),
    Chart(
        "Margin",
        "The safety margin",
        _margin,
        lambda view: f"Samples of {view.option}. It fails in the shaded region; a rare failure shows no bar there.",
        _is_uncertain,
        _mechanism_names,
        "Mechanism",
    ),
    Chart(
        "Convergence",
        "Convergence of the JC iteration",
        _convergence,
        "It stops when a further step would no longer move the design point.",
        _has_design_point,
    ),
)
