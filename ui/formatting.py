"""Result tables as text, the same on the page and in the report."""

import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from engine.model.labels import labelled
from engine.model.method import Output
from engine.model.result import plain_value
from engine.text.wording import frequency, measure, number, percent, reliability

_ONE = re.compile(r"1(\.0+)?")
_ROUNDING_ERROR = 1e-12


def telling(table: pd.DataFrame) -> pd.DataFrame:
    """The columns that tell the reader something: none that is empty, and no names that only repeat the IDs."""
    repeats = "name" in table and any(table["name"].equals(table[key]) for key in ("id", "indicator") if key in table)
    return table[[name for name in table.columns if table[name].notna().any() and not (repeats and name == "name")]]


def with_formats(output: Output, table: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, Callable[[Any], str]]]:
    """The telling columns under their labels, and how to show each."""
    kept = telling(table)
    shown = labelled(output, kept).reset_index(drop=True)
    rough = table.attrs.get("rough", ())  # A method names there the columns that give only an order of size.
    shows = (_roughly if name in rough else _formatter(output, name, kept[name]) for name in kept.columns)
    formats = (partial(cell, show=show) for show in shows)
    return shown, dict(zip(shown.columns, formats, strict=True))


def readable(output: Output, table: pd.DataFrame) -> pd.DataFrame:
    shown, formats = with_formats(output, table)
    return pd.DataFrame({heading: shown[heading].map(show) for heading, show in formats.items()})


def numeric_headings(output: Output, table: pd.DataFrame) -> list[str]:
    return [heading for heading, column in labelled(output, table).items() if pd.api.types.is_numeric_dtype(column)]  # type: ignore[misc]


def cell(value: Any, show: Callable[[float], str] = number) -> str:
    plain = plain_value(value)
    if plain is None or isinstance(plain, str):
        return plain or ""
    if isinstance(plain, int):
        return f"{plain:,}"
    text = show(plain)
    hides_a_doubt = plain < 1 - _ROUNDING_ERROR and _ONE.fullmatch(
        text
    )  # A reliability just short of 1 must not show as 1.
    return reliability(plain) if hides_a_doubt else text


def _money(amount: float) -> str:
    return f"{amount:,.0f}".replace("-", "−") if 100 <= abs(amount) < 1e15 else number(amount, 3)


def _roughly(figure: float) -> str:
    return _money(float(f"{figure:.2g}"))


def _formatter(output: Output, name: str, column: "pd.Series[Any]") -> Callable[[float], str]:
    """One form for a whole column, wherever its figures are alike enough to line up."""
    if name in output.percent:
        return partial(percent, decimals=1)
    if name in output.reliability:
        return reliability
    if name in output.money:
        return _money
    if name in output.measures and 0 < column.abs().where(column != 0).min() < 0.1:
        return measure
    sizes = column.abs()[(column != 0) & (column.abs() < math.inf)] if column.dtype.kind == "f" else column[:0]
    if sizes.empty or sizes.max() >= 1e4:
        return number
    if sizes.max() < 0.1 and (column.dropna() >= 0).all():
        return frequency
    if sizes.min() < sizes.max() / 100 or sizes.max() < 0.01:
        return number
    most = 3 - math.floor(math.log10(sizes.max()))
    decimals = next((places for places in range(most) if (sizes.round(places) == sizes.round(most)).all()), most)
    return lambda value: f"{value:,.{decimals}f}".replace("-", "−")
