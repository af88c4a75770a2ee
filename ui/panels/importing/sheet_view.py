"""The file's cells as they are, with the block marked and a choice above each of its columns."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from engine.files.importing.formats.cells import letter
from engine.files.importing.layout.found import Head, Layout
from engine.files.importing.options import SCORE
from engine.text.wording import shorten

from ...text import plain
from .column_choices import show_unit, show_use
from .fields import Fields

_FIRST_ROWS, _ROWS_AT_EDGES, _COLUMNS_AROUND, _COLUMNS_AT_ONCE = 40, 4, 12, 40
_WIDTH, _NARROW, _ROW_HEIGHT, _TALLEST = 160, 96, 26, 330
_CELL = (
    f"height:{_ROW_HEIGHT}px;line-height:{_ROW_HEIGHT}px;padding:0 6px;overflow:hidden;white-space:nowrap;"
    "text-overflow:ellipsis;font-size:0.85em;box-shadow:inset -1px -1px #8884;"
)
_USED, _HEADER, _UNUSED = "background:#0072b222;", "background:#0072b244;font-weight:600;", "opacity:0.6;"
_CHOICES_HEIGHT = 112


def show_sheet(layout: Layout, fields: Fields) -> None:
    rows, heads = _rows_shown(layout), {head.position: head for head in layout.heads}
    height = min(_CHOICES_HEIGHT + _ROW_HEIGHT * len(rows) + 60, _TALLEST)
    columns = _columns_shown(layout)
    with st.container(height=height), st.container(horizontal=True, wrap=False, gap=None):
        with st.container(width=58, gap=None):
            st.space(_CHOICES_HEIGHT)
            st.html("".join(_cell("⋯" if row is None else str(row + 1), _UNUSED) for row in rows))
        for position in columns:
            with st.container(width=_WIDTH if position in heads else _NARROW, gap=None):
                with st.container(height=_CHOICES_HEIGHT, border=False, gap="xxsmall", width=_WIDTH - 6):
                    _show_choices(layout, heads.get(position), position, fields)
                st.html("".join(_file_cell(layout, row, position, heads.get(position), fields) for row in rows))


def _show_choices(layout: Layout, head: Head | None, position: int, fields: Fields) -> None:
    columns = fields.imported.target.columns
    if head is None:
        st.caption(letter(position))
        return
    show_use(fields, layout, head)
    if head.use and columns[head.use].is_numeric and layout.shape == "list" and head.use != SCORE:
        show_unit(fields, head)
    elif head.offer:
        st.caption(f"Is it {plain(columns[head.offer].label)}?")


def _rows_shown(layout: Layout) -> Sequence[int | None]:
    """The top of the sheet and both ends of the block, with None for each gap."""
    extent, block = layout.sheet.extent.rows, layout.block.rows
    start = range(block[0] - _ROWS_AT_EDGES, block[0] + _FIRST_ROWS)
    end = range(block[-1] - _ROWS_AT_EDGES, block[-1] + _FIRST_ROWS)
    rows = sorted(row for row in {*range(_ROWS_AT_EDGES), *start, *end} if row in extent)
    return [each for row in rows for each in ([row] if row + 1 in rows or row == extent[-1] else [row, None])]


def _columns_shown(layout: Layout) -> Sequence[int]:
    block = layout.block.columns
    columns = layout.sheet.extent.columns[max(block[0] - _COLUMNS_AROUND, 0) : block.stop + _COLUMNS_AROUND]
    parts = [columns[at : at + _COLUMNS_AT_ONCE] for at in range(0, len(columns), _COLUMNS_AT_ONCE)]
    if len(parts) == 1:
        return columns
    named = {f"{letter(part[0])} to {letter(part[-1])}": part for part in parts}
    label = f"Columns shown, of the {len(columns)} around {layout.block}"
    return named[st.selectbox(label, list(named), width=300)]


def _file_cell(layout: Layout, row: int | None, position: int, head: Head | None, fields: Fields) -> str:
    if row is None:
        return _cell("", "")
    sheet, style = layout.sheet, _UNUSED
    if head and row in layout.block.rows and (not layout.rows or row < layout.rows[0]):
        style = _HEADER
    elif head and head.use and row in layout.block.rows and row not in fields.imported.account.skipped:
        style = _USED
    style += "text-decoration:line-through;" * ((row, position) in sheet.struck)
    style += "font-style:italic;" * (row in sheet.hidden_rows or position in sheet.hidden_columns)
    return _cell(sheet.text(row, position), style)


def _cell(text: str, style: str) -> str:
    shown = escape(shorten(text, 200))
    return f'<div style="{_CELL}{style}" title="{shown}">{shown}</div>'
