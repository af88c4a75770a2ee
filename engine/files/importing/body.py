"""Finds where the rows under a header end: at a second table, at notes, or at the foot of the sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...model.schema import fold
from ...text.wording import quoted
from .cells import Block, label, letter
from .quantities import has_figure, is_placeholder
from .reading import Plan, Reading, lines
from .target import Target


def with_body(plan: Plan, target: Target, reading: Reading) -> Plan:
    """`plan` has all the filled rows below its header. A block that the user chose is not cut short."""
    sheet, columns = plan.sheet, plan.block.columns
    is_whole_width = columns == sheet.extent.columns
    rows = plan.rows if is_whole_width else [row for row in plan.rows if sheet.filled(row, columns)]
    header = [row for row in sheet.filled_rows if row in plan.block.rows][: plan.header_rows]
    own_texts = [_texts(plan, row) for row in header]
    others = [Target(target.case, table.name) for table in target.method.tables if table is not target.table]
    repeats, second, end = set[int](), list[Block](), len(rows)
    for at in _suspects(plan, rows, target):
        texts = _texts(plan, rows[at])
        if texts in own_texts:
            repeats.update(row for row in rows[at : at + len(header)] if _texts(plan, row) in own_texts)
        elif not reading.block and not any(map(has_figure, texts)) and len(filled := list(filter(None, texts))) > 1:
            whole = [sheet.text(rows[at], position) for position in sheet.filled(rows[at])]
            fit, other_fit = target.fit(whole), max((other.fit(whole) for other in others), default=0)
            has_key = any(
                head.use == target.table.key[0] and fold(head.text) in map(fold, filled) for head in plan.heads
            )
            is_own = fit > other_fit or (fit == other_fit and has_key)
            if is_own and (fit > 1 or (has_key and plan.layout != "list")):
                spread = sheet.filled(rows[at])
                second.append(Block(range(rows[at], rows[-1] + 1), range(spread[0], spread[-1] + 1)))
            if second or other_fit > 1 or (at and _is_foreign_header(plan, rows[at], rows[at - 1], target)):
                end = at
                break
    rows = [row for row in rows[:end] if row not in repeats]
    if not reading.block:
        rows = _without_notes(plan, rows)
    doubts = [f"The header comes again on {lines(sorted(repeats))}. The rows below it are read too."] if repeats else []
    last = max([*rows[-1:], *header[-1:], plan.block.rows[0]])
    return replace(
        plan,
        block=Block(range(plan.block.rows[0], last + 1), columns),
        rows=rows,
        others=tuple(second),
        doubts=(*plan.doubts, *doubts, *_split_thousands(plan, rows, target)),
        problems=(*plan.problems, *(() if reading.block or not header else _overlong(plan, header, rows))),
    )


def _texts(plan: Plan, row: int) -> list[str]:
    return [plan.sheet.text(row, position).casefold() for position in plan.block.columns]


def _suspects(plan: Plan, rows: Sequence[int], target: Target) -> Iterator[int]:
    """Rows that may head another table: those after a gap or a title, and those that start as a header does."""
    first = (plan.used or plan.heads)[0]
    column = target.columns.get(first.use)
    known = {
        text.casefold() for text in (*first.parts, *((column.name, column.label, *column.aliases) if column else ()))
    }
    for at, cell in enumerate(plan.sheet.column(first.position, rows)):
        after_gap = at and rows[at] - rows[at - 1] > 1
        after_title = at > 1 and rows[at - 1] - rows[at - 2] > 1 and len(plan.sheet.filled(rows[at - 1])) == 1
        if after_gap or after_title or (isinstance(cell, str) and cell.casefold() in known):
            yield at


def _is_foreign_header(plan: Plan, row: int, above: int, target: Target) -> bool:
    """It has words where figures belong and, unlike a row of data, no digit and nothing that the row above has."""
    texts = [plan.sheet.text(row, head.position) for head in plan.used if target.columns[head.use].is_numeric]
    is_wordy = any(texts) and not any(is_placeholder(text) or text.startswith(("#", "=")) for text in texts)
    own = set(_texts(plan, row)) - {""}
    return is_wordy and not any(map(str.isdigit, "".join(own))) and own.isdisjoint(_texts(plan, above))


def _without_notes(plan: Plan, rows: list[int]) -> list[int]:
    """Notes are lone cells, set off by a blank line from rows that all have more."""
    end = len(rows)
    while end and len(plan.sheet.filled(rows[end - 1], plan.block.columns)) == 1:
        end -= 1
    gaps = (at for at in range(max(end, 1), len(rows)) if rows[at] - rows[at - 1] > 1)
    return rows[: next(gaps, len(rows))] if end else rows


def _overlong(plan: Plan, header: Sequence[int], rows: Sequence[int]) -> Iterator[str]:
    """In a text file, a separator inside a cell pushes the rest of its line to the right."""
    sheet, width = plan.sheet, max(len(plan.sheet.rows[row]) for row in header)
    edge = plan.block.columns.stop
    for row in rows if sheet.delimiter and edge <= width else ():
        if len(sheet.rows[row]) > width and (cell := sheet.at(row, edge)) is not None:
            yield (
                f"Line {row + 1} has {quoted(label(cell))} in column {letter(edge)}, which has no header. Name the "
                "column or choose the block, or look for a decimal comma or a comma in text that is not in quotes."
            )
            return


def _split_thousands(plan: Plan, rows: Sequence[int], target: Target) -> Iterator[str]:
    """52,000 without quotes makes no line too long where a later column is empty."""
    for head in plan.used if plan.sheet.delimiter == "," else ():
        if target.columns[head.use].is_numeric and "000" in (beside := plan.sheet.column(head.position + 1, rows)):
            row = rows[beside.index("000")]
            figure = plan.sheet.text(row, head.position)
            yield (
                f"Line {row + 1} has {quoted(figure)} under {quoted(head.title)} and “000” beside it. If they are one "
                "number, take out its comma."
            )
