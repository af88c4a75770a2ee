"""One location of an inspection plan: why it is due when it is, and the edits that settle its flags."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

import streamlit as st

from engine import Case, InputError
from engine.methods.thickness import remedies
from engine.methods.thickness.calculation import InspectionPlan
from engine.methods.thickness.explanation import findings_at, location_at, why
from engine.shared.days import to_date

from ... import routes
from ...panels.charts import show_figure
from ...state.library import library
from ...state.workspace import Workspace
from ...text import plain
from .charts import location_figure


@dataclass
class _Dialog:
    case: Case | None = None  # The dialog is open for as long as the page has this very case.
    at: int = 0


def open_location(space: Workspace, at: int) -> None:
    dialog = space.state(_Dialog)
    dialog.case, dialog.at = space.case, at


def location_dialog(space: Workspace, plan: InspectionPlan) -> None:
    """Shows the location that `open_location` chose, if any, until the dialog is dismissed or the case changes."""
    case, at = space.state(_Dialog).case, space.state(_Dialog).at
    if case is not space.case:
        _close(space)
        return
    location = location_at(plan, at)
    title = plain(f"{location.tag} / {location.cml}")
    st.dialog(title, width="large", on_dismiss=partial(_close, space))(_show)(space, plan, at)


def _close(space: Workspace) -> None:
    space.state(_Dialog).case = None


def _show(space: Workspace, plan: InspectionPlan, at: int) -> None:
    chart, words = st.columns([3, 2], gap="medium")
    with chart:
        show_figure(location_figure(plan, at), space.key("location-chart"), "The location's readings and dates")
    with words:
        lead, *reasons = map(plain, why(plan, at))
        st.markdown("\n\n".join([f"**{lead}**", *reasons]))
        for finding in findings_at(plan, at):
            st.warning(plain(finding), icon=":material/flag:")
        case = remedies.jc_case(plan, at)
        if case and st.button("Open as a JC case", space.key("to-jc"), icon=":material/speed:"):
            _close(space)
            library().open(case)
            routes.go_to(case.method)
    if (line := remedies.suspect_line(plan, at)) is not None:
        ignoring, restarting = st.columns([3, 2], gap="medium")
        with ignoring:
            _ignore_form(space, plan, at, line)
        with restarting:
            _restart_form(space, plan, at)


def _ignore_form(space: Workspace, plan: InspectionPlan, at: int, suspect: int) -> None:
    counted = plan.readings_at(at).query("counts")
    texts = {
        line: f"{to_date(day)}: {plan.assumed.wall(wall)}"
        for line, day, wall in zip(counted["line"], counted["day"], counted["wall"], strict=True)
    }
    with st.form(space.key(f"ignore-{at}")):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            line = st.selectbox("Reading", list(texts), list(texts).index(suspect), texts.__getitem__)
            reason = st.text_input("Reason", max_chars=200)
            is_sent = st.form_submit_button("Ignore it")
        if is_sent:
            with _showing_refusal():
                changed = remedies.with_reading_ignored(space.case, line, reason)
                space.edit(changed, "The reading is ignored. Its reason stands under Readings.")


def _restart_form(space: Workspace, plan: InspectionPlan, at: int) -> None:
    location = location_at(plan, at)
    with st.form(space.key(f"restart-{at}")):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            date = st.text_input("Replaced or changed on", remedies.suggested_restart(plan, at))
            is_sent = st.form_submit_button("Set a restart")
        if is_sent:
            with _showing_refusal():
                changed = remedies.with_restart(space.case, location.tag, location.cml, date)
                space.edit(changed, f"{remedies.restart_outcome(plan, at, date)} It stands under Locations.")


@contextmanager
def _showing_refusal() -> Iterator[None]:
    """Wraps an edit. A refusal is shown in the dialog; otherwise the page is drawn again, which closes the dialog."""
    try:
        yield
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
    else:
        st.rerun()
