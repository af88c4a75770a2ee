"""The fields that change the import options. Each shows what is in force, whether it was proposed or chosen."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from engine import InputError
from engine.files.importing.conversion.meanings import choices_of
from engine.files.importing.formats.cells import Block, letter
from engine.files.importing.formats.decoding import ENCODINGS
from engine.files.importing.formats.periods import first_day
from engine.files.importing.layout.found import Head, Layout
from engine.files.importing.options import (
    LEFT_OUT,
    MOST_HEADER_ROWS,
    SCORE,
    SCORED_BY,
    UNITS,
    ImportOptions,
    Question,
    RowKind,
)
from engine.files.importing.tables import TableImport
from engine.model.schema import Column
from engine.text.dates import is_date
from engine.text.units import MONEY
from engine.text.wording import quoted, shorten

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
    "pressure": ("MPa", "ksi", "psi"),
    MONEY: ("thousands", "millions"),
    "": ("%", "thousands"),
}
_WIDTH, _WIDE = 165, 240
_MOST_MEANINGS = 30
_POINT, _SURVEY = "+point", "+survey"  # uses that put a column beside the figures, and not in their place
_NO_DATE = "Type or choose a date"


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

    def ask(self, prefix: str) -> None:
        """Shows the importer's questions, with no answer chosen beforehand."""

        def take(answer: ImportOptions) -> None:
            if answer.block or answer.sheet:
                self._move()
            self.upload.options[self._table] = self._options.merged(answer)

        for number, question in enumerate(self.imported.account.problems):
            if isinstance(question, Question):
                st.info(plain(prefix + question.message), icon=":material/help:")
                with st.container(horizontal=True):
                    for at, (label, answer) in enumerate(question.answers.items()):
                        st.button(plain(label), self._key(f"answer-{number}-{at}"), on_click=take, args=(answer,))

    def show_details(self, are_needed: bool) -> None:
        """The values, dates and meanings that this file calls for, or else the rest of them."""
        layout, target, options = self.imported.layout, self.imported.target, self._options
        if layout is None:
            return
        missing = [name for name in layout.missing if layout.used and not target.columns[name].is_numeric]
        for name in dict.fromkeys([*missing, *options.values]) if are_needed and layout.shape == "list" else ():
            self._show_value(target.columns[name])
        for head in (head for head in layout.used if target.columns[head.use].by_date):
            if are_needed == bool(layout.key(head) in options.column_dates or first_day(head.date)):
                self._show_date(layout, head)
        for name, meanings in self.imported.account.meanings.items():
            is_open = None in meanings.values() or any(key.startswith(f"{name}.") for key in options.meanings)
            for text in list(meanings)[:_MOST_MEANINGS] if is_open == are_needed else ():
                self._show_meaning(target.columns[name], text, meanings[text])

    def show_more(self, is_needed: bool) -> None:
        """The choices that a plain file does without. Once they have been needed, they stay open."""
        layout, options, key = self.imported.layout, self._options, self._key("more-was-needed")
        st.session_state[key] = is_needed or st.session_state.get(key, False)
        fold = st.expander("More choices: sheet, block, header, numbers, dates and codes", st.session_state[key])
        with fold, st.container(horizontal=True, vertical_alignment="bottom"):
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
            if layout and layout.shape == "list" and not self.imported.target.table.open_column:
                absent = {
                    each.name: each.label
                    for each in self.imported.target.table.columns
                    if each.name not in options.values
                }
                self._select("One value in every row for", {"": "No column", **absent}, "", self._set_value, 200)
            self.show_details(are_needed=False)
            for kind in (kind for kind in _ROW_KINDS if kind in self.imported.account.row_kinds):
                self._show_skip(kind)

    def show_use(self, layout: Layout, head: Head) -> None:
        uses = {LEFT_OUT: "Leave out", **self._uses(layout, head)}
        self._select(f"Column {letter(head.position)}", uses, head.use, partial(self._set_use, layout, head), "stretch")

    def _set_use(self, layout: Layout, head: Head, use: str) -> None:
        target, options, key = self.imported.target, self._options, layout.key(head)
        uses = {other: each for other, each in options.uses.items() if other != key}
        dates = {other: date for other, date in options.column_dates.items() if other != key}
        # The columns that now give this use for the line's own date, as opposed to those of other surveys.
        name = target.dated.name if target.dated and use in (_POINT, _SURVEY) else use
        own = [
            layout.key(each) for each in layout.used if each.use == name and not each.date and each.date_from is None
        ]
        if use == _SURVEY:
            dates[key] = _NO_DATE
        elif use == _POINT:
            uses |= dict.fromkeys([*own, key], name)
        else:
            is_single = use in (*target.declared, SCORED_BY, SCORE) and layout.shape != "matrix" and not head.date
            uses = {other: each for other, each in uses.items() if not (is_single and other in own)} | {key: use}
        self._set(
            uses=uses, column_dates=dates, values={each: text for each, text in options.values.items() if each != name}
        )

    def _set_value(self, name: str, text: str = "") -> None:
        uses = {key: use for key, use in self._options.uses.items() if use != name or not text}
        self._set(values={**self._options.values, name: text.strip()}, uses=uses)

    def _show_value(self, column: Column) -> None:
        label, current = f"{column.label} in every row", self._options.values.get(column.name, "")
        choose = partial(self._set_value, column.name)
        if column.choices:
            self._select(label, {"": "Choose", **column.choices}, current, choose)
        else:
            st.text_input(label, width=_WIDTH, **self._bound(label, current, choose, value=current))

    def _show_date(self, layout: Layout, head: Head) -> None:
        def choose(text: str | None) -> None:
            dates = {other: date for other, date in self._options.column_dates.items() if other != key}
            self._set(column_dates=dates if text in (None, as_proposed) else {**dates, key: text})

        key, as_proposed = layout.key(head), "As in the file"
        columns = [layout.key(each) for each in layout.heads if any(map(is_date, layout.sample(each)[:20]))]
        current = self._options.column_dates.get(key, as_proposed)
        texts = list(dict.fromkeys([as_proposed, current, *columns]))
        st.selectbox(
            plain(f"Date of {shorten(head.title, 22)}"),
            texts,
            accept_new_options=True,
            help="Type a date, or choose the column that holds its dates.",
            width=_WIDE,
            **self._bound(f"date-{head.position}", current, choose, index=texts.index(current)),
        )

    def _show_meaning(self, column: Column, text: str, meaning: str | None) -> None:
        def choose(name: str) -> None:
            others = {key: each for key, each in self._options.meanings.items() if key != f"{column.name}.{text}"}
            self._set(meanings={**others, f"{column.name}.{text}": name} if name else others)

        choices = ({} if meaning else {"": "Choose"}) | dict(choices_of(column, self.imported.target))
        label = plain(f"{column.label}: {quoted(shorten(text, 20)) if text else 'a blank'} means")
        self._select(label, choices, meaning or "", choose, _WIDE, name=f"meaning-{column.name}-{text}")

    def show_unit(self, head: Head) -> None:
        column, target = self.imported.target.columns[head.use], self.imported.target

        def choose(unit: str | None) -> None:
            self._set(units={**self._options.units, head.use: "" if unit in (None, as_is) else unit})

        has_column = any(each.use == UNITS for each in self.imported.layout.used) if self.imported.layout else False
        is_by_line = has_column and head.use not in self._options.units and not head.unit and target.dimension(column)
        as_is, current = (
            "Unit of each line" if is_by_line else "No conversion",
            self._options.units.get(head.use, head.unit),
        )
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
            target = self.imported.target
            more = {_POINT: "One more point", _SURVEY: "Another survey"} if target.dated else {}
            return {name: column.label for name, column in target.columns.items()} | more
        if layout.shape == "list":
            return {table.key[0]: table.columns[0].label, SCORED_BY: table.open_column.label, SCORE: "The figure"}
        down, across = table.columns[0].label, table.open_column.label
        down, across = (across, down) if layout.shape == "turned" else (down, across)
        return {table.key[0]: f"{down} names", table.open_column.name: f"One {across.lower()}"}

    def _shapes(self) -> dict[str, str]:
        table = self.imported.target.table
        if table.open_column:
            return {"grid": f"One {table.key[0]}", "turned": f"One {table.open_column.name}", "list": "One figure"}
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
        self._set(uses={}, units={}, column_dates={}, meanings={}, **parts)

    def _select(
        self,
        label: str,
        options: Mapping[Any, str],
        current: Any,
        choose: Callable[[Any], None],
        width: Any = _WIDTH,
        name: str = "",
    ) -> None:
        texts = {text: value for value, text in options.items()}
        shown = options.get(current, next(iter(texts)))
        bound = self._bound(name or label, shown, lambda text: choose(texts[text]), index=list(texts).index(shown))
        st.selectbox(label, list(texts), width=width, **bound)

    def _key(self, name: str) -> str:
        return f"import-{self.upload.id}-{self._table}-{name}"

    def _bound(self, name: str, current: Any, choose: Callable[[Any], None], **default: Any) -> dict[str, Any]:
        """`default` gives `current` as the widget takes it. A widget that is slow to load starts from that alone."""
        key = self._key(name)
        if st.session_state.get(key, current) != current:
            st.session_state[key], default = current, {}  # Streamlit warns if it is given both
        return {"key": key, "on_change": bind(key, current, choose), **default}
