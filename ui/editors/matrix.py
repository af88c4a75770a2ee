"""A square matrix of pairwise judgements, whose mirror cell follows."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from engine.model.case import Row
from engine.model.pairs import PairMatrix

from ..panels.importing import import_menu
from ..state.bindings import bind
from ..state.workspace import Workspace
from .grid import NO_EDITS, GridColumn, GridContents, fresh_key
from .table import TableEditor

MAX_ITEMS = 100


@dataclass
class _Shown:
    matrix: PairMatrix | None = None
    key: str = ""  # of its grid


def matrix_editor(space: Workspace, matrix: PairMatrix, labels: list[str]) -> None:
    if not 2 <= len(labels) <= MAX_ITEMS:
        st.caption(f"A matrix needs from 2 to {MAX_ITEMS} items.")
        return
    texts = matrix.texts(space.case)
    heads = [f"{at}. {label}" for at, label in enumerate(labels, 1)]
    # Long names would push the matrix off the screen, so their columns go by number.
    is_crowded = sum(map(len, labels)) > 45
    columns = [
        GridColumn(str(at), str(at + 1) if is_crowded else label, is_numeric=True) for at, label in enumerate(labels)
    ]
    rows: list[Row] = [
        {"item": head if is_crowded else label, **{str(at): text for at, text in enumerate(row)}}
        for head, label, row in zip(heads, labels, texts, strict=True)
    ]
    sheet = GridContents([GridColumn("item", "", is_locked=True), *columns], rows)

    def changed_cells(edits: Mapping[str, Any]) -> dict[tuple[int, int], str]:
        current = matrix.texts(space.case)
        typed = {
            (int(row), int(name)): str(text or "")
            for row, cells in edits["edited_rows"].items()
            for name, text in sheet.cells(cells).items()
        }
        return {(row, column): text for (row, column), text in typed.items() if text != current[row][column]}

    # The grid keeps showing its own edits, so it needs a new key once one of them no longer holds.
    shown = space.state(_Shown)
    if shown.matrix != matrix or shown.key not in st.session_state or changed_cells(st.session_state[shown.key]):
        shown.matrix, shown.key = matrix, fresh_key(space, "matrix")
    key = shown.key

    def apply(edits: Mapping[str, Any]) -> None:
        space.edit(matrix.with_texts(space.case, changed_cells(edits)))

    callback = bind(key, st.session_state.get(key, NO_EDITS), apply)
    st.data_editor(
        sheet.frame(),
        key=key,
        on_change=callback,
        hide_index=True,
        column_config=sheet.config(),
        placeholder="",
        alt=matrix.table.label,
    )


def pairs_footer(space: Workspace, matrix: PairMatrix) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        scope = {**matrix.scope, "a": next(iter(matrix.items), None)}  # the group, for a matrix that has no names
        import_menu(space, matrix.table, lambda case: case.rows(matrix.table.name), scope)


def shown_as_list(space: Workspace, table: str) -> bool:
    """Offers the rows as they are stored, which is also where a row that fits no matrix can be mended."""
    if is_list := st.toggle("Show all as a list", key=space.key(f"list-{table}")):
        TableEditor(table)(space)
    return is_list
