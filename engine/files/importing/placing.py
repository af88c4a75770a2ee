"""Puts the rows that were read into the case, and with them the items that a matrix or score sheet names."""

from collections.abc import Sequence

from ...model.case import Case, Row, cell_text
from ...model.edits import with_renames
from ...model.schema import Table
from ...text.wording import listing, nearest, quoted
from .account import Account
from .names import Names
from .options import Shape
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


def place(target: Target, shape: Shape, rows: Sequence[Row], account: Account) -> Case:
    table, case = target.table, target.case
    if shape != "list":
        sides = ("a", "b") if shape == "matrix" else table.key[:1]
        names = list(dict.fromkeys(filter(None, (cell_text(row.get(side)) for row in rows for side in sides))))
        case = _with_items(target, names, account)
    kept = _other_groups(case, table, rows, target.scope) if shape == "matrix" else []
    if kept:
        account.notes.append("The judgements of other groups are kept.")
    return case.with_table(table.name, [*kept, *rows])


def _with_items(target: Target, names: Sequence[str], account: Account) -> Case:
    """Names that are all new take the place of the items. A few new ones join the group of the known ones."""
    case, listed, known = target.case, target.row_table, target.row_names.keys
    new = [name for name in names if name not in known]
    if not new or not listed or any(column.required for column in listed.columns[1:]):
        return case
    if not listed.lists_all and not known:
        return case
    key, what = listed.key[0], listed.label.lower()
    is_template = list(case.rows(listed.name)) == list(target.method.blank().rows(listed.name))
    group: Row = {}
    if len(new) == len(names) or is_template:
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
        group = {"parent": parent} if (parent := parents.pop()) else {}
    account.warnings.append(f"These are added to the {what}: {listing(map(quoted, new), 12)}.")
    return case.with_table(listed.name, [*case.rows(listed.name), *({key: name, **group} for name in new)])


def _other_groups(case: Case, table: Table, rows: Sequence[Row], own: Row) -> list[Row]:
    """A square matrix of judgements covers one group, so it leaves the others alone."""
    items = {row[side] for row in rows for side in "ab"}
    scope = {"criterion": "", **own}

    def is_replaced(row: Row) -> bool:
        is_among = cell_text(row.get("a")) in items or cell_text(row.get("b")) in items
        return is_among and all(cell_text(row.get(column)) == cell_text(cell) for column, cell in scope.items())

    return [row for row in case.rows(table.name) if table.pairs != "symmetric" and not is_replaced(row)]
