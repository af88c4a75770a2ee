"""The editors of a failure history, with a remedy at hand for what a fresh export lacks."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from engine import Case, Result
from engine.methods.failures.checks import unlisted_tags
from engine.methods.failures.declarations import KIND
from engine.methods.failures.kinds import order_types, with_kind
from engine.model.case import cell_text
from engine.model.classing import Term
from engine.text.wording import count

from ...editors.classing import class_terms
from ...editors.settings import setting_fields
from ...editors.table import TableEditor
from ...panels.buttons import remedy
from ...state.workspace import Workspace

LOG_SETTINGS = ("start", "end", "merge_days")


def record(space: Workspace, result: Result | None) -> None:
    """The work orders, or the lives that take their place. It opens on whichever the case has."""
    has_lives = bool(space.case.rows("lives"))
    editors = {"Work orders": _work_orders, "Lives, in place of a log": _lives}
    key = space.key("record-lives" if has_lives else "record-log")
    chosen = st.radio("Record", list(editors), int(has_lives), key=key, horizontal=True, label_visibility="collapsed")
    editors[chosen](space, result)


def _work_orders(space: Workspace, result: Result | None) -> None:
    setting_fields(space, LOG_SETTINGS, across=3)
    with st.container():
        if result is None:
            _offer_remedies(space)
    TableEditor("events")(space)


def _lives(space: Workspace, result: Result | None) -> None:
    with st.container():
        _offer_one_source(space)
    TableEditor("lives")(space)


def kinds(space: Workspace, result: Result | None) -> None:
    with st.container():
        _class_types(space, order_types(space.case))
    TableEditor("kinds")(space)


def costs(space: Workspace, result: Result | None) -> None:
    TableEditor("groups", _group_names)(space)


def _group_names(case: Case) -> list[str]:
    rows = case.rows("lives") or case.rows("assets")
    return list(dict.fromkeys(cell_text(row.get("group")) or "All" for row in rows)) or ["All"]


def _offer_remedies(space: Workspace) -> None:
    """Offers a button or a choice for the first thing that keeps a freshly imported log from giving a result."""
    unlisted = unlisted_tags(space.case)
    logged = {cell_text(row.get("tag")) for row in space.case.rows("events")}
    unclassed = [each for each in order_types(space.case) if each.kind is None]
    # If no asset has a work order, the assets, dates and order types were left by another log. Adding the new tags to
    # them would count the old assets as running without a failure, so the offer is to start afresh.
    if unlisted and not any(cell_text(row.get("tag")) in logged for row in space.case.rows("assets")):
        st.markdown("None of these tags is among the assets, so the rest of the case seems to belong to another log.")
        remedy(space, "Start afresh with these work orders", partial(_afresh, space.method.blank()))
    elif unclassed:
        st.markdown("**What does each of these order types count as?**")
        _class_types(space, unclassed)
    elif unlisted:
        remedy(space, f"Add the {count(len(unlisted), 'missing tag')} to the assets", _with_unlisted_tags)
        remedy(space, "Keep only the work orders of listed tags", _without_unlisted_tags)
    _offer_one_source(space)


def _offer_one_source(space: Workspace) -> None:
    if space.case.rows("lives") and (space.case.rows("events") or space.case.rows("assets")):
        remedy(space, "Keep the lives, and clear the log and costs", _without("events", "assets", "groups"))
        remedy(space, "Keep the log, and clear the lives", _without("lives"))


def _class_types(space: Workspace, types: Sequence[Term]) -> None:
    class_terms(space, "order type", types, KIND.choices, with_kind)


def _afresh(blank: Case, case: Case) -> Case:
    """The answers that were just given about the file stay, or its next export would ask them all again."""
    return replace(blank, import_answers=case.import_answers).with_table("events", case.rows("events"))


def _without(*tables: str) -> Callable[[Case], Case]:
    return lambda case: replace(case, tables={name: rows for name, rows in case.tables.items() if name not in tables})


def _with_unlisted_tags(case: Case) -> Case:
    return case.with_table("assets", [*case.rows("assets"), *({"tag": tag} for tag in unlisted_tags(case))])


def _without_unlisted_tags(case: Case) -> Case:
    unlisted = set(unlisted_tags(case))
    return case.with_table("events", (row for row in case.rows("events") if cell_text(row.get("tag")) not in unlisted))
