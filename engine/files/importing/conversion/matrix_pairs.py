"""From a square matrix, whole or either triangle, to one row for each pair. Mirror cells must agree."""

import math
from collections.abc import Iterator, Mapping
from itertools import combinations

from ....model.case import Cell, Row
from ....model.pairs import NEUTRAL
from ....model.problems import Problem, refuse
from ....model.schema import Table
from ....text.numbers import are_reciprocal, parse_number
from ....text.wording import listing, quoted
from ..account import Account
from ..target import Target

_Cells = Mapping[tuple[str, str], Cell]


def from_matrix(target: Target, cells: _Cells, account: Account) -> list[Row]:
    """An item whose row or column was left out is left out altogether."""
    table, names = target.table, target.row_names
    spelled = {names.key(b).casefold(): names.key(b) for _, b in cells}
    in_rows = {names.key(a).casefold() for a, _ in cells}
    items = {folded: name for folded, name in spelled.items() if folded in in_rows}
    keyed = {
        (items.get(names.key(a).casefold()), items.get(names.key(b).casefold())): cell for (a, b), cell in cells.items()
    }
    given = {(a, b): cell for (a, b), cell in keyed.items() if a and b and cell is not None}
    refuse(_faults(table, given))
    scope = {name: cell for name, cell in target.scope.items() if cell and name != "a"}
    rows: list[Row] = []
    changed: dict[Cell, Cell] = {}
    for first, second in combinations(items.values(), 2):
        pairs = [pair for pair in ((first, second), (second, first)) if pair in given]
        if table.pairs == "reciprocal":  # of 3 and 0.33, the larger is what was judged
            pairs.sort(key=lambda pair: -parse_number(given[pair]))
        for a, b in pairs[:1]:
            value = _unrounded(given[a, b]) if table.pairs == "reciprocal" else given[a, b]
            if not math.isclose(parse_number(value), parse_number(given[a, b]), rel_tol=1e-6):
                changed[given[a, b]] = value
            rows.append({"a": a, "b": b, table.columns[2].name: value, **scope})
    if changed:
        account.warnings.append(
            f"Rounded reciprocals are restored: {listing(f'{old} is {new}' for old, new in changed.items())}."
        )
    return rows


def _faults(table: Table, given: _Cells) -> Iterator[Problem]:
    values, neutral = {}, NEUTRAL[str(table.pairs)]
    for (a, b), cell in given.items():
        try:
            values[a, b] = float(table.columns[2].parse(cell) or 0)
        except ValueError as error:
            yield Problem(str(error), table.name, a, b)
    for (a, b), value in values.items():
        mirror = values.get((b, a))
        if a == b and value != neutral:
            yield Problem(f"Found {value:g} on the diagonal. Enter {neutral:g}.", table.name, a, b)
        elif a < b and mirror is not None:
            agree = {
                "reciprocal": are_reciprocal(value, mirror) if value > 0 < mirror else False,
                "complementary": math.isclose(value + mirror, 1),
                "symmetric": value == mirror,
            }
            if not agree[str(table.pairs)]:
                message = f"Found {value:g}, but {quoted(b)} against {quoted(a)} is {mirror:g}."
                yield Problem(f"{message} They must be {table.pairs}; correct one.", table.name, a, b)


def _unrounded(cell: str | float) -> str | float:
    """0.33 stands for 1/3."""
    value = parse_number(cell)
    return next((f"1/{step}" for step in range(2, 10) if are_reciprocal(value, step)), cell)
