"""The risk that a register is left with, against the money spent on it."""

import numpy as np
import plotly.graph_objects as go

from engine.methods.register.calculation import Ranking
from engine.methods.register.declarations import OUTPUTS
from engine.methods.register.plan_messages import money, yearly

from ...charts.chart import Chart, ClickedRows, View
from ...charts.style import GREY, ORANGE, figure, line, marker, number_axis, safe

_MOST_POINTS = 150


def _draw(view: View[Ranking]) -> go.Figure:
    ranking = view.result.detail
    steps, plan, currency = ranking.actions.steps, ranking.plan, ranking.currency
    if len(steps) > _MOST_POINTS:
        # Points are picked evenly along the curve and not along the cost, so that its steep start keeps its shape.
        way = steps["cost"] / steps["cost"].max() - steps["risk"] / steps["risk"].max()
        steps = steps.iloc[np.unique(way.searchsorted(np.linspace(way.min(), way.max(), _MOST_POINTS)))]
    points = list(zip(steps["cost"], steps["risk"], strict=True))
    today = ranking.items["risk"].sum()
    if points[0][1] < today * (1 - 1e-9):  # Some action is free, so the curve starts below today's risk.
        points.insert(0, (0.0, today))
    if plan:
        points = sorted([*points, (plan.cost, plan.risk)], key=lambda point: (point[0], -point[1]))
    costs, risks = zip(*points, strict=True)
    hover = [safe(f"{money(cost, currency)} leaves {yearly(risk, currency)}") for cost, risk in points]
    curve = line(
        costs, risks, "Least risk", mode="lines+markers", marker={"size": 6}, hovertext=hover, hoverinfo="text"
    )
    traces = [curve.update(line_shape="hv", cliponaxis=False)]
    if plan:
        if plan.budget <= 2 * max(costs):  # a far larger one would squeeze the curve into a corner
            traces.append(line([plan.budget] * 2, [0, today], "Budget", GREY, "dot", hoverinfo="skip"))
        traces.append(marker(plan.cost, plan.risk, "The plan", ORANGE).update(hoverinfo="skip"))
    unit = safe(currency, 12) or "cost"
    x, y = number_axis(f"Spent once ({unit})"), number_axis(f"Risk left ({unit} per year)", rangemode="tozero")
    plain = {"exponentformat": "none"} if today >= 1 and max(today, *costs) < 1e9 else {}
    return figure(traces, x | plain, y | plain)


def _actions_taken(view: View[Ranking], mark: str) -> ClickedRows | None:
    taken = view.result.tables["plan"].drop(columns="risk_left")
    return ClickedRows(OUTPUTS["plan"], taken) if len(taken) else None


SPENDING: Chart[Ranking] = Chart(
    "Plan",
    "The risk that is left against spending",
    _draw,
    "Each dot is the least risk that its sum can leave; between dots a plan may beat the step. A budget does not make "
    "an intolerable risk tolerable.",
    lambda result: len(result.detail.actions.useful) > 0,
    rows=_actions_taken,
)
