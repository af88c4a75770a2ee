"""Result tables as text, the same on the page and in the report."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from engine.labels import labelled
from engine.method import Output
from engine.result import plain_value
from engine.wording import number, percent, reliability


def readable(output: Output, table: pd.DataFrame) -> pd.DataFrame:
    """Labelled columns of text. Columns with nothing in them are left out."""
    shown = {
        name: table[name].map(partial(cell, show=_formatter(output, name))).astype(object)
        for name in table.columns
        if table[name].notna().any()
    }
    return labelled(output, pd.DataFrame(shown))


def numeric_headings(output: Output, table: pd.DataFrame) -> list[str]:
    return [heading for heading, column in labelled(output, table).items() if pd.api.types.is_numeric_dtype(column)]  # type: ignore[misc]


def cell(value: Any, show: Callable[[float], str] = number) -> str:
    plain = plain_value(value)
    if plain is None or isinstance(plain, str):
        return plain or ""
    return f"{plain:,}" if isinstance(plain, int) else show(plain)


def _formatter(output: Output, column: str) -> Callable[[float], str]:
    if column in output.percent:
        return partial(percent, decimals=1)
    return reliability if column in output.reliability else number
