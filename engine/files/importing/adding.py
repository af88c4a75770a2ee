"""Adds the rows of a file to those of a table, so that nothing typed is lost and a file can be added twice.

Rows are matched by the table's identifier where they have one, and else by its key. Among rows that share a key,
equal ones pair off first, then those that only fill one another's blanks. One left on each side is a correction.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache, partial

from ...model.case import Cell, Row, cell_text, is_blank
from ...model.problems import Problem
from ...model.schema import Column, Table
from ...text.wording import count, listing, quoted, shorten
from .options import Mode

_MOST_COMPARED = 250_000  # pairs of rows under one key; beyond that, only rows that are the same pair off
_MOST_ROUNDING = 0.01  # the relative difference that a conversion can explain


@dataclass
class Changes:
    """What an import does to a table."""

    table: Table
    mode: Mode
    added: int = 0
    kept: int = 0  # rows of the table that stay as they are
    changed: list[tuple[Row, Row]] = field(default_factory=list)  # each before and after
    removed: list[Row] = field(default_factory=list)
    unpaired: list[Row] = field(default_factory=list)  # added, though the table has other rows with their key

    def __str__(self) -> str:
        removed = f"{len(self.removed):,} removed, " if self.removed else ""
        return f"{self.added:,} added, {len(self.changed):,} changed, {removed}{self.kept:,} kept"

    def cells(self) -> Iterator[tuple[Row, str, Cell, Cell]]:
        """Each cell that changes, with its row and column, before and after."""
        for before, after in self.changed:
            for name in dict.fromkeys([*before, *after]):
                if cell_text(before.get(name)) != cell_text(after.get(name)):
                    yield after, name, before.get(name), after.get(name)

    def label(self, name: str) -> str:
        return next((column.label for column in self.table.columns if column.name == name), name)

    def loss(self) -> str:
        """What a removal or a replacement loses, or a blank."""
        erased = Counter(name for _, name, _, after in self.cells() if self.mode == "replace" and not cell_text(after))
        reasons = [column.excused_by for column in self.table.columns if column.excused_by]
        erased.update(name for row in self.removed for name in reasons if cell_text(row.get(name)))
        parts = []
        if self.removed:
            parts.append(f"{count(len(self.removed), 'row')} that the file lacks ({self._names(self.removed)})")
        parts += (f"{count(cells, 'cell')} under {quoted(self.label(name))}" for name, cells in erased.items())
        return f"This loses {listing(parts)}." if parts else ""

    def warnings(self) -> Iterator[str]:
        """What adding did that the user may not expect. A replacement needs none, as it does just what was asked."""
        if self.changed:
            cells = (
                f"{self.label(name)} of {quoted(self.table.row_name(row))} "
                f"from {shorten(cell_text(before)) or 'blank'} to {shorten(cell_text(after))}"
                for row, name, before, after in self.cells()
                if cell_text(after)
            )
            yield f"The file changes {count(len(self.changed), 'row')}: {listing(cells, 5)}."
        if cleared := [(row, name) for row, name, _, after in self.cells() if not cell_text(after)]:
            rows = self._names([row for row, _ in cleared])
            yield f"A new figure clears {quoted(self.label(cleared[0][1]))}, so these count again: {rows}."
        if self.unpaired:
            yield (
                f"These are added beside other rows of the same name, of which they may be corrections: "
                f"{self._names(self.unpaired)}. Check that nothing counts twice."
            )
        if self.removed:
            yield self.loss()

    def spoilt(self) -> Iterator[Problem]:
        """A cell that cannot be read, such as #DIV/0!, must not take the place of one that can."""
        for row, name, before, after in self.cells():
            column = self.table.column(name)
            if column and cell_text(before) and _fault(column, after) and not _fault(column, before):
                message = f"{_fault(column, after)} It would replace {quoted(cell_text(before))}. Mend the file."
                yield Problem(message, row=self.table.row_name(row), column=name)

    def _names(self, rows: Sequence[Row]) -> str:
        names = [quoted(self.table.row_name(row)) for row in rows[:20]]
        return listing(names + [""] * (len(rows) - len(names)), 5)


