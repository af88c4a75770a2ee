"""Bringing tables in from a file, with a look at what would happen before anything changes.

`upload` holds the file and the user's options for it. `panel` is the dialog's body. In it, `choices` has the fields
that change the options, `sheet_view` shows the file as it is, and `outcome` says what the import would do. This module
has the button under each table, and puts an accepted import into the case.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from engine import Result
from engine.files.csv_export import file_stem, input_csv
from engine.files.importing.read_back import moved
from engine.model.case import Case, Row
from engine.model.schema import Table

from ...state.jobs import job_for
from ...state.library import library
from ...state.workspace import Workspace
from ..result_tables import download
from .outcome import known_result
from .panel import Accepted, show_import
from .upload import forget_upload, upload_of

_VERDICT_SECONDS = 5


@dataclass
class _Imports:
    open_table: str = ""  # whose dialog is open


def import_menu(
    space: Workspace, table: Table, rows: Callable[[Case], Sequence[Row]], matrix_cells: Row | None = None
) -> None:
    state = space.state(_Imports)
    if st.button("Import", space.key(f"import-{table.name}"), icon=":material/upload:", type="tertiary"):
        state.open_table = table.name
    file_name = f"{file_stem(space.case)}-{table.name}-input.csv"
    download(
        space,
        "Template",
        f"template-{table.name}",
        file_name,
        lambda: input_csv(table, rows(space.case)),
        tertiary=True,
    )
    if state.open_table == table.name:
        _dialog(space, table, matrix_cells or {})


def _dialog(space: Workspace, table: Table, matrix_cells: Row) -> None:
    def close() -> None:
        space.state(_Imports).open_table = ""
        forget_upload(space)

    @st.dialog(f"Import {table.label.lower()}", width="large", on_dismiss=close)
    def show() -> None:
        label = "A CSV, TSV, xlsx, xls or ods file"
        if not (file := st.file_uploader(label, key=space.key(f"import-{table.name}-file"))):
            return
        upload = upload_of(space, file)
        proposed = partial(upload.tables_for, table.name)
        if accepted := show_import(space, upload, space.case, proposed, {table.name: matrix_cells}):
            close()
            _take(space, accepted)
            st.rerun()

    show()


def _take(space: Workspace, accepted: Accepted) -> None:
    if accepted.is_new:
        library().open(accepted.case)
        return
    # The page needs this result next, so little time is lost by waiting for it.
    before, after = known_result(space), job_for(space, "import", accepted.case).wait(_VERDICT_SECONDS)
    change = f" {moved(before, after)}" if before and isinstance(after, Result) else ""
    space.edit(accepted.case, f"Imported: {accepted.counts}.{change} Undo takes it back.", accepted.replaces)
