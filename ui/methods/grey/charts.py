"""Charts of a grey correction."""

import plotly.graph_objects as go

from engine.methods.grey.calculation import GreySurvey
from engine.shared.coefficients import HIGHEST, LOWEST

from ...charts.chart import Chart, View
from ...charts.style import BASELINE, GREY, INK, figure, line, marker, risk_colours
from ...shared.hierarchy_charts import WEIGHTS
from ...shared.survey_charts import BY_CRITERION, GRADES, SCORE_MAP, membership_functions, score_axis


def _band_scale(view: View[GreySurvey]) -> go.Figure:
    """Each band as a block whose height is its coefficient, with the score and its reachable range marked."""
    survey = view.result.detail
    bands, values = survey.bands, view.result.values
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
    x = {"title": score_axis(survey, "Grey score"), "range": span, "dtick": 0.5 if span[1] - span[0] < 8 else None}
    return figure(traces, x, {"title": "Coefficient (× generic frequency)", "range": [0, 1.22 * top]})


CHARTS: tuple[Chart[GreySurvey], ...] = (
    GRADES,
    Chart(
        "Score",
        "The score on its band scale",
        _band_scale,
        "The score's band sets the coefficient. Even a unanimous panel cannot score outside the marked range.",
    ),
    BY_CRITERION,
    WEIGHTS,
    SCORE_MAP,
    Chart(
        "Whitening",
        "Whitening functions",
        membership_functions,
        "How far one expert's score counts towards each grade. An indicator's totals are rescaled to sum to 1.",
    ),
)
