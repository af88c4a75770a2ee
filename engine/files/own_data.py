"""Tells the user's own rows from those of a sample or of the blank template, so that the two are not mixed."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from ..methods import get_method
from ..model.case import Case, Row, cell_text
from ..model.schema import Table
from .samples import load_sample

_Contents = frozenset[tuple[str, str]]


def sample_tables(case: Case) -> list[str]:
    """The tables in which at least half of the rows are still those of a sample."""
    found = []
    for name, rows in case.tables.items():
        known = _sample_rows(case.method, name)
        if 0 < len(rows) <= 2 * len(known) and 2 * sum(_contents(row) in known for row in rows) >= len(rows):
            found.append(name)
    return found


def is_sample_data(case: Case, table: str) -> bool:
    """Whether rows that come into this table would land among a sample's, in it or, if it is empty, around it."""
    samples = sample_tables(case)
    return table in samples if case.rows(table) else bool(samples) and len(samples) == len(case.tables)


def is_about_sample(case: Case, table: Table, rows: Sequence[Row]) -> bool:
    """Whether these rows are new figures for the sample's own items, as opposed to another plant's records.

    They must name no other item. Plants share tags by chance, so a list of records must also name most of them.
    """
    first = table.columns[0]
    listing = get_method(case.method).table(first.referred_table({})) or table
    sides = table.key[:2] if table.pairs else table.key[:1]
    names = {cell_text(row.get(side)) for row in rows for side in sides} - {""}
    known = {cell_text(row.get(listing.key[0])) for row in listing.rows_in_force(case)}
    is_detail = listing is not table and listing.lists_all
    return bool(names) and names <= known and (is_detail or 2 * len(names) > len(known))


def without_sample(case: Case, tables: Iterable[str], table: str, rows: Iterable[Row]) -> Case:
    """The case without the sample's `tables`, settings and attachments, and with the user's own of these rows."""
    method, gone = get_method(case.method), set(tables)
    samples, blank = list(map(load_sample, method.samples)), method.blank()
    settings = {
        name: cell for name, cell in case.settings.items() if all(each.settings.get(name) != cell for each in samples)
    }
    own = replace(
        case,
        title=blank.title if any(case.title == each.title for each in samples) else case.title,
        notes="" if any(case.notes == each.notes for each in samples) else case.notes,
        settings={**blank.settings, **settings},
        tables={name: kept for name, kept in case.tables.items() if name not in gone},
        cases={name: inner for name, inner in case.cases.items() if all(name not in each.cases for each in samples)},
    )
    known = _sample_rows(case.method, table)
    return own.with_table(table, (row for row in rows if _contents(row) not in known))


def is_placeholder_table(case: Case, table: str) -> bool:
    """Whether it holds just the template's rows, and no row of the user's refers to them."""
    return _is_as_template(case, table) and not _is_mentioned(case, table)


def without_placeholders(before: Case, after: Case, table: str, are_mixed: bool = False) -> Case:
    """Once the user's rows have come into a table of the template, the placeholders that needed the old ones go.

    With `are_mixed`, that table still has its own placeholders too, as after a paste below them.
    """
    if not is_placeholder_table(before, table):
        return after
    placeholders = before.rows(table)
    unfilled = set(map(_contents, placeholders)) if are_mixed else set()
    own = [row for row in after.rows(table) if not unfilled or _contents(row) not in unfilled]
    after = after.with_table(table, own)
    key = _key(after, table)
    if {cell_text(row.get(key)) for row in placeholders} <= {cell_text(row.get(key)) for row in own}:
        return after
    for name in [name for name in after.tables if name != table and is_placeholder_table(after, name)]:
        after = after.with_table(name, ())
    return after


def _key(case: Case, table: str) -> str:
    declared = get_method(case.method).table(table)
    return declared.key[0] if declared else ""


def _is_as_template(case: Case, table: str) -> bool:
    template, rows = get_method(case.method).blank().rows(table), case.rows(table)
    return len(rows) == len(template) > 0 and list(map(_contents, rows)) == list(map(_contents, template))


def _is_mentioned(case: Case, table: str) -> bool:
    names = "|".join(re.escape(cell_text(row.get(_key(case, table)))) for row in case.rows(table))
    pattern = re.compile(rf"(?<!\w)({names})(?!\w)")
    others = (rows for name, rows in case.tables.items() if name != table and not _is_as_template(case, name))
    return any(
        isinstance(cell, str) and pattern.search(cell) for rows in others for row in rows for cell in row.values()
    )


def _contents(row: Row) -> _Contents:
    return frozenset((name, text) for name, cell in row.items() if (text := cell_text(cell)))


@cache
def _sample_rows(method: str, table: str) -> frozenset[_Contents]:
    rows: Sequence[Row] = [row for name in get_method(method).samples for row in load_sample(name).rows(table)]
    return frozenset(map(_contents, rows))
