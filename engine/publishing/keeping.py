"""What a publication's keeper can do: publish a revision, withdraw them all, or replace the secret.

Each raises StoreError where the store cannot be written, and InputError for anything else. Either way nothing changes.
"""

import base64
import json
import sqlite3
import time
import zlib
from contextlib import suppress
from dataclasses import asdict, dataclass

from ..files.entries import Entry, pack
from ..files.secret_keys import id_of, new_secret
from ..files.store import need_room, writing
from ..model import limits
from ..model.case import Case
from ..model.problems import InputError
from ..model.size import refuse_unopenable
from ..model.summary import Summary
from ..model.version import VERSION
from .reading import BY_KEEPER, SCHEMA, SIZES, Publication, Revision, entry_of, from_rows, kept_with

_FREE_ROOM = "Whoever runs the server can free the room of its oldest revisions, and the link then goes on working."


@dataclass(frozen=True)
class Draft:
    """A revision that has yet to be published."""

    case: Case  # with its day, as for a reader's link
    summary: Summary  # of that case's result
    name: str = ""
    note: str = ""
    is_from_script: bool = False


class UnseenRevisionError(InputError):
    """Someone else has published since the revision that this keeper last saw."""

    def __init__(self, unseen: tuple[Revision, ...]) -> None:
        lines = (
            f"Revision {each.number} was published {each.credit()}{': ' + each.note if each.note else '.'}"
            for each in unseen
        )
        super().__init__("Nothing was published, because there is a revision that you have not seen.", *lines)
        self.unseen = unseen


def publish_first(draft: Draft) -> tuple[Publication, str]:
    """Starts a publication. Gives it with its keeper's secret, which the server does not keep."""
    _check(draft)
    entry, secret, publication_id = pack(draft.case), new_secret(), new_secret()
    with writing(*SCHEMA) as store:
        row = publication_id, id_of(secret), draft.case.method
        store.execute("INSERT INTO publications (id, keeper, method) VALUES (?, ?, ?)", row)
        _add_revision(store, publication_id, 1, draft, entry)
        return _kept_with(store, secret), secret


def publish_next(secret: str, draft: Draft, seen: int) -> Publication:
    """Adds a revision after the one numbered `seen`. Raises UnseenRevisionError if that is no longer the latest."""
    _check(draft)
    known = kept_with(secret)
    if known.method != draft.case.method:
        raise InputError(
            f"That publication is of a {known.method} case, and this is a {draft.case.method} case. Check the link."
        )
    earlier = None
    with suppress(InputError):  # A damaged revision must not stand in the way of the one that mends it.
        earlier = entry_of(known.latest)
    entry = pack(draft.case, earlier)  # Packing is slow, so it is done before the store is locked.
    with writing(*SCHEMA) as store:
        publication = _kept_with(store, secret)
        if unseen := publication.revisions[seen:]:
            raise UnseenRevisionError(unseen)
        if sum(each.has_case for each in publication.revisions) >= limits.REVISIONS:
            raise InputError(f"This publication has the limit of {limits.REVISIONS} revisions. {_FREE_ROOM}")
        _add_revision(store, publication.id, publication.latest.number + 1, draft, entry)
        return _kept_with(store, secret)


def withdraw(secret: str) -> None:
    with writing(*SCHEMA) as store:
        erase(store, _kept_with(store, secret).id)


def replace_secret(secret: str) -> str:
    """Gives the new secret. The reader's link stays as it is."""
    with writing(*SCHEMA) as store:
        return give_new_secret(store, _kept_with(store, secret).id)


def erase(store: sqlite3.Connection, publication_id: str) -> None:
    store.execute("DELETE FROM blocks WHERE publication = ?", (publication_id,))
    store.execute("DELETE FROM revisions WHERE publication = ?", (publication_id,))
    store.execute("UPDATE publications SET withdrawn = ? WHERE id = ?", (int(time.time()), publication_id))


def give_new_secret(store: sqlite3.Connection, publication_id: str) -> str:
    secret = new_secret()
    store.execute("UPDATE publications SET keeper = ? WHERE id = ?", (id_of(secret), publication_id))
    return secret


def _kept_with(store: sqlite3.Connection, secret: str) -> Publication:
    return from_rows(store.execute(BY_KEEPER, (id_of(secret),)).fetchall())


def _check(draft: Draft) -> None:
    refuse_unopenable(draft.case)
    if len(draft.name) > limits.NAME_CHARACTERS:
        raise InputError(f"The name has over {limits.NAME_CHARACTERS} characters. Shorten it.")
    if len(draft.note) > limits.COMMENT_CHARACTERS:
        raise InputError(f"The note has over {limits.COMMENT_CHARACTERS:,} characters. Shorten it.")


def _add_revision(store: sqlite3.Connection, publication_id: str, number: int, draft: Draft, entry: Entry) -> None:
    blocks = {name: base64.b64decode(text) for name, text in entry.blocks.items()}
    record = json.dumps(entry.record() | {"blocks": list(blocks)})
    summary = zlib.compress(json.dumps(draft.summary.to_document(), allow_nan=False).encode())
    held = {name for (name,) in store.execute("SELECT name FROM blocks WHERE publication = ?", (publication_id,))}
    size = len(record) + len(summary) + sum(len(data) for name, data in blocks.items() if name not in held)
    need_room(store, size)
    if store.execute(f"{SIZES} AND id = ?", (publication_id,)).fetchone()[1] + size > limits.PUBLICATION_BYTES:
        limit = f"{limits.PUBLICATION_BYTES / 1e6:.0f} MB"
        raise InputError(f"This revision would take the publication over its limit of {limit}. {_FREE_ROOM}")
    # A block that is held already is written again only if its copy has been damaged.
    store.executemany(
        "INSERT INTO blocks VALUES (?, ?, ?) ON CONFLICT (publication, name) "
        "DO UPDATE SET data = excluded.data WHERE data != excluded.data",
        ((publication_id, name, data) for name, data in blocks.items()),
    )
    typed = (_storable(text) for text in (" ".join(draft.name.split()), draft.note.strip(), draft.case.title))
    main = json.dumps(asdict(draft.summary.main))
    store.execute(
        "INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (publication_id, number, int(time.time()), *typed, VERSION, draft.is_from_script, main, record, summary),
    )


def _storable(text: str) -> str:
    """A command line can hand over bytes that are no text, and SQLite would refuse them."""
    return text.encode(errors="replace").decode()
