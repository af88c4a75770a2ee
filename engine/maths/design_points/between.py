"""β of the cases between two anchors, which were searched in full and lend what they found."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Mask
from ..formula.tape import Tape
from ..probability.space import LimitState
from .borders import stays_clear
from .corners import is_across
from .iteration import TOLERANCE_FOR_BETA, Ends, iterate
from .scan import directions
from .search import SAME_POINT, Search, crosses, origins_fail

MOST_CASES = 1_000
_POINTS_PER_ANCHOR = 4
_SAME_DIRECTION = 0.98  # the cosine between two design points
_ROUGHLY = 0.03  # a tolerance that shows where a start is heading
_JUST_INSIDE = 0.999
_CHECKED_DIRECTIONS, _DIRECTIONS_APART = 12, 40


class _Span(NamedTuple):
    cases: np.ndarray  # from one anchor to the next
    left: Search
    right: Search


class _Starts(NamedTuple):
    cases: np.ndarray
    u: Array  # one for each case
    is_lent: bool = False
    piece: np.ndarray | None = None  # the choices of the switches at the smooth design point that was lent


def betas_between(batch: LimitState, anchors: np.ndarray, searches: Sequence[Search]) -> tuple[Array, Mask]:
    """β of each case up to the last anchor, and where it can be trusted."""
    count = anchors[-1] + 1
    is_smooth = [all(point.by_iteration for point in each.points[:2]) for each in searches]
    spans = [
        _Span(np.arange(anchors[at], anchors[at + 1] + 1), searches[at], searches[at + 1])
        for at in range(len(anchors) - 1)
        if all(is_smooth[at : at + 2])
    ]
    means = batch.space.to_normal(batch.space.means, count)
    starts = [_Starts(span.cases, means[:, span.cases]) for span in spans]
    starts += [each for span in spans for each in _lent_points(batch, span)]
    betas = _checked_betas(batch, count, starts) if starts else np.full(count, np.nan)
    # A piece that was too far off to search at an anchor must stay so up to the next.
    for border, lent in _lent_borders(spans).items():
        cases, u = _joined(lent)
        betas[cases[~stays_clear(LimitState(batch.space.at(cases), border), u, np.abs(betas[cases]))]] = np.nan
    trusted = np.zeros(count, dtype=bool)
    for span in spans:
        trusted[span.cases] = not np.isnan(betas[span.cases[1:-1]]).any()
    betas[anchors], trusted[anchors] = [each.beta for each in searches], True
    return betas, trusted


def _lent_points(batch: LimitState, span: _Span) -> Iterator[_Starts]:
    for ends in zip_longest(span.left.points[:_POINTS_PER_ANCHOR], span.right.points[:_POINTS_PER_ANCHOR]):
        first, last = (point.u if point else None for point in ends)
        for end, u in _lines(first, last, len(span.cases)):
            piece = batch.at(span.cases[end]).choices(ends[end].u[:, None]) if ends[end].by_iteration else None
            yield _Starts(span.cases, u, is_lent=True, piece=piece)


def _lent_borders(spans: Sequence[_Span]) -> dict[Tape, list[_Starts]]:
    lent = defaultdict[Tape, list[_Starts]](list)
    for cases, left, right in spans:
        for border in left.borders | right.borders:
            lines = _lines(left.borders.get(border), right.borders.get(border), len(cases))
            lent[border] += (_Starts(cases, u) for _, u in lines)
    return lent


def _lines(first: Array | None, last: Array | None, count: int) -> Iterator[tuple[int, Array]]:
    """A start for each case of a span, after the end (0 or −1) whose point it follows."""
    if first is not None and last is not None and _is_same_direction(first, last):  # the same point, moved
        yield 0, first[:, None] + (last - first)[:, None] * (np.arange(count) / (count - 1))
    else:
        yield from ((end, np.tile(u[:, None], count)) for end, u in ((0, first), (-1, last)) if u is not None)


def _is_same_direction(first: Array, last: Array) -> bool:
    return bool(first @ last > _SAME_DIRECTION * np.sqrt((first @ first) * (last @ last)))


def _joined(starts: Sequence[_Starts]) -> tuple[np.ndarray, Array]:
    return np.concatenate([each.cases for each in starts]), np.hstack([each.u for each in starts])


def _checked_betas(batch: LimitState, count: int, starts: Sequence[_Starts]) -> Array:
    """From the nearest end of each case's starts. NaN where there is a sign of a nearer design point."""
    (cases, u), fails = _joined(starts), origins_fail(batch, count)
    is_lent = np.repeat([each.is_lent for each in starts], [len(each.cases) for each in starts])
    states = batch.at(cases)
    ends = _followed(states, cases, u, is_lent)
    sound, radii = crosses(states, ends, fails[cases]), np.linalg.norm(ends.u, axis=0)
    radius = np.full(count, np.nan)
    np.fmin.at(radius, cases[sound], radii[sound])
    # A lent point that stalls further in, or slides into another piece of the formula, may have become a corner.
    radius[cases[is_lent & ~sound & (radii < radius[cases])]] = np.nan
    pieces, first = states.choices(ends.u), 0
    for each in starts:
        own = slice(first, first := first + len(each.cases))
        if each.piece is not None:
            radius[each.cases[(pieces[:, own] != each.piece).any(axis=0)]] = np.nan
    # Nothing inside the sphere through the nearest design point may lie across the limit state.
    inside = np.nan_to_num(_JUST_INSIDE * radius)
    for several in _checked_directions(batch.space.size, count):
        values = batch.tape.value(batch.space.inputs(several * inside))
        radius[is_across(np.broadcast_to(values, (several.shape[1], count)), fails).any(axis=0)] = np.nan
    return np.where(fails, -radius, radius)


def _followed(states: LimitState, cases: np.ndarray, starts: Array, is_lent: Mask) -> Ends:
    """A start from the mean that arrives at a lent point is given up, and does not count as converged."""
    ends = iterate(states, starts, np.where(is_lent, TOLERANCE_FOR_BETA, _ROUGHLY))
    leaders = np.flatnonzero(is_lent & ends.converged)[::-1]
    lent = np.full((len(starts), cases.max() + 1), np.nan)
    lent[:, cases[leaders]] = ends.u.take(leaders, axis=1)
    rough = np.flatnonzero(~is_lent & ends.converged)
    ends.converged[rough], u = False, ends.u.take(rough, axis=1)
    apart = np.linalg.norm(u - lent.take(cases[rough], axis=1), axis=0)
    if (going := rough[~(apart < SAME_POINT * np.linalg.norm(u, axis=0))]).size:
        further = iterate(states.at(going), ends.u.take(going, axis=1), TOLERANCE_FOR_BETA)
        ends.u[:, going], ends.converged[going] = further.u, further.converged
    return ends


def _checked_directions(size: int, count: int) -> Iterator[Array]:
    """By variable, direction and case: the axes, then scattered ones, of which a stretch tries hundreds."""
    for first in range(0, 2 * size, _CHECKED_DIRECTIONS):
        yield directions(size)[:, first : min(first + _CHECKED_DIRECTIONS, 2 * size), None]
    yield _scattered(size)[:, :, :count]


@lru_cache(maxsize=4)
def _scattered(size: int) -> Array:
    shifts = np.arange(_CHECKED_DIRECTIONS)[:, None] * _DIRECTIONS_APART
    points = np.random.default_rng(size).standard_normal((size, MOST_CASES + _CHECKED_DIRECTIONS * _DIRECTIONS_APART))
    return (points / np.linalg.norm(points, axis=0)).take(shifts + np.arange(MOST_CASES), axis=1)
