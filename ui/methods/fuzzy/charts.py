"""Charts of a fuzzy evaluation."""

import plotly.graph_objects as go

from engine.methods.fuzzy.calculation import FuzzySurvey

from ...charts.chart import Chart, View
from ...charts.style import ORANGE, bars
from ...shared.hierarchy_charts import WEIGHTS
from ...shared.survey_charts import BY_CRITERION, GRADES, grades_and_weights, membership_functions


def _levels(view: View[FuzzySurvey]) -> go.Figure:
    bands = view.result.detail.bands
    return grades_and_weights(view, dict(zip(bands.levels, bands.meanings, strict=True)))


def _losses(view: View[FuzzySurvey]) -> go.Figure:
    gains = dict(list(view.now("losses", "name", "gain").items())[:15])
    return bars(gains, ("Gain if it had the best score (points)", "Indicator"), lambda gain: f"{gain:.3f}", ORANGE)


CHARTS: tuple[Chart[FuzzySurvey], ...] = (
    Chart(GRADES.tab, GRADES.title, _levels, GRADES.caption),
    Chart("Losses", "Where the score is lost", _losses, "The longest bars are where a safer design would count most."),
    BY_CRITERION,
    WEIGHTS,
    Chart(
        "Functions",
        "Membership functions",
        membership_functions,
        "How far a mean score belongs to each level. Each diamond is an indicator, whose row of these degrees is "
        "rescaled to sum to 1.",
    ),
)
