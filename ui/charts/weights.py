"""Charts of the weighted tree."""

import plotly.graph_objects as go

from engine import Result
from engine.maths.tree import TOP
from engine.methods.ahp.ranking import Choice
from engine.methods.hierarchy.weights import Hierarchy

from .chart import Chart, View
from .style import INK, SERIES, bars, figure, safe, share_text, stacked_bars, tick, tinted

OVERALL = "All lowest indicators, overall"


def _groups(result: Result) -> dict[str, int]:
    outline = result.detail.hierarchy.outline
    return {f"Within {outline.label_of(node)}" if node != TOP else "Top level": node for node in outline.tree.groups}


def _branch_colours(hierarchy: Hierarchy) -> list[str]:
    tree = hierarchy.outline.tree
    is_flat = len(tree.groups) == 1
    return [
        SERIES[0 if is_flat else tree.groups[TOP].index(tree.lineage(node)[-1]) % len(SERIES)]
        for node in range(len(tree.parents))
    ]


def _weights(view: View) -> go.Figure:
    hierarchy: Hierarchy = view.result.detail.hierarchy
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


def _hierarchy(view: View) -> go.Figure:
    hierarchy: Hierarchy = view.result.detail.hierarchy
    outline, tree = hierarchy.outline, hierarchy.outline.tree
    nodes = range(len(outline.ids))
    shares = [share_text(weight) for weight in hierarchy.overall]
    trace = go.Icicle(
        ids=[str(TOP), *map(str, nodes)],
        parents=["", *map(str, tree.parents)],
        labels=["All", *(f"{tick(outline.labels[node], 20)} {shares[node]}" for node in nodes)],
        values=[0, *(0 if node in tree.groups else hierarchy.overall[node] for node in nodes)],
        marker_colors=[tinted("#D5DDE5", 1), *(_pale(colour) for colour in _branch_colours(hierarchy))],
        hovertext=["", *(f"{safe(outline.labels[node])}: {shares[node]}" for node in nodes)],
        hoverinfo="text",
        textfont_color=INK,
        sort=False,
    )
    return figure(
        [trace], {"visible": False}, {"visible": False}, height=420, uniformtext={"minsize": 10, "mode": "hide"}
    )


def _pale(colour: str) -> str:
    return f"rgb({','.join(str((int(colour[at : at + 2], 16) + 255) // 2) for at in (1, 3, 5))})"


def _alternatives(view: View) -> go.Figure:
    earlier = view.before("alternatives", "name", "priority")
    return bars(
        view.now("alternatives", "name", "priority"),
        ("Priority (%)", "Alternative"),
        baseline=earlier,
    )


def _makeup(view: View) -> go.Figure:
    choice: Choice = view.result.detail
    outline = choice.hierarchy.outline
    parts = {
        outline.labels[leaf]: row.tolist() for leaf, row in zip(outline.tree.leaves, choice.contributions, strict=True)
    }
    return stacked_bars(choice.alternatives, parts, ("Priority (%)", "Alternative"))


def _has_alternatives(result: Result) -> bool:
    return bool(result.detail.alternatives)


WEIGHTS = Chart(
    "Weights",
    "Weight of each indicator",
    _weights,
    "An overall weight is the product of the weights down its branch. Each branch has its own colour.",
    options=lambda result: [OVERALL, *_groups(result)] if len(_groups(result)) > 1 else [OVERALL],
    option_label="Show",
)
AHP_CHARTS = (
    Chart(
        "Alternatives",
        "Priority of each alternative",
        _alternatives,
        "The longest bar is the best option.",
        _has_alternatives,
    ),
    WEIGHTS,
    Chart("Hierarchy", "The hierarchy", _hierarchy, "From left to right, each group divides its height by weight."),
    Chart(
        "Make-up",
        "Where each priority comes from",
        _makeup,
        "Each segment is what one indicator adds.",
        _has_alternatives,
    ),
)
