"""Opening a sample, a blank template or a file."""

from dataclasses import replace
from pathlib import PurePath

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from engine import Case, InputError
from engine.files.importing.tables import tables_in
from engine.files.loading import holds_case, open_source
from engine.files.samples import load_sample

from .. import routes
from ..state.workspace import Workspace, workspace
from ..text import plain
from .headline import list_problems
from .importing.panel import import_panel
from .importing.upload import Upload, forget_upload, upload_of
from .menu import close_menu

_NEW_CASE = "new-case-dialog"


def show_open_menu(space: Workspace) -> None:
    def load(case: Case) -> None:
        workspace(case.method).open(case)
        close_menu(space, "Open")

    st.caption("Samples")
    for case in map(load_sample, space.method.samples):
        st.button(plain(case.title), on_click=load, args=(case,), width="stretch")
    st.caption("Your own")
    st.button("Blank template", on_click=load, args=(space.method.blank(),), width="stretch")
    key = space.key(f"open-{space.memory.setdefault('uploads', 0)}")
    file = st.file_uploader("A saved case, or your own tables in CSV or a workbook", key=key)
    if file and (method := open_file(space, file)):
        space.memory["uploads"] += 1
        close_menu(space, "Open")
        st.rerun() if method == space.method.name else routes.go_to(method)


def is_saved_case(upload: Upload, name: str) -> bool:
    return holds_case(upload.source) or name.lower().endswith(".json")


def open_file(space: Workspace, file: UploadedFile) -> str | None:
    """Returns the page to go to. A saved case opens on its own page, and tables wait for the dialog on this one."""
    upload, method = upload_of(space, file), space.method.name
    try:
        if is_saved_case(upload, file.name):
            if (opened := _saved_case(upload)) is None:
                return None
            workspace(method := opened.method).open(opened)
        else:
            blank = replace(space.method.blank(), title=PurePath(file.name).stem)
            tables = tables_in(blank, upload.source) or [space.method.tables[0].name]
            space.memory[_NEW_CASE] = upload, blank, tables
    except InputError as error:
        list_problems(space.method, error)
        return None
    forget_upload(space)
    return method


def show_new_case_dialog(space: Workspace) -> None:
    """For a file of tables that was given to the menu. It stands outside the menu, which closes behind it."""

    def close() -> None:
        space.memory.pop(_NEW_CASE, None)

    @st.dialog("A new case from your file", width="large", on_dismiss=close)
    def show(upload: Upload, blank: Case, tables: list[str]) -> None:
        st.caption("To add to the present case instead, use Import under one of its tables.")
        if case := import_panel(space, upload, blank, tables, {}):
            space.open(case)
            close()
            st.rerun()

    if waiting := space.memory.get(_NEW_CASE):
        show(*waiting)


def _saved_case(upload: Upload) -> Case | None:
    """A workbook that gives warnings opens only once they have been seen."""
    case, warnings = open_source(upload.source)
    if warnings:
        st.warning("\n".join(f"- {plain(each)}" for each in warnings), icon=":material/warning:")
    return case if not warnings or st.button("Open it as it is", type="primary") else None
