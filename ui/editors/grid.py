"""An editable table of text cells. Number cells would turn .03 into 3 and drop 1/3, so the engine does the parsing."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from engine.model.case import Case, Cell, Row, cell_text, is_blank
from engine.model.edits import KeyHistory
from engine.text.numbers import with_thousands, without_thousands

from ..state.bindings import bind
from ..state.workspace import Workspace

NO_EDITS: Mapping[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
_TALL, _ROWS_IN_VIEW = 388, 9
_EDGE, _MORE = "edge", "…"
_LONG_FIGURE = 13  # characters; a longer figure comes from a conversion of units, and not from a person


@dataclass(frozen=True)
class GridColumn:
    name: str
    label: str
    help: str = ""  # Markdown, so never a user's text
    is_numeric: bool = False
    is_locked: bool = False
    width: int | None = None
    is_money: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)  # name → label

    def shown(self, cell: Cell) -> str:
        text = cell_text(cell)
        if isinstance(cell, float) and len(text) > _LONG_FIGURE and abs(cell) < 1e7:
            text = cell_text(_rounded(cell))  # The case keeps every digit until the cell is edited.
        return with_thousands(text) if self.is_money else self.choices.get(text, text)

    def stored(self, typed: Cell) -> str | None:
        text = without_thousands(cell_text(typed)) if self.is_money else cell_text(typed)
        return next((name for name, label in self.choices.items() if label == text), text) or None


def _rounded(value: float) -> float:
    """To seven digits, unless that would show a reliability just short of 1 as 1."""
    short = float(f"{value:.7g}")
    return value if short == 1 else short


@dataclass(frozen=True)
class GridContents:
    """The columns and rows that a grid is given."""

    columns: Sequence[GridColumn]
    rows: Sequence[Row]
    # Where columns are hidden, a last column stands for them. The grid drops without a word what is pasted beyond its
    # edge, so a change in that column is the only sign of a block that was too wide.
    has_more: bool = False

    def frame(self) -> pd.DataFrame:
        # Named by position, since a user's own column may have a name that the grid reserves.
        texts = {
            f"c{at}": [each.shown(row.get(each.name)) for row in self.rows] for at, each in enumerate(self.columns)
        }
        if self.has_more:
            texts[_EDGE] = [_MORE] * len(self.rows)
        return pd.DataFrame(texts, dtype="string")

    def config(self) -> dict[str, Any]:
        edge = st.column_config.TextColumn("", width=36, help="There are more columns: see below.", default=_MORE)
        return ({_EDGE: edge} if self.has_more else {}) | {
            f"c{at}": st.column_config.TextColumn(
                each.label,
                help=each.help or None,
                disabled=each.is_locked,
                alignment="right" if each.is_numeric else "left",
                width=each.width,
                pinned=at == 0 and len(self.columns) > 6 and each.width is None,
            )
            for at, each in enumerate(self.columns)
        }

    def cells(self, edits: Mapping[str, Any]) -> Row:
        typed = ((self.columns[int(key[1:])], text) for key, text in edits.items() if key not in ("_index", _EDGE))
        return {column.name: column.stored(text) for column, text in typed}

    def edited(self, edits: Mapping[str, Any]) -> list[Row]:
        rows, deleted = list(self.rows), set(edits["deleted_rows"])
        for at, cells in edits["edited_rows"].items():
            rows[int(at)] = {**rows[int(at)], **self.cells(cells)}
        return [row for at, row in enumerate(rows) if at not in deleted] + list(map(self.cells, edits["added_rows"]))

    def shows(self, rows: Sequence[Row]) -> bool:
        """Whether it holds the same text as these rows, blank ones aside."""
        own, others = ([row for row in each if not is_blank(row)] for each in (self.rows, rows))
        return len(own) == len(others) and all(
            first is second
            or all(cell_text(first.get(each.name)) == cell_text(second.get(each.name)) for each in self.columns)
            for first, second in zip(own, others, strict=True)
        )


@dataclass
class GridState:
    """The grid is given one frozen base and reports its edits against it. Feeding it its own output loses edits."""

    base: GridContents
    key: str
    frame: pd.DataFrame
    rows: Sequence[Row]  # as they are on the screen
    case: Case  # the last that was found to match them
    hidden: Sequence[str] = ()
    keys: KeyHistory | None = None
    edits: Mapping[str, Any] = field(default_factory=lambda: NO_EDITS)  # those that are in `rows`


@dataclass
class _Grids:
    by_name: dict[str, GridState] = field(default_factory=dict)
    made: int = 0  # how many keys have been given out


def grid(
    space: Workspace,
    name: str,
    label: str,
    hidden: Sequence[str],
    read: Callable[[Case], GridContents],
    write: Callable[[GridState, list[Row]], None],
    overflowed: Callable[[bool], None],
) -> str:
    """Returns the grid's key. `write` gets the state before the edit, and the rows after it.

    `overflowed` is told of an edit that reached the hidden columns, and whether it was refused for that.
    """
    grids = space.state(_Grids)
    state = grids.by_name.get(name)
    is_mounted = state is not None and state.key in st.session_state
    if state is None or not is_mounted or state.case is not space.case or state.hidden != hidden:
        sheet = read(space.case)
        # A new key drops the keyboard focus, so it is taken only for changes from elsewhere.
        if state is None or not is_mounted or sheet.columns != state.base.columns or not sheet.shows(state.rows):
            state = GridState(sheet, fresh_key(space, name), sheet.frame(), sheet.rows, space.case)
        state.case, state.hidden, grids.by_name[name] = space.case, hidden, state

    def apply(edits: Mapping[str, Any]) -> None:
        state.edits = deepcopy(_without_overflow(edits, state.edits))
        if (rows := state.base.edited(state.edits)) != state.rows:
            write(state, rows)
            state.rows = rows
        if state.edits != edits or any(_EDGE in cells for cells in edits["edited_rows"].values()):
            overflowed(state.edits != edits)

    st.data_editor(
        state.frame,
        key=state.key,
        on_change=bind(state.key, st.session_state.get(state.key, NO_EDITS), apply),
        num_rows="dynamic",
        hide_index=True,
        column_config=state.base.config(),
        height=_TALL if len(state.frame) > _ROWS_IN_VIEW else "auto",
        placeholder="",
        alt=label,
    )
    return state.key


def _without_overflow(edits: Mapping[str, Any], earlier: Mapping[str, Any]) -> Mapping[str, Any]:
    """Takes back a paste that ran over the edge, since its cells may be under the wrong headings."""

    def fits(cells: Mapping[str, Any]) -> bool:
        return cells.get(_EDGE) in (None, _MORE)  # the Delete key leaves None, and a pasted blank ""

    def kept(cells: Mapping[str, Any], before: Mapping[str, Any]) -> Mapping[str, Any]:
        # A single cell may have been typed just before. Several are a shorter row of the same block.
        changes = sum(text != before.get(key) for key, text in cells.items() if key != _EDGE)
        return cells if fits(cells) and changes <= 1 else before

    if all(map(fits, (*edits["edited_rows"].values(), *edits["added_rows"]))):
        return edits
    edited, added = earlier["edited_rows"], dict(enumerate(earlier["added_rows"]))
    return {
        **edits,
        "edited_rows": {at: kept(cells, edited.get(at, {})) for at, cells in edits["edited_rows"].items()},
        "added_rows": [kept(cells, added.get(at, {})) for at, cells in enumerate(edits["added_rows"])],
    }


def fresh_key(space: Workspace, name: str) -> str:
    grids = space.state(_Grids)
    grids.made += 1
    return space.key(f"grid-{name}-{grids.made}")
