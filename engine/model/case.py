"""A case: settings plus named tables, exactly as they were typed. It may be invalid."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

Cell = str | int | float | None
Row = Mapping[str, Cell]


class Rows(list[Row]):
    """The rows of one table. They never change, so each measure is taken once, however many cases share them."""

    @classmethod
    def of(cls, rows: Iterable[Row]) -> "Rows":
        return rows if isinstance(rows, Rows) else cls(rows)

    @cached_property
    def cells(self) -> int:
        """Rows times columns, since an editor fills in the cells that sparse rows leave out."""
        return max(len(self), 1) * max(len(column_names(self)), 1)

    @cached_property
    def longest_text(self) -> int:
        return max((len(cell) for row in self for cell in row.values() if type(cell) is str), default=0)

    @property
    def digest(self) -> str:
        return self._digest_and_bytes[0]

    @property
    def json_bytes(self) -> int:
        return self._digest_and_bytes[1]

    @cached_property
    def _digest_and_bytes(self) -> tuple[str, int]:
        data = json.dumps(self, ensure_ascii=False).encode(errors="surrogatepass")
        return hashlib.sha256(data).hexdigest(), len(data)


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
    cautions: tuple[str, ...] = ()  # of a reader's link or a report: the warnings that its author's page gave
    # By table: what the user answered when a file was imported, so that the next such file needs no questions.
    import_answers: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def rows(self, table: str) -> Sequence[Row]:
        return self.tables.get(table, ())

    def with_settings(self, **settings: Cell) -> "Case":
        """None returns a setting to its default."""
        merged = {**self.settings, **settings}
        return replace(self, settings={name: value for name, value in merged.items() if value is not None})

    def with_table(self, table: str, rows: Iterable[Row]) -> "Case":
        tables = {**self.tables, table: Rows.of(rows)}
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


def digest(case: Case) -> str:
    """Names a case with its attached cases and scenarios. Only a table that is new takes any time."""
    parts = (
        case.method,
        case.title,
        case.notes,
        dict(case.settings),
        {name: Rows.of(rows).digest for name, rows in case.tables.items()},
        {name: digest(inner) for name, inner in case.cases.items()},
        {name: digest(inner) for name, inner in case.scenarios.items()},
        case.baseline,
        case.made_on,
        case.cautions,
    )
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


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
    for cell in row.values():  # noqa: SIM110  # `all` takes three times as long, and this runs for every row.
        if cell is not None and (not isinstance(cell, str) or cell.strip()):
            return False
    return True


def column_names(rows: Iterable[Row]) -> list[str]:
    """Every column that any row has, in order of first appearance."""
    return list(dict.fromkeys(chain.from_iterable(rows)))
