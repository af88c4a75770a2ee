"""What has been read from the store. None of it ever changes, so all visitors share one copy."""

from engine import Case
from engine.files import store
from engine.model.changes import ResultChanges, changes_between
from engine.model.size import cell_count
from engine.model.summary import Summary
from engine.publishing import reading
from engine.publishing.reading import Revision

from .results import SharedCache

_CELLS_PER_ENTRY = 5_000

_loaded = SharedCache(3_000_000)


def shared_stored_case(stored_id: str) -> Case:
    """That of a short link. Raises InputError where it cannot be read."""
    if not store.holds_case(stored_id):  # The host may have removed it since it was last read.
        return store.stored_case(stored_id)
    return _loaded.get(stored_id, lambda: store.stored_case(stored_id), _cells)


def published_case(revision: Revision) -> Case:
    """Raises InputError where it cannot be read."""
    return _loaded.get((revision, Case), lambda: reading.entry_of(revision).case, _cells)


def published_summary(revision: Revision) -> Summary:
    """Raises InputError where it cannot be read."""

    def cells(summary: Summary) -> int:
        return _CELLS_PER_ENTRY + 2 * len(summary.table.rows)

    return _loaded.get((revision, Summary), lambda: reading.summary_of(revision), cells)


def published_changes(before: Revision, after: Revision) -> ResultChanges:
    """In the figures that both were published with. Raises InputError where either cannot be read."""

    def compare() -> ResultChanges:
        return changes_between(published_summary(before), published_summary(after))

    return _loaded.get((before, after), compare, lambda changes: _CELLS_PER_ENTRY + 5 * len(changes.moved))


def _cells(case: Case) -> int:
    return _CELLS_PER_ENTRY + cell_count(case)
