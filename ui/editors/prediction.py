"""The editor of a prediction's units."""

import streamlit as st

from engine import Result
from engine.methods.prediction.declarations import ORIGIN, RANGES, SPARING
from engine.model.case import cell_text

from ..state.workspace import Workspace
from .settings import setting_fields
from .table import TableEditor

_OPTIONAL = {"Standby and common cause": SPARING, "Ranges for failures and hours": RANGES, "Sources": ORIGIN}


def units(space: Workspace, result: Result | None) -> None:
    setting_fields(space, ("mission_hours", "confidence"))
    table_area, hidden = st.container(), list[str]()
    with st.container(horizontal=True):
        for label, columns in _OPTIONAL.items():
            names = [column.name for column in columns]
            # Columns that are in use are never hidden, since they would move the result unseen.
            is_used = any(cell_text(row.get(name)) for row in space.case.rows("units") for name in names)
            if not is_used and not st.toggle(label, key=space.key(f"shows-{names[0]}")):
                hidden += names
    with table_area:
        TableEditor("units", hidden=hidden)(space)
