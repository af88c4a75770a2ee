"""The command line's way of saying how table files are to be read, and of naming the flag for a remedy."""

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..model.problems import InputError, Problem
from ..text.dates import DateOrder
from ..text.numbers import DecimalMark
from ..text.wording import listing, quoted
from .importing.formats.cells import Block
from .importing.formats.source import Source
from .importing.options import LEFT_OUT, MOST_HEADER_ROWS, ImportOptions, Mode, Question, RowKind
from .importing.tables import Request
from .loading import read_file

# The words by which the importer advises a choice, and the flag that makes it.
_REMEDIES = {
    "choose the decimal mark": "--decimal",
    "choose the order of day and month": "--dates",
    "choose the encoding": "--encoding",
    "choose another encoding": "--encoding",
    "the file says, choose another": "--encoding",
    "choose the block": "--range {}=B3:H9",
    "choose the unit": "--unit {}.COLUMN=UNIT",
    "say which column": "--column {}.COLUMN=HEADER",
    "if so, choose it": "--column {}.COLUMN=HEADER",
    "one value for every row": "--value {}.COLUMN=TEXT",
    "say what each means": "--meaning {}.COLUMN.TEXT=MEANING",
    "give the column a date": "--column-date {}.HEADER=DATE",
    "leave the column out": "--leave-out {}=HEADER",
    "leave one out": "--leave-out {}=HEADER",
    "leave it out": "--leave-out {}=HEADER",
}


@dataclass(frozen=True)
class TableFlags:
    tables: Sequence[str]
    additions: Sequence[str]
    remove_missing: bool
    sheets: Sequence[str]
    ranges: Sequence[str]
    header_rows: Sequence[str]
    columns: Sequence[str]
    leave_out: Sequence[str]
    units: Sequence[str]
    values: Sequence[str]
    meanings: Sequence[str]
    column_dates: Sequence[str]
    keep: Sequence[RowKind]
    skip_hidden: bool
    decimal: DecimalMark | None
    dates: DateOrder | None
    encoding: str | None

    @cached_property
    def _files(self) -> list[tuple[str, str, Mode]]:
        """Each table with its file, the replacements first."""
        adding: Mode = "update" if self.remove_missing else "add"
        added = list(_pairs("--add", self.additions))
        if self.remove_missing and not 0 < len(added) == len(dict(added)):
            raise InputError("--remove-missing needs --add, with one file for each table.")
        files: list[tuple[str, str, Mode]] = [(*each, "replace") for each in _once("--table", self.tables).items()]
        return files + [(name, path, adding) for name, path in added]

    def batches(self) -> list[dict[str, tuple[str, Request]]]:
        """The files to be imported together, by table and with their paths. A table's second file comes later."""
        self._check_names()
        sources = {path: Source(read_file(path)) for path in dict.fromkeys(path for _, path, _ in self._files)}
        batches: list[dict[str, tuple[str, Request]]] = []
        for name, path, mode in self._files:
            if all(name in batch for batch in batches):
                batches.append({})
            batch = next(batch for batch in batches if name not in batch)
            batch[name] = path, Request(sources[path], self._options(name), mode=mode)
        return batches

    def _check_names(self) -> None:
        for flag, given, form in (
            ("--sheet", self.sheets, "TABLE"),
            ("--range", self.ranges, "TABLE"),
            ("--header-rows", self.header_rows, "TABLE"),
            ("--leave-out", self.leave_out, "TABLE"),
            ("--column", self.columns, "TABLE.COLUMN"),
            ("--unit", self.units, "TABLE.COLUMN"),
            ("--value", self.values, "TABLE.COLUMN"),
            ("--column-date", self.column_dates, "TABLE.HEADER"),
            ("--meaning", self.meanings, "TABLE.COLUMN.TEXT"),
        ):
            for name, _ in _pairs(flag, given):
                if name.count(".") < form.count(".") or ("." in name and "." not in form):
                    raise InputError(f"Found {flag} {quoted(name)}. Give it as {form}=VALUE.")
                table = name.partition(".")[0]
                if all(table != each for each, _, _ in self._files):
                    raise InputError(f"{flag} names {quoted(table)}, but no --table or --add does.")

    def _options(self, table: str) -> ImportOptions:
        block, depth = _once("--range", self.ranges).get(table), _once("--header-rows", self.header_rows).get(table)
        if depth not in (None, *map(str, range(MOST_HEADER_ROWS + 1))):
            raise InputError(f"Found --header-rows {quoted(depth)}. Give a number from 0 to {MOST_HEADER_ROWS}.")
        uses = [(header, LEFT_OUT) for name, header in _pairs("--leave-out", self.leave_out) if name == table]
        uses += [(header, column) for column, header in _of_table(table, "--column", self.columns)]
        if len(dict(uses)) < len(set(uses)):
            raise InputError(f"A header of the table {quoted(table)} is given two uses. Keep one.")
        hidden: Sequence[RowKind] = ["hidden"] if self.skip_hidden else []
        return ImportOptions(
            sheet=_once("--sheet", self.sheets).get(table),
            encoding=self.encoding,
            block=Block.parse(block) if block else None,
            header_rows=int(depth) if depth else None,
            uses=dict(uses),
            units=dict(_of_table(table, "--unit", self.units)),
            values=dict(_of_table(table, "--value", self.values)),
            column_dates=dict(_of_table(table, "--column-date", self.column_dates)),
            meanings=dict(_of_table(table, "--meaning", self.meanings)),
            decimal=self.decimal,
            dates=self.dates,
            skips=ImportOptions().skips.difference(self.keep).union(hidden),
        )


def with_flags(table: str, said: Problem | str) -> str:
    """A message of the importer, with the flags that answer its question or carry out its advice."""
    message = said if isinstance(said, str) else said.message
    answers = said.answers if isinstance(said, Question) else {}
    lines = [f"\n  {label}: {shlex.join(_flags(table, answer))}" for label, answer in answers.items()]
    flags = (flag.format(table) for words, flag in _REMEDIES.items() if words in message.lower())
    advised = [flag for flag in dict.fromkeys(flags) if all(flag.split()[0] not in line for line in lines)]
    return message + (f" Use {listing(advised, last='or')}." if advised else "") + "".join(lines)


def _flags(table: str, answer: ImportOptions) -> Iterator[str]:
    for header, use in answer.uses.items():
        yield from ("--column", f"{table}.{use}={header}") if use else ("--leave-out", f"{table}={header}")
    for flag, given in (("--unit", answer.units), ("--value", answer.values), ("--meaning", answer.meanings)):
        for name, text in given.items():
            yield from (flag, f"{table}.{name}={text}")
    for flag, place in (("--sheet", answer.sheet), ("--range", answer.block)):
        yield from (flag, f"{table}={place}") if place else ()
    for flag, choice in (("--decimal", answer.decimal), ("--dates", answer.dates)):
        yield from (flag, choice) if choice else ()


def _pairs(flag: str, given: Sequence[str]) -> Iterator[tuple[str, str]]:
    for text in given:
        name, _, value = text.partition("=")
        if not value:
            raise InputError(f"Found {flag} {quoted(text)}. Give a table's name, “=” and a value.")
        yield name, value


def _once(flag: str, given: Sequence[str]) -> dict[str, str]:
    pairs = dict(_pairs(flag, given))
    if len(pairs) < len(given):
        raise InputError(f"{flag} names a table twice. Give each table once.")
    return pairs


def _of_table(table: str, flag: str, given: Sequence[str]) -> Iterator[tuple[str, str]]:
    return ((name.partition(".")[2], value) for name, value in _pairs(flag, given) if name.startswith(f"{table}."))
