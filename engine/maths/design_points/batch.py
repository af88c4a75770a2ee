"""The reliability index of every case in a batch, such as the points of a sweep.

A full search of each of a thousand cases is slow, and neighbouring cases are alike. So a long batch is cut into
*stretches*, within which the formula behaves evenly. A few cases of each stretch, the *anchors*, get a full search, and
`between_anchors` solves the rest from their design points. A run of cases that it cannot vouch for becomes a new
stretch with anchors of its own, until a stretch is so short that every case is an anchor.
"""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from ..arrays import Array, Mask
from ..probability.space import LimitState
from .between_anchors import MOST_CASES, betas_between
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
    """β of each of the `count` cases, (count,). It is NaN where a search failed, and infinite where nothing crosses 0.

    The cases must be in order, so that neighbours are alike. The last `apart` of them are exempt from that, and get a
    full search. `progress` is called with the share that is done, and may raise to cancel.
    """
    betas = np.full(count, np.nan)
    is_known = np.zeros(count, dtype=bool)
    waiting = [*_stretches(batch, count - apart), *np.arange(count - apart, count)[:, None]]
    while any(len(cases) for cases in waiting):
        stretches = [(cases, _anchors(len(cases), batch)) for cases in waiting if len(cases)]
        all_anchors = np.concatenate([cases[anchors] for cases, anchors in stretches])
        searches = _searches(batch, all_anchors, is_known, progress)
        waiting = []
        for cases, anchors in stretches:
            own = list(islice(searches, len(anchors)))
            if len(anchors) == len(cases):
                betas[cases] = [each.beta for each in own]
                is_known[cases] = True
                continue
            betas[cases], is_known[cases] = betas_between(batch.at(cases), anchors, own)
            # Each unbroken run of cases that are still unknown becomes a stretch of the next round.
            unknown = cases[~is_known[cases]]
            waiting += np.split(unknown, np.flatnonzero(np.diff(unknown) > 1) + 1)
    return betas


def _anchors(count: int, batch: LimitState) -> np.ndarray:
    """The positions, within a stretch of `count` cases, of those that get a full search."""
    if count <= _SEARCHED_IN_FULL or not batch.space.size:
        return np.arange(count)
    return np.linspace(0, count - 1, _ANCHORS).round().astype(int)


def _searches(
    batch: LimitState, cases: np.ndarray, is_known: Mask, progress: Callable[[float], None]
) -> Iterator[Search]:
    """A full search of each of these cases, a few at a time, with a report of progress between them."""
    if batch.cost > _COSTLY:
        at_once = _COSTLY_AT_ONCE
    elif batch.tape.has_switches:
        at_once = _CORNERED_AT_ONCE
    else:
        at_once = _SEARCHED_IN_FULL
    known = np.count_nonzero(is_known)
    for first in range(0, len(cases), at_once):
        progress((known + first) / len(is_known))
        some = cases[first : first + at_once]
        yield from search_each(batch.at(some), len(some), only_beta=True)


def _stretches(batch: LimitState, count: int) -> Iterator[np.ndarray]:
    """The case numbers of each stretch."""
    for first in range(0, count, MOST_CASES):
        cases = np.arange(first, min(first + MOST_CASES, count))
        yield from np.split(cases, _turns(batch.at(cases), len(cases)) if len(cases) > _SEARCHED_IN_FULL else [])


def _turns(batch: LimitState, count: int) -> np.ndarray:
    """The cases at which, at the origin, a switch flips or a part of the formula starts or stops rising.

    Anchors on either side would miss what happens there, as in where(abs(t - 10) < 1, …) or at the low of (t - 10)^2.
    """
    origins = np.zeros((batch.space.size, count))
    turns = np.count_nonzero(np.diff(batch.choices(origins)), axis=0) > 0
    varying = [step for step in batch.tape.run(batch.space.inputs(origins)) if np.size(step) == count]
    if varying:
        values = np.array(varying)
        is_rising = np.diff(values) > _ROUNDING * np.abs(values[:, 1:])
        turns[1:] |= np.diff(is_rising).any(axis=0)
    return np.flatnonzero(turns) + 1
