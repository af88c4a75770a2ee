"""Charts of an AHP case."""

import plotly.graph_objects as go

from engine import Result
from engine.methods.ahp.calculation import Decision

from ...charts.chart import Chart, View
from ...charts.style import bars, stacked_bars
from ...shared.hierarchy_charts import HIERARCHY, WEIGHTS


def _alternatives(view: View[Decision]) -> go.Figure:
    earlier = view.before("alternatives", "name", "priority")
    return bars(
        view.now("alternatives", "name", "priority"),
        ("Priority (%)", "Alternative"),
        baseline=earlier,
    )


def _makeup(view: View[Decision]) -> go.Figure:
    decision = view.result.detail
    outline = decision.hierarchy.outline
    parts = {
        outline.labels[leaf]: row.tolist()
        for leaf, row in zip(outline.tree.leaves, decision.contributions, strict=True)
    }
    return stacked_bars(decision.alternatives, parts, ("Priority (%)", "Alternative"))


def _has_alternatives(result: Result[Decision]) -> bool:
    return bool(result.detail.alternatives)


CHARTS: tuple[Chart[Decision], ...] = (
    Chart(
        "Alternatives",
        "Priority of each alternative",
        _alternatives,
        "The longest bar is the best option.",
        _has_alternatives,
    ),
    WEIGHTS,
    HIERARCHY,
    Chart(
        "Make-up",
        "Where each priority comes from",
        _makeup,
        "Each segment is what one indicator adds.",
        _has_alternatives,
    ),
)
