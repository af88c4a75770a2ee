"""Passes the histories of the rows through the tanks, for several variants of a train at once.

A stage is a stretch of sections between two tanks. Its lag is the volume by which it has fallen behind the nameplate.
The tank after it holds the next stage's lag minus its own. While no row changes, each stage adds its shortfall times
the hours to its lag. Then no stage may be ahead of the one before it, nor the one before it more than a tank ahead.
One sweep down the line and one back enforce both. That is exact, however many tanks ran empty or full meanwhile, so no
such moment has to be found.

One long history is cut into `LANES` pieces with equally many changes, which are stepped side by side. Each piece starts
with the stocks that the one before it left in the pass before. The first pass starts from full tanks and only warms up.
Passes are repeated until the stocks no longer drift, which takes several for a tank that cannot refill.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array
from .rows import RowHistory, UnitRow
from .train import Train, stages_of

LANES = 64
_MOST_PASSES = 6
_SETTLED = 0.002  # The stocks have settled once their net change is below this share of the loss.

Shortfalls = NDArray[np.float32]


class Flow(NamedTuple):
    """Volumes lost in each lane of a simulation."""

    hours: Array  # (lanes,) the length of each
    lags: Array  # (trains, stages, lanes) by each stage. The last stage's lag is what the train lost.
    without_tanks: Array  # (trains, lanes) what the same history would have lost with no tank
    between_marks: Array  # what the first train lost between each mark and the next


def simulate(
    trains: Sequence[Train], history_of: Callable[[UnitRow], RowHistory], hours: float, marks: Sequence[float] = ()
) -> Flow:
    """The trains have the same sections. `history_of` covers `hours`, and the rising `marks` lie within them."""
    stages = stages_of(trains)
    timeline = _Timeline(
        {row: history_of(row) for row in dict.fromkeys(row for each in trains for row in each.rows)}, hours, marks
    )
    series: list[Shortfalls] = []
    picks = np.empty((len(stages), len(trains)), dtype=np.intp)  # The series of each stage in each train.
    for at, stage in enumerate(stages):
        own, places = _stage_shortfalls(trains, stage, timeline, is_last=stage is stages[-1])
        picks[at] = np.add(places, len(series))
        series += own
    spans = timeline.spans.astype(np.float32)
    added = np.empty((timeline.steps, len(series), LANES), dtype=np.float32)
    for at, shortfalls in enumerate(series):
        shortfalls *= spans
        added[:, at] = shortfalls.reshape(LANES, -1).T
    without_tanks = np.array([_lost_without_tanks([series[at] for at in pick]) for pick in picks.T])
    del series
    tanks = np.array([[train.tanks[stage[-1]] for train in trains] for stage in stages], float)[:, :, np.newaxis]
    lags, lost_so_far = _settled_lags(added, picks, tanks)
    lost_by_then = (lost_so_far + np.cumsum(lags[-1, 0]) - lags[-1, 0]).T.ravel()[timeline.marks]
    lengths = timeline.spans.reshape(LANES, -1).sum(axis=1)
    return Flow(lengths, lags.transpose(1, 0, 2), without_tanks, np.diff(lost_by_then, prepend=0))


class _Timeline:
    """The spans between the changes of all rows, in order. Even cuts fill it up to a whole number of steps."""

    def __init__(self, histories: dict[UnitRow, RowHistory], hours: float, marks: Sequence[float]) -> None:
        parts = [*(history.times for history in histories.values()), np.asarray(marks, dtype=float)]
        changes = sum(map(len, parts))
        self.steps = changes // LANES + 2
        times = np.concatenate([*parts, np.linspace(0, hours, self.steps * LANES - changes + 1)[1:]])
        order = np.argsort(times, kind="stable")
        self.spans = np.diff(times[order], prepend=0)
        ranks = np.empty_like(order)
        ranks[order] = np.arange(len(order))
        *own, self.marks, _ = np.split(ranks, np.cumsum(list(map(len, parts))))  # The span that each change ends.
        self._changes = {
            row: (history.shares, ends) for (row, history), ends in zip(histories.items(), own, strict=True)
        }

    def shortfalls(self, row: UnitRow, capacity: float) -> Shortfalls:
        """In each span, how far below the nameplate the row holds a section of this capacity."""
        shares, ends = self._changes[row]
        lengths = np.diff(np.concatenate([[-1], ends, [len(self.spans) - 1]]))
        return np.repeat((1 - capacity * shares).astype(np.float32), lengths)


def _stage_shortfalls(
    trains: Sequence[Train], stage: range, timeline: _Timeline, is_last: bool
) -> tuple[list[Shortfalls], list[int]]:
    """The distinct series of one stage's shortfall, and the place among them of each train's."""
    kinds = []
    for train in trains:
        top = min(1 if is_last else np.inf, *(train.capacities[at] for at in stage))
        kinds.append((top, frozenset((row, train.capacities[row.section]) for row in train.rows_in(stage))))
    distinct = list(dict.fromkeys(kinds))
    # The variants differ in few rows, so the rows that all of them have are combined only once.
    common = frozenset.intersection(*(rows for _, rows in distinct))
    of_common = np.full(len(timeline.spans), -np.inf, dtype=np.float32)
    for row in common:
        np.maximum(of_common, timeline.shortfalls(*row), out=of_common)
    series = [np.maximum(of_common, np.float32(1 - top)) for top, _ in distinct]
    users = defaultdict(list)
    for own, (_, rows) in zip(series, distinct, strict=True):
        for row in rows - common:
            users[row].append(own)
    for row, owners in users.items():
        shortfalls = timeline.shortfalls(*row)
        for own in owners:
            np.maximum(own, shortfalls, out=own)
    return series, [distinct.index(kind) for kind in kinds]


def _lost_without_tanks(added_by_stage: Sequence[Shortfalls]) -> Array:
    worst = added_by_stage[0].copy()
    for added in added_by_stage[1:]:
        np.maximum(worst, added, out=worst)
    return worst.reshape(LANES, -1).sum(axis=1, dtype=float)


def _settled_lags(added: Shortfalls, picks: NDArray[np.intp], tanks: Array) -> tuple[Array, Array]:
    """The lag that each lane adds, by (stage, train, lane), and the first train's loss so far, by (step, lane)."""
    when_full = tanks[-1] - np.cumsum(tanks[::-1], axis=0)[::-1]
    lags = np.repeat(when_full, LANES, axis=2)
    _step_through(added[-(len(added) // 4 + 1) :], picks, tanks, lags)
    for _ in range(_MOST_PASSES):
        at_start = np.roll(lags - lags[-1], 1, axis=2)
        lags = at_start.copy()
        lost_so_far = _step_through(added, picks, tanks, lags)
        totals = (lags - at_start).sum(axis=2)
        if np.ptp(totals, axis=0).max() <= _SETTLED * totals[-1, 0] + 1e-6:
            break
    return lags - at_start, lost_so_far


def _step_through(added: Shortfalls, picks: NDArray[np.intp], tanks: Array, lags: Array) -> Array:
    """Moves `lags` on in place, and gives the first train's last lag after each step."""
    down_the_line = [(lags[at], lags[at + 1], np.repeat(tanks[at], LANES, axis=1)) for at in range(len(lags) - 1)]
    back_up, room, watched = down_the_line[::-1], np.empty_like(lags[0]), lags[-1, 0]
    lost_so_far = np.empty((len(added), LANES))
    for step, now in enumerate(added):
        lags += now.take(picks, axis=0)
        for before, after, _ in down_the_line:
            np.maximum(after, before, out=after)
        for before, after, tank in back_up:
            np.maximum(before, np.subtract(after, tank, out=room), out=before)
        lost_so_far[step] = watched
    return lost_so_far
