"""The editors of a JC case."""

import streamlit as st

from engine import Result

from ...editors.settings import setting_fields
from ...editors.table import TableEditor
from ...state.workspace import Workspace

SWEEP_SETTINGS = ("sweep_variable", "target_beta", "sweep_start", "sweep_stop", "sweep_points")
CORRECTION_SETTINGS = (
    "failure_means",
    "time_variable",
    "age_on",
    "years",
    "generic_frequency",
    "equipment_factor",
    "management_factor",
)


def limit_state(space: Workspace, result: Result | None) -> None:
    TableEditor("variables")(space)
    TableEditor("mechanisms", widths={"name": 130, "formula": 480})(space)


def sweep(space: Workspace, result: Result | None) -> None:
    st.caption(
        "To find the next inspection date, add time as a constant in years, use it in the formula, and sweep it."
    )
    setting_fields(space, SWEEP_SETTINGS[:2])
    setting_fields(space, SWEEP_SETTINGS[2:], across=3)


def correction(space: Workspace, result: Result | None) -> None:
    if result and result.values["failure_means"] == "limit":
        st.caption("Passing a limit is no leak, so there is no frequency for the period and the factors to correct.")
    else:
        st.caption("With an age, or else a generic frequency, the probability becomes a leak frequency per year.")
    setting_fields(space, CORRECTION_SETTINGS)
