"""The engineer's page: the verdict and its levers, the chart beside the inputs, and the details below."""

import time
from collections.abc import Callable
from functools import partial
from itertools import islice

import streamlit as st

from engine import InputError, Result
from engine.methods import get_method
from engine.model.comparison import current_name
from engine.model.method import Detail

from ..editors.settings import setting_fields
from ..method_notes import method_notes
from ..method_page import MethodPage
from ..panels import headline
from ..panels.downloads import show_downloads
from ..panels.importing import show_handed_file
from ..panels.joins import show_join_doubts, show_joins
from ..panels.levers import show_levers
from ..panels.publishing.status import show_publishing_warnings, show_status, status_text
from ..panels.result_tables import show_tables, table_names
from ..panels.scenarios import show_scenarios
from ..panels.sharing import show_sharing
from ..panels.tabs import lazy_tabs, under_one_tab
from ..panels.toolbar import show_toolbar
from ..panels.what_if import WhatIfPlaces, show_best_suggestion, show_what_if
from ..panels.your_cases import show_save_warnings
from ..state import address
from ..state.browser_sync import send_large_tables, send_verdict, sync_with_browser
from ..state.opening import case_for_page
from ..state.outcome import Outcome, outcome_of
from ..state.pause import pause_after_edit
from ..state.publishing import standing_of
from ..state.scrolling import scroll_if_asked
from ..state.workspace import Workspace
from ..text import plain
from .common import await_final, show_broken_link

_SUGGESTION_HEIGHT = 72  # This is left free, so that the table does not move under the pointer when one arrives.


def show(page: MethodPage[Detail]) -> None:
    started = time.monotonic()
    try:
        space = case_for_page(page.method.name)
    except InputError as error:
        show_broken_link(page.method, error)
        return
    # Each part has a container of its own, so that the editors stay mounted whatever appears above them.
    top = st.container(gap=None)
    with top.container():
        scroll_if_asked()
    title_row = top.container()
    status_row = top.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with status_row:
        st.badge(page.method.title, color="gray")
        sync_with_browser(space)  # It comes before the calculation, so that a slow one cannot delay the saving.
    if space is None:
        title_row.title(page.method.title, anchor=False)
        return
    with top:
        show_joins(space)
    outcome = outcome_of(space)
    what_if = WhatIfPlaces(space, outcome.final)

    findings, levers = st.columns([13, 8], gap="medium")
    with findings, st.container(gap="xsmall"):
        _show_findings(page, space, outcome)
        progress = st.container()
    pause_after_edit(space, started)
    with levers, st.container(gap="xsmall"):
        show_levers(space, outcome.shown)
        with st.container(horizontal=True, gap=None, wrap=False):
            with st.container():
                what_if.add(partial(show_best_suggestion, space))
            st.container(width=1).space(_SUGGESTION_HEIGHT)
    standing = standing_of(space, outcome.final)
    with status_row:
        show_status(space, standing, has_result=outcome.final is not None)
    with findings, st.container(gap="xsmall"):
        show_publishing_warnings(space, standing)
    with title_row:
        share = partial(show_sharing, standing=standing, result=outcome.final)
        show_toolbar(space, page.actions, share, partial(show_downloads, result=outcome.final, charts=page.charts))
    if outcome.shown or outcome.error:  # Both steps go through the whole case, so they wait for the figures.
        with top:
            send_large_tables()
        address.write_address(space)
    if not outcome.is_pending:
        with top:
            verdict = outcome.final.verdict if outcome.final else "It has no result, because its input has problems."
            send_verdict(space, verdict, status_text(standing))
    show_handed_file(space)
    charts, inputs = st.columns([5, 7], gap="medium")
    with charts:
        _show_charts(page, space, outcome)
    with inputs:
        _show_inputs(page, space, page.own(outcome.shown))
    with st.container(gap="xxsmall"):
        headline.show_notices(each for each in (outcome.shown.notices if outcome.shown else ()) if each.level == "info")
    _show_details(page, space, outcome.final, what_if)
    if outcome.is_pending:
        with progress:
            await_final(space, outcome)
    what_if.fill()


def _show_findings(page: MethodPage[Detail], space: Workspace, outcome: Outcome) -> None:
    with st.container():
        if outcome.error:
            headline.show_problems(space, outcome.error, page.setting_tabs)
        elif outcome.shown:
            headline.show_verdict(outcome.shown)
            headline.show_figures(outcome.shown, outcome.baseline, outcome.baseline_name)
            headline.show_warnings(outcome.shown.warnings)
    with st.container(gap="xsmall"):
        _show_situation(space)


def _show_situation(space: Workspace) -> None:
    if message := space.message:
        # Not a toast, which would cover the Undo button that most of these messages point to.
        with st.bottom.container(horizontal=True, vertical_alignment="center", border=True):
            st.markdown(f":material/info: {plain(message)}", width="stretch")
            st.button("Dismiss", on_click=space.say, args=("",), type="tertiary")
    if space.case.scenarios:
        current, baseline = plain(current_name(space.case, get_method)), plain(space.case.baseline)
        standing = "the baseline" if current == baseline else f"against the baseline **{baseline}**"
        st.markdown(f":material/compare_arrows: Showing **{current}**, {standing}. Compare them under Scenarios.")
    show_join_doubts(space)
    show_save_warnings(space)


def _show_charts(page: MethodPage[Detail], space: Workspace, outcome: Outcome) -> None:
    if (result := page.own(outcome.shown)) is None:
        with st.container(border=True, height=420, vertical_alignment="center"):
            st.caption("The charts appear when there is a result.", text_alignment="center")
        return
    main, others = page.drawn_charts(space, outcome)
    views = {label: partial(view, space, result) for label, view in page.views.items()}
    more = under_one_tab(space.key("more-charts"), "More charts", others)
    lazy_tabs(space.key("charts"), {**dict(islice(main.items(), 1)), **views, **main, **more})


def _show_inputs(page: MethodPage[Detail], space: Workspace, result: Result[Detail] | None) -> None:
    first = page.first_input(space.opened.case)
    labels = sorted(page.inputs, key=lambda label: label != first)
    lazy_tabs(space.key(f"inputs{first}"), {label: partial(page.inputs[label], space, result) for label in labels})


def _show_details(page: MethodPage[Detail], space: Workspace, result: Result | None, places: WhatIfPlaces) -> None:
    def what_if() -> None:
        places.add(lambda found: show_what_if(space, result or found, found), shows_problems=True)
        if page.what_if_settings:
            st.markdown("**Assumptions**")
            setting_fields(space, page.what_if_settings, across=4)

    def tables() -> None:
        if result is None:
            st.caption("There is no final result to show.")
            return
        show_tables(space, result, table_names(space, "result"))
        if working := [name for name in table_names(space, "working") if len(result.tables[name])]:
            st.markdown("**The working**")
            show_tables(space, result, working, opened=0)

    def method() -> None:
        st.container(width=900).markdown(method_notes(page.method.name))

    contents: dict[str, Callable[[], None]] = {
        "What-if": what_if,
        "Scenarios": partial(show_scenarios, space, result),
        "Result tables": tables,
        "Method": method,
    }
    lazy_tabs(space.key("details"), contents)
