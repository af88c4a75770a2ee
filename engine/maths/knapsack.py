"""One option for each item, leaving the least risk within a budget: the multiple-choice knapsack problem.

The linear relaxation settles most items, and `milp` chooses among the rest. Its tolerances can pass a set that is a
little over the limit, so each answer is added up again, and the search is split where one fails.
"""

import math
import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from .arrays import Array, Mask
from .solver_output import silenced

Indices = NDArray[np.intp]

SEARCH_SECONDS, TIE_SECONDS = 1.0, 0.3
_SOLVED, _OUT_OF_TIME = 0, 1  # values of `status` in the answer of `milp`
_ROUNDING = 1e-13  # sums that differ by less than this share are equal
_LARGEST_GAIN, _LARGEST_EXTRA = 1e6, 1.0  # as the solver sees them, since its tolerances are absolute
_RESCALE_BELOW = 1e-3  # an answer this far below the figures that set the scale is sought again


@dataclass(frozen=True)
class Options:
    """Items are numbered from 0, and each has an option that costs nothing. No figure is negative."""

    item: Indices
    cost: Array
    risk: Array  # what the item is left with


@dataclass(frozen=True)
class Choice:
    taken: Indices  # the option of each item
    doubt: float  # the most by which another choice could leave less risk; 0 unless the search was cut short
    is_cheapest: bool  # False where it was cut short before the choices of equal risk were ruled out
    failure: str  # the solver's message, where a failure and not only the time limit cut it short


class _SolverError(Exception):
    """The solver ended with neither an answer nor a time-out."""


@dataclass(frozen=True)
class Frontier:
    """Spending in the order of value for money. At each of these costs, no choice leaves less risk."""

    cost: Array
    risk: Array


def choose(options: Options, budget: float) -> Choice:
    """The choice that leaves least risk, and of those the cheapest."""
    item, cost, risk = options.item, options.cost, options.risk
    start = time.monotonic()
    safest = _Search(item, risk, cost, budget * (1 + _ROUNDING))
    doubt = safest.run(start + SEARCH_SECONDS)
    # What no option can remove would only blur the comparison.
    least = np.full(len(safest.best), np.inf)
    np.minimum.at(least, item, np.where(cost <= safest.limit, risk, np.inf))
    excess = (risk - least[item]).clip(min=0)
    cheapest = _Search(item, cost, excess, math.fsum(excess[safest.best]) * (1 + _ROUNDING))
    cheapest.offer(safest.best)
    is_cheapest = not doubt and not cheapest.run(start + SEARCH_SECONDS + TIE_SECONDS)
    failure = "" if is_cheapest else safest.failure or cheapest.failure
    return Choice(cheapest.best, doubt, is_cheapest, failure)


def frontier(options: Options) -> Frontier:
    cost, risk = options.cost, options.risk
    live = _undominated(np.arange(len(cost)), options.item, risk, cost)
    before, after = _steps(live, options.item, risk, cost)
    is_first = _firsts(options.item[live])
    # Summed from the end, so that a small remainder is not lost beside a large start.
    drops = np.append(risk[before] - risk[after], risk[live[np.roll(is_first, -1)]].sum())
    return Frontier(np.append(0, (cost[after] - cost[before]).cumsum()), drops[::-1].cumsum()[::-1])


class _Search:
    """For the least sum of `value` whose sum of `weight` is within the limit."""

    def __init__(self, item: Indices, value: Array, weight: Array, limit: float) -> None:
        self.item, self.value, self.weight, self.limit = item, value, weight, limit
        self.best: Indices = np.empty(0, np.intp)
        self.least = math.inf
        self.failure = ""
        self.failed_floors: list[float] = []  # of the parts that the solver failed on, which are not tried again

    def offer(self, taken: Indices) -> bool:
        """Keeps it if it is the best so far, and says whether it is within the limit."""
        fits = math.fsum(self.weight[taken]) <= self.limit
        if fits and (total := math.fsum(self.value[taken])) < self.least:
            self.best, self.least = taken, total
        return fits

    def run(self, end: float) -> float:
        """Returns how far above the true least the answer can be."""
        parts = [(np.arange(len(self.item)), 0.0)]  # the options of each, and a floor under its values
        while parts:
            live, floor = parts.pop()
            parts += self._explore(live, floor, end)
            if time.monotonic() > end:
                break
        open_floors = [floor for _, floor in parts] + self.failed_floors
        doubt = self.least - min(open_floors, default=self.least)
        return doubt if doubt > _ROUNDING * self.least else 0.0

    def _explore(self, live: Indices, known_floor: float, end: float) -> list[tuple[Indices, float]]:
        """Returns the parts that are still to be searched."""
        live, floor = self._narrowed(live)
        is_first = _firsts(self.item[live])
        taken, others = live[is_first], live[~is_first]
        if not len(live) or not self.offer(taken.copy()) or not len(others):
            return []
        floor, start, owners = max(floor, known_floor), math.fsum(self.value[taken]), self.item[others]
        gains, extras = self.value[taken[owners]] - self.value[others], self.weight[others] - self.weight[taken[owners]]
        room = self.limit - math.fsum(self.weight[taken])
        if (seconds := end - time.monotonic()) <= 0:
            return [(live, floor)]
        try:
            picked, most, is_finished = _solve(owners, gains, extras, room, seconds)
        except _SolverError as error:
            self.failure = str(error)
            self.failed_floors.append(floor)
            return []
        floor = max(floor, start - most)
        taken[owners[picked]] = others[picked]
        if not self.offer(taken):
            heaviest = others[picked][extras[picked].argmax()]
            is_rival = (self.item[live] == self.item[heaviest]) & (live != heaviest)
            return [(live[live != heaviest], floor), (live[~is_rival], floor)]
        if self.least < _RESCALE_BELOW * gains.max():
            return [(live, known_floor)]
        return [] if is_finished else [(live, floor)]

    def _narrowed(self, live: Indices) -> tuple[Indices, float]:
        """Offers the greedy choice. Returns the options that could be in a better one, and a floor under its value."""
        item, value, weight, nothing = self.item, self.value, self.weight, (live[:0], math.inf)
        items = item.max() + 1
        live = _undominated(live[value[live] <= self.least], item, value, weight)
        taken = live[_firsts(item[live])]
        if len(taken) < items or (room := self.limit - math.fsum(weight[taken])) < 0:
            return nothing
        live = live[weight[live] - weight[taken[item[live]]] <= room]
        self.offer(taken.copy())
        relaxed = None  # the choice, the price of weight and the room at the first step that does not fit
        for before, after in zip(*_steps(live, item, value, weight), strict=True):
            extra = weight[after] - weight[before]
            if extra <= room and taken[item[after]] == before:
                taken[item[after]], room = after, room - extra
            elif relaxed is None:
                relaxed = taken.copy(), (value[before] - value[after]) / extra, room
        self.offer(taken)
        if relaxed is None:
            return nothing
        taken, price, room = relaxed
        total, own = math.fsum(value[taken]), taken[item[live]]
        floor = total - price * room
        if self.least - floor <= _ROUNDING * self.least:
            return nothing
        # An option raises that floor by its loss.
        losses = value[live] - value[own] + price * (weight[live] - weight[own])
        return live[losses <= self.least - floor + _ROUNDING * (total + price * self.limit)], floor


