"""Rounds of questions in the server's store.

A round's id, which the panel has, shows its questions and takes a reply. All else needs the organiser's secret.
"""

import re
import time
from dataclasses import dataclass
from typing import Any

from ..files.secret_keys import ID_PATTERN, id_of
from ..files.store import need_room, read_rows, writing
from ..model import limits
from ..model.problems import InputError
from .questions import Questionnaire
from .replies import Reply

_SCHEMA = (
    # A deleted round keeps its row without its questions, so that its link can say what became of it.
    "CREATE TABLE IF NOT EXISTS rounds (id TEXT PRIMARY KEY, made INTEGER, closed INTEGER, data BLOB)",
    "CREATE TABLE IF NOT EXISTS replies (round TEXT, id TEXT, data BLOB NOT NULL, UNIQUE (round, id))",
)
_ROUND = "SELECT data, closed, (SELECT count(*) FROM replies WHERE round = rounds.id) FROM rounds WHERE id = ?"
_SIZES = """SELECT id, length(data) + (SELECT total(length(data)) FROM replies WHERE round = rounds.id)
    FROM rounds WHERE data IS NOT NULL"""
CLOSED = "This round is closed, and takes no more replies or corrections. Ask the organiser to reopen it."
FULL = f"This round is full: it has the limit of {limits.REPLIES} replies, and takes no new one. Tell the organiser."


@dataclass(frozen=True)
class Round:
    asked: Questionnaire
    is_closed: bool = False
    is_full: bool = False


def is_stored(token: str) -> bool:
    """A link names a stored round by 32 digits, and otherwise holds the questions itself."""
    return bool(re.fullmatch(ID_PATTERN, token))


def start_round(asked: Questionnaire) -> None:
    """Raises StoreError where the store cannot take it."""
    data = asked.packed()
    with writing(*_SCHEMA) as store:
        need_room(store, len(data))
        store.execute("INSERT INTO rounds VALUES (?, ?, 0, ?)", (asked.round, int(time.time()), data))


def panel_token(organiser_token: str) -> str:
    """The token for the panel's link. Where the link holds the questions itself, there is no secret to hide."""
    return id_of(organiser_token) if is_stored(organiser_token) else organiser_token


def round_of(token: str) -> Round:
    """The round that the token in the panel's link leads to."""
    if is_stored(token):
        return _round(read_rows("rounds", _ROUND, token))
    return Round(Questionnaire.from_token(token))


def send(reply: Reply) -> None:
    """Adds the reply, or corrects the one with its id."""
    data, place = reply.packed(), (reply.round, reply.id)
    with writing(*_SCHEMA) as store:
        found = _round(store.execute(_ROUND, (reply.round,)).fetchall())
        earlier = store.execute("SELECT length(data) FROM replies WHERE round = ? AND id = ?", place).fetchone()
        if found.is_closed or (found.is_full and not earlier):
            raise InputError(CLOSED if found.is_closed else FULL)
        need_room(store, len(data) - (earlier[0] if earlier else 0))
        store.execute(
            "INSERT INTO replies VALUES (?, ?, ?) ON CONFLICT (round, id) DO UPDATE SET data = excluded.data",
            (*place, data),
        )


def replies_to(secret: str) -> list[Reply]:
    """The replies to the organiser's round, in the order in which they first came."""
    rows = read_rows("replies", "SELECT data FROM replies WHERE round = ? ORDER BY rowid", id_of(secret))
    return [Reply.unpacked(data) for (data,) in rows]


def set_closed(secret: str, is_closed: bool) -> None:
    with writing(*_SCHEMA) as store:
        store.execute("UPDATE rounds SET closed = ? WHERE id = ?", (is_closed, id_of(secret)))


def delete_round(secret: str) -> None:
    remove(id_of(secret))


def remove(round_id: str) -> None:
    """For whoever runs the server, who has no secret."""
    with writing(*_SCHEMA) as store:
        store.execute("DELETE FROM replies WHERE round = ?", (round_id,))
        store.execute("UPDATE rounds SET data = NULL WHERE id = ?", (round_id,))


def sizes() -> dict[str, int]:
    """By id, the bytes that each round takes with its replies."""
    return {round_id: int(size) for round_id, size in read_rows("rounds", _SIZES)}


def _round(rows: list[Any]) -> Round:
    if not rows:
        raise InputError("This server holds no round for this link. It may be from another server.")
    data, is_closed, replies = rows[0]
    if data is None:
        raise InputError("This round has been deleted, with all its replies.")
    return Round(Questionnaire.unpacked(data), bool(is_closed), replies >= limits.REPLIES)
