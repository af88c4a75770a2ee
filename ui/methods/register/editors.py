"""The editors of a register, which ask for what a fresh list of equipment still lacks."""

from functools import partial

import streamlit as st

from engine import Case, Result
from engine.methods.register.calculation import Ranking
from engine.methods.register.classing import (
    fluids_to_class,
    has_letters_as_costs,
    type_names,
    unknown_types,
    with_letter,
    with_letters_moved,
    with_limit,
    with_type,
)
from engine.methods.register.declarations import CATEGORIES, CONSEQUENCE_CATEGORIES
from engine.model.case import cell_text
from engine.model.classing import Term
from engine.text.wording import number

from ...editors.classing import TERMS_SHOWN, class_terms
from ...editors.settings import setting_fields
from ...editors.table import TableEditor
from ...panels.buttons import remedy
from ...panels.charts import show_figure_as_input
from ...panels.result_tables import csv_button
from ...state.workspace import Workspace
from ...text import plain
from .risk_matrix import limit_clicked, limits_figure

DATES = ("as_of", "turnaround", "following_turnaround")
LIMITS_TAB = "Limits"
_REPLACED_BY_FLUIDS = ("consequence", "generic_frequency")


class _Asked(set[str]):
    """The fluids in the question that is open. They stay in it once classed, so that no list moves under the hand."""


def equipment(space: Workspace, result: Result[Ranking] | None) -> None:
    with st.container():
        if result is None and has_letters_as_costs(space.case):
            remedy(space, "Take the letters under Consequence as its category", with_letters_moved)
        if not _ask_for_classes(space) and result:
            _offer_limits(space, result.detail)
    rows = space.case.rows("equipment")

    def is_used(column: str) -> bool:
        return any(map(cell_text, {row.get(column) for row in rows}))

    # In a list that goes by fluid, these two would push the fluid out of view.
    hidden = [column for column in _REPLACED_BY_FLUIDS if not is_used(column)] if is_used("fluid") else []
    TableEditor("equipment", hidden=hidden)(space)


def fluids(space: Workspace, result: Result[Ranking] | None) -> None:
    with st.container():
        _class_fluids(space, _fluids_in_question(space))
    TableEditor("fluids")(space)
    st.caption(plain(f"The cost of one leak: {'; '.join(_letter_labels(space.case).values())}."))


def limits(space: Workspace, result: Result[Ranking] | None) -> None:
    with st.container(gap=None):
        if result:
            st.caption("In each column, click the highest cell that your site tolerates. The top row means no limit.")
            _show_matrix(space, result.detail)
    TableEditor("limits")(space)
    setting_fields(space, ("tolerable_risk",))


def dates(space: Workspace, result: Result[Ranking] | None) -> None:
    setting_fields(space, DATES, across=3)
    st.caption(
        "Type a date such as 2028-04-01. An item is dated by its limit, by its attached walls, or by its last "
        "inspection and interval under Equipment."
    )


def actions(space: Workspace, result: Result[Ranking] | None) -> None:
    setting_fields(space, ("budget",))
    TableEditor("actions")(space)


def holes(space: Workspace, result: Result[Ranking] | None) -> None:
    TableEditor("holes")(space)
    if result:
        csv_button(space, "sections", "Leak frequencies by section and hole size (CSV)", "sections-csv")


def _ask_for_classes(space: Workspace) -> bool:
    """Returns whether there is anything to class."""
    unknown, unclassed = unknown_types(space.case), _fluids_in_question(space)
    if unknown:
        st.markdown(
            "**What does each of these types count as?** Or add it under Settings, Types, with your own figure."
        )
        class_terms(space, "type", unknown, {name: name for name in type_names(space.case)}, with_type)
    _class_fluids(space, unclassed)
    return bool(unknown or unclassed)


def _fluids_in_question(space: Workspace) -> list[Term]:
    asked, used = space.state(_Asked), fluids_to_class(space.case)
    if all(each.kind for each in used):
        asked.clear()
    asked.update(each.text for each in used if not each.kind)
    shown = [each for each in used if each.text in asked]
    # Only so many are shown at once, and those that are done must then make room.
    return shown if len(shown) <= TERMS_SHOWN else [each for each in shown if not each.kind]


def _class_fluids(space: Workspace, unclassed: list[Term]) -> None:
    if unclassed:
        st.markdown(
            "**How serious is a leak of each fluid, by your site's rules?** The letter holds for any inventory, until "
            "you add a rule for a larger one under Fluids."
        )
        class_terms(space, "fluid", unclassed, _letter_labels(space.case), with_letter)


def _letter_labels(case: Case) -> dict[str, str]:
    """Each letter with the costs that it stands for, or alone while the categories cannot be read."""
    column, currency = CATEGORIES.column("consequence"), cell_text(case.settings.get("currency"))
    assert column
    try:
        tops = sorted(float(column.parse(row.get(column.name)) or 0) for row in CATEGORIES.rows_in_force(case))
        ranges = [*(f"up to {number(top)}" for top in tops), *(f"over {number(top)}" for top in tops[-1:])]
        return {
            letter: f"{letter}: {text} {currency}".strip()
            for letter, text in zip(CONSEQUENCE_CATEGORIES, ranges, strict=True)
        }
    except ValueError:
        return {letter: letter for letter in CONSEQUENCE_CATEGORIES}


def _offer_limits(space: Workspace, ranking: Ranking) -> None:
    if not ranking.limits.are_set and ranking.items["consequence"].notna().any():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("No limit is set, so no item can be called tolerable or intolerable.", width="content")
            st.button("Set the limits", space.key("to-limits"), on_click=_open_limits, args=(space,))


def _open_limits(space: Workspace) -> None:
    st.session_state[space.key("inputs")] = LIMITS_TAB  # That is the key of the input tabs.


def _show_matrix(space: Workspace, ranking: Ranking) -> None:
    def clicked(mark: str) -> None:
        letter, frequency = limit_clicked(ranking, mark)
        space.change(partial(with_limit, letter=letter, frequency=frequency))

    show_figure_as_input(space, "limits", limits_figure(ranking), "The limits on the risk matrix", clicked)
