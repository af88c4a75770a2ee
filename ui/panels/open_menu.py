"""Opening a sample, a blank template or a file."""

from dataclasses import replace
from pathlib import PurePath

import streamlit as st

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

_PANEL_WIDTH = 1_100


def show_open_menu(space: Workspace) -> None:
    def load(case: Case) -> None:
        workspace(case.method).open(case)
        close_menu(space, "Open")

    def finish(case: Case) -> None:
        space.memory["uploads"] += 1
        forget_upload(space)
        close_menu(space, "Open")
        st.rerun() if case.method == space.method.name else routes.go_to(case.method)

    key = space.key(f"open-{space.memory.setdefault('uploads', 0)}")
    with st.container():
        if not st.session_state.get(key):
            st.caption("Samples")
            for case in map(load_sample, space.method.samples):
                st.button(plain(case.title), on_click=load, args=(case,), width="stretch")
            st.caption("Your own")
            st.button("Blank template", on_click=load, args=(space.method.blank(),), width="stretch")
    if not (file := st.file_uploader("A saved case, or your own tables in CSV or a workbook", key=key)):
        return
    upload = upload_of(space, file)
    try:
        is_case = holds_case(upload.source) or file.name.lower().endswith(".json")
        opened = _saved_case(upload) if is_case else _new_case(space, upload, PurePath(file.name).stem)
    except InputError as error:
        list_problems(space.method, error)
        return
    if opened:
        workspace(opened.method).open(opened)
        finish(opened)


def _saved_case(upload: Upload) -> Case | None:
    """A workbook that gives warnings opens only once they have been seen."""
    case, warnings = open_source(upload.source)
    if warnings:
        st.warning("\n".join(f"- {plain(each)}" for each in warnings), icon=":material/warning:")
    return case if not warnings or st.button("Open it as it is", type="primary") else None


def _new_case(space: Workspace, upload: Upload, title: str) -> Case | None:
    blank = replace(space.method.blank(), title=title)
    if upload.held_tables is None:
        upload.held_tables = tables_in(blank, upload.source) or [space.method.tables[0].name]
    with st.container(width=_PANEL_WIDTH):
        st.caption("This starts a new case. To add to the present one, use Import under one of its tables.")
        return import_panel(space, upload, blank, upload.held_tables, {})
