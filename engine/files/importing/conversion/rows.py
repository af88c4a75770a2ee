"""From the converted columns of a file to the rows of a table, whatever its shape."""

import math
from collections.abc import Mapping, Sequence

from ....model.case import Cell, Row, cell_text
from ....model.problems import InputError, Problem, refuse
from ....model.schema import Ratio
from ....text.dates import parse_date
from ....text.numbers import parse_number
from ....text.wording import count, listing, quoted
from ..account import Account, lines
from ..layout.found import Head, Layout
from ..layout.score_sheets import item_name
from ..names import asked_about
from ..non_data import hints_at_summary, is_non_data_row
from ..options import SCORE, SCORED_BY, UNITS, ImportOptions, Question
from ..target import Target
from .formatting import account_for_formatting
from .matrix_pairs import from_matrix
from .surveys import survey_rows
from .totals import account_for_totals
from .values import Values, figures_of

_AGREEMENT = 0.05  # between a figure and the rounded ratio beside it


def read_rows(layout: Layout, target: Target, options: ImportOptions, account: Account) -> list[Row]:
    titles = {head.position: head.title for head in layout.used}
    key = next((head for head in layout.used if head.use == target.table.key[0]), None)
    named_by = key.position if key else layout.block.columns[0]
    account_for_formatting(layout.sheet, layout.rows, titles, named_by, options.skips, account)
    header = layout.block.rows[: layout.header_rows]
    if struck := [
        quoted(head.title) for head in layout.used if any((row, head.position) in layout.sheet.struck for row in header)
    ]:
        account.warnings.append(f"Struck through in the header, and used all the same: {listing(struck)}.")
    values = Values(layout, target, options, account)
    if layout.shape != "matrix":
        account_for_totals(layout, key, values.columns, target, options, account)
    if layout.shape == "turned" and key:
        _leave_out_non_experts(layout, key, target, account)
    faults = [fault for row, found in values.faults.items() if row not in account.skipped for fault in found]
    # One answer settles every ambiguous date, so it is asked once.
    questions = [fault for fault in faults if isinstance(fault, Question)]
    refuse([*questions[:1], *(fault for fault in faults if not isinstance(fault, Question))])
    kept = [at for at, row in enumerate(layout.rows) if row not in account.skipped]
    if layout.shape == "list" and target.table.open_column:
        return _from_score_list(layout, kept, values, target, account)
    if layout.shape == "list":
        return _from_list(layout, kept, values, target, _fixed_cells(target, options, account), account)
    figures = {head: cells for head, cells in values.columns.items() if head != key}
    names = [cell_text(cell) for cell in values.columns[key]] if key else []
    if layout.shape == "matrix":
        items = [head for head in layout.heads if head.parts]
        names = names or [head.text for head in items]
        account.notes.append(f"It is a square matrix of {count(len(figures), 'item')}.")
        by_pair = {(names[at], head.text): cells[at] for at in kept for head, cells in figures.items()}
        return from_matrix(target, by_pair, account)
    return _from_grid(layout, kept, names, figures, target, account)


def _leave_out_non_experts(layout: Layout, key: Head, target: Target, account: Account) -> None:
    """A line of targets or weights is no expert. Totals have been dealt with, and may have been kept on purpose."""
    for row in layout.rows:
        name = layout.sheet.text(row, key.position)
        if is_non_data_row(name) and not hints_at_summary(name) and name not in target.open_names:
            account.skipped.add(row)
            account.leave_out(f"Line {row + 1} ({quoted(name)}) holds no one's scores, and is left out.")


def _fixed_cells(target: Target, options: ImportOptions, account: Account) -> Row:
    """The values that the user gave for every row."""
    cells: dict[str, Cell] = {}
    for name, text in options.values.items():
        column = target.columns[name]
        try:
            value = parse_date(text, options.dates) if column.kind == "date" else column.parse(text)
        except ValueError as error:
            raise InputError(Problem(f"The value for every row: {error}", column=name)) from None
        cells[name] = cell_text(value) if isinstance(value, bool) else value
        account.notes.append(f"{quoted(column.label)} is {quoted(text)} in every row.")
    return cells


def _from_list(
    layout: Layout, kept: Sequence[int], values: Values, target: Target, fixed: Row, account: Account
) -> list[Row]:
    """One row for each line, or for each line and survey where the table has surveys."""
    paired = {head.date_from for head in layout.used}
    common: dict[str, Sequence[Cell]] = {
        head.use: cells
        for head, cells in values.columns.items()
        if not target.columns[head.use].by_date and head.position not in paired and head.use != UNITS
    }
    if values.row_units:
        name = next(filter(None, (each.unit_column for each in target.table.columns)))
        common[name] = [unit or None for unit in values.row_units]
    for ratio in (ratio for ratio in target.table.ratios if ratio.column.name in common):
        known = {name: [cell] * len(layout.rows) for name, cell in fixed.items()}
        common[ratio.gives] = _from_ratio(ratio, {**known, **common}, layout, kept, account)
        del common[ratio.column.name]
    rows = {at: {use: cell for use, cells in common.items() if (cell := cells[at]) is not None} for at in kept}
    if target.dated and target.dated.name not in fixed:
        return survey_rows(layout, rows, values, target, fixed, account)
    return [{**row, **fixed} for row in rows.values() if row]


