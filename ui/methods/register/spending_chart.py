"""The risk that a register is left with, against the money spent on it."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine.methods.register.calculation import Ranking
from engine.methods.register.declarations import OUTPUTS
from engine.methods.register.money_texts import money, risk_text

from ...charts.chart import Chart, ClickedRows, View
from ...charts.style import BLUE, GREY, ORANGE, RED, figure, line, marker, number_axis, safe

_MOST_POINTS = 150
# The plans between the steps are searched one by one, so only for a short list, where a single action shows.
_MOST_ACTIONS, _SEARCHES = 100, 6
_JUST_BELOW = 1 - 1e-6


class _Point(NamedTuple):
    cost: float
    risk: float
    intolerable: int


def _points(ranking: Ranking) -> list[_Point]:
    """Plans in the order of their cost, from spending nothing."""
    steps = ranking.actions.steps
    plans = [ranking.plan, *map(ranking.plan_at, _budgets_between(ranking))]
    found = [_Point(plan.cost, plan.risk, plan.intolerable) for plan in plans if plan]
    found += map(_Point._make, _thinned(steps)[list(_Point._fields)].itertuples(index=False))
    points = sorted({point.cost: point for point in found}.values())
    today = _Point(0.0, ranking.items["risk"].sum(), int(ranking.items["is_intolerable"].sum()))
    # Where some action is free, the curve would not start at today's risk.
    return [today, *points] if abs(points[0].risk - today.risk) > 1e-9 * today.risk else points


def _budgets_between(ranking: Ranking) -> list[float]:
    """Just short of paying for an intolerable item, the money goes to bargains. That is where the curve then rises."""
    steps = ranking.actions.steps
    urgent = steps["cost"][(steps["excess"].diff() < 0) & (steps["cost"] > 0)].to_numpy()
    if not len(urgent) or len(ranking.actions.useful) > _MOST_ACTIONS:
        return []
    picked = urgent[np.unique(np.linspace(0, len(urgent) - 1, _SEARCHES).round().astype(int))]
    return [*(picked * _JUST_BELOW), *np.linspace(0, urgent[-1], _SEARCHES + 1)[1:-1]]


def _thinned(steps: pd.DataFrame) -> pd.DataFrame:
    """Points are picked evenly along the curve and not along the cost, so that its steep start keeps its shape."""
    if len(steps) <= _MOST_POINTS:
        return steps
    way = (steps["cost"] / steps["cost"].max() - steps["risk"] / steps["risk"].max()).cummax()
    return steps.iloc[np.unique(way.searchsorted(np.linspace(way.min(), way.max(), _MOST_POINTS)))]


def _draw(view: View[Ranking]) -> go.Figure:
    ranking = view.result.detail
    plan, currency, points = ranking.plan, ranking.currency, _points(ranking)
    costs, risks, _ = zip(*points, strict=True)
    hover = [
        safe(f"{money(cost, currency)} leaves {risk_text(ranking, risk)}")
        + (f"<br>and {intolerable:,} intolerable" if ranking.limits.are_set else "")
        for cost, risk, intolerable in points
    ]
    dots = {"size": 7, "color": [RED if point.intolerable else BLUE for point in points]}
    curve = line(costs, risks, "Risk left", mode="lines+markers", marker=dots, hovertext=hover, hoverinfo="text")
    traces, today = [curve.update(line_shape="hv", cliponaxis=False, showlegend=False)], risks[0]
    if plan:
        if plan.budget <= 2 * max(costs):  # a far larger one would squeeze the curve into a corner
            traces.append(line([plan.budget] * 2, [0, today], "Budget", GREY, "dot", hoverinfo="skip"))
        traces.append(marker(plan.cost, plan.risk, "The plan", ORANGE).update(hoverinfo="skip"))
    unit = safe(currency, 12) or "cost"
    x, y = number_axis(f"Spent once ({unit})"), number_axis(f"Risk left ({unit} per year)", rangemode="tozero")
    plain = {"exponentformat": "none"} if today >= 1 and max(today, *costs) < 1e9 else {}
    return figure(traces, x | plain, y | plain)


def _caption(view: View[Ranking]) -> str:
    if view.result.detail.items["is_intolerable"].any():
        return (
            "Each dot is the plan that its sum buys, in red while it leaves an item intolerable. Such items come "
            "first, so a larger budget can leave more risk in all, where it gives up a bargain to pay for one. "
            "Between dots a plan may differ from the step."
        )
    return (
        "Each dot is the least risk that its sum can leave; between dots a plan may beat the step. A budget does not "
        "make an intolerable risk tolerable."
    )


def _actions_taken(view: View[Ranking], mark: str) -> ClickedRows | None:
    taken = view.result.tables["plan"].drop(columns="risk_left")
    return ClickedRows(OUTPUTS["plan"], taken) if len(taken) else None


SPENDING: Chart[Ranking] = Chart(
    "Plan",
    "The risk that is left against spending",
    _draw,
    _caption,
    lambda result: len(result.detail.actions.useful) > 0,
    rows=_actions_taken,
)
