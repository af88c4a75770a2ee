"""Opening a sample, a blank template, a file, or a download of all the cases of a browser."""

from dataclasses import dataclass, replace
from pathlib import PurePath

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from engine import Case, InputError
from engine.files.entries import holds_all_cases, read_all_cases
from engine.files.importing.tables import tables_in
from engine.files.loading import holds_case, open_source
from engine.files.samples import load_sample
from engine.text.wording import count

from .. import routes
from ..state.library import library
from ..state.workspace import Workspace
from ..text import plain
from .headline import list_problems
from .importing.panel import import_panel
from .importing.upload import Upload, forget_upload, upload_of
from .menu import close_menu


@dataclass
class _Uploads:
    count: int = 0  # It is part of the uploader's key, so that the next one starts empty.
    new_case: tuple[Upload, Case, list[str]] | None = None  # a file of tables, its blank case, and the tables' names


def show_open_menu(space: Workspace) -> None:
    def load(case: Case) -> None:
        library().open(case)
        close_menu(space, "Open")

    starts = space.method.starting_points
    groups = {
        "Samples": [name for name in space.method.samples if name not in starts],
        "Starting points: type your figures, with no formula to write": starts,
    }
    for heading, names in groups.items():
        if names:
            with st.container(gap="xxsmall"):  # The uploader below must stay in view.
                st.caption(heading)
                for case in map(load_sample, names):
                    st.button(plain(case.title), on_click=load, args=(case,), width="stretch")
    st.caption("Your own")
    st.button("Blank template", on_click=load, args=(space.method.blank(),), width="stretch")
    key = space.key(f"open-{space.state(_Uploads).count}")
    file = st.file_uploader("A saved case, or your own tables in CSV or a workbook", key=key)
    if file and (method := open_file(space, file)):
        space.state(_Uploads).count += 1
        close_menu(space, "Open")
        st.rerun() if method == space.method.name else routes.go_to(method)


def is_saved_case(upload: Upload, name: str) -> bool:
    return holds_case(upload.source) or name.lower().endswith(".json")


def open_file(space: Workspace, file: UploadedFile) -> str | None:
    """Returns the page to go to. A saved case opens on its own page, and tables wait for the dialog on this one."""
    upload, method = upload_of(space, file), space.method.name
    try:
        if holds_all_cases(upload.source.data):
            method = _restore_all(upload.source.data)
        elif is_saved_case(upload, file.name):
            opened = _saved_case(upload)
            if opened is None:
                return None
            method = library().open(opened).method.name
        else:
            blank = replace(space.method.blank(), title=PurePath(file.name).stem)
            tables = tables_in(blank, upload.source) or [space.method.tables[0].name]
            space.state(_Uploads).new_case = upload, blank, tables
    except InputError as error:
        list_problems(space.method, error)
        return None
    forget_upload(space)
    return method


def show_new_case_dialog(space: Workspace) -> None:
    """For a file of tables that was given to the menu. It stands outside the menu, which closes behind it."""

    def close() -> None:
        space.state(_Uploads).new_case = None

    @st.dialog("A new case from your file", width="large", on_dismiss=close)
    def show(upload: Upload, blank: Case, tables: list[str]) -> None:
        st.caption("To add to the present case instead, use Import under one of its tables.")
        if case := import_panel(space, upload, blank, tables):
            library().open(case)
            close()
            st.rerun()

    if waiting := space.state(_Uploads).new_case:
        show(*waiting)


def _restore_all(data: bytes) -> str:
    """Keeps every case of the file, shows the last one, and returns its page."""
    found = read_all_cases(data)
    entries = {case_id: entry for case_id, entry in found.items() if not isinstance(entry, InputError)}
    faults = [str(error) for error in found.values() if isinstance(error, InputError)]
    if not entries:
        raise InputError(faults[0] if faults else "This file holds no cases.")
    shown = library().restore(entries)
    shown.say(f"Opened {count(len(entries), 'case')}. Find them under Open.")
    if faults:
        shown.warning = f"{count(len(faults), 'case')} of the file could not be opened. {faults[0]}"
    return shown.method.name


def _saved_case(upload: Upload) -> Case | None:
    """A workbook that gives warnings opens only once they have been seen."""
    case, warnings = open_source(upload.source)
    if warnings:
        st.warning("\n".join(f"- {plain(each)}" for each in warnings), icon=":material/warning:")
    return case if not warnings or st.button("Open it as it is", type="primary") else None
