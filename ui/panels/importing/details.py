"""What a file leaves open: the importer's questions, a value for every row, a survey's date, and what a code means."""

from functools import partial

import streamlit as st

from engine.files.importing.conversion.meanings import choices_of
from engine.files.importing.formats.periods import first_day
from engine.files.importing.layout.found import Head, Layout
from engine.files.importing.options import ImportOptions, Question
from engine.model.schema import Column
from engine.text.dates import is_date
from engine.text.wording import quoted, shorten

from ...text import plain
from .fields import WIDE, WIDTH, Fields

_MOST_MEANINGS = 30


def show_questions(fields: Fields, prefix: str) -> None:
    """No answer is chosen beforehand. `prefix` names the table, where the file fills several."""

    def take(answer: ImportOptions) -> None:
        if answer.block or answer.sheet:
            fields.move()
        fields.upload.options[fields.table] = fields.options.merged(answer)

    for number, question in enumerate(fields.imported.account.problems):
        if isinstance(question, Question):
            st.info(plain(prefix + question.message), icon=":material/help:")
            with st.container(horizontal=True):
                for label, answer in question.answers.items():
                    # The key names the answer, or a late second click would answer the next question unread.
                    key = fields.key(f"answer-{number}-{hash((question.message, label)):x}")
                    st.button(plain(label), key, on_click=take, args=(answer,))


def show_details(fields: Fields, are_needed: bool) -> None:
    """The values, dates and meanings that this file calls for, or else the rest of them."""
    layout, target, options = fields.imported.layout, fields.imported.target, fields.options
    if layout is None:
        return
    missing = [name for name in layout.missing if layout.used and not target.columns[name].is_numeric]
    for name in dict.fromkeys([*missing, *options.values]) if are_needed and layout.shape == "list" else ():
        _show_value(fields, target.columns[name])
    for head in (head for head in layout.used if target.columns[head.use].by_date):
        if are_needed == bool(layout.key(head) in options.column_dates or first_day(head.date)):
            _show_date(fields, layout, head)
    for name, meanings in fields.imported.account.meanings.items():
        is_open = None in meanings.values() or any(key.startswith(f"{name}.") for key in options.meanings)
        for text in list(meanings)[:_MOST_MEANINGS] if is_open == are_needed else ():
            _show_meaning(fields, target.columns[name], text, meanings[text])


def set_value(fields: Fields, name: str, text: str = "") -> None:
    uses = {key: use for key, use in fields.options.uses.items() if use != name or not text}
    fields.change(values={**fields.options.values, name: text.strip()}, uses=uses)


def _show_value(fields: Fields, column: Column) -> None:
    label, current = f"{column.label} in every row", fields.options.values.get(column.name, "")
    choose = partial(set_value, fields, column.name)
    if column.choices:
        fields.select(label, {"": "Choose", **column.choices}, current, choose)
    else:
        st.text_input(label, width=WIDTH, **fields.bound(label, current, choose, value=current))


def _show_date(fields: Fields, layout: Layout, head: Head) -> None:
    def choose(text: str | None) -> None:
        dates = {other: date for other, date in fields.options.column_dates.items() if other != key}
        fields.change(column_dates=dates if text in (None, as_proposed) else {**dates, key: text})

    key, as_proposed = layout.key(head), "As in the file"
    columns = [layout.key(each) for each in layout.heads if any(map(is_date, layout.sample(each)[:20]))]
    current = fields.options.column_dates.get(key, as_proposed)
    texts = list(dict.fromkeys([as_proposed, current, *columns]))
    st.selectbox(
        plain(f"Date of {shorten(head.title, 22)}"),
        texts,
        accept_new_options=True,
        help="Type a date, or choose the column that holds its dates.",
        width=WIDE,
        **fields.bound(f"date-{head.position}", current, choose, index=texts.index(current)),
    )


def _show_meaning(fields: Fields, column: Column, text: str, meaning: str | None) -> None:
    def choose(name: str) -> None:
        others = {key: each for key, each in fields.options.meanings.items() if key != f"{column.name}.{text}"}
        fields.change(meanings={**others, f"{column.name}.{text}": name} if name else others)

    choices = ({} if meaning else {"": "Choose"}) | dict(choices_of(column, fields.imported.target))
    label = plain(f"{column.label}: {quoted(shorten(text, 20)) if text else 'a blank'} means")
    fields.select(label, choices, meaning or "", choose, WIDE, name=f"meaning-{column.name}-{text}")
