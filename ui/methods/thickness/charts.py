"""Charts of an inspection plan."""

from collections.abc import Iterator

import numpy as np
import plotly.graph_objects as go

from engine import Result
from engine.methods.thickness.calculation import InspectionPlan, names
from engine.methods.thickness.explanation import BY_MODEL, Location, location_at, rules, why
from engine.shared.days import YEAR, to_date, to_dates
from engine.text.wording import measure

from ...charts.chart import Chart, View
from ...charts.style import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY, bars, figure, line, number_axis, tinted

_BAND = 0.9
_LOCATIONS_OFFERED = 2_000  # The chart offers only the most urgent. The plan's list can open any location.
_LONGEST_LIFE = 50  # years; a longer one means only that little was lost
_YEARS_SHOWN = 15  # The model's date is drawn only if it is at most this long after the code rule's.


def _due_by_year(view: View[InspectionPlan]) -> go.Figure:
    plan = view.result.detail
    years = np.array([int(str(date)[:4]) for date in to_dates(plan.coming["due"])], dtype=int)
    by_model = np.array(rules(plan.coming), dtype=str) == BY_MODEL
    first = int(to_date(plan.assumed.as_of)[:4])
    span = range(first, years.max(initial=first) + 1)
    counts = {
        ("Overdue", RED): [len(plan.overdue), *(0 for _ in span)],
        ("By the code rule", BLUE): [0, *(int((years[~by_model] == year).sum()) for year in span)],
        ("Brought forward by the model", ORANGE): [0, *(int((years[by_model] == year).sum()) for year in span)],
    }
    labels = ["Overdue", *map(str, span)]
    totals = np.sum(list(counts.values()), axis=0).tolist()
    traces = [
        go.Bar(x=labels, y=heights, name=name, marker_color=colour, hoverinfo="y+name")
        for (name, colour), heights in counts.items()
        if any(heights)
    ]
    texts = [f"{total:,}" if total else "" for total in totals]
    traces.append(go.Scatter(x=labels, y=totals, text=texts, mode="text", textposition="top center", hoverinfo="skip"))
    y = number_axis("Locations (count)", range=[0, 1.15 * max(totals)], dtick=1 if max(totals) < 6 else None)
    # It is lower than most charts, to stay on the first screen under a long verdict and its warnings.
    return figure(traces, {"title": "Due (year)", "type": "category"}, y, barmode="stack", height=310)


def _lives(result: Result[InspectionPlan]) -> dict[str, float]:
    """Each tag's shortest life left, in years. A rate of 0 counts as the longest life, and no rate is left out."""
    locations = result.detail.locations
    left = locations["life_left"].mask(locations["life"].isna() & (locations["rate"] == 0), _LONGEST_LIFE)
    shortest = left.clip(0, _LONGEST_LIFE).groupby(locations["tag"]).min().dropna().sort_values(kind="stable")
    return {str(tag): years for tag, years in shortest.items()}


def _life_by_equipment(view: View[InspectionPlan]) -> go.Figure:
    def show(years: float) -> str:
        if years >= _LONGEST_LIFE:
            return f"{_LONGEST_LIFE} or more"
        return f"{years:.1f}" if years else "none left"

    lives, assumed = _lives(view.result), view.result.detail.assumed
    colours = [ORANGE if years * YEAR <= assumed.last_until - assumed.as_of else BLUE for years in lives.values()]
    return bars(
        lives,
        ("Shortest life left (years)", "Equipment"),
        show,
        colours,
        _lives(view.baseline) if view.baseline else None,
    )


