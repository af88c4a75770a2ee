"""A publication's main figure over its revisions."""

from collections.abc import Sequence
from datetime import tzinfo

import plotly.graph_objects as go

from engine.publishing.reading import Revision
from engine.text.wording import count

from .style import ORANGE, figure, line, log_axis, marker, number_axis, safe, tick

_MOST_TICKS = 4  # so many dates fit side by side on a phone
_LOG_SPAN = 100  # Figures that differ by more than this factor get a logarithmic axis.


def revisions_chart(
    revisions: Sequence[Revision], shown: Revision, zone: tzinfo | None = None
) -> tuple[go.Figure | None, str]:
    """The chart and its caption. There is none where fewer than two revisions have the figure in the same unit."""
    axis = shown.main.axis
    values = [each.main.value_as(shown.main) for each in revisions]
    known = [value for value in values if value is not None]
    if len(known) < 2:
        return None, ""
    hover = [f"Revision {each.number}, {each.day(zone)}: {safe(each.main.shown)}" for each in revisions]
    numbers = [each.number for each in revisions]
    traces = [line(numbers, values, mode="lines+markers", hovertext=hover, hoverinfo="text")]
    if (value := values[shown.number - 1]) is not None:
        side = "top left" if shown.number > len(revisions) / 2 else "top right"
        here = marker(shown.number, value, "", ORANGE, safe(shown.main.text), side)
        traces.append(here.update(hoverinfo="skip"))
    ticked = revisions[:: -((len(revisions) - 1) // _MOST_TICKS + 1)]
    x = {
        "title": "Revision, and its day",
        "tickvals": [each.number for each in ticked],
        "ticktext": [f"{each.number}<br>{each.day(zone)}" for each in ticked],
        "tickangle": 0,
    }
    title = tick(axis, 30, lines=3)
    is_wide = min(known) > 0 and max(known) > _LOG_SPAN * min(known)
    # A risk that moves by a tenth must not look like a leap. A reliability moves only in its last digits.
    from_zero = "normal" if 0.5 < min(known) <= max(known) <= 1 else "tozero"
    y = log_axis(title, known) if is_wide else number_axis(title, rangemode=from_zero)
    caption = f"{axis}, as each revision was published."
    if missing := len(values) - len(known):
        caption += f" It leaves out {count(missing, 'revision')} with no such figure, or with another unit."
    return figure(traces, x, y, height=260, margin={"l": 8, "r": 16, "t": 28, "b": 8}), caption
