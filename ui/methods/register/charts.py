"""Charts of a plant register."""

import pandas as pd
import plotly.graph_objects as go

from engine.methods.register.calculation import FACTORS, Ranking
from engine.methods.register.declarations import OUTPUTS
from engine.text.wording import count, frequency, number, percent

from ...charts.chart import Chart, ClickedRows, View
from ...charts.style import (
    BLUE,
    FAINT,
    GREY,
    MAX_BARS,
    ORANGE,
    bars,
    dots,
    figure,
    line,
    log_axis,
    name_axis,
    safe,
)
from .outlook_charts import ONE_ITEM, OUTLOOK
from .risk_matrix import RISK_MATRIX
from .spending_chart import SPENDING

_LEADERS = 10
_ALL = "The leading items "  # The space at its end keeps this choice apart from any tag, which never has one.


def _named(ranking: Ranking, most: int) -> list[str]:
    items = ranking.items.head(most)
    return [f"{tag} {name}".strip() for tag, name in zip(items["tag"], items["name"].fillna(""), strict=True)]


def _main_items(view: View[Ranking]) -> go.Figure:
    ranking = view.result.detail
    # An unknown risk is ranked last, and a bar of 0 would pass it off as none.
    items = ranking.items.head(_LEADERS).dropna(subset=ranking.measure)
    names = _named(ranking, len(items))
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
    drawn = bars(
        dict(zip(names, items[ranking.measure], strict=True)),
        (title, "Item"),
        lambda amount: number(amount, 3),
        colours,
        earlier,
    )
    removed = _removed(ranking)
    if len(removed):
        hatching = {
            "shape": "/",
            "fgcolor": "white",
            "fgopacity": 0.9,
            "bgcolor": "rgba(0,0,0,0)",
            "solidity": 0.45,
            "size": 7,
        }
        drawn.add_bar(
            x=removed["risk_removed"].tolist(),
            base=removed["risk_left"].tolist(),
            y=removed["item"].tolist(),
            orientation="h",
            width=next(trace.width for trace in reversed(drawn.data) if trace.type == "bar"),
            marker={"color": "rgba(0,0,0,0)", "pattern": hatching},
            hovertext=[
                f"{safe(name)} leaves {number(left, 3)}"
                for name, left in zip(removed["name"], removed["risk_left"], strict=True)
            ],
            hoverinfo="text",
            showlegend=False,
        )
    return drawn


def _removed(ranking: Ranking) -> pd.DataFrame:
    """The plan's actions that remove risk from the leading items."""
    if ranking.plan is None:
        return pd.DataFrame()
    taken = ranking.plan.taken
    return taken[(taken["item"] < _LEADERS) & (taken["risk_removed"] > 0)]


def _frequencies(view: View[Ranking]) -> go.Figure:
    ranking = view.result.detail
    items = ranking.items.head(MAX_BARS)
    series = {"Generic": items["generic_frequency"].tolist(), "Corrected": items["corrected_frequency"].tolist()}
    axis = log_axis("Leak frequency (per year)", [value for values in series.values() for value in values])
    return dots(_named(ranking, MAX_BARS), series, axis, "Item, by rank", (GREY, ORANGE))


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


def _factors(view: View[Ranking]) -> go.Figure:
    return _frequencies(view) if view.option == _ALL else _chain(view)


def _sections(view: View[Ranking]) -> go.Figure:
    totals = view.now("sections", "section", "total")
    return bars(totals, ("Leak frequency (per year)", "Section"), frequency).update_xaxes(minexponent=1, nticks=5)


def _factors_caption(view: View[Ranking]) -> str:
    if view.option == _ALL:
        return "The axis is logarithmic: each step is ten times the last."
    return f"For {view.option}. Each factor multiplies the frequency above it."


def _main_caption(view: View[Ranking]) -> str:
    ranking = view.result.detail
    share = percent(min(ranking.items["share"].head(ranking.main_items).sum(), 1))
    leaders = f"The first {count(ranking.main_items, 'item')}, in orange, carry {share} of it all."
    if ranking.main_items == 1:
        leaders = f"The first item, in orange, carries {share} of it all."
    if unknown := int(ranking.items[ranking.measure].isna().sum()):
        leaders += f" That is without the {count(unknown, 'item')} with no consequence."
    return leaders + (" The hatched part is what the plan removes." if len(_removed(ranking)) else "")


CHARTS: tuple[Chart[Ranking], ...] = (
    OUTLOOK,
    RISK_MATRIX,
    Chart("Main items", "The items that carry most", _main_items, _main_caption),
    ONE_ITEM,
    SPENDING,
    Chart(
        "Sections",
        "Leaks by section",
        _sections,
        "The corrected frequencies of each section's items, added up.",
        lambda result: bool(result.detail.items["section"].notna().any()),
        rows=lambda view, mark: ClickedRows(OUTPUTS["sections"], view.result.tables["sections"]),
    ),
    Chart(
        "Factors",
        "From generic to corrected frequency",
        _factors,
        _factors_caption,
        options=lambda result: [_ALL, *result.detail.items["tag"]],
        option_label="Item",
    ),
)
