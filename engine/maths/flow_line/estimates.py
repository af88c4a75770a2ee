"""The loss of a train with tanks, and the gains of its variants, each with its standard error.

Every simulated history also gives the loss with no tank, whose true mean is known exactly. So a history that happened
to be unlucky is recognised, and the estimate is corrected by regression over the lanes (a control variate). A variant
runs on the same histories as its train, apart from the rows that it changes, and the difference is treated likewise.

The scatter of the lanes cannot show what was seldom or never seen. So the error also allows for rows with few stops,
for a loss that was seen in few lanes, and for stocks that had not settled. That of a gain allows too for the stock
that one lane hands to the next. The length of a run depends only on counts of events, never on a clock, so the figures
are the same on every machine.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .flow import LANES, Flow, simulate
from .rows import RowHistory, UnitRow
from .train import Train, stages_of

TARGET = 0.02  # The standard error that is sought, as a share of the loss.
FEWEST_FOR_SPREAD = 50  # Fewer years than this say too little about a bad one.

_MOST_MARKED = 4_096  # The years whose own loss is noted.
_FIRST_YEARS, _MOST_YEARS = 1_024, 2**20
_FIRST_CHANGES, _MOST_FIRST_CHANGES = 20_000, 250_000
_MOST_CHANGES, _MOST_DRAWS = 2_000_000, 10_000_000
_MOST_CELLS = 20_000_000  # Changes times stages, which bounds the memory.
_MOST_COMPARED_CHANGES, _MOST_COMPARED_CELLS = 300_000, 600_000_000
_AT_ONCE = 32  # Variants that are stepped together.
_FEW = 16  # With fewer events than this, their scatter is no guide to the error.
_ROUNDING = 1e-6  # A volume below this many hours is no loss.

Progress = Callable[[float], None]


class TooBusyError(ValueError):
    """The rows change so often that not even one year can be simulated. `row` is the busiest."""

    def __init__(self, row: UnitRow) -> None:
        super().__init__(row.name)
        self.row = row


class Estimate(NamedTuple):
    """A share of the nameplate, with its standard error. The error is None where the figure is exact."""

    value: float
    error: float | None = None

    @property
    def is_told(self) -> bool:
        """Whether it can be told from 0."""
        return self.error is None or abs(self.value) > 2 * self.error

    def is_like(self, other: "Estimate") -> bool:
        """Whether the two differ by no more than two standard errors, or by rounding."""
        return math.isclose(self.value, other.value, abs_tol=2 * math.hypot(self.error or 0, other.error or 0))


@dataclass(frozen=True)
class Run:
    """A train's loss, and how it was found."""

    train: Train
    year_hours: float
    seed: int
    loss: Estimate
    years: int  # that were simulated
    yearly_losses: Array  # The share that each of the first years lost.
    is_bound: bool = False  # No loss was seen, so the figure is an upper bound.
    is_unsettled: bool = False  # Most of the error comes from stocks that were still drifting.


def run(train: Train, year_hours: float, seed: int, progress: Progress = lambda done: None) -> Run:
    """Simulates until the error meets `TARGET`, or the work reaches its limit. With no tank, only for the years."""
    changes = year_hours * sum(row.changes_per_hour for row in train.rows)
    most = _most_years([train], year_hours, _MOST_CHANGES)
    exact = Estimate(train.loss_without_tanks)
    if not train.has_tanks and most < FEWEST_FOR_SPREAD:
        return Run(train, year_hours, seed, exact, 0, np.empty(0))
    # Years come in powers of two, so that a small edit seldom changes the history that the figures rest on.
    wanted = max(_FIRST_YEARS, 2 * _FIRST_CHANGES / (changes + 1)) if train.has_tanks else _MOST_MARKED
    years = _power_of_two(min(wanted, max(_MOST_FIRST_CHANGES / (changes + 1), 2 * FEWEST_FOR_SPREAD)))
    while True:
        years = min(years, _at_least_one(most, [train]))
        progress(years / most)
        hours = years * year_hours
        marks = year_hours * np.arange(1, min(years, _MOST_MARKED) + 1)
        flow = simulate([train], partial(UnitRow.history, hours=hours, seed=seed), hours, marks.tolist())
        yearly = np.where(flow.between_marks > _ROUNDING, np.minimum(flow.between_marks / year_hours, 1), 0)
        if not train.has_tanks:
            return Run(train, year_hours, seed, exact, years, yearly)
        loss, is_bound = _loss(train, flow, 0)
        excess = loss.error / (TARGET * loss.value) if loss.error else 0
        if excess <= 1 or years == most:
            is_unsettled = excess > 1 and _drift(flow.lags[0], hours) > 0.7 * (loss.error or 0)
            return Run(train, year_hours, seed, loss, years, yearly, is_bound, is_unsettled)
        years = _power_of_two(2.2 * years * excess**2)


