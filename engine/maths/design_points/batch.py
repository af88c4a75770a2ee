"""The reliability index of every case in a batch, such as the points of a sweep."""

from collections.abc import Callable, Iterator
from itertools import zip_longest

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from ..arrays import Array
from ..probability.space import LimitState
from .corners import is_across
from .iteration import iterate
from .search import Search, crosses, directions, origins_fail, search_each

_SEARCHED_IN_FULL = 40  # up to this many cases, each is searched exactly as it would be alone
_ANCHORS = 5
_POINTS_PER_ANCHOR = 4
_BLOCK = 1_000
_CHECKED_DIRECTIONS = 32
_COSTLY, _COSTLY_AT_ONCE = 200, 4  # a slow formula is searched a few cases at a time, so that it can be cancelled
_JUST_INSIDE = 0.999
_SAME_DIRECTION = 0.98  # the cosine between two design points


def series_beta(betas: Array) -> Array:
    """β of the summed probabilities of the mechanisms along the first axis. It is −∞ once they reach 1."""
    if len(betas) == 1:
        return betas[0]
    with np.errstate(all="ignore"):
        return -ndtri_exp(np.minimum(logsumexp(log_ndtr(-betas), axis=0), 0))


def batch_betas(batch: LimitState, count: int, progress: Callable[[float], None]) -> Array:
    """Neighbouring cases are alike, so a few are searched in full and lend their design points to the rest.

    Any case that then fails its own check is searched in full too.
    """
    betas = np.full(count, np.nan)
    if count > _SEARCHED_IN_FULL and batch.space.size:
        for first in range(0, count, _BLOCK):
            progress(first / count / 2)
            cases = np.arange(first, min(first + _BLOCK, count))
            betas[cases] = _from_anchors(batch.at(cases), len(cases))
    doubtful = np.flatnonzero(np.isnan(betas))
    at_once = _COSTLY_AT_ONCE if batch.tape.has_switches or batch.cost > _COSTLY else _SEARCHED_IN_FULL
    for first in range(0, len(doubtful), at_once):
        progress(0.5 + first / len(doubtful) / 2)
        cases = doubtful[first : first + at_once]
        betas[cases] = [each.beta for each in search_each(batch.at(cases), len(cases))]
    return betas


def _from_anchors(batch: LimitState, count: int) -> Array:
    anchors = np.linspace(0, count - 1, _ANCHORS).round().astype(int)
    searches = search_each(batch.at(anchors), _ANCHORS)
    means = batch.space.to_normal(batch.space.means, count)
    owners, starts, trusted = [], [], np.ones(count, dtype=bool)
    for at in range(_ANCHORS - 1):
        span = np.arange(anchors[at], anchors[at + 1] + 1)
        trusted[span] &= all(point.by_iteration for each in searches[at : at + 2] for point in each.points[:2])
        for start in _starts(searches[at], searches[at + 1], means[:, span]):
            owners.append(span)
            starts.append(start)
    cases, fails = np.concatenate(owners), origins_fail(batch, count)
    states = batch.at(cases)
    ends = iterate(states, np.hstack(starts))
    sound = crosses(states, ends, fails[cases])
    radius = np.full(count, np.nan)
    np.fmin.at(radius, cases[sound], np.linalg.norm(ends.u[:, sound], axis=0))
    # Nothing inside the sphere through the nearest design point may lie across the limit state.
    for direction in directions(batch.space.size).T[: 2 * batch.space.size + _CHECKED_DIRECTIONS]:
        trusted &= ~is_across(batch.value(direction[:, None] * np.nan_to_num(_JUST_INSIDE * radius)), fails)
    return np.where(trusted, np.where(fails, -radius, radius), np.nan)


def _starts(left: Search, right: Search, means: Array) -> Iterator[Array]:
    yield means
    along = np.linspace(0, 1, means.shape[1])
    for first, last in zip_longest(left.points[:_POINTS_PER_ANCHOR], right.points[:_POINTS_PER_ANCHOR]):
        if first and last and first.u @ last.u > _SAME_DIRECTION * abs(first.beta * last.beta):  # the same point, moved
            yield np.outer(first.u, 1 - along) + np.outer(last.u, along)
        else:
            yield from (np.broadcast_to(point.u[:, None], means.shape) for point in (first, last) if point)
