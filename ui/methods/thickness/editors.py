"""The editors of a thickness case, with help for what a fresh export lacks."""

import streamlit as st

from engine import Case, Result
from engine.model.case import Row, cell_text
from engine.text.wording import count

from ...editors.table import TableEditor
from ...panels.buttons import remedy
from ...state.workspace import Workspace


def readings(space: Workspace, result: Result | None) -> None:
    with st.container():
        unread = len(_unread(space.case)) if result is None else 0
        if unread:
            remedy(space, f"Remove the {count(unread, 'row')} with no thickness", _without_unread)
    TableEditor("readings")(space)


def equipment(space: Workspace, result: Result | None) -> None:
    TableEditor("equipment", _tags_read)(space)


def _tags_read(case: Case) -> list[str]:
    return list(filter(None, dict.fromkeys(cell_text(row.get("tag")) for row in case.rows("readings"))))


def _unread(case: Case) -> set[int]:
    """The positions of the rows with no thickness, and no reason for that, which are safe to remove.

    Their location must have another reading, or removing them would drop it from the plan unnoticed.
    """
    rows = case.rows("readings")
    read = {_location(row) for row in rows if cell_text(row.get("thickness"))}
    blank = (at for at, row in enumerate(rows) if not cell_text(row.get("thickness")) + cell_text(row.get("ignore")))
    return {at for at in blank if _location(rows[at]) in read}


def _location(row: Row) -> tuple[str, str]:
    return cell_text(row.get("tag")), cell_text(row.get("cml"))


def _without_unread(case: Case) -> Case:
    unread = _unread(case)
    return case.with_table("readings", (row for at, row in enumerate(case.rows("readings")) if at not in unread))
