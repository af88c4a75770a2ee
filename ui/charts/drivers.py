import pandas as pd
import plotly.graph_objects as go

from ..formatting import cell
from .style import BLUE, GREY, ORANGE, figure, name_axis, number_axis, rows_height, safe

_SHOWN = 12


def tornado(drivers: pd.DataFrame, headline: str) -> go.Figure:
    top, base = drivers.head(_SHOWN), float(drivers["base"].iloc[0])
    traces = [
        go.Bar(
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
        # Two widths, so that both bars show where they point the same way.
        for end, name, colour, width in (("low", "Input lowered", BLUE, 0.7), ("high", "Input raised", ORANGE, 0.5))
    ]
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