def combined(
    table: Table, old: Sequence[Row], new: Sequence[Row], mode: Mode, factors: Mapping[str, Collection[float]]
) -> tuple[list[Row], Changes]:
    """The table's rows after the import. `factors` are those by which each column of the file was converted."""
    old = [row for row in old if not is_blank(row)]
    matcher, changes = _Matcher(table, old, new, factors), Changes(table, mode)
    partners = matcher.partners() if old else {}
    rows = list(old)
    for new_at, old_at in partners.items():
        before = old[old_at]
        rows[old_at] = matcher.updated(before, new[new_at], erases=mode == "replace")
        if rows[old_at] is not before:
            changes.changed.append((before, rows[old_at]))
    added = [row for at, row in enumerate(new) if at not in partners]
    if mode != "add":
        matched = set(partners.values())
        changes.removed = [row for at, row in enumerate(old) if at not in matched]
        rows = [row for at, row in enumerate(rows) if at in matched]
    changes.added, changes.kept = len(added), len(rows) - len(changes.changed)
    changes.unpaired = matcher.unpaired if mode == "add" else []
    return list(new) if mode == "replace" else rows + added, changes


class _Matcher:
    def __init__(
        self, table: Table, old: Sequence[Row], new: Sequence[Row], factors: Mapping[str, Collection[float]]
    ) -> None:
        self._table, self._old, self._new, self._factors = table, old, new, factors
        self._readers: dict[str, Callable[[Cell], Cell]] = {}
        self._excused = [column for column in table.columns if column.excused_by]
        self.unpaired: list[Row] = []

    def partners(self) -> dict[int, int]:
        """For each row of the file that matches one of the table, the position of that row."""
        old, new, identifier = self._old, self._new, self._table.identifier
        named = [at for at, row in enumerate(new) if cell_text(row.get(identifier))]
        partners = self._paired(range(len(old)), named, (identifier,)) if named else {}
        # Two different identifiers are two rows, so a new one can only match a row that has none yet.
        known = {cell_text(row.get(identifier)) for row in old} if named else set()
        fresh = [at for at in named if cell_text(new[at][identifier]) not in known]
        if fresh:
            partners |= self._paired(
                [at for at, row in enumerate(old) if not cell_text(row.get(identifier))], fresh, self._table.key
            )
        taken, is_named = set(partners.values()), set(named)
        free = [at for at in range(len(old)) if at not in taken]
        return partners | self._paired(free, [at for at in range(len(new)) if at not in is_named], self._table.key)

    def updated(self, old: Row, new: Row, erases: bool) -> Row:
        """`old` itself where nothing differs. Unless it `erases`, a blank in the file leaves the table's cell."""
        cells = self._differences(old, new)
        if erases:
            cells |= {name: None for name, cell in old.items() if cell_text(cell) and not cell_text(new.get(name))}
        if not cells:
            return old
        for column in self._excused:
            if column.name in cells and not cell_text(new.get(column.excused_by)):
                cells[column.excused_by] = None
        return {name: cell for name, cell in {**old, **cells}.items() if cell is not None or name not in cells}

    def _paired(self, old: Sequence[int], new: Sequence[int], key: Sequence[str]) -> dict[int, int]:
        groups: dict[Hashable, tuple[list[int], list[int]]] = {}
        for at, name in zip(new, self._keys(self._new, new, key), strict=True):
            groups.setdefault(name, ([], []))[1].append(at)
        for at, name in zip(old, self._keys(self._old, old, key), strict=True) if groups else ():
            if name in groups:
                groups[name][0].append(at)
        partners: dict[int, int] = {}
        for in_table, in_file in groups.values():
            if in_table:
                is_named = any(cell_text(self._new[in_file[0]].get(name)) for name in key)
                partners |= self._within(in_table, in_file, is_named)
        return partners

    def _keys(self, rows: Sequence[Row], positions: Sequence[int], key: Sequence[str]) -> Iterator[Hashable]:
        keys = zip(*(map(self._reader(name), [rows[at].get(name) for at in positions]) for name in key), strict=True)
        # A pair is the same pair whichever of its items comes first.
        return ((frozenset(each[:2]), each[2:]) for each in keys) if self._table.pairs else keys

    def _within(self, old: list[int], new: list[int], is_named: bool) -> dict[int, int]:
        """Pairs off the rows that share one key. A row whose key is blank is never taken for a correction."""
        partners: dict[int, int] = {}
        if len(old) > 1 or len(new) > 1 or not is_named:
            for pair_off in (self._same, partial(self._matching, fills=False), partial(self._matching, fills=True)):
                partners |= pair_off(old, new)
                taken = set(partners.values())
                old, new = [at for at in old if at not in taken], [at for at in new if at not in partners]
        if len(old) == len(new) == 1 and is_named and self._share_a_name(self._old[old[0]], self._new[new[0]]):
            partners[new[0]] = old[0]
        elif old and is_named:
            self.unpaired += (self._new[at] for at in new)
        return partners

    def _share_a_name(self, old: Row, new: Row) -> bool:
        """An identifier that comes again with another tag and another date has been used for another row."""
        identifier = self._table.identifier
        if not cell_text(old.get(identifier)) or not cell_text(new.get(identifier)):
            return True
        differing = self._differences(old, new)
        return not all(name in differing and cell_text(old.get(name)) for name in self._table.key)

    def _same(self, old: Sequence[int], new: Sequence[int]) -> dict[int, int]:
        def contents(row: Row) -> Hashable:
            return frozenset((name, self._reader(name)(cell)) for name, cell in row.items() if cell_text(cell))

        waiting: dict[Hashable, list[int]] = {}
        for at in reversed(old):
            waiting.setdefault(contents(self._old[at]), []).append(at)
        return {at: found.pop() for at in new if (found := waiting.get(contents(self._new[at])))}

    def _matching(self, old: Sequence[int], new: Sequence[int], fills: bool) -> dict[int, int]:
        """The most pairs of rows that agree. Where the file `fills` blanks of the table, they agree too."""
        if not 0 < len(old) * len(new) <= _MOST_COMPARED:
            return {}
        from scipy.sparse import csgraph, csr_array  # slow to import, and rarely needed

        def agree(first: Row, second: Row) -> bool:
            return all(fills and not cell_text(first.get(name)) for name in self._differences(first, second))

        edges = csr_array([[agree(self._old[at], self._new[own]) for at in old] for own in new])
        found = csgraph.maximum_bipartite_matching(edges, perm_type="column")
        return {own: old[int(at)] for own, at in zip(new, found, strict=True) if at >= 0}

    def _differences(self, old: Row, new: Row) -> dict[str, Cell]:
        """The filled cells of `new` that do not agree with `old`."""
        if self._table.pairs and cell_text(old.get("a")) != cell_text(new.get("a")):
            return {} if self._is_mirror(old, new) else {name: cell for name, cell in new.items() if cell_text(cell)}
        cells = {name: cell for name, cell in new.items() if cell != old.get(name) and cell_text(cell)}
        for column in self._excused:
            if new.get(column.name) is None:  # that a point was not read says nothing against a figure or a reason
                cells.pop(column.excused_by, None)
        return {name: cell for name, cell in cells.items() if not self._agree(name, old.get(name), cell)}

    def _is_mirror(self, old: Row, new: Row) -> bool:
        """Whether b against a says the same as a against b."""
        name = self._table.columns[2].name
        first, second = self._reader(name)(old.get(name)), self._reader(name)(new.get(name))
        if not isinstance(first, int | float) or not isinstance(second, int | float):
            return second is None
        gaps = {"reciprocal": first * second - 1, "complementary": first + second - 1, "symmetric": first - second}
        return abs(gaps[str(self._table.pairs)]) < 1e-9

    def _agree(self, name: str, old: Cell, new: Cell) -> bool:
        first, second = self._reader(name)(old), self._reader(name)(new)
        if not isinstance(first, int | float) or not isinstance(second, int | float):
            return first == second
        if math.isclose(first, second, rel_tol=1e-9):
            return True
        if not math.isclose(first, second, rel_tol=_MOST_ROUNDING):
            return False
        if factors := self._factors.get(name):
            return _rounds_to(second, first) or any(_rounds_to(first / each, second / each) for each in factors)
        # A long tail of decimals shows that the table's figure came from an earlier conversion.
        column = self._table.column(name)
        return bool(column and column.measured_in) and _decimals(first) > 3 and _rounds_to(first, second)

    def _reader(self, name: str) -> Callable[[Cell], Cell]:
        if name not in self._readers:
            self._readers[name] = lru_cache(None, typed=True)(partial(_value, self._table.column(name)))
        return self._readers[name]


def _fault(column: Column, cell: Cell) -> str:
    try:
        column.parse(cell)
    except ValueError as error:
        return str(error)
    return ""


def _value(column: Column | None, cell: Cell) -> Cell:
    """What a cell stands for, however it is spelt. One that cannot be read stands for its text."""
    if column:
        with suppress(ValueError):
            return column.parse(cell)
    return cell_text(cell) or None


def _decimals(value: float) -> int:
    return -int(Decimal(f"{value:.12g}").as_tuple().exponent)


def _rounds_to(exact: float, rounded: float) -> bool:
    """Trailing zeros are lost, so `rounded` is taken to have three digits, as 12.0 mm and 0.500 inches have."""
    places = max(_decimals(rounded), min(3, 2 - math.floor(math.log10(abs(rounded)))))
    return abs(exact - rounded) <= 0.5 * 10**-places
