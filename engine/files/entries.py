"""A case as a browser keeps it: an outline, and its tables in blocks of rows, so that an edit packs only its own block.

docs/case-format.md describes the format.
"""

import base64
import hashlib
import json
import math
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise, takewhile
from typing import Any

from ..model import limits
from ..model.case import Case, Row
from ..model.problems import InputError
from .case_file import from_document, to_document
from .packing import decompressed

VERSION = 1

_BLOCK_ROWS = 500
_DAMAGED = "This saved case is damaged, so it cannot be opened. Delete it, and open its case file if you have one."
_NEWER = "This case was saved by a newer plantrisk. Upgrade it to open the case."

_Place = tuple[str, ...]  # of a table: the scenario and attached case that it is in, and its name


@dataclass(frozen=True)
class _Block:
    rows: list[Row]
    name: str  # a digest, so that scenarios share the blocks that they have in common
    text: str


@dataclass(frozen=True)
class Entry:
    case: Case
    tables: Mapping[_Place, Sequence[_Block]] = field(default_factory=dict)

    @property
    def blocks(self) -> dict[str, str]:
        return {block.name: block.text for blocks in self.tables.values() for block in blocks}

    def record(self) -> dict[str, Any]:
        """The title stands outside the outline, where the browser can list it, and change it for a duplicate."""
        outline = _with_tables(to_document(self.case), lambda place, _: [block.name for block in self.tables[place]])
        title = outline.pop("title", "")
        heading = {"version": VERSION, "method": self.case.method, "title": title}
        return heading | {"outline": _packed(outline), "blocks": self.blocks}


def pack(case: Case, before: Entry | None = None) -> Entry:
    """Reuses the blocks of `before` that still hold."""
    tables = {}
    for place, rows in _tables(case).items():
        first, changed, last = _around_change(rows, before.tables.get(place, ()) if before else ())
        count = math.ceil(len(changed) / _BLOCK_ROWS)
        cut = (changed[at * len(changed) // count : (at + 1) * len(changed) // count] for at in range(count))
        tables[place] = [*first, *map(_block, cut), *last]
    return Entry(case, tables)


def rows_to_pack(case: Case, before: Entry | None) -> int:
    known = before.tables if before else {}
    return sum(len(_around_change(rows, known.get(place, ()))[1]) for place, rows in _tables(case).items())


def unpack(record: Any) -> Entry:
    version = record.get("version") if isinstance(record, dict) else None
    if version != VERSION:
        raise InputError(_NEWER if isinstance(version, int) and version > VERSION else _DAMAGED)
    room = limits.UNPACKED_ENTRY_BYTES
    lengths: dict[_Place, list[tuple[str, int]]] = {}

    def unpacked(text: str) -> Any:
        nonlocal room
        data = decompressed(base64.b64decode(text, validate=True), room)
        room -= len(data)
        return json.loads(data)

    def rows_of(place: _Place, names: list[str]) -> list[Row]:
        parts = [unpacked(record["blocks"][name]) for name in names]
        lengths[place] = list(zip(names, map(len, parts), strict=True))
        return [row for part in parts for row in part]

    try:
        document = _with_tables(unpacked(record["outline"]), rows_of) | {"title": record["title"]}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(_DAMAGED) from None
    case, tables = from_document(document), {}
    for place, rows in _tables(case).items():
        spans = pairwise(accumulate((length for _, length in lengths[place]), initial=0))
        tables[place] = [
            _Block(rows[start:stop], name, record["blocks"][name])
            for (name, _), (start, stop) in zip(lengths[place], spans, strict=True)
        ]
    return Entry(case, tables)


def _around_change(rows: list[Row], blocks: Sequence[_Block]) -> tuple[list[_Block], list[Row], list[_Block]]:
    """The blocks that the rows still begin with, the rows between, and the blocks that they still end with."""
    start, stop = 0, len(rows)

    def begins(block: _Block) -> bool:
        nonlocal start
        is_same = rows[start : start + len(block.rows)] == block.rows
        start += len(block.rows) * is_same
        return is_same

    def ends(block: _Block) -> bool:
        nonlocal stop
        is_same = rows[max(stop - len(block.rows), start) : stop] == block.rows
        stop -= len(block.rows) * is_same
        return is_same

    first = list(takewhile(begins, blocks))
    last = list(takewhile(ends, reversed(blocks[len(first) :])))[::-1]
    if first and 0 < stop - start < _BLOCK_ROWS / 2:  # or each added row would become a block of its own
        start -= len(first.pop().rows)
    return first, rows[start:stop], last


def _tables(case: Case) -> dict[_Place, list[Row]]:
    found: dict[_Place, list[Row]] = {}
    _with_tables(to_document(case), found.setdefault)
    return found


def _with_tables(document: dict[str, Any], convert: Callable[[_Place, Any], Any], place: _Place = ()) -> dict[str, Any]:
    """The case file's document, with each table converted, at every depth."""
    parts = {"tables": {name: convert((*place, name), table) for name, table in document["tables"].items()}}
    for part in document.keys() & {"cases", "scenarios"}:
        parts[part] = {name: _with_tables(each, convert, (*place, part, name)) for name, each in document[part].items()}
    return document | parts


def _block(rows: list[Row]) -> _Block:
    text = _packed(rows)
    return _Block(rows, hashlib.blake2b(text.encode(), digest_size=12).hexdigest(), text)


def _packed(part: object) -> str:
    return base64.b64encode(zlib.compress(json.dumps(part, separators=(",", ":")).encode(), 1)).decode()
