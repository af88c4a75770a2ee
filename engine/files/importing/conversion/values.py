"""Turns the cells of a file into those of a case. The whole block decides the decimal mark and the date order."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import starmap
from types import NoneType

from ....model.case import Cell
from ....model.problems import InputError, Problem, refuse
from ....model.schema import Column
from ....text.dates import AmbiguousDateError
from ....text.numbers import DecimalMark
from ....text.units import parse_unit
from ....text.wording import listing, quoted
from ...csv_export import unguarded
from ..account import Account
from ..formats.cells import DateText, Priced, label
from ..formats.periods import first_day
from ..formats.quantities import AmbiguousMarkError, decimal_mark, has_figure, split_quantity
from ..layout.found import Head, Layout
from ..layout.units import units_in
from ..options import UNITS, ImportOptions, Question
from ..target import Target
from .days import date_reader, header_dates, order_question, year_doubt
from .figures import Figures, mixed_currencies, mixed_sizes, scaled, unit_named
from .formatting import cell_doubt, cell_fault
from .meanings import choices_of, translations

_DITTO_MARKS = frozenset(('"', "''", "”", "“", "″", "〃", "同上", "ditto"))
_MARK = re.compile("[.,．，]")
_PLAIN_POINT = re.compile(r"[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,})")
_PLAIN_WHOLE, _PLAIN_FIGURE = re.compile("[0-9]{1,15}"), re.compile(r"[0-9]{1,15}(\.[0-9]{1,15})?([eE]-[0-9]{1,2})?")
_PLAIN_TYPES = frozenset((int, float, Priced))
_MARKS = {"Point: 1,234.5": ImportOptions(decimal="."), "Comma: 1.234,5": ImportOptions(decimal=",")}
_Read = Callable[[str | float], tuple[Cell, str]]


class Values:
    """`columns` holds the cells of each used column of the file, in step with the layout's rows."""

    def __init__(self, layout: Layout, target: Target, options: ImportOptions, account: Account) -> None:
        self._layout, self._target, self._options, self._account = layout, target, options, account
        self._said: set[tuple[str, str]] = set()
        self.faults: dict[int, list[Problem]] = {}  # by row, since a row that is left out takes its faults with it
        self._cells = {head: self._without_dittos(head) for head in layout.used}
        self._mark = options.decimal or self._decimal_mark()
        if self._mark == ",":
            account.notes.append("Numbers have a decimal comma.")
        self.row_units = self._row_units()
        refuse(self._unit_faults())
        self.columns = {head: self._converted(head) for head in layout.used}
        self.dates = header_dates([head for head in layout.used if head.date], options.dates)
        self._doubt_years((head.date, day) for head, day in self.dates.items())
        if periods := {head.date: day for head, day in self.dates.items() if first_day(head.date)}:
            taken = listing((f"{quoted(text)} is taken as {day}" for text, day in periods.items()), 12)
            account.warnings.append(
                f"A survey's header gives no day, so {taken}. To change that, give the column a date."
            )

    def _column(self, head: Head) -> Column:
        return self._target.columns[head.use]

    def _remark(self, head: Head, what: str, at: int, found: Cell, value: Cell) -> None:
        """Warns of what was done to a cell. That is said once for each column, with the first cell as an example."""
        if (head.use, what) not in self._said:
            self._said.add((head.use, what))
            place = f"{quoted(label(found))} on line {self._layout.rows[at] + 1}"
            example = f"{place} becomes {label(value)}" if label(value) not in ("", label(found)) else f"see {place}"
            self._account.warnings.append(f"Under {quoted(head.title)}, {what}: {example}.")

    def _without_dittos(self, head: Head) -> list[Cell]:
        cells = self._layout.sheet.column(head.position, self._layout.rows)
        for at in range(1, len(cells)) if not _DITTO_MARKS.isdisjoint(cells) else ():
            if cells[at] in _DITTO_MARKS:
                if head.use == UNITS and (inch := parse_unit(label(cells[at]))):
                    units = {parse_unit(label(cell)) for cell in cells if cell not in _DITTO_MARKS}
                    if inch in units and parse_unit(label(cells[at - 1])) != inch:
                        doubt = f"The mark on line {self._layout.rows[at] + 1} may be a ditto or inches. Write it out."
                        refuse([Problem(doubt, column=head.title)])
                self._remark(head, "a ditto mark repeats the cell above it", at, cells[at], cells[at - 1])
                cells[at] = cells[at - 1]
        return cells

    def _decimal_mark(self) -> DecimalMark | None:
        def marked(head: Head) -> Iterator[tuple[int, str, Column]]:
            column, cells = self._column(head), self._cells[head]
            has_point = False
            for cell, row in dict(zip(reversed(cells), reversed(self._layout.rows), strict=True)).items():
                if type(cell) is str and _MARK.search(cell):
                    is_plain = bool(_PLAIN_POINT.fullmatch(cell))  # one of these says as much as all
                    if not (is_plain and has_point):
                        yield row, cell.strip(), column
                    has_point = has_point or is_plain

        texts = (each for head in self._cells if self._column(head).is_numeric for each in marked(head))
        try:
            mark, doubt = decimal_mark(sorted(texts, key=lambda each: each[0]), self._layout.sheet.delimiter)
        except AmbiguousMarkError as error:
            raise InputError(Question(str(error), answers=_MARKS)) from None
        self._account.warnings += filter(None, [doubt])
        return mark

    def _header_unit(self, head: Head) -> str:
        if head.use in self._options.units:
            return self._options.units[head.use]
        column = self._column(head)
        if (
            head.is_chosen
            and head.unit
            and not column.unit_column
            and not parse_unit(head.unit, self._target.dimension(column))
        ):
            if (head.use, head.unit) not in self._said:
                self._said.add((head.use, head.unit))
                self._account.warnings.append(
                    f"{quoted(head.unit)} is no known unit, so {quoted(head.title)} is not converted."
                )
            return ""
        return head.unit

    def _row_units(self) -> list[str]:
        """Where each row has its own unit: the one in its unit column, else in the headers, else in its cells."""
        heads = sorted((head for head in self._cells if self._column(head).unit_column), key=lambda head: head.use)
        if not heads:
            return []
        given = [self._cells[head] for head in self._cells if head.use == self._column(heads[0]).unit_column]
        units = []
        for at in range(len(self._layout.rows)):
            in_cells = (split_quantity(label(self._cells[head][at]))[1] for head in heads)
            named = map(unit_named, (*map(self._header_unit, heads), *in_cells))
            units.append(next(filter(None, (*(label(cells[at]) for cells in given), *named)), ""))
        if mixed := mixed_sizes(units):
            self._account.warnings.append(f"The rows are in {listing(mixed)}, and are not converted to one another.")
        return units

    def _unit_faults(self) -> Iterator[Problem]:
        for head, cells in self._cells.items():
            column = self._column(head)
            if column.is_numeric and not column.unit_column:
                figures = self._figures(head, column.unit_in(self._target.case))
                try:
                    figures.factor(figures.header_unit)
                except ValueError as error:
                    yield Problem(str(error), column=head.title)
                typed = (cell for cell in set(cells) if isinstance(cell, str) and not _PLAIN_FIGURE.fullmatch(cell))
                units = {figures.header_unit, *self._line_units(head), *(split_quantity(cell)[1] for cell in typed)}
                if mixed := mixed_currencies(units):
                    message = f"It mixes the currencies {listing(map(quoted, mixed))}. Convert them to one."
                    yield Problem(message, column=head.title)
                # Only a warning, since a format's sign is often just the spreadsheet's default.
                shown = {cell.currency for cell in cells if type(cell) is Priced}
                if shown and (mixed := mixed_currencies({figures.header_unit, figures.own_unit, *shown})):
                    self._account.warnings.append(
                        f"The formats under {quoted(head.title)}, its header and the case do not agree on the "
                        f"currency: {listing(map(quoted, mixed))}. No figure is converted."
                    )

    def _line_units(self, head: Head) -> list[str]:
        """The unit on each line, from the nearest column of units of this one's kind. Empty where there is none."""
        dimension = self._target.dimension(self._column(head))
        sources = [
            each
            for each in self._cells
            if each.use == UNITS and head.use not in self._options.units
            if any(unit.dimension == dimension for unit in units_in(self._layout, each).values())
        ]
        # A header's own unit yields only to a column of units that has no other figures to serve.
        has_bare = any(
            not each.unit and self._target.dimension(self._column(each)) == dimension for each in self._cells
        )
        if not sources or (head.unit and has_bare):
            return []
        nearest = min(sources, key=lambda each: (each.position < head.position, abs(each.position - head.position)))
        return list(map(label, self._cells[nearest]))

    def _by_line(self, head: Head, units: Sequence[str]) -> list[Cell]:
        column = self._column(head)
        factors = {self._target.factor(column, unit) for unit in set(units)}
        self._account.factors.setdefault(head.use, set()).update(factors - {1})

        def read(unit: str, cell: str | float) -> tuple[Cell, str]:
            if not unit and factors != {1} and has_figure(label(cell)) and not split_quantity(label(cell))[1]:
                raise ValueError("It has no unit, though other lines are converted. Fill in its unit.")
            return Figures(column, self._mark, unit, column.unit_in(self._target.case)).read(cell)

        return [self._one(head, at, cell, partial(read, units[at])) for at, cell in enumerate(self._cells[head])]

    def _figures(self, head: Head, own_unit: str) -> Figures:
        return Figures(self._column(head), self._mark, self._header_unit(head), own_unit)

    def _converted(self, head: Head) -> list[Cell]:
        column, cells = self._column(head), self._cells[head]
        if column.unit_column:
            readers = (self._figures(head, unit).read for unit in self.row_units)
            return [self._one(head, at, cell, read) for (at, cell), read in zip(enumerate(cells), readers, strict=True)]
        if column.is_numeric and (units := self._line_units(head)):
            return self._by_line(head, units)
        if column.is_numeric:
            return self._as_figures(head, self._figures(head, column.unit_in(self._target.case)))
        if column.kind == "date":
            # Work orders that all fell on the first of a month would be merged into one.
            takes_periods = head.use not in self._target.table.key or self._target.dated is not None
            reader = date_reader(map(label, set(cells)), self._options.dates, self._layout.sheet, takes_periods)
            days = self._each(head, reader)
            read = dict(zip(cells, days, strict=True))
            self._doubt_years((label(cell), label(day)) for cell, day in read.items() if day)
            return days
        if column.kind == "text" and {*map(type, cells)} <= {str, NoneType}:
            cleaned = {cell: cell and _clean(str(cell)) for cell in set(cells)}
            texts: list[Cell] = [cleaned[cell] for cell in cells]
        else:
            texts = self._each(head, _text)
        if not choices_of(column, self._target) and not self._options.meanings:
            return texts
        in_use = (text for text, row in zip(texts, self._layout.rows, strict=True) if row not in self._account.skipped)
        meant = translations(
            head, [label(text) for text in dict.fromkeys(in_use)], self._target, self._options, self._account
        )
        return [meant.get(label(text), text) for text in texts] if meant else texts

    def _doubt_years(self, days: Iterable[tuple[str, str]]) -> None:
        if not self._options.dates and (doubt := year_doubt(days)):
            self._account.warnings.append(doubt)

    def _as_figures(self, head: Head, figures: Figures) -> list[Cell]:
        """A long file is nearly all plain numbers. After the first, which gives any warning, they are only scaled."""
        if figures.is_in_percent:
            return self._each(head, figures.read)
        factor, has_remark = figures.factor(figures.header_unit), False
        if factor != 1:
            self._account.factors.setdefault(head.use, set()).add(factor)
        is_plain = (_PLAIN_WHOLE if self._mark == "," else _PLAIN_FIGURE).fullmatch
        read, values = self._reader(head, figures.read), list[Cell]()
        for at, cell in enumerate(self._cells[head]):
            if cell is None or not (type(cell) in _PLAIN_TYPES or (type(cell) is str and is_plain(cell))):
                values.append(read(at, cell))
            elif has_remark and math.isfinite(value := scaled(float(cell), factor)):
                values.append(value)
            else:
                values.append(read(at, cell))
                has_remark = True
        return values

    def _each(self, head: Head, read: _Read) -> list[Cell]:
        return list(starmap(self._reader(head, read), enumerate(self._cells[head])))

    def _reader(self, head: Head, read: _Read) -> Callable[[int, Cell], Cell]:
        """Reads a text that comes again only once."""
        seen: dict[str, Cell] = {}

        def one(at: int, cell: Cell) -> Cell:
            if type(cell) is str and cell in seen:
                return seen[cell]
            value = self._one(head, at, cell, read)
            if type(cell) is str and self._layout.rows[at] not in self.faults:
                seen[cell] = value
            return value

        return one

    def _one(self, head: Head, at: int, cell: Cell, read: _Read) -> Cell:
        if cell is None:
            return None
        row = self._layout.rows[at]
        try:
            if fault := cell_fault(cell, self._column(head), row, head.position):
                raise ValueError(fault)
            value, remark = read(cell)
        except AmbiguousDateError as error:
            self.faults.setdefault(row, []).append(order_question(f"Line {row + 1}: {error}", head.title))
            return None
        except ValueError as error:
            self.faults.setdefault(row, []).append(Problem(f"Line {row + 1}: {error}", column=head.title))
            return None
        for what in filter(None, (remark, cell_doubt(cell))):
            self._remark(head, what, at, cell, value)
        return value


def _clean(text: str) -> str:
    """Names that look alike must be alike, whichever space or form of an accent their program wrote."""
    return unguarded(
        text.strip() if text.isascii() else unicodedata.normalize("NFC", text).replace("\u00a0", " ").strip()
    )


def _text(cell: str | float) -> tuple[Cell, str]:
    if isinstance(cell, DateText):
        raise ValueError(
            f"It holds the date {cell}, which a spreadsheet may have made from an ID such as 1.10. Format the column "
            "as text and type it again."
        )
    return _clean(label(cell)) or None, ""


def figures_of(cells: Sequence[Cell]) -> list[float]:
    return [cell for cell in cells if isinstance(cell, int | float)]
