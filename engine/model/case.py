"""A case: settings plus named tables, exactly as they were typed. It may be invalid."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

Cell = str | int | float | None
Row = Mapping[str, Cell]


@dataclass(frozen=True)
class Case:
    """Never changed in place: the `with_` methods return a new case that shares the untouched rows."""

    method: str
    title: str = ""
    notes: str = ""
    settings: Mapping[str, Cell] = field(default_factory=dict)
    tables: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    cases: Mapping[str, "Case"] = field(default_factory=dict)
    scenarios: Mapping[str, "Case"] = field(default_factory=dict)
    baseline: str = ""  # the scenario that the others are compared with
    made_on: str = ""  # of a scenario or a reader's link: the ISO date for which a blank As of stands
    # By table: what the user answered when a file was imported, so that the next such file needs no questions.
    import_answers: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def rows(self, table: str) -> Sequence[Row]:
        return self.tables.get(table, ())

    def with_settings(self, **settings: Cell) -> "Case":
        """None returns a setting to its default."""
        merged = {**self.settings, **settings}
        return replace(self, settings={name: value for name, value in merged.items() if value is not None})

    def with_table(self, table: str, rows: Iterable[Row]) -> "Case":
        tables = {**self.tables, table: list(rows)}
        if not tables[table]:
            del tables[table]
        return replace(self, tables=tables)

    def with_cells(self, table: str, line: int, cells: Row) -> "Case":
        """Change cells of the row at position `line`, counted from 1."""
        rows = list(self.rows(table))
        rows[line - 1] = {**rows[line - 1], **cells}
        return self.with_table(table, rows)


def family(case: Case) -> Iterator[Case]:
    """The case, its attached cases and its scenarios, at every depth."""
    yield case
    for inner in (*case.cases.values(), *case.scenarios.values()):
        yield from family(inner)


def cell_text(cell: Cell) -> str:
    """A cell as it is shown in an editor, and as it is matched when it is a name."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        text = f"{cell:e}" if 0 < abs(cell) < 1e-3 and float(f"{cell:e}") == cell else repr(float(cell))
        mantissa, marker, exponent = text.partition("e")
        mantissa = mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa
        return f"{mantissa}e{int(exponent)}" if marker else mantissa
    return str(cell).strip()


def is_blank(row: Row) -> bool:
    return all(cell is None or (isinstance(cell, str) and not cell.strip()) for cell in row.values())


def column_names(rows: Iterable[Row]) -> list[str]:
    """Every column that any row has, in order of first appearance."""
    return list({name: None for row in rows for name in row})
