"""The rows of a list that may hold several surveys on a line, and several points in a survey."""

from collections.abc import Mapping, Sequence

from ....model.case import Cell, Row, cell_text
from ....model.schema import Column
from ....text.numbers import parse_number
from ....text.wording import listing, quoted, shorten
from ..account import Account, lines
from ..layout.found import Head, Layout
from ..non_data import is_remark
from ..target import Target
from .values import Values

NOT_READ = "Not read"


def survey_rows(
    layout: Layout, common: Mapping[int, Row], values: Values, target: Target, fixed: Row, account: Account
) -> list[Row]:
    """A row for each line and survey that has a figure. `common` holds the other cells of each line, by its index."""
    column = target.dated
    assert column
    surveys = _surveys(layout, values, column, account)
    is_side_by_side = any(head.date_from is not None for head in layout.used)
    rows: list[Row] = []
    unread: dict[int, Row] = {}
    for at, cells in common.items():
        found = [(dates[at] if dates else None, figures[at], bool(dates)) for dates, figures in surveys]
        if not cells and all(figure is None for _, figure, _ in found):
            continue
        row = {**cells, **fixed}
        for date, figure, has_own_date in found:
            if figure is not None:
                own = {**row, column.name: figure} | ({column.by_date: date} if has_own_date else {})
                if has_own_date and is_side_by_side and not surveys[-1][0]:
                    own.pop(column.excused_by, None)  # the line's reason is that of its own survey
                rows.append(own)
        # A gap in one of several surveys is usual. A gap in the line's own survey, or in all, is a point not read.
        if found and found[-1][1] is None and (not found[-1][2] or all(figure is None for _, figure, _ in found)):
            days = [cell_text(date) for date, _, _ in found if date] if found[-1][2] else []
            unread[at] = row | ({column.by_date: max(days)} if days else {})
    if is_side_by_side:  # one line's previous survey is often another line's own
        rows = list({tuple(sorted(row.items())): row for row in rows}.values())
    return rows + _unread_rows(layout, unread, target, column, account)


def _surveys(
    layout: Layout, values: Values, column: Column, account: Account
) -> list[tuple[Sequence[Cell], Sequence[Cell]]]:
    """The dates and the figures of each survey. One that takes the line's own date has no dates, and comes last."""
    by_position = {head.position: cells for head, cells in values.columns.items()}
    points: dict[tuple[str, int | None], list[Head]] = {}
    for head in (head for head in layout.used if head.use == column.name):
        points.setdefault((values.dates.get(head, ""), head.date_from), []).append(head)
    if series := next((heads for heads in points.values() if len(heads) > 1), None):
        names = listing((quoted(head.title) for head in series), 12)
        account.warnings.append(f"{names} are read as points of one location, and the least of them counts.")
    surveys: list[tuple[Sequence[Cell], Sequence[Cell]]] = []
    for (date, source), heads in points.items():
        dates: Sequence[Cell] = [date] * len(layout.rows) if date else () if source is None else by_position[source]
        several = [values.columns[head] for head in heads]
        figures = several[0] if len(heads) == 1 else [_combined(column, cells) for cells in zip(*several, strict=True)]
        surveys.append((dates, figures))
    return sorted(surveys, key=lambda survey: not survey[0])


def _combined(column: Column, cells: Sequence[Cell]) -> Cell:
    """Text that is no number comes through, for evaluation to report: it may be the point that counts."""
    assert column.of_several
    try:
        figures = [parse_number(cell) for cell in cells if cell is not None]
    except ValueError:
        return next(cell for cell in cells if isinstance(cell, str))
    return column.of_several(figures) if figures else None


def _unread_rows(
    layout: Layout, unread: Mapping[int, Row], target: Target, column: Column, account: Account
) -> list[Row]:
    """A point that could not be read stays on record with that reason, so that its location does not vanish."""
    remarks = [head for head in layout.heads if head.use == column.name or (not head.use and is_remark(head.text))]
    rows: list[Row] = []
    kept, dropped = list[int](), list[int]()
    for at, row in unread.items():
        is_whole = all(row.get(name) for name in target.table.key)
        (kept if is_whole else dropped).append(at)
        texts = (layout.sheet.text(layout.rows[at], head.position) for head in remarks)
        reason = ": ".join([NOT_READ, *filter(None, (cell_text(row.get(column.excused_by)), *texts))][:2])
        if is_whole:
            rows.append({**row, column.excused_by: shorten(reason, 200)} if column.excused_by else row)
    for found, fate in ((kept, "Each is kept as a point that was not read"), (dropped, "They are left out")):
        if found:
            names = listing((quoted(target.table.row_name(unread[at])) for at in found), 12)
            account.warnings.append(
                f"There is no {column.label.lower()} on {lines(layout.rows[at] for at in found)}: {names}. {fate}."
            )
    return rows
