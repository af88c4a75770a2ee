"""The fields that change the import options. Each shows what is in force, whether it was proposed or chosen."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from engine import InputError
from engine.files.importing.formats.cells import Block, letter
from engine.files.importing.formats.decoding import ENCODINGS
from engine.files.importing.layout.found import Head, Layout
from engine.files.importing.options import LEFT_OUT, MOST_HEADER_ROWS, ImportOptions, RowKind
from engine.files.importing.tables import TableImport
from engine.text.units import MONEY

from ...state.bindings import bind
from ...text import plain
from .upload import Upload

_AUTOMATIC = "From the file"
_MARKS = {"": _AUTOMATIC, ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
_ORDERS = {"": _AUTOMATIC, "dmy": "Day first", "mdy": "Month first"}
_ROW_KINDS: dict[RowKind, str] = {"hidden": "hidden rows", "struck": "struck-through rows", "total": "totals"}
_UNITS = {
    "time": ("hours", "minutes", "days", "months", "years", "1000 hours"),
    "/time": ("per year", "per hour", "per 10⁶ hours", "per 1000 years"),
    "length": ("mm", "inch", "mils"),
    "length/time": ("mm/year", "inch/year", "mils/year"),
    MONEY: ("thousands", "millions"),
    "": ("%", "thousands"),
}
_WIDTH, _WIDE = 165, 240


@dataclass(frozen=True)
class Choices:
    upload: Upload
    imported: TableImport

    @property
    def is_recalled(self) -> bool:
        return self._table in self.upload.recalled

    @property
    def _table(self) -> str:
        return self.imported.target.table.name

    @property
    def _options(self) -> ImportOptions:
        return self.upload.options[self._table]

    def show(self) -> None:
        layout, options = self.imported.layout, self._options
        with st.container(horizontal=True):
            for block in (layout.block, *layout.others) if layout and layout.others else ():
                take = partial(self._move, block=block)
                st.button(f"Take {block}", self._key(f"take-{block}"), on_click=take, type="primary")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self._show_source(layout)
            self._show_block(layout)
            if layout and layout.shape != "matrix":
                depths = {depth: str(depth) for depth in range(MOST_HEADER_ROWS + 1)}
                self._select(
                    "Header rows", depths, layout.header_rows, lambda depth: self._move(header_rows=depth), 100
                )
            if layout and (shapes := self._shapes()):
                self._select("Each line is", shapes, layout.shape, lambda shape: self._move(shape=shape))
            self._select("Decimal mark", _MARKS, options.decimal or "", lambda mark: self._set(decimal=mark or None))
            if any(column.kind == "date" for column in self.imported.target.table.columns):
                self._select("Date order", _ORDERS, options.dates or "", lambda order: self._set(dates=order or None))
            for kind in (kind for kind in _ROW_KINDS if kind in self.imported.account.row_kinds):
                self._show_skip(kind)

    def show_use(self, layout: Layout, head: Head) -> None:
        def choose(use: str) -> None:
            is_single = use in target.declared and not (target.declared[use].of_several or head.date)
            freed = {
                key
                for key, other in self._options.uses.items()
                if other == use and is_single and layout.shape != "matrix"
            }
            uses = {key: other for key, other in self._options.uses.items() if key not in freed}
            self._set(uses={**uses, layout.key(head): use})

        target, uses = self.imported.target, {LEFT_OUT: "Leave out", **self._uses(layout, head)}
        self._select(f"Column {letter(head.position)}", uses, head.use, choose, "stretch")

    def show_unit(self, head: Head) -> None:
        column, target = self.imported.target.columns[head.use], self.imported.target

        def choose(unit: str | None) -> None:
            self._set(units={**self._options.units, head.use: "" if unit in (None, as_is) else unit})

        as_is, current = "No conversion", self._options.units.get(head.use, head.unit)
        units = dict.fromkeys([as_is, current or as_is, *_UNITS.get(target.dimension(column), ())])
        st.selectbox(
            f"Unit of column {letter(head.position)}",
            list(units),
            accept_new_options=True,
            label_visibility="collapsed",
            **self._bound(f"unit-{head.position}", current or as_is, choose, index=list(units).index(current or as_is)),
        )

    def _uses(self, layout: Layout, head: Head) -> dict[str, str]:
        table = self.imported.target.table
        if layout.shape == "matrix":
            return {table.columns[2].name: "An item"} if head.parts else {table.key[0]: "The items' names"}
        if table.open_column is None:
            return {name: column.label for name, column in self.imported.target.declared.items()}
        down, across = table.columns[0].label, table.open_column.label
        down, across = (across, down) if layout.shape == "turned" else (down, across)
        return {table.key[0]: f"{down} names", table.open_column.name: f"One {across.lower()}"}

    def _shapes(self) -> dict[str, str]:
        table = self.imported.target.table
        if table.open_column:
            return {"grid": f"One {table.key[0]}", "turned": f"One {table.open_column.name}"}
        return {"list": "One pair", "matrix": "A row of a matrix"} if table.pairs else {}

    def _show_source(self, layout: Layout | None) -> None:
        options = self._options
        if not self.upload.source.is_workbook:
            encodings = {"": _AUTOMATIC, **ENCODINGS}
            self._select(
                "Encoding", encodings, options.encoding or "", lambda name: self._set(encoding=name or None), _WIDE
            )
            return
        with suppress(InputError):  # a damaged workbook has been reported
            automatic = f"{layout.sheet.name} (proposed)" if layout and options.sheet is None else _AUTOMATIC
            names = {"": automatic, **{name: name for name in self.upload.source.sheet_names}}
            self._select(
                "Sheet", names, options.sheet or "", lambda name: self._move(sheet=name or None, block=None), _WIDE
            )

    def _show_block(self, layout: Layout | None) -> None:
        def choose(text: str) -> None:
            try:
                self._move(block=Block.parse(text) if text.strip() else None)
            except InputError as error:
                st.session_state[fault] = str(error)

        fault = self._key("block-fault")
        block = str(self._options.block or "")
        bound = self._bound("block", block, choose, value=block)
        note = "The cells of the table with its header, as in B3:H9."
        st.text_input("Block", placeholder=str(layout.block) if layout else "", help=note, width=130, **bound)
        if message := st.session_state.pop(fault, ""):
            st.markdown(f":red[{plain(message)}]")

    def _show_skip(self, kind: RowKind) -> None:
        def choose(is_skipped: bool) -> None:
            self._set(skips=self._options.skips | {kind} if is_skipped else self._options.skips - {kind})

        is_on = kind in self._options.skips
        st.checkbox(f"Leave out {_ROW_KINDS[kind]}", **self._bound(kind, is_on, choose, value=is_on))

    def _set(self, **parts: Any) -> None:
        self.upload.change(self._table, **parts)

    def _move(self, **parts: Any) -> None:
        """Other cells now make the header, so what was said about its columns no longer holds."""
        self.upload.recalled.discard(self._table)
        self._set(uses={}, units={}, **parts)

    def _select(
        self, label: str, options: Mapping[Any, str], current: Any, choose: Callable[[Any], None], width: Any = _WIDTH
    ) -> None:
        texts = {text: value for value, text in options.items()}
        shown = options.get(current, next(iter(texts)))
        bound = self._bound(label, shown, lambda text: choose(texts[text]), index=list(texts).index(shown))
        st.selectbox(label, list(texts), width=width, **bound)

    def _key(self, name: str) -> str:
        return f"import-{self.upload.id}-{self._table}-{name}"

    def _bound(self, name: str, current: Any, choose: Callable[[Any], None], **default: Any) -> dict[str, Any]:
        """`default` gives `current` as the widget takes it. A widget that is slow to load starts from that alone."""
        key = self._key(name)
        if st.session_state.get(key, current) != current:
            st.session_state[key], default = current, {}  # Streamlit warns if it is given both
        return {"key": key, "on_change": bind(key, current, choose), **default}
