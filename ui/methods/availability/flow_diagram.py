"""The train as a flow diagram. It runs downwards, so that it fits a phone and can be as long as the train is.

Each section is a box with its units beside it, one on a line. The y axis counts those lines.
"""

from typing import Any

import plotly.graph_objects as go

from engine.maths.flow_line.estimates import Estimate
from engine.methods.availability.calculation import Production
from engine.methods.availability.phrases import tonnes_text
from engine.methods.availability.plant import Unit
from engine.text.wording import hours_text, number, stated_percent

from ...charts.chart import View
from ...charts.style import BLUE, GREEN, GREY, ORANGE, figure, safe, tick, tinted

_LINE_PIXELS = 21
_MOST_UNITS = 40  # Only the costliest are drawn.
_MOST_SQUARES = 4  # A longer row is given in figures.
_ARROW, _TANK = 0.55, 1.0  # Their heights, in lines.
_BOX_RIGHT, _FIRST_SQUARE, _SQUARE_STEP, _NAME_LEFT = 0.3, 0.33, 0.03, 0.445


class _Drawing:
    def __init__(self, production: Production) -> None:
        self.production = production
        self.shapes: list[dict[str, Any]] = []
        self.labels: list[dict[str, Any]] = []
        self.squares: dict[bool, list[tuple[float, float, str]]] = {False: [], True: []}  # by whether each is a spare
        self.y = 0.0

    def label(self, text: str, x: float, y: float, anchor: str = "center", **font: Any) -> None:
        style = {"showarrow": False, "xanchor": anchor, "font": {"size": 12, **font}}
        self.labels.append({"text": text, "x": x, "y": y, **style})

    def shape(self, kind: str, left: float, right: float, height: float, colour: str) -> None:
        style = {"fillcolor": tinted(colour, 0.16), "line": {"color": colour, "width": 1.5}, "layer": "below"}
        self.shapes.append({"type": kind, "x0": left, "x1": right, "y0": self.y, "y1": self.y + height, **style})

    def arrow(self) -> None:
        self.label("▼", _BOX_RIGHT / 2, self.y + _ARROW / 2, color=GREY, size=9)
        self.y += _ARROW

    def tank(self, hours: float) -> None:
        self.shape("circle", 0.02, _BOX_RIGHT - 0.02, _TANK, GREEN)
        self.label(f"Tank, {number(hours, 3)} h", _BOX_RIGHT / 2, self.y + _TANK / 2, size=11)
        self.y += _TANK

    def section(self, at: int) -> None:
        production = self.production
        capacity = production.plant.train.capacities[at]
        own = [pair for pair in production.unit_gains if pair[0].row.section == at]
        shown = [pair for pair in production.unit_gains[:_MOST_UNITS] if pair[0].row.section == at]
        lines = len(shown) + (len(own) > len(shown))
        height = max(lines, 2)
        self.shape("rect", 0.003, _BOX_RIGHT, height, BLUE if capacity >= 1 else ORANGE)
        name = tick(production.plant.section_name(at) or "The train", 16, 1)
        self.label(f"<b>{name}</b><br>{stated_percent(capacity)} capacity", _BOX_RIGHT / 2, self.y + height / 2)
        first = self.y + (height - lines + 1) / 2
        for line, (unit, gain) in enumerate(sorted(shown, key=lambda pair: pair[0].record.line)):
            self.unit(unit, gain, first + line)
        if len(own) > len(shown):
            self.label(f"{len(own) - len(shown)} that cost less", _NAME_LEFT, first + len(shown), "left", color=GREY)
        self.y += height

    def unit(self, unit: Unit, gain: Estimate, y: float) -> None:
        row = unit.row
        hover = (
            f"{safe(unit.name)}: {row.required} of {row.count} needed<br>"
            f"MTBF {hours_text(row.mtbf)}, repair {hours_text(row.repair_hours)}"
        )
        if row.count > _MOST_SQUARES:
            self.label(f"{row.required}/{row.count}", _FIRST_SQUARE - 0.012, y, "left", size=11)
        else:
            for at in range(row.count):
                self.squares[at >= row.required].append((_FIRST_SQUARE + at * _SQUARE_STEP, y, hover))
        weight = "bold" if any(each is unit for each in self.production.costliest_units) else "normal"
        self.label(tick(unit.name, 24, 1), _NAME_LEFT, y, "left", weight=weight)
        self.label(
            tonnes_text(self.production.plant, gain.value) if gain.is_told else "–", 1, y, "right", weight=weight
        )


def flow_diagram(view: View[Production]) -> go.Figure:
    drawing = _Drawing(view.result.detail)
    for at, tank in enumerate(view.result.detail.plant.train.tanks):
        if at:
            drawing.arrow()
        drawing.section(at)
        if tank:
            drawing.arrow()
            drawing.tank(tank)
    traces = []
    for is_spare, squares in drawing.squares.items():
        if squares:
            x, y, hover = zip(*squares, strict=True)
            style = {"symbol": "square-open" if is_spare else "square", "size": 8, "color": BLUE, "line_width": 1.5}
            name = "Spare" if is_spare else "Needed"
            traces.append(
                go.Scatter(x=x, y=y, name=name, mode="markers", marker=style, hovertext=hover, hoverinfo="text")
            )
    drawing.label("To gain a year", 1, -0.75, "right", color=GREY)
    return figure(
        traces,
        {"visible": False, "range": [0, 1]},
        {"visible": False, "range": [drawing.y + 0.1, -1.5]},
        shapes=drawing.shapes,
        annotations=drawing.labels,
        height=round(_LINE_PIXELS * (drawing.y + 1.6)) + 4,
        margin={"l": 2, "r": 2, "t": 2, "b": 2},
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "top", "bgcolor": "rgba(0,0,0,0)"},
        showlegend=True,
    )
