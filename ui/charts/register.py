"""Charts of a plant register."""

import plotly.graph_objects as go

from engine import Result
from engine.methods.register.calculation import FACTORS, MAIN_SHARE, Ranking
from engine.methods.register.declarations import CONSEQUENCE_CATEGORIES, OUTPUTS
from engine.text.wording import count, frequency, number

from .chart import Chart, View
from .style import (
    BLUE,
    FAINT,
    GREY,
    INK,
    MAX_BARS,
    ORANGE,
    RISK_SCALE,
    bars,
    dots,
    figure,
    line,
    log_axis,
    name_axis,
    safe,
)

_LEADERS = 12


def _named(ranking: Ranking, most: int) -> list[str]:
    items = ranking.items.head(most)
    return [f"{tag} {name}".strip() for tag, name in zip(items["tag"], items["name"].fillna(""), strict=True)]


def _main_items(view: View[Ranking]) -> go.Figure:
    ranking = view.result.detail
    names, items = _named(ranking, _LEADERS), ranking.items.head(_LEADERS)
    earlier = None
    if view.baseline and view.baseline.detail.measure == ranking.measure:
        before = view.baseline.detail.items.set_index("tag")[ranking.measure]
        earlier = dict(zip(names, before.reindex(items["tag"]), strict=True))
    title = (
        f"Risk ({safe(ranking.currency, 12) or 'cost'} per year)"
        if ranking.measure == "risk"
        else "Corrected frequency (per year)"
    )
    colours = [ORANGE if at < ranking.main_items else BLUE for at in range(len(names))]
    return bars(
        dict(zip(names, items[ranking.measure].fillna(0), strict=True)),
        (title, "Item"),
        lambda amount: number(amount, 3),
        colours,
        earlier,
    )


def _frequencies(view: View[Ranking]) -> go.Figure:
    ranking = view.result.detail
    items = ranking.items.head(MAX_BARS)
    series = {"Generic": items["generic_frequency"].tolist(), "Corrected": items["corrected_frequency"].tolist()}
    axis = log_axis("Leak frequency (per year)", [value for values in series.values() for value in values])
    return dots(_named(ranking, MAX_BARS), series, axis, "Item, by rank", (GREY, ORANGE))


def _matrix(view: View[Ranking]) -> go.Figure:
    counts = view.result.tables["risk_matrix"].iloc[::-1, 1:].to_numpy()
    trace = go.Heatmap(
        z=[[row + column for column in range(5)] for row in range(5)],
        text=[[f"<b>{amount:,}</b>" if amount else "" for amount in row] for row in counts],
        texttemplate="%{text}",
        textfont={"color": INK, "size": 16},
        colorscale=list(RISK_SCALE),
        showscale=False,
        xgap=3,
        ygap=3,
        hoverinfo="skip",
    )
    ticks = {"tickvals": list(range(5)), "showgrid": False}
    x = {"title": "Consequence category (E costs most)", "ticktext": list(CONSEQUENCE_CATEGORIES), **ticks}
    return figure([trace], x, {"title": "Probability category (5 is likeliest)", "ticktext": list("12345"), **ticks})


def _chain(view: View[Ranking]) -> go.Figure:
    ranking = view.result.detail
    factors, running = ranking.chain(view.option)
    labels = OUTPUTS["equipment"].columns
    names = [
        "Generic frequency",
        *(f"{labels[name]} × {number(factor, 3)}" for name, factor in zip(FACTORS, factors, strict=True)),
    ]
    texts = [frequency(value) for value in running]
    trace = line(
        running,
        range(len(names)),
        colour=FAINT,
        mode="lines+markers+text",
        text=texts,
        textposition="top right",
        marker={"size": 12, "color": ORANGE},
        cliponaxis=False,
    )
    axis = log_axis("Leak frequency so far (per year)", [*running, 3 * max(running)])
    return figure([trace], axis, name_axis(names, "Step"), height=320)


def _tags(result: Result[Ranking]) -> list[str]:
    return result.detail.items["tag"].tolist()


CHARTS: tuple[Chart[Ranking], ...] = (
    Chart(
        "Main items",
        "The items that carry most",
        _main_items,
        lambda view: (
            f"The first {count(view.result.detail.main_items, 'item')}, in orange, carry {MAIN_SHARE:.0%} of it all."
        ),
    ),
    Chart(
        "Risk matrix",
        "The risk matrix",
        _matrix,
        "The number of items in each cell. Colours are no acceptance criteria.",
        lambda result: bool(result.detail.items["consequence"].notna().any()),
    ),
    Chart(
        "Frequencies",
        "Generic against corrected frequency",
        _frequencies,
        "The axis is logarithmic: each step is ten times the last.",
    ),
    Chart(
        "Factors",
        "From generic to corrected frequency",
        _chain,
        lambda view: f"For {view.option}. Each factor multiplies the frequency above it.",
        options=_tags,
        option_label="Item",
    ),
)
