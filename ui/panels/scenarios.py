"""Pinning a baseline, keeping variants and comparing them."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st

from engine import Case, InputError, Result
from engine.methods import get_method
from engine.model import comparison, scenarios
from engine.model.changes import ResultChanges, changes_of
from engine.model.made_on import depends_on_the_day, on_its_day, to_edit
from engine.text.dates import today
from engine.text.wording import quoted

from ..state.jobs import job_for
from ..state.results import result_of
from ..state.workspace import Workspace
from ..text import plain
from .changes import show_changes, show_folded
from .result_tables import show_tables

_WAIT_SECONDS = 2.0  # for the result of the case as it was opened, which is nearly always known


def show_scenarios(space: Workspace, result: Result | None) -> None:
    case = space.case
    if case.scenarios:
        st.caption(
            "Scenarios travel in the link, the files and the report. Edit the inputs, then keep them under a name."
        )
    else:
        st.caption(
            "Pin these inputs as the baseline, then edit them. Each figure shows its change, and so does a link."
        )
    _keep_form(space)
    current = comparison.current_name(case, get_method) if case.scenarios else ""
    compared = comparison.against_baseline(case, result, result_of, get_method) if result else {}
    for at, name in enumerate(dict.fromkeys([*case.scenarios, *compared])):
        with st.container(border=True, gap="xsmall"):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(_heading(case, name, current), width="stretch")
                if name in case.scenarios:
                    _buttons(space, name, current)
            if result:
                st.caption(plain(result.tables["scenarios"]["verdict"].iloc[at]))
            if name in compared:
                _show_compared(compared[name], f"Against {quoted(case.baseline)}")
    if result and case.scenarios:
        show_tables(space, result, ["scenarios"])
    elif inputs := comparison.changed_inputs(space.opened.case, case, get_method):
        results = _since_opened(space, result) if result else None
        _show_compared(comparison.Compared(results, inputs), "Since the case was opened")


def show_side_by_side(space: Workspace, result: Result) -> None:
    """A card for each scenario, with nothing to change. Cards wrap on a phone, where a table would be cut off."""
    case, current = space.case, comparison.current_name(space.case, get_method)
    table = result.tables["scenarios"]
    for at, (name, verdict) in enumerate(zip(table["scenario"], table["verdict"], strict=True)):
        if at % 3 == 0:
            places = st.columns(min(len(table), 3))
        with places[at % 3].container(border=True, height="stretch", gap="xsmall"):
            st.markdown(_heading(case, name, current))
            with suppress(InputError):  # The verdict below says that it has no result.
                shown = result if name == current else result_of(on_its_day(case, get_method).scenarios[name])
                figures = comparison.scenario_figures(shown, get_method)
                st.markdown("  \n".join(f"{plain(each.label)}: **{plain(each.text)}**" for each in figures))
            st.caption(plain(verdict))
    compared = comparison.against_baseline(case, result, result_of, get_method)
    for name, each in compared.items():
        with st.expander(plain(f"{quoted(name)} against {quoted(case.baseline)}"), name == current):
            _show_compared(each)


def _since_opened(space: Workspace, result: Result) -> ResultChanges | None:
    """None where the case had no result, or was the blank template, whose figures mean nothing."""
    if space.opened.case == space.method.blank():
        return None
    opened = job_for(space, "as-opened", space.opened.case).wait(_WAIT_SECONDS)
    return changes_of(opened, result, get_method) if isinstance(opened, Result) else None


def _show_compared(compared: comparison.Compared, heading: str = "") -> None:
    """The results lead, and the inputs that explain them are a fold away."""
    if heading:
        st.markdown(f"**{plain(heading)}**")
    if compared.results is not None:
        show_changes(compared.results)
    if compared.inputs:
        show_folded("Inputs that differ", list(map(plain, compared.inputs)))


def _buttons(space: Workspace, name: str, current: str) -> None:
    """Each is keyed by its scenario's name, so that a late click cannot reach the one that took its place."""

    def button(label: str, action: Callable[[], None], is_off: bool = False) -> None:
        st.button(label, space.key(f"scenario-{label}-{name}"), on_click=action, disabled=is_off)

    message = "Undo brings back the earlier inputs."
    if _is_of_another_day(space.case.scenarios[name]):
        message = f"As of is blank, so these inputs are now worked out for today. {message}"
    displaced = f"the scenario {quoted(name)} was shown" if current == scenarios.CURRENT else ""
    show = partial(space.change, partial(scenarios.open_scenario, name=name), message, displaced)
    button("Show", show, name == current)
    make_baseline = partial(space.change, partial(scenarios.with_baseline, name=name))
    button("Make baseline", make_baseline, name == space.case.baseline)
    drop = partial(scenarios.drop_scenario, name=name)
    deleted = f"the scenario {quoted(name)} was deleted"
    button("Delete", partial(space.change, drop, "Deleted. Undo brings it back.", deleted))


def _is_of_another_day(scenario: Case) -> bool:
    return scenario.made_on not in ("", today()) and depends_on_the_day(to_edit(scenario), get_method)


def _heading(case: Case, name: str, current: str) -> str:
    badges = " :blue-badge[Baseline]" * (name == case.baseline) + " :gray-badge[Showing]" * (name == current)
    if name in case.scenarios and _is_of_another_day(case.scenarios[name]):
        badges += f" :gray-badge[As of {case.scenarios[name].made_on}]"
    return f"**{plain(name)}**{badges}"


def _keep_form(space: Workspace) -> None:
    key, is_first = space.key("scenario-name"), not space.case.scenarios

    def keep() -> None:
        name = st.session_state[key].strip() or (scenarios.BASELINE if is_first else "")
        keep_it = partial(scenarios.keep_scenario, name=name)
        if name in space.case.scenarios:
            message = "That scenario was replaced. Undo brings back the earlier one."
            space.change(keep_it, message, f"the scenario {quoted(name)} was replaced")
        else:
            space.change(keep_it)

    with (
        st.form(space.key("scenario"), clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input(
            "Name", key=key, placeholder="Today" if is_first else "After the upgrade", max_chars=80, width=320
        )
        st.form_submit_button(
            "Pin as the baseline" if is_first else "Keep as a scenario", on_click=keep, icon=":material/push_pin:"
        )
