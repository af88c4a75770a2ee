"""One option for each item, leaving the least risk within a budget: the multiple-choice knapsack problem.

`choose` runs one search twice: first for the least risk within the budget, and then for the least cost within that
risk. So the search speaks of a "value" to minimise and a "weight" to keep within a limit.

`choose_urgent_first` puts one more figure before those two: the excess, which is the part of a risk that is above a
limit. It is built from several runs of `choose`.

The search starts with the linear relaxation, in which a share of an option may be bought. That gives a greedy answer
and a lower bound, here called a floor, and the two rule out most options. SciPy's `milp` chooses among the rest. Its
tolerances can pass a set that is a little over the limit, so each answer is added up again. Where one fails, the
problem is split in two, with and without the heaviest option that was picked.

Throughout, `live` holds the indices of the options that are not yet ruled out, and `taken` the index of one option for
each item. Costs and risks may each be in any unit.
"""

import math
import time
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from .arrays import Array, Mask
from .solver_output import silenced

Indices = NDArray[np.intp]

SEARCH_SECONDS = 1.0  # for the least risk
TIE_SECONDS = 0.3  # more, for the cheapest of the selections that leave that risk
_SOLVED, _OUT_OF_TIME = 0, 1  # values of `status` in the answer of `milp`
_ROUNDING = 1e-13  # sums that differ by less than this share are equal
# The solver's tolerances are absolute, so its figures are scaled to have these as their largest.
_LARGEST_GAIN, _LARGEST_EXTRA = 1e6, 1.0
# An answer below this share of the largest gain may be lost in those tolerances, so it is sought again, rescaled.
_RESCALE_BELOW = 1e-3
# To break ties in the excess, all the risk that can be removed counts as this share of the excess that is left.
_TIE_BREAK = 1e-6


@dataclass(frozen=True)
class Options:
    """Three arrays with an entry for each option.

    Items are numbered from 0, and the budget must cover the cheapest option of each. No figure is negative.
    """

    item: Indices
    cost: Array
    risk: Array  # what the item is left with


@dataclass(frozen=True)
class Selection:
    taken: Indices  # the option of each item
    gap: float  # the most by which another selection could leave less risk; 0 unless the search was cut short
    is_cheapest: bool  # False where it was cut short before the selections of equal risk were ruled out
    failure: str  # the solver's message, where a failure and not only the time limit cut it short
    excess_gap: float = 0.0  # as `gap`, for the excess


class _SolverError(Exception):
    """The solver ended with neither an answer nor a time-out."""


@dataclass(frozen=True)
class Frontier:
    """Steps of rising total cost, each of which changes the option of one item."""

    options: Options
    before: Indices  # the option that each step leaves
    after: Indices  # the option that it arrives at
    last: Indices  # the option of each item after all the steps

    @property
    def cost(self) -> Array:
        """The total before any step, and after each."""
        return np.append(0, (self.options.cost[self.after] - self.options.cost[self.before]).cumsum())

    @property
    def risk(self) -> Array:
        return self.totals(self.options.risk)

    def totals(self, figure: Array) -> Array:
        """The same for any figure that each option has."""
        # It is summed from the end, so that a small remainder is not lost in the rounding of a large start.
        drops = np.append(figure[self.before] - figure[self.after], figure[self.last].sum())
        return drops[::-1].cumsum()[::-1]


def choose(options: Options, budget: float) -> Selection:
    """The selection within the budget that leaves least risk, and of those the cheapest."""
    item, cost, risk = options.item, options.cost, options.risk
    start = time.monotonic()
    safest = _Search(item, risk, cost, budget * (1 + _ROUNDING))
    gap = safest.run(start + SEARCH_SECONDS)
    # Risk that no affordable option removes is taken off, or its size would hide small differences in the rounding.
    avoidable = _avoidable(options, risk, budget)
    cheapest = _Search(item, cost, avoidable, math.fsum(avoidable[safest.best]) * (1 + _ROUNDING))
    cheapest.offer(safest.best)
    is_cheapest = not gap and not cheapest.run(start + SEARCH_SECONDS + TIE_SECONDS)
    failure = "" if is_cheapest else safest.failure or cheapest.failure
    return Selection(cheapest.best, gap, is_cheapest, failure)


