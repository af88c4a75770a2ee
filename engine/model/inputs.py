"""Reads a case against its method's declarations, and finds every problem that they can show."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from ..text.wording import did_you_mean, listing, nearest, quoted
from . import limits
from .case import Case, Cell, Row, cell_text, column_names, is_blank
from .problems import SETTINGS, Problem
from .schema import Column, Table
from .sums import sum_problems

T = TypeVar("T")

# Looking for the nearest name is slow, and a long run of unknown names has one cause.
_SUGGESTIONS_PER_TABLE = 20
_LONG_TABLE = 100  # rows
_CELLS_REMEMBERED = 10_000  # of one column


class Record(dict[str, Any]):
    """A parsed row. It has every column of its table; a blank is the column's default."""

    __slots__ = ("is_sound", "line", "table")
    table: Table
    line: int  # its position in the case's table, from 1
    is_sound: bool  # False where a cell could not be read, and is None for that reason

    def problem(self, column: str, message: str) -> Problem:
        return Problem(message, self.table.name, self.table.row_name(self), column, self.line)

    def both_given(self, first: str, second: str) -> Iterator[Problem]:
        """For two columns of which one takes the place of the other."""
        if self[first] is not None and self[second] is not None:
            other = self.table.column(first)
            yield self.problem(second, f"{quoted(other.label if other else first)} is given too. Keep one of the two.")


