"""Charts of the weighted tree."""

import numpy as np
import plotly.graph_objects as go

from engine import Result
from engine.maths.tree import TOP
from engine.shared.hierarchy.weights import Hierarchy, Weighted

from ..charts.chart import Chart, View
from ..charts.style import FAINT, GREY, SERIES, bars, figure, line, share_text, tick

OVERALL = "All lowest indicators, overall"
_MAX_NODES = 150


def _groups(result: Result[Weighted]) -> dict[str, int]:
    """The node of each group, by the label under which the reader can choose it."""
    outline = result.detail.hierarchy.outline
    return {f"Within {outline.label_of(node)}" if node != TOP else "Top level": node for node in outline.tree.groups}


def _branch_colours(hierarchy: Hierarchy) -> list[str]:
    """A colour for each node: that of the top-level criterion which it is under."""
    tree = hierarchy.outline.tree
    is_flat = len(tree.groups) == 1
    return [
        SERIES[0 if is_flat else tree.groups[TOP].index(tree.lineage(node)[-1]) % len(SERIES)]
        for node in range(len(tree.parents))
    ]


def _weights(view: View[Weighted]) -> go.Figure:
    hierarchy = view.result.detail.hierarchy
    outline, is_overall = hierarchy.outline, view.option == OVERALL
    weights = hierarchy.overall if is_overall else hierarchy.local
    nodes = sorted(
        outline.tree.leaves if is_overall else outline.tree.groups[_groups(view.result)[view.option]],
        key=lambda node: -weights[node],
    )
    colours = _branch_colours(hierarchy)
    return bars(
        {outline.labels[node]: weights[node] for node in nodes},
        ("Overall weight (%)" if is_overall else "Weight within the group (%)", "Indicator"),
        colours=[colours[node] for node in nodes],
        baseline=view.before("weights", "name", "global" if is_overall else "local"),
    )


def _hierarchy(view: View[Weighted]) -> go.Figure:
    """An indented tree, in which every name has a row of its own however small its weight."""
    hierarchy = view.result.detail.hierarchy
    outline = hierarchy.outline
    parents = outline.tree.parents[:_MAX_NODES]
    depths = [len(outline.tree.lineage(node)) for node in range(len(parents))]
    # Each node hangs from its parent by a line that goes down and then across. None breaks the line between nodes.
    x: list[int | None] = []
    y: list[int | None] = []
    for node, (parent, depth) in enumerate(zip(parents, depths, strict=True)):
        x += [depth - 1, depth - 1, depth, None]
        y += [parent, node, node, None]
    weights = hierarchy.overall[:_MAX_NODES]
    nodes = go.Scatter(
        x=[0, *depths],
        y=list(range(TOP, len(parents))),
        mode="markers+text",
        text=[
            " <b>All</b>",
            *(
                f" {tick(name, 34, 1)}  <b>{share_text(weight)}</b>"
                for name, weight in zip(outline.labels, weights, strict=False)
            ),
        ],
        textposition="middle right",
        marker={
            "color": [GREY, *_branch_colours(hierarchy)],
            "size": [10, *(6 + 18 * np.sqrt(np.minimum(weights, 1)))],
            "opacity": 1,
        },
        hoverinfo="skip",
        cliponaxis=False,
    )
    across = {"visible": False, "range": [-0.4, max(depths) + 10]}
    down = {"visible": False, "range": [len(parents) - 0.3, -1.7]}
    return figure([line(x, y, colour=FAINT, hoverinfo="skip"), nodes], across, down, height=70 + 27 * len(parents))


WEIGHTS = Chart(
    "Weights",
    "Weight of each indicator",
    _weights,
    "An overall weight is the product of the weights down its branch. Each branch has its own colour.",
    options=lambda result: [OVERALL, *_groups(result)] if len(_groups(result)) > 1 else [OVERALL],
    option_label="Show",
)
HIERARCHY = Chart(
    "Hierarchy", "The hierarchy", _hierarchy, f"Each item with its overall weight, up to {_MAX_NODES} items."
)
