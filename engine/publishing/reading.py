"""Reads publications from the store. Nothing here writes.

A revision's case is packed as a browser's entry is, in blocks of rows. The blocks have a table of their own, so that
the revisions of one publication share every block that did not change. docs/case-format.md describes the tables.
"""

import base64
import json
import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import UTC, datetime, tzinfo
from typing import Any

from ..files.entries import Entry, unpack
from ..files.links import KEEPER_PARAMETER, PUBLISHED_PARAMETER, REVISION_PARAMETER, query_of
from ..files.secret_keys import ID_PATTERN, id_of
from ..files.store import read_rows
from ..model.problems import InputError
from ..model.summary import Figure, Summary

SCHEMA = (
    # A withdrawn publication keeps its row, so that its links can say what became of it.
    """CREATE TABLE IF NOT EXISTS publications (
        id TEXT PRIMARY KEY, keeper TEXT UNIQUE NOT NULL, method TEXT NOT NULL, withdrawn INTEGER)""",
    """CREATE TABLE IF NOT EXISTS revisions (
        publication TEXT, number INTEGER, time INTEGER NOT NULL, name TEXT NOT NULL, note TEXT NOT NULL,
        title TEXT NOT NULL, version TEXT NOT NULL, from_script INTEGER NOT NULL, main TEXT NOT NULL,
        record TEXT, summary BLOB, PRIMARY KEY (publication, number))""",
    """CREATE TABLE IF NOT EXISTS blocks (
        publication TEXT, name TEXT, data BLOB NOT NULL, PRIMARY KEY (publication, name))""",
)
# One statement reads a publication with its revisions, so that a write cannot come between them.
_HISTORY = """SELECT id, keeper, method, withdrawn, number, time, name, note, title, version, from_script, main,
    record IS NOT NULL FROM publications LEFT JOIN revisions ON publication = id WHERE {} = ? ORDER BY number"""
BY_ID, BY_KEEPER = _HISTORY.format("id"), _HISTORY.format("keeper")
# The id of each publication, and the bytes that it holds.
SIZES = """SELECT id, (SELECT total(length(data)) FROM blocks WHERE publication = id)
    + (SELECT total(length(record) + length(summary)) FROM revisions WHERE publication = id)
    FROM publications WHERE withdrawn IS NULL"""
_BLOCKS = """SELECT name, data FROM blocks
    WHERE publication = ? AND name IN (SELECT value FROM json_each(?, '$.blocks'))"""

_CUT_SHORT = "This link is cut short or damaged. Ask for the whole link."
_UNKNOWN = "This server holds no publication for this link. It may be from another server."
_NOT_KEEPER = (
    "This keeper's link opens nothing on this server. It may have been replaced, so ask whoever keeps the publication "
    "for the new one."
)


@dataclass(frozen=True)
class Revision:
    publication: str
    number: int
    time: int  # in seconds since 1970
    name: str  # of whoever published it, as they typed it
    note: str
    title: str  # of its case
    version: str  # of the plantrisk that published it
    is_from_script: bool
    main: Figure  # the one that a chart follows over the revisions
    has_case: bool  # False once the server's host has freed its room

    def day(self, zone: tzinfo | None = None) -> str:
        """In the reader's time zone, where that is known, and otherwise in UTC."""
        return datetime.fromtimestamp(self.time, zone or UTC).date().isoformat()

    def credit(self, zone: tzinfo | None = None) -> str:
        """Completes “published …”."""
        hour = f"{datetime.fromtimestamp(self.time, zone or UTC):%H:%M}" + ("" if zone else " UTC")
        return f"on {self.day(zone)} at {hour}" + (f" by {self.name}" if self.name else "")


