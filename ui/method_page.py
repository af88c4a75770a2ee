"""The anatomy that every method's page has."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Generic, TypeVar, cast

import streamlit as st

from engine import InputError, Result
from engine.evaluation import preview
from engine.methods import get_method
from engine.model.comparison import current_name
from engine.model.method import Method
from engine.model.scenarios import snapshot

from . import routes
from .charts.chart import Chart
from .editors.settings import setting_fields
from .method_notes import method_notes
from .panels import headline
from .panels.charts import chart_tabs
from .panels.result_tables import show_tables, table_names
from .panels.scenarios import show_scenarios
from .panels.tabs import lazy_tabs
from .panels.toolbar import Action, show_toolbar
from .panels.what_if import show_what_if
from .panels.your_cases import show_save_warnings
from .state import address
from .state.jobs import Job, job_for
from .state.keeping import keep, keep_the_rest
from .state.results import result_of
from .state.workspace import Workspace, release_if_detached, workspace
from .text import plain

Detail = TypeVar("Detail")
Editor = Callable[[Workspace, Result[Detail] | None], None]

_PATIENCE_SECONDS = 0.1  # before a quicker, provisional result is shown
_PAINT_SECONDS, _FIRST_PAINT_SECONDS = 0.04, 0.5
_WAIT_SECONDS = 2.0  # before the page is drawn with no result at all


@dataclass(frozen=True)
class MethodPage(Generic[Detail]):
    method: Method[Detail]
    charts: tuple[Chart[Detail], ...]
    inputs: Mapping[str, Editor[Detail]]  # by the label of their tab
    what_if_settings: tuple[str, ...] = ()
    actions: Mapping[str, Action] = field(default_factory=dict)  # further menus in the title row
    # Tabs before the charts.
    views: Mapping[str, Callable[[Workspace, Result[Detail]], None]] = field(default_factory=dict)

    def render(self) -> None:
        space = workspace(self.method.name)
        if broken := address.follow_link(space):
            _show_broken_link(space, broken)
            return
        release_if_detached(space)
        # Each part has a container of its own, so that the editors stay mounted whatever appears above them.
        top = st.container(gap=None)
        title_row = top.container()
        with top:
            keep(space)  # before the calculation, so that a slow one cannot delay the saving
        job = job_for(space, "result", space.case)
        final = job.wait(_PATIENCE_SECONDS)
        provisional = None if final else _provisional(space, job)
        final = job.outcome
        result = final if isinstance(final, Result) else None
        shown = None if isinstance(final, InputError) else self._own(result or provisional)
        baseline, baseline_name = _baseline(space, result)

        with title_row:
            show_toolbar(space, result, self.charts, self.actions)
        with st.container():
            with st.container():
                _show_standing(space)
            if isinstance(final, InputError):
                headline.show_problems(space, final)
            elif shown:
                headline.show_result(shown, baseline, baseline_name)
            if space.case.notes:
                st.caption(plain(space.case.notes))
            progress = st.container()
        _let_headline_paint()
        if final or shown:  # both go through the whole case, so they wait for the figures
            with top:
                keep_the_rest()
            address.write_address(space)
        left, right = st.columns([5, 7], gap="medium")
        with left:
            self._show_charts(space, shown, self._own(baseline))
        with right:
            lazy_tabs(
                space.key("inputs"), {label: partial(editor, space, shown) for label, editor in self.inputs.items()}
            )
        with st.container(gap="xxsmall"):
            headline.show_notices(notice for notice in (shown.notices if shown else ()) if notice.level == "info")
        self._show_details(space, result)
        if final is None:
            with progress:
                job.follow("Checking by simulation. The figures above are provisional." if shown else "Calculating…")
            st.rerun()

    def _own(self, result: Result | None) -> Result[Detail] | None:
        """Results come through a cache that all methods share."""
        assert result is None or result.method == self.method.name
        return cast(Result[Detail] | None, result)

    def _show_charts(self, space: Workspace, result: Result[Detail] | None, baseline: Result[Detail] | None) -> None:
        if result is None:
            with st.container(border=True, height=420, vertical_alignment="center"):
                st.caption("The charts appear when there is a result.", text_alignment="center")
            return
        views = {label: partial(view, space, result) for label, view in self.views.items()}
        lazy_tabs(space.key("charts"), views | chart_tabs(space, self.charts, result, baseline))

    def _show_details(self, space: Workspace, result: Result | None) -> None:
        def tables(role: str) -> None:
            if result is None:
                st.caption("There is no final result to show.")
            else:
                show_tables(space, result, table_names(space, role))

        def assumptions() -> None:
            if self.what_if_settings:
                st.markdown("**Assumptions**")
                setting_fields(space, self.what_if_settings, across=4)

        def method() -> None:
            st.container(width=900).markdown(method_notes(self.method.name))

        contents: dict[str, Callable[[], None]] = {
            "Scenarios": partial(show_scenarios, space, result),
            "What-if": partial(show_what_if, space, result, assumptions),
            "Result tables": partial(tables, "result"),
            "Working": partial(tables, "working"),
            "Method": method,
        }
        lazy_tabs(space.key("details"), contents)


def _let_headline_paint() -> None:
    """A browser that gets the figures and charts together paints neither until Plotly has loaded and drawn."""
    time.sleep(_PAINT_SECONDS if st.session_state.get("has_plotly") else _FIRST_PAINT_SECONDS)
    st.session_state["has_plotly"] = True


def _provisional(space: Workspace, job: Job) -> Result | None:
    quicker = preview(snapshot(space.case))
    outcome = (job_for(space, "preview", quicker) if quicker else job).wait(_WAIT_SECONDS)
    return outcome if isinstance(outcome, Result) else None


def _baseline(space: Workspace, result: Result | None) -> tuple[Result | None, str]:
    """The pinned baseline, or else the case as it was opened."""
    case, opened = space.case, space.now.opened
    if result is None:
        return None, ""
    if case is opened and opened != space.method.blank():
        space.opened_result = opened, result
    if case.baseline:
        with suppress(InputError):  # already computed, for the comparison of scenarios
            baseline = result_of(case.scenarios[case.baseline])
            return (None, "") if baseline.detail is result.detail else (baseline, case.baseline)
    elif case is not opened and space.opened_result and space.opened_result[0] is opened:
        return space.opened_result[1], ""
    return None, ""


def _show_standing(space: Workspace) -> None:
    if message := space.message:
        # Not a toast, which would cover the Undo button that most of these messages point to.
        with st.bottom.container(horizontal=True, vertical_alignment="center", border=True):
            st.markdown(f":material/info: {plain(message)}", width="stretch")
            st.button("Dismiss", on_click=space.dismiss, type="tertiary")
    if space.case.scenarios:
        current, baseline = plain(current_name(space.case, get_method)), plain(space.case.baseline)
        standing = "the baseline" if current == baseline else f"against the baseline **{baseline}**"
        st.markdown(f":material/compare_arrows: Showing **{current}**, {standing}. All scenarios are compared below.")
    if (name := space.now.attached_as) and space.holder:
        holder = space.holder.method.name
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            st.markdown(
                f":material/attach_file: This is the {holder}'s case **{plain(name)}**. Edits here change it there."
            )
            st.page_link(routes.page(holder), label=f"Back to the {holder}", icon=":material/arrow_back:")
    show_save_warnings(space)


def _show_broken_link(space: Workspace, error: InputError) -> None:
    st.title("This link cannot be opened", anchor=False)
    headline.list_problems(space.method, error)
    st.button("Go to the page without this link", on_click=st.query_params.clear)
