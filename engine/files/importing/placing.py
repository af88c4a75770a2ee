"""Puts the rows that were read into the case, and with them the items that a matrix or score sheet names."""

import re
from collections.abc import Sequence

from ...model.case import Case, Row, cell_text
from ...model.edits import with_renames
from ...model.problems import refuse
from ...model.schema import Table
from ...text.wording import listing, nearest, quoted
from ..own_data import is_placeholder_table, without_placeholders
from .account import Account
from .adding import Changes, combined
from .names import Names
from .options import Mode, Shape
from .target import Target

_SLIP = 0.8  # how like a name that the file lacks an unknown one must be, to be taken for a slip


def with_known_names(target: Target, rows: Sequence[Row]) -> Sequence[Row]:
    table = target.table
    referring = [column for column in table.columns if column.refers_to]
    own = Names.of(table, rows) if any(column.refers_to == table.name for column in referring) else Names()

    def key(row: Row, name: str, referred: str) -> str:
        return (own if referred == table.name else target.names(referred)).key(cell_text(row[name]))

    if not referring:
        return rows
    return [
        {
            **row,
            **{each.name: key(row, each.name, each.referred_table(row)) for each in referring if row.get(each.name)},
        }
        for row in rows
    ]


def with_whole_names(target: Target, rows: Sequence[Row], account: Account) -> Sequence[Row]:
    """A program that takes names for numbers writes 1 as 1.0, which must still match the table's 1."""
    table = target.table
    for name in (column.name for column in table.columns if column.kind == "text"):
        texts = {str(row[name]) for row in rows if row.get(name)} if name in (*table.key, table.identifier) else set()
        if not texts or not all(re.fullmatch(r"[0-9]+\.0", text) for text in texts):
            continue
        known = {cell_text(row.get(name)) for row in target.case.rows(table.name)}
        if known.isdisjoint(texts) and any(map(str.isdigit, known)):
            account.warnings.append(f"Names such as {quoted(min(texts))} lose their “.0”, to match those in the table.")
            rows = [{**row, name: str(row[name]).removesuffix(".0")} if row.get(name) else row for row in rows]
    return rows


def own_rows(table: Table, rows: Sequence[Row], account: Account) -> Sequence[Row]:
    """In a flat file that fills several tables, the cells of one repeat on the lines of another."""
    referring = {column.name for column in table.columns if column.refers_to}
    rows = [row for row in rows if row.keys() - referring or table.open_column]
    if not table.unique:
        return rows
    merged: dict[tuple[str, ...], Row] = {}
    clashing: list[Row] = []  # they stay apart, for evaluation to report
    for row in rows:
        key = tuple(cell_text(row.get(name)) for name in table.key)
        earlier = merged.get(key, {})
        if all(earlier.get(name, cell) == cell for name, cell in row.items()):
            merged[key] = {**earlier, **row}
        elif row not in clashing[-1:]:
            clashing.append(row)
    if len(merged) + len(clashing) < len(rows):
        account.notes.append("Lines that repeat one another make one row.")
    return [*merged.values(), *clashing]


def place(target: Target, shape: Shape, rows: Sequence[Row], mode: Mode, account: Account) -> tuple[Case, Changes]:
    table, case = target.table, target.case
    if shape == "matrix" or table.open_column:
        sides = ("a", "b") if shape == "matrix" else table.key[:1]
        names = list(dict.fromkeys(filter(None, (cell_text(row.get(side)) for row in rows for side in sides))))
        case = _with_items(target, names, mode, account)
    old = () if is_placeholder_table(target.case, table.name) else table.rows_in_force(case)
    others = _other_groups(case, table, rows, target.scope) if shape == "matrix" and mode != "add" else []
    if others:
        account.notes.append("The judgements of other groups are kept.")
        kept = set(map(id, others))
        old = [row for row in old if id(row) not in kept]
    placed, changes = combined(table, old, rows, mode, account.factors)
    changes.kept += len(others)
    if mode != "replace":
        refuse(changes.spoilt())
        account.warnings += changes.warnings()
    return without_placeholders(target.case, case.with_table(table.name, [*others, *placed]), table.name), changes


def _with_items(target: Target, names: Sequence[str], mode: Mode, account: Account) -> Case:
    """New names join the group of the known ones. Unless the file is added, all-new ones replace the items."""
    case, listed, known = target.case, target.row_table, target.row_names.keys
    new = [name for name in names if name not in known]
    if not new or not listed or any(column.required for column in listed.columns[1:]):
        return case
    if not listed.lists_all and not known:
        return case
    key, what = listed.key[0], listed.label.lower()
    is_untouched = list(case.rows(listed.name)) == list(target.method.blank().rows(listed.name))
    is_template = is_untouched and (mode != "add" or not known or is_placeholder_table(case, listed.name))
    group: Row = {}
    if (len(new) == len(names) and mode != "add") or is_template:
        gone = sorted(known - set(names))
        case = with_renames(target.method, case, listed.name, dict.fromkeys(gone))
        case = case.with_table(listed.name, (row for row in case.rows(listed.name) if cell_text(row.get(key)) in names))
        if gone and not is_template:
            account.warnings.append(
                f"The file names none of the case's {what}, so these are removed, "
                f"with all that refers to them: {listing(map(quoted, gone))}."
            )
    else:
        parents = {cell_text(row.get("parent")) for row in case.rows(listed.name) if cell_text(row.get(key)) in names}
        unnamed = known - set(names)
        if len(parents) > 1 or any(nearest(name, unnamed, _SLIP) for name in new[:50]):
            return case  # evaluation names them, with the nearest known name
        group = {"parent": parent} if (parent := next(iter(parents), "")) else {}
    account.warnings.append(f"These are added to the {what}: {listing(map(quoted, new), 12)}.")
    return case.with_table(listed.name, [*case.rows(listed.name), *({key: name, **group} for name in new)])


def _other_groups(case: Case, table: Table, rows: Sequence[Row], own: Row) -> list[Row]:
    """A square matrix of judgements covers one group, so it leaves the others alone."""
    items = {row[side] for row in rows for side in "ab"}
    scope = {"criterion": ""} | {name: cell for name, cell in own.items() if name != "a"}

    def is_replaced(row: Row) -> bool:
        is_among = cell_text(row.get("a")) in items or cell_text(row.get("b")) in items
        return is_among and all(cell_text(row.get(column)) == cell_text(cell) for column, cell in scope.items())

    return [row for row in case.rows(table.name) if table.pairs != "symmetric" and not is_replaced(row)]
