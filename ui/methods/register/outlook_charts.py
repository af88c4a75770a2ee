"""The next ten years of a register, if nothing is done: the plant's risk, and one item against its limit."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from engine import Result
from engine.maths.arrays import Array
from engine.methods.register.calculation import Ranking
from engine.shared.days import FURTHEST_YEARS, YEAR, to_date, to_dates
from engine.text.wording import count, frequency, listing

from ...charts.chart import Chart, View
from ...charts.style import GREY, RED, figure, line, log_axis, marker, number_axis, safe

_YEARS = 10
_POINTS = 41
_MOST_MARKS = 40  # of days on which an item crosses its limit
_NAME_YEARS = 1.8  # about the width of a name along the axis
_WIDEST_LINEAR = 30  # A curve that grows by more than this factor gets a logarithmic axis.


def _days(ranking: Ranking, marked: Iterable[float] = ()) -> Array:
    """The days for which a curve is worked out: each quarter, and those of the marks on it."""
    start = ranking.dates.review
    days = np.array([*np.linspace(start, start + _YEARS * YEAR, _POINTS).round(), *marked])
    return np.unique(days[_is_shown(ranking, days)])


def _is_shown(ranking: Ranking, day: Any) -> Any:
    return day <= ranking.dates.review + _YEARS * YEAR + 1


def _over_time(ranking: Ranking, traces: Iterable[go.Scatter], y: dict[str, Any]) -> go.Figure:
    """A figure of the ten years, with the turnarounds marked."""
    dates, shapes, labels = ranking.dates, [], []
    following = "Following (assumed)" if dates.following_is_assumed else "Following"
    # The two labels lean away from each other, unless the first would then stand over the axis.
    first_anchor = "right" if dates.turnaround - dates.review > 2.5 * YEAR else "center"
    for name, day, anchor in (("Turnaround", dates.turnaround, first_anchor), (following, dates.following, "left")):
        if _is_shown(ranking, day):
            date, style = to_date(day), {"color": GREY, "width": 1.5, "dash": "dash"}
            ends = {"x0": date, "x1": date, "y0": 0, "y1": 1, "yref": "paper"}
            shapes.append({"type": "line", **ends, "line": style, "layer": "below"})
            if day > dates.review + 6 * YEAR:  # There it would run over the edge of a phone.
                anchor = "center" if day < dates.review + 8.5 * YEAR else "right"
            place = {"x": date, "y": 1, "yref": "paper", "xanchor": anchor, "yanchor": "bottom", "align": anchor}
            labels.append({**place, "text": f"{name}<br>{date}", "showarrow": False})
    span = to_dates([dates.review - 0.15 * YEAR, dates.review + (_YEARS + 0.15) * YEAR]).tolist()
    x = {"title": "Year", "type": "date", "range": span, "hoverformat": "%Y-%m-%d"}
    margin = {"l": 8, "r": 16, "t": 40 if labels else 16, "b": 8}
    return figure(traces, x, y, shapes=shapes, annotations=labels, margin=margin, showlegend=False)


def _crossings(ranking: Ranking) -> dict[float, list[str]]:
    """The tags that become intolerable in the ten years, by the day. Those that are so already have the first."""
    items = ranking.items[_is_shown(ranking, ranking.items["intolerable_from"])]
    by_day: dict[float, list[str]] = {}
    for day, tag in zip(items["intolerable_from"], items["tag"], strict=True):
        by_day.setdefault(day, []).append(tag)
    return dict(sorted(by_day.items()))


def _outlook(view: View[Ranking]) -> go.Figure:
    ranking = view.result.detail
    crossings = dict(list(_crossings(ranking).items())[:_MOST_MARKS])
    path = ranking.outlook_on(_days(ranking, crossings))
    is_risk = ranking.measure == "risk"
    heights = pd.Series(path["risk" if is_risk else "frequency"].to_numpy(), path["day"].to_numpy())
    texts = [safe(ranking.sum_text(height) if is_risk else frequency(height)) for height in heights]
    traces = [line(to_dates(heights.index), heights, hovertext=texts, hoverinfo="x+text")]
    # A name goes on the side that is free and clear of the turnarounds' lines, or else is left to the pointer.
    last_named, width = {"bottom right": -math.inf, "top left": -math.inf}, _NAME_YEARS * YEAR
    for day, tags in crossings.items():
        is_near_a_line = any(
            0 < stop - day < 0.7 * width for stop in (ranking.dates.turnaround, ranking.dates.following)
        )
        sides = sorted(last_named, reverse=is_near_a_line and day > ranking.dates.review + 0.7 * width)
        side = next((side for side in sides if day - last_named[side] > width), None)
        mark = marker(to_date(day), heights[day], "")
        if side:
            last_named[side] = day
            mark.update(text=[safe(tags[0], 14) if len(tags) == 1 else count(len(tags), "item")], textposition=side)
        hover = f"Intolerable from {to_date(day)}: {safe(listing(tags))}"
        traces.append(mark.update(marker_size=10, hovertext=hover, hoverinfo="text"))
    title = f"Risk ({safe(ranking.currency, 12) or 'cost'} per year)" if is_risk else "Leaks in the plant (per year)"
    if heights.max() > _WIDEST_LINEAR * heights.min() or not is_risk:
        return _over_time(ranking, traces, log_axis(title, heights))
    plain = {"exponentformat": "none"} if 1 <= heights.max() < 1e9 else {}
    return _over_time(ranking, traces, number_axis(title, rangemode="tozero", **plain))


def _outlook_caption(view: View[Ranking]) -> str:
    ranking = view.result.detail
    ageing, crossings = int(ranking.items["ages"].sum()), _crossings(ranking)
    parts = ["With nothing repaired and no new reading."]
    if crossings:
        first = f" (the first {_MOST_MARKS} days)" if len(crossings) > _MOST_MARKS else ""
        parts.append(f"A red dot marks the day from which an item is intolerable{first}.")
    if ageing < len(ranking.items):
        parts.append(
            f"Ageing is known for {ageing:,} of the {len(ranking.items):,} items; the others stay as they are."
        )
    if ranking.is_rough:
        parts.append("Costs come from letters, so read only the order of size.")
    return " ".join(parts)


def _ageing_tags(result: Result[Ranking]) -> list[str]:
    """The one that is next to cross its limit comes first."""
    items = result.detail.items[result.detail.items["ages"]]
    return items.sort_values(["is_intolerable", "intolerable_from"], kind="stable")["tag"].tolist()


def _item_of(view: View[Ranking]) -> "pd.Series[Any]":
    items = view.result.detail.items
    return items[items["tag"] == view.option].iloc[0]


def _item(view: View[Ranking]) -> go.Figure:
    ranking, item = view.result.detail, _item_of(view)
    limit, crossing = item["limit"], item["intolerable_from"]
    days = _days(ranking, [crossing])
    path = ranking.frequency_path(view.option, days)
    traces = [line(to_dates(days), path, hovertext=list(map(frequency, path)), hoverinfo="x+text")]
    if math.isfinite(limit):
        traces.append(line(to_dates(days[[0, -1]]), [limit] * 2, colour=RED, hoverinfo="skip"))
    if _is_shown(ranking, crossing):
        traces.append(marker(to_date(crossing), path[days.searchsorted(crossing)], "").update(hoverinfo="x"))
    drawn = _over_time(ranking, traces, log_axis("Leak frequency (per year)", [*path, limit]))
    if math.isfinite(limit):
        # The label stands on the side of the line that the curve does not end on.
        place = {"y": math.log10(limit), "yanchor": "top" if path[-1] > limit else "bottom", "xanchor": "right"}
        drawn.add_annotation(x=1, xref="paper", text=f"Limit {frequency(limit)}", showarrow=False, **place)
    return drawn


def _item_caption(view: View[Ranking]) -> str:
    item = _item_of(view)
    if not item["is_judged"]:
        standing = "has no limit, so it is not judged"
    elif item["is_intolerable"]:
        standing = "is above its limit already"
    elif math.isnan(item["intolerable_from"]):
        standing = f"stays within its limit for {FURTHEST_YEARS} years"
    else:
        standing = f"is intolerable from {to_date(item['intolerable_from'])}"
    return f"With nothing repaired and no new reading, {view.option} {standing}. Each step of the axis is tenfold."


def _ages(result: Result[Ranking]) -> bool:
    return bool(result.detail.items["ages"].any())


OUTLOOK: Chart[Ranking] = Chart("Outlook", "The next ten years", _outlook, _outlook_caption, _ages)
ONE_ITEM: Chart[Ranking] = Chart(
    "One item", "One item against its limit", _item, _item_caption, _ages, options=_ageing_tags, option_label="Item"
)
