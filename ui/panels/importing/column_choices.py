"""The two fields above each column of the file: what it is used for, and the unit of its figures."""

from functools import partial

import streamlit as st

from engine.files.importing.formats.cells import letter
from engine.files.importing.layout.found import Head, Layout
from engine.files.importing.options import LEFT_OUT, SCORE, SCORED_BY, UNITS
from engine.text.units import MONEY

from .fields import Fields

_UNITS = {
    "time": ("hours", "minutes", "days", "months", "years", "1000 hours"),
    "/time": ("per year", "per hour", "per 10⁶ hours", "per 1000 years"),
    "length": ("mm", "inch", "mils"),
    "length/time": ("mm/year", "inch/year", "mils/year"),
    "pressure": ("MPa", "ksi", "psi"),
    MONEY: ("thousands", "millions"),
    "": ("%", "thousands"),
}
_POINT, _SURVEY = "+point", "+survey"  # uses that put a column beside the figures, and not in their place
_NO_DATE = "Type or choose a date"


def show_use(fields: Fields, layout: Layout, head: Head) -> None:
    uses = {LEFT_OUT: "Leave out", **_uses(fields, layout, head)}
    fields.select(f"Column {letter(head.position)}", uses, head.use, partial(_set_use, fields, layout, head), "stretch")


def show_unit(fields: Fields, head: Head) -> None:
    column, target = fields.imported.target.columns[head.use], fields.imported.target

    def choose(unit: str | None) -> None:
        fields.change(units={**fields.options.units, head.use: "" if unit in (None, as_is) else unit})

    has_column = any(each.use == UNITS for each in fields.imported.layout.used) if fields.imported.layout else False
    is_by_line = has_column and head.use not in fields.options.units and not head.unit and target.dimension(column)
    as_is = "Unit of each line" if is_by_line else "No conversion"
    current = fields.options.units.get(head.use, head.unit) or as_is
    units = dict.fromkeys([as_is, current, *_UNITS.get(target.dimension(column), ())])
    st.selectbox(
        f"Unit of column {letter(head.position)}",
        list(units),
        accept_new_options=True,
        label_visibility="collapsed",
        **fields.bound(f"unit-{head.position}", current, choose, index=list(units).index(current)),
    )


def _uses(fields: Fields, layout: Layout, head: Head) -> dict[str, str]:
    table = fields.imported.target.table
    if layout.shape == "matrix":
        return {table.columns[2].name: "An item"} if head.parts else {table.key[0]: "The items' names"}
    if table.open_column is None:
        target = fields.imported.target
        more = {_POINT: "One more point", _SURVEY: "Another survey"} if target.dated else {}
        return {name: column.label for name, column in target.columns.items()} | more
    if layout.shape == "list":
        return {table.key[0]: table.columns[0].label, SCORED_BY: table.open_column.label, SCORE: "The figure"}
    down, across = table.columns[0].label, table.open_column.label
    down, across = (across, down) if layout.shape == "turned" else (down, across)
    return {table.key[0]: f"{down} names", table.open_column.name: f"One {across.lower()}"}


def _set_use(fields: Fields, layout: Layout, head: Head, use: str) -> None:
    target, options, key = fields.imported.target, fields.options, layout.key(head)
    uses = {other: each for other, each in options.uses.items() if other != key}
    dates = {other: date for other, date in options.column_dates.items() if other != key}
    # The columns that now give this use for the line's own date, as opposed to those of other surveys.
    name = target.dated.name if target.dated and use in (_POINT, _SURVEY) else use
    own = [layout.key(each) for each in layout.used if each.use == name and not each.date and each.date_from is None]
    if use == _SURVEY:
        dates[key] = _NO_DATE
    elif use == _POINT:
        uses |= dict.fromkeys([*own, key], name)
    else:
        is_single = use in (*target.declared, SCORED_BY, SCORE) and layout.shape != "matrix" and not head.date
        uses = {other: each for other, each in uses.items() if not (is_single and other in own)} | {key: use}
    fields.change(
        uses=uses, column_dates=dates, values={each: text for each, text in options.values.items() if each != name}
    )
