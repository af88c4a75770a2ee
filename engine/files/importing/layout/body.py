"""Finds where the rows under a header end: at a second table, at notes, or at the foot of the sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....model.schema import fold
from ....text.wording import quoted
from ..account import lines
from ..formats.cells import Block, label, letter
from ..formats.quantities import has_figure, is_placeholder
from ..options import ImportOptions
from ..target import Target
from .found import Layout


def with_body(layout: Layout, target: Target, options: ImportOptions) -> Layout:
    """Cuts the layout's rows, which start as all below its header, down to the table's. A chosen block is not cut."""
    sheet, columns = layout.sheet, layout.block.columns
    is_whole_width = columns == sheet.extent.columns
    rows = layout.rows if is_whole_width else [row for row in layout.rows if sheet.filled(row, columns)]
    header = [row for row in sheet.filled_rows if row in layout.block.rows][: layout.header_rows]
    own_texts = [_texts(layout, row) for row in header]
    repeats, second, end = set[int](), list[Block](), len(rows)
    for at in _suspects(layout, rows, target):
        texts = _texts(layout, rows[at])
        if texts in own_texts:
            repeats.update(row for row in rows[at : at + len(header)] if _texts(layout, row) in own_texts)
        elif not options.block and not any(map(has_figure, texts)) and len(filled := list(filter(None, texts))) > 1:
            whole = [sheet.text(rows[at], position) for position in sheet.filled(rows[at])]
            fit, other_fit = target.fit(whole), max((other.fit(whole) for other in target.others), default=0)
            has_key = any(
                head.use == target.table.key[0] and fold(head.text) in map(fold, filled) for head in layout.heads
            )
            is_own = fit > other_fit or (fit == other_fit and has_key)
            if is_own and (fit > 1 or (has_key and layout.shape != "list")):
                spread = sheet.filled(rows[at])
                second.append(Block(range(rows[at], rows[-1] + 1), range(spread[0], spread[-1] + 1)))
            if second or other_fit > 1 or (at and _is_foreign_header(layout, rows[at], rows[at - 1], target)):
                end = at
                break
    rows = [row for row in rows[:end] if row not in repeats]
    if not options.block:
        rows = _without_notes(layout, rows)
    doubts = [f"The header comes again on {lines(sorted(repeats))}. The rows below it are read too."] if repeats else []
    last = max([*rows[-1:], *header[-1:], layout.block.rows[0]])
    return replace(
        layout,
        block=Block(range(layout.block.rows[0], last + 1), columns),
        rows=rows,
        others=tuple(second),
        doubts=(*layout.doubts, *doubts, *_split_thousands(layout, rows, target)),
        problems=(*layout.problems, *(() if options.block or not header else _overlong(layout, header, rows))),
    )


def _texts(layout: Layout, row: int) -> list[str]:
    return [layout.sheet.text(row, position).casefold() for position in layout.block.columns]


def _suspects(layout: Layout, rows: Sequence[int], target: Target) -> Iterator[int]:
    """Rows that may head another table: those after a gap or a title, and those that start as a header does."""
    first = (layout.used or layout.heads)[0]
    column = target.columns.get(first.use)
    known = {
        text.casefold() for text in (*first.parts, *((column.name, column.label, *column.aliases) if column else ()))
    }
    for at, cell in enumerate(layout.sheet.column(first.position, rows)):
        after_gap = at and rows[at] - rows[at - 1] > 1
        after_title = at > 1 and rows[at - 1] - rows[at - 2] > 1 and len(layout.sheet.filled(rows[at - 1])) == 1
        if after_gap or after_title or (isinstance(cell, str) and cell.casefold() in known):
            yield at


def _is_foreign_header(layout: Layout, row: int, above: int, target: Target) -> bool:
    """It has words where figures belong and, unlike a row of data, no digit and nothing that the row above has."""
    texts = [layout.sheet.text(row, head.position) for head in layout.used if target.columns[head.use].is_numeric]
    is_wordy = any(texts) and not any(is_placeholder(text) or text.startswith(("#", "=")) for text in texts)
    own = set(_texts(layout, row)) - {""}
    return is_wordy and not any(map(str.isdigit, "".join(own))) and own.isdisjoint(_texts(layout, above))


def _without_notes(layout: Layout, rows: list[int]) -> list[int]:
    """Notes are lone cells, set off by a blank line from rows that all have more."""
    end = len(rows)
    while end and len(layout.sheet.filled(rows[end - 1], layout.block.columns)) == 1:
        end -= 1
    gaps = (at for at in range(max(end, 1), len(rows)) if rows[at] - rows[at - 1] > 1)
    return rows[: next(gaps, len(rows))] if end else rows


def _overlong(layout: Layout, header: Sequence[int], rows: Sequence[int]) -> Iterator[str]:
    """In a text file, a separator inside a cell pushes the rest of its line to the right."""
    sheet, width = layout.sheet, max(len(layout.sheet.rows[row]) for row in header)
    edge = layout.block.columns.stop
    for row in rows if sheet.delimiter and edge <= width else ():
        if len(sheet.rows[row]) > width and (cell := sheet.at(row, edge)) is not None:
            yield (
                f"Line {row + 1} has {quoted(label(cell))} in column {letter(edge)}, which has no header. Name the "
                "column or choose the block, or look for a decimal comma or a comma in text that is not in quotes."
            )
            return


def _split_thousands(layout: Layout, rows: Sequence[int], target: Target) -> Iterator[str]:
    """52,000 without quotes makes no line too long where a later column is empty."""
    for head in layout.used if layout.sheet.delimiter == "," else ():
        if target.columns[head.use].is_numeric and "000" in (beside := layout.sheet.column(head.position + 1, rows)):
            row = rows[beside.index("000")]
            figure = layout.sheet.text(row, head.position)
            yield (
                f"Line {row + 1} has {quoted(figure)} under {quoted(head.title)} and “000” beside it. If they are one "
                "number, take out its comma."
            )
