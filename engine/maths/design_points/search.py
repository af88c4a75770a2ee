"""Finds the nearest design point, and the others, from many starts. It uses no seed of the user's.

1. A scan along rays from the origin finds points across the limit state. So do the parts of a min and rare branches.
2. JC starts from the mean, from each of those points, and from a few free ones.
3. Where it cannot settle, as at a corner, constrained minimisation takes over.
4. The nearest end is the design point, unless a point across the limit state is known to be nearer still.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..arrays import Array, Mask
from ..probability.space import LimitState
from .branches import branch_leads
from .corners import Nearest, PieceSolver, is_across
from .iteration import Ends, iterate

_RADII = np.array([*np.arange(0.4, 6.1, 0.4), 7, 8, 10, 13, 17, 23, 30, 37])
_RANDOM_DIRECTIONS = 96
_FREE_STARTS = 8
_MAX_POINTS = 48
_MAX_DESCENTS = 10
_RAYS_IN_A_PLANE = 64
_LEADS_OF_A_PART = 4
_JUST_BEYOND = (1.001, 1.05)  # times a design point, to be across its limit state
_NEAREST_HINTS, _FURTHER_HINTS = 32, 96
_STALLED_FIRST = 3  # ends of JC that did not converge, tried before the scan's further points

# Distances in normal space.
_SAME_DISTANCE = 1e-5
_CLEARLY_NEARER = 1e-3
_NEARLY_THERE = 0.1  # from the limit state, for an end that did not converge to be worth following up
_SAME_POINT = 0.05  # as a share of the distance from the origin


@dataclass(frozen=True)
class DesignPoint:
    u: Array
    beta: float  # negative where the origin fails
    start: Array
    by_iteration: bool = True  # False where constrained minimisation found it
    is_corner: bool = False


@dataclass(frozen=True)
class Search:
    points: Sequence[DesignPoint]  # nearest first; empty unless the nearest one is known
    origin_fails: bool
    across: Array  # points that are known to lie on the other side of the limit state
    undefined: Array  # points at which the formula has no value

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


@lru_cache(maxsize=16)
def directions(size: int) -> Array:
    """Unit vectors: both ways along each axis, then scattered ones."""
    if size == 2:
        # Evenly spaced and off the axes, in an order in which any few in a row point well apart.
        turns = np.arange(_RAYS_IN_A_PLANE) * 27 % _RAYS_IN_A_PLANE
        angles = turns * np.pi / (_RAYS_IN_A_PLANE / 2) + 0.02
        scattered = np.array([np.cos(angles), np.sin(angles)])
    else:
        scattered = np.random.default_rng(size).standard_normal((size, _RANDOM_DIRECTIONS if size > 1 else 0))
    return np.hstack([np.eye(size), -np.eye(size), scattered / np.linalg.norm(scattered, axis=0)])


@lru_cache(maxsize=4)
def scan_points(size: int) -> Array:
    """Points along each of the directions, ray after ray."""
    return (directions(size)[:, :, None] * _RADII).reshape(size, -1)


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


def search_each(batch: LimitState, count: int, hints: Array | None = None) -> list[Search]:
    fails, size = origins_fail(batch, count), batch.space.size
    if not size:
        return [Search((), bool(each), np.empty((0, 0)), np.empty((0, 0))) for each in fails]
    means = batch.space.to_normal(batch.space.means, count)
    # Inside a min, a narrow corner can hide behind a neighbour with smaller values, so it is searched alone too.
    cornered = [tape for tape in batch.tape.alternatives if tape.has_switches and tape is not batch.tape]
    apart = [search_each(replace(batch, tape=tape), count) for tape in cornered[:_MAX_DESCENTS]]
    scans = []
    for case in range(count):
        leads = [np.outer(point.u, _JUST_BEYOND) for each in apart for point in each[case].points[:_LEADS_OF_A_PART]]
        leads.append(branch_leads(batch.at(case), scan_points(size), bool(fails[case])))
        scans.append(
            _scan(batch.at(case), fails[case], np.hstack([np.empty((size, 0)) if hints is None else hints, *leads]))
        )
    # The free starts leave flat spots and saddles, and reach regions that no ray met.
    free = directions(size)[:, -_FREE_STARTS:]
    starts = [np.hstack([means[:, [case]], free, across]) for case, (across, _) in enumerate(scans)]
    cases = np.repeat(np.arange(count), [each.shape[1] for each in starts])
    states = batch.at(cases)
    ends = iterate(states, np.hstack(starts))
    sound = crosses(states, ends, fails[cases])
    searches = []
    for case, (across, undefined) in enumerate(scans):
        own = Ends(ends.u[:, cases == case], sound[cases == case], ends.gap[cases == case])
        points = _design_points(batch.at(case), bool(fails[case]), starts[case], own, across)
        searches.append(Search(points, bool(fails[case]), across, undefined))
    return searches


def _scan(state: LimitState, origin_fails: bool, hints: Array) -> tuple[Array, Array]:
    """Along rays from the origin: the first points across the limit state, and the first undefined ones."""
    rays = directions(state.space.size)
    values = state.value(scan_points(len(rays))).reshape(-1, len(_RADII))
    across, undefined = (
        (rays * _RADII[found.argmax(axis=1)])[:, found.any(axis=1)]
        for found in (is_across(values, origin_fails), np.isnan(values))
    )
    if hints.size:
        hints = by_distance(hints[:, is_across(state.value(hints), origin_fails)])
        further = hints[:, _NEAREST_HINTS :: max(hints.shape[1] // _FURTHER_HINTS, 1)]
        across = np.hstack([across, hints[:, :_NEAREST_HINTS], further])
    return by_distance(across), by_distance(undefined)


def by_distance(points: Array) -> Array:
    return points[:, np.linalg.norm(points, axis=0).argsort(kind="stable")]


def _design_points(
    state: LimitState, origin_fails: bool, starts: Array, ends: Ends, across: Array
) -> list[DesignPoint]:
    sign, radii = -1 if origin_fails else 1, np.linalg.norm(ends.u, axis=0)
    # Of equally near ends the earliest start is kept, which is the mean where that arrives.
    points = [
        DesignPoint(ends.u[:, at], sign * radii[at], starts[:, at])
        for at in _distinct(ends.u, np.flatnonzero(ends.converged))
    ]
    for start, found in _by_minimising(state, origin_fails, points, across, ends):
        points.append(DesignPoint(found.u, sign * found.distance, start, by_iteration=False, is_corner=found.is_corner))
    if not points:
        return []
    points = [points[at] for at in _distinct(np.array([point.u for point in points]).T, np.arange(len(points)))]
    is_nearest = not across.size or abs(points[0].beta) <= np.linalg.norm(across[:, 0]) + _CLEARLY_NEARER
    return points if is_nearest else []


def _distinct(points: Array, candidates: np.ndarray) -> Iterator[int]:
    radii = np.linalg.norm(points, axis=0)
    for _ in range(_MAX_POINTS):
        if not len(candidates):
            return
        chosen = candidates[np.argmax(radii[candidates] <= radii[candidates].min() + _SAME_DISTANCE)]
        yield int(chosen)
        apart = np.linalg.norm(points[:, candidates] - points[:, [chosen]], axis=0)
        candidates = candidates[apart > _SAME_POINT * max(radii[chosen], 1)]


def _by_minimising(
    state: LimitState, origin_fails: bool, points: Sequence[DesignPoint], across: Array, ends: Ends
) -> Iterator[tuple[Array, Nearest]]:
    """Follow up each point that lies in a piece with no design point yet, or nearer than the one it has."""
    unsettled = (
        ~ends.converged & np.isfinite(ends.u).all(axis=0) & (state.tape.has_switches | (ends.gap < _NEARLY_THERE))
    )
    stalled = ends.u[:, unsettled][:, np.nan_to_num(ends.gap[unsettled], nan=np.inf).argsort(kind="stable")]
    suspects = np.hstack([across[:, :1], stalled[:, :_STALLED_FIRST], across[:, 1:], stalled[:, _STALLED_FIRST:]])
    solver, descents, known = PieceSolver(state, origin_fails), 0, {}
    if points:
        located = zip(state.branches(np.array([point.u for point in points]).T), points, strict=True)
        known = {branches: abs(point.beta) for branches, point in reversed(list(located))}
    radii = np.linalg.norm(suspects, axis=0).tolist()
    for at, branches in enumerate(state.branches(suspects) if radii else ()):
        if radii[at] < known.get(branches, math.inf) - _CLEARLY_NEARER:
            found = solver.descend(suspects[:, at], branches)
            known[branches] = min(radii[at], found.distance) if found else radii[at]
            if found:
                yield suspects[:, at], found
            if (descents := descents + 1) == _MAX_DESCENTS:
                return
