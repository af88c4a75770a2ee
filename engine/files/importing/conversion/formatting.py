"""What a spreadsheet shows about its cells beyond their values: hidden, struck through, merged, never calculated."""

from collections.abc import Mapping, Sequence

from ....model.case import Cell
from ....model.schema import Column
from ....text.wording import listing, quoted
from ..account import Account, lines
from ..formats.cells import Amended, EmptyFormula, MergedNumber, Sheet, Uncalculated, address
from ..options import RowKind

_ROW_KINDS: dict[RowKind, str] = {"hidden": "Hidden", "struck": "Struck through"}


def cell_fault(cell: Cell, column: Column | None, row: int, position: int) -> str:
    if isinstance(cell, Uncalculated):
        place = address(row, position)
        return f"The formula in cell {place} has no saved value. Recalculate the workbook in a spreadsheet and save it."
    if isinstance(cell, MergedNumber) and column and column.is_numeric:
        return f"It shares the merged cell {cell}, which may be for each row or for all together. Unmerge it."
    return ""


def cell_doubt(cell: Cell) -> str:
    if isinstance(cell, EmptyFormula):
        return "a formula with no value, which may never have been calculated, is read as a blank"
    return "text that is struck through within a cell is left out" if isinstance(cell, Amended) else ""


def account_for_formatting(
    sheet: Sheet, rows: Sequence[int], titles: Mapping[int, str], key: int, skips: frozenset[RowKind], account: Account
) -> None:
    """`titles` names the used columns by position, and `key` is the one that names the rows."""

    def is_struck(row: int) -> bool:
        return (row, key) in sheet.struck or all((row, at) in sheet.struck for at in sheet.filled(row) if at in titles)

    touched = {row for row, _ in sheet.struck}
    formatted: dict[RowKind, list[int]] = {
        "struck": [row for row in rows if row in touched and is_struck(row)],
        "hidden": [row for row in rows if row in sheet.hidden_rows],
    }
    for kind, found in formatted.items():
        if found:
            account.row_kinds.add(kind)
        if found := [row for row in found if row not in account.skipped]:
            names = listing(quoted(sheet.text(row, key)) for row in found)
            fate = "left out" if kind in skips else "used all the same"
            account.warnings.append(f"{_ROW_KINDS[kind]}, and {fate}: {lines(found)} ({names}).")
            account.skipped.update(found if kind in skips else ())
    sound = set(rows) - set(formatted["struck"])
    if cells := [address(row, at) for row, at in sorted(sheet.struck) if row in sound and at in titles]:
        account.warnings.append(
            f"Struck through, and used all the same: the cell{'s' * (len(cells) > 1)} {listing(cells)}."
        )
    if hidden := [quoted(title) for at, title in titles.items() if at in sheet.hidden_columns]:
        account.warnings.append(
            f"Hidden, and used all the same: the column{'s' * (len(hidden) > 1)} {listing(hidden)}."
        )
