"""The reader's view: the same story from top to bottom, with levers but nothing to edit.

It has a workspace of its own that the browser does not keep, so the address goes on holding the case as it was sent.
"""

from dataclasses import replace
from functools import partial

import streamlit as st

from engine import Case, InputError, Result
from engine.files.links import READ_VIEW, VIEW_PARAMETER
from engine.files.samples import load_sample
from engine.methods import get_method
from engine.model.labels import output_of
from engine.model.made_on import depends_on_the_day
from engine.model.method import Detail, Method
from engine.model.scenarios import snapshot

from .. import routes
from ..method_page import MethodPage
from ..panels import headline
from ..panels.downloads import report_button, table_buttons
from ..panels.levers import show_levers
from ..panels.result_tables import show_frame
from ..panels.scenarios import show_side_by_side
from ..panels.tabs import lazy_fold, under_one_tab
from ..panels.what_if import WhatIfPlaces, show_what_if_to_read
from ..state import address
from ..state.library import library
from ..state.outcome import Outcome, outcome_of
from ..state.workspace import Step, Workspace
from ..text import paragraphs, plain
from .common import await_final, show_broken_link

_WIDTH = 820
_WARNINGS_SHOWN = 8
_MOVED = "The sliders have been moved, so these are not the figures that were sent."


def show(page: MethodPage[Detail]) -> None:
    try:
        space = _as_sent(page.method)
    except InputError as error:
        show_broken_link(page.method, error)
        return
    outcome = outcome_of(space)
    what_if = WhatIfPlaces(space, outcome.final)
    with st.container(horizontal_alignment="center"), st.container(width=_WIDTH):
        with st.container(gap=None):
            st.title(plain(space.title), anchor=False)
            st.caption(f"{page.method.title}. {page.method.question}")
            _show_day(space.case)
        with st.container():
            _show_findings(space, outcome)
        progress = st.container()
        with st.container(border=True):
            _show_levers(space, outcome)
        with st.container():
            _show_what_to_do(page, outcome.shown)
        with st.container():
            _show_charts(page, space, outcome)
        with st.container():
            if result := outcome.final:
                _show_story(space, result, what_if)
        _show_notes(space.case, outcome.shown)
        _show_ways_on(page, space, outcome.final)
    if outcome.is_pending:
        with progress:
            await_final(space, outcome)
    what_if.fill()


def _as_sent(method: Method) -> Workspace:
    query = address.link_query()
    known, space = st.session_state.get("reader", (None, None))
    if known != (method.name, query):
        case = address.linked_case(query) if query else load_sample(method.samples[0])
        if case.method != method.name:
            st.switch_page(routes.page(case.method), query_params={VIEW_PARAMETER: READ_VIEW, **query})
        space = Workspace(Step(case))
        st.session_state["reader"] = (method.name, query), space
    return space


def _show_day(case: Case) -> None:
    if case.made_on:
        st.caption(f"These are the figures of {case.made_on}, the day on which this link was made.")
    elif address.link_query() and depends_on_the_day(snapshot(case), get_method):
        st.warning(
            "This link does not record its day, so the figures are worked out for today. They may differ from those "
            "that were sent.",
            icon=":material/event:",
        )


def _is_moved(space: Workspace) -> bool:
    return space.case != space.opened.case


def _show_findings(space: Workspace, outcome: Outcome) -> None:
    if outcome.error:
        remedy = "Go back to the figures as sent." if _is_moved(space) else "Ask its author for a new link."
        st.error(f"This case has no result, because of the problems below. {remedy}", icon=":material/error:")
        headline.list_problems(space.method, outcome.error)
    elif result := outcome.shown:
        headline.show_verdict(result)
        with st.container():
            headline.show_warnings(result.warnings, _WARNINGS_SHOWN)
        headline.show_figures(result, outcome.baseline, outcome.baseline_name)


def _show_levers(space: Workspace, outcome: Outcome) -> None:
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", gap="xxsmall"):
        st.markdown(f":orange-badge[Changed] {_MOVED}" if _is_moved(space) else "**Try a change**", width="content")
        st.button(
            "Back to the figures as sent",
            on_click=space.reset,
            disabled=not _is_moved(space),
            icon=":material/restart_alt:",
            type="tertiary",
        )
    show_levers(space, outcome.shown)


def _show_charts(page: MethodPage[Detail], space: Workspace, outcome: Outcome) -> None:
    main, others = page.drawn_charts(space, outcome)
    for draw in main.values():
        with st.container():
            draw()
    for label, draw in under_one_tab(space.key("more-charts"), "More charts", others).items():
        lazy_fold(space.key("more"), label, draw)


def _show_what_to_do(page: MethodPage[Detail], result: Result | None) -> None:
    if result and (name := next((name for name in page.reader_tables if len(result.tables[name])), "")):
        st.subheader(output_of(page.method, name).label, anchor=False)
        show_frame(output_of(page.method, name), result.tables[name])


def _show_story(space: Workspace, result: Result, what_if: WhatIfPlaces) -> None:
    with st.container():
        if space.case.scenarios:
            st.subheader("Scenarios side by side", anchor=False)
            show_side_by_side(space, result)
    st.subheader("What would change it", anchor=False)
    what_if.add(partial(show_what_if_to_read, space, result), shows_problems=True)


def _show_notes(case: Case, result: Result | None) -> None:
    with st.container():
        if case.notes:
            st.subheader("The author's notes", anchor=False)
            st.markdown(paragraphs(case.notes))
    with st.container(gap="xsmall"):
        if remarks := [each for each in (result.notices if result else ()) if each.level == "info"]:
            st.subheader("About these figures", anchor=False)
            headline.show_notices(remarks)


def _show_ways_on(page: MethodPage[Detail], space: Workspace, result: Result | None) -> None:
    def as_shown() -> Case:
        case = space.case
        return replace(case, title=f"{case.title} (with sliders moved)".strip()) if _is_moved(space) else case

    def edit_a_copy() -> None:
        library().open(space.case)
        st.query_params.clear()

    st.subheader("Take it further", anchor=False)
    with st.container():
        if result:
            report_button(space, page.charts, as_shown)
            table_buttons(space, result)
    st.button("Edit a copy", on_click=edit_a_copy, icon=":material/edit:", width="stretch")
    st.caption("Made with plantrisk. It supports engineering judgement, and is no certified API 581 assessment.")
