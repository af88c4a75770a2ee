"""Charts of a train's availability."""

import numpy as np
import plotly.graph_objects as go

from engine import Result
from engine.methods.availability.calculation import Production
from engine.methods.availability.phrases import payback_text, rounded, tonnes_text
from engine.methods.availability.tank_sizes import loss_by_tank_size

from ...charts.chart import Chart, View
from ...charts.style import BLUE, GREEN, GREY, ORANGE, RED, bars, figure, line, marker, number_axis, safe, tick
from .flow_diagram import flow_diagram

_PLAIN_DIGITS = 8  # An axis gives tonnes and money in full, up to this many digits.
_NAMED_OPTIONS = 8
_BINS = 36


def _gains(view: View[Production]) -> go.Figure:
    colours = [ORANGE if gain.is_told else GREY for _, gain in view.result.detail.unit_gains]
    titles = "Gain if it never failed (tonnes a year)", "Unit"
    earlier = view.before("units", "name", "gain_if_perfect")
    gains = view.now("units", "name", "gain_if_perfect")
    chart = bars(gains, titles, lambda tonnes: f"{rounded(tonnes)} t", colours, earlier)
    return chart.update_xaxes(minexponent=_PLAIN_DIGITS)


def _if_untold(view: View[Production], sentence: str) -> str:
    return "" if all(gain.is_told for _, gain in view.result.detail.unit_gains) else sentence


def _gains_caption(view: View[Production]) -> str:
    note = _if_untold(view, " A grey bar, or one of 0, is too small to tell.")
    return f"No spare or faster repair can gain more than its unit's bar. The bars need not add up to the loss.{note}"


def _years(view: View[Production]) -> go.Figure:
    production = view.result.detail
    plant, losses, bad_year = production.plant, production.run.yearly_losses, production.bad_year or 0
    # The worst years in a thousand join the last bar, or one of them would squeeze all others into a corner.
    worst = max(float(np.quantile(losses, 0.999)), production.loss, 1e-9)
    counts, edges = np.histogram(np.minimum(losses, worst), _BINS, (0, worst))
    middles, shares = (edges[1:] + edges[:-1]) / 2, counts / len(losses)
    made = [plant.tonnes(1 - loss) for loss in middles]
    colours = [ORANGE if loss > bad_year else BLUE for loss in edges[:-1] + 0.5 * np.diff(edges)]
    traces = [
        go.Bar(x=made, y=shares.tolist(), marker_color=colours, hovertemplate="%{x:,.0f} t: %{y:.1%}<extra></extra>")
    ]
    for name, loss, colour in (("Mean", production.loss, GREEN), ("Bad year", bad_year, RED)):
        tonnes = plant.tonnes(1 - loss)
        traces.append(line([tonnes] * 2, [0, 1.05 * shares.max()], f"{name}: {rounded(tonnes)} t", colour, "dash"))
    x = number_axis("Production in a year (tonnes)", minexponent=_PLAIN_DIGITS)
    return figure(traces, x, {"title": "Share of years (%)", "tickformat": ".0%"}, bargap=0.06)


def _years_caption(view: View[Production]) -> str:
    production = view.result.detail
    years, most = len(production.run.yearly_losses), rounded(production.plant.tonnes(1))
    return f"{years:,} simulated years. One in ten falls below the bad year. At the nameplate a year makes {most} t."


def _tank_names(result: Result[Production]) -> list[str]:
    return [result.detail.plant.section_name(at) for at in result.detail.tank_places]


def _tank_size(view: View[Production]) -> go.Figure:
    production = view.result.detail
    plant, train = production.plant, production.plant.train
    at = [section["name"] for section in plant.sections].index(view.option)
    now, lost = train.tanks[at], plant.tonnes(production.loss)
    losses = loss_by_tank_size(production, at)
    traces = [
        line(losses, map(plant.tonnes, losses.values())),
        marker(now, lost, "Now", text=f"Now {rounded(lost)} t", side="top right"),
    ]
    y = number_axis("Production lost (tonnes a year)", rangemode="tozero", minexponent=_PLAIN_DIGITS)
    return figure(traces, number_axis("Size of the tank (hours of nameplate flow)"), y)


def _priced(result: Result[Production]) -> bool:
    return any(trial.option.cost is not None for trial in result.detail.options)


def _options(view: View[Production]) -> go.Figure:
    production = view.result.detail
    plant, traces = production.plant, []
    priced = [(trial.option.cost, trial) for trial in production.options if trial.option.cost is not None]
    most_cost = max(cost for cost, _ in priced) or 1
    most_gain = max(max(plant.tonnes(trial.gain.value) for _, trial in priced), 1e-9)
    a_year = plant.money(1)
    if a_year:
        reach = min(1.05 * most_cost, 1.15 * most_gain * a_year / plant.tonnes(1))
        traces.append(line([0, reach], [0, plant.tonnes(reach / a_year)], "Pays back in a year", GREY, "dash"))
    for at, (cost, trial) in enumerate(priced):
        colour = GREEN if trial is production.best_buy else BLUE if trial.is_useful else GREY
        text = tick(trial.option.name, 24, 1) if at < _NAMED_OPTIONS else ""
        side = "top left" if cost > 0.7 * most_cost else "middle right"
        point = marker(cost, plant.tonnes(trial.gain.value), "", colour, text, side)
        payback = production.payback_years(trial)
        gain = f"{tonnes_text(plant, trial.gain.value)} a year" if trial.gain.is_told else "too small to tell"
        hover = f"{safe(trial.option.name)}: {gain}" + ("" if payback is None else f", {payback_text(payback)}")
        traces.append(point.update(hovertext=hover, hoverinfo="text"))
    currency = safe(plant.inputs.settings["currency"] or "money")
    x = number_axis(f"Cost ({currency})", rangemode="tozero", minexponent=_PLAIN_DIGITS, nticks=5)
    y = number_axis("Gain (tonnes a year)", rangemode="tozero", minexponent=_PLAIN_DIGITS)
    return figure(traces, x, y, showlegend=bool(a_year))


CHARTS: tuple[Chart[Production], ...] = (
    Chart(
        "Train",
        "The train, with its spares and tanks",
        flow_diagram,
        lambda view: (
            "The tonnes are gained if that unit never fails." + _if_untold(view, " A dash is too small to tell.")
        ),
    ),
    Chart(
        "Options",
        "The options by gain and cost",
        _options,
        "The higher and the further left, the better. Green is the best buy, and grey shows no gain.",
        _priced,
    ),
    Chart("Units", "The tonnes to gain from each unit", _gains, _gains_caption),
    Chart(
        "Years",
        "The spread of a year's production",
        _years,
        _years_caption,
        lambda result: result.detail.bad_year is not None,
    ),
    Chart(
        "Tank size",
        "The loss against one tank's size",
        _tank_size,
        lambda view: (
            f"The tank after {view.option}, with all else as it is. Where the line is flat, size buys nothing."
        ),
        lambda result: bool(result.detail.tank_places),
        _tank_names,
        "Tank after",
    ),
)
