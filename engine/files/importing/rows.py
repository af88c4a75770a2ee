"""From a plan's converted columns to the rows of a table, whatever the layout."""

import math
from collections.abc import Iterator, Mapping, Sequence

from ...model.case import Cell, Row, cell_text
from ...model.problems import InputError, Problem, refuse
from ...model.schema import Ratio
from ...text.numbers import parse_number
from ...text.wording import listing, quoted
from .asides import hints_at_summary, is_aside_row
from .grids import item_name
from .marks import account_for_marks
from .mirrors import from_matrix
from .names import asked_about
from .reading import Account, Head, Plan, Reading, lines
from .target import Target
from .totals import account_for_totals
from .values import Values, figures_of

_AGREEMENT = 0.05  # between a figure and the rounded ratio beside it


def read_rows(plan: Plan, target: Target, reading: Reading, account: Account) -> list[Row]:
    titles = {head.position: head.title for head in plan.used}
    key = next((head for head in plan.used if head.use == target.table.key[0]), None)
    named_by = key.position if key else plan.block.columns[0]
    account_for_marks(plan.sheet, plan.rows, titles, named_by, reading.skips, account)
    header = plan.block.rows[: plan.header_rows]
    if struck := [
        quoted(head.title) for head in plan.used if any((row, head.position) in plan.sheet.struck for row in header)
    ]:
        account.warnings.append(f"Struck through in the header, and used all the same: {listing(struck)}.")
    values = Values(plan, target, reading, account)
    if plan.layout != "matrix":
        account_for_totals(plan, key, values.columns, target, reading, account)
    if plan.layout == "turned" and key:
        _leave_out_asides(plan, key, target, account)
    refuse(fault for row, faults in values.faults.items() if row not in account.skipped for fault in faults)
    kept = [at for at, row in enumerate(plan.rows) if row not in account.skipped]
    if plan.layout == "list":
        return list(_from_list(plan, kept, values, target, account))
    figures = {head: cells for head, cells in values.columns.items() if head != key}
    names = [cell_text(cell) for cell in values.columns[key]] if key else []
    if plan.layout == "matrix":
        items = [head for head in plan.heads if head.parts]
        names = names or [head.text for head in items]
        account.notes.append(f"It is a square matrix of {len(figures)} items.")
        by_pair = {(names[at], head.text): cells[at] for at in kept for head, cells in figures.items()}
        return from_matrix(target, by_pair, account)
    return _from_grid(plan, kept, names, figures, target, account)


def _leave_out_asides(plan: Plan, key: Head, target: Target, account: Account) -> None:
    """A line of targets or weights is no expert. Totals have been dealt with, and may have been kept on purpose."""
    for row in plan.rows:
        name = plan.sheet.text(row, key.position)
        if is_aside_row(name) and not hints_at_summary(name) and name not in target.open_names:
            account.skipped.add(row)
            account.leave_out(f"Line {row + 1} ({quoted(name)}) holds no one's scores, and is left out.")


def _from_list(plan: Plan, kept: Sequence[int], values: Values, target: Target, account: Account) -> Iterator[Row]:
    """One row for each line, or for each line and date where there is a column for each date."""
    by_date: dict[str, dict[str, list[Sequence[Cell]]]] = {"": {}}
    for head, cells in values.columns.items():
        by_date.setdefault(values.dates.get(head, ""), {}).setdefault(head.use, []).append(cells)
    if values.row_units:
        by_date[""][next(filter(None, (each.unit_column for each in target.table.columns)))] = [
            [unit or None for unit in values.row_units]
        ]
    columns = {
        date: {use: _combined(target, use, several) for use, several in uses.items()} for date, uses in by_date.items()
    }
    if any(len(several) > 1 for uses in by_date.values() for several in uses.values()):
        account.notes.append("Several columns give one figure.")
    common = columns.pop("")
    for ratio in (ratio for ratio in target.table.ratios if ratio.column.name in common):
        common[ratio.gives] = _from_ratio(ratio, common, plan, kept, account)
        del common[ratio.column.name]
    for at in kept:
        row = {use: cell for use, cells in common.items() if (cell := cells[at]) is not None}
        if row and not columns:
            yield row
        for date, own in columns.items():
            for use in (use for use, cells in own.items() if cells[at] is not None):
                yield {**row, target.columns[use].by_date: date, use: own[use][at]}


def _combined(target: Target, use: str, several: Sequence[Sequence[Cell]]) -> Sequence[Cell]:
    combine = target.columns[use].of_several
    if len(several) == 1 or combine is None:
        return several[0]

    def one(cells: Sequence[Cell]) -> Cell:
        """Text that is no number comes through, for evaluation to report: it may be the one that counts."""
        try:
            figures = [parse_number(cell) for cell in cells if cell is not None]
        except ValueError:
            return next(cell for cell in cells if isinstance(cell, str))
        return combine(figures) if figures else None

    return [one(cells) for cells in zip(*several, strict=True)]


def _from_ratio(
    ratio: Ratio, columns: Mapping[str, Sequence[Cell]], plan: Plan, kept: Sequence[int], account: Account
) -> list[Cell]:
    cells, shares = list(columns.get(ratio.gives, [None] * len(plan.rows))), columns[ratio.column.name]
    title = next(head.title for head in plan.used if head.use == ratio.column.name)
    problems, derived, differing = [], [], []
    for at in (at for at in kept if shares[at] is not None):
        try:
            share, base = parse_number(ratio.column.parse(shares[at]) or 0), parse_number(columns[ratio.of][at] or 0)
            if share and not base:
                raise ValueError(f"It cannot give a figure where {quoted(ratio.of)} is 0 or blank.")
        except ValueError as error:
            if cells[at] is None:
                problems.append(Problem(f"Line {plan.rows[at] + 1}: {error} {ratio.column.help}", column=title))
            continue
        value = float(f"{share * abs(base):.12g}")
        if cells[at] is None:
            cells[at] = value
            derived.append(plan.rows[at])
        elif not all(math.isclose(own, value, rel_tol=_AGREEMENT) for own in figures_of([cells[at]])):
            differing.append(plan.rows[at])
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
    plan: Plan,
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
    if plan.layout == "turned":
        account.notes.append(f"Each line is one {kind.name}, so the sheet was turned round.")
        asked = [name if row_names.key_within(name) in row_names else asked_about(name) for name in across]
        across, down, table = down, asked, [[cells[at] for at in kept] for cells in figures.values()]
    across = [target.open_names.key(name) for name in across]
    if twice := [name for name in dict.fromkeys(across) if [key, *across].count(name) > 1]:
        raise InputError(
            f"Two {'lines' if plan.layout == 'turned' else 'columns'} are headed {quoted(twice[0])}. "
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