@dataclass(frozen=True)
class Inputs:
    """A case in parsed form. It has every declared setting and table, no blank row, and the presets that apply."""

    case: Case
    settings: Mapping[str, Any]
    tables: Mapping[str, Sequence[Record]]
    _derived: dict[object, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def once(self, derive: Callable[["Inputs"], T]) -> T:
        """What the checks, the estimate of work and the calculation all need is derived only once."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return self._derived[derive]


def setting_problem(name: str, message: str) -> Problem:
    return Problem(message, SETTINGS, column=name)


def read_inputs(case: Case, settings: Sequence[Column], tables: Sequence[Table]) -> tuple[Inputs, list[Problem]]:
    problems = list(_unknown_names(case, settings, tables))
    values = {}
    for setting in settings:
        try:
            values[setting.name] = setting.parse(case.settings.get(setting.name))
        except ValueError as error:
            values[setting.name] = None
            labelled = _with_labels(setting, case.settings.get(setting.name))
            problems.append(Problem(str(error), SETTINGS, column=setting.name, page_message=labelled))
    records = {table.name: _read_table(table, table.rows_in_force(case), problems) for table in tables}
    inputs = Inputs(case, values, records)
    problems += sum_problems(case, settings, tables)
    problems += _broken_references(inputs, settings, tables)
    return inputs, problems


def _with_labels(column: Column, cell: Cell) -> str:
    """The message for a choice that was refused, with the choices as a page lists them. Blank for any other cell."""
    if column.kind != "choice":
        return ""
    text, labels = cell_text(cell), {label: label for label in column.choices.values()} | dict(column.choices)
    fault = f"{quoted(text)} is not one of the choices." if text else "This is blank."
    if similar := text and nearest(text, labels):
        return f"{fault} Did you mean {quoted(labels[similar])}?"
    return f"{fault} Choose {listing(map(quoted, column.choices.values()), 12, 'or')}."


def _unknown_names(case: Case, settings: Sequence[Column], tables: Sequence[Table]) -> Iterator[Problem]:
    known = [setting.name for setting in settings]
    for name in case.settings:
        if name not in known:
            yield setting_problem(name, f"There is no such setting. {did_you_mean(name, known)}")
    known = [table.name for table in tables]
    for name in case.tables:
        if name not in known:
            yield Problem(f"There is no such table. {did_you_mean(name, known)}", name)


def _read_table(table: Table, rows: Sequence[Row], problems: list[Problem]) -> list[Record]:
    if len(rows) > table.max_rows:
        message = f"It has {len(rows):,} rows; the limit is {table.max_rows:,}. Split the case."
        problems.append(Problem(message, table.name))
        return []
    names = column_names(rows)
    columns = _columns_of(table, names, problems)
    # A column that no row has needs no parsing, and most optional columns are such.
    parsers = {name: _parser(each, rows, name) for name, each in columns.items() if name in names or each.required}
    defaults = {name: each.default for name, each in columns.items()}
    records = []
    for line, row in enumerate(rows, 1):
        if is_blank(row):
            continue
        record = Record(defaults)
        record.table, record.line, record.is_sound = table, line, True
        for name, parse in parsers.items():
            try:
                record[name] = parse(row.get(name))
            except ValueError as error:
                record[name], record.is_sound = None, False
                labelled = _with_labels(columns[name], row.get(name))
                problems.append(Problem(str(error), table.name, table.row_name(row), name, line, page_message=labelled))
        records.append(record)
    if table.required and not records:
        problems.append(Problem("It is empty. Add at least one row.", table.name))
    if table.unique:
        problems += _repeated_keys(table, records)
    return records


def _parser(column: Column, rows: Sequence[Row], name: str) -> Callable[[Any], Cell]:
    """`column.parse`, or for a long table something quicker that gives the same for its cells under this name."""
    if len(rows) < _LONG_TABLE:
        return column.parse
    cells: list[Any] = [row.get(name) for row in rows]
    if column.kind == "number" and set(map(type, cells)) <= {int, float}:
        with suppress(ValueError, OverflowError):
            if math.isfinite(sum(cells)):  # What lies between two allowed numbers is allowed too.
                column.parse(min(cells))
                column.parse(max(cells))
                return float
    return lru_cache(_CELLS_REMEMBERED, typed=True)(column.parse)  # `typed` keeps True apart from 1.


def _columns_of(table: Table, names: Sequence[str], problems: list[Problem]) -> dict[str, Column]:
    columns = {column.name: column for column in table.columns}
    further = [name for name in names if name not in columns]
    if len(further) > limits.OPEN_COLUMNS:
        message = f"It has {len(further):,} further columns; the limit is {limits.OPEN_COLUMNS}. Remove some."
        problems.append(Problem(message, table.name))
    elif table.open_column:
        columns |= dict.fromkeys(further, table.open_column)
    else:
        for name in further:
            problems.append(Problem(f"There is no such column. {did_you_mean(name, columns)}", table.name, column=name))
    return columns


def _repeated_keys(table: Table, records: Sequence[Record]) -> Iterator[Problem]:
    first_lines: dict[tuple[Any, ...], int] = {}
    for record in records:
        key = tuple(map(record.__getitem__, table.key))
        first = first_lines.setdefault(key, record.line)
        if first != record.line and key[0] is not None:
            message = f"Rows {first} and {record.line} are both {quoted(table.row_name(record))}. Rename or remove one."
            yield record.problem(table.key[-1], message)


def _broken_references(inputs: Inputs, settings: Sequence[Column], tables: Sequence[Table]) -> Iterator[Problem]:
    labels = {table.name: table.label for table in tables}
    names = {
        table.name: dict.fromkeys(filter(None, (record[table.key[0]] for record in inputs.tables[table.name])))
        for table in tables
        # A required table that is empty has been reported once already.
        if table.lists_all and (inputs.tables[table.name] or not table.required)
    }

    def complaint(name: str | None, target: str, suggest: bool = True) -> str | None:
        if name is None or target not in names or name in names[target]:
            return None
        similar = nearest(name, names[target]) if suggest else None
        remedy = f" Did you mean {quoted(similar)}?" if similar else ""
        fault = f"{quoted(name)} is not in the table {quoted(labels[target])}."
        return f"{fault} Add a row for it there, or correct it.{remedy}"

    for setting in settings:
        if setting.refers_to and (message := complaint(inputs.settings[setting.name], setting.referred_table({}))):
            yield setting_problem(setting.name, message)
    for table in tables:
        found = 0
        for column in (column for column in table.columns if column.refers_to):
            for record in inputs.tables[table.name]:
                target = column.referred_table(record)
                if message := complaint(record[column.name], target, found < _SUGGESTIONS_PER_TABLE):
                    found += 1
                    yield record.problem(column.name, message)
