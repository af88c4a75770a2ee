"""What a method gives back."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd

from .case import Case, Cell
from .wording import small_difference


@dataclass(frozen=True)
class Notice:
    level: Literal["warning", "info"]
    code: str
    message: str


@dataclass(frozen=True)
class Headline:
    """One of the up to four figures at the top of a page. Equal labels are compared across scenarios."""

    label: str
    value: float | str | None
    text: str  # the value as it is shown, short enough for a card
    note: str = ""  # one line below it: the unit, or what the value means
    help: str = ""
    better: Literal["higher", "lower"] | None = None
    show_change: Callable[[float], str] = field(default=small_difference, compare=False, repr=False)


@dataclass(frozen=True)
class Suggestion:
    """A change of input that the user can apply with one click."""

    name: str  # short; it becomes the scenario's name
    text: str  # one sentence: the change and its effect
    apply: Callable[[], Case] = field(compare=False, repr=False)


@dataclass(frozen=True)
class Result:
    """`values`, `tables` and `notices` are public. The other fields serve the dashboard and may change."""

    method: str
    values: Mapping[str, Cell]
    tables: Mapping[str, pd.DataFrame]
    notices: Sequence[Notice] = ()
    verdict: str = ""  # one plain sentence
    headlines: Sequence[Headline] = field(default=(), repr=False)
    suggestions: Sequence[Suggestion] = field(default=(), repr=False)
    detail: Any = field(default=None, repr=False)  # the method's own record, for its charts and what-if


def plain_value(value: Any) -> Cell:
    """A Python scalar for strict JSON, CSV and xlsx: None for anything missing or infinite."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or value is pd.NA or (isinstance(value, float) and not math.isfinite(value)):
        return None
    return value if isinstance(value, str | int | float) else str(value)


def plain_rows(table: pd.DataFrame) -> list[dict[str, Cell]]:
    names = [str(name) for name in table.columns]
    return [dict(zip(names, map(plain_value, row), strict=True)) for row in table.itertuples(index=False, name=None)]
