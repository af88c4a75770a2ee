"""Bringing tables in from a file, with a look at what would happen before anything changes.

`upload` holds the file and the user's options for it. `panel` is the dialog's body. In it, `outcome` says what the
import would do, and `sheet_view` shows the file as it is, under the `column_choices`. `details` asks what the file
leaves open, and `more_choices` has the rarer options. Those three change the options through `fields`. This module has
the button under each table, and puts an accepted import into the case.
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
from .upload import Upload, forget_upload, upload_of

_VERDICT_SECONDS = 5


@dataclass
class _Imports:
    open_table: str = ""  # whose dialog is open
    handed: tuple[Upload, Table] | None = None  # a file from another page, and the table that it fits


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


def hand_over(space: Workspace, upload: Upload, table: Table) -> None:
    """The case's page then opens the file, as its own Import would."""
    space.state(_Imports).handed = upload, table


def show_handed_file(space: Workspace) -> None:
    if handed := space.state(_Imports).handed:
        _dialog(space, handed[1], {}, handed[0])


def _dialog(space: Workspace, table: Table, matrix_cells: Row, handed: Upload | None = None) -> None:
    def close() -> None:
        state = space.state(_Imports)
        state.open_table, state.handed = "", None
        forget_upload(space)

    def chosen() -> Upload | None:
        file = st.file_uploader("A CSV, TSV, xlsx, xls or ods file", key=space.key(f"import-{table.name}-file"))
        return upload_of(space, file) if file else None

    @st.dialog(f"Import {table.label.lower()}", width="large", on_dismiss=close)
    def show() -> None:
        if not (upload := handed or chosen()):
            return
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
