"""What whoever runs the server can do to a publication. It needs the store's file, and no secret."""

from ..files.store import read_rows, writing
from .keeping import erase, give_new_secret
from .reading import SCHEMA, SIZES, publication_of

_UNUSED_BLOCKS = """DELETE FROM blocks WHERE publication = ?1 AND name NOT IN (
    SELECT value FROM revisions, json_each(record, '$.blocks') WHERE publication = ?1)"""


def sizes() -> dict[str, int]:
    """By id, the bytes that each publication holds."""
    return {publication_id: int(size) for publication_id, size in read_rows("publications", SIZES)}


def trim(publication_id: str, keep: int) -> int:
    """Frees the room of all but the latest `keep` revisions, and gives how many it freed.

    Their dates, names, notes and main figures stay, so the reader's chart stays whole.
    """
    last_freed = publication_of(publication_id).latest.number - keep
    with writing(*SCHEMA) as store:
        freed = store.execute(
            "UPDATE revisions SET record = NULL, summary = NULL "
            "WHERE publication = ? AND number <= ? AND record IS NOT NULL",
            (publication_id, last_freed),
        ).rowcount
        store.execute(_UNUSED_BLOCKS, (publication_id,))
    return freed


def remove(publication_id: str) -> None:
    """Withdraws it, as its keeper could."""
    with writing(*SCHEMA) as store:
        erase(store, publication_id)


def new_keeper(publication_id: str) -> str:
    """A new secret in place of one that was lost."""
    with writing(*SCHEMA) as store:
        return give_new_secret(store, publication_id)
