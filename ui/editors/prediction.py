"""The editor of a prediction's units."""

import streamlit as st

from engine import Result
from engine.methods.prediction.declarations import RANGES
from engine.model.case import cell_text

from ..state.workspace import Workspace
from .settings import setting_fields
from .table import TableEditor


def units(space: Workspace, result: Result | None) -> None:
    setting_fields(space, ("mission_hours", "confidence"))
    table_area, ranges = st.container(), [column.name for column in RANGES]
    has_ranges = any(cell_text(row.get(name)) for row in space.case.rows("units") for name in ranges)
    # Ranges that are in use are never hidden, since they would move the result unseen.
    is_wanted = has_ranges or st.toggle("Give ranges for uncertain failures and hours", key=space.key("ranges"))
    with table_area:
        TableEditor("units", hidden=() if is_wanted else ranges)(space)