def choose_urgent_first(options: Options, excess: Array, budget: float) -> Selection:
    """The selection within the budget that leaves least `excess`, of those the least risk, and of those the cheapest.

    `excess` has an entry for each option. One round finds the least excess. A last round spends what is left on the
    risk, among the options that leave no item more excess than that. Where the money is short, like items tie for
    it, so a round between the two chooses among them by adding a trace of the risk to the excess.
    """
    if not excess.any():
        return choose(options, budget)
    avoidable, risk = (_avoidable(options, figure, budget) for figure in (excess, options.risk))
    urgent = choose(replace(options, risk=avoidable), budget)
    taken, tie_gap, failure = urgent.taken, 0.0, urgent.failure
    left, removable = math.fsum(avoidable[taken]), math.fsum(risk[taken])
    if left and removable and not urgent.gap:
        trace = _TIE_BREAK * left / removable
        blended = choose(replace(options, risk=avoidable + trace * risk), budget)
        if math.fsum(avoidable[blended.taken]) <= left + _ROUNDING * math.fsum(excess[taken]):
            taken, tie_gap, failure = blended.taken, blended.gap / trace, blended.failure
    live = np.flatnonzero(excess <= excess[taken][options.item])
    rest = choose(Options(options.item[live], options.cost[live], options.risk[live]), budget)
    gap = max(rest.gap, min(tie_gap, math.fsum(risk[live[rest.taken]])))
    return Selection(live[rest.taken], gap, rest.is_cheapest and not gap, failure or rest.failure, urgent.gap)


def frontier(options: Options, excess: Array | None = None) -> Frontier:
    """Spends money in the order of risk removed per unit of cost. With an `excess`, it is spent on that first."""
    item, cost, risk = options.item, options.cost, options.risk
    live, steps = np.arange(len(cost)), []
    if excess is not None:
        urgent = _undominated(np.argsort(risk, kind="stable"), item, excess, cost)
        steps.append(_steps(urgent, item, excess, cost))
        live = live[excess <= excess[_lasts(urgent, item)][item]]
    live = _undominated(live, item, risk, cost)
    before, after = np.concatenate([*steps, _steps(live, item, risk, cost)], axis=1)
    return Frontier(options, before, after, _lasts(live, item))


def _avoidable(options: Options, figure: Array, budget: float) -> Array:
    """Each option's figure, less the least that an affordable option of its item has."""
    least = np.full(options.item.max() + 1, np.inf)
    np.minimum.at(least, options.item, np.where(options.cost <= budget * (1 + _ROUNDING), figure, np.inf))
    return (figure - least[options.item]).clip(min=0)


class _Search:
    """Looks for one option of each item, with the least sum of `value` whose sum of `weight` is within the limit.

    `best` holds the best selection so far, and `least` its sum of values.
    """

    def __init__(self, item: Indices, value: Array, weight: Array, limit: float) -> None:
        self.item, self.value, self.weight, self.limit = item, value, weight, limit
        self.best: Indices = np.empty(0, np.intp)
        self.least = math.inf
        self.failure = ""
        self.failed_floors: list[float] = []  # of the parts that the solver failed on, which are not tried again

    def offer(self, taken: Indices) -> bool:
        """Says whether this selection is within the limit, and keeps it if it is also the best so far."""
        fits = math.fsum(self.weight[taken]) <= self.limit
        total = math.fsum(self.value[taken])
        if fits and total < self.least:
            self.best, self.least = taken, total
        return fits

    def run(self, end: float) -> float:
        """Searches until `end`, a time of `time.monotonic`. Returns how far above the true least `least` can be."""
        # A part of the problem is its live options, with a floor under the value of any selection from them.
        parts = [(np.arange(len(self.item)), 0.0)]
        while parts:
            live, floor = parts.pop()
            parts += self._explore(live, floor, end)
            if time.monotonic() > end:
                break
        open_floors = [floor for _, floor in parts] + self.failed_floors
        gap = self.least - min(open_floors, default=self.least)
        return gap if gap > _ROUNDING * self.least else 0.0

    def _explore(self, live: Indices, known_floor: float, end: float) -> list[tuple[Indices, float]]:
        """Searches one part of the problem, and returns the parts of it that are still to be searched."""
        live, floor = self._narrowed(live)
        is_first = _firsts(self.item[live])
        taken, others = live[is_first], live[~is_first]
        if not len(live) or not self.offer(taken.copy()) or not len(others):
            return []
        floor = max(floor, known_floor)
        # The solver starts from the lightest option of each item, and sees the others as changes to it.
        lightest_value = math.fsum(self.value[taken])
        owners = self.item[others]
        gains = self.value[taken[owners]] - self.value[others]
        extras = self.weight[others] - self.weight[taken[owners]]
        room = self.limit - math.fsum(self.weight[taken])
        seconds = end - time.monotonic()
        if seconds <= 0:
            return [(live, floor)]
        try:
            picked, most_gain, is_finished = _solve(owners, gains, extras, room, seconds)
        except _SolverError as error:
            self.failure = str(error)
            self.failed_floors.append(floor)
            return []
        floor = max(floor, lightest_value - most_gain)
        taken[owners[picked]] = others[picked]
        if not self.offer(taken):
            # The solver's tolerance let it pass the limit. One part forbids its heaviest pick, and the other forces it.
            heaviest = others[picked][extras[picked].argmax()]
            is_rival = (self.item[live] == self.item[heaviest]) & (live != heaviest)
            return [(live[live != heaviest], floor), (live[~is_rival], floor)]
        if self.least < _RESCALE_BELOW * gains.max():
            return [(live, known_floor)]
        return [] if is_finished else [(live, floor)]

    def _narrowed(self, live: Indices) -> tuple[Indices, float]:
        """Offers the greedy selection. Returns the options that a better one could have, and a floor for its value."""
        item, value, weight = self.item, self.value, self.weight
        nothing = live[:0], math.inf
        items = item.max() + 1
        live = _undominated(live[value[live] <= self.least], item, value, weight)
        taken = live[_firsts(item[live])]
        room = self.limit - math.fsum(weight[taken])
        if len(taken) < items or room < 0:
            return nothing
        live = live[weight[live] - weight[taken[item[live]]] <= room]
        self.offer(taken.copy())
        # The relaxation ends at the first step that does not fit. It is kept as the selection up to there, the value
        # that the step gains per unit of weight, and the room that is left.
        relaxed = None
        for before, after in zip(*_steps(live, item, value, weight), strict=True):
            extra = weight[after] - weight[before]
            if extra <= room and taken[item[after]] == before:
                taken[item[after]] = after
                room -= extra
            elif relaxed is None:
                relaxed = taken.copy(), (value[before] - value[after]) / extra, room
        self.offer(taken)
        if relaxed is None:
            return nothing
        taken, price, room = relaxed
        total = math.fsum(value[taken])
        floor = total - price * room
        if self.least - floor <= _ROUNDING * self.least:
            return nothing
        # Forcing an option raises the floor by its reduced cost. If that passes the best so far, it is ruled out.
        own = taken[item[live]]
        losses = value[live] - value[own] + price * (weight[live] - weight[own])
        return live[losses <= self.least - floor + _ROUNDING * (total + price * self.limit)], floor


