"""A case as a browser keeps it: an outline, and its tables in blocks of rows, so that an edit packs only its own block.

An attached case that is followed has an entry of its own, and its holder's entry only names that one. Version 1 had
no such joins, and held every attached case itself. docs/case-format.md describes the format.
"""

import base64
import hashlib
import json
import math
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Any

from ..model import limits
from ..model.attachments import as_attached
from ..model.case import Case, Row, Rows
from ..model.problems import InputError
from ..model.size import Place, tables_by_place
from .case_file import ALL_CASES, SAME_AS, from_document, to_document, with_tables
from .packing import decompressed

VERSION = 2

_BLOCK_ROWS = 500
# Attach once let a case pass the limit on cells, by at most one more case of that size. Such an entry must open.
_SIZE_ALLOWANCE = 2
_DAMAGED = "This saved case is damaged, so it cannot be opened. Delete it, and open its case file if you have one."
_NEWER = "This case was saved by a newer plantrisk. Upgrade it to open the case."


@dataclass(frozen=True)
class Join:
    """Ties an attached case to the saved case that it comes from."""

    id: str  # It is blank for a copy in an entry of version 1, until the user says which case that came from.
    is_followed: bool = True  # False while the holder uses a copy, such as the one that a scenario kept


@dataclass(frozen=True)
class _Block:
    rows: list[Row]
    name: str  # a digest, so that scenarios share the blocks that they have in common
    text: str


@dataclass(frozen=True)
class Entry:
    case: Case  # A followed case stands in it as an empty one.
    joins: Mapping[str, Join] = field(default_factory=dict)  # by the name of the attached case
    tables: Mapping[Place, Sequence[_Block]] = field(default_factory=dict)
    version: int = VERSION  # of the record that it was read from

    @property
    def blocks(self) -> dict[str, str]:
        return {block.name: block.text for blocks in self.tables.values() for block in blocks}

    def record(self) -> dict[str, Any]:
        """The title and the joins stand outside the outline, where the browser can list and change them."""
        outline = with_tables(to_document(self.case), lambda place, _: [block.name for block in self.tables[place]])
        title = outline.pop("title", "")
        return {
            "version": VERSION,
            "method": self.case.method,
            "title": title,
            "joins": {name: {"id": join.id, "isFollowed": join.is_followed} for name, join in self.joins.items()},
            "outline": _packed(outline),
            "blocks": self.blocks,
        }


