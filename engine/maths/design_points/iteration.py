"""The JC (Rackwitz–Fiessler) iteration, for many starts at once.

Replacing each variable by the normal with the same cdf and pdf, and linearising, is the Hasofer–Lind step in normal
space. The line search on a merit function follows Zhang and Der Kiureghian (1995).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Mask
from ..probability.space import LimitState

# The last step, relative to the distance from the origin. The error of β is about its square, or about the step
# itself where the margin has no slope at 0, as in (R - S)^3.
TOLERANCE, TOLERANCE_FOR_BETA = 1e-6, 1e-4
MAX_ITERATIONS = 60
_SHORTER_STEPS = 0.4 ** np.arange(1, 9)
_CELLS_AT_ONCE = 4_000_000
_FEW_CELLS = 8_000  # so few that trying every shorter step at once costs little more than trying one


@dataclass(frozen=True)
class Ends:
    u: Array
    converged: Mask
    gap: Array  # the linearised distance that was left to the limit state


class Trail:
    """The points that each start passed."""

    def __init__(self) -> None:
        self.steps: list[tuple[np.ndarray, Array]] = []  # the starts that were still going, and where they stood

    def path(self, start: int) -> list[Array]:
        places = ((going, u, going.searchsorted(start)) for going, u in self.steps)
        return [u[:, at].copy() for going, u, at in places if at < len(going) and going[at] == start]


class _Points(NamedTuple):
    u: Array
    radius2: Array
    value: Array
    gradient: Array


class _Merit(NamedTuple):
    now: Array
    promise: Array  # the least change that a full step must bring
    penalty: Array  # for each unit of the formula's value


def iterate(state: LimitState, starts: Array, tolerance: float | Array = TOLERANCE, trail: Trail | None = None) -> Ends:
    """Where each start ends. The tolerance may differ from start to start."""
    count = starts.shape[1]
    ends = Ends(starts.copy(), np.zeros(count, dtype=bool), np.full(count, np.inf))
    least2 = np.square(tolerance) + np.zeros(count)
    block = max(_CELLS_AT_ONCE // state.cost, 1)
    for first in range(0, count, block):
        _iterate_block(state, np.arange(first, min(first + block, count)), ends, least2, trail)
    return ends


def _iterate_block(batch: LimitState, active: np.ndarray, ends: Ends, least2: Array, trail: Trail | None) -> None:
    u, state = ends.u.take(active, axis=1), batch.at(active)
    value, gradient = state.with_gradient(u)
    radius2, is_stuck = _dot(u, u), None
    for remaining in range(MAX_ITERATIONS, -1, -1):
        if trail:
            trail.steps.append((active, u))
        # Measured along the gradient: the point, its distance from the tangent plane, and that plane.
        slope = np.sqrt(_dot(gradient, gradient))
        along, gap = _dot(gradient, u) / slope, value / slope
        reach = along - gap
        target, length2 = gradient * (reach / slope), radius2 - along * along + gap * gap
        moving = length2 > least2[active] * np.maximum(radius2, 1)
        going = moving & (length2 < np.inf) if remaining else np.zeros_like(moving)
        if is_stuck is not None:
            going &= ~is_stuck
        if np.count_nonzero(going) < len(going):
            stopping, kept = (~going).nonzero()[0], going.nonzero()[0]
            stopped, has_converged = active[stopping], (~moving & np.isfinite(length2 * slope))[stopping]
            ends.u[:, stopped] = np.where(has_converged, target.take(stopping, axis=1), u.take(stopping, axis=1))
            ends.converged[stopped], ends.gap[stopped] = has_converged, np.abs(gap[stopping])
            if not len(kept):
                return
            # Unlike an index, `take` keeps each variable's values together in memory.
            u, target, active = u.take(kept, axis=1), target.take(kept, axis=1), active[kept]
            radius2, slope, along, gap, reach = radius2[kept], slope[kept], along[kept], gap[kept], reach[kept]
            state = batch.at(active)
        # A step must lower the merit: |u|² plus a penalty on the distance from g = 0.
        new_radius2 = reach * reach
        penalty = 3 * np.sqrt(np.maximum(radius2, new_radius2))
        shortfall = penalty * np.abs(gap)
        merit = _Merit(
            (radius2 + shortfall) * (1 + 1e-13), 0.2 * (reach * along - radius2) - 0.1 * shortfall, penalty / slope
        )
        new = _Points(target, new_radius2, *state.with_gradient(target))
        lowers = new_radius2 + merit.penalty * np.abs(new.value) <= merit.now + merit.promise
        is_stuck = None if np.count_nonzero(lowers) == len(lowers) else _shorten(state, u, new, merit, ~lowers)
        u, radius2, value, gradient = new


def _shorten(state: LimitState, u: Array, new: _Points, merit: _Merit, failing: Mask) -> Mask:
    """Moves each failing point back to the longest part of its step that lowers the merit. Returns the stuck ones."""
    at = failing.nonzero()[0]
    u, step = u.take(at, axis=1), new.u.take(at, axis=1) - u.take(at, axis=1)
    # A nearly flat gradient throws the full step far away, so start again from a sensible length.
    longest = np.minimum(1, (10 + np.sqrt(_dot(u, u))) / np.sqrt(_dot(step, step)))
    at_once = len(_SHORTER_STEPS) if len(at) * state.cost < _FEW_CELLS else 1
    for shares in _SHORTER_STEPS.reshape(-1, at_once, 1):
        parts = shares * longest
        tried = (u[:, None] + parts * step[:, None]).reshape(len(u), -1)
        (values, gradients), radii2 = state.at(np.tile(at, at_once)).with_gradient(tried), _dot(tried, tried)
        merits = radii2.reshape(parts.shape) + merit.penalty[at] * np.abs(values).reshape(parts.shape)
        lowers = merits <= merit.now[at] + parts * merit.promise[at]
        failing[at] = left = ~lowers.any(axis=0)
        best = np.where(left, at_once - 1, lowers.argmax(axis=0)) * len(at) + np.arange(len(at))
        new.u[:, at], new.radius2[at] = tried[:, best], radii2[best]
        new.value[at], new.gradient[:, at] = values[best], gradients[:, best]
        if not np.count_nonzero(left):
            break
        at, u, step, longest = at[left], u[:, left], step[:, left], longest[left]
    return failing


def _dot(first: Array, second: Array) -> Array:
    """Column by column."""
    return np.einsum("ij,ij->j", first, second)
