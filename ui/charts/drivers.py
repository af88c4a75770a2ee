"""The tornado chart: how far the result moves as each input is lowered and raised."""

import pandas as pd
import plotly.graph_objects as go

from ..formatting import cell
from .style import BLUE, GREY, ORANGE, figure, name_axis, number_axis, rows_height, safe

_SHOWN = 12


def tornado(drivers: pd.DataFrame, headline: str) -> go.Figure:
    """`drivers` is the what-if's table of that name, and `headline` names the figure that moves."""
    top, base = drivers.head(_SHOWN), float(drivers["base"].iloc[0])

    def bars_to(end: str, name: str, colour: str, width: float) -> go.Bar:
        return go.Bar(
            x=(top[end] - base).tolist(),
            y=list(range(len(top))),
            base=base,
            orientation="h",
            name=name,
            marker_color=colour,
            width=width,
            hovertext=[f"{safe(row['input'])}, {row[f'{end}_input']}: {cell(row[end])}" for _, row in top.iterrows()],
            hoverinfo="text",
        )

    # The widths differ, so that both bars show where they point the same way.
    traces = [bars_to("low", "Input lowered", BLUE, 0.7), bars_to("high", "Input raised", ORANGE, 0.5)]
    now = {
        "type": "line",
        "x0": base,
        "x1": base,
        "y0": 0,
        "y1": 1,
        "yref": "paper",
        "line": {"color": GREY, "width": 1.5},
    }
    names = name_axis(top["input"].tolist(), "Input", len(drivers))
    x = number_axis(f"{headline}<br>now {cell(base)}", showgrid=True, minexponent=7 if base >= 1 else 3)
    return figure(traces, x, names, barmode="overlay", shapes=[now], height=rows_height(len(top)) + 20)
