"""Finds the header, and tells a list of rows from a score sheet, either way round, and from a square matrix."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...model.case import Cell
from ...model.problems import InputError, Problem, refuse
from ...model.schema import Table, fold
from ...text.wording import listing, nearest, quoted
from .asides import is_aside, is_mean
from .grid import Line, label
from .names import Names

_HEADER_WITHIN = 30  # filled lines


@dataclass(frozen=True)
class Layout:
    """The file's rows under the table's column names, each with its line number."""

    rows: list[tuple[int, dict[str, Cell]]]
    notes: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # columns
    in_percent: frozenset[str] = frozenset()  # columns whose header says %
    items: Sequence[str] = ()  # of a square matrix


@dataclass(frozen=True)
class Reader:
    table: Table
    row_names: Names  # that the first column may hold
    column_names: Names  # that may head the open columns

    def fit(self, lines: Sequence[Line]) -> int:
        """How well the best line serves as a header. 0 is not at all."""
        best = max((self._fit(line) for line in lines[:_HEADER_WITHIN]), default=0)
        square = _square(lines) if self.table.pairs else None
        named = (
            sum(label(cell) in self.row_names for line in lines for cell in line.cells) if self.table.open_column else 0
        )
        return best + (len(square[1]) if square else 0) + min(named, 2)

    def read(self, lines: Sequence[Line]) -> Layout:
        if not lines:
            raise InputError("The file is empty. Choose one with a header line and rows.")
        if self.table.open_column:
            return self._sheet(lines)
        at = max(range(min(len(lines), _HEADER_WITHIN)), key=lambda at: self._fit(lines[at]))
        found = set(self._declared(lines[at]).values())
        if self.table.pairs and not found >= {column.name for column in self.table.columns[:3]}:
            if square := _square(lines):
                return self._matrix(lines, *square)
            if not found >= {"a", "b"} or len(lines[at].filled) > len(self.table.columns):
                header = ", ".join(column.name for column in self.table.columns[:3])
                raise InputError(
                    f"This is neither a list of pairs under the header “{header}”, nor a square matrix with the same "
                    "names along its top and down its side. Check the names."
                )
        return self._list(lines, at)

    def _declared(self, line: Line) -> dict[int, str]:
        known = {
            fold(spelling): column.name
            for column in self.table.columns
            for spelling in (*column.aliases, column.heading, column.label, column.name)
        }
        return {at: known[folded] for at in line.filled if (folded := fold(label(line.cells[at]))) in known}

    def _fit(self, line: Line) -> int:
        declared = set(self._declared(line).values())
        return 2 * len(declared) + (len(line.filled) > 1) if declared else 0

    def _list(self, lines: Sequence[Line], at: int) -> Layout:
        header, body = lines[at], lines[at + 1 :]
        columns, table = self._declared(header), self.table
        absent = {column.label: column for column in table.columns if column.name not in columns.values()}
        spellings = {column.name: column for column in absent.values()} | absent
        left_out, faults = [], []
        for position in (position for position in header.filled if position not in columns):
            text = label(header.cells[position])
            if not any(line.at(position) is not None for line in body):
                continue
            # “Comments” is a little like “count”, so a header that is known to be an aside must be much closer.
            if similar := nearest(text.split("(")[0].strip() or text, spellings, 0.8 if is_aside(text) else 0.6):
                message = (
                    f"It may be {quoted(spellings[similar].heading)}. Give it that header, in that unit, or remove it."
                )
                faults.append(Problem(f"There is no such column. {message}", table.name, column=text))
            left_out.append(text)
        needed = [column for column in table.columns if column.required or (table.pairs and column.name == "value")]
        if missing := [quoted(column.name) for column in needed if column.label in absent]:
            seen = listing(quoted(label(header.cells[position])) for position in header.filled)
            faults.append(
                Problem(f"No column is headed {listing(missing, last='or')}. Line {header.number} has {seen}.")
            )
        refuse(faults)
        in_percent = frozenset(name for position, name in columns.items() if "%" in label(header.cells[position]))
        return Layout(_rows(header, body, columns), _skipped(lines, at), left_out, in_percent)

    def _sheet(self, lines: Sequence[Line]) -> Layout:
        open_column = self.table.open_column
        assert open_column
        wide = [at for at, line in enumerate(lines[:_HEADER_WITHIN]) if len(line.filled) > 1] or [0]
        headed = (at for at in wide if self._declared(lines[at]))
        widest = max(len(lines[at].filled) for at in wide)
        at = next(headed, next(at for at in wide if len(lines[at].filled) >= widest - 1))
        notes, body = _skipped(lines, at), list(lines[at:])
        if self._is_turned(body, open_column.name):
            notes.append(f"Each line is one {open_column.name}, so the sheet was turned round.")
            columns = sorted({position for line in body for position in line.filled})
            # Of the columns before the first scored one, one names the lines and the rest are asides.
            scored = next((at for at in columns[1:] if label(body[0].at(at)) in self.row_names), columns[0] + 1)
            naming = (at for at in columns if at < scored and fold(label(body[0].at(at))) in ("name", open_column.name))
            columns = [next(naming, max(at for at in columns if at < scored)), *(at for at in columns if at >= scored)]
            body = [Line(body[0].number, [line.at(position) for line in body]) for position in columns]
            body[0] = Line(body[0].number, [self.table.key[0], *body[0].cells[1:]])
        return self._named_rows(body[0], body[1:], notes)

    def _is_turned(self, lines: Sequence[Line], column_kind: str) -> bool:
        """Whether the names of the rows run along the top."""
        corner = lines[0].at(min(line.filled[0] for line in lines))
        across = sum(label(cell) in self.row_names for cell in lines[0].cells)
        down = max(
            sum(label(line.at(position)) in self.row_names for line in lines[1:])
            for position in range(lines[0].filled[0] + 1)
        )
        return across > down if across or down else fold(label(corner)).removesuffix("s") == column_kind

    def _named_rows(self, header: Line, body: Sequence[Line], notes: list[str]) -> Layout:
        def matches(position: int) -> tuple[int, int]:
            texts = [label(line.at(position)) for line in body]
            return sum(text in self.row_names for text in texts), sum(text in self.row_names.keys for text in texts)

        declared = self._declared(header)
        leftmost = min(position for line in (header, *body) for position in line.filled)
        key = max(declared or range(leftmost, leftmost + 3), key=matches)
        if not declared and (label(header.at(key)) in self.row_names or not any(matches(key))):
            raise InputError(
                f"No column is headed {quoted(self.table.key[0])}. Add a header line that names each column."
            )
        columns, left_out = {key: self.table.key[0]}, []
        for position in (position for position in header.filled if position != key):
            text = label(header.cells[position])
            if position in declared or (is_aside(text) and text not in self.column_names):
                left_out.append(text)
            else:
                columns[position] = self.column_names.key(text)
        means = [position for position in header.filled if position != key and is_mean(label(header.cells[position]))]
        if len(columns) == 1 and len(means) == 1:  # the panel's mean is all that the sheet has
            columns[means[0]] = left_out.pop(left_out.index(label(header.cells[means[0]])))
        named = [name for position, name in columns.items() if position != key]
        kind = self.table.open_column.name if self.table.open_column else ""
        return Layout(
            _rows(header, body, columns), [*notes, f"Read as one {kind} each: {listing(named, 30)}."], left_out
        )

    def _matrix(self, lines: Sequence[Line], at: int, columns: dict[int, str], side: int) -> Layout:
        value, rows = self.table.columns[2].name, list[tuple[int, dict[str, Cell]]]()
        spelled = {name.casefold(): name for name in columns.values()}
        for line in lines[at + 1 : at + 1 + len(columns)]:
            name = label(line.at(side))
            name = name if name in columns.values() else spelled[name.casefold()]
            if line.filled[-1] >= len(lines[at].cells):
                raise InputError(
                    f"Line {line.number} has more cells than the matrix has names. Look for a stray comma."
                )
            rows += [
                (line.number, {"a": name, "b": other, value: line.at(position)}) for position, other in columns.items()
            ]
        if _square(extra := lines[at + 1 + len(columns) :]):
            raise InputError(f"A second matrix follows at line {extra[0].number}. Import one at a time.")
        notes = [f"It is a square matrix of {len(columns)} items.", *_skipped(lines, at)]
        notes += [f"The lines from {extra[0].number} on, below the matrix, are left out."] if extra else []
        left_out = [
            label(lines[at].cells[position])
            for position in lines[at].filled
            if position > side and position not in columns
        ]
        return Layout(rows, notes, left_out, items=list(columns.values()))


def _square(lines: Sequence[Line]) -> tuple[int, dict[int, str], int] | None:
    """A matrix's header line, its named columns, and the column that names its rows."""
    for at, header in enumerate(lines[: min(_HEADER_WITHIN, len(lines) - 2)]):
        side = lines[at + 1].filled[0]
        names = {position: label(header.cells[position]) for position in header.filled if position > side}
        down = [label(line.at(side)).casefold() for line in lines[at + 1 : at + 1 + len(names)]]
        columns = {position: name for position, name in names.items() if name.casefold() in down or not is_aside(name)}
        if len(set(columns.values())) == len(columns) > 1 and sorted(down[: len(columns)]) == sorted(
            name.casefold() for name in columns.values()
        ):
            return at, columns, side
    return None


def _rows(header: Line, body: Sequence[Line], columns: dict[int, str]) -> list[tuple[int, dict[str, Cell]]]:
    names = list(columns.values())
    if twice := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise InputError(f"Two columns are headed {quoted(twice[0])}. Rename or remove one.")
    headed, rows = set(header.filled) | set(columns), []
    for line in body:
        if stray := [position for position in line.filled if position not in headed]:
            raise InputError(
                f"Line {line.number} has {quoted(label(line.cells[stray[0]]))} in column {stray[0] + 1}, which has no "
                "header. Name the column, or look for a decimal comma or a comma in text that is not in quotes."
            )
        if any(line.at(position) is not None for position in columns):
            rows.append((line.number, {name: line.at(position) for position, name in columns.items()}))
    return rows


def _skipped(lines: Sequence[Line], header_at: int) -> list[str]:
    return [f"The header is on line {lines[header_at].number}; what stands above it is left out."] if header_at else []
