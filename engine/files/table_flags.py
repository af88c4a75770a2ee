"""The command line's way of saying how table files are to be read."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..model.problems import InputError
from ..text.dates import DateOrder
from ..text.numbers import DecimalMark
from ..text.wording import quoted
from .importing.formats.cells import Block
from .importing.formats.source import Source
from .importing.options import LEFT_OUT, MOST_HEADER_ROWS, ImportOptions, RowKind
from .importing.tables import Request
from .loading import read_file


@dataclass(frozen=True)
class TableFlags:
    tables: Sequence[str]
    sheets: Sequence[str]
    ranges: Sequence[str]
    header_rows: Sequence[str]
    columns: Sequence[str]
    leave_out: Sequence[str]
    units: Sequence[str]
    keep: Sequence[RowKind]
    skip_hidden: bool
    decimal: DecimalMark | None
    dates: DateOrder | None
    encoding: str | None

    @cached_property
    def files(self) -> dict[str, str]:
        return _once("--table", self.tables)

    def requests(self) -> dict[str, Request]:
        for flag, given in (
            ("--sheet", self.sheets),
            ("--range", self.ranges),
            ("--header-rows", self.header_rows),
            ("--column", self.columns),
            ("--leave-out", self.leave_out),
            ("--unit", self.units),
        ):
            for name, _ in _pairs(flag, given):
                table, point, _ = name.partition(".")
                if bool(point) != (flag in ("--column", "--unit")):
                    raise InputError(
                        f"Found {flag} {quoted(name)}. Give it as TABLE{'' if point else '.COLUMN'}=VALUE."
                    )
                if table not in self.files:
                    raise InputError(f"{flag} names {quoted(table)}, but no --table does.")
        sources = {path: Source(read_file(path)) for path in dict.fromkeys(self.files.values())}
        return {name: Request(sources[path], self._options(name)) for name, path in self.files.items()}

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
            decimal=self.decimal,
            dates=self.dates,
            skips=ImportOptions().skips.difference(self.keep).union(hidden),
        )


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