def _from_score_list(
    layout: Layout, kept: Sequence[int], values: Values, target: Target, account: Account
) -> list[Row]:
    """From a line for each indicator and expert to a row for each indicator."""
    kind, key = target.table.open_column, target.table.key[0]
    assert kind
    columns = {head.use: cells for head, cells in values.columns.items()}
    rows: dict[str, dict[str, Cell]] = {}
    for at in kept:
        name = target.row_names.key_within(cell_text(columns[key][at]))
        by, score = target.open_names.key(cell_text(columns[SCORED_BY][at])), columns[SCORE][at]
        if score is None:
            continue
        if not by or by == key:
            raise InputError(f"Line {layout.rows[at] + 1} names no {kind.name}. Fill that in.")
        if rows.setdefault(name, {key: name or None}).setdefault(by, score) != score:
            raise InputError(
                f"Line {layout.rows[at] + 1} gives {quoted(name)} a second figure from {quoted(by)}. Keep one."
            )
    account.notes.append(f"Each line is the figure of one {kind.name} for one {key}.")
    return list(rows.values())


def _from_ratio(
    ratio: Ratio, columns: Mapping[str, Sequence[Cell]], layout: Layout, kept: Sequence[int], account: Account
) -> list[Cell]:
    cells, shares = list(columns.get(ratio.gives, [None] * len(layout.rows))), columns[ratio.column.name]
    title = next(head.title for head in layout.used if head.use == ratio.column.name)
    problems, derived, differing = [], [], []
    for at in (at for at in kept if shares[at] is not None):
        try:
            share, base = parse_number(ratio.column.parse(shares[at]) or 0), parse_number(columns[ratio.of][at] or 0)
            if share and not base:
                raise ValueError(f"It cannot give a figure where {quoted(ratio.of)} is 0 or blank.")
        except ValueError as error:
            if cells[at] is None:
                problems.append(Problem(f"Line {layout.rows[at] + 1}: {error} {ratio.column.help}", column=title))
            continue
        value = float(f"{share * abs(base):.12g}")
        if cells[at] is None:
            cells[at] = value
            derived.append(layout.rows[at])
        elif not all(math.isclose(own, value, rel_tol=_AGREEMENT) for own in figures_of([cells[at]])):
            differing.append(layout.rows[at])
    refuse(problems)
    if derived:
        account.warnings.append(
            f"{quoted(title)} times {quoted(ratio.of)} gives {quoted(ratio.gives)} on {lines(derived)}."
        )
    if differing:
        account.warnings.append(
            f"{quoted(title)} disagrees with {quoted(ratio.gives)} on {lines(differing)}, and is left out there."
        )
    return cells


def _from_grid(
    layout: Layout,
    kept: Sequence[int],
    names: Sequence[str],
    figures: Mapping[Head, Sequence[Cell]],
    target: Target,
    account: Account,
) -> list[Row]:
    kind, key, row_names = target.table.open_column, target.table.key[0], target.row_names
    assert kind
    across = [item_name(head) for head in figures]
    table = [[cells[at] for cells in figures.values()] for at in kept]
    down = [names[at] if names else f"{kind.label} {number}" for number, at in enumerate(kept, 1)]
    if layout.shape == "turned":
        account.notes.append(f"Each line is one {kind.name}, so the sheet was turned round.")
        asked = [name if row_names.key_within(name) in row_names else asked_about(name) for name in across]
        across, down, table = down, asked, [[cells[at] for at in kept] for cells in figures.values()]
    across = [target.open_names.key(name) for name in across]
    if twice := [name for name in dict.fromkeys(across) if [key, *across].count(name) > 1]:
        raise InputError(
            f"Two {'lines' if layout.shape == 'turned' else 'columns'} are headed {quoted(twice[0])}. "
            "Rename one, or leave it out."
        )
    account.notes.append(f"Read as one {kind.name} each: {listing(across, 30)}.")
    chosen = {item_name(head) for head in figures if head.is_chosen}
    if new := [quoted(name) for name in across if name not in target.open_names and name not in chosen]:
        account.warnings.append(f"New to the case, and each counted as one {kind.name}: {listing(new, 30)}.")
    # A blank is kept, since it may be the sole trace of an expert's column.
    rows: list[Row] = [
        {key: row_names.key_within(name) or None, **dict(zip(across, cells, strict=True))}
        for name, cells in zip(down, table, strict=True)
    ]
    empty = [row for row in rows if all(row[name] is None for name in across)]
    headings = [row for row in empty if row[key] not in row_names.keys and len(empty) < len(rows)]
    if named := [quoted(row[key]) for row in headings if row[key]]:
        account.warnings.append(f"These rows have no figures, and are left out: {listing(named)}.")
    dropped = set(map(id, headings))
    return [row for row in rows if id(row) not in dropped]
