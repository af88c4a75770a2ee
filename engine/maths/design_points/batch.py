"""The reliability index of every case in a batch, such as the points of a sweep."""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from ..arrays import Array, Mask
from ..probability.space import LimitState
from .between import MOST_CASES, betas_between
from .search import Search, search_each

_SEARCHED_IN_FULL = 40  # up to this many cases, each is searched as it would be alone
_ANCHORS = 5
# A slow formula is searched a few cases at a time, so that it can be cancelled.
_COSTLY, _COSTLY_AT_ONCE, _CORNERED_AT_ONCE = 200, 4, 20
_ROUNDING = 1e-13


def series_beta(betas: Array) -> Array:
    """β of the summed probabilities of the mechanisms along the first axis. It is −∞ once they reach 1."""
    if len(betas) == 1:
        return betas[0]
    with np.errstate(all="ignore"):
        return -ndtri_exp(np.minimum(logsumexp(log_ndtr(-betas), axis=0), 0))


def batch_betas(batch: LimitState, count: int, progress: Callable[[float], None], apart: int = 0) -> Array:
    """Neighbouring cases are alike, so a few anchors are searched in full and lend their design points to the rest.

    A stretch in which any case fails its check gets anchors of its own, until it is short enough to search in full.
    The last `apart` cases are no neighbours of the others, and are searched in full.
    """
    betas, is_known = np.full(count, np.nan), np.zeros(count, dtype=bool)
    waiting = [*_stretches(batch, count - apart), *np.arange(count - apart, count)[:, None]]
    while waiting := [cases for cases in waiting if len(cases)]:
        stretches, waiting = [(cases, _anchors(len(cases), batch)) for cases in waiting], []
        searches = _searches(
            batch, np.concatenate([cases[anchors] for cases, anchors in stretches]), is_known, progress
        )
        for cases, anchors in stretches:
            own = list(islice(searches, len(anchors)))
            if len(anchors) == len(cases):
                betas[cases], is_known[cases] = [each.beta for each in own], True
                continue
            betas[cases], is_known[cases] = betas_between(batch.at(cases), anchors, own)
            unknown = cases[~is_known[cases]]
            waiting += np.split(unknown, np.flatnonzero(np.diff(unknown) > 1) + 1)
    return betas


def _anchors(count: int, batch: LimitState) -> np.ndarray:
    if count <= _SEARCHED_IN_FULL or not batch.space.size:
        return np.arange(count)
    return np.linspace(0, count - 1, _ANCHORS).round().astype(int)


def _searches(
    batch: LimitState, cases: np.ndarray, is_known: Mask, progress: Callable[[float], None]
) -> Iterator[Search]:
    at_once = (
        _COSTLY_AT_ONCE if batch.cost > _COSTLY else _CORNERED_AT_ONCE if batch.tape.has_switches else _SEARCHED_IN_FULL
    )
    known = np.count_nonzero(is_known)
    for first in range(0, len(cases), at_once):
        progress((known + first) / len(is_known))
        some = cases[first : first + at_once]
        yield from search_each(batch.at(some), len(some), only_beta=True)


def _stretches(batch: LimitState, count: int) -> Iterator[np.ndarray]:
    for first in range(0, count, MOST_CASES):
        cases = np.arange(first, min(first + MOST_CASES, count))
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
