"""Charts of a group's lives: the Weibull plot, and the cost of replacing early."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from engine import Result
from engine.maths.arrays import Array
from engine.methods.failures.calculation import History
from engine.methods.failures.groups import LifePattern
from engine.methods.failures.phrases import rough, shape_text
from engine.text.wording import count, number, percent

from ...charts.chart import Chart, View
from ...charts.style import BLUE, GREY, RED, figure, line, log_axis, marker, number_axis

_SHARES = (1e-5, 3e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.632, 0.9, 0.99)
_MOST_POINTS = 400
_HIGHEST_COST = 160  # The top of the cost axis, in % of running to failure.
_HEIGHT = 320
_CLOSE_SPAN = 200  # An axis is fitted closely to hours that lie within this factor of one another.


def hours_axis(title: str, hours: Array) -> dict[str, Any]:
    """A logarithmic axis. Where the hours span little, it fits them closely and does not run to whole decades."""
    axis, known = log_axis(title, hours), hours[hours > 0]
    if not len(known) or known.max() > _CLOSE_SPAN * known.min():
        return axis
    ticks = [step * 10.0**power for power in range(*axis["range"]) for step in (1, 2, 5)]
    span = [math.log10(known.min() / 1.3), math.log10(known.max() * 1.3)]
    return axis | {"range": span, "tickvals": ticks, "ticktext": list(map(number, ticks))}


def _on_weibull_paper(shares: ArrayLike) -> Array:
    """The heights of shares failed on a scale on which a Weibull is a straight line against ln of the age."""
    return np.log(-np.log1p(-np.clip(np.asarray(shares, dtype=float), 1e-12, 1 - 1e-6)))


def _fitted(result: Result[History]) -> list[str]:
    return [name for name, group in result.detail.groups.items() if group.life]


def _probability_plot(view: View[History]) -> go.Figure:
    group = view.result.detail.groups[view.option]
    assert group.life
    ages, shares = group.lives.shares_failed(group.life.share_failed(group.lives.entry.min()))
    # A long record is thinned, least among the early failures, which lie furthest apart on this scale.
    shown = np.unique(np.geomspace(1, len(ages), _MOST_POINTS).round().astype(int)) - 1
    ages, shares = ages[shown], shares[shown]
    heights = _on_weibull_paper(shares)
    ends = np.array([ages[0] / 1.3, group.lives.longest * 1.3])
    points = go.Scatter(
        x=ages.tolist(),
        y=heights.tolist(),
        name="Failures",
        mode="markers",
        marker={"color": RED, "size": 8 if len(ages) < 50 else 5},
        hovertext=[f"{percent(share, 1)} by {number(age)} hours" for age, share in zip(ages, shares, strict=True)],
        hoverinfo="text",
    )
    fitted = line(
        ends, group.life.shape * (np.log(ends) - math.log(group.life.scale)), "Fitted Weibull", hoverinfo="skip"
    )
    y = {
        "title": "Share failed (%)",
        "tickvals": _on_weibull_paper(_SHARES).tolist(),
        "ticktext": [f"{100 * share:g}" for share in _SHARES],
        "range": [heights[0] - 0.8, heights[-1] + 0.8],
    }
    return figure([fitted, points], hours_axis("Age (running hours)", ends), y, height=_HEIGHT)


def _probability_caption(view: View[History]) -> str:
    group = view.result.detail.groups[view.option]
    suspended = count(int(group.lives.counts.sum() - group.lives.failures), "suspension")
    advice = f"The points allow for {suspended}; a bend in them suggests more than one cause."
    if group.only_hints_at_wear:
        advice = f"On such a record, chance puts the bounds above 1 too often. {advice}"
    return f"{group.name}: {group.pattern.value[0].lower()}{group.pattern.value[1:]} ({shape_text(group)}). {advice}"


def _costed(result: Result[History]) -> list[str]:
    groups = (group for group in result.detail.groups.values() if group.policy)
    return [group.name for group in sorted(groups, key=lambda group: group.pattern is not LifePattern.WEAR_OUT)]


def _cost(view: View[History]) -> go.Figure:
    group = view.result.detail.groups[view.option]
    assert group.policy
    best = group.replacement
    ages = np.linspace(0, max(2 * group.policy.life.scale, 1.3 * best[0] if best else 0), 201)[1:]
    if best and best[0] < ages[40]:  # An early minimum needs more points, or the line would cut across it.
        ages = np.sort(np.append(ages, best[0] * np.linspace(0.1, 2, 39)))
    traces = [
        line(ages, 100 * np.minimum(group.policy.relative_cost(ages), 100), "Replace at this age", BLUE),
        line([0, ages[-1]], [100, 100], "Run to failure", GREY, "dash"),
    ]
    if best and group.pattern is LifePattern.WEAR_OUT:
        traces.append(marker(best[0], 100 * (1 - best[1]), "", text=f"{rough(best[0])} h", side="bottom center"))
    y = {"title": "Cost (% of running to failure)", "range": [0, _HIGHEST_COST]}
    return figure(traces, number_axis("Replacement age (running hours)", minexponent=6), y, height=_HEIGHT)


def _cost_caption(view: View[History]) -> str:
    group = view.result.detail.groups[view.option]
    finding = f"On this fit, running to failure is cheapest for {group.name}."
    if group.replacement and group.pattern is LifePattern.WEAR_OUT:
        finding = f"The lowest point saves {percent(group.replacement[1])} for {group.name}."
    elif group.replacement:
        finding = f"Do not act on this curve: the record of {group.name} does not establish that age matters."
    return f"{finding} It does not apply to hidden failures, or those that harm people."


LIFE_CHARTS: tuple[Chart[History], ...] = (
    Chart(
        "Weibull",
        "Weibull probability plot",
        _probability_plot,
        _probability_caption,
        lambda result: bool(_fitted(result)),
        _fitted,
        "Group",
    ),
    Chart(
        "Replacement",
        "Cost against replacement age",
        _cost,
        _cost_caption,
        lambda result: bool(_costed(result)),
        _costed,
        "Group",
    ),
)
