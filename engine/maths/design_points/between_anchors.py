"""Solves a long sweep quickly, given a full search of a few of its cases, the anchors.

Each case in the segment between two anchors is iterated from the mean, and from the design points of those anchors.
That is far cheaper than a full search, but could miss a design point that appears only within the segment. So no case
of a segment is trusted if any of them shows one of these signs:

- An anchor's design point is a corner, which the iteration cannot follow.
- A start from an anchor stalls nearer the origin than the answer, or ends in another piece of the formula.
- A piece that was too far off to search at an anchor comes within the distance β.
- A trial point just inside the distance β lies across the limit state.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Mask
from ..formula.tape import Tape
from ..probability.space import LimitState
from .corners import is_across
from .far_pieces import stays_clear
from .iteration import TOLERANCE_FOR_BETA, IterationEnds, iterate
from .scan import directions
from .search import SAME_POINT, Search, are_design_points, origins_fail

MOST_CASES = 1_000  # in one call; `batch` cuts a longer sweep into parts
_POINTS_PER_ANCHOR = 4
_SAME_DIRECTION = 0.98  # the cosine between two design points
_ROUGHLY = 0.03  # a tolerance that shows where a start is heading
_JUST_INSIDE = 0.999  # A trial point lies at this share of the distance β.
_CHECKED_DIRECTIONS = 12  # Each case tries this many scattered directions, besides the axes.
_DIRECTIONS_APART = 40  # Cases draw on one list of directions, and those closer together than this share none.


class _Segment(NamedTuple):
    cases: np.ndarray  # from one anchor to the next
    left: Search
    right: Search


class _Starts(NamedTuple):
    """One start for each case of a segment."""

    cases: np.ndarray
    u: Array  # (variables, cases)
    is_from_anchor: bool = False
    piece: np.ndarray | None = None  # each switch's choice at the anchor's design point, unless that is a corner


def betas_between(batch: LimitState, anchors: np.ndarray, searches: Sequence[Search]) -> tuple[Array, Mask]:
    """β of each case from the first anchor to the last, and whether it can be trusted. Both have the shape (cases,).

    `anchors` has the rising case numbers of the anchors, from 0, and `searches` has the full search of each.
    """
    count = anchors[-1] + 1
    is_smooth = [all(point.by_iteration for point in each.points[:2]) for each in searches]
    segments = [
        _Segment(np.arange(anchors[at], anchors[at + 1] + 1), searches[at], searches[at + 1])
        for at in range(len(anchors) - 1)
        if all(is_smooth[at : at + 2])
    ]
    means = batch.space.to_normal(batch.space.means, count)
    starts = [_Starts(segment.cases, means[:, segment.cases]) for segment in segments]
    starts += [each for segment in segments for each in _starts_from_anchors(batch, segment)]
    betas = _checked_betas(batch, count, starts) if starts else np.full(count, np.nan)
    # A piece that was too far off to search at an anchor must stay so up to the next.
    for border, border_starts in _border_starts(segments).items():
        cases, u = _joined(border_starts)
        is_clear = stays_clear(LimitState(batch.space.at(cases), border), u, np.abs(betas[cases]))
        betas[cases[~is_clear]] = np.nan
    trusted = np.zeros(count, dtype=bool)
    for segment in segments:
        trusted[segment.cases] = not np.isnan(betas[segment.cases[1:-1]]).any()
    betas[anchors] = [each.beta for each in searches]
    trusted[anchors] = True
    return betas, trusted


def _starts_from_anchors(batch: LimitState, segment: _Segment) -> Iterator[_Starts]:
    """Starts for the cases of a segment, from the nearest few design points of the anchors on either side."""
    for ends in zip_longest(segment.left.points[:_POINTS_PER_ANCHOR], segment.right.points[:_POINTS_PER_ANCHOR]):
        first, last = (point.u if point else None for point in ends)
        for end, u in _interpolated(first, last, len(segment.cases)):
            piece = batch.at(segment.cases[end]).choices(ends[end].u[:, None]) if ends[end].by_iteration else None
            yield _Starts(segment.cases, u, is_from_anchor=True, piece=piece)


def _border_starts(segments: Sequence[_Segment]) -> dict[Tape, list[_Starts]]:
    """For each border that an anchor found to be far off, starts from which to measure it in the cases nearby."""
    starts = defaultdict[Tape, list[_Starts]](list)
    for cases, left, right in segments:
        for border in left.borders | right.borders:
            lines = _interpolated(left.borders.get(border), right.borders.get(border), len(cases))
            starts[border] += (_Starts(cases, u) for _, u in lines)
    return starts


def _interpolated(first: Array | None, last: Array | None, count: int) -> Iterator[tuple[int, Array]]:
    """Starts for `count` cases, (variables, count), from a point of the left anchor and one of the right.

    Points in about the same direction are one design point that has moved, so the starts lie on the line between them.
    Otherwise each point is a start for every case. With the starts comes the end that they follow: 0 or −1.
    """
    if first is not None and last is not None and _is_same_direction(first, last):  # the same point, moved
        yield 0, first[:, None] + (last - first)[:, None] * (np.arange(count) / (count - 1))
    else:
        yield from ((end, np.tile(u[:, None], count)) for end, u in ((0, first), (-1, last)) if u is not None)


def _is_same_direction(first: Array, last: Array) -> bool:
    return bool(first @ last > _SAME_DIRECTION * np.sqrt((first @ first) * (last @ last)))


def _joined(starts: Sequence[_Starts]) -> tuple[np.ndarray, Array]:
    """The case of each start, and all the starts as the columns of one array."""
    return np.concatenate([each.cases for each in starts]), np.hstack([each.u for each in starts])


def _checked_betas(batch: LimitState, count: int, starts: Sequence[_Starts]) -> Array:
    """β of each case, from the nearest end of its starts. NaN where there is a sign of a nearer design point."""
    cases, u = _joined(starts)
    fails = origins_fail(batch, count)
    is_from_anchor = np.repeat([each.is_from_anchor for each in starts], [len(each.cases) for each in starts])
    states = batch.at(cases)
    ends = _iterate_starts(states, cases, u, is_from_anchor)
    sound = are_design_points(states, ends, fails[cases])
    radii = np.linalg.norm(ends.u, axis=0)
    radius = np.full(count, np.nan)  # of each case's nearest design point
    np.fmin.at(radius, cases[sound], radii[sound])
    # Where an anchor's point stalls further in, or slides into another piece, it may have become a corner.
    radius[cases[is_from_anchor & ~sound & (radii < radius[cases])]] = np.nan
    pieces = states.choices(ends.u)
    first = 0
    for each in starts:
        own = slice(first, first + len(each.cases))
        first = own.stop
        if each.piece is not None:
            radius[each.cases[(pieces[:, own] != each.piece).any(axis=0)]] = np.nan
    # Nothing inside the sphere through the nearest design point may lie across the limit state.
    inside = np.nan_to_num(_JUST_INSIDE * radius)
    for several in _checked_directions(batch.space.size, count):
        values = batch.tape.value(batch.space.inputs(several * inside))
        radius[is_across(np.broadcast_to(values, (several.shape[1], count)), fails).any(axis=0)] = np.nan
    return np.where(fails, -radius, radius)


def _iterate_starts(states: LimitState, cases: np.ndarray, starts: Array, is_from_anchor: Mask) -> IterationEnds:
    """Iterates all starts, and saves time on those from the mean, which mostly repeat a start from an anchor.

    They are first iterated roughly. One that is heading for a design point already found is dropped, and does not count
    as converged. The others are finished.
    """
    ends = iterate(states, starts, np.where(is_from_anchor, TOLERANCE_FOR_BETA, _ROUGHLY))
    # Each case's design point from its first anchor start that converged. In reverse, the first is written last.
    from_anchor = np.flatnonzero(is_from_anchor & ends.converged)[::-1]
    found = np.full((len(starts), cases.max() + 1), np.nan)
    found[:, cases[from_anchor]] = ends.u.take(from_anchor, axis=1)
    rough = np.flatnonzero(~is_from_anchor & ends.converged)
    ends.converged[rough] = False
    u = ends.u.take(rough, axis=1)
    apart = np.linalg.norm(u - found.take(cases[rough], axis=1), axis=0)
    is_repeat = apart < SAME_POINT * np.linalg.norm(u, axis=0)
    going = rough[~is_repeat]
    if going.size:
        further = iterate(states.at(going), ends.u.take(going, axis=1), TOLERANCE_FOR_BETA)
        ends.u[:, going], ends.converged[going] = further.u, further.converged
    return ends


def _checked_directions(size: int, count: int) -> Iterator[Array]:
    """Unit vectors for the trial points, a few at a time: the axes, then scattered ones.

    Each lot has the shape (variables, directions, cases), or (variables, directions, 1) where the cases share it.
    """
    for first in range(0, 2 * size, _CHECKED_DIRECTIONS):
        yield directions(size)[:, first : min(first + _CHECKED_DIRECTIONS, 2 * size), None]
    yield _scattered(size)[:, :, :count]


@lru_cache(maxsize=4)
def _scattered(size: int) -> Array:
    """Random unit vectors that differ from case to case, so that a segment as a whole tries hundreds of directions."""
    shifts = np.arange(_CHECKED_DIRECTIONS)[:, None] * _DIRECTIONS_APART
    points = np.random.default_rng(size).standard_normal((size, MOST_CASES + _CHECKED_DIRECTIONS * _DIRECTIONS_APART))
    return (points / np.linalg.norm(points, axis=0)).take(shifts + np.arange(MOST_CASES), axis=1)
