"""The editors of an allocation. Only what the chosen scheme needs is shown."""

from contextlib import suppress

import streamlit as st

from engine import Case, Result
from engine.methods.allocation.declarations import PRECEDENCES, SCHEME, SCHEME_COLUMNS
from engine.model.case import cell_text
from engine.model.pairs import PairMatrix

from ...editors.matrix import matrix_editor, pairs_footer, shown_as_list
from ...editors.settings import setting_fields
from ...editors.table import TableEditor
from ...state.workspace import Workspace

_MAIN_SETTINGS = ("target", "mission_hours", "scheme")


def _scheme(case: Case) -> str:
    """The chosen scheme. One that cannot be understood is taken as the equal scheme, which needs no columns."""
    with suppress(ValueError):
        return str(SCHEME.parse(case.settings.get(SCHEME.name)))
    return "equal"


def _names(case: Case, table: str) -> list[str]:
    return list(dict.fromkeys(filter(None, (cell_text(row.get("name")) for row in case.rows(table)))))


def _unneeded_columns(case: Case) -> list[str]:
    """The columns of the subsystems to hide: those of other schemes, and that for attached cases if there is none."""
    is_ranked = case.rows("criteria") and not any(cell_text(row.get("weight")) for row in case.rows("subsystems"))
    needed = () if _scheme(case) == "ifahp" and is_ranked else SCHEME_COLUMNS[_scheme(case)]
    unneeded = [column.name for columns in SCHEME_COLUMNS.values() for column in columns if column not in needed]
    has_cases = case.cases or any(cell_text(row.get("case")) for row in case.rows("subsystems"))
    return unneeded if has_cases else [*unneeded, "case"]


def first_tab(case: Case) -> str:
    """The tab on which the page opens: Ranks while there is no prediction, since only they move the result then."""
    is_predicted = any(cell_text(row.get(name)) for row in case.rows("subsystems") for name in ("predicted", "case"))
    return "Ranks" if _scheme(case) == "ifahp" and case.rows("ranks") and not is_predicted else ""


def subsystems(space: Workspace, result: Result | None) -> None:
    setting_fields(space, _MAIN_SETTINGS, across=3)
    TableEditor("subsystems", hidden=_unneeded_columns(space.case))(space)


def criteria(space: Workspace, result: Result | None) -> None:
    _say_if_unused(space)
    TableEditor("criteria")(space)


def ranks(space: Workspace, result: Result | None) -> None:
    _say_if_unused(space)
    TableEditor("ranks", lambda case: _names(case, "subsystems"), lambda case: _names(case, "criteria"))(space)


def precedences(space: Workspace, result: Result | None) -> None:
    _say_if_unused(space)
    matrix_area = st.container()
    if shown_as_list(space, PRECEDENCES.name):
        return
    with matrix_area:
        options = ["", *_names(space.case, "criteria")]
        group = st.selectbox(
            "Matrix",
            options,
            format_func=lambda name: f"Subsystems under {name}" if name else "The criteria",
            key=space.key("matrix"),
            persist_state="session",
        )
        st.caption("1 if the row matters more than the column, 0.5 for a tie, else 0. A filled matrix replaces ranks.")
        matrix = PairMatrix(
            PRECEDENCES, _names(space.case, "subsystems" if group else "criteria"), {"criterion": group}
        )
        matrix_editor(space, matrix, list(matrix.items))
        pairs_footer(space, matrix)


def settings(space: Workspace, result: Result | None) -> None:
    further = {"ifahp": ("rule", "weighting"), "agree": ()}.get(_scheme(space.case), ("rule",))
    setting_fields(space, (*_MAIN_SETTINGS, *further), across=3)


def _say_if_unused(space: Workspace) -> None:
    with st.container():
        if _scheme(space.case) != "ifahp":
            st.caption(f":material/info: Only the scheme “{SCHEME.choices['ifahp']}” uses this table.")
        if not _names(space.case, "criteria"):
            st.caption(":material/info: List the criteria first, under Criteria.")
