"""The memory that an earlier case costs, by which Undo is bounded."""

from engine.model.case import Case, family

_REFERENCE_BYTES, _ROW_BYTES, _CELL_BYTES = 8, 150, 70  # in CPython, with short texts


def extra_bytes(earlier: Case, later: Case) -> int:
    """An estimate of what `earlier` holds that `later` does not share."""
    ours, theirs = (
        {id(rows): rows for inner in family(case) for rows in inner.tables.values()} for case in (earlier, later)
    )
    shared = {id(row) for key, rows in theirs.items() if key not in ours for row in rows}
    own_tables = [rows for key, rows in ours.items() if key not in theirs]
    own_rows = (row for rows in own_tables for row in rows if id(row) not in shared)
    return _REFERENCE_BYTES * sum(map(len, own_tables)) + sum(_ROW_BYTES + _CELL_BYTES * len(row) for row in own_rows)
