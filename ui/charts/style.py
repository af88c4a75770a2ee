"""One look for all charts. The colours are safe for colour blindness, and read on light and dark pages alike."""

import html
import math
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from engine.text.wording import SUPERSCRIPTS, number, percent, shorten

# After Okabe and Ito.
BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW = (
    "#1F7DBF",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#E3D13C",
)
SERIES = (BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW, "#8C8C8C")
GREY, FAINT, INK = "#8794A1", "rgba(135,148,161,0.22)", "#14202B"
RISK_SCALE = ("#3F8FCB", "#9CCBEA", "#F5DF7A", "#F2A144", "#DE6531")  # from safe to severe

HEIGHT = 335
MAX_BARS = 30
BASELINE = "Baseline"
_TWO_LINE_ROWS = 12  # up to this many rows, a name may take two lines


def safe(text: object, most: int = 200) -> str:
    """A user's text, shortened and escaped, since Plotly reads some HTML tags in its labels."""
    return html.escape(shorten(str(text), most), quote=False)


def tick(text: object, width: int = 24, lines: int = 2) -> str:
    """A name wrapped to fit beside an axis. Chinese characters are about twice as wide."""
    name = str(text)
    width = width if name.isascii() or max(name) < "\u2e80" else width // 2
    wrapped = textwrap.wrap(name, width, break_on_hyphens=False) if lines > 1 else [name]
    last_line = shorten(" ".join(wrapped[lines - 1 :]), width)
    return "<br>".join(map(safe, [*wrapped[: lines - 1], last_line])).removesuffix("<br>")


def risk_colours(severities: Sequence[float]) -> list[str]:
    """A colour for each grade, by its place from the mildest to the most severe."""
    places = np.argsort(np.argsort(severities)) / max(len(severities) - 1, 1)
    if len(severities) <= len(RISK_SCALE):  # a blend of the blue and the yellow would be a muddy green
        return [RISK_SCALE[round(place * (len(RISK_SCALE) - 1))] for place in places]
    return list(sample_colorscale(list(RISK_SCALE), places.tolist()))


def tinted(colour: str, opacity: float) -> str:
    """A colour given as #RRGGBB, made partly transparent."""
    return f"rgba({','.join(str(int(colour[at : at + 2], 16)) for at in (1, 3, 5))},{opacity})"


def figure(traces: Iterable[Any], x: Mapping[str, Any], y: Mapping[str, Any], **layout: Any) -> go.Figure:
    """A figure in the common look. `x` and `y` are Plotly's axis settings. Only named traces are in the legend.

    Plotly's checks would take longer than the calculation, so they are left to the tests. A trace or a setting that is
    given as a plain dict must therefore be written out in full, with no shorthand such as `marker_color`.
    """
    traces = [trace if isinstance(trace, dict) else trace.to_plotly_json() for trace in traces]
    traces = [trace if trace.get("name") else trace | {"showlegend": False} for trace in traces]
    axis = {"fixedrange": True, "automargin": True, "zeroline": False}
    settings = {
        "height": HEIGHT,
        "margin": {"l": 8, "r": 16, "t": 16, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "traceorder": "normal"},
        "showlegend": sum(bool(trace.get("name")) for trace in traces) > 1,
        "xaxis": axis | dict(x),
        "yaxis": axis | dict(y),
        "template": {"layout": {"colorway": SERIES}},  # The default one is large, and is copied three times.
    }
    in_full = {name: _with_title_in_full(setting) for name, setting in (settings | layout).items()}
    return go.Figure(traces, in_full, _validate=False)


def _with_title_in_full(setting: Any) -> Any:
    if isinstance(setting, dict) and isinstance(setting.get("title"), str):
        return setting | {"title": {"text": setting["title"]}}
    return setting


