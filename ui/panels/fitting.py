"""Lays a result table out so that its main figure is in view on a phone, without scrolling sideways."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any
from unicodedata import east_asian_width

import pandas as pd
import streamlit as st

from engine.model.method import Output

ROOM = 325  # px, inside a fold on a screen of 390 px
_PADDING, _NARROWEST, _WIDEST = 18, 48, 470


def fitted(
    output: Output,
    table: pd.DataFrame,
    shown: pd.DataFrame,
    formats: Mapping[str, Callable[[Any], str]],
    room: float = ROOM,
) -> tuple[list[str], dict[str, Any]]:
    """The order and the configuration of the columns of `shown`, which is `table` under its headings."""
    headings = dict(zip(table.columns, shown.columns, strict=True))
    widths, config = {}, {}
    for name, heading in headings.items():
        label, is_text = output.short.get(name, heading), not pd.api.types.is_numeric_dtype(shown[heading])
        if is_text or name in output.first:
            widths[heading] = _width({label, *shown[heading].map(formats[heading])})
        # Left to itself, the grid would cut a column's few long names to the length of its many short ones.
        config[heading] = st.column_config.Column(
            label, width=widths[heading] if is_text else None, help=None if label == heading else output.columns[name]
        )
    first = [headings[name] for name in output.first if name in headings]
    # A name is never cut short to make room: a long one follows the figure.
    front = first[:-1]
    while front and sum(widths[heading] for heading in (*front, first[-1])) > room:
        front.pop()
    return list(dict.fromkeys([*front, *first[-1:], *first, *shown.columns])), config


def _width(texts: Iterable[str]) -> int:
    """An estimate on the generous side, since only the browser can measure."""
    widest = max(sum(map(_character_width, text[:150])) for text in texts)
    return min(max(round(_PADDING + widest), _NARROWEST), _WIDEST)


def _character_width(character: str) -> float:
    if east_asian_width(character) in "WF":
        return 13.5
    if character in "mwMW%":
        return 11
    return 4.2 if character in " fijlrtI.,:;'()-/" else 8.5 if character.isupper() else 7
