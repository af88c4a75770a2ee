"""Cells that can be read, but probably not as their author meant."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

from ..model.case import Cell
from ..model.inputs import Inputs
from ..model.result import Notice
from ..text.wording import listing, quoted

_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_NAME_PARTS = re.compile(r"0*(\d+)|([^\d\s_./-]+)")


def may_be_thousands(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_THOUSANDS_OR_DECIMALS.fullmatch(cell.strip()))


def doubtful_sums(inputs: Inputs, table: str, *columns: str) -> Iterator[Notice]:
    rows = inputs.case.rows(table)
    found = [
        f"{quoted(cell)} for {record.table.row_name(record)}"
        for record in inputs.tables[table]
        for column in columns
        if may_be_thousands(cell := rows[record.line - 1].get(column))
    ]
    if found:
        message = f"The point is read as a decimal mark in {listing(found, 4)}. If it marks thousands, leave it out."
        yield Notice("warning", "money_doubtful", message)


def similar_names(names: Iterable[tuple[str, ...]]) -> Iterator[Notice]:
    """Exports differ in capitals, dashes and leading zeros, which splits one history in two."""

    @cache
    def parts(name: str) -> tuple[object, ...]:
        return tuple(_NAME_PARTS.findall(unicodedata.normalize("NFKC", name).casefold()))

    spellings: dict[object, tuple[str, ...]] = {}
    pairs = [
        f"{quoted(' / '.join(first))} and {quoted(' / '.join(name))}"
        for name in names
        if (first := spellings.setdefault(tuple(map(parts, name)), name)) != name
    ]
    if pairs:
        more = f"; and {len(pairs) - 3:,} more" * (len(pairs) > 3)
        message = f"These names look alike, but have separate histories: {'; '.join(pairs[:3])}{more}."
        yield Notice("warning", "similar_names", f"{message} If they are the same, spell them the same.")