def location_figure(plan: InspectionPlan, at: int) -> go.Figure:
    location, assumed, readings = location_at(plan, at), plan.assumed, plan.readings_at(at)
    counted, left_out = readings[readings["counts"]], readings[~readings["counts"]]
    dates = {"Due by the code rule": (location.code_due, PINK, "solid"), "As of": (assumed.as_of, GREY, "dot")}
    if location.model_due <= location.code_due + _YEARS_SHOWN * YEAR:
        dates["Due by the model"] = location.model_due, SKY, "dash"
    start = min([assumed.as_of, *readings["day"]])
    end = max([*readings["day"], *(day for day, *_ in dates.values())]) + YEAR
    walls = [location.required, *counted["wall"]]
    if location.from_nominal:
        start = min(start, location.installed)
        walls.append(location.nominal)
    # A reading that was ignored for being wild must not flatten the rest.
    walls += [wall for wall in left_out["wall"] if wall < 2 * max(walls)]
    margin = 0.12 * (max(walls) - min(walls)) + 2 * assumed.reading_error
    heights = [max(min(walls) - margin, 0), max(walls) + margin]

    traces = []
    model = plan.forecast.for_location(at)
    if model:
        days = np.linspace(location.installed if location.from_nominal else counted["day"].min(), end, 40).round()
        low, high = model.band(_BAND, days)
        outline = to_dates([*days, *days[::-1]]), [*high, *low[::-1]]
        fill = {"fill": "toself", "fillcolor": tinted(BLUE, 0.2), "hoverinfo": "skip"}
        traces.append(line(*outline, f"Model's {_BAND:.0%} band", tinted(BLUE, 0), **fill))
    traces += [
        line(to_dates([start - YEAR, end]), [location.required] * 2, "Required wall", RED),
        *_rates(location, end),
    ]
    traces += [line([to_date(day)] * 2, heights, name, colour, dash) for name, (day, colour, dash) in dates.items()]
    for name, points, symbol in (("Readings", counted, "circle"), ("Left out", left_out, "x-thin-open")):
        if len(points):
            style = {"color": BLUE if points is counted else GREY, "size": 9, "symbol": symbol}
            traces.append(line(to_dates(points["day"]), points["wall"], name, mode="markers", marker=style))
    x = {"title": "Date (year)", "type": "date", "range": [to_date(start - YEAR), to_date(end)]}
    return figure(traces, x, number_axis(f"Wall ({assumed.unit})", range=heights), height=400)


def _rates(location: Location, end: float) -> Iterator[go.Scatter]:
    """A line for each rate. It starts at the wall that the rate was measured from, and passes the last reading."""
    rates = [
        ("Long-term", location.long_term, location.long_years, GREEN),
        ("Short-term", location.short_term, location.short_years, ORANGE),
    ]
    if location.rate not in (location.long_term, location.short_term):
        rates.append(("Used", location.rate, 0, GREY))
    for name, rate, years, colour in rates:
        if not np.isnan(rate):
            days = np.array([round(location.last_read - years * YEAR), end])
            walls = location.thickness - rate * (days - location.last_read) / YEAR
            yield line(to_dates(days), walls, f"{name}: {measure(rate, 3)} a year", colour, "dash")


def _offered(result: Result[InspectionPlan]) -> list[str]:
    return names(result.detail.locations.head(_LOCATIONS_OFFERED))


def _chosen(view: View[InspectionPlan]) -> tuple[InspectionPlan, int]:
    return view.result.detail, int(view.result.detail.locations.index[_offered(view.result).index(view.option)])


CHARTS: tuple[Chart[InspectionPlan], ...] = (
    Chart(
        "By year",
        "Locations due in each year",
        _due_by_year,
        "Each location counts once, on its next date. The model can bring a date forward, and never pushes one back.",
    ),
    Chart(
        "Life",
        "Remaining life by equipment",
        _life_by_equipment,
        lambda view: (
            f"Until its worst location reaches the required wall, at the code rule's rate, from "
            f"{to_date(view.result.detail.assumed.as_of)}. Orange ends by "
            f"{to_date(view.result.detail.assumed.last_until)}. A wild reading counts until it is ignored, "
            "and equipment with no rate is not shown."
        ),
        applies=lambda result: bool(_lives(result)),
    ),
    Chart(
        "One location",
        "One location's readings and dates",
        lambda view: location_figure(*_chosen(view)),
        lambda view: f"{view.option}: {' '.join(why(*_chosen(view)))}",
        options=_offered,
        option_label="Location, the most urgent first",
    ),
)
