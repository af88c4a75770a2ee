"""Opening a sample, a blank template or a file."""

import streamlit as st

from engine import Case, InputError
from engine.files.loading import read_case_data
from engine.files.samples import load_sample

from .. import routes
from ..state.workspace import Workspace, workspace
from ..text import plain
from .headline import list_problems
from .menu import close_menu


def show_open_menu(space: Workspace) -> None:
    def load(case: Case) -> None:
        workspace(case.method).open(case)
        close_menu(space, "Open")

    st.caption("Samples")
    for case in map(load_sample, space.method.samples):
        st.button(plain(case.title), on_click=load, args=(case,), width="stretch")
    st.caption("Your own")
    st.button("Blank template", on_click=load, args=(space.method.blank(),), width="stretch")
    uploads = space.memory.setdefault("uploads", 0)
    if file := st.file_uploader(
        "A case file or workbook saved from plantrisk", ["json", "xlsx"], key=space.key(f"open-{uploads}")
    ):
        try:
            case = read_case_data(file.getvalue())
        except InputError as error:
            list_problems(space.method, error)
        else:
            space.memory["uploads"] += 1
            load(case)
            st.rerun() if case.method == space.method.name else routes.go_to(case.method)
