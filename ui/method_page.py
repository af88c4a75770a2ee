"""What a method's page declares. The two views draw it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, cast

from engine import Case, Result
from engine.model.method import Detail, Method

from .charts.chart import Chart
from .editors.folds import Editor
from .panels.charts import chart_tabs
from .panels.toolbar import Action
from .state.outcome import Outcome
from .state.workspace import Workspace

_MAIN_CHARTS = 2


@dataclass(frozen=True)
class MethodPage(Generic[Detail]):
    method: Method[Detail]
    charts: tuple[Chart[Detail], ...]  # the one that people came for first
    inputs: Mapping[str, Editor[Detail]]  # by the label of their tab
    what_if_settings: tuple[str, ...] = ()
    actions: Mapping[str, Action] = field(default_factory=dict)  # further menus in the title row
    # Lists that have tabs among the charts.
    views: Mapping[str, Callable[[Workspace, Result[Detail]], None]] = field(default_factory=dict)
    reader_tables: Sequence[str] = ()  # the result tables that a manager acts on
    first_input: Callable[[Case], str] = lambda case: (
        ""
    )  # names the input tab to put first, for a case as it was opened
    settings_elsewhere: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by tab, those not under Settings

    @property
    def setting_tabs(self) -> dict[str, str]:
        tabs = {**self.settings_elsewhere, "What-if": self.what_if_settings}
        return {name: tab for tab, names in tabs.items() for name in names}

    def own(self, result: Result | None) -> Result[Detail] | None:
        """The same result, with its type narrowed to this method's. The cache that all methods share loses that."""
        assert result is None or result.method == self.method.name
        return cast(Result[Detail] | None, result)

    def drawn_charts(
        self, space: Workspace, outcome: Outcome
    ) -> tuple[dict[str, Callable[[], None]], dict[str, Callable[[], None]]]:
        """The charts that apply to this result, by their tabs: first the main ones, then the others."""
        result = self.own(outcome.shown)
        charts = list(chart_tabs(space, self.charts, result, self.own(outcome.baseline)).items()) if result else []
        return dict(charts[:_MAIN_CHARTS]), dict(charts[_MAIN_CHARTS:])
