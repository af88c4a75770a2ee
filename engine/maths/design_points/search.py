"""Finds the nearest design point, and the others, from many starts. It uses no seed of the user's.

1. A scan along rays from the origin finds points across the limit state. Separate searches of the arguments of a min,
   and of the rare branches of `where`, add more.
2. The JC iteration starts from the mean, from each of those points, and from a few fixed points around the origin.
3. Where it cannot settle, as at a corner, constrained minimisation takes over. Pieces that lie far off are skipped.
4. The nearest result is the design point. If some point across the limit state is nearer still, the true design point
   was missed, so the search reports failure and no β.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ..arrays import Array, Mask
from ..probability.space import LimitState
from .corners import is_across
from .far_pieces import Borders, find_far_pieces
from .iteration import TOLERANCE, TOLERANCE_FOR_BETA, IterationEnds, IterationLog, iterate
from .minimising import CLEARLY_NEARER, MAX_DESCENTS, Candidates, find_candidates, minimised
from .rare_branches import starts_in_rare_branches
from .scan import RADII, by_distance, directions, ray_scan

_FREE_STARTS = 8
_MAX_POINTS = 48
_POINTS_OF_AN_ARGUMENT = 4
_JUST_BEYOND = (1.001, 1.05)  # a design point times these lies across its limit state
_NEAREST_HINTS, _FURTHER_HINTS = 32, 96

# Distances in normal space.
RELEVANT_BEYOND = 4  # a region this much further than the nearest adds nothing to the probability
_SAME_DISTANCE = 1e-5
SAME_POINT = 0.05  # two points are one if they are closer than this share of their radius


@dataclass(frozen=True)
class DesignPoint:
    """A point of the limit state that is nearer the origin than its neighbours on it."""

    u: Array  # (variables,)
    beta: float  # its distance from the origin, negative where the origin fails
    start: int  # its place among the starts of JC, or among the candidates that were minimised from
    by_iteration: bool = True  # False where constrained minimisation found it
    is_corner: bool = False


@dataclass(frozen=True)
class Search:
    """All that a search found out about one case."""

    points: Sequence[DesignPoint]  # nearest first; empty unless the nearest one is known
    origin_fails: bool
    across: Array  # points that are known to lie on the other side of the limit state
    undefined: Array  # points at which the formula has no value
    path: Sequence[Array] = ()  # the iteration's points on its way to the nearest design point
    borders: Borders = field(default_factory=dict)  # of the pieces that were too far off to search (see `far_pieces`)

    @property
    def has_failed(self) -> bool:
        """There is a limit state, but no converged point is the nearest on it."""
        return not self.points and bool(self.across.shape[1])

    @property
    def beta(self) -> float:
        """NaN after a failed search, and infinite where the sign was the same everywhere."""
        if self.points:
            return self.points[0].beta
        return math.nan if self.has_failed else -math.inf if self.origin_fails else math.inf


def origins_fail(state: LimitState, count: int) -> Mask:
    """For each of the `count` cases of a batch, whether the margin at the origin is below 0 or has no value."""
    return ~(state.value(np.zeros((state.space.size, count))) >= 0)


def are_design_points(state: LimitState, ends: IterationEnds, origin_fails: Mask) -> Mask:
    """Which ends have converged, and have the other side of the limit state just beyond them.

    That rules out a margin that only touches 0, and a point on the far side of a failure region.
    """
    radius = np.linalg.norm(ends.u, axis=0)
    beyond = ends.u * (1 + 1e-4 * np.maximum(1, 1 / radius))
    return ends.converged & ((radius < 1e-9) | is_across(state.value(beyond), origin_fails))


def search(state: LimitState, hints: Array | None = None) -> Search:
    """Searches one case. `hints`, (variables, points), are further points to start from, such as failing samples."""
    return search_each(state, 1, hints)[0]


def search_each(batch: LimitState, count: int, hints: Array | None = None, *, only_beta: bool = False) -> list[Search]:
    """Searches each of the `count` cases of a batch. The iterations of all cases run together.

    `only_beta` is faster and suits a sweep. The points then have fewer digits and no path, and those beyond the nearest
    may be missing.
    """
    fails = origins_fail(batch, count)
    if not batch.space.size:
        return [Search((), bool(each), np.empty((0, 0)), np.empty((0, 0))) for each in fails]
    states = [batch.at(case) for case in range(count)]

    # Step 1: points across the limit state.
    across, undefined = [], []
    for case, extra in enumerate(_extra_starts(batch, fails, only_beta)):
        own_hints = extra if hints is None else np.hstack([hints, extra])
        own_across, own_undefined = _scan(states[case], fails[case], own_hints)
        across.append(own_across)
        undefined.append(own_undefined)

    # Step 2: the JC iteration.
    log = None if only_beta else IterationLog()
    ends, first_starts = _iterate_cases(batch, fails, across, log)
    converged = [_converged_points(bool(fails[case]), ends[case]) for case in range(count)]

    # Step 3: constrained minimisation, in the pieces that are near enough to matter.
    candidates = [
        find_candidates(states[case], [point.u for point in converged[case]], across[case], ends[case])
        for case in range(count)
    ]
    nearest = np.array([abs(points[0].beta) if points else math.inf for points in converged])
    far = find_far_pieces(batch, candidates, nearest if only_beta else nearest + RELEVANT_BEYOND)
    searches = []
    for case in range(count):
        origin_fails = bool(fails[case])
        sign = -1 if origin_fails else 1
        by_minimising = [
            DesignPoint(found.u, sign * found.distance, start, by_iteration=False, is_corner=found.is_corner)
            for start, found in minimised(states[case], origin_fails, candidates[case], far[case].pieces)
        ]
        # Step 4: the nearest of all.
        points = _nearest_first([*converged[case], *by_minimising], across[case])
        path = _path(points[0], log, first_starts[case], candidates[case]) if log and points else []
        searches.append(Search(points, origin_fails, across[case], undefined[case], path, far[case].borders))
    return searches


def _extra_starts(batch: LimitState, fails: Mask, only_beta: bool) -> Iterator[Array]:
    """For each case in turn, points across the limit state in places that the rays may miss."""
    # In min(a, b), the iteration follows whichever is smaller at its start, and so can miss a narrow corner of the
    # other. So each argument that has switches of its own is searched alone too.
    cornered = [tape for tape in batch.tape.alternatives if tape.has_switches and tape is not batch.tape][:MAX_DESCENTS]
    searched_alone = [search_each(replace(batch, tape=tape), len(fails), only_beta=only_beta) for tape in cornered]
    for case, origin_fails in enumerate(fails.tolist()):
        points = [point for searches in searched_alone for point in searches[case].points[:_POINTS_OF_AN_ARGUMENT]]
        just_beyond = [np.outer(point.u, _JUST_BEYOND) for point in points]
        yield np.hstack([*just_beyond, starts_in_rare_branches(batch.at(case), origin_fails)])


def _path(point: DesignPoint, log: IterationLog, first_start: int, candidates: Candidates) -> list[Array]:
    """The points from its start to a design point. Minimisation gives only the first and the last."""
    return log.path(first_start + point.start) if point.by_iteration else [candidates.u[:, point.start], point.u]


def _iterate_cases(
    batch: LimitState, fails: Mask, across: Sequence[Array], log: IterationLog | None
) -> tuple[list[IterationEnds], np.ndarray]:
    """Iterates from the starts of all cases at once. `across` has each case's points across the limit state.

    Returns the ends of each case, where only true design points count as converged, and the column at which each case's
    starts begin among all.
    """
    means = batch.space.to_normal(batch.space.means, len(fails))
    # The free starts leave flat spots and saddles, and reach regions that no ray met.
    free = directions(batch.space.size)[:, -_FREE_STARTS:]
    starts = [np.hstack([means[:, [case]], free, each]) for case, each in enumerate(across)]
    counts = [each.shape[1] for each in starts]
    cases = np.repeat(np.arange(len(fails)), counts)
    firsts = np.cumsum([0, *counts])
    states = batch.at(cases)
    ends = iterate(states, np.hstack(starts), TOLERANCE if log else TOLERANCE_FOR_BETA, log)
    is_sound = are_design_points(states, ends, fails[cases])
    return [IterationEnds(ends.u[:, a:b], is_sound[a:b], ends.gap[a:b]) for a, b in pairwise(firsts)], firsts


def _scan(state: LimitState, origin_fails: bool, hints: Array) -> tuple[Array, Array]:
    """The points across the limit state, and those where the formula has no value, each with the nearest first.

    Each ray gives its first point of either kind. The hints that lie across are added, and thinned if they are many.
    """
    rays = directions(state.space.size)
    values = ray_scan(len(rays)).margins(state).reshape(-1, len(RADII))
    across = _first_on_each_ray(rays, is_across(values, origin_fails))
    undefined = _first_on_each_ray(rays, np.isnan(values))
    if hints.size:
        hints = by_distance(hints[:, is_across(state.value(hints), origin_fails)])
        further = hints[:, _NEAREST_HINTS :: max(hints.shape[1] // _FURTHER_HINTS, 1)]
        across = np.hstack([across, hints[:, :_NEAREST_HINTS], further])
    return by_distance(across), by_distance(undefined)


def _first_on_each_ray(rays: Array, is_wanted: Mask) -> Array:
    """`is_wanted` has the shape (rays, radii). A ray with no such point gives none."""
    return (rays * RADII[is_wanted.argmax(axis=1)])[:, is_wanted.any(axis=1)]


def _converged_points(origin_fails: bool, ends: IterationEnds) -> list[DesignPoint]:
    """The distinct design points among the ends. Of equally near ones, that from the mean is preferred."""
    sign = -1 if origin_fails else 1
    radii = np.linalg.norm(ends.u, axis=0)
    return [
        DesignPoint(ends.u[:, at], sign * radii[at], at) for at in _distinct(ends.u, np.flatnonzero(ends.converged))
    ]


def _nearest_first(points: list[DesignPoint], across: Array) -> list[DesignPoint]:
    """The distinct design points by distance. Empty where a point across the limit state is nearer than all."""
    if len(points) > 1:
        points = [points[at] for at in _distinct(np.array([point.u for point in points]).T, np.arange(len(points)))]
    is_beaten = points and across.size and abs(points[0].beta) > np.linalg.norm(across[:, 0]) + CLEARLY_NEARER
    return [] if is_beaten else points


def _distinct(points: Array, columns: np.ndarray) -> Iterator[int]:
    """The chosen `columns` of `points` by distance, leaving out each that nearly repeats an earlier one."""
    radii = np.linalg.norm(points, axis=0)
    for _ in range(_MAX_POINTS):
        if not len(columns):
            return
        chosen = columns[np.argmax(radii[columns] <= radii[columns].min() + _SAME_DISTANCE)]
        yield int(chosen)
        apart = np.linalg.norm(points[:, columns] - points[:, [chosen]], axis=0)
        columns = columns[apart > SAME_POINT * max(radii[chosen], 1)]
