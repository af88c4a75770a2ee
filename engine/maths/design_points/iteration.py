"""The JC (Rackwitz–Fiessler) iteration, for many starts at once.

Replacing each variable by the normal with the same cdf and pdf, and linearising, is the Hasofer–Lind step in normal
space. The line search on a merit function follows Zhang and Der Kiureghian (1995).
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Mask
from ..probability.space import LimitState

TOLERANCE = 1e-6  # of a step, relative to the distance from the origin
MAX_ITERATIONS = 60
_SHORTER_STEPS = 0.4 ** np.arange(1, 9)
_CELLS_AT_ONCE = 4_000_000
_FEW_CELLS = 8_000  # so few that trying every shorter step at once costs little more than trying one


@dataclass(frozen=True)
class Ends:
    u: Array
    converged: Mask
    gap: Array  # the linearised distance that was left to the limit state


def iterate(state: LimitState, starts: Array, path: list[Array] | None = None) -> Ends:
    """Where each start ends. With one start, `path` collects every point on the way."""
    count = starts.shape[1]
    ends = Ends(starts.copy(), np.zeros(count, dtype=bool), np.full(count, np.inf))
    block = max(_CELLS_AT_ONCE // state.cost, 1)
    for first in range(0, count, block):
        _iterate_block(state, np.arange(first, min(first + block, count)), ends, path)
    return ends


def _iterate_block(batch: LimitState, active: np.ndarray, ends: Ends, path: list[Array] | None) -> None:
    u, state = ends.u.take(active, axis=1), batch.at(active)
    value, gradient = state.with_gradient(u)
    radius2 = _dot(u, u)
    is_stuck = np.zeros(len(active), dtype=bool)
    for remaining in range(MAX_ITERATIONS, -1, -1):
        if path is not None:
            path.append(u[:, 0])
        slope2 = _dot(gradient, gradient)
        target = gradient * ((_dot(gradient, u) - value) / slope2)
        step = target - u
        length2 = _dot(step, step)
        gap = np.abs(value) / np.sqrt(slope2)
        moving = length2 > TOLERANCE**2 * np.maximum(radius2, 1)
        going = moving & ~is_stuck & (length2 < np.inf) if remaining else np.zeros_like(moving)
        if np.count_nonzero(going) < len(going):
            stopping, kept = (~going).nonzero()[0], going.nonzero()[0]
            stopped, has_converged = active[stopping], (~moving & np.isfinite(length2 * slope2))[stopping]
            ends.u[:, stopped] = np.where(has_converged, target.take(stopping, axis=1), u.take(stopping, axis=1))
            ends.converged[stopped], ends.gap[stopped] = has_converged, gap[stopping]
            if not len(kept):
                return
            # Unlike an index, `take` keeps each variable's values together in memory.
            u, step, target = u.take(kept, axis=1), step.take(kept, axis=1), target.take(kept, axis=1)
            active, radius2, slope2, gap = active[kept], radius2[kept], slope2[kept], gap[kept]
            state = batch.at(active)
        u, value, gradient, radius2, is_stuck = _advance(state, u, step, target, radius2, slope2, gap)


def _advance(
    state: LimitState, u: Array, step: Array, target: Array, radius2: Array, slope2: Array, gap: Array
) -> tuple[Array, Array, Array, Array, Mask]:
    """Take the longest part of each step that lowers the merit: |u|² plus a penalty on the distance from g = 0."""
    new_radius2 = _dot(target, target)
    penalty = 3 * np.sqrt(np.maximum(radius2, new_radius2))
    shortfall = penalty * gap
    merit, penalty = (radius2 + shortfall) * (1 + 1e-13), penalty / np.sqrt(slope2)
    promise = 0.1 * (2 * _dot(u, step) - shortfall)
    value, gradient = state.with_gradient(target)
    failing = ~(new_radius2 + penalty * np.abs(value) <= merit + promise)
    if not np.count_nonzero(failing):
        return target, value, gradient, new_radius2, failing
    # A nearly flat gradient throws the full step far away, so start again from a sensible length.
    longest = np.minimum(1, (10 + np.sqrt(radius2)) / np.sqrt(_dot(step, step)))
    at_once = len(_SHORTER_STEPS) if np.count_nonzero(failing) * state.cost < _FEW_CELLS else 1
    for shares in _SHORTER_STEPS.reshape(-1, at_once, 1):
        at = failing.nonzero()[0]
        parts = shares * longest[at]
        tried = (u.take(at, axis=1)[:, None] + parts * step.take(at, axis=1)[:, None]).reshape(len(u), -1)
        (values, gradients), radii2 = state.at(np.tile(at, at_once)).with_gradient(tried), _dot(tried, tried)
        merits = radii2.reshape(parts.shape) + penalty[at] * np.abs(values).reshape(parts.shape)
        lowers = merits <= merit[at] + parts * promise[at]
        failing[at] = ~lowers.any(axis=0)
        best = np.where(failing[at], at_once - 1, lowers.argmax(axis=0)) * len(at) + np.arange(len(at))
        target[:, at], new_radius2[at] = tried[:, best], radii2[best]
        value[at], gradient[:, at] = values[best], gradients[:, best]
        if not np.count_nonzero(failing):
            break
    return target, value, gradient, new_radius2, failing


def _dot(first: Array, second: Array) -> Array:
    """Column by column."""
    return np.einsum("ij,ij->j", first, second)
