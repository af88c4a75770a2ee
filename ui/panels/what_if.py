"""What drives the result, what would change the verdict, and how firm it is."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from engine import Case, InputError, Result
from engine.methods import get_method
from engine.model.case import digest
from engine.model.comparison import apply_as_scenario
from engine.model.result import Suggestion
from engine.model.scenarios import snapshot
from engine.shared.drivers import what_would_change

from ..charts.drivers import tornado
from ..state.jobs import Job, job_for, started_job
from ..state.workspace import Workspace
from ..text import plain
from .buttons import change_button
from .charts import show_figure
from .headline import list_problems, show_notices
from .result_tables import show_tables, table_names

_WAIT_SECONDS = 0.5
_LOOK_EVERY = "0.5s"
_WAITING = "Trying variations…"


class WhatIfPlaces:
    """The places on a page that show the what-if. It is worked out last, so that it never holds up the figures."""

    def __init__(self, space: Workspace, result: Result | None) -> None:
        self._space, self._has_result = space, result is not None
        self._waiting: list[Callable[[Result | InputError], None]] = []
        job = started_job(space, "what_if", snapshot(space.case))
        self._found = job.outcome if job else None

    def add(self, show: Callable[[Result], None], shows_problems: bool = False) -> None:
        def fill(place: Any, found: Result | InputError) -> None:
            with place.container():
                if isinstance(found, Result):
                    show(found)
                elif shows_problems:
                    list_problems(self._space.method, found)

        if not self._has_result:
            st.caption("What would change the verdict shows here once there is a final result.")
        elif self._found:
            fill(st, self._found)
        else:
            # It shows at once, since the last suggestion no longer holds. What is found takes its place.
            self._waiting.append(partial(fill, st.caption(_WAITING)))

    def fill(self) -> None:
        if not self._waiting:
            return
        job = job_for(self._space, "what_if", snapshot(self._space.case))
        if found := job.await_or_give_way(_WAIT_SECONDS):
            for fill in self._waiting:
                fill(found)
        else:
            _rerun_when_done(job)


@st.fragment(run_every=_LOOK_EVERY)
def _rerun_when_done(job: Job) -> None:
    """The run itself must end, or what it no longer draws would stay on the screen."""
    if job.wait(0) or job.is_cancelled:
        st.rerun()


def show_best_suggestion(space: Workspace, found: Result) -> None:
    if found.suggestions:
        _suggestion(space, found.suggestions[0], "best", ":material/lightbulb: ")
    else:
        st.caption(f":material/lightbulb: {plain(what_would_change(found)[0])}")


def show_what_if(space: Workspace, known: Result, found: Result) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        if found.suggestions:
            st.markdown("**What would change the verdict**")
        for at, suggestion in enumerate(found.suggestions):
            _suggestion(space, suggestion, str(at), border=True)
        _notices(known, found)
    with right:
        _drivers(space, found)
    show_tables(space, found, table_names(space, "what_if"), opened=0)


def show_what_if_to_read(space: Workspace, known: Result, found: Result) -> None:
    st.markdown("\n".join(f"- {plain(text)}" for text in what_would_change(found)))
    _notices(known, found)
    _drivers(space, found)


def _notices(known: Result, found: Result) -> None:
    added = [notice for notice in found.notices if notice not in known.notices]
    for notice in (notice for notice in added if notice.code == "stability"):
        st.markdown(f"**How firm the verdict is.** {plain(notice.message)}")
    show_notices(notice for notice in added if notice.code != "stability")


def _drivers(space: Workspace, found: Result) -> None:
    output, drivers = space.method.outputs["drivers"], found.tables["drivers"]
    st.markdown(f"**{output.label}**")
    if drivers["swing"].sum() > 0:
        show_figure(tornado(drivers, output.columns["base"]), space.key("tornado"), output.label)
        st.caption(output.help)
    else:
        st.caption("No input moves the result by enough to show." if len(drivers) else "There is nothing to move.")


def _suggestion(space: Workspace, suggestion: Suggestion, name: str, icon: str = "", border: bool = False) -> None:
    with st.container(border=border, horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(icon + plain(suggestion.text), width="stretch")
        message = "Applied, and kept as a scenario beside the earlier inputs."
        shown = name, suggestion.text, digest(space.case)
        change_button(space, "Apply", shown, partial(_applied, suggestion), message)


def _applied(suggestion: Suggestion, case: Case) -> Case:
    return apply_as_scenario(case, suggestion.name, suggestion.apply(), get_method)
