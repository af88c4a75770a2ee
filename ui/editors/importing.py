"""Uploading one table, with a look at how it was read before anything is replaced."""

from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from engine import InputError
from engine.files.csv_export import file_stem, input_csv
from engine.files.importing.decoding import ENCODINGS
from engine.files.importing.tables import Choices, Import, import_table, is_workbook
from engine.model.case import Case, Row, cell_text, column_names
from engine.model.inputs import read_inputs
from engine.model.schema import Table
from engine.text.numbers import DecimalMark
from engine.text.wording import count

from ..panels.headline import list_problems
from ..panels.menu import close_menu, menu
from ..panels.result_tables import download
from ..state.workspace import Workspace
from ..text import plain

_ROWS_PREVIEWED = 200
_AUTOMATIC = "From the file"
_MARKS: dict[DecimalMark | None, str] = {None: _AUTOMATIC, ".": "Point, as in 1,234.5", ",": "Comma, as in 1.234,5"}


def import_menu(
    space: Workspace, table: Table, rows: Callable[[Case], Sequence[Row]], matrix_cells: Row | None = None
) -> None:
    name = f"import-{table.name}"
    menu(space, "Import", "upload", partial(_import, space, table, name, matrix_cells or {}), name, "tertiary")
    file_name = f"{file_stem(space.case)}-{table.name}-input.csv"
    download(
        space,
        "Template",
        f"template-{table.name}",
        file_name,
        lambda: input_csv(table, rows(space.case)),
        tertiary=True,
    )


def _import(space: Workspace, table: Table, name: str, matrix_cells: Row) -> None:
    with st.container(width=620):
        file = st.file_uploader(f"{table.label} from a CSV, TSV or xlsx file", key=space.key(f"{name}-file"))
        if file is None:
            return
        try:
            choices = _choices(file.getvalue(), matrix_cells)
            imported = import_table(space.case, table.name, file.getvalue(), choices)
        except InputError as error:
            st.error("The file was not imported, and nothing has changed.", icon=":material/error:")
            list_problems(space.method, error)
            return

        def accept() -> None:
            message = f"{table.label} replaced. Undo brings back the earlier table."
            space.change(lambda case: case.with_table(table.name, imported.case.rows(table.name)), message)
            close_menu(space, name)

        st.button(
            f"Use {'this' if len(imported.rows) == 1 else 'these'} {count(len(imported.rows), 'row')}",
            type="primary",
            on_click=accept,
        )
        _preview(space, table, imported)


def _choices(data: bytes, matrix_cells: Row) -> Choices:
    sheet = encoding = None
    with st.container(horizontal=True):
        if is_workbook(data):
            from engine.files.importing.sheets import Sheets  # slow to import, and rarely needed

            sheet = st.selectbox("Sheet", [None, *Sheets(data).names], format_func=lambda name: name or _AUTOMATIC)
        else:
            encoding = st.selectbox(
                "Encoding", [None, *ENCODINGS], format_func=lambda name: ENCODINGS.get(name or "", _AUTOMATIC)
            )
        decimal = st.selectbox("Decimal mark", list(_MARKS), format_func=_MARKS.__getitem__)
    return Choices(sheet, encoding, decimal, matrix_cells)


def _preview(space: Workspace, table: Table, imported: Import) -> None:
    st.caption(plain(" ".join(imported.notes)))
    for warning in imported.warnings:
        st.warning(plain(warning), icon=":material/warning:")
    rows, labels = imported.rows[:_ROWS_PREVIEWED], {column.name: column.heading for column in table.columns}
    names = column_names(rows)
    frame = pd.DataFrame(
        [[cell_text(row.get(name)) for name in names] for row in rows], columns=[f"c{at}" for at in range(len(names))]
    )
    st.dataframe(
        frame,
        hide_index=True,
        height=180 if len(rows) > 4 else "auto",
        column_config={f"c{at}": labels.get(name, name) for at, name in enumerate(names)},
    )
    _, problems = read_inputs(imported.case, space.method.settings, space.method.tables)
    if own := [problem for problem in problems if problem.table == table.name]:
        st.caption("These can be mended in the table after the import:")
        list_problems(space.method, InputError(*own))
