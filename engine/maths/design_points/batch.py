"""The reliability index of every case in a batch, such as the points of a sweep."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from ..arrays import Array, Mask
from ..probability.space import LimitState
from .corners import is_across
from .iteration import iterate
from .search import DesignPoint, Search, crosses, directions, origins_fail, search_each

_SEARCHED_IN_FULL = 40  # up to this many cases, each is searched exactly as it would be alone
_ANCHORS = 5
_POINTS_PER_ANCHOR = 4
_BLOCK = 1_000
_CHECKED_DIRECTIONS = 12  # for each case
# A slow formula is searched a few cases at a time, so that it can be cancelled.
_COSTLY, _COSTLY_AT_ONCE, _CORNERED_AT_ONCE = 200, 4, 20
_ROUNDING = 1e-13
_JUST_INSIDE = 0.999
_SAME_DIRECTION = 0.98  # the cosine between two design points


class _Starts(NamedTuple):
    cases: np.ndarray
    u: Array  # one for each case
    is_lent: bool = False
    piece: np.ndarray | None = None  # the choices of the switches at the smooth design point that was lent


def series_beta(betas: Array) -> Array:
    """β of the summed probabilities of the mechanisms along the first axis. It is −∞ once they reach 1."""
    if len(betas) == 1:
        return betas[0]
    with np.errstate(all="ignore"):
        return -ndtri_exp(np.minimum(logsumexp(log_ndtr(-betas), axis=0), 0))


def batch_betas(batch: LimitState, count: int, progress: Callable[[float], None]) -> Array:
    """Neighbouring cases are alike, so a few anchors are searched in full and lend their design points to the rest.

    A stretch in which any case fails its check gets anchors of its own, until it is short enough to search in full.
    """
    betas, is_known = np.full(count, np.nan), np.zeros(count, dtype=bool)
    waiting, doubtful = list(_stretches(batch, count)), []
    while waiting:
        cases = waiting.pop()
        if len(cases) <= _SEARCHED_IN_FULL or not batch.space.size:
            doubtful += cases.tolist()
            continue
        progress(float(is_known.mean()))
        betas[cases], is_known[cases] = _from_anchors(batch.at(cases), len(cases))
        unknown = cases[~is_known[cases]]
        waiting += np.split(unknown, np.flatnonzero(np.diff(unknown) > 1) + 1)
    doubtful.sort()
    at_once = (
        _COSTLY_AT_ONCE if batch.cost > _COSTLY else _CORNERED_AT_ONCE if batch.tape.has_switches else _SEARCHED_IN_FULL
    )
    for first in range(0, len(doubtful), at_once):
        progress(1 - (len(doubtful) - first) / count)
        cases = np.array(doubtful[first : first + at_once])
        betas[cases] = [each.beta for each in search_each(batch.at(cases), len(cases))]
    return betas


def _stretches(batch: LimitState, count: int) -> Iterator[np.ndarray]:
    for first in range(0, count, _BLOCK):
        cases = np.arange(first, min(first + _BLOCK, count))
        yield from np.split(cases, _turns(batch.at(cases), len(cases)) if len(cases) > _SEARCHED_IN_FULL else [])


def _turns(batch: LimitState, count: int) -> np.ndarray:
    """The cases at which, at the origin, a switch flips or a part of the formula starts or stops rising.

    Anchors on either side would miss what happens there, as in where(abs(t - 10) < 1, …) or at the low of (t - 10)^2.
    """
    origins = np.zeros((batch.space.size, count))
    turns = np.count_nonzero(np.diff(batch.choices(origins)), axis=0) > 0
    if parts := [part for part in batch.tape.run(batch.space.inputs(origins)) if np.size(part) == count]:
        values = np.array(parts)
        turns[1:] |= np.diff(np.diff(values) > _ROUNDING * np.abs(values[:, 1:])).any(axis=0)
    return np.flatnonzero(turns) + 1


def _from_anchors(batch: LimitState, count: int) -> tuple[Array, Mask]:
    """β, and where it can be trusted."""
    anchors = np.linspace(0, count - 1, _ANCHORS).round().astype(int)
    searches = search_each(batch.at(anchors), _ANCHORS)
    is_smooth = [all(point.by_iteration for point in each.points[:2]) for each in searches]
    spans = {
        at: np.arange(anchors[at], anchors[at + 1] + 1) for at in range(_ANCHORS - 1) if all(is_smooth[at : at + 2])
    }
    means = batch.space.to_normal(batch.space.means, count)
    starts = [_Starts(span, means[:, span]) for span in spans.values()]
    starts += [each for at, span in spans.items() for each in _lent(batch, span, searches[at], searches[at + 1])]
    betas = _checked_betas(batch, count, starts) if starts else np.full(count, np.nan)
    trusted = np.zeros(count, dtype=bool)
    for span in spans.values():
        trusted[span] = not np.isnan(betas[span[1:-1]]).any()
    betas[anchors], trusted[anchors] = [each.beta for each in searches], True
    return betas, trusted


def _lent(batch: LimitState, span: np.ndarray, left: Search, right: Search) -> Iterator[_Starts]:
    def starts(point: DesignPoint, anchor: int, towards: DesignPoint) -> _Starts:
        u = point.u[:, None] + np.outer(towards.u - point.u, np.linspace(0, 1, len(span)))
        piece = batch.at(anchor).choices(point.u[:, None]) if point.by_iteration else None
        return _Starts(span, u, is_lent=True, piece=piece)

    for first, last in zip_longest(left.points[:_POINTS_PER_ANCHOR], right.points[:_POINTS_PER_ANCHOR]):
        if first and last and first.u @ last.u > _SAME_DIRECTION * abs(first.beta * last.beta):  # the same point, moved
            yield starts(first, span[0], towards=last)
        else:
            yield from (starts(point, at, point) for point, at in ((first, span[0]), (last, span[-1])) if point)


def _checked_betas(batch: LimitState, count: int, starts: list[_Starts]) -> Array:
    """From the nearest end of each case's starts. NaN where there is a sign of a nearer design point."""
    cases = np.concatenate([each.cases for each in starts])
    fails, states = origins_fail(batch, count), batch.at(cases)
    ends = iterate(states, np.hstack([each.u for each in starts]))
    sound, radii = crosses(states, ends, fails[cases]), np.linalg.norm(ends.u, axis=0)
    radius = np.full(count, np.nan)
    np.fmin.at(radius, cases[sound], radii[sound])
    # A lent point that stalls further in, or slides into another piece of the formula, may have become a corner.
    stalls, pieces, first = ~sound & (radii < radius[cases]), states.choices(ends.u), 0
    for each in starts:
        own = slice(first, first := first + len(each.cases))
        if each.is_lent:
            radius[each.cases[stalls[own]]] = np.nan
        if each.piece is not None:
            radius[each.cases[(pieces[:, own] != each.piece).any(axis=0)]] = np.nan
    # Nothing inside the sphere through the nearest design point may lie across the limit state.
    inside = np.nan_to_num(_JUST_INSIDE * radius)
    for direction in _checked_directions(batch.space.size, count):
        radius[is_across(batch.value(direction * inside), fails)] = np.nan
    return np.where(fails, -radius, radius)


def _checked_directions(size: int, count: int) -> Iterator[Array]:
    """The axes, then scattered ones. Those differ from case to case, so that a stretch tries hundreds of them."""
    yield from directions(size).T[: 2 * size, :, None]
    scattered = _scattered(size)
    yield from (scattered[:, first : first + count] for first in np.arange(_CHECKED_DIRECTIONS) * _SEARCHED_IN_FULL)


@lru_cache(maxsize=4)
def _scattered(size: int) -> Array:
    points = np.random.default_rng(size).standard_normal((size, _BLOCK + _CHECKED_DIRECTIONS * _SEARCHED_IN_FULL))
    return points / np.linalg.norm(points, axis=0)
