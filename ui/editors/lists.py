"""The lists from which a grid's cells are picked. `lists.js` is the other side, and brings `paste.js` along."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import streamlit as st

from engine.model.case import Case, cell_text
from engine.model.method import Method
from engine.model.schema import Column, Table

_SCRIPT = "\n".join(Path(__file__).with_name(name).read_text("utf-8") for name in ("paste.js", "lists.js"))
_LONGEST = 200


def options(method: Method, case: Case, table: Table, column: Column) -> list[str] | None:
    """None for a column that has no list, or too long a one."""
    if column.kind == "flag":
        return ["yes", "no"]
    if column.choices:
        return list(column.choices.values())
    for slot in method.slots:
        if (slot.table.name, slot.column) == (table.name, column.name):
            return [name for name, held in case.cases.items() if held.method in slot.methods]
    if not (column.refers_to or column.picks_from):
        return None
    rows = case.rows(table.name) if callable(column.refers_to) else ()
    sources = {column.picks_from or column.referred_table(row) for row in ({}, *rows)}
    names = list(column.suggestions)
    for source in (each for each in method.tables if each.name in sources):
        if len(listed := source.rows_in_force(case)) > _LONGEST:
            return None
        names += (cell_text(row.get(source.key[0])) for row in listed)
    return list(dict.fromkeys(filter(None, names)))


def offer_lists(grid_key: str, by_heading: Mapping[str, Sequence[str]]) -> None:
    """They go beside the grid, which would be built anew, and lose its open cell, whenever a list changed."""
    component = st.components.v2.component("plantrisk_lists", js=_SCRIPT)  # also with no list, for its pasting
    component(data={"grid": grid_key, "lists": list(by_heading.items())})
