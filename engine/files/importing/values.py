"""Turns a file's cells into a case's cells, with the whole file deciding what a comma means."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from ...model.case import Cell, Row
from ...model.problems import InputError, Problem, refuse
from ...model.schema import Column, Table
from ...text.numbers import DecimalMark, NumberError, are_reciprocal, parse_number
from ...text.wording import quoted
from .grid import DateText, MergedNumber, label

_NEUTRAL = {"reciprocal": 1, "complementary": 0.5, "symmetric": 1}


def decimal_mark(texts: Iterable[tuple[int, str]], delimiter: str) -> DecimalMark | None:
    """The mark that the numbers use, from those that can be read only one way. `texts` come with line numbers."""
    shown: set[DecimalMark] = set()
    doubtful: dict[str, tuple[int, str]] = {}
    for number, text in texts:
        if not re.search("[.,．，]", text):
            continue
        with_point, with_comma = _reading(text, "."), _reading(text, ",")
        if with_point is None and with_comma is not None:
            shown.add(",")
        elif with_comma is None and with_point is not None:
            shown.add(".")
        elif with_point != with_comma:
            doubtful.setdefault("," if re.search("[,，]", text) else ".", (number, text))
    # A spreadsheet that writes decimal commas separates with semicolons or tabs, and may group 1.234.
    if shown == {"."} or (shown == {","} and (delimiter in (";", "\t") or "." not in doubtful)):
        return shown.pop()
    if not shown and delimiter not in (";", "\t"):
        doubtful.pop(".", None)
    for number, text in doubtful.values():
        readings = f"{_reading(text, '.'):g} or {_reading(text, ','):g}"
        message = f"{quoted(text)} on line {number} is ambiguous: it can be {readings}, and no other number settles it."
        raise InputError(f"{message} Choose the decimal mark.")
    return None


def case_cell(cell: Cell, column: Column, mark: DecimalMark | None, in_percent: bool, line: int) -> Cell:
    """Text that is no number stays as it is, for evaluation to report and the user to mend in place."""
    if cell is None:
        return None
    if not column.is_numeric:
        if isinstance(cell, DateText):
            message = f"Line {line} holds the date {cell}, which a spreadsheet may have made from an ID such as 1.10."
            raise InputError(Problem(f"{message} Format the column as text and type it again.", column=column.name))
        with suppress(ValueError):
            return column.parse(label(cell)) if column.kind == "choice" else label(cell)
        return label(cell)
    if isinstance(cell, bool):
        return label(cell)
    if isinstance(cell, MergedNumber):
        message = f"Line {line} shares the merged cell {cell}, which may be for each row or for all together."
        raise InputError(Problem(f"{message} Unmerge it.", column=column.name))
    if not column.takes_percent and (in_percent or str(cell).endswith(("%", "％"))):
        return f"{label(cell).rstrip('%％')}%"  # for evaluation to refuse
    try:
        value = parse_number(cell, mark)
    except NumberError:
        if _reading(str(cell), None) is not None:
            message = f"{quoted(cell)} on line {line} does not use the decimal mark “{mark}”. Correct one or the other."
            raise InputError(Problem(message, column=column.name)) from None
        return str(cell).strip()
    if in_percent and "%" not in str(cell):
        if not isinstance(cell, str) and 0 < value < 1:
            message = f"The header says %, but line {line} holds {value:g}, which may be a share already."
            raise InputError(Problem(f"{message} Remove the % from the header, and give shares.", column=column.name))
        value /= 100
    elif isinstance(cell, str) and re.fullmatch(r"[0-9]+/[0-9]+", cell):
        return cell
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def from_matrix(table: Table, cells: Sequence[Row], items: Sequence[str]) -> list[Row]:
    """One row for each pair, from a whole matrix or either triangle. Mirror cells must agree."""
    name = table.columns[2].name
    given = {(str(row["a"]), str(row["b"])): row[name] for row in cells if row[name] not in (None, "-", "–", "—")}
    refuse(_matrix_faults(table, given))
    rows: list[Row] = []
    for at, first in enumerate(items):
        for second in items[at + 1 :]:
            pairs = [pair for pair in ((first, second), (second, first)) if pair in given]
            if table.pairs == "reciprocal":  # of 3 and 0.33, the larger is what was judged
                pairs.sort(key=lambda pair: -parse_number(given[pair] or 0))
            for a, b in pairs[:1]:
                value = _unrounded(given[a, b]) if table.pairs == "reciprocal" else given[a, b]
                rows.append({"a": a, "b": b, name: value})
    return rows


def _matrix_faults(table: Table, given: dict[tuple[str, str], Cell]) -> Iterator[Problem]:
    values = {}
    for (a, b), cell in given.items():
        try:
            values[a, b] = float(table.columns[2].parse(cell) or 0)
        except ValueError as error:
            yield Problem(str(error), table.name, a, b)
    for (a, b), value in values.items():
        mirror = values.get((b, a))
        if a == b and value != _NEUTRAL[str(table.pairs)]:
            yield Problem(f"Found {value:g} on the diagonal. Enter {_NEUTRAL[str(table.pairs)]:g}.", table.name, a, b)
        elif a < b and mirror is not None:
            agree = {
                "reciprocal": are_reciprocal(value, mirror) if value > 0 < mirror else False,
                "complementary": value + mirror == 1,
                "symmetric": value == mirror,
            }
            if not agree[str(table.pairs)]:
                message = f"Found {value:g}, but {quoted(b)} against {quoted(a)} is {mirror:g}."
                yield Problem(f"{message} They must be {table.pairs}; correct one.", table.name, a, b)


def _unrounded(cell: Cell) -> Cell:
    """0.33 stands for 1/3."""
    value = parse_number(cell or 0)
    return next((f"1/{step}" for step in range(2, 10) if are_reciprocal(value, step)), cell)


def _reading(text: str, mark: DecimalMark | None) -> float | None:
    try:
        return parse_number(text, mark)
    except NumberError:
        return None
