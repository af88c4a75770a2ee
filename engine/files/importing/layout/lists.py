"""Finds a table with a row for each item and a known header over each column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from ....text.dates import is_date
from ....text.units import MONEY, parse_unit
from ....text.wording import listing, quoted
from ..formats.cells import Block, Sheet
from ..formats.periods import first_day, split_date
from ..formats.quantities import has_figure
from ..options import MOST_HEADER_ROWS, ImportOptions, Question
from ..target import Target
from .body import with_body
from .found import Head, Layout
from .headers import is_unit, read_heads, unmet_uses, with_uses
from .questions import checked

HEADER_WITHIN = 30  # filled lines from the top; further down, a header must follow a blank line or a title
_MOST_TRIED = 300
_UNIT_ROW_NAMES = ("unit", "units", "单位")
_TITLE_UNIT = re.compile(
    r"(?:reading|thickness|wall|value|measurement|dimension|time|duration|\bage|unit)(?:e?s)?(?: [a-z]+)?"
    r"(?: in | ?[(:] ?)(mm|in(?=\)|$)|inch(?:es)?|mils|minutes|hours|days|months|years)\b(?! ?\d)",
    re.IGNORECASE,
)
_TITLE_MONEY = re.compile(r".{0,200}(?:\bin |[(（]|(?:[Uu]nits?|单位) ?[:：] ?)([^:：()（）]{1,25})[)）]?$")


@dataclass(frozen=True)
class _Header:
    rows: Sequence[int]
    top: int
    heads: Sequence[Head]
    fit: int
    missing: Sequence[str]  # columns that the table needs


def propose_list(sheet: Sheet, area: Block, rows: Sequence[int], target: Target, options: ImportOptions) -> Layout:
    def headers_at(at: int) -> list[_Header]:
        depth = _depth(sheet, rows[at : at + MOST_HEADER_ROWS], area.columns, target, options)
        heads = read_heads(sheet, rows[at : at + depth], area.columns)
        return [_header(rows[at : at + depth], rows[at], each, target, options) for each in side_by_side(heads, target)]

    starts = [0] if options.header_rows is not None and options.block else list(islice(_starts(rows), _MOST_TRIED))
    widths = {at: len(sheet.filled(rows[at], area.columns)) for at in starts}
    widest = max(widths[at] for at in starts[:HEADER_WITHIN])
    found: list[_Header] = []
    for at in starts:
        if found and rows[at] in found[-1].rows:
            continue
        found += (each for each in headers_at(at) if each.fit > 1 or (each.fit and 2 * widths[at] > widest))
        if any(each.fit > 1 and not each.missing for each in found):
            break
    found = found or headers_at(next(at for at in starts if widths[at] >= max(widest - 1, min(widest, 2))))[:1]
    best = max(found, key=lambda each: (not each.missing, min(each.fit, 2) if not each.missing else each.fit))
    rivals = [each for each in found if each.top == best.top and not each.missing and each.fit > 1]
    layouts = [_layout(sheet, area, rows, each, target, options) for each in rivals or [best]]
    return replace(layouts[0], others=(*layouts[0].others, *(each.block for each in layouts[1:])))


def side_by_side(heads: Sequence[Head], target: Target) -> list[list[Head]]:
    """A table ends where a header comes again after a gap, or where its first comes again."""
    tables: list[list[Head]] = []
    runs: list[list[Head]] = [[]]
    for head in heads:
        is_restart = (
            bool(runs[-1]) and head.text == runs[-1][0].text and len(runs[-1]) > 1 and target.matches(head.text)
        )
        if is_restart or (not head.text and runs[-1]):
            runs.append([])
        runs[-1] += [head] * bool(head.text)
    for run in filter(None, runs):
        if tables and not _known(tables[-1], target) & _known(run, target):
            tables[-1] += run
        else:
            tables.append(run)
    if len(tables) < 2:
        return [list(heads)]
    return [[head for head in heads if table[0].position <= head.position <= table[-1].position] for table in tables]


def _known(heads: Sequence[Head], target: Target) -> set[str]:
    return {head.text.casefold() for head in heads if target.matches(head.text)}


def _starts(rows: Sequence[int]) -> Iterator[int]:
    for at in range(len(rows)):
        if at < HEADER_WITHIN or rows[at] - rows[at - 3] > 3:
            yield at


def _depth(sheet: Sheet, rows: Sequence[int], columns: range, target: Target, options: ImportOptions) -> int:
    """How many of these rows belong to the header."""
    if options.header_rows is not None:
        return options.header_rows

    def used(header: Sequence[int]) -> list[Head]:
        return [head for head in with_uses(read_heads(sheet, header, columns), target, options) if head.use]

    for depth, (above, row) in enumerate(pairwise(rows), 1):
        texts = {at: sheet.text(row, at) for at in sheet.filled(row, columns)}
        upper, lower, both = used(rows[:depth]), used([row]), used(rows[: depth + 1])
        headed = {head.position for head in lower}
        has_data = any(has_figure(text) and not is_unit(text) for at, text in texts.items() if at not in headed)
        loses_a_column = len(upper) > 1 and not {head.use for head in upper} <= {head.use for head in both}
        # A line of data has names under Tag and CML, even where its walls of 12 and 3 look like clock positions.
        names = [head for head in upper if target.columns[head.use].kind == "text" and head.position in texts]
        has_names = any(_is_name(texts[head.position], head, target) for head in names)
        is_data = has_data or (has_names and any(map(_is_figure_or_date, texts.values())))
        if row > above + 1 or is_data or loses_a_column:
            return depth
        numeric = {head.position for head in both if target.columns[head.use].is_numeric}
        gives_units = any(texts.get(at, "-") != "-" and not has_figure(texts[at]) for at in numeric) and all(
            is_unit(text) or text.casefold() in _UNIT_ROW_NAMES for text in texts.values()
        )
        is_translation = upper and len(lower) == len(texts) > 1
        adds_columns = len(both) > max(len(upper), len(lower)) or (bool(upper) and all(map(is_date, texts.values())))
        if not (adds_columns or is_translation or gives_units or _qualifies(sheet.filled(above, columns), lower, both)):
            return depth
    return len(rows)


def _is_figure_or_date(text: str) -> bool:
    return has_figure(text) or is_date(text) or bool(first_day(text))


def _is_name(text: str, head: Head, target: Target) -> bool:
    """As opposed to a further row of that column's header."""
    return not (text in (*head.parts, "-") or target.matches(text) or target.matches(f"{head.text} {text}"))


