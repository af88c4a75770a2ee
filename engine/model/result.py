"""What a method gives back."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, cast

import numpy as np
import pandas as pd
from typing_extensions import TypeVar

from ..text.wording import small_difference
from .case import Case, Cell
from .products import Product

# A method's own record of its calculation. A plain `Result` says nothing about it, so nothing can be read from it.
Detail_co = TypeVar("Detail_co", covariant=True, default=object)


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
class WhatIf:
    """What a method's what-if adds to its result. `drivers` is among the tables."""

    tables: Mapping[str, pd.DataFrame]
    values: Mapping[str, Cell] = field(default_factory=dict)
    notices: Sequence[Notice] = ()
    suggestions: Sequence[Suggestion] = ()


@dataclass(frozen=True)
class Result(Generic[Detail_co]):
    """`values`, `tables` and `notices` are public. The other fields serve the dashboard and may change."""

    method: str
    values: Mapping[str, Cell]
    tables: Mapping[str, pd.DataFrame]
    notices: Sequence[Notice] = ()
    verdict: str = ""  # one plain sentence
    headlines: Sequence[Headline] = field(default=(), repr=False)
    suggestions: Sequence[Suggestion] = field(default=(), repr=False)
    detail: Detail_co = field(default=cast(Any, None), repr=False)  # for the method's charts and what-if
    # Gives what a holder takes from the case. It is made on first use, and then kept with the result.
    product: Callable[[], Product] = field(default=Product, compare=False, repr=False)

    @property
    def warnings(self) -> list[Notice]:
        return [notice for notice in self.notices if notice.level == "warning"]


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
