"""The editor of any declared table."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from engine import Result
from engine.files.csv_export import input_columns
from engine.model.case import Case, Row, cell_text, is_blank
from engine.model.edits import KeyHistory, usable_names, with_renames
from engine.model.schema import Column, Table

from ..panels.importing import import_menu
from ..state.workspace import Workspace
from .extras import extras_of
from .grid import GridColumn, GridContents, GridState, grid
from .lists import offer_lists, options
from .pasting import after_paste, ask_about_sample

_NAME = "\0name"  # a column for display only


@dataclass(frozen=True)
class TableEditor:
    name: str
    # Rows and open columns that other tables call for. They are shown even before they hold anything.
    wanted_rows: Callable[[Case], Sequence[str]] = lambda case: ()
    wanted_columns: Callable[[Case], Sequence[str]] = lambda case: ()
    row_names: Callable[[Case], Mapping[str, str]] = lambda case: {}  # shown beside the keys
    hidden: Collection[str] = ()  # until asked for, even where they hold something
    widths: Mapping[str, int] = field(default_factory=dict)

    def __call__(self, space: Workspace, result: Result | None = None) -> None:
        table = space.method.table(self.name)
        assert table
        st.caption(table.help)
        extras = extras_of(space, table)
        extras.follow(space, table.rows_in_force(space.case), self.hidden)
        offered = ((column, options(space.method, space.case, table, column)) for column in table.columns)
        lists = {_list_heading(column): names for column, names in offered if names is not None}
        with st.container(gap=None):
            with st.container():  # always there, so that the grid stays mounted
                extras.warning()
                ask_about_sample(space, table)
            key = grid(
                space,
                self.name,
                table.label,
                extras.hidden,
                partial(self._sheet, table, extras.hidden, lists),
                partial(self._write, space, table),
                extras.overflowed,
            )
            offer_lists(key, lists)
        with st.container(horizontal=True, vertical_alignment="center"):
            import_menu(space, table, partial(self.rows, table))
            extras.button(space)
            if table.preset(space.case) and not table.uses_preset(space.case):
                clear = partial(Case.with_table, table=self.name, rows=())
                st.button(
                    "Back to the preset",
                    space.key(f"preset-{self.name}"),
                    type="tertiary",
                    on_click=space.change,
                    args=(clear,),
                )

    def rows(self, table: Table, case: Case) -> Sequence[Row]:
        rows = table.rows_in_force(case)
        if wanted := self.wanted_rows(case):
            present = {cell_text(row.get(table.key[0])) for row in rows}
            rows = [*rows, *({table.key[0]: key} for key in wanted if key not in present)]
        if columns := self.wanted_columns(case):
            rows = [{table.key[0]: None, **dict.fromkeys(columns), **row} for row in rows]
        return rows

    def _sheet(self, table: Table, hidden: Sequence[str], with_lists: Collection[str], case: Case) -> GridContents:
        rows, declared = self.rows(table, case), {each.name for each in table.columns}
        columns = []
        for name in dict.fromkeys([*input_columns(table, rows), *self.wanted_columns(case)]):
            column = table.column(name)
            if name in declared and column and name not in hidden:
                columns.append(
                    GridColumn(
                        name,
                        _list_heading(column) if _list_heading(column) in with_lists else column.heading,
                        column.help,
                        column.is_numeric,
                        width=self.widths.get(name),
                        is_money=column.is_money,
                        choices=column.choices,
                    )
                )
            elif name not in declared:
                columns.append(GridColumn(name, name, is_numeric=column is not None))
        if names := self.row_names(case):
            # It stands first, so that a block of keys and figures can be pasted in one piece.
            columns.insert(0, GridColumn(_NAME, "Name", is_locked=True, width=190))
            rows = [{**row, _NAME: names.get(cell_text(row.get(table.key[0])))} for row in rows]
        return GridContents(columns, rows, has_more=bool(hidden))

    def _write(self, space: Workspace, table: Table, state: GridState, rows: list[Row]) -> None:
        before, after = usable_names(table, state.rows), usable_names(table, rows)
        state.keys, renames = (state.keys or KeyHistory(before, before)).followed(after)
        stored = ({name: cell for name, cell in row.items() if name != _NAME} if _NAME in row else row for row in rows)
        edited = space.case.with_table(self.name, (row for row in stored if not is_blank(row)))
        carried = with_renames(space.method, edited, self.name, renames)
        is_removal = None in renames.values() and carried != edited
        carried = after_paste(space, table, state.rows, rows, carried)
        space.edit(carried, "What referred to it was removed too. Undo brings everything back." if is_removal else "")
        extras_of(space, table).edited(space.case, rows)


def _list_heading(column: Column) -> str:
    return f"{column.heading} ▼"
