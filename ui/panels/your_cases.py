"""The cases that the browser keeps, and what to do where it cannot."""

import streamlit as st

from engine import InputError
from engine.files.case_file import write_case
from engine.files.csv_export import file_stem

from .. import routes
from ..state import keeping
from ..state.recall import open_kept
from ..state.workspace import Workspace
from ..text import plain
from .menu import close_menu
from .result_tables import download

_FAILURES = {
    "full": "its storage is full. Delete some of your cases under Open, or download the case file.",
    "blocked": "it blocks storage for this site. Download the case file before you close or reload the tab.",
}


def show_your_cases(menu_of: Workspace | None = None) -> None:
    """On the Overview, or in the Open menu of a page."""
    if not (chosen := keeping.list_cases(is_in_menu=menu_of is not None)):
        return
    try:
        space = open_kept(chosen)
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
        return
    if menu_of:
        close_menu(menu_of, "Open")
    st.rerun() if space is menu_of else routes.go_to(space.method.name)


def show_save_warnings(space: Workspace) -> None:
    if space.warning:
        st.warning(plain(space.warning), icon=":material/warning:")
    if failure := keeping.failure(space):
        unsaved, reason = failure
        subject = "This case" if unsaved is space else f"The {unsaved.method.name} that holds this case"
        message, offer = st.columns([5, 1], vertical_alignment="center")
        message.warning(f"{subject} is not saved in this browser: {_FAILURES[reason]}", icon=":material/save:")
        with offer:
            case_file_button(unsaved, "unsaved-case-file")


def case_file_button(space: Workspace, key: str) -> None:
    def make() -> bytes:
        space.saved = space.case
        return write_case(space.case)

    download(space, "Case file (JSON)", key, f"{file_stem(space.case)}.json", make)