def _qualifies(filled_above: Sequence[int], alone: Sequence[Head], together: Sequence[Head]) -> bool:
    """Whether a row that is no mere title changes what the headers under it mean."""
    meanings = [[(head.use, head.unit) for head in heads] for heads in (alone, together)]
    return len(alone) > 1 and filled_above[-1] > alone[0].position and meanings[0] != meanings[1]


def _header(rows: Sequence[int], top: int, heads: Sequence[Head], target: Target, options: ImportOptions) -> _Header:
    heads = with_uses(heads, target, options)
    given = {head.use for head in heads if head.use}
    dated = {target.columns[head.use].by_date for head in heads if head.date}
    implied = {*dated, *options.values} | {ratio.gives for ratio in target.table.ratios if ratio.column.name in given}
    missing = [column.name for column in target.needed if column.name not in given | implied]
    # Figures and dates alone make no header, however like angles or surveys they look.
    is_header = any(head.use and (head.is_chosen or not all(map(_is_figure_or_date, head.parts))) for head in heads)
    return _Header(rows, top, heads, len(given) if is_header else 0, missing)


def _layout(
    sheet: Sheet, area: Block, rows: Sequence[int], header: _Header, target: Target, options: ImportOptions
) -> Layout:
    heads = list(header.heads)
    for dimension, unit in _units_above(sheet, [row for row in rows[:HEADER_WITHIN] if row < header.top]):
        served = [head for head in heads if head.use and target.dimension(target.columns[head.use]) == dimension]
        heads = [replace(head, unit=head.unit or unit) if head in served else head for head in heads]
    headed = [head.position for head in heads if head.text or head.use]
    is_trimmed = headed and not options.block
    heads = [head for head in heads if not is_trimmed or headed[0] <= head.position <= headed[-1]]
    problems = tuple(unmet_uses(heads, [*options.uses, *options.column_dates]))
    doubts = [
        f"The column {quoted(head.parts[-1])} stands under {quoted(head.parts[0])} in the header. It is read as "
        f"{quoted(target.columns[head.use].label)}."
        for head in heads
        if head.use and len(head.parts) > 1 and target.columns[head.use].is_numeric and not head.is_chosen
        if not split_date(head.parts[0])[0] and not target.matches(head.parts[0]) and not target.matches(head.text)
    ]
    block = Block(range(header.top, area.rows.stop), range(heads[0].position, heads[-1].position + 1))
    body = [row for row in rows if row >= header.top][len(header.rows) :]
    layout = Layout(
        sheet,
        block,
        len(header.rows),
        "list",
        tuple(heads),
        body,
        problems=problems,
        missing=tuple(header.missing),
        doubts=tuple(doubts),
    )
    layout = checked(with_body(layout, target, options), target, options)
    return layout.with_problem(_lacking(layout, target)) if layout.missing else replace(layout, fit=header.fit)


def _lacking(layout: Layout, target: Target) -> Question:
    seen = listing((quoted(head.text) for head in layout.heads if head.text), 12)
    offered = [head for head in layout.heads if head.offer in layout.missing]
    labels = {name: quoted(target.columns[name].label) for name in layout.missing}
    offers = "".join(f" {quoted(head.text)} may be {labels[head.offer]}." for head in offered)
    return Question(
        f"No column is headed {listing(labels.values(), last='or')}. The header on line "
        f"{layout.block.rows[0] + 1} has {seen or 'no names'}.{offers} Say which column is which, or give one "
        "value for every row.",
        answers={
            f"{quoted(head.text)} is {target.columns[head.offer].label}": ImportOptions(
                uses={layout.key(head): head.offer}
            )
            for head in offered
        },
    )


def _units_above(sheet: Sheet, rows: Sequence[int]) -> Iterator[tuple[str, str]]:
    """Each unit that a title gives, after its dimension: “Costs in k$”, “单位：万元” or “All readings in inches”."""
    for title, line in ((sheet.text(row, at), row) for row in rows for at in sheet.filled(row)):
        if (found := _TITLE_MONEY.match(title)) and (unit := parse_unit(found[1])) and unit.dimension == MONEY:
            yield MONEY, found[1]
        if len(sheet.filled(line)) == 1:  # beside a figure, “Mission time (years)” gives the unit of that alone
            yield from ((unit.dimension, text) for text in _TITLE_UNIT.findall(title) if (unit := parse_unit(text)))
