"""A row of like, repairable units, as a Markov chain on the number that are down.

Repairs bring units back one at a time. So in the long run, the repairs out of a state equal the failures that pass it
going up, which gives each state's probability from those below it with no subtraction.

A history is a series of excursions from the likeliest state. Their starts are drawn as a Poisson process, all are
followed side by side, and one that starts before the last has ended is dropped. The starts do not depend on the repair
time, so a row with a faster repair fails at the same moments, and the two can be compared with little noise.
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array, Mask

_RESCALE_ABOVE = 1e100


class RowHistory(NamedTuple):
    """`shares[i]` holds up to `times[i]`, and the last share from the last time on. So there is one more share."""

    times: Array
    shares: Array


@dataclass(frozen=True)
class UnitRow:
    """`count` like units, of which `required` must work. The `name` picks the row's stream of random numbers."""

    name: str
    section: int
    mtbf: float
    repair_hours: float
    count: int = 1
    required: int = 1
    standby: bool = False
    start_probability: float = 1.0
    common_cause: float = 0.0
    partial: bool = False

    def __hash__(self) -> int:
        """Rows are looked up very often, and their names tell nearly all of them apart."""
        return hash(self.name)

    @property
    def spares(self) -> int:
        return self.count - self.required

    @cached_property
    def shares(self) -> Array:
        """The share of its duty that the row does, by the number of units that are down."""
        working = self.count - np.arange(self.count + 1)
        return np.where(working >= self.required, 1.0, working / self.required if self.partial else 0.0)

    @cached_property
    def _rates(self) -> Array:
        """Per hour, by the number that are down: of one unit's failure, of a common failure, and of a repair."""
        down = np.arange(self.count + 1)
        working = self.count - down
        running = np.minimum(working, self.required) if self.standby else working
        common = self.common_cause if self.spares else 0.0
        return np.array(
            [running * (1 - common) / self.mtbf, (working > 0) * common / self.mtbf, down / self.repair_hours]
        )

    @property
    def _failed_start(self) -> float:
        return 1 - self.start_probability if self.standby else 0.0

    @cached_property
    def probabilities(self) -> Array:
        """The long-run probability of each number of units down."""
        alone, together, repair = self._rates.tolist()
        weights = np.ones(self.count + 1)
        weight, passing, so_far = 1.0, 0.0, 0.0
        for down in range(self.count):
            # A failure from a lower state gets this far only if every spare on the way fails to start.
            passing = weight * alone[down] + (passing * self._failed_start if down <= self.spares else 0)
            so_far += weight
            weights[down + 1] = weight = (passing + so_far * together[down]) / repair[down + 1]
            if weight > _RESCALE_ABOVE:
                weights[: down + 2] /= weight
                weight, passing, so_far = 1.0, passing / weight, so_far / weight
        return weights / weights.sum()

    @cached_property
    def loss(self) -> float:
        """The mean share of its duty that the row fails to do."""
        return float(self.probabilities @ (1 - self.shares))

    @cached_property
    def stops_per_hour(self) -> float:
        """How often the share falls below 1, which is as often as a repair brings it back."""
        return float(self.probabilities[self.spares + 1] * self._rates[2, self.spares + 1])

    @cached_property
    def changes_per_hour(self) -> float:
        """About how often the share changes: twice for each repair that raises it."""
        return 2 * float((self.probabilities * self._rates[2])[1:] @ (np.diff(self.shares) < 0))

    @cached_property
    def draws_per_hour(self) -> float:
        """The steps of the chain that `history` draws, with those of the excursions that it drops."""
        return float(self.probabilities @ self._rates.sum(axis=0) / self.probabilities.max())

    @cached_property
    def steps_of_chance(self) -> tuple[Array, Array]:
        """The row's possible shares below 1, rising, and how ln P(the share is above x) falls as x passes each."""
        is_last = np.diff(self.shares[::-1]) > 0
        at_most = np.cumsum(self.probabilities[::-1])[:-1][is_last]
        return self.shares[::-1][:-1][is_last], np.diff(np.log1p(-np.minimum(at_most, 1 - 1e-16)), prepend=0)

    def history(self, hours: float, seed: int) -> RowHistory:
        """The changes of the row's share over so many hours, from its likeliest state."""
        key = int.from_bytes(hashlib.sha256(self.name.encode(errors="surrogatepass")).digest()[:8])
        home = int(self.probabilities.argmax())
        leaving = self._rates[:, home].sum()
        expected = leaving * hours
        gaps = np.random.default_rng([seed, key]).standard_exponential(int(expected + 7 * expected**0.5) + 20)
        starts = np.cumsum(gaps) / leaving
        starts = starts[starts < hours]
        ends = starts.copy()
        live, down = np.arange(len(starts)), np.full(len(starts), home)
        changes = [(live[:0], starts[:0], starts[:0])]
        while len(live):
            # Each step has its own stream, so a longer history begins with the same excursions as a shorter one.
            draws = np.random.default_rng([seed, key, len(changes)]).random((len(live), 3))
            after = self._next_states(down, draws[:, 0], draws[:, 1])
            is_change = self.shares[after] != self.shares[down]
            changes.append((live[is_change], ends[live[is_change]], self.shares[after[is_change]]))
            is_away = after != home
            live, down = live[is_away], after[is_away]
            ends[live] -= np.log1p(-draws[is_away, 2]) / self._rates.sum(axis=0)[down]
        excursions, times, shares = map(np.concatenate, zip(*changes, strict=True))
        kept = np.flatnonzero(_begun_at_home(starts, ends)[excursions] & (times < hours))
        kept = kept[np.argsort(excursions[kept], kind="stable")]
        return RowHistory(times[kept], np.append(self.shares[home], shares[kept]))

    def _next_states(self, down: NDArray[np.intp], which: Array, starting: Array) -> NDArray[np.intp]:
        """One step from each state. `which` and `starting` are uniform draws for the event and the failed starts."""
        alone, together, repair = self._rates
        total = alone + together + repair
        failed = down + 1
        if self._failed_start:
            waiting = np.maximum(self.spares - down, 0)
            in_a_row = np.log1p(-starting) / np.log(self._failed_start) if self._failed_start < 1 else waiting
            failed += np.minimum(in_a_row, waiting).astype(int)
        is_repair, is_common = which < (repair / total)[down], which >= 1 - (together / total)[down]
        return np.where(is_repair, down - 1, np.where(is_common, self.count, failed))


def _begun_at_home(starts: Array, ends: Array) -> Mask:
    """Which excursions take place: those that start after the last such one has ended."""
    is_kept = np.ones(len(starts), dtype=bool)
    is_kept[1:] = starts[1:] >= np.maximum.accumulate(ends)[:-1]
    # Only one that overlaps an earlier one is in doubt, since that earlier one may itself have been dropped.
    doubtful = np.flatnonzero(~is_kept)
    sure_end = np.where(is_kept[doubtful - 1], ends[doubtful - 1], 0)
    away_until = 0.0
    for at, start, end, before in zip(
        *(each.tolist() for each in (doubtful, starts[doubtful], ends[doubtful], sure_end)), strict=True
    ):
        away_until = before or away_until
        if start >= away_until:
            is_kept[at], away_until = True, end
    return is_kept
