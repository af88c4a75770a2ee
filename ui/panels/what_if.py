"""What drives the result, what would change the verdict, and how firm it is."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from engine import Case, InputError, Result
from engine.methods import get_method
from engine.model.comparison import apply_as_scenario
from engine.model.result import Suggestion
from engine.model.scenarios import snapshot

from ..charts.drivers import tornado
from ..state.jobs import job_for
from ..state.workspace import Workspace
from ..text import plain
from .charts import show_figure
from .headline import list_problems, show_notices
from .result_tables import show_tables, table_names


def show_what_if(space: Workspace, result: Result | None, assumptions: Callable[[], None]) -> None:
    findings = st.container()
    assumptions()
    if result is None:
        findings.caption("What-if needs a final result.")
        return
    with findings:
        outcome = job_for(space, "what_if", snapshot(space.case)).follow("Trying variations…")
        if isinstance(outcome, InputError):
            list_problems(space.method, outcome)
        elif outcome:
            _summary(space, outcome, known=result)
    if isinstance(outcome, Result):
        show_tables(space, outcome, table_names(space, "what_if"), opened=0)


def _summary(space: Workspace, outcome: Result, known: Result) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        output, drivers = space.method.outputs["drivers"], outcome.tables["drivers"]
        st.markdown(f"**{output.label}**")
        if drivers["swing"].sum() > 0:
            show_figure(tornado(drivers, output.columns["base"]), space.key("tornado"), output.label)
            st.caption(output.help)
        else:
            st.caption("No input moves the result by enough to show." if len(drivers) else "There is nothing to move.")
    with right:
        if outcome.suggestions:
            st.markdown("**What would change the verdict**")
        for at, suggestion in enumerate(outcome.suggestions):
            text, action = st.container(border=True).columns([5, 1], vertical_alignment="center")
            text.markdown(plain(suggestion.text))
            change = partial(_applied, suggestion), "Applied, and kept as a scenario beside the earlier inputs."
            action.button("Apply", space.key(f"apply-{at}"), on_click=space.change, args=change)
        added = [notice for notice in outcome.notices if notice not in known.notices]
        for notice in (notice for notice in added if notice.code == "stability"):
            st.markdown(f"**How firm the verdict is**\n\n{plain(notice.message)}")
        show_notices(notice for notice in added if notice.code != "stability")


def _applied(suggestion: Suggestion, case: Case) -> Case:
    return apply_as_scenario(case, suggestion.name, suggestion.apply(), get_method)