def _solve(owners: Indices, gains: Array, extras: Array, room: float, seconds: float) -> tuple[Indices, float, bool]:
    """Has `milp` pick at most one option of each item, for the most gain whose extra weight fits into `room`.

    The three arrays have an entry for each option, in the order of `owners`, which holds the option's item.
    Returns the positions of those picked, an upper bound on the gain, and whether the solver finished in time.
    """
    # Items that are alike are counted, or the solver would try them in every order.
    alike: dict[bytes, list[Indices]] = {}
    for own in np.split(np.arange(len(owners)), np.flatnonzero(_firsts(owners))[1:]):
        alike.setdefault(gains[own].tobytes() + extras[own].tobytes(), []).append(own)
    kinds = list(alike.values())
    # There is a variable for each option of each kind of item: how many items of that kind take the option.
    columns = np.concatenate([kind[0] for kind in kinds])
    counts = np.array([len(kind) for kind in kinds])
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
            # The solver's presolve is slow on one long constraint, and ignores the time limit.
            options={"time_limit": seconds, "mip_rel_gap": 0, "presolve": False},
        )
    if found.status not in (_SOLVED, _OUT_OF_TIME):
        raise _SolverError(found.message)
    if found.x is None:
        return owners[:0], math.inf, False
    picked = []
    times_by_kind = np.split(found.x.round().astype(int), np.flatnonzero(_firsts(rows))[1:])
    for kind, times in zip(kinds, times_by_kind, strict=True):
        # The options that were counted are handed out to the kind's items in turn. Any further items take none.
        handed_out = np.repeat(range(len(times)), times)
        picked += [own[option] for own, option in zip(kind, handed_out, strict=False)]
    return np.array(picked, np.intp), -found.mip_dual_bound / per_gain, found.status == _SOLVED


def _firsts(items: NDArray[np.integer]) -> Mask:
    """Marks the first entry of each run of equal numbers."""
    return np.diff(items, prepend=-1) != 0


def _lasts(live: Indices, item: Indices) -> Indices:
    """The last option of each item, where `live` is in the order of the items."""
    return live[np.roll(_firsts(item[live]), -1)]


def _undominated(live: Indices, item: Indices, value: Array, weight: Array) -> Indices:
    """Sorts the options by item and rising weight, and drops each whose value a lighter one matches or beats."""
    live = live[np.lexsort((value[live], weight[live], item[live]))]
    # Each item's ranks are shifted below those of the item before, so that one running minimum works for all items.
    ranks = np.unique(value[live], return_inverse=True)[1] - item[live] * len(live)
    return live[np.diff(np.minimum.accumulate(ranks), prepend=len(live)) < 0]


def _steps(live: Indices, item: Indices, value: Array, weight: Array) -> tuple[Indices, Indices]:
    """The steps along each item's convex hull of value against weight, the most value per unit of weight first.

    `live` is as `_undominated` gives it. Returns the option that each step leaves, and the one that it arrives at.
    """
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
