"""The store: the one SQLite file in which the server keeps anything.

A case that is too large for a link is stored here for good, and its short link holds only a random id that cannot be
guessed. Rounds and publications keep their own tables in the same file, through `writing`, `need_room` and `read_rows`.
"""

import hashlib
import logging
import os
import re
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from ..model import limits
from ..model.case import Case
from ..model.problems import InputError
from .case_file import compact_json, read_case
from .secret_keys import ID_PATTERN, new_secret

PATH_VARIABLE, CAP_VARIABLE = "PLANTRISK_STORE", "PLANTRISK_STORE_MB"
DEFAULT_CAP_MB = 500

_SCHEMA = "CREATE TABLE IF NOT EXISTS cases (id TEXT PRIMARY KEY, digest BLOB UNIQUE NOT NULL, data BLOB NOT NULL)"
_BYTES_IN_USE = (
    "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
)
_PATIENCE_SECONDS = 30  # how long to wait for another connection to release its lock
_DAMAGED = "is damaged. Whoever runs the server can restore it from a backup."
# By SQLite's result code. Each continues the sentence "This server's store".
_FAULTS = {
    sqlite3.SQLITE_BUSY: "is locked by another visitor or program. Try again in a minute.",
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_READONLY: "is read-only.",
    sqlite3.SQLITE_FULL: "is on a disk that is full.",
    sqlite3.SQLITE_CANTOPEN: f"cannot be opened. Whoever runs the server should check {PATH_VARIABLE} and its folder.",
}


class StoreError(Exception):
    """The store cannot be written. The message is for the user."""


def store_case(case: Case) -> str:
    """Stores the case and gives its id, which is the earlier one if it is stored already. Raises StoreError."""
    text = compact_json(case)
    if len(text) > limits.UPLOAD_BYTES:
        raise StoreError(f"The case is over the limit of {limits.UPLOAD_BYTES / 1e6:.0f} MB. Split it.")
    digest = hashlib.sha256(text).digest()
    data = zlib.compress(text)
    try:
        with writing(_SCHEMA) as store:
            known = store.execute("SELECT id, data FROM cases WHERE digest = ?", (digest,)).fetchone()
            if known:
                stored_id, stored_data = known
                if stored_data != data:  # the stored copy may be damaged, and its link would then stay broken
                    store.execute("UPDATE cases SET data = ? WHERE digest = ?", (data, digest))
                return str(stored_id)
            need_room(store, len(data))
            stored_id = new_secret()
            store.execute("INSERT INTO cases VALUES (?, ?, ?)", (stored_id, digest, data))
            return stored_id
    except StoreError as error:
        raise StoreError(f"{error} Download the case file and send that instead.") from error


def stored_case(stored_id: str) -> Case:
    """The case that a short link names. Raises InputError where there is none, or it cannot be read."""
    if not re.fullmatch(ID_PATTERN, stored_id):
        raise InputError("This link is cut short or damaged. Ask for the whole link or the case file.")
    try:
        found = read_rows("cases", "SELECT data FROM cases WHERE id = ?", stored_id)
    except InputError as error:
        raise InputError(f"{error} You can also ask for the case file.") from error
    if not found:
        raise InputError(
            "This server holds no case for this link. It may be from another server, or have been removed. "
            "Ask for the case file."
        )
    try:
        return read_case(zlib.decompress(found[0][0]))
    except zlib.error as error:
        raise InputError("This server's copy of the case is damaged. Ask for the case file.") from error


def holds_case(stored_id: str) -> bool:
    """Whether a short link still leads to a case, without reading that. A store that cannot be read holds none."""
    with suppress(InputError):
        return bool(read_rows("cases", "SELECT 1 FROM cases WHERE id = ?", stored_id))
    return False


def case_sizes() -> dict[str, int]:
    """By id, the bytes that each stored case takes."""
    return dict(read_rows("cases", "SELECT id, length(data) FROM cases"))


def remove_case(stored_id: str) -> None:
    with writing(_SCHEMA) as store:
        store.execute("DELETE FROM cases WHERE id = ?", (stored_id,))


@contextmanager
def writing(*schema: str) -> Iterator[sqlite3.Connection]:
    """Opens one transaction, which any error undoes. Raises StoreError where the store cannot be written.

    `schema` has the statements that make the caller's tables if they are missing.
    """
    try:
        store_path().parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(store_path(), _PATIENCE_SECONDS, isolation_level=None)) as store:
            # Without this, deleted replies could still be read from the file's free pages.
            store.execute("PRAGMA secure_delete = ON")
            # The lock is taken at once, so that two writers cannot both find room for one more entry.
            store.execute("BEGIN IMMEDIATE")
            for statement in schema:
                store.execute(statement)
            yield store
            store.execute("COMMIT")
    except (OSError, sqlite3.Error) as error:
        raise StoreError(_diagnosis(error)) from error


def need_room(store: sqlite3.Connection, size: int) -> None:
    """Raises StoreError if `size` more bytes would take the store over its cap."""
    if cap_bytes() <= 0:
        raise StoreError("This server's store is switched off.")
    if store.execute(_BYTES_IN_USE).fetchone()[0] + size > cap_bytes():
        raise StoreError("This server's store is full. Whoever runs the server can free room, or raise its cap.")


def read_rows(table: str, query: str, *values: str | int) -> list[Any]:
    """The rows that a query of `table` finds. Raises InputError where the store cannot be read.

    There are none if the file or the table has yet to be made, and reading makes neither.
    """
    if not os.path.exists(store_path()):  # noqa: PTH110  # unlike Path.exists, it never raises
        return []
    with _connected() as store:
        if not store.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (table,)).fetchone():
            return []
        return store.execute(query, values).fetchall()


def bytes_in_use() -> int:
    """What counts against the cap."""
    if not os.path.exists(store_path()):  # noqa: PTH110
        return 0
    with _connected() as store:
        return int(store.execute(_BYTES_IN_USE).fetchone()[0])


def back_up(target: Path) -> None:
    """Copies the store as it is at one moment, which copying its file does not while the server writes."""
    with _connected() as store:
        store.execute("VACUUM INTO ?", (str(target),))


@contextmanager
def _connected() -> Iterator[sqlite3.Connection]:
    """For reading. A read-only connection would need a URI, which SQLite refuses on a Windows network share."""
    try:
        with closing(sqlite3.connect(store_path(), _PATIENCE_SECONDS)) as store:
            yield store
    except sqlite3.Error as error:
        raise InputError(_diagnosis(error)) from error


def _diagnosis(error: OSError | sqlite3.Error) -> str:
    """What is wrong with the store, for the user. The path and SQLite's own words go to the server's log."""
    logging.getLogger(__name__).warning("The store %s cannot be used: %s", store_path(), error)
    # An OSError has no code, and means that the folder could not be made. The higher bits only refine a code.
    code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CANTOPEN) & 0xFF
    return "This server's store " + _FAULTS.get(code, "cannot be used. The server's log says why.")


def store_path() -> Path:
    default = Path(click.get_app_dir("plantrisk"), "cases.sqlite3")
    return Path(os.environ.get(PATH_VARIABLE) or default).expanduser().absolute()


def cap_bytes() -> float:
    try:
        return float(os.environ.get(CAP_VARIABLE) or DEFAULT_CAP_MB) * 1e6
    except ValueError:
        raise StoreError(f"This server's {CAP_VARIABLE} is not a number of megabytes.") from None
