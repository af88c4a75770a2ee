"""The file as it is, the choices about it, and the rows and warnings that follow from them."""

from collections.abc import Mapping, Sequence

import pandas as pd
import streamlit as st

from engine import Case, InputError
from engine.files.importing.tables import TableImport
from engine.model.case import Row, cell_text, column_names
from engine.model.inputs import read_inputs
from engine.text.wording import count

from ...state.bindings import apply_pending
from ...state.workspace import Workspace
from ...text import plain
from ..headline import list_problems
from .choices import Choices
from .sheet_view import show_sheet
from .upload import Upload

_ROWS_PREVIEWED = 200


def import_panel(
    space: Workspace, upload: Upload, case: Case, proposed: Sequence[str], scopes: Mapping[str, Row]
) -> Case | None:
    """Returns the case with the file's tables, once the user accepts them."""
    apply_pending()
    labels = {table.name: table.label for table in space.method.tables}
    top = st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute")
    tables = list(proposed)
    if len(labels) > 1:
        tables = top.pills(
            "Tables to fill",
            list(labels),
            selection_mode="multi",
            default=tables,
            format_func=labels.__getitem__,
            key=f"import-{upload.id}-tables",
        )
    if not tables:
        st.caption("Choose the table that this file is to fill.")
        return None
    try:
        imported, imports = upload.imported(case, tables, scopes)
    except InputError as error:
        list_problems(space.method, error)
        return None
    total = sum(len(each.rows) for each in imports.values())
    is_sound = not any(each.account.problems for each in imports.values())
    label = f"Use {'this' if total == 1 else 'these'} {count(total, 'row')}" if is_sound else "Use the rows"
    if top.button(label, type="primary", disabled=not is_sound) and is_sound:
        upload.remember(imports)
        return imported
    for name in tables:
        if len(tables) > 1:
            st.subheader(labels[name], anchor=False, divider="gray")
        with st.container(key=f"import-{name}"):
            _show_table(space, Choices(upload, imports[name]), imported)
    return None


def _show_table(space: Workspace, choices: Choices, case: Case) -> None:
    imported, account = choices.imported, choices.imported.account
    with st.container():  # so that the choices stay mounted whatever appears here
        if account.problems:
            st.error(
                "Settle this with the choices below, or mend the file. Nothing has changed.", icon=":material/error:"
            )
            list_problems(space.method, InputError(*account.problems))
        if account.warnings:
            marker = "- " * (len(account.warnings) > 1)
            st.warning("\n".join(marker + plain(each) for each in account.warnings), icon=":material/warning:")
    choices.show()
    if imported.layout:
        show_sheet(imported.layout, choices)
    recalled = ["The columns are mapped as in your last file with these headers."] * choices.is_recalled
    st.caption(plain(" ".join([*account.notes, *recalled])))
    if not account.problems:
        _show_rows(space, imported, case)


def _show_rows(space: Workspace, imported: TableImport, case: Case) -> None:
    table, rows = imported.target.table, imported.rows[:_ROWS_PREVIEWED]
    labels, names = {column.name: column.heading for column in table.columns}, column_names(rows)
    shown = f", the first {len(rows)} of {len(imported.rows):,}" if len(rows) < len(imported.rows) else ""
    st.markdown(f"**The rows as they will come in{shown}**")
    texts = {f"c{at}": [cell_text(row.get(name)) for row in rows] for at, name in enumerate(names)}
    st.dataframe(
        pd.DataFrame(texts),
        hide_index=True,
        height=220 if len(rows) > 5 else "auto",
        column_config={f"c{at}": labels.get(name, name) for at, name in enumerate(names)},
    )
    _, problems = read_inputs(case, space.method.settings, space.method.tables)
    if own := [problem for problem in problems if problem.table == table.name]:
        st.caption("These can be mended in the table after the import:")
        list_problems(space.method, InputError(*own))
