"""Sliders for the inputs that matter most."""

from functools import partial

import streamlit as st

from engine import Result
from engine.text.wording import shorten

from ..state.bindings import bound
from ..state.lever_positions import levers_for
from ..state.workspace import Workspace
from ..text import plain

_LABEL_CHARACTERS = 70


def show_levers(space: Workspace, result: Result | None) -> None:
    shown = levers_for(space, result)
    if shown is None or not shown.levers:
        st.caption("Sliders for the inputs that matter most appear here once there are figures to move.")
        return
    with st.grid(2, gap=("xxsmall", "medium"), vertical_alignment="bottom"):
        for at, (lever, stop) in enumerate(zip(shown.levers, shown.positions(space.case) or (), strict=True)):
            # A slider keeps its position where its stops change, so other stops need another key.
            tie = bound(space, f"lever-{hash((lever.label, *lever.stops)):x}", stop, partial(shown.moved, at))
            label = plain(shorten(lever.label, _LABEL_CHARACTERS))
            st.select_slider(label, list(lever.stops), stop, help=lever.help or None, **tie)
