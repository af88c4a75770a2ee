"""Turns the cells of a plan's columns into a case's cells, with the whole block deciding marks and date order."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from ...model.case import Cell
from ...model.problems import InputError, Problem, refuse
from ...model.schema import Column
from ...text.dates import AmbiguousDateError, DateError, DateOrder, order_shown, parse_date
from ...text.numbers import DecimalMark
from ...text.units import parse_unit
from ...text.wording import listing, quoted
from ..csv_export import unguarded
from .cells import DateText, label
from .figures import Figures, unit_named
from .marks import cell_doubt, cell_fault
from .quantities import decimal_mark, split_quantity
from .reading import Account, Head, Plan, Reading
from .target import Target

_DITTO_MARKS = frozenset(('"', "''", "”", "“", "″", "〃", "同上", "ditto"))
_MARK = re.compile("[.,．，]")
_PLAIN_POINT = re.compile(r"[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,})")
_Read = Callable[[str | float], tuple[Cell, str]]


class Values:
    """`columns` holds the cells of each used column of the file, in step with the plan's rows."""

    def __init__(self, plan: Plan, target: Target, reading: Reading, account: Account) -> None:
        self._plan, self._target, self._reading, self._account = plan, target, reading, account
        self._said: set[tuple[str, str]] = set()
        self.faults: dict[int, list[Problem]] = {}  # by row, since a row that is left out takes its faults with it
        self._cells = {head: self._without_dittos(head) for head in plan.used}
        self._mark = reading.decimal or self._decimal_mark()
        account.notes += ["Numbers have a decimal comma."] * (self._mark == ",")
        self.row_units = self._row_units()
        refuse(self._unit_faults())
        self.columns = {head: list(self._converted(head)) for head in plan.used}
        dated = [head for head in plan.used if head.date]
        order = self._date_order(head.date for head in dated)
        try:
            self.dates = {head: _day(head.date, order, reading.dates) for head in dated}
        except DateError as error:
            raise InputError(f"In the header, {error} Or choose the order of day and month.") from None

    def _column(self, head: Head) -> Column:
        return self._target.columns[head.use]

    def _remark(self, head: Head, what: str, at: int, found: Cell, value: Cell) -> None:
        """Once for each of the table's columns, with the first cell as an example."""
        if (head.use, what) not in self._said:
            self._said.add((head.use, what))
            place = f"{quoted(label(found))} on line {self._plan.rows[at] + 1}"
            example = f"{place} becomes {label(value)}" if label(value) not in ("", label(found)) else f"see {place}"
            self._account.warnings.append(f"Under {quoted(head.title)}, {what}: {example}.")

    def _without_dittos(self, head: Head) -> list[Cell]:
        cells = self._plan.sheet.column(head.position, self._plan.rows)
        for at in range(1, len(cells)) if not _DITTO_MARKS.isdisjoint(cells) else ():
            if cells[at] in _DITTO_MARKS:
                self._remark(head, "a ditto mark repeats the cell above it", at, cells[at], cells[at - 1])
                cells[at] = cells[at - 1]
        return cells

    def _decimal_mark(self) -> DecimalMark | None:
        def marked(head: Head) -> Iterator[tuple[int, str, Column]]:
            column, has_point = self._column(head), False
            for row, cell in zip(self._plan.rows, self._cells[head], strict=True):
                if type(cell) is str and _MARK.search(cell):
                    is_plain = bool(_PLAIN_POINT.fullmatch(cell))  # one of these says as much as all
                    yield from [(row, cell.strip(), column)] * (not (is_plain and has_point))
                    has_point = has_point or is_plain

        texts = (each for head in self._cells if self._column(head).is_numeric for each in marked(head))
        mark, doubt = decimal_mark(texts, self._plan.sheet.delimiter)
        self._account.warnings += filter(None, [doubt])
        return mark

    def _header_unit(self, head: Head) -> str:
        if head.use in self._reading.units:
            return self._reading.units[head.use]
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
        for at in range(len(self._plan.rows)):
            in_cells = (split_quantity(label(self._cells[head][at]))[1] for head in heads)
            named = map(unit_named, (*map(self._header_unit, heads), *in_cells))
            units.append(next(filter(None, (*(label(cells[at]) for cells in given), *named)), ""))
        known = {text: unit for text in units if (unit := parse_unit(text)) and unit.dimension}
        mixed = [
            text
            for text, unit in known.items()
            if any(each.factor_to(unit) not in (None, 1) for each in known.values())
        ]
        if mixed:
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
                texts = {
                    figures.header_unit,
                    *(split_quantity(cell)[1] for cell in set(cells) if isinstance(cell, str) and not cell.isdigit()),
                }
                money = {
                    text: unit.currencies for text in sorted(texts) if (unit := parse_unit(text)) and unit.currencies
                }
                if money and not frozenset.intersection(*money.values()):
                    message = f"It mixes the currencies {listing(map(quoted, money))}. Convert them to one."
                    yield Problem(message, column=head.title)

    def _figures(self, head: Head, own_unit: str) -> Figures:
        return Figures(self._column(head), self._mark, self._header_unit(head), own_unit)

    def _converted(self, head: Head) -> Iterator[Cell]:
        column, cells = self._column(head), self._cells[head]
        read: _Read = partial(_text, column)
        is_as_is = False
        if column.kind == "date":
            read = partial(_date, self._date_order(map(label, cells)), self._reading.dates)
        elif column.is_numeric:
            figures = self._figures(head, column.unit_in(self._target.case))
            read, is_as_is = figures.read, not figures.header_unit
        seen: dict[Cell, Cell] = {None: None}
        for at, cell in enumerate(cells):
            is_plain = type(cell) is str and not column.unit_column
            if cell is None or (is_plain and cell in seen):
                yield seen[cell]
            elif is_as_is and (type(cell) is int or type(cell) is float):
                yield cell
            elif (
                is_as_is and is_plain and isinstance(cell, str) and len(cell) < 15 and cell.isascii() and cell.isdigit()
            ):
                yield int(cell)
            else:
                read = self._figures(head, self.row_units[at]).read if column.unit_column else read
                value = self._one(head, at, cell, read)
                if is_plain and self._plan.rows[at] not in self.faults:
                    seen[cell] = value
                yield value

    def _one(self, head: Head, at: int, cell: str | float, read: _Read) -> Cell:
        row = self._plan.rows[at]
        try:
            if fault := cell_fault(cell, self._column(head), row, head.position):
                raise ValueError(fault)
            value, remark = read(cell)
        except ValueError as error:
            self.faults.setdefault(row, []).append(Problem(f"Line {row + 1}: {error}", column=head.title))
            return None
        for what in filter(None, (remark, cell_doubt(cell))):
            self._remark(head, what, at, cell, value)
        return value

    def _date_order(self, texts: Iterable[str]) -> DateOrder | None:
        if self._reading.dates:
            return self._reading.dates
        shown = {order: text for text in sorted(set(texts), reverse=True) if (order := order_shown(text))}
        if len(shown) > 1:
            both = f"{quoted(shown['dmy'])} has the day first, but {quoted(shown['mdy'])} the month"
            raise InputError(f"The date {both}. Correct one or the other.")
        return next(iter(shown), None)


def _text(column: Column, cell: str | float) -> tuple[Cell, str]:
    if isinstance(cell, DateText):
        raise ValueError(
            f"It holds the date {cell}, which a spreadsheet may have made from an ID such as 1.10. Format the column "
            "as text and type it again."
        )
    text = unguarded(label(cell))
    if column.kind == "choice":
        with suppress(ValueError):
            return column.parse(text), ""
    return text or None, ""


def _day(text: str, order: DateOrder | None, chosen: DateOrder | None) -> str:
    """Points mean that the day is first, whatever the other cells show, unless the user says otherwise."""
    return parse_date(text, chosen or (None if "." in text[:3] else order))


def _date(order: DateOrder | None, chosen: DateOrder | None, cell: str | float) -> tuple[Cell, str]:
    try:
        return _day(label(cell), order, chosen), ""
    except AmbiguousDateError as error:
        raise ValueError(f"{error} Or choose the order of day and month.") from None
    except DateError:
        if order_shown(label(cell)):
            raise  # evaluation would read it in the other order
        return label(cell), ""


def figures_of(cells: Sequence[Cell]) -> list[float]:
    return [cell for cell in cells if isinstance(cell, int | float)]
