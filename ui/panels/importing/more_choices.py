"""The fold of choices that a plain file does without: its sheet, block and header, and how its cells are written."""

from contextlib import suppress
from functools import partial

import streamlit as st

from engine import InputError
from engine.files.importing.formats.cells import Block
from engine.files.importing.formats.decoding import ENCODINGS
from engine.files.importing.layout.found import Layout
from engine.files.importing.options import MOST_HEADER_ROWS, RowKind
from engine.model.schema import Table

from ...text import plain
from .details import set_value, show_details
from .fields import WIDE, Fields

_AUTOMATIC = "From the file"
_MARKS = {"": _AUTOMATIC, ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
_ORDERS = {"": _AUTOMATIC, "dmy": "Day first", "mdy": "Month first"}
_ROW_KINDS: dict[RowKind, str] = {"hidden": "hidden rows", "struck": "struck-through rows", "total": "totals"}


def show_more(fields: Fields, is_needed: bool) -> None:
    """Once it has been needed, it stays open."""
    layout, table, options = fields.imported.layout, fields.imported.target.table, fields.options
    key = fields.key("more-was-needed")
    st.session_state[key] = is_needed or st.session_state.get(key, False)
    fold = st.expander("More choices: sheet, block, header, numbers, dates and codes", st.session_state[key])
    with fold, st.container(horizontal=True, vertical_alignment="bottom"):
        _show_source(fields, layout)
        _show_block(fields, layout)
        if layout and layout.shape != "matrix":
            depths = {depth: str(depth) for depth in range(MOST_HEADER_ROWS + 1)}
            fields.select("Header rows", depths, layout.header_rows, lambda depth: fields.move(header_rows=depth), 100)
        if layout and (shapes := _shapes(table)):
            fields.select("Each line is", shapes, layout.shape, lambda shape: fields.move(shape=shape))
        fields.select("Decimal mark", _MARKS, options.decimal or "", lambda mark: fields.change(decimal=mark or None))
        if any(column.kind == "date" for column in table.columns):
            fields.select("Date order", _ORDERS, options.dates or "", lambda order: fields.change(dates=order or None))
        if layout and layout.shape == "list" and not table.open_column:
            absent = {each.name: each.label for each in table.columns if each.name not in options.values}
            columns = {"": "No column", **absent}
            fields.select("One value in every row for", columns, "", partial(set_value, fields), 200)
        show_details(fields, are_needed=False)
        for kind in (kind for kind in _ROW_KINDS if kind in fields.imported.account.row_kinds):
            _show_skip(fields, kind)


def _shapes(table: Table) -> dict[str, str]:
    if table.open_column:
        return {"grid": f"One {table.key[0]}", "turned": f"One {table.open_column.name}", "list": "One figure"}
    return {"list": "One pair", "matrix": "A row of a matrix"} if table.pairs else {}


def _show_source(fields: Fields, layout: Layout | None) -> None:
    options = fields.options
    if not fields.upload.source.is_workbook:
        encodings = {"": _AUTOMATIC, **ENCODINGS}
        fields.select(
            "Encoding", encodings, options.encoding or "", lambda name: fields.change(encoding=name or None), WIDE
        )
        return
    with suppress(InputError):  # a damaged workbook has been reported
        automatic = f"{layout.sheet.name} (proposed)" if layout and options.sheet is None else _AUTOMATIC
        names = {"": automatic, **{name: name for name in fields.upload.source.sheet_names}}
        fields.select(
            "Sheet", names, options.sheet or "", lambda name: fields.move(sheet=name or None, block=None), WIDE
        )


def _show_block(fields: Fields, layout: Layout | None) -> None:
    def choose(text: str) -> None:
        try:
            fields.move(block=Block.parse(text) if text.strip() else None)
        except InputError as error:
            st.session_state[fault] = str(error)

    fault = fields.key("block-fault")
    block = str(fields.options.block or "")
    bound = fields.bound("block", block, choose, value=block)
    note = "The cells of the table with its header, as in B3:H9."
    st.text_input("Block", placeholder=str(layout.block) if layout else "", help=note, width=130, **bound)
    if message := st.session_state.pop(fault, ""):
        st.markdown(f":red[{plain(message)}]")


def _show_skip(fields: Fields, kind: RowKind) -> None:
    def choose(is_skipped: bool) -> None:
        fields.change(skips=fields.options.skips | {kind} if is_skipped else fields.options.skips - {kind})

    is_on = kind in fields.options.skips
    st.checkbox(f"Leave out {_ROW_KINDS[kind]}", **fields.bound(kind, is_on, choose, value=is_on))
