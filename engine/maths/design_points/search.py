"""Finds the nearest design point, and the others, from many starts. It uses no seed of the user's.

1. A scan along rays from the origin finds points across the limit state. So do the parts of a min and rare branches.
2. JC starts from the mean, from each of those points, and from a few free ones.
3. Where it cannot settle, as at a corner, constrained minimisation takes over, but for pieces that lie far off.
4. The nearest end is the design point, unless a point across the limit state is known to be nearer still.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ..arrays import Array, Mask
from ..probability.space import LimitState
from .borders import Borders, far_off
from .branches import branch_leads
from .corners import is_across
from .iteration import TOLERANCE, TOLERANCE_FOR_BETA, Ends, Trail, iterate
from .minimising import CLEARLY_NEARER, MAX_DESCENTS, Suspects, find_suspects, minimised
from .scan import RADII, by_distance, directions, ray_scan

_FREE_STARTS = 8
_MAX_POINTS = 48
_LEADS_OF_A_PART = 4
_JUST_BEYOND = (1.001, 1.05)  # times a design point, to be across its limit state
_NEAREST_HINTS, _FURTHER_HINTS = 32, 96

# Distances in normal space.
RELEVANT_BEYOND = 4  # a region this much further than the nearest adds nothing to the probability
_SAME_DISTANCE = 1e-5
SAME_POINT = 0.05  # as a share of the distance from the origin


@dataclass(frozen=True)
class DesignPoint:
    u: Array
    beta: float  # negative where the origin fails
    start: int  # its place among the starts of JC, or among the suspects that were minimised from
    by_iteration: bool = True  # False where constrained minimisation found it
    is_corner: bool = False


@dataclass(frozen=True)
class Search:
    points: Sequence[DesignPoint]  # nearest first; empty unless the nearest one is known
    origin_fails: bool
    across: Array  # points that are known to lie on the other side of the limit state
    undefined: Array  # points at which the formula has no value
    path: Sequence[Array] = ()  # from its start to the nearest point
    borders: Borders = field(default_factory=dict)  # the pieces behind these were too far off to be searched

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
    return ~(state.value(np.zeros((state.space.size, count))) >= 0)


def crosses(state: LimitState, ends: Ends, origin_fails: Mask) -> Mask:
    """Converged, and with the other side just beyond: not a mere touch of 0, nor the far side of a region."""
    radius = np.linalg.norm(ends.u, axis=0)
    beyond = ends.u * (1 + 1e-4 * np.maximum(1, 1 / radius))
    return ends.converged & ((radius < 1e-9) | is_across(state.value(beyond), origin_fails))


def search(state: LimitState, hints: Array | None = None) -> Search:
    """`hints` are further points to start from, such as failing samples."""
    return search_each(state, 1, hints)[0]


def search_each(batch: LimitState, count: int, hints: Array | None = None, *, only_beta: bool = False) -> list[Search]:
    """With `only_beta`, points have fewer digits and no path, and no piece beyond the nearest of them matters."""
    fails, size = origins_fail(batch, count), batch.space.size
    if not size:
        return [Search((), bool(each), np.empty((0, 0)), np.empty((0, 0))) for each in fails]
    states, scans, trail = [batch.at(case) for case in range(count)], [], None if only_beta else Trail()
    for state, origin_fails, leads in zip(states, fails, _leads(batch, fails, only_beta), strict=True):
        scans.append(_scan(state, origin_fails, leads if hints is None else np.hstack([hints, leads])))
    ends, firsts = _iterated(batch, fails, [across for across, _ in scans], trail)
    reached = [_reached(bool(fail), own) for fail, own in zip(fails, ends, strict=True)]
    suspects = [
        find_suspects(state, [point.u for point in points], across, own)
        for state, points, (across, _), own in zip(states, reached, scans, ends, strict=True)
    ]
    nearest = np.array([abs(points[0].beta) if points else math.inf for points in reached])
    far = far_off(batch, suspects, nearest if only_beta else nearest + RELEVANT_BEYOND)
    searches = []
    for case, (across, undefined) in enumerate(scans):
        origin_fails, sign = bool(fails[case]), -1 if fails[case] else 1
        further = [
            DesignPoint(found.u, sign * found.distance, at, by_iteration=False, is_corner=found.is_corner)
            for at, found in minimised(states[case], origin_fails, suspects[case], far[case].pieces)
        ]
        points = _nearest_first([*reached[case], *further], across)
        path = _path(points[0], trail, firsts[case], suspects[case]) if trail and points else []
        searches.append(Search(points, origin_fails, across, undefined, path, far[case].borders))
    return searches


def _leads(batch: LimitState, fails: Mask, only_beta: bool) -> Iterator[Array]:
    """For each case, points in places that the rays may miss."""
    # Inside a min, a narrow corner can hide behind a neighbour with smaller values, so it is searched alone too.
    cornered = [tape for tape in batch.tape.alternatives if tape.has_switches and tape is not batch.tape][:MAX_DESCENTS]
    apart = [search_each(replace(batch, tape=tape), len(fails), only_beta=only_beta) for tape in cornered]
    for case, origin_fails in enumerate(fails.tolist()):
        leads = [np.outer(point.u, _JUST_BEYOND) for each in apart for point in each[case].points[:_LEADS_OF_A_PART]]
        yield np.hstack([*leads, branch_leads(batch.at(case), origin_fails)])


def _path(point: DesignPoint, trail: Trail, first_start: int, suspects: Suspects) -> list[Array]:
    return trail.path(first_start + point.start) if point.by_iteration else [suspects.u[:, point.start], point.u]


def _iterated(
    batch: LimitState, fails: Mask, across: Sequence[Array], trail: Trail | None
) -> tuple[list[Ends], np.ndarray]:
    """The ends of each case, and the place of its first start among all."""
    means = batch.space.to_normal(batch.space.means, len(fails))
    # The free starts leave flat spots and saddles, and reach regions that no ray met.
    free = directions(batch.space.size)[:, -_FREE_STARTS:]
    starts = [np.hstack([means[:, [case]], free, each]) for case, each in enumerate(across)]
    counts = [each.shape[1] for each in starts]
    cases, firsts = np.repeat(np.arange(len(fails)), counts), np.cumsum([0, *counts])
    states = batch.at(cases)
    ends = iterate(states, np.hstack(starts), TOLERANCE if trail else TOLERANCE_FOR_BETA, trail)
    sound = crosses(states, ends, fails[cases])
    return [Ends(ends.u[:, a:b], sound[a:b], ends.gap[a:b]) for a, b in pairwise(firsts)], firsts


def _scan(state: LimitState, origin_fails: bool, hints: Array) -> tuple[Array, Array]:
    """Along rays from the origin: the first points across the limit state, and the first undefined ones."""
    rays = directions(state.space.size)
    values = ray_scan(len(rays)).margins(state).reshape(-1, len(RADII))
    across, undefined = (
        (rays * RADII[found.argmax(axis=1)])[:, found.any(axis=1)]
        for found in (is_across(values, origin_fails), np.isnan(values))
    )
    if hints.size:
        hints = by_distance(hints[:, is_across(state.value(hints), origin_fails)])
        further = hints[:, _NEAREST_HINTS :: max(hints.shape[1] // _FURTHER_HINTS, 1)]
        across = np.hstack([across, hints[:, :_NEAREST_HINTS], further])
    return by_distance(across), by_distance(undefined)


def _reached(origin_fails: bool, ends: Ends) -> list[DesignPoint]:
    """Of equally near ends the earliest start is kept, which is the mean where that arrives."""
    sign, radii = -1 if origin_fails else 1, np.linalg.norm(ends.u, axis=0)
    return [
        DesignPoint(ends.u[:, at], sign * radii[at], at) for at in _distinct(ends.u, np.flatnonzero(ends.converged))
    ]


def _nearest_first(points: list[DesignPoint], across: Array) -> list[DesignPoint]:
    """Empty where a point across the limit state is nearer than all of them."""
    if len(points) > 1:
        points = [points[at] for at in _distinct(np.array([point.u for point in points]).T, np.arange(len(points)))]
    is_beaten = points and across.size and abs(points[0].beta) > np.linalg.norm(across[:, 0]) + CLEARLY_NEARER
    return [] if is_beaten else points


def _distinct(points: Array, candidates: np.ndarray) -> Iterator[int]:
    radii = np.linalg.norm(points, axis=0)
    for _ in range(_MAX_POINTS):
        if not len(candidates):
            return
        chosen = candidates[np.argmax(radii[candidates] <= radii[candidates].min() + _SAME_DISTANCE)]
        yield int(chosen)
        apart = np.linalg.norm(points[:, candidates] - points[:, [chosen]], axis=0)
        candidates = candidates[apart > SAME_POINT * max(radii[chosen], 1)]
