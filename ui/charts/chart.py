"""A chart of a method's result, and what it is drawn from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic

import pandas as pd
import plotly.graph_objects as go
from typing_extensions import TypeVar

from engine import Result
from engine.model.method import Output
from engine.model.result import Detail_co

from .style import column_by

# What a chart needs of a method's record. It is contravariant, so that a chart which needs only a hierarchy serves
# every method whose record has one.
Needed = TypeVar("Needed", contravariant=True, default=object)


@dataclass(frozen=True)
class View(Generic[Detail_co]):
    """What a chart is drawn from: the result, the one to compare it with, and the option that the reader chose."""

    result: Result[Detail_co]
    baseline: Result[Detail_co] | None = None
    option: str = ""

    def now(self, table: str, names: str, values: str) -> dict[str, float]:
        """The column `values` of a result table, keyed by its column `names`."""
        return column_by(self.result.tables[table], names, values)

    def before(self, table: str, names: str, values: str) -> dict[str, float] | None:
        """The same as `now`, but of the baseline. None where there is no baseline."""
        return column_by(self.baseline.tables[table], names, values) if self.baseline else None


@dataclass(frozen=True)
class ClickedRows:
    """The table behind a chart, or behind one of its bars or points. The output's label heads it."""

    output: Output
    table: pd.DataFrame


@dataclass(frozen=True)
class Chart(Generic[Needed]):
    """One of a method's charts, as its page and its report show it."""

    tab: str  # a short name, for choosing it
    title: str
    draw: Callable[[View[Needed]], go.Figure]
    caption: str | Callable[[View[Needed]], str] = ""  # plain text: how to read it
    applies: Callable[[Result[Needed]], bool] = lambda result: True
    # What the reader can choose between. A report shows the first.
    options: Callable[[Result[Needed]], Sequence[str]] = lambda result: ()
    option_label: str = ""
    # A list under the chart on a page. It is given the `customdata` text of the clicked mark, or else "".
    rows: Callable[[View[Needed], str], ClickedRows | None] = lambda view, mark: None
    click_hint: str = ""  # set where marks can be clicked; it follows the caption on a page

    def caption_for(self, view: View[Needed]) -> str:
        return self.caption if isinstance(self.caption, str) else self.caption(view)
