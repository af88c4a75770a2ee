"""Fills in what a reading leaves open: the sheet, the block, the header and what each column is."""

from dataclasses import replace

from ...model.problems import InputError
from ...model.schema import fold
from ...text.wording import did_you_mean, listing, quoted
from .cells import Block, Sheet
from .grids import propose_grid
from .lists import propose_list
from .matrices import propose_matrix
from .reading import LEFT_OUT, Plan, Reading
from .source import Source
from .target import Target


def propose(source: Source, target: Target, reading: Reading) -> Plan:
    """Raises InputError where there are no cells to show. Lesser faults are in the plan, for the user to settle."""
    for name in (*reading.uses.values(), *reading.units):
        if name != LEFT_OUT and name not in target.columns:
            raise InputError(f"The table has no column {quoted(name)}. {did_you_mean(name, target.columns)}")
    if not source.is_workbook:
        return _on_sheet(source.text_sheet(reading.encoding, target.fit), target, reading)
    if reading.sheet is not None:
        return _on_sheet(source.sheet(reading.sheet), target, reading)
    own = (fold(target.table.name), fold(target.table.label))
    plans, errors = [], []
    for name in [name for name in source.sheet_names if fold(name) in own] or source.sheet_names:
        try:
            plans.append(_on_sheet(source.sheet(name), target, reading))
        except InputError as error:  # a fault on another sheet is no obstacle
            errors.append(error)
    if not plans:
        raise errors[0] if errors else InputError("The workbook is empty. Choose one with a header line and rows.")

    def merit(plan: Plan) -> tuple[int, bool]:
        return min(plan.fit, 2), not plan.sheet.is_hidden

    best, *rivals = (plan for plan in plans if merit(plan) == max(map(merit, plans)))
    if not rivals:
        return best
    names = listing((quoted(plan.sheet.name) for plan in (best, *rivals)), 10, "or")
    return replace(best, problems=(f"The table could be on the sheet {names}. Choose the sheet.", *best.problems))


def _on_sheet(sheet: Sheet, target: Target, reading: Reading) -> Plan:
    area, rows = sheet.extent, sheet.filled_rows
    if not rows:
        raise InputError(f"The {'sheet' if sheet.name else 'file'} is empty. Choose one with a header line and rows.")
    if block := reading.block:
        area = Block(
            area.rows[block.rows.start : block.rows.stop], area.columns[block.columns.start : block.columns.stop]
        )
        rows = [row for row in rows if row in area.rows and sheet.filled(row, area.columns)]
        if not rows:
            raise InputError(f"The block {block} is empty. Choose one within {sheet.extent}.")
    plan = _in_area(sheet, area, rows, target, reading)
    if plan.others:
        places = [f"{each} on line {each.rows[0] + 1}" for each in (plan.block, *plan.others)]
        what = "matrix" if plan.layout == "matrix" else "table"
        problem = f"More than one {what} fits: {listing(places, 10)}. Choose the block."
        return replace(plan, problems=(problem, *plan.problems))
    return plan


def _in_area(sheet: Sheet, area: Block, rows: list[int], target: Target, reading: Reading) -> Plan:
    table = target.table
    if table.open_column:
        return propose_grid(sheet, area, rows, target, reading)
    as_list = propose_list(sheet, area, rows, target, reading)
    if not table.pairs or reading.layout == "list" or (as_list.fit and reading.layout is None):
        return as_list
    if matrix := propose_matrix(sheet, area, rows, target, reading):
        return matrix
    if any(reading.uses.values()) and reading.layout is None:
        return as_list
    header = ", ".join(column.name for column in table.columns[:3])
    problem = (
        f"This is neither a list of pairs under the header “{header}”, nor a square matrix with the same names along "
        "its top and down its side. Check the names, or say which column is which."
    )
    return replace(as_list, problems=(problem,))
