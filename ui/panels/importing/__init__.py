"""Bringing tables in from a file, with a look at how it is read before anything is replaced."""

from collections.abc import Callable, Sequence

import streamlit as st

from engine.files.csv_export import file_stem, input_csv
from engine.model.case import Case, Row
from engine.model.schema import Table

from ...state.workspace import Workspace
from ..result_tables import download
from .panel import import_panel
from .upload import forget_upload, upload_of

_OPEN = "import-dialog"


def import_menu(
    space: Workspace, table: Table, rows: Callable[[Case], Sequence[Row]], matrix_cells: Row | None = None
) -> None:
    if st.button("Import", space.key(f"import-{table.name}"), icon=":material/upload:", type="tertiary"):
        space.memory[_OPEN] = table.name
    file_name = f"{file_stem(space.case)}-{table.name}-input.csv"
    download(
        space,
        "Template",
        f"template-{table.name}",
        file_name,
        lambda: input_csv(table, rows(space.case)),
        tertiary=True,
    )
    if space.memory.get(_OPEN) == table.name:
        _dialog(space, table, matrix_cells or {})


def _dialog(space: Workspace, table: Table, matrix_cells: Row) -> None:
    def close() -> None:
        space.memory.pop(_OPEN, None)
        forget_upload(space)

    @st.dialog(f"Import {table.label.lower()}", width="large", on_dismiss=close)
    def show() -> None:
        label = "A CSV, TSV, xlsx, xls or ods file"
        if not (file := st.file_uploader(label, key=space.key(f"import-{table.name}-file"))):
            return
        upload = upload_of(space, file)
        tables = upload.tables_for(space.case, table.name)
        if imported := import_panel(space, upload, space.case, tables, {table.name: matrix_cells}):
            space.edit(imported, "Imported. Undo brings back what was there.")
            close()
            st.rerun()

    show()