def pack(case: Case, before: Entry | None = None, joins: Mapping[str, Join] | None = None) -> Entry:
    """Reuses the blocks of `before` that still hold."""
    joins = joins or {}
    case = _without_followed(case, joins)
    tables = {}
    for place, (first, changed, last) in _changes(case, before).items():
        count = math.ceil(len(changed) / _BLOCK_ROWS)
        cut = (changed[at * len(changed) // count : (at + 1) * len(changed) // count] for at in range(count))
        tables[place] = [*first, *map(_block, cut), *last]
    return Entry(case, joins, tables)


def rows_to_pack(case: Case, before: Entry | None, joins: Mapping[str, Join] | None = None) -> int:
    return sum(len(changed) for _, changed, _ in _changes(_without_followed(case, joins or {}), before).values())


def unpack(record: Any) -> Entry:
    return _Unpacker().entry(record)


def holds_all_cases(data: bytes) -> bool:
    return f'"{ALL_CASES}"'.encode() in data[:100]


def read_all_cases(data: bytes) -> dict[str, Entry | InputError]:
    """The entries in a download of all the cases of a browser, by id. One that is damaged costs no other."""
    try:
        document = json.loads(data)
        version, records = document[ALL_CASES], dict(document["cases"])
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError("This file of all your cases is cut short or damaged. Download it again.") from None
    if version != 1:
        raise InputError(_NEWER)
    unpacker = _Unpacker()
    entries: dict[str, Entry | InputError] = {}
    for case_id, record in records.items():
        try:
            entries[case_id] = unpacker.entry(record)
        except InputError as error:
            entries[case_id] = error
    return entries


class _Unpacker:
    """Counts all that it unpacks against one limit."""

    def __init__(self) -> None:
        self._room = limits.UNPACKED_ENTRY_BYTES

    def entry(self, record: Any) -> Entry:
        try:
            return self._entry(record, depth=0)
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise InputError(_DAMAGED) from None

    def _entry(self, record: Any, depth: int) -> Entry:
        version = record["version"]
        if version not in (1, VERSION) or depth > limits.ATTACHED_DEPTH:
            raise InputError(_NEWER if isinstance(version, int) and version > VERSION else _DAMAGED)
        block_names: dict[Place, tuple[str, ...]] = {}
        first_places: dict[tuple[str, ...], Place] = {}
        lengths: dict[str, int] = {}

        def table_at(place: Place, names: list[str]) -> Any:
            block_names[place] = tuple(names)
            first = first_places.setdefault(tuple(names), place)
            if first != place:
                return {SAME_AS: list(first)}
            rows = []
            for name in names:
                part = self._unpacked(record["blocks"][name])
                lengths[name] = len(part)
                rows += part
            return rows

        document = with_tables(self._unpacked(record["outline"]), table_at) | {"title": record["title"]}
        case = from_document(document, _SIZE_ALLOWANCE)
        tables = {}
        for place, rows in tables_by_place(case):
            names = block_names[place]
            spans = pairwise(accumulate((lengths[name] for name in names), initial=0))
            tables[place] = [
                _Block(rows[start:stop], name, record["blocks"][name])
                for name, (start, stop) in zip(names, spans, strict=True)
            ]
        # The browser leaves the record of a deleted case with each case that used it.
        left = record.get("copies", {})
        copies = {name: as_attached(self._entry(copy, depth + 1).case) for name, copy in left.items()}
        given = record.get("joins", {})
        joins = {name: Join(str(join["id"]), bool(join["isFollowed"])) for name, join in given.items()}
        return Entry(replace(case, cases={**case.cases, **copies}), joins, tables, version)

    def _unpacked(self, text: str) -> Any:
        data = decompressed(base64.b64decode(text, validate=True), self._room)
        self._room -= len(data)
        return json.loads(data)


def _without_followed(case: Case, joins: Mapping[str, Join]) -> Case:
    followed = {name for name, join in joins.items() if join.is_followed}
    cases = {name: Case(inner.method) if name in followed else inner for name, inner in case.cases.items()}
    return replace(case, cases=cases)


_Change = tuple[list[_Block], list[Row], list[_Block]]


def _changes(case: Case, before: Entry | None) -> dict[Place, _Change]:
    """A new scenario has no blocks at its own place yet, so it takes those of a table with the same rows."""
    known = before.tables if before else {}
    by_digest = {}
    if before and case.scenarios:
        by_digest = {rows.digest: known[place] for place, rows in tables_by_place(before.case) if place in known}
    changes = {}
    for place, rows in tables_by_place(case):
        blocks = (by_digest.get(rows.digest) if by_digest else None) or known.get(place, ())
        changes[place] = _around_change(rows, blocks)
    return changes


def _around_change(rows: Rows, blocks: Sequence[_Block]) -> _Change:
    """The blocks that the rows still begin with, the rows between, and the blocks that they still end with."""
    start, stop = 0, len(rows)
    first: list[_Block] = []
    last: list[_Block] = []
    for block in blocks:
        if rows[start : start + len(block.rows)] != block.rows:
            break
        first.append(block)
        start += len(block.rows)
    for block in reversed(blocks[len(first) :]):
        if rows[max(stop - len(block.rows), start) : stop] != block.rows:
            break
        last.insert(0, block)
        stop -= len(block.rows)
    # A few changed rows join the block before them, or each added row would become a block of its own.
    if first and 0 < stop - start < _BLOCK_ROWS / 2:
        start -= len(first.pop().rows)
    return first, rows[start:stop], last


def _block(rows: list[Row]) -> _Block:
    text = _packed(rows)
    return _Block(rows, hashlib.blake2b(text.encode(), digest_size=12).hexdigest(), text)


def _packed(part: object) -> str:
    return base64.b64encode(zlib.compress(json.dumps(part, separators=(",", ":")).encode(), 1)).decode()