def gains(base: Run, variants: Sequence[Train], progress: Progress = lambda done: None) -> list[Estimate]:
    """For each variant, how much less it loses than the train of `base`. It has the same sections."""
    train = base.train
    found = {
        at: Estimate(_gain_without_tanks(train, variant))
        for at, variant in enumerate(variants)
        if not (train.has_tanks or variant.has_tanks)
    }
    waiting = [at for at in range(len(variants)) if at not in found]
    if waiting:
        hours = base.year_hours * _years_to_compare(base, [variants[at] for at in waiting])
        of_base = cache(partial(UnitRow.history, hours=hours, seed=base.seed))
        own_rows = frozenset(train.rows)

        def history_of(row: UnitRow) -> RowHistory:
            return of_base(row) if row in own_rows else row.history(hours, base.seed)

        for first in range(0, len(waiting), _AT_ONCE):
            progress(first / len(waiting))
            group = waiting[first : first + _AT_ONCE]
            flow = simulate([train, *(variants[at] for at in group)], history_of, hours)
            found |= {at: _gain(base, variants[at], flow, place) for place, at in enumerate(group, 1)}
    return [found[at] for at in range(len(variants))]


def _gain_without_tanks(train: Train, variant: Train) -> float:
    """It is 0 where the two differ only by rounding."""
    before, after = train.loss_without_tanks, variant.loss_without_tanks
    return 0.0 if math.isclose(before, after, rel_tol=1e-13) else before - after


def _years_to_compare(base: Run, variants: Sequence[Train]) -> int:
    """As many as the loss took, or fewer where the variants are many."""
    trains, years = [base.train, *variants], base.years or _FIRST_YEARS
    changes = min(_MOST_COMPARED_CHANGES, _MOST_COMPARED_CELLS / (len(trains) * len(stages_of(trains))))
    for first in range(0, len(variants), _AT_ONCE):
        group = [base.train, *variants[first : first + _AT_ONCE]]
        years = min(years, _at_least_one(_most_years(group, base.year_hours, changes), group))
    return years


def _most_years(trains: Sequence[Train], year_hours: float, most_changes: float) -> int:
    rows = dict.fromkeys(row for train in trains for row in train.rows)
    changes = year_hours * sum(row.changes_per_hour for row in rows)
    draws = year_hours * sum(row.draws_per_hour for row in rows)
    most_changes = min(most_changes, _MOST_CELLS / len(stages_of(trains)))
    return int(min(_MOST_YEARS, most_changes / (changes + 1e-9), _MOST_DRAWS / draws))


def _at_least_one(years: int, trains: Sequence[Train]) -> int:
    if years < 1:
        raise TooBusyError(max((row for train in trains for row in train.rows), key=lambda row: row.draws_per_hour))
    return years


def _power_of_two(most: float) -> int:
    return 2 ** int(math.log2(most))


def _loss(train: Train, flow: Flow, place: int) -> tuple[Estimate, bool]:
    """The loss of the train at this place in the simulation, and whether it is only an upper bound."""
    lags, hours, most = flow.lags[place], flow.hours.sum(), train.loss_without_tanks
    if not _lanes_with_loss(lags):
        bound = min(train.least_loss + _unseen(train.rows, flow), most)
        return Estimate(bound, bound - train.least_loss), bound > train.least_loss
    value, error = _corrected_mean(lags, flow.without_tanks[place], most, flow.hours, train.rows)
    # The correction must not wipe out a loss that was seen.
    value = value if value > 0 else lags[-1].sum() / hours
    return Estimate(min(max(value, train.least_loss), most), min(error, most - train.least_loss)), False


