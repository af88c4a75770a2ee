"""The reader's view: the same story from top to bottom, with levers but nothing to edit."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from engine import Case, InputError, Result
from engine.files.links import REVISION_PARAMETER
from engine.methods import get_method
from engine.model.changes import ResultChanges
from engine.model.labels import with_units
from engine.model.made_on import depends_on_the_day
from engine.model.method import Detail
from engine.model.scenarios import snapshot
from engine.model.summary import Summary, differing

from ..method_page import MethodPage
from ..panels import headline
from ..panels.downloads import report_button, table_buttons
from ..panels.levers import show_levers
from ..panels.publishing import history
from ..panels.result_tables import show_frame
from ..panels.scenarios import show_side_by_side
from ..panels.tabs import lazy_fold, under_one_tab
from ..panels.what_if import WhatIfPlaces, show_what_if_to_read
from ..state import address
from ..state.library import library
from ..state.outcome import Outcome, outcome_of
from ..state.pause import pause_after_edit
from ..state.publishing import summary_for
from ..state.reading import SentCase, as_sent
from ..state.scrolling import scroll_if_asked, start_at_the_top
from ..state.stored import published_summary
from ..state.workspace import Workspace
from ..text import paragraphs, plain
from .common import await_final, show_broken_link

_WIDTH = 820
_MOVED = "The sliders have been moved, so these are not the figures that were sent."


def show(page: MethodPage[Detail]) -> None:
    started = time.monotonic()
    try:
        sent = as_sent(page.method)
    except InputError as error:
        show_broken_link(page.method, error)
        if REVISION_PARAMETER in st.query_params:
            history.go_to_latest_button()
        return
    space, published = sent.space, sent.published
    outcome = outcome_of(space)
    what_if = WhatIfPlaces(space, outcome.final)
    with st.container(horizontal_alignment="center"), st.container(width=_WIDTH):
        with st.container(gap=None):
            st.title(plain(space.title), anchor=False)
            st.caption(f"{page.method.title}. {page.method.question}")
            _show_day(sent)
            scroll_if_asked()
        with st.container():
            if published:
                history.show_superseded(published.publication, published.revision)
        with st.container():
            _show_findings(sent, outcome)
        progress = st.container()
        with st.container():
            if published:
                history.show_history(published.publication, published.revision)
        with st.container(border=True):
            _show_levers(sent, outcome)
        pause_after_edit(space, started)
        with st.container():
            _show_what_to_do(page, outcome.shown)
        with st.container():
            _show_charts(page, space, outcome)
        with st.container():
            if result := outcome.final:
                _show_story(space, result, what_if)
        _show_notes(space.case, outcome.shown)
        _show_ways_on(page, sent, outcome.final)
    if outcome.is_pending:
        with progress:
            await_final(space, outcome)
    what_if.fill()


def _show_day(sent: SentCase) -> None:
    case = sent.space.case
    if sent.published:
        revision = sent.published.revision
        st.caption(f"Revision {revision.number} of {revision.day(history.visitors_zone())}")
    elif case.made_on:
        st.caption(f"These are the figures of {case.made_on}, the day on which this link was made.")
    elif address.link_query() and depends_on_the_day(snapshot(case), get_method):
        st.warning(
            "This link does not record its day, so the figures are worked out for today. They may differ from those "
            "that were sent.",
            icon=":material/event:",
        )


def _show_findings(sent: SentCase, outcome: Outcome) -> None:
    stored = _stored_summary(sent)
    with st.container():
        if sent.is_moved:
            st.markdown(f":orange-badge[Changed] {_MOVED}")
    if stored and outcome.final is None:  # The figures that were published need not wait for the calculation.
        headline.show_verdict(stored)
        headline.show_published_figures(stored)
    elif result := outcome.shown:
        headline.show_verdict(result)
        headline.show_figures(result, outcome.baseline, outcome.baseline_name)
    with st.container():
        if outcome.error:
            _show_problems(sent, outcome.error, stored)
        elif stored and outcome.final:
            _show_recalculation(sent, stored, outcome.final)
    with st.container():
        if outcome.shown:
            headline.show_warnings(outcome.shown.warnings, most=1)


def _stored_summary(sent: SentCase) -> Summary | None:
    """What the revision said when it was published, unless the reader has moved away from it."""
    if sent.published and not sent.is_moved:
        with suppress(InputError):  # The case itself has opened, and its figures are calculated again.
            return published_summary(sent.published.revision)
    return None


def _show_problems(sent: SentCase, error: InputError, stored: Summary | None) -> None:
    remedy = "Go back to the figures as sent." if sent.is_moved else "Ask its author for a new link."
    text = f"This case has no result, because of the problems below. {remedy}"
    if stored:
        text = (
            "Do not rely on the figures above. They are as they were published, but this version of plantrisk "
            "refuses their case, for the reasons below. Ask its author for a new revision."
        )
    st.error(text, icon=":material/error:")
    headline.list_problems(sent.space.method, error)


def _show_recalculation(sent: SentCase, stored: Summary, result: Result) -> None:
    if sentences := differing(stored, summary_for(sent.space, result)):
        lines = [f"As published: {stored.verdict}", *sentences]
        st.warning(
            "**These are not the figures that were published.** This version of plantrisk calculates others from the "
            "same inputs, and the page shows those. Ask its author for a new revision.\n\n"
            + "\n".join(f"- {plain(line)}" for line in lines),
            icon=":material/calculate:",
        )


def _show_levers(sent: SentCase, outcome: Outcome) -> None:
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", gap="xxsmall"):
        st.markdown("**Try a change**", width="content")
        st.button(
            "Back to the figures as sent",
            on_click=sent.space.reset,
            disabled=not sent.is_moved,
            icon=":material/restart_alt:",
            type="tertiary",
        )
    show_levers(sent.space, outcome.shown)
    with st.container():
        if sent.is_moved and sent.published and outcome.shown:  # The verdict is a screen or more above.
            st.markdown(f":orange-badge[With this change] {plain(outcome.shown.verdict)}")


def _show_charts(page: MethodPage[Detail], space: Workspace, outcome: Outcome) -> None:
    main, others = page.drawn_charts(space, outcome)
    for draw in main.values():
        with st.container():
            draw()
    for label, draw in under_one_tab(space.key("more-charts"), "More charts", others).items():
        lazy_fold(space.key("more"), label, draw)


def _show_what_to_do(page: MethodPage[Detail], result: Result | None) -> None:
    if result is None:
        return
    outputs = with_units(page.method, result, as_percentages=True)
    for name in page.reader_tables:
        if len(result.tables[name]):
            st.subheader(outputs[name].label, anchor=False)
            show_frame(outputs[name], result.tables[name])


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


def _show_ways_on(page: MethodPage[Detail], sent: SentCase, result: Result | None) -> None:
    space = sent.space

    def as_shown() -> Case:
        case = space.case
        return replace(case, title=f"{case.title} (with sliders moved)".strip()) if sent.is_moved else case

    def edit_a_copy() -> None:
        library().open(space.case)
        st.query_params.clear()
        start_at_the_top()

    st.subheader("Take it further", anchor=False)
    with st.container():
        if result:
            report_button(space, page.charts, as_shown, *_for_the_report(sent, result), moved=sent.is_moved)
            table_buttons(space, result, moved=sent.is_moved)
    st.button("Edit a copy", on_click=edit_a_copy, icon=":material/edit:", width="stretch")
    st.caption("Made with plantrisk. It supports engineering judgement, and is no certified API 581 assessment.")


def _for_the_report(sent: SentCase, result: Result) -> tuple[str, ResultChanges | None]:
    """A line on the revision, and what changed with it."""
    if sent.published is None:
        return "", None
    publication, revision = sent.published.publication, sent.published.revision
    line = f"Revision {revision.number}, published {revision.credit(history.visitors_zone())}. {revision.note}".strip()
    if revision != publication.latest:
        line = f"Superseded by revision {publication.latest.number}. {line}"
    if sent.is_moved:
        return f"{_MOVED} They start from this: {line}", None
    with suppress(InputError):
        if differing(published_summary(revision), summary_for(sent.space, result)):
            return f"This version of plantrisk calculates other figures than were published. {line}", None
        return line, history.changes_with(publication, revision)
    return line, None
