"""Keeps pasted rows apart from those of a sample or of the template."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from engine.files.own_data import (
    is_placeholder_table,
    is_sample_data,
    sample_tables,
    without_placeholders,
    without_sample,
)
from engine.model.case import Case, Row, cell_text
from engine.model.schema import Table

from ..state.workspace import Workspace


@dataclass
class _Mixed:
    """Rows were pasted among a sample's, and the user has not yet said whether those are to stay."""

    table: str = ""
    sample_tables: Sequence[str] = ()  # as they were before the paste
    keys: frozenset[tuple[str, ...]] = frozenset()  # of the pasted rows
    columns: frozenset[str] = frozenset()  # that the paste filled
    is_answered: bool = False


def after_paste(space: Workspace, table: Table, before: Sequence[Row], rows: Sequence[Row], edited: Case) -> Case:
    """`edited` without any placeholders. An edit counts as a paste if it brings several new keys at once."""
    if not is_placeholder_table(space.case, table.name) and not is_sample_data(space.case, table.name):
        return edited
    earlier = {_key(table, row) for row in before}
    pasted = [row for row in rows if any(_key(table, row)) and _key(table, row) not in earlier]
    if len(pasted) < 2:
        return edited
    mixed = space.state(_Mixed)
    if is_sample_data(space.case, table.name) and not mixed.is_answered:
        changed = zip([*before, *[{}] * len(rows)], rows, strict=False)
        columns = {name for old, new in changed for name in new if cell_text(new[name]) != cell_text(old.get(name))}
        mixed.table, mixed.sample_tables = table.name, mixed.sample_tables or sample_tables(space.case)
        mixed.keys |= {_key(table, row) for row in pasted}
        mixed.columns |= {*columns, *table.key}
    return without_placeholders(space.case, edited, table.name, are_mixed=True)


def ask_about_sample(space: Workspace, table: Table) -> None:
    mixed = space.state(_Mixed)
    if mixed.table != table.name or mixed.is_answered:
        return
    if not any(_key(table, row) in mixed.keys for row in space.case.rows(table.name)):  # it was undone
        return

    def own(case: Case) -> Case:
        # A row that was pasted over one of the sample's still has that row's cells in the other columns.
        rows = (
            {name: cell for name, cell in row.items() if name in mixed.columns}
            if _key(table, row) in mixed.keys
            else row
            for row in case.rows(table.name)
        )
        return without_sample(case, mixed.sample_tables, table.name, rows)

    def answer(removes: bool) -> None:
        mixed.is_answered = True
        if removes:
            space.change(own, "The sample's data is gone. Undo brings it back.", replaces="The sample was removed")

    st.warning("Your rows stand among a sample's data, and the result counts both.", icon=":material/warning:")
    with st.container(horizontal=True):
        st.button("Remove the sample's data", space.key("remove-sample"), on_click=answer, args=(True,))
        st.button("Keep both", space.key("keep-sample"), on_click=answer, args=(False,))


def _key(table: Table, row: Row) -> tuple[str, ...]:
    return tuple(cell_text(row.get(name)) for name in table.key)