def _solve(owners: Indices, gains: Array, extras: Array, room: float, seconds: float) -> tuple[Indices, float, bool]:
    """At most one option of each owner. Returns those picked, a ceiling on the gain, and whether the search ended."""
    # Items that are alike are counted, or the solver would try them in every order.
    alike: dict[bytes, list[Indices]] = {}
    for own in np.split(np.arange(len(owners)), np.flatnonzero(_firsts(owners))[1:]):
        alike.setdefault(gains[own].tobytes() + extras[own].tobytes(), []).append(own)
    kinds = list(alike.values())
    columns, counts = np.concatenate([kind[0] for kind in kinds]), np.array([len(kind) for kind in kinds])
    rows = np.repeat(np.arange(len(kinds), dtype=np.int32), [len(kind[0]) for kind in kinds])
    one_each = csr_array((np.ones(len(rows)), (rows, np.arange(len(rows), dtype=np.int32))))
    per_gain, per_extra = _LARGEST_GAIN / gains.max(), _LARGEST_EXTRA / extras.max()
    with silenced():
        found = milp(
            -per_gain * gains[columns],
            integrality=np.ones(len(columns), int),
            bounds=Bounds(0, counts[rows]),
            constraints=[
                LinearConstraint(one_each, ub=counts),
                LinearConstraint(per_extra * extras[None, columns], ub=per_extra * room),
            ],
            # Its presolve is slow on one long row, and does not heed the clock.
            options={"time_limit": seconds, "mip_rel_gap": 0, "presolve": False},
        )
    if found.status not in (_SOLVED, _OUT_OF_TIME):
        raise _SolverError(found.message)
    if found.x is None:
        return owners[:0], math.inf, False
    picked = []
    for kind, times in zip(
        kinds, np.split(found.x.round().astype(int), np.flatnonzero(_firsts(rows))[1:]), strict=True
    ):
        picked += [own[at] for own, at in zip(kind, np.repeat(range(len(times)), times), strict=False)]
    return np.array(picked, np.intp), -found.mip_dual_bound / per_gain, found.status == _SOLVED


def _firsts(items: NDArray[np.integer]) -> Mask:
    return np.diff(items, prepend=-1) != 0


def _undominated(live: Indices, item: Indices, value: Array, weight: Array) -> Indices:
    """By item and rising weight, without the options that a lighter one matches or beats."""
    live = live[np.lexsort((value[live], weight[live], item[live]))]
    # With each item's ranks below those of the last, one running minimum serves all.
    ranks = np.unique(value[live], return_inverse=True)[1] - item[live] * len(live)
    return live[np.diff(np.minimum.accumulate(ranks), prepend=len(live)) < 0]


def _steps(live: Indices, item: Indices, value: Array, weight: Array) -> tuple[Indices, Indices]:
    """From option to option along each item's convex hull, the steepest first."""
    while True:
        before, after = live[:-1], live[1:]
        within = item[before] == item[after]
        slopes = np.full(len(before), np.nan)
        np.divide(value[before] - value[after], weight[after] - weight[before], out=slopes, where=within)
        hollows = np.flatnonzero(slopes[:-1] < slopes[1:]) + 1
        if not len(hollows):
            order = np.argsort(-slopes[within], kind="stable")
            return before[within][order], after[within][order]
        live = np.delete(live, hollows)
