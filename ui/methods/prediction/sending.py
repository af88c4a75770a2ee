"""Opening a prediction's units under Availability, where they are repaired."""

import streamlit as st

from engine import InputError
from engine.methods.prediction import sending
from engine.methods.prediction.calculation import Prediction
from engine.model.scenarios import snapshot
from engine.text.wording import listing

from ...panels.menu import close_menu
from ...panels.toolbar import Action
from ...panels.your_cases import go_to_case
from ...state.library import library
from ...state.results import result_of
from ...state.workspace import Workspace
from ...text import plain

_MENU = "Add repair"


def _repair_form(space: Workspace) -> None:
    with st.container(width=420):
        case = snapshot(space.case)
        try:
            prediction = result_of(case).detail
        except InputError:
            st.caption("There are no units to open until the input's problems are mended.")
            return
        assert isinstance(prediction, Prediction)
        st.caption(
            "A prediction repairs nothing. Availability does, and tells the tonnes lost in a year and which spare "
            "pays. The units open there as a new case, and this one stays as it is."
        )
        with st.form(space.key("to-availability"), border=False):
            rate = st.text_input("Nameplate rate (tonnes per hour)").strip()
            hours, lacking = "", sending.without_repair_time(prediction)
            if lacking:
                hours = st.text_input("Repair time (hours)").strip()
                st.caption(f"It goes to {plain(listing(lacking, 4))}. You can give each its own afterwards.")
            if not st.form_submit_button("Open in Availability", type="primary"):
                return
    train = sending.new_train(space.case, prediction, {"rate": rate or None}, hours)
    opened = library().add(train, joins={name: join for name, join in space.now.joins.items() if name in train.cases})
    opened.browser.note_change()
    close_menu(space, _MENU)
    go_to_case("availability", opened.id)


ADD_REPAIR: dict[str, Action] = {_MENU: ("build", _repair_form)}
