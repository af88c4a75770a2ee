"""A train of sections with tanks between them, and what can be said of its loss exactly.

With no tank, the flow is the least that any row lets through. The rows are independent, so the mean flow is
∫₀¹ Π P(a row lets at least x through) dx. The product is a step function of x, which makes the integral a short sum.
Tanks can only lower that loss, and never below the loss of the worst stretch between two tanks taken alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from .rows import UnitRow


@dataclass(frozen=True)
class Train:
    """`capacities` and `tanks` have a place for each section, in the order of flow. A tank lies after its section."""

    rows: tuple[UnitRow, ...]
    capacities: tuple[float, ...] = (1.0,)
    tanks: tuple[float, ...] = (0.0,)

    def with_row(self, row: UnitRow, **changes: Any) -> "Train":
        """Changes the row that has the name of `row`."""
        return replace(
            self, rows=tuple(replace(each, **changes) if each.name == row.name else each for each in self.rows)
        )

    def without(self, row: UnitRow) -> "Train":
        """The train as it would be if this row never failed."""
        return replace(self, rows=tuple(each for each in self.rows if each is not row))

    def with_tank(self, section: int, hours: float) -> "Train":
        return replace(self, tanks=(*self.tanks[:section], hours, *self.tanks[section + 1 :]))

    def with_capacity(self, section: int, capacity: float) -> "Train":
        return replace(self, capacities=(*self.capacities[:section], capacity, *self.capacities[section + 1 :]))

    def rows_in(self, sections: range) -> list[UnitRow]:
        return [row for at in sections for row in self._rows_by_section[at]]

    @cached_property
    def _rows_by_section(self) -> list[list[UnitRow]]:
        by_section: list[list[UnitRow]] = [[] for _ in self.capacities]
        for row in self.rows:
            by_section[row.section].append(row)
        return by_section

    @property
    def has_tanks(self) -> bool:
        return any(self.tanks)

    @property
    def top_flow(self) -> float:
        """The flow while nothing is down."""
        return min(1.0, *self.capacities)

    @cached_property
    def loss_without_tanks(self) -> float:
        return self._loss_of(range(len(self.capacities)), 1)

    @cached_property
    def least_loss(self) -> float:
        """The loss that would be left if every tank were endless."""
        *before, last = stages_of([self])
        return max([self._loss_of(last, 1), *(self._loss_of(stage, np.inf) for stage in before)])

    @property
    def tanks_that_cannot_refill(self) -> list[int]:
        """The sections whose tank is never filled faster than it is drawn while the whole line runs."""
        stages = stages_of([self])[:-1]
        return [stage[-1] for stage in stages if min(self.capacities[at] for at in stage) <= self.top_flow]

    def _loss_of(self, sections: range, ceiling: float) -> float:
        """1 minus the mean flow of these sections alone, with no tank, where the flow is at most `ceiling`."""
        top = min(ceiling, *(self.capacities[at] for at in sections))
        rows = self.rows_in(sections)
        if not rows:
            return 1 - top
        shares, falls = zip(*(row.steps_of_chance for row in rows), strict=True)
        capacities = np.repeat([self.capacities[row.section] for row in rows], list(map(len, shares)))
        flows = np.minimum(np.concatenate(shares) * capacities, top)
        order = np.argsort(flows, kind="stable")
        chance_of_less = -np.expm1(np.cumsum(np.concatenate(falls)[order]))
        return min(1 - top + float((np.diff(flows[order], append=top) * chance_of_less).sum()), 1.0)


def stages_of(trains: Sequence[Train]) -> list[range]:
    """The stretches of sections that no tank divides in any of these trains. Each stretch runs as one."""
    sections = len(trains[0].tanks)
    cuts = [at + 1 for at in range(sections - 1) if any(train.tanks[at] for train in trains)]
    return [range(first, end) for first, end in pairwise([0, *cuts, sections])]
