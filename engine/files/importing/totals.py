"""Tells a total from a row of data, by its sums as well as by its name."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from ...model.case import Cell
from .asides import hints_at_summary, is_summary

# Certain has both the name and the sums. Possible is too weak a sign to leave a row out.
Likelihood = Literal["certain", "likely", "possible"]
_ROUNDING = 5e-4
_FIGURES = (int, float)


def find_totals(
    names: Sequence[str], figures: Sequence[Sequence[Cell]], is_bare: Callable[[int], bool]
) -> Iterator[tuple[int, Likelihood]]:
    """`figures` are columns in step with `names`. A row is bare if it lacks a text that the others have."""
    columns = [[cell if isinstance(cell, _FIGURES) else 0.0 for cell in column] for column in figures]
    overall = [math.fsum(column) for column in columns]
    rows = zip(*columns, strict=True) if columns else [()] * len(names)
    before = section = [0.0] * len(columns)  # sums of the rows of data so far, and since the last total
    count = in_section = 0
    for at, (name, row) in enumerate(zip(names, rows, strict=True)):
        is_named, is_edge = not name or hints_at_summary(name), at in (0, len(names) - 1)
        likelihood: Likelihood | None = None
        if is_named or is_edge or (in_section > 1 and any(map(_is_sum, row, section))):
            rest = [total - own for total, own in zip(overall, row, strict=True)]
            spans = [(rest, len(names) - 1)] if at == 0 else [(section, in_section), (before, count)]
            summed = max((_summed(row, sums, size, is_named) for sums, size in spans), key=len)
            is_all = bool(summed) and len(summed) == sum(map(bool, row))
            if is_named and summed:
                likelihood = "certain" if name else "likely"
            elif (
                is_summary(name)
                or (name and is_named and is_bare(at) and is_edge)
                or (summed and is_bare(at) and (is_all or is_edge))
            ):
                likelihood = "likely"
            elif len(summed) > 1 and _are_independent(
                [columns[each][max(at - in_section, 0) : at or None] for each in summed]
            ):
                likelihood = "likely" if is_all or is_edge else "possible"
            elif is_edge and (is_all or (name and is_named)):
                likelihood = "possible"
        if likelihood:
            yield at, likelihood
        if likelihood in ("certain", "likely"):
            section, in_section = [0.0] * len(columns), 0
        else:
            before, section = list(map(float.__add__, before, row)), list(map(float.__add__, section, row))
            count, in_section = count + 1, in_section + 1


def _is_sum(own: float, total: float) -> bool:
    return own != 0 and math.isclose(own, total, rel_tol=1e-9)


def _summed(row: Sequence[float], sums: Sequence[float], size: int, is_named: bool) -> list[int]:
    """The columns in which the row is the sum of `size` others. Where its name hints at it, a mean will do too."""
    pairs = list(enumerate(zip(row, sums, strict=True)))
    if not is_named:
        return [at for at, (own, total) in pairs if size > 1 and _is_sum(own, total)]
    divisors = (1, size) if size > 1 else ()
    return [
        at
        for at, (own, total) in pairs
        if own and any(math.isclose(own, total / each, rel_tol=_ROUNDING) for each in divisors)
    ]


def _are_independent(columns: Sequence[Sequence[float]]) -> bool:
    """Columns in proportion, such as 1, 2, 3 pumps with 1,000 hours each, are one coincidence and not two."""
    shapes = {tuple(round(value / (max(map(abs, column)) or 1), 6) for value in column) for column in columns}
    return len(shapes) > 1
