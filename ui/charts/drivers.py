"""The tornado chart: how far the result moves as each input is lowered and raised."""

import pandas as pd
import plotly.graph_objects as go

from engine.shared.drivers import driver_names

from ..formatting import cell
from .style import BLUE, GREY, ORANGE, figure, name_axis, number_axis, rows_height, safe

_SHOWN = 12


def tornado(drivers: pd.DataFrame, headline: str) -> go.Figure:
    """`drivers` is the what-if's table of that name, and `headline` names the figure that moves."""
    top = {name: drivers[name].tolist()[:_SHOWN] for name in drivers.columns}
    base, names = float(top["base"][0]), driver_names(drivers)[:_SHOWN]

    def bars_to(end: str, name: str, colour: str, width: float) -> dict[str, object]:
        moves = zip(names, top[f"{end}_input"], top[end], strict=True)
        return {
            "type": "bar",
            "x": [value - base for value in top[end]],
            "y": list(range(len(names))),
            "base": base,
            "orientation": "h",
            "name": name,
            "marker": {"color": colour},
            "width": width,
            "hovertext": [f"{safe(moved)}, {to}: {cell(value)}" for moved, to, value in moves],
            "hoverinfo": "text",
        }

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
    y = name_axis(names, "Input", len(drivers))
    x = number_axis(f"{headline}<br>now {cell(base)}", showgrid=True, minexponent=7 if base >= 1 else 3)
    return figure(traces, x, y, barmode="overlay", shapes=[now], height=rows_height(len(names)) + 20)
