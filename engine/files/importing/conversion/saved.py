"""A sheet of a saved workbook that still has the header it was saved with. Its cells come back as they were typed."""

from ....model.case import Cell, Row
from ....model.problems import InputError, Problem, refuse
from ....model.schema import Column
from ....text.wording import listing, quoted
from ..account import Account
from ..formats.cells import Sheet, Shown, address, label
from ..formats.quantities import RAISED
from ..non_data import is_summary
from ..options import ImportOptions
from ..target import Target
from .formatting import account_for_formatting, cell_doubt, cell_fault
from .totals import find_totals


def is_as_saved(sheet: Sheet, target: Target) -> bool:
    """False where the sheet has gained a title, or a header that needs reading, such as one with a unit."""
    names = [label(cell) for cell in sheet.rows[0]]
    own = [column.name for column in target.table.columns]
    others = (name for name in names if name not in own and not target.table.open_column)
    return names[:1] == own[:1] and not any(
        found[0].column not in names for name in others if (found := target.matches(name))
    )


def saved_rows(sheet: Sheet, target: Target, account: Account) -> list[Row]:
    table, names, rows = target.table, [label(cell) for cell in sheet.rows[0]], sheet.filled_rows[1:]
    if len(set(names)) < len(names) or any(len(sheet.rows[row]) > len(names) for row in rows):
        raise InputError("A column has no header of its own. Give it one or remove it.")
    account.warnings += sheet.doubts
    account_for_formatting(sheet, rows, dict(enumerate(names)), 0, ImportOptions().skips, account)
    rows = [row for row in rows if row not in account.skipped]
    figures = [
        sheet.column(at, rows) for at, name in enumerate(names) if (each := table.column(name)) and each.is_numeric
    ]
    keys = [sheet.text(row, 0) for row in rows]
    for at, likelihood in find_totals(keys, figures, lambda at: False) if not table.pairs else ():
        place = f"Line {rows[at] + 1} ({quoted(keys[at])})"
        texts = [cell for cell in sheet.rows[rows[at]] if isinstance(cell, str)]
        # Anything less may be a row of the case itself.
        if likelihood == "certain" and is_summary(keys[at]) and len(texts) == 1:
            account.skipped.add(rows[at])
            account.warnings.append(f"{place} is a total or an average, and is left out.")
        elif likelihood != "possible":
            account.warnings.append(f"{place} may be a total, and is used all the same.")
    rows = [row for row in rows if row not in account.skipped]
    columns = {name: saved_cells(sheet, rows, at, table.column(name), account) for at, name in enumerate(names)}
    refuse(account.problems)
    return [
        {name: cells[at] for name, cells in columns.items() if cells[at] is not None or table.open_column}
        for at in range(len(rows))
    ]


def saved_cells(sheet: Sheet, rows: list[int], position: int, column: Column | None, account: Account) -> list[Cell]:
    cells, doubts = list[Cell](), dict[str, list[str]]()
    for row, cell in zip(rows, sheet.column(position, rows), strict=True):
        if fault := cell_fault(cell, column, row, position):
            account.problems.append(Problem(f"Line {row + 1}: {fault}"))
        is_percent = isinstance(cell, Shown) and cell.text.endswith("%")
        if doubt := cell_doubt(cell):
            doubts.setdefault(doubt, []).append(address(row, position))
        elif (
            column
            and column.is_numeric
            and not column.is_share
            and (is_percent or (isinstance(cell, str) and RAISED.search(cell)))
        ):
            doubts.setdefault("a percentage or raised digit needs checking", []).append(address(row, position))
        if isinstance(cell, Shown):
            is_text = column is not None and (not column.is_numeric or (is_percent and not column.takes_percent))
            cells.append(cell.text if is_text else float(cell))
        else:
            cells.append(str(cell) or None if isinstance(cell, str) else cell)
    account.warnings += (f"In {listing(places)}, {doubt}." for doubt, places in doubts.items())
    return cells
