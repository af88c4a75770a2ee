"""The editors of a JC case."""

import streamlit as st

from engine import Result

from ..state.workspace import Workspace
from .settings import setting_fields
from .table import TableEditor


def limit_state(space: Workspace, result: Result | None) -> None:
    TableEditor("variables")(space)
    TableEditor("mechanisms", widths={"name": 130, "formula": 480})(space)


def sweep(space: Workspace, result: Result | None) -> None:
    st.caption(
        "To find the next inspection date, add time as a constant in years, use it in the formula, and sweep it."
    )
    setting_fields(space, ("sweep_variable", "target_beta"))
    setting_fields(space, ("sweep_start", "sweep_stop", "sweep_points"), across=3)


def correction(space: Workspace, result: Result | None) -> None:
    st.caption("With an age, or else a generic frequency, the probability becomes a leak frequency per year.")
    setting_fields(space, ("time_variable", "years"))
    setting_fields(space, ("generic_frequency", "equipment_factor", "management_factor"), across=3)
