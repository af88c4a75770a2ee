"""Checks the proposal for a list against its cells, and asks where a guess could change the meaning.

Nothing is asked where every answer would give the same rows, or where the figures settle it.
"""

import re
from dataclasses import replace

from ....model.schema import Column
from ....text.dates import is_date
from ....text.wording import listing, quoted
from ..account import lines
from ..formats.periods import first_day
from ..formats.quantities import truth
from ..options import LEFT_OUT, UNITS, ImportOptions, Question
from ..target import Target
from .found import Layout
from .rivals import OTHER_DATE, with_one_column
from .units import with_unit_columns

_FEW_KINDS = 30  # a column with more distinct texts holds names or remarks
_NO_KIND = re.compile("detect|found|discover|method|cause|remedy", re.IGNORECASE)  # these describe a failure
_DATE_HEADER = re.compile(r"date|time|\bday\b|\b(on|at|when)$|日期|时间", re.IGNORECASE)
_CANCELLED = re.compile("can|cancell?ed|已?取消", re.IGNORECASE)


def checked(layout: Layout, target: Target, options: ImportOptions) -> Layout:
    layout = with_unit_columns(layout, target, options)
    layout = _with_only_dates(layout, target)
    layout = _without_line_numbers(layout, target)
    layout = _with_true_surveys(layout, target)
    for use, date, date_from in dict.fromkeys((head.use, head.date, head.date_from) for head in layout.used):
        if use != UNITS:
            layout = with_one_column(layout, target, use, date, date_from)
    for column in target.table.columns:
        if column.signs and column.name not in (*options.values, *(head.use for head in layout.used)):
            layout = _asking_for_kind(layout, column)
    return _with_offers(_doubting_cancelled(layout), target, options)


def _without_line_numbers(layout: Layout, target: Target) -> Layout:
    """Numbers from 1 up identify nothing, since the next export starts at 1 again."""
    named = (head for head in layout.used if head.use == target.table.identifier and not head.is_chosen)
    numbers = (head for head in named if all(text == str(at) for at, text in enumerate(layout.sample(head), 1)))
    return layout.with_heads(replace(head, use=LEFT_OUT) for head in numbers)


def _with_only_dates(layout: Layout, target: Target) -> Layout:
    """A list's only column of dates is its date, unless the header says that it is another one, such as a due date."""
    for column in (target.columns[name] for name in layout.missing if target.columns[name].kind == "date"):
        dated = [head for head in layout.open if any(map(is_date, layout.sample(head)))]
        if len(dated) != 1 or not layout.fits(dated[0], column):
            continue
        head = dated[0]
        elsewhere = (each.columns[match.column] for each in target.others for match in each.matches(head.text))
        is_other = OTHER_DATE.search(head.text) or any(other.kind == "date" for other in elsewhere)
        if _DATE_HEADER.search(head.text) and not is_other:
            layout = layout.with_heads([replace(head, use=column.name)])
            layout = replace(layout, missing=tuple(name for name in layout.missing if name != column.name))
            layout = layout.with_doubt(
                f"{quoted(head.title)} is the only column of dates, so it is read as {quoted(column.label)}."
            )
    return layout


def _with_true_surveys(layout: Layout, target: Target) -> Layout:
    """A year or a month in a header makes a survey only of figures, and yields to the list's own column of dates."""
    if (column := target.dated) is None:
        return layout
    figures = [head for head in layout.used if head.use == column.name]
    paired = {head.date_from for head in figures}
    has_dates = any(head.use == column.by_date and head.position not in paired for head in layout.used)
    has_undated = any(not head.date and head.date_from is None for head in figures)
    changed = []
    for head in (head for head in figures if head.date):
        if not is_date(head.date) and not first_day(head.date):
            return layout.with_problem(
                Question(
                    f"{quoted(head.title)} is a survey with no date. Give the column a date, or a column of dates."
                )
            )
        is_bare_year = has_undated and head.text == head.date and first_day(head.date)
        if not head.is_chosen and (is_bare_year or not layout.fits(head, column)):
            changed.append(replace(head, use=LEFT_OUT, date=""))
        elif (
            has_dates
            and not has_undated
            and head.date in head.text
            and first_day(head.date)
            and {each.date for each in figures} == {head.date}
        ):
            changed.append(replace(head, date=""))
    return layout.with_heads(changed)


def _asking_for_kind(layout: Layout, column: Column) -> Layout:
    """A column that would be left out may say what kind of row each is, such as planned work among failures."""
    for head in layout.open:
        texts = dict.fromkeys(layout.texts(head))
        if len(texts) > _FEW_KINDS or _NO_KIND.search(head.text) or "AM" in texts:  # beside AM, PM is the afternoon
            continue
        truths = {truth(text) if text else False for text in texts}
        header = re.sub("_|(?<=[a-z])(?=[A-Z])", " ", head.text)
        if None in truths:
            is_telling = any(re.fullmatch(column.signs, text, re.IGNORECASE) for text in texts)
        elif column.opposites and re.search(column.opposites, header, re.IGNORECASE):
            is_telling = False in truths and any(texts)
        else:
            is_telling = True in truths and bool(re.search(rf"\b({column.signs})\b", header, re.IGNORECASE))
        if is_telling:
            message = (
                f"The column {quoted(head.title)} ({listing(map(quoted, filter(None, texts)))}) seems to say what kind "
                f"of row each is. Without it, every row counts alike. Is it {quoted(column.label)}?"
            )
            return layout.with_problem(
                layout.use_or_leave(head, column.name, message, f"Yes, use it as {column.label}")
            )
    return layout


def _doubting_cancelled(layout: Layout) -> Layout:
    for head in (head for head in layout.open if re.search("stat|状态", head.text, re.IGNORECASE)):
        if rows := [
            row for row, text in zip(layout.rows, layout.texts(head), strict=True) if _CANCELLED.fullmatch(text)
        ]:
            layout = layout.with_doubt(
                f"{quoted(head.title)} says cancelled on {lines(rows)}, but it is left out, so such rows count like "
                "the rest. Delete them if they should not."
            )
    return layout


def _with_offers(layout: Layout, target: Target, options: ImportOptions) -> Layout:
    """A near miss is offered only where its cells fit."""
    given = {*options.values, *(head.use for head in layout.used)}
    absent = [column for name, column in target.declared.items() if name not in given]
    offered = []
    for head in (head for head in layout.open if head.parts):
        offer = target.near_miss(head.parts[-1], absent)
        if offer and layout.fits(head, target.columns[offer]):
            offered.append(replace(head, offer=offer))
    return layout.with_heads(offered)
