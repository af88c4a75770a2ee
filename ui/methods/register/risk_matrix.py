"""The risk matrix of a register: today, and beside it as the plan leaves it."""

import pandas as pd
import plotly.graph_objects as go

from engine.methods.register.calculation import Ranking
from engine.methods.register.categories import risk_matrix
from engine.methods.register.declarations import CONSEQUENCE_CATEGORIES, OUTPUTS
from engine.model.method import Output
from engine.text.wording import count

from ...charts.chart import Chart, ClickedRows, View
from ...charts.style import INK, figure, risk_colours

_SIDE, _NEXT = 5, 5.6  # cells along a side, and where the second matrix starts
_TODAY, _AFTER = "Today", "After the plan"
_LISTED = ("tag", "name", "risk", "action", "corrected_frequency", "consequence")


def _states(ranking: Ranking) -> dict[str, pd.DataFrame]:
    return {_TODAY: ranking.items} | ({_AFTER: ranking.plan.items} if ranking.plan else {})


def _draw(view: View[Ranking]) -> go.Figure:
    """Each cell is drawn as a bar, since a heat map takes no clicks."""
    states, colours = _states(view.result.detail), risk_colours(range(2 * _SIDE - 1))
    cells = [(row, column) for row in range(_SIDE) for column in range(_SIDE)]
    traces = []
    for at, (state, items) in enumerate(states.items()):
        counts = risk_matrix(items).iloc[::-1, 1:].to_numpy().ravel().tolist()
        names = [f"{row + 1}{CONSEQUENCE_CATEGORIES[column]}" for row, column in cells]
        traces.append(
            go.Bar(
                x=[at * _NEXT + column for _, column in cells],
                y=[0.95] * len(cells),
                base=[row - 0.475 for row, _ in cells],
                width=0.94,
                marker_color=[colours[row + column] for row, column in cells],
                text=[f"<b>{amount:,}</b>" if amount else "" for amount in counts],
                textposition="inside",
                insidetextanchor="middle",
                textangle=0,
                textfont={"color": INK, "size": 16},
                customdata=[f"{state}:{name}" for name in names],
                hovertext=[f"{name}: {count(amount, 'item')}" for name, amount in zip(names, counts, strict=True)],
                hoverinfo="text",
                selected={"textfont": {"color": INK}},  # Plotly drops the click if only one of the two is set
                unselected={"marker": {"opacity": 0.6}, "textfont": {"color": INK}},
            )
        )
    x = {
        "title": "Consequence category (E costs most)",
        "tickvals": [at * _NEXT + column for at in range(len(states)) for column in range(_SIDE)],
        "ticktext": list(CONSEQUENCE_CATEGORIES) * len(states),
        "showgrid": False,
    }
    y = {
        "title": "Probability category (5 is likeliest)",
        "tickvals": list(range(_SIDE)),
        "ticktext": list("12345"),
        "range": [-0.5, _SIDE - (0.1 if _AFTER in states else 0.5)],
        "showgrid": False,
    }
    headings = [
        {"x": at * _NEXT + 2, "y": _SIDE - 0.3, "text": f"<b>{state}</b>", "showarrow": False}
        for at, state in enumerate(states)
    ]
    return figure(
        traces, x, y, barmode="overlay", hovermode="closest", annotations=headings if _AFTER in states else []
    )


def _cell(view: View[Ranking], key: str) -> ClickedRows | None:
    """The items in the cell that was clicked. `key` is its bar's `customdata`, such as "Today:3C"."""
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
    missing = int(view.result.detail.items["consequence"].isna().sum())
    left_out = f", without the {count(missing, 'item')} with no consequence" if missing else ""
    return f"The number of items in each cell{left_out}. Colours are no acceptance criteria."


RISK_MATRIX: Chart[Ranking] = Chart(
    "Risk matrix",
    "The risk matrix",
    _draw,
    _caption,
    lambda result: bool(result.detail.items["consequence"].notna().any()),
    rows=_cell,
    click_hint="Click a cell to list its items.",
)