def _gain(base: Run, variant: Train, flow: Flow, place: int) -> Estimate:
    train = base.train
    most = base.loss.value
    if flow.lags[place, -1].sum() <= flow.lags[0, -1].sum() / 2:
        # The error of so large a gain could swamp the loss that is left, so that is estimated first.
        left = _loss(variant, flow, place)[0] if variant.has_tanks else Estimate(variant.loss_without_tanks)
        most = max(base.loss.value - left.value, 0)
        if most and not base.is_bound:
            return Estimate(most, math.hypot(base.loss.error or 0, left.error or 0))
    control, known = flow.without_tanks[0], train.loss_without_tanks
    if _gain_without_tanks(train, variant):
        control, known = control - flow.without_tanks[place], _gain_without_tanks(train, variant)
    changed = sorted(frozenset(train.rows) ^ frozenset(variant.rows), key=repr)
    saved = flow.lags[0] - flow.lags[place]
    value, error = _corrected_mean(saved, control, known, flow.hours, changed)
    error = math.hypot(error, _handed_on(saved, flow.hours.sum()))
    if _lanes_with_loss(saved) < _FEW:
        error = math.hypot(error, _unseen(changed or train.rows, flow) / 2)
    return Estimate(max(min(value, most), base.loss.value - 1), error)


def _unseen(rows: Sequence[UnitRow], flow: Flow) -> float:
    """The most that these rows could lose in ways that were never seen.

    With 95% confidence, fewer than three such losses are due in so long. Each lasts about one repair at the most.
    """
    return 3 * max((row.repair_hours for row in rows), default=0) / flow.hours.sum()


def _lanes_with_loss(lags: Array) -> int:
    return int(np.count_nonzero(np.abs(lags[-1]) > _ROUNDING))


def _corrected_mean(
    lags: Array, control: Array, known: float, hours: Array, rows: Iterable[UnitRow]
) -> tuple[float, float]:
    """The volume per hour in the last row of `lags` (stages, lanes), and its error.

    `control` is another volume in each lane, whose true mean per hour is `known`. `rows` are those that bear on it.
    """
    total = hours.sum()
    mean, control_mean = lags[-1].sum() / total, control.sum() / total
    off, control_off = lags[-1] - mean * hours, control - control_mean * hours
    spread = (control_off**2).sum()
    slope, leverage = 0.0, 0.0
    if spread > (_ROUNDING * max(np.abs(control).max(), 1)) ** 2 * LANES:
        slope, leverage = (off * control_off).sum() / spread, (control_mean - known) ** 2 / spread
    value = mean - slope * (control_mean - known)
    variance = ((off - slope * control_off) ** 2).sum() / (LANES - 2) * (LANES / total**2 + leverage)
    seen = _lanes_with_loss(lags)
    if 0 < seen < _FEW:
        variance = max(variance, 2 * value**2 / seen)
    for row in rows:
        stops = row.stops_per_hour * total
        if stops < _FEW:
            variance += row.loss**2 * 2 / max(stops, 2)
    return float(value), math.sqrt(variance + _drift(lags, total) ** 2)


def _handed_on(lags: Array, hours: float) -> float:
    """The error per hour that stocks add, by carrying one lane's luck into the next. It matters for a vast tank.

    The scatter of the lanes takes them to be independent, so the variance of the stock that each starts with is added.
    That is half the variance of its change over a lane.
    """
    return math.sqrt(((lags - lags[-1]) ** 2).sum(axis=1).max() / 2) / hours


def _drift(lags: Array, hours: float) -> float:
    """The net change of the stocks per hour, by which the loss could be out."""
    return float(np.ptp(lags.sum(axis=1)) / hours)