@dataclass(frozen=True)
class Publication:
    id: str
    keeper: str  # the hash of the keeper's secret
    method: str
    revisions: tuple[Revision, ...]  # from the first to the latest, with no number left out

    @property
    def latest(self) -> Revision:
        return self.revisions[-1]

    def revision(self, number: str | int | None) -> Revision:
        """The latest, where no number is given."""
        if number is None:
            return self.latest
        found = next((each for each in self.revisions if str(each.number) == str(number)), None)
        if found is None:
            raise InputError(f"This link names a revision that does not exist. The latest is {self.latest.number}.")
        return found

    def before(self, revision: Revision) -> Revision | None:
        return self.revisions[revision.number - 2] if revision.number > 1 else None


def publication_of(publication_id: str) -> Publication:
    """What a reader's link leads to. Raises InputError where that is nothing."""
    if not re.fullmatch(ID_PATTERN, publication_id):
        raise InputError(_CUT_SHORT)
    return from_rows(read_rows("revisions", BY_ID, publication_id), _UNKNOWN)


def kept_with(secret: str) -> Publication:
    """What a keeper's link leads to. Raises InputError where that is nothing."""
    if not re.fullmatch(ID_PATTERN, secret):
        raise InputError(_CUT_SHORT)
    return from_rows(read_rows("revisions", BY_KEEPER, id_of(secret)))


def linked_revision(link: str) -> Revision | None:
    """What a reader's or a keeper's link leads to in this machine's store. None for any other text."""
    query = query_of(link) if "?" in link else {}
    if KEEPER_PARAMETER in query:
        return kept_with(query[KEEPER_PARAMETER]).latest
    if PUBLISHED_PARAMETER in query:
        return publication_of(query[PUBLISHED_PARAMETER]).revision(query.get(REVISION_PARAMETER))
    return None


def from_rows(rows: Sequence[Any], if_missing: str = _NOT_KEEPER) -> Publication:
    """`rows` are those of `BY_ID` or `BY_KEEPER`."""
    if not rows:
        raise InputError(if_missing)
    publication_id, keeper, method, withdrawn = rows[0][:4]
    if withdrawn is not None:
        day = datetime.fromtimestamp(withdrawn, UTC).date()
        raise InputError(f"This publication was withdrawn on {day}, with all its revisions.")
    try:
        revisions = tuple(_revision(publication_id, *row[4:]) for row in rows)
    except (ValueError, LookupError, TypeError):
        raise _damaged("this publication") from None
    return Publication(publication_id, keeper, method, revisions)


def entry_of(revision: Revision) -> Entry:
    """The revision's case as it was published, in its blocks."""
    text = _stored_part(revision, "record")
    blocks = read_rows("blocks", _BLOCKS, revision.publication, text)
    try:
        record = json.loads(text)
        return unpack(record | {"blocks": {name: base64.b64encode(data).decode() for name, data in blocks}})
    except (ValueError, TypeError):
        raise _damaged(f"revision {revision.number}", revision.version) from None


def summary_of(revision: Revision) -> Summary:
    """What the revision's result said when it was published."""
    data = _stored_part(revision, "summary")
    try:
        return Summary.from_document(json.loads(zlib.decompress(data)))
    except (ValueError, TypeError, zlib.error):
        raise _damaged(f"revision {revision.number}", revision.version) from None


def _revision(publication: str, *row: Any) -> Revision:
    number, time, name, note, title, version, from_script, main, has_case = row
    figure = json.loads(main)
    main_figure = Figure(**{each.name: figure[each.name] for each in fields(Figure) if each.name in figure})
    return Revision(
        publication, number, time, name, note, title, version, bool(from_script), main_figure, bool(has_case)
    )


def _stored_part(revision: Revision, column: str) -> Any:
    query = f"SELECT {column} FROM revisions WHERE publication = ? AND number = ?"
    found = read_rows("revisions", query, revision.publication, revision.number)
    if not found or found[0][0] is None:
        raise InputError(f"Revision {revision.number} is no longer on this server. Its room has been freed.")
    return found[0][0]


def _damaged(what: str, version: str = "") -> InputError:
    made_by = f", or needs the plantrisk that made it ({version})" if version else ""
    return InputError(f"This server's copy of {what} is damaged{made_by}. Tell whoever runs the server.")
