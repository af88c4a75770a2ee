"""The charts that the grey and fuzzy surveys share."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from engine.maths.tree import TOP
from engine.shared.survey.assessment import Survey
from engine.text.wording import number

from ..charts.chart import Chart, View
from ..charts.style import (
    FAINT,
    GREY,
    HEIGHT,
    INK,
    RISK_SCALE,
    bar_parts,
    figure,
    labels,
    line,
    name_axis,
    risk_colours,
    rows_height,
    safe,
    share_text,
    stacked_bars,
    tick,
)

_MAX_MAP_ROWS = 100
_FEWEST_CRITERIA, _WEIGHTS_SHOWN = 4, 6


def _colours(survey: Survey) -> list[str]:
    """A colour for each grade, from blue for the safest to orange for the worst."""
    return risk_colours((survey.grading.values * (-1 if survey.scale.better == "higher" else 1)).tolist())


def score_axis(survey: Survey, what: str = "Score") -> str:
    safer = "safer" if survey.scale.better == "higher" else "worse"
    return f"{what} ({survey.scale.low:g} to {survey.scale.high:g}; higher is {safer})"


def grades_and_weights(view: View[Survey], meanings: Mapping[str, str] = {}) -> go.Figure:
    """The distribution over the grades, above the weights that it rests on."""
    hierarchy = view.result.detail.hierarchy
    top, leaves = hierarchy.outline.tree.groups[TOP], hierarchy.outline.tree.leaves
    # With only a few criteria, the weights of the lowest indicators say more.
    is_top = len(top) >= _FEWEST_CRITERIA
    nodes = sorted(top if is_top else leaves, key=lambda node: -hierarchy.overall[node])
    weights = {hierarchy.outline.titles[node]: hierarchy.overall[node] for node in nodes[:_WEIGHTS_SHOWN]}
    what = "Criterion" if is_top else "Indicator"
    titles = "Overall weight (%)", what if len(nodes) == len(weights) else f"Top {len(weights)} of {len(nodes):,}"
    traces, x, y = bar_parts(weights, titles, share_text, GREY, view.before("weights", "name", "global"))
    x["title"] = {"text": x["title"], "standoff": 4}
    y |= {"domain": [0, 0.44], "ticktext": [tick(name, 24, 1) for name in weights]}

    # The grades go on a second pair of axes, above the weights.
    shares = view.now("distribution", "grade", "share")
    earlier = view.before("distribution", "grade", "share") or {}
    places = list(range(len(shares)))
    upper = {"x": places, "xaxis": "x2", "yaxis": "y2"}
    bar, before = upper | {"type": "bar", "hoverinfo": "y"}, [earlier.get(name, 0) for name in shares]
    if earlier:
        traces.append(bar | {"y": before, "marker": {"color": FAINT, "line": {"color": GREY}}, "width": 0.86})
    traces.append(bar | {"y": list(shares.values()), "marker": {"color": _colours(view.result.detail)}, "width": 0.62})
    tops = np.fmax(list(shares.values()), before)
    traces.append(labels(list(map(share_text, shares.values())), "top center") | upper | {"y": tops.tolist()})
    names = [tick(f"{name}: {meanings[name]}" if meanings.get(name) else name, 12) for name in shares]
    fixed = {"fixedrange": True, "zeroline": False}
    grades_axis = {"title": {"text": "Grade", "standoff": 2}, "tickvals": places, "ticktext": names, "tickangle": 0}
    shares_axis = {"title": "Share (%)", "range": [0, 1.3 * tops.max()], "tickformat": ".0%", "nticks": 4}
    return figure(
        traces,
        x,
        y,
        xaxis2={"anchor": "y2", **grades_axis, **fixed},
        yaxis2={"anchor": "x2", "domain": [0.69, 1], **shares_axis, **fixed},
        barmode="overlay",
        margin={"l": 8, "r": 16, "t": 4, "b": 8},
        showlegend=False,
    )


def _by_branch(view: View[Survey]) -> go.Figure:
    survey = view.result.detail
    outline, tree = survey.hierarchy.outline, survey.tree
    nodes = [node for node, parent in enumerate(tree.parents) if parent == TOP or node in tree.groups]
    rows = np.array([survey.rows[node] for node in (TOP, *nodes)])
    parts = {grade.name: rows[:, at].tolist() for at, grade in enumerate(survey.grading.grades)}
    return stacked_bars(
        ["Overall", *(outline.labels[node] for node in nodes)],
        parts,
        ("Share of each grade (%)", "Criterion"),
        _colours(survey),
    )


def _score_map(view: View[Survey]) -> go.Figure:
    survey = view.result.detail
    scores, names = survey.scores[:_MAX_MAP_ROWS], survey.leaf_titles[:_MAX_MAP_ROWS]
    trace = go.Heatmap(
        z=scores.tolist(),
        zmin=survey.scale.low,
        zmax=survey.scale.high,
        colorscale=list(RISK_SCALE if survey.scale.better == "lower" else RISK_SCALE[::-1]),
        xgap=1,
        ygap=1,
        text=[["" if np.isnan(score) else number(score, 3) for score in row] for row in scores],
        texttemplate="%{text}" if len(survey.experts) <= 15 else None,
        textfont={"color": INK, "size": 11},
        colorbar={"title": "Score", "thickness": 10},
        hoverinfo="text",
    )
    x = {
        "title": "Expert",
        "tickvals": list(range(len(survey.experts))),
        "ticktext": [tick(name, 12) for name in survey.experts],
    }
    return figure([trace], x, name_axis(names, "Indicator", len(survey.scores)), height=rows_height(len(names)))


def membership_functions(view: View[Survey]) -> go.Figure:
    survey = view.result.detail
    scores = np.linspace(survey.scale.low, survey.scale.high, 201)
    curves = zip(survey.grading.grades, _colours(survey), strict=True)
    traces = [line(scores, grade.membership(scores), safe(grade.name, 20), colour) for grade, colour in curves]
    shapes = []
    if survey.scale.average_first:
        means = survey.means[survey.is_scored]
        names = np.array(survey.leaf_titles)[survey.is_scored]
        # Diamonds that would overlap are stacked.
        stack = [int(np.sum(np.abs(means[:at] - mean) < 0.15)) for at, mean in enumerate(means)]
        style = {"color": GREY, "size": 9, "symbol": "diamond"}
        hover = [f"{safe(name)}: {number(mean)}" for name, mean in zip(names, means, strict=True)]
        traces.append(
            go.Scatter(
                x=means.tolist(),
                y=[1.07 + 0.05 * level for level in stack],
                name="Indicators",
                mode="markers",
                marker=style,
                hovertext=hover,
                hoverinfo="text",
            )
        )
        shapes = [
            {"type": "line", "x0": mean, "x1": mean, "y0": 0, "y1": 1.05, "line": {"color": FAINT}}
            for mean in np.unique(means)[:60]
        ]
    y = {"title": "Degree of belonging (0 to 1)", "tickvals": [0, 0.25, 0.5, 0.75, 1]}
    return figure(traces, {"title": score_axis(survey)}, y, shapes=shapes, height=HEIGHT)


GRADES = Chart(
    "Grades and weights",
    "Share of each grade, and the largest weights",
    grades_and_weights,
    "The score is the sum of each share times its grade's value. A pale bar behind another is the baseline.",
)
BY_CRITERION = Chart(
    "By criterion",
    "Grades within each criterion",
    _by_branch,
    "The more orange, the more that criterion adds to the risk.",
)
SCORE_MAP = Chart(
    "Score map",
    "Every score",
    _score_map,
    "A row of mixed colours is one that the experts disagree on.",
    lambda result: bool(result.detail.is_scored.any()),
)
