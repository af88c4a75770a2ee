"""Charts of the grey and fuzzy surveys."""

import numpy as np
import plotly.graph_objects as go

from engine.maths.tree import TOP
from engine.methods.grey import HIGHEST, LOWEST, CoefficientBands
from engine.methods.survey.assessment import Survey
from engine.wording import number

from .chart import Chart, View
from .style import (
    BASELINE,
    FAINT,
    GREY,
    HEIGHT,
    INK,
    ORANGE,
    RISK_SCALE,
    bars,
    figure,
    line,
    marker,
    name_axis,
    risk_colours,
    rows_height,
    safe,
    stacked_bars,
    tick,
)
from .weights import WEIGHTS

_MAX_MAP_ROWS = 100


def _colours(survey: Survey) -> list[str]:
    return risk_colours((survey.grading.values * (-1 if survey.scale.better == "higher" else 1)).tolist())


def _score_axis(survey: Survey, what: str = "Score") -> str:
    safer = "safer" if survey.scale.better == "higher" else "worse"
    return f"{what} ({survey.scale.low:g} to {survey.scale.high:g}; higher is {safer})"


def _band_scale(view: View) -> go.Figure:
    survey: Survey = view.result.detail
    bands, values = survey.bands, view.result.values
    assert isinstance(bands, CoefficientBands)
    traces = []
    for start, end, first, last, colour in zip(
        bands.starts, bands.ends, bands.first, bands.last, risk_colours(bands.starts.tolist()), strict=True
    ):
        outline = {"x": [start, start, end, end], "y": [0, first, last, 0]}
        traces.append(
            go.Scatter(
                **outline,
                fill="toself",
                fillcolor=colour,
                mode="lines",
                line={"color": "white", "width": 1},
                hoverinfo="skip",
            )
        )
    labels = [
        f"≥{first:.2f}" if is_floor else f"{first:.2f}" if first == last else f"{first:.2f}<br>to {last:.2f}"
        for first, last, is_floor in zip(bands.first, bands.last, bands.is_lower_bound, strict=True)
    ]
    top = float(max(bands.first.max(), bands.last.max()))
    middles = ((bands.starts + bands.ends) / 2).tolist()
    traces.append(
        go.Scatter(
            x=middles,
            y=[top / 12] * len(bands),
            text=labels,
            mode="text",
            textfont={"color": INK, "size": 11},
            hoverinfo="skip",
        )
    )
    if view.baseline:
        traces.append(
            marker(view.baseline.detail.score, float(view.baseline.values["coefficient"] or 0), BASELINE, GREY)
        )
    traces.append(
        marker(
            survey.score,
            bands.verdict(survey.score),
            "This equipment",
            "#9B59B6",
            f"<b>Score {survey.shown(survey.score)}</b>",
            "top left" if survey.score > 1.8 else "top right",
        )
    )
    reach = [values["lowest_score"], values["highest_score"]]
    traces.append(
        line(
            reach,
            [1.1 * top] * 2,
            "Range that can be reached",
            GREY,
            mode="lines+markers+text",
            text=[f"{each:.2f}" for each in reach],
            textposition="top center",
            marker={"symbol": "line-ns-open", "size": 10},
            cliponaxis=False,
        )
    )
    span = [min(LOWEST, bands.starts[0]), max(HIGHEST, bands.ends[-1], survey.score)]
    x = {"title": _score_axis(survey, "Grey score"), "range": span, "dtick": 0.5 if span[1] - span[0] < 8 else None}
    return figure(traces, x, {"title": "Coefficient (× generic frequency)", "range": [0, 1.22 * top]})


def _distribution(view: View) -> go.Figure:
    earlier = view.before("distribution", "grade", "share")
    shares = view.now("distribution", "grade", "share")
    meanings = dict(
        zip(
            getattr(view.result.detail.bands, "levels", ()),
            getattr(view.result.detail.bands, "meanings", ()),
            strict=True,
        )
    )

    def named(amounts: dict[str, float]) -> dict[str, float]:
        return {f"{name}: {meanings[name]}" if meanings.get(name) else name: share for name, share in amounts.items()}

    return bars(
        named(shares),
        ("Share (%)", "Grade"),
        colours=_colours(view.result.detail),
        baseline=named(earlier) if earlier else None,
    )


def _by_branch(view: View) -> go.Figure:
    survey: Survey = view.result.detail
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


def _score_map(view: View) -> go.Figure:
    survey: Survey = view.result.detail
    scores, names = survey.scores[:_MAX_MAP_ROWS], survey.leaf_labels[:_MAX_MAP_ROWS]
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


def _functions(view: View) -> go.Figure:
    survey: Survey = view.result.detail
    scores = np.linspace(survey.scale.low, survey.scale.high, 201)
    curves = zip(survey.grading.grades, _colours(survey), strict=True)
    traces = [line(scores, grade.membership(scores), safe(grade.name, 20), colour) for grade, colour in curves]
    shapes = []
    if survey.scale.average_first:
        means = survey.means[survey.is_scored]
        names = np.array(survey.leaf_labels)[survey.is_scored]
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
    return figure(traces, {"title": _score_axis(survey)}, y, shapes=shapes, height=HEIGHT)


def _losses(view: View) -> go.Figure:
    gains = dict(list(view.now("losses", "name", "gain").items())[:15])
    return bars(gains, ("Gain if it had the best score (points)", "Indicator"), lambda gain: f"{gain:.3f}", ORANGE)


_DISTRIBUTION = Chart(
    "Grades", "Share of each grade", _distribution, "The score is the sum of each share times its grade's value."
)
_BRANCHES = Chart(
    "By criterion",
    "Grades within each criterion",
    _by_branch,
    "The more orange, the more that criterion adds to the risk.",
)
_MAP = Chart(
    "Score map",
    "Every score",
    _score_map,
    "A row of mixed colours is one that the experts disagree on.",
    lambda result: bool(result.detail.is_scored.any()),
)

GREY_CHARTS = (
    Chart(
        "Score",
        "The score on its band scale",
        _band_scale,
        "The score's band sets the coefficient. Even a unanimous panel cannot score outside the marked range.",
    ),
    _DISTRIBUTION,
    _BRANCHES,
    WEIGHTS,
    _MAP,
    Chart("Whitening", "Whitening functions", _functions, "How far one expert's score counts towards each grade."),
)
FUZZY_CHARTS = (
    _DISTRIBUTION,
    _BRANCHES,
    Chart("Losses", "Where the score is lost", _losses, "The longest bars are where a safer design would count most."),
    WEIGHTS,
    Chart(
        "Functions",
        "Membership functions",
        _functions,
        "How far a mean score belongs to each level. Each diamond is an indicator.",
    ),
)
