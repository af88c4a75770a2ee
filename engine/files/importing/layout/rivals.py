"""Decides between columns whose headers fit the same use, or asks where their cells do not decide."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from ....model.case import cell_text
from ....model.schema import Column
from ....text.dates import is_date
from ....text.wording import listing, quoted
from ..options import LEFT_OUT, ImportOptions, Question
from ..target import Target
from .found import Head, Layout
from .headers import matches_of

_SAME = 0.01  # the relative difference of two figures of which one was converted and rounded
_OWN_NAMES = 3  # the ranks of a column's label, heading and name, which come before its aliases
OTHER_DATE = re.compile(
    r"due|next|plan|sched|target|prev|prior|last|install|end|finish|clos|complet|print|export", re.IGNORECASE
)
_OF_A_FAILURE = re.compile("^(?!.*(repair|fix|restor)).*(fail|malf|breakdown|event|故障|发生)", re.IGNORECASE)
_OF_A_READING = re.compile(
    "^(?!.*(first|init|base|orig|earl|次)).*(reading|measur|insp|survey|taken|测)", re.IGNORECASE
)
_TIME_OF_DAY = re.compile(r"[ T]\d+:\d.*")
_VAGUE = re.compile("location|equipment|asset", re.IGNORECASE)  # these may head a description, such as “Elbow”


def with_one_column(layout: Layout, target: Target, use: str, date: str, date_from: int | None) -> Layout:
    """One column of the table takes one column of the file, or one series of points."""
    column, paired = target.columns[use], {head.date_from for head in layout.used}
    own = [head for head in layout.used if (head.use, head.date, head.date_from) == (use, date, date_from)]
    own = [head for head in own if head.position not in paired]
    if any(head.is_chosen for head in own) and (column.of_several or len(own) == 1):
        return layout
    candidates = [[head] for head in own if not head.is_point]
    if points := [head for head in own if head.is_point]:
        # One or two lone letters are no points of the compass: S and E are also a stress and a joint efficiency.
        letters = [head for head in points if re.fullmatch("[A-Za-z]", head.text)]
        points = [head for head in points if head not in letters or len(letters) > 2 or not candidates]
        candidates += [points] if points else []
    if column.is_numeric and not date and date_from is None:
        for head in layout.open:
            sure = (match for match in matches_of(head, target) if match.column == use and match.is_sure)
            candidates += [[replace(head, use=use, unit=match.unit)] for match in sure if not head.date][:1]
    elif len(own) == 1 and column.name in target.table.key:
        candidates += [[replace(head, use=use)] for head in layout.open if _may_be_meant(layout, target, own[0], head)]
    rivals = _rivals(layout, target, column, candidates) if len(candidates) > 1 else candidates
    layout = layout.with_heads(replace(head, use=LEFT_OUT) for head in own)
    if len(rivals) < 2:
        layout = layout.with_heads(head for heads in rivals for head in heads)
        passed = [_named(heads) for heads in candidates if heads not in rivals and any(layout.sample(heads[0]))]
        doubt = f"{listing(passed)} also fits {quoted(column.label)}, but {listing(map(_named, rivals))} is used."
        return layout.with_doubt(doubt) if passed else layout
    answers = {_named(heads): ImportOptions(uses={layout.key(head): use for head in heads}) for heads in rivals}
    if len(answers) < len(rivals):
        answers = {
            f"Column {layout.key(heads[0])}": ImportOptions(uses={layout.key(heads[0]): use}) for heads in rivals
        }
    if column.of_several:
        everything = {layout.key(head): use for heads in rivals for head in heads}
        answers["All, as points of one location"] = ImportOptions(uses=everything)
    opening = (
        f"Two columns, {listing(map(_named, rivals))}, are both"
        if len(rivals) == 2
        else f"{listing(map(_named, rivals))} are all"
    )
    message = f"{opening} {quoted(column.label)} by their headers. Which is to be used?"
    if any(head.is_chosen for head in own):
        return layout.with_heads(own).with_problem(f"{opening} {quoted(column.label)}. Leave one out.")
    return layout.with_problem(Question(message, answers=answers))


def _may_be_meant(layout: Layout, target: Target, taken: Head, other: Head) -> bool:
    """Whether a column of dates or names that would be left out has as good a claim as the one with the surest header.

    A date has, if it alone is that of the failure or the reading. Names have, if the surest header is not the table's
    own, and they alone are known to the case or keep a survey's readings apart.
    """
    column = target.columns[taken.use]
    if column.kind == "date":
        event = _OF_A_READING if target.dated else _OF_A_FAILURE
        is_plain = event.search(taken.text) and any(map(is_date, layout.sample(taken)))
        is_claim = event.search(other.text) and not OTHER_DATE.search(other.text)
        if is_plain or not is_claim or not any(map(is_date, layout.sample(other))):
            return False
        pairs = zip(layout.texts(taken), layout.texts(other), strict=True)
        return any(theirs and _TIME_OF_DAY.sub("", ours) != _TIME_OF_DAY.sub("", theirs) for ours, theirs in pairs)
    is_own_header = any(match.rank < _OWN_NAMES for match in matches_of(taken, target))
    if is_own_header or all(match.column != column.name for match in matches_of(other, target)):
        return False
    if column.name == "tag":
        known = {cell_text(row.get("tag")) for rows in target.case.tables.values() for row in rows} - {""}
        if not known.isdisjoint(layout.texts(taken)):
            return False
        if not known.isdisjoint(layout.texts(other)):
            return True
    if not target.dated or not _VAGUE.fullmatch(taken.text):
        return False
    keys = [layout.texts(head) for head in layout.used if head.use in target.table.key]
    return len(set(zip(*keys, strict=True))) < len(set(zip(*keys, layout.texts(other), strict=True)))


def _named(heads: Sequence[Head]) -> str:
    return quoted(heads[0].title) if len(heads) == 1 else f"{quoted(heads[0].title)} to {quoted(heads[-1].title)}"


def _rivals(layout: Layout, target: Target, column: Column, candidates: list[list[Head]]) -> list[list[Head]]:
    """Those of the candidates between which the cells do not decide. Each is one column, or a series of points."""
    if not column.is_numeric:
        is_same = all(layout.texts(heads[0]) == layout.texts(candidates[0][0]) for heads in candidates)
        return candidates[:1] if is_same else candidates
    combine = column.of_several or min

    def figures(heads: Sequence[Head]) -> list[float | None]:
        sizes = [target.factor(column, head.unit) for head in heads]
        lines = zip(*(layout.figures(head) for head in heads), strict=True)
        found = ([value * size for value, size in zip(line, sizes, strict=True) if value is not None] for line in lines)
        return [combine(line) if line else None for line in found]

    def is_counter(values: Sequence[float | None]) -> bool:
        return len(values) > 2 and all(value == (values[0] or 0) + at for at, value in enumerate(values))

    def agree(first: Sequence[float | None], second: Sequence[float | None]) -> bool:
        return all(b is None or math.isclose(a or 0, b, rel_tol=_SAME) for a, b in zip(first, second, strict=True))

    found = [(heads, figures(heads)) for heads in candidates if layout.fits(heads[0], column)]
    found = [(heads, values) for heads, values in found if any(values) and not is_counter(values)]
    if not found:
        return candidates[:1]
    if column.of_several:
        # A column with the thinnest wall on every line is the measured one. That does not hold if it varies less than
        # another, as a nominal wall does, or is far too small to be the same wall, as a count of readings is.
        least = figures([head for heads, _ in found for head in heads])
        variety = max(len(set(values)) for _, values in found)
        floor = median(filter(None, found[0][1])) / 2
        for heads, values in found:
            if values == least and len(set(values)) == variety and median(filter(None, values)) > floor:
                return [heads]
    surest, values = found[0]
    rivals = [heads for heads, others in found[1:] if not agree(values, others)]
    # An optional column under the table's own header beats one under an alias that says no more about its unit.
    ranks = [min((match.rank for match in matches_of(heads[0], target)), default=0) for heads in (surest, *rivals)]
    if column not in target.needed and ranks[0] < _OWN_NAMES <= min(ranks[1:], default=0):
        rivals = [heads for heads in rivals if heads[0].unit and not surest[0].unit]
    return [surest, *rivals]