def name_axis(names: Sequence[object], title: str, total: int = 0) -> dict[str, Any]:
    """An axis with a row for each name. `total` is how many there are in all, where only the first are shown.

    Traces give their rows as 0, 1, 2 and so on. Plotly would merge two names that are shortened to the same text.
    """
    lines = 2 if len(names) <= _TWO_LINE_ROWS else 1
    return {
        "title": f"{title} (the first {len(names)} of {total:,})" if total > len(names) else title,
        "tickvals": list(range(len(names))),
        "ticktext": [tick(name, 24 if lines == 2 else 28, lines) for name in names],
        "range": [len(names) - 0.4, -0.6],
        "showgrid": False,
    }


def rows_height(count: int) -> int:
    """The height in pixels of a chart with this many named rows."""
    return max(min(HEIGHT, 130 + 55 * count), 90 + (30 if count <= _TWO_LINE_ROWS else 18) * count)


def log_axis(title: str, values: Iterable[float]) -> dict[str, Any]:
    """A logarithmic axis that covers the values, marked at whole powers of ten."""
    logs = [math.log10(value) for value in values if 0 < value < math.inf] or [0]
    low, high = math.floor(min(logs) - 0.1), math.ceil(max(logs) + 0.1)
    powers = range(low, high + 1, (high - low) // 7 + 1)
    labels = [f"10{str(power).translate(SUPERSCRIPTS)}" if power else "1" for power in powers]
    return {
        "title": title,
        "type": "log",
        "range": [low, high],
        "tickvals": [10.0**power for power in powers],
        "ticktext": labels,
        "showgrid": True,
    }


def number_axis(title: str, **more: Any) -> dict[str, Any]:
    return {"title": title, "exponentformat": "power", "minexponent": 3, "separatethousands": True, **more}


def line(x: Any, y: Any, name: str = "", colour: str = BLUE, dash: str = "solid", **more: Any) -> go.Scatter:
    style = {"color": colour, "width": 2.2, "dash": dash}
    return go.Scatter(x=list(x), y=list(y), name=name, line=style, **{"mode": "lines", "hoverinfo": "x+y", **more})


def baseline_line(x: Any, y: Any) -> go.Scatter:
    return line(x, y, BASELINE, GREY, "dash")


def marker(
    x: float | str, y: float, name: str, colour: str = RED, text: str = "", side: str = "top center"
) -> go.Scatter:
    style = {"color": colour, "size": 13, "line": {"color": "white", "width": 1.5}}
    return go.Scatter(
        x=[x],
        y=[y],
        name=name,
        mode="markers+text",
        marker=style,
        text=[text],
        textposition=side,
        hoverinfo="x+y",
        cliponaxis=False,
    )


def share_text(share: float) -> str:
    return percent(share, 1)


def bars(
    values: Mapping[str, float],
    titles: tuple[str, str],
    show: Callable[[float], str] = share_text,
    colours: str | Sequence[str] = BLUE,
    baseline: Mapping[str, float] | None = None,
) -> go.Figure:
    """Horizontal bars. `titles` are those of the value axis and the name axis."""
    traces, x, y = bar_parts(values, titles, show, colours, baseline)
    return figure(traces, x, y, barmode="overlay", height=rows_height(min(len(values), MAX_BARS)))


def bar_parts(
    values: Mapping[str, float],
    titles: tuple[str, str],
    show: Callable[[float], str],
    colours: str | Sequence[str],
    baseline: Mapping[str, float] | None,
) -> tuple[list[dict[str, Any]], dict[str, Any], dict[str, Any]]:
    """The traces and the two axes of `bars`."""
    names, amounts = list(values)[:MAX_BARS], list(values.values())[:MAX_BARS]
    earlier = [baseline.get(name, math.nan) for name in names] if baseline else []
    places = list(range(len(names)))
    bar = {"type": "bar", "y": places, "orientation": "h"}
    traces: list[dict[str, Any]] = []
    if baseline:
        pale = {"color": FAINT, "line": {"color": GREY, "width": 1}}
        traces.append(bar | {"x": earlier, "name": BASELINE, "marker": pale, "width": 0.86, "hoverinfo": "x"})
    hover = [f"{safe(name)}: {show(amount)}" for name, amount in zip(names, amounts, strict=True)]
    paint = {"color": colours if isinstance(colours, str) else list(colours)[:MAX_BARS]}
    now = {"x": amounts, "name": "Now", "marker": paint, "width": 0.56 if baseline else 0.72}
    traces.append(bar | now | {"hovertext": hover, "hoverinfo": "text"})
    ends = np.fmax(np.fmax(amounts, earlier) if baseline else np.array(amounts, dtype=float), 0)
    texts = [f" {show(amount)}" for amount in amounts]
    # A label stands beyond the longer of its two bars. Where that is the baseline's, it must give both figures.
    for at, before in enumerate(earlier):
        if before > amounts[at] and show(before) != show(amounts[at]):
            texts[at] += f" (was {show(before)})"
    traces.append(labels(texts, "middle right") | {"x": ends.tolist(), "y": places})
    span = [min(0, *np.nan_to_num(amounts)), (1.6 if baseline else 1.25) * float(ends.max()) or 1]
    x = number_axis(titles[0], range=span, showgrid=True, tickformat=".0%" if show is share_text else None)
    return traces, x, name_axis(names, titles[1], len(values))


def labels(texts: Sequence[str], side: str) -> dict[str, Any]:
    """A trace of texts, which still needs its `x` and `y`."""
    return {
        "type": "scatter",
        "text": texts,
        "mode": "text",
        "textposition": side,
        "hoverinfo": "skip",
        "cliponaxis": False,
    }


def stacked_bars(
    names: Sequence[str], parts: Mapping[str, Sequence[float]], titles: tuple[str, str], colours: Sequence[str] = ()
) -> go.Figure:
    """Shares, with one segment for each part."""
    shown = names[:MAX_BARS]
    traces = [
        go.Bar(
            x=list(shares[:MAX_BARS]),
            y=list(range(len(shown))),
            orientation="h",
            name=safe(part, 28),
            marker={
                "color": colours[at] if colours else SERIES[at % len(SERIES)],
                "line": {"color": "white", "width": 0.5},
            },
            text=[percent(share) if share >= 0.07 and colours else "" for share in shares[:MAX_BARS]],
            textfont_color=INK,
            insidetextanchor="middle",
            textangle=0,
            hovertext=[
                f"{safe(name)}, {safe(part)}: {share_text(share)}" for name, share in zip(shown, shares, strict=False)
            ],
            hoverinfo="text",
        )
        for at, (part, shares) in enumerate(parts.items())
    ]
    x = {"title": titles[0], "tickformat": ".0%"}
    return figure(
        traces, x, name_axis(shown, titles[1], len(names)), barmode="stack", height=rows_height(len(shown)) + 20
    )


def dots(
    names: Sequence[str],
    series: Mapping[str, Sequence[float]],
    x: Mapping[str, Any],
    title: str,
    colours: Sequence[str] = SERIES,
) -> go.Figure:
    """One row for each name, with a dot for each series and a line across them."""
    shown, symbols = names[:MAX_BARS], ("circle", "diamond", "square", "triangle-up", "x")
    table = np.array([list(values)[:MAX_BARS] for values in series.values()], dtype=float)
    spans = np.column_stack([np.fmin.reduce(table), np.fmax.reduce(table), np.full(len(shown), np.nan)])
    traces = [line(spans.ravel(), np.repeat(range(len(shown)), 3), colour=FAINT, hoverinfo="skip")]
    for at, (label, values) in enumerate(zip(series, table, strict=True)):
        style = {"color": colours[at], "size": 11 if len(shown) < 15 else 8, "symbol": symbols[at % len(symbols)]}
        hover = [f"{safe(name)}, {label}: {number(value, 6)}" for name, value in zip(shown, values, strict=True)]
        traces.append(
            go.Scatter(
                x=values.tolist(),
                y=list(range(len(shown))),
                name=label,
                mode="markers",
                marker=style,
                hovertext=hover,
                hoverinfo="text",
            )
        )
    return figure(
        traces, {"showgrid": True, **x}, name_axis(shown, title, len(names)), height=rows_height(len(shown)) + 20
    )


def column_by(table: Any, names: str, values: str) -> dict[str, float]:
    return dict(zip(table[names], table[values], strict=True))
