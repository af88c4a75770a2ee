from collections.abc import Callable, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from engine import Result

from .style import column_by


@dataclass(frozen=True)
class View:
    result: Result
    baseline: Result | None = None
    option: str = ""

    def now(self, table: str, names: str, values: str) -> dict[str, float]:
        return column_by(self.result.tables[table], names, values)

    def before(self, table: str, names: str, values: str) -> dict[str, float] | None:
        return column_by(self.baseline.tables[table], names, values) if self.baseline else None


@dataclass(frozen=True)
class Chart:
    tab: str
    title: str
    draw: Callable[[View], go.Figure]
    caption: str | Callable[[View], str] = ""  # plain text: how to read it
    applies: Callable[[Result], bool] = lambda result: True
    # What the reader can choose between. A report shows the first.
    options: Callable[[Result], Sequence[str]] = lambda result: ()
    option_label: str = ""

    def caption_for(self, view: View) -> str:
        return self.caption if isinstance(self.caption, str) else self.caption(view)
