"""Cases that are too large for a link, kept for good under unguessable ids in one SQLite file."""

import hashlib
import os
import re
import secrets
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path

import click

from ..model import limits
from ..model.case import Case
from ..model.problems import InputError
from .case_file import compact_json, read_case

PATH_VARIABLE, CAP_VARIABLE = "PLANTRISK_STORE", "PLANTRISK_STORE_MB"
DEFAULT_CAP_MB = 500

_SCHEMA = "CREATE TABLE IF NOT EXISTS cases (id TEXT PRIMARY KEY, digest BLOB UNIQUE NOT NULL, data BLOB NOT NULL)"
_PATIENCE_SECONDS = 30
_SEND_THE_FILE = "Download the case file and send that instead."


class StoreError(Exception):
    """The store cannot take the case. The message is for the user."""


def store_case(case: Case) -> str:
    """The id of the case. The same case is stored once."""
    text = compact_json(case)
    if len(text) > limits.UPLOAD_BYTES:
        raise StoreError(f"The case is over the limit of {limits.UPLOAD_BYTES / 1e6:.0f} MB. Split it.")
    digest, data = hashlib.sha256(text).digest(), zlib.compress(text)
    try:
        _path().parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(_path(), _PATIENCE_SECONDS, isolation_level=None)) as store:
            store.execute("BEGIN IMMEDIATE")  # writers take turns, so the cap holds
            store.execute(_SCHEMA)
            if known := store.execute("SELECT id FROM cases WHERE digest = ?", (digest,)).fetchone():
                return str(known[0])
            (used,) = store.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size").fetchone()
            if used + len(data) > _cap_bytes():
                raise StoreError(f"This server's store of cases is full. {_SEND_THE_FILE}")
            stored_id = secrets.token_hex(16)
            store.execute("INSERT INTO cases VALUES (?, ?, ?)", (stored_id, digest, data))
            store.execute("COMMIT")
            return stored_id
    except (OSError, sqlite3.Error) as error:
        raise StoreError(f"This server's store of cases is read-only or cannot be written. {_SEND_THE_FILE}") from error


def stored_case(stored_id: str) -> Case:
    if not re.fullmatch("[0-9a-f]{32}", stored_id):
        raise InputError("This link is cut short or damaged. Ask for the whole link or the case file.")
    try:
        if data := _stored_data(stored_id):
            return read_case(zlib.decompress(data))
    except (sqlite3.Error, zlib.error) as error:
        raise InputError("This server's store of cases cannot be read. Try again, or ask for the case file.") from error
    raise InputError("This server holds no case for this link. It may be from another server. Ask for the case file.")


def _stored_data(stored_id: str) -> bytes | None:
    if not os.path.exists(_path()):  # noqa: PTH110  # unlike Path.exists, it never raises
        return None
    # By its path, since SQLite refuses the URI of a file on a Windows network share.
    with closing(sqlite3.connect(_path(), _PATIENCE_SECONDS)) as store:
        if not store.execute("SELECT 1 FROM sqlite_master").fetchone():  # a refused first case leaves an empty file
            return None
        found = store.execute("SELECT data FROM cases WHERE id = ?", (stored_id,)).fetchone()
    return found[0] if found else None


def _path() -> Path:
    return (
        Path(os.environ.get(PATH_VARIABLE) or Path(click.get_app_dir("plantrisk"), "cases.sqlite3"))
        .expanduser()
        .absolute()
    )


def _cap_bytes() -> float:
    try:
        return float(os.environ.get(CAP_VARIABLE) or DEFAULT_CAP_MB) * 1e6
    except ValueError:
        raise StoreError(f"This server's {CAP_VARIABLE} is not a number of megabytes. {_SEND_THE_FILE}") from None
