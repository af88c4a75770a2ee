"""Warnings of likely typing mistakes: cells that are valid, but probably do not mean what their author meant."""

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
    """Whether it is text such as “50.000”, which is fifty in some countries and fifty thousand in others."""
    return isinstance(cell, str) and bool(_THOUSANDS_OR_DECIMALS.fullmatch(cell.strip()))


def doubtful_sums(inputs: Inputs, table: str, *columns: str) -> Iterator[Notice]:
    """Warns of sums of money in these columns whose decimal point may have been meant to mark thousands."""
    rows = inputs.case.rows(table)
    found = []
    for record in inputs.tables[table]:
        for column in columns:
            cell = rows[record.line - 1].get(column)
            if may_be_thousands(cell):
                found.append(f"{quoted(cell)} for {record.table.row_name(record)}")
    if found:
        message = f"The point is read as a decimal mark in {listing(found, 4)}. If it marks thousands, leave it out."
        yield Notice("warning", "money_doubtful", message)


def similar_names(names: Iterable[tuple[str, ...]]) -> Iterator[Notice]:
    """Warns of names that differ only in capitals, separators or leading zeros, which split one history in two.

    A name is a tuple of its parts, such as a tag and a CML.
    """

    @cache
    def parts(name: str) -> tuple[object, ...]:
        return tuple(_NAME_PARTS.findall(unicodedata.normalize("NFKC", name).casefold()))

    spellings: dict[object, tuple[str, ...]] = {}
    pairs = []
    for name in names:
        first = spellings.setdefault(tuple(map(parts, name)), name)
        if first != name:
            pairs.append(f"{quoted(' / '.join(first))} and {quoted(' / '.join(name))}")
    if pairs:
        more = f"; and {len(pairs) - 3:,} more" if len(pairs) > 3 else ""
        message = f"These names look alike, but have separate histories: {'; '.join(pairs[:3])}{more}."
        yield Notice("warning", "similar_names", f"{message} If they are the same, spell them the same.")
