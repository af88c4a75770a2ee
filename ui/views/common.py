"""What the two views do alike."""

import streamlit as st

from engine import InputError
from engine.model.method import Method

from ..panels import headline
from ..state.jobs import job_for
from ..state.outcome import Outcome
from ..state.workspace import Workspace


def await_final(space: Workspace, outcome: Outcome) -> None:
    """Shows progress until the calculation ends, and then draws the page again with its result."""
    text = "Checking by simulation. The figures above are provisional." if outcome.shown else "Calculating…"
    job_for(space, "result", space.case).follow(text)
    st.rerun()


def show_broken_link(method: Method, error: InputError) -> None:
    st.title("This link cannot be opened", anchor=False)
    headline.list_problems(method, error)
    st.button("Go to the page without this link", on_click=st.query_params.clear)
