"""What the two views do alike."""

import time

import streamlit as st

from engine import InputError
from engine.model.method import Method

from ..panels import headline
from ..state.jobs import job_for
from ..state.outcome import Outcome
from ..state.workspace import Workspace

_PAINT_SECONDS, _FIRST_PAINT_SECONDS = 0.04, 0.5


def let_headline_paint() -> None:
    """A browser that gets the figures and charts together paints neither until Plotly has loaded and drawn."""
    time.sleep(_PAINT_SECONDS if st.session_state.get("has_plotly") else _FIRST_PAINT_SECONDS)
    st.session_state["has_plotly"] = True


def await_final(space: Workspace, outcome: Outcome) -> None:
    text = "Checking by simulation. The figures above are provisional." if outcome.shown else "Calculating…"
    job_for(space, "result", space.case).follow(text)
    st.rerun()


def show_broken_link(method: Method, error: InputError) -> None:
    st.title("This link cannot be opened", anchor=False)
    headline.list_problems(method, error)
    st.button("Go to the page without this link", on_click=st.query_params.clear)
