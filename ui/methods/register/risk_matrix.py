"""The risk matrix of a register with its limits: now, and beside that at the turnaround and after the plan.

Each cell is 1 wide and 1 high, with 1A centred on the origin. Within a cell both scales are logarithmic, so a limit
that lies between two bounds of a category is drawn through the cell.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine.maths.arrays import Array
from engine.methods.register.calculation import Ranking
from engine.methods.register.categories import risk_matrix, upper_limits
from engine.methods.register.declarations import CONSEQUENCE_CATEGORIES, OUTPUTS
from engine.model.method import Output
from engine.shared.days import to_date
from engine.text.wording import count, frequency

from ...charts.chart import Chart, ClickedRows, View
from ...charts.style import INK, figure, line, risk_colours

_SIDE, _NEXT = 5, 5.6  # cells along a side, and where the next matrix starts
_NOW, _AT, _AFTER = "Now", "At the turnaround", "After the plan"
_LISTED = ("tag", "name", "risk", "action", "corrected_frequency", "limit", "consequence")
_INPUT_HEIGHT = 250
_POINTS_IN_A_CELL = 9


def _states(ranking: Ranking) -> dict[str, pd.DataFrame]:
    states = {_NOW: ranking.items}
    if ranking.at_turnaround is not None and ranking.items["ages"].any():
        states[_AT] = ranking.at_turnaround
    if ranking.plan:
        states[_AFTER] = ranking.plan.items
    return states


def _draw(ranking: Ranking, states: Mapping[str, pd.DataFrame]) -> go.Figure:
    traces = [_cells(state, items, at * _NEXT) for at, (state, items) in enumerate(states.items())]
    headings = []
    if ranking.limits.are_set:
        across, up = _limit_line(ranking)
        for at in range(len(states)):
            traces.append(line(across + at * _NEXT, up, colour=INK, hoverinfo="skip").update(line_width=3.5))
    if len(states) > 1:
        for at, (state, items) in enumerate(states.items()):
            over = f"<br>{items['is_intolerable'].sum():,} intolerable" if ranking.limits.are_set else ""
            place = {"x": at * _NEXT + 2, "y": _SIDE - 0.45, "yanchor": "bottom"}
            headings.append({**place, "text": f"<b>{state}</b>{over}", "showarrow": False})
    x = {
        "title": "Consequence category (E costs most)",
        "tickvals": [at * _NEXT + column for at in range(len(states)) for column in range(_SIDE)],
        "ticktext": list(CONSEQUENCE_CATEGORIES) * len(states),
        "tickangle": 0,
        "range": [-0.55, (len(states) - 1) * _NEXT + _SIDE - 0.45],
        "showgrid": False,
    }
    y = {
        "title": "Probability category (5 is likeliest)",
        "tickvals": list(range(_SIDE)),
        "ticktext": list("12345"),
        "range": [-0.55, _SIDE + (0.3 if headings else -0.45)],
        "showgrid": False,
    }
    return figure(traces, x, y, barmode="overlay", hovermode="closest", annotations=headings)


def _cells(state: str, items: pd.DataFrame, left: float) -> go.Bar:
    """Each cell is drawn as a bar, since a heat map takes no clicks."""
    colours = risk_colours(range(2 * _SIDE - 1))
    cells = [(row, column) for row in range(_SIDE) for column in range(_SIDE)]
    names = [f"{row + 1}{CONSEQUENCE_CATEGORIES[column]}" for row, column in cells]
    counts, intolerable = (
        risk_matrix(each).iloc[::-1, 1:].to_numpy().ravel().tolist() for each in (items, items[items["is_intolerable"]])
    )
    return go.Bar(
        x=[left + column for _, column in cells],
        y=[0.95] * len(cells),
        base=[row - 0.475 for row, _ in cells],
        width=0.94,
        marker_color=[colours[row + column] for row, column in cells],
        text=[f"<b>{amount:,}</b>" if amount else "" for amount in counts],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": INK, "size": 15},
        customdata=[f"{state}:{name}" for name in names],
        hovertext=[
            f"{name}: {count(amount, 'item')}" + (f", {over:,} intolerable" if over else "")
            for name, amount, over in zip(names, counts, intolerable, strict=True)
        ],
        hoverinfo="text",
        selected={"textfont": {"color": INK}},  # Plotly drops the click if only one of the two is set
        unselected={"marker": {"opacity": 0.6}, "textfont": {"color": INK}},
    )


def _limit_line(ranking: Ranking) -> tuple[Array, Array]:
    """The points of the line on the first matrix. A category with no limit leaves a gap."""
    edges = np.arange(_SIDE + 1) - 0.5
    # The points stay just inside each column, so that each takes its own category's limit.
    across = np.linspace(edges[:-1] + 1e-6, edges[1:] - 1e-6, _POINTS_IN_A_CELL, axis=1).ravel()
    limits = ranking.limits.of(10 ** np.interp(across, edges, _log_bounds(ranking, "consequence")))
    up = np.interp(np.log10(limits), _log_bounds(ranking, "frequency"), edges)
    return across, np.where(np.isfinite(limits), up, np.nan)


def _log_bounds(ranking: Ranking, column: str) -> Array:
    """The six bounds of the five categories. The first and the last are open, and are drawn a factor of ten wide."""
    inner = np.log10(upper_limits(ranking.inputs, column))
    return np.concatenate([[inner[0] - 1], inner, [inner[-1] + 1]])


def limits_figure(ranking: Ranking) -> go.Figure:
    """The matrix on which limits are set. Each row is named by the limit that a click on it gives."""
    tops = [f"{row}: up to {frequency(top)}" for row, top in enumerate(upper_limits(ranking.inputs, "frequency"), 1)]
    drawn = _draw(ranking, {_NOW: ranking.items}).update_layout(height=_INPUT_HEIGHT)
    return drawn.update_yaxes(title={"text": "Leaks per year"}, ticktext=[*tops, "5: any number"])


def limit_clicked(ranking: Ranking, mark: str) -> tuple[str, float | None]:
    """The letter of a clicked cell, and the upper bound of its row. The top row has none."""
    row, letter = mark[-2], mark[-1]
    return letter, [*upper_limits(ranking.inputs, "frequency").tolist(), None][int(row) - 1]


def _cell(view: View[Ranking], key: str) -> ClickedRows | None:
    """The items in the cell that was clicked. `key` is its bar's `customdata`, such as "Now:3C"."""
    state, _, name = key.partition(":")
    items = _states(view.result.detail).get(state)
    if items is None:
        return None
    items = items[(items["probability_category"] == int(name[0])) & (items["consequence_category"] == name[1])]
    known = {**OUTPUTS["equipment"].columns, "action": "Action"}
    labels = {column: known[column] for column in _LISTED if column in items}
    heading = f"{count(len(items), 'item')} in cell {name} {state.lower()}"
    return ClickedRows(Output(heading, labels), items.sort_values("risk", ascending=False, kind="stable")[list(labels)])


def _caption(view: View[Ranking]) -> str:
    ranking = view.result.detail
    missing, states = int(ranking.items["consequence"].isna().sum()), _states(ranking)
    left_out = f", without the {count(missing, 'item')} with no consequence" if missing else ""
    parts = [f"The number of items in each cell{left_out}."]
    if ranking.items["ages"].any():
        same_day = ", and the plan is shown for that day" if _AFTER in states else ""
        parts.append(f"Now is {to_date(ranking.dates.review)}{same_day}.")
    if _AT in states:
        parts.append(f"The turnaround on {to_date(ranking.dates.turnaround)} is shown with nothing done before it.")
    if ranking.limits.are_set:
        parts.append("Above the black line an item is intolerable; the colours are no acceptance criteria.")
    else:
        parts.append("No limit is set, and the colours are no acceptance criteria.")
    return " ".join(parts)


RISK_MATRIX: Chart[Ranking] = Chart(
    "Risk matrix",
    "The risk matrix",
    lambda view: _draw(view.result.detail, _states(view.result.detail)),
    _caption,
    lambda result: bool(result.detail.items["consequence"].notna().any()),
    rows=_cell,
    click_hint="Click a cell to list its items.",
)
