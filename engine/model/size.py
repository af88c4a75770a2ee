"""How large a case is, and whether its file could be opened again."""

from collections.abc import Iterator

from . import limits
from .case import Case, Rows, family
from .problems import InputError

# Where a table stands in a case, such as ("scenarios", "Today", "cases", "Walls", "readings").
Place = tuple[str, ...]

_BYTES_PER_LINE = 16  # the most that a case file indents a row by
_BYTES_BESIDE_TABLES = 100_000


def tables_by_place(case: Case, place: Place = ()) -> Iterator[tuple[Place, Rows]]:
    """Every table, at every depth, in the order of the case file."""
    for name, rows in case.tables.items():
        yield (*place, name), Rows.of(rows)
    for name, inner in case.cases.items():
        yield from tables_by_place(inner, (*place, "cases", name))
    for name, inner in case.scenarios.items():
        yield from tables_by_place(inner, (*place, "scenarios", name))


def repeated_tables(case: Case) -> dict[Place, Place]:
    """The tables that a scenario leaves unchanged, each with the place at which it first stands."""
    first_places: dict[tuple[Place, str], Place] = {}
    repeated = {}
    for place, rows in tables_by_place(case) if case.scenarios else ():
        is_in_scenario = len(place) > 1 and place[0] == "scenarios"
        first = first_places.setdefault((place[2:] if is_in_scenario else place, rows.digest), place)
        if first != place:
            repeated[place] = first
    return repeated


def distinct_tables(case: Case) -> list[Rows]:
    repeated = repeated_tables(case)
    return [rows for place, rows in tables_by_place(case) if place not in repeated]


def cell_count(case: Case) -> int:
    """A table that scenarios share counts once."""
    return sum(rows.cells for rows in distinct_tables(case))


def file_bytes(tables: list[Rows]) -> int:
    """A generous estimate of the size of a case file that holds these tables."""
    return _BYTES_BESIDE_TABLES + sum(rows.json_bytes + _BYTES_PER_LINE * len(rows) for rows in tables)


def refuse_oversize(case: Case, allowance: float = 1) -> None:
    """The check on a case that comes from outside. `allowance` multiplies the limit on cells."""
    cells = cell_count(case)
    if cells > allowance * limits.CELLS:
        raise InputError(f"The case has {cells:,} cells; the limit is {limits.CELLS:,}. Split it, or drop scenarios.")
    if any(len(inner.settings) + len(inner.tables) > limits.OPEN_COLUMNS for inner in family(case)):
        raise InputError(f"The case has over {limits.OPEN_COLUMNS} settings and tables. Remove the unknown ones.")


def refuse_unopenable(case: Case) -> None:
    """The check on an edited case, which could otherwise be saved but never opened again."""
    refuse_oversize(case)
    tables = distinct_tables(case)
    if file_bytes(tables) > limits.UPLOAD_BYTES:
        limit = f"{limits.UPLOAD_BYTES / 1e6:.0f} MB"
        raise InputError(f"The case's file is larger than the limit of {limit}. Split it, or drop scenarios.")
    lengths = [rows.longest_text for rows in tables]
    lengths += [len(cell) for cell in case.settings.values() if isinstance(cell, str)]
    if max(lengths, default=0) > limits.TEXT_CHARACTERS:
        raise InputError(f"A cell has over {limits.TEXT_CHARACTERS:,} characters. Shorten it.")
