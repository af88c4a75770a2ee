"""Fills in what the options leave open: the sheet, the block, the header and what each column is."""

from dataclasses import replace

from ....model.problems import InputError
from ....model.schema import fold
from ....text.wording import did_you_mean, listing, quoted
from ..formats.cells import Block, Sheet
from ..formats.source import Source
from ..options import LEFT_OUT, ImportOptions, Question
from ..target import Target
from .found import Layout
from .lists import propose_list
from .matrices import propose_matrix
from .score_sheets import propose_score_sheet


def propose(source: Source, target: Target, options: ImportOptions) -> Layout:
    """Raises InputError where there are no cells to show. Lesser faults are in the layout, for the user to settle."""
    meant = (name.partition(".")[0] for name in options.meanings)
    for name in (*options.uses.values(), *options.units, *options.values, *meant):
        if name != LEFT_OUT and name not in target.columns:
            raise InputError(f"The table has no column {quoted(name)}. {did_you_mean(name, target.columns)}")
    if options.column_dates and not target.dated:
        raise InputError("This table has no column that takes a date. Give one value for every row instead.")
    if not source.is_workbook:
        return _on_sheet(source.text_sheet(options.encoding, target.fit), target, options)
    if options.sheet is not None:
        return _on_sheet(source.sheet(options.sheet), target, options)
    own = (fold(target.table.name), fold(target.table.label))
    layouts, errors = [], []
    for name in [name for name in source.sheet_names if fold(name) in own] or source.sheet_names:
        try:
            layouts.append(_on_sheet(source.sheet(name), target, options))
        except InputError as error:  # a fault on another sheet is no obstacle
            errors.append(error)
    if not layouts:
        raise errors[0] if errors else InputError("The workbook is empty. Choose one with a header line and rows.")

    def merit(layout: Layout) -> tuple[int, bool]:
        return min(layout.fit, 2), not layout.sheet.is_hidden

    best, *rivals = (layout for layout in layouts if merit(layout) == max(map(merit, layouts)))
    if not rivals:
        return best
    names = listing((quoted(layout.sheet.name) for layout in (best, *rivals)), 10, "or")
    answers = {each.sheet.name: ImportOptions(sheet=each.sheet.name) for each in (best, *rivals)[:10]}
    return replace(
        best, problems=(Question(f"The table could be on the sheet {names}. Choose the sheet.", answers=answers),)
    )


def _on_sheet(sheet: Sheet, target: Target, options: ImportOptions) -> Layout:
    area, rows = sheet.extent, sheet.filled_rows
    if not rows:
        raise InputError(f"The {'sheet' if sheet.name else 'file'} is empty. Choose one with a header line and rows.")
    if block := options.block:
        area = Block(
            area.rows[block.rows.start : block.rows.stop], area.columns[block.columns.start : block.columns.stop]
        )
        rows = [row for row in rows if row in area.rows and sheet.filled(row, area.columns)]
        if not rows:
            raise InputError(f"The block {block} is empty. Choose one within {sheet.extent}.")
    layout = _in_area(sheet, area, rows, target, options)
    if layout.others:
        places = [f"{each} on line {each.rows[0] + 1}" for each in (layout.block, *layout.others)]
        what = "matrix" if layout.shape == "matrix" else "table"
        answers = {
            f"Take {each}".replace(":", " to "): ImportOptions(block=each)
            for each in (layout.block, *layout.others)[:10]
        }
        question = Question(f"More than one {what} fits: {listing(places, 10)}. Choose the block.", answers=answers)
        return replace(layout, problems=(question,))
    return layout


def _in_area(sheet: Sheet, area: Block, rows: list[int], target: Target, options: ImportOptions) -> Layout:
    table = target.table
    if table.open_column:
        return propose_score_sheet(sheet, area, rows, target, options)
    as_list = propose_list(sheet, area, rows, target, options)
    if not table.pairs or options.shape == "list" or (as_list.fit and options.shape is None):
        return as_list
    if matrix := propose_matrix(sheet, area, rows, target, options):
        return matrix
    if any(options.uses.values()) and options.shape is None:
        return as_list
    header = ", ".join(column.name for column in table.columns[:3])
    problem = (
        f"This is neither a list of pairs under the header “{header}”, nor a square matrix with the same names along "
        "its top and down its side. Check the names, or say which column is which."
    )
    return replace(as_list, problems=(problem,))
