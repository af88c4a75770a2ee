"""Tells a total from a row of data, by its sums as well as by its name."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Literal

from ....model.case import Cell, cell_text
from ....text.wording import listing, quoted
from ..account import Account, lines
from ..layout.found import Head, Layout
from ..non_data import hints_at_summary, is_summary
from ..options import ImportOptions
from ..target import Target

# A row is a "certain" total if both its name and its sums say so. A "possible" one is kept, with a warning.
Likelihood = Literal["certain", "likely", "possible"]
_ROUNDING = 5e-4
_COMPARED = 50  # rows that show whether two columns are in proportion
_DIGITS = re.compile("[0-9]+")
_FIGURES = (int, float)
_MOST_NAMED = 10


def account_for_totals(
    layout: Layout,
    key: Head | None,
    columns: Mapping[Head, Sequence[Cell]],
    target: Target,
    options: ImportOptions,
    account: Account,
) -> None:
    if target.table.pairs or key is None or target.columns[key.use].is_numeric:
        return
    by_kind = [(target.columns[head.use], cells) for head, cells in columns.items()]
    figures = [cells for column, cells in by_kind if column.is_numeric]
    dates = [cells for column, cells in by_kind if column.kind == "date"]
    names = [cell_text(cell) for cell in columns[key]]
    most_blanks = max(1, len(names) / 2)  # in a column that rows of data usually fill
    usual = [cells for column, cells in by_kind if not column.is_numeric and cells.count(None) <= most_blanks]
    found = dict(find_totals(names, figures, is_bare=lambda at: any(cells[at] is None for cells in usual)))
    known = (target.row_names, target.names(target.table.name), target.open_names) if found else ()

    def is_vouched_for(at: int) -> bool:
        is_dated = found[at] != "certain" and any(cells[at] for cells in dates)
        return is_dated or any(names[at] in each for each in known)

    doubtful = [
        at
        for at in found
        if layout.rows[at] not in account.skipped and (found[at] == "certain" or not is_vouched_for(at))
    ]
    totals = [at for at in doubtful if found[at] != "possible" and not is_vouched_for(at)]
    if totals:
        account.row_kinds.add("total")
    if "total" not in options.skips:
        totals = []
    account.skipped.update(layout.rows[at] for at in totals)
    for at in totals[:_MOST_NAMED]:
        name = f" ({quoted(names[at])})" if names[at] else ""
        account.leave_out(f"Line {layout.rows[at] + 1}{name} is a total or an average, and is left out.")
    if len(totals) > _MOST_NAMED:
        account.leave_out(f"So are {lines(layout.rows[at] for at in totals[_MOST_NAMED:])}.")
    if kept := [at for at in doubtful if layout.rows[at] not in account.skipped]:
        place = f"{lines(layout.rows[at] for at in kept)} ({listing(quoted(names[at]) for at in kept)})"
        account.warnings.append(f"Possibly a total, and used all the same: {place}.")


def find_totals(
    names: Sequence[str], figures: Sequence[Sequence[Cell]], is_bare: Callable[[int], bool]
) -> Iterator[tuple[int, Likelihood]]:
    """`figures` are columns in step with `names`. A row is bare if it lacks a text that the others have."""
    columns = [[cell if isinstance(cell, _FIGURES) else 0.0 for cell in column] for column in figures]
    running = [list(accumulate(column, initial=0.0)) for column in columns]
    # Between the ends, a row with an ordinary name is looked at only if it is a sum in the fullest column.
    fullest = min(range(len(columns)), key=lambda each: columns[each].count(0), default=None)
    start, totals, in_totals = 0, 0, [0.0] * len(columns)  # since the last total; and of the totals so far
    for at, name in enumerate(names):
        is_named, is_edge = not name or hints_at_summary(name), at == 0 or at == len(names) - 1
        if not (
            is_named
            or is_edge
            or (fullest is not None and _is_sum(columns[fullest][at], running[fullest][at] - running[fullest][start]))
        ):
            continue
        row = [column[at] for column in columns]
        section = [sums[at] - sums[start] for sums in running], at - start
        before = [sums[at] - part for sums, part in zip(running, in_totals, strict=True)], at - totals
        below = [sums[-1] - sums[1] for sums in running], len(names) - 1
        may_be_mean = is_named or (is_edge and 0 < start == at)  # a last row, straight after a total
        summed = max(
            (_summed(row, sums, size, may_be_mean) for sums, size in ([section, before] if at else [below])), key=len
        )
        is_all = bool(summed) and len(summed) == sum(map(bool, row))
        has_sums = (is_all or is_edge) and bool(summed)
        shapes = [columns[each][max(at - _COMPARED, 0) : at or _COMPARED] for each in summed]
        if is_named and summed:
            likelihood: Likelihood = "certain" if name else "likely"
        elif has_sums and _is_named_as_data(names, at):
            likelihood = "possible"
        elif is_summary(name) or (has_sums and _are_independent(shapes)):
            likelihood = "likely"
        elif has_sums or (name and is_named and is_edge):
            likelihood = "likely" if is_bare(at) else "possible"
        else:
            continue
        if likelihood != "possible" or (is_edge and (is_all or is_named)):
            yield at, likelihood
        if likelihood != "possible":
            start, totals = at + 1, totals + 1
            in_totals = [part + own for part, own in zip(in_totals, row, strict=True)]


def _is_named_as_data(names: Sequence[str], at: int) -> bool:
    """As a tag such as P-3 is, or a name that the row beside it has too, but for its number."""
    name, beside = names[at], names[at - 1 if at else 1]
    return (bool(_DIGITS.search(name)) and " " not in name) or _DIGITS.sub("", name) == _DIGITS.sub("", beside)


def _is_sum(own: float, total: float) -> bool:
    return own != 0 and math.isclose(own, total, rel_tol=1e-9)


def _summed(row: Sequence[float], sums: Sequence[float], size: int, may_be_mean: bool) -> list[int]:
    """The columns in which the row is the sum of `size` others. One must be exact, unless it `may_be_mean`."""
    pairs = [(at, own, total) for at, (own, total) in enumerate(zip(row, sums, strict=True)) if own and size > 1]
    added = [at for at, own, total in pairs if math.isclose(own, total, rel_tol=_ROUNDING)]
    if not may_be_mean:
        return added if any(_is_sum(own, total) for _, own, total in pairs) else []
    either = [at for at, own, total in pairs if at in added or math.isclose(own, total / size, rel_tol=_ROUNDING)]
    # One mean among other figures shows nothing: in a column of ones, every row is the mean.
    return either if len(either) == len(pairs) else added


def _are_independent(columns: Sequence[Sequence[float]]) -> bool:
    """Columns in proportion, such as 1, 2, 3 pumps with 1,000 hours each, are one coincidence and not two."""
    shapes = {tuple(round(value / (max(map(abs, column)) or 1), 6) for value in column) for column in columns}
    return len(shapes) > 1
