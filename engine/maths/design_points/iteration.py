"""The JC (Rackwitz–Fiessler) iteration, for many starts at once.

JC replaces each variable by the normal with the same cdf and pdf at the current point, and linearises the margin g. In
normal space that is the Hasofer–Lind step: go to the point of the tangent plane that is nearest the origin,

    u_next = (∇g·u − g) ∇g / |∇g|².

On a curved limit state the full step can overshoot for ever. So a step must lower the merit |u|² + c·|g|, and is
shortened until it does (Zhang and Der Kiureghian 1995). All starts advance together as the columns of one array, and
each leaves the array when it stops.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Mask
from ..probability.space import LimitState

# A start has converged when its step, relative to its radius, is below the tolerance. The error of β is then about
# the square of that, so β alone needs less. Where the margin has no slope at 0, as in (R - S)^3, it is about the step.
TOLERANCE, TOLERANCE_FOR_BETA = 1e-6, 1e-4
MAX_ITERATIONS = 60
_SHORTER_STEPS = 0.4 ** np.arange(1, 9)
_CELLS_AT_ONCE = 4_000_000  # numbers in all the arrays of one evaluation, which bounds the memory
_FEW_CELLS = 8_000  # so few that trying every shorter step at once costs little more than trying one


@dataclass(frozen=True)
class IterationEnds:
    """Where each start stopped."""

    u: Array  # (variables, starts)
    converged: Mask  # (starts,)
    gap: Array  # (starts,): |g| / |∇g| at the last point, which is about its distance from the limit state


class IterationLog:
    """The points that each start passed, for the table of iterations."""

    def __init__(self) -> None:
        self.steps: list[tuple[np.ndarray, Array]] = []  # the starts that were still going, and where they stood

    def path(self, start: int) -> list[Array]:
        """The points of one start in order, each of shape (variables,)."""
        points = []
        for active, u in self.steps:
            column = active.searchsorted(start)
            if column < len(active) and active[column] == start:
                points.append(u[:, column].copy())
        return points


class _Points(NamedTuple):
    """Points with their squared radius, and the value and gradient of the margin there."""

    u: Array
    radius2: Array
    value: Array
    gradient: Array


class _Merit(NamedTuple):
    """The terms of Armijo's test, for each start: a step passes if its merit is at most `now + required_change`."""

    now: Array
    required_change: Array  # negative: the least fall that a full step must bring
    penalty: Array  # the c of the merit |u|² + c·|g|


def iterate(
    state: LimitState, starts: Array, tolerance: float | Array = TOLERANCE, log: IterationLog | None = None
) -> IterationEnds:
    """Iterates from each column of `starts`, (variables, starts), to a point where g = 0 and u is parallel to ∇g.

    That point need not be the nearest one. `state` is one case, or a batch with a case for each start. The tolerance
    may be an array with an entry for each start. A `log` that is given records every step.
    """
    count = starts.shape[1]
    ends = IterationEnds(starts.copy(), np.zeros(count, dtype=bool), np.full(count, np.inf))
    tolerance2 = np.square(tolerance) + np.zeros(count)
    block = max(_CELLS_AT_ONCE // state.cost, 1)
    for first in range(0, count, block):
        _iterate_block(state, np.arange(first, min(first + block, count)), ends, tolerance2, log)
    return ends


def _iterate_block(
    batch: LimitState, active: np.ndarray, ends: IterationEnds, tolerance2: Array, log: IterationLog | None
) -> None:
    """Iterates the starts whose columns are listed in `active`, and writes their results into `ends`."""
    # Unlike an index, `take` keeps each variable's values together in memory, which is faster.
    u = ends.u.take(active, axis=1)
    state = batch.at(active)
    value, gradient = state.with_gradient(u)
    radius2 = _dot(u, u)
    is_stuck = None
    for remaining in range(MAX_ITERATIONS, -1, -1):
        if log:
            log.steps.append((active, u))

        # The Hasofer–Lind step, from three signed distances along the gradient.
        slope = np.sqrt(_dot(gradient, gradient))
        along = _dot(gradient, u) / slope  # from the origin to the point
        gap = value / slope  # from the tangent plane to the point
        plane = along - gap  # from the origin to the tangent plane
        target = gradient * (plane / slope)
        step2 = radius2 - along * along + gap * gap  # |target − u|², by Pythagoras

        # A start stops when it has converged, has no usable gradient, is stuck, or has run out of iterations.
        is_moving = step2 > tolerance2[active] * np.maximum(radius2, 1)
        goes_on = is_moving & (step2 < np.inf) if remaining else np.zeros_like(is_moving)
        if is_stuck is not None:
            goes_on &= ~is_stuck
        if np.count_nonzero(goes_on) < len(goes_on):
            stopping = (~goes_on).nonzero()[0]
            has_converged = (~is_moving & np.isfinite(step2 * slope))[stopping]
            stopped = active[stopping]
            ends.u[:, stopped] = np.where(has_converged, target.take(stopping, axis=1), u.take(stopping, axis=1))
            ends.converged[stopped] = has_converged
            ends.gap[stopped] = np.abs(gap[stopping])
            rest = goes_on.nonzero()[0]
            if not len(rest):
                return
            u, target = u.take(rest, axis=1), target.take(rest, axis=1)
            radius2, slope = radius2[rest], slope[rest]
            along, gap, plane = along[rest], gap[rest], plane[rest]
            active = active[rest]
            state = batch.at(active)

        # The weight on the gap exceeds 2|u|, which makes the step a direction in which the merit falls.
        target_radius2 = plane * plane
        gap_weight = 3 * np.sqrt(np.maximum(radius2, target_radius2))
        gap_cost = gap_weight * np.abs(gap)
        merit = _Merit(
            now=(radius2 + gap_cost) * (1 + 1e-13),  # with room for rounding
            required_change=0.2 * (plane * along - radius2) - 0.1 * gap_cost,  # a tenth of the merit's slope
            penalty=gap_weight / slope,
        )
        new = _Points(target, target_radius2, *state.with_gradient(target))
        lowers = target_radius2 + merit.penalty * np.abs(new.value) <= merit.now + merit.required_change
        is_stuck = None if np.count_nonzero(lowers) == len(lowers) else _shorten(state, u, new, merit, ~lowers)
        u, radius2, value, gradient = new


def _shorten(state: LimitState, u: Array, new: _Points, merit: _Merit, rejected: Mask) -> Mask:
    """The line search, for the steps from `u` to `new` that are marked in `rejected`.

    It moves `new` back to the longest part of each step that lowers the merit, and returns a mask of the starts for
    which no part does.
    """
    at = rejected.nonzero()[0]
    u = u.take(at, axis=1)
    step = new.u.take(at, axis=1) - u
    # A nearly flat gradient throws the full step far away, so start again from a sensible length.
    longest = np.minimum(1, (10 + np.sqrt(_dot(u, u))) / np.sqrt(_dot(step, step)))
    at_once = len(_SHORTER_STEPS) if len(at) * state.cost < _FEW_CELLS else 1
    for shares in _SHORTER_STEPS.reshape(-1, at_once, 1):
        parts = shares * longest  # (lengths tried at once, starts)
        tried = (u[:, None] + parts * step[:, None]).reshape(len(u), -1)
        values, gradients = state.at(np.tile(at, at_once)).with_gradient(tried)
        radii2 = _dot(tried, tried)
        merits = radii2.reshape(parts.shape) + merit.penalty[at] * np.abs(values).reshape(parts.shape)
        lowers = merits <= merit.now[at] + parts * merit.required_change[at]
        left = ~lowers.any(axis=0)
        rejected[at] = left
        # Each start takes the column of `tried` with its longest step that passed, or else with its shortest.
        best = np.where(left, at_once - 1, lowers.argmax(axis=0)) * len(at) + np.arange(len(at))
        new.u[:, at], new.radius2[at] = tried[:, best], radii2[best]
        new.value[at], new.gradient[:, at] = values[best], gradients[:, best]
        if not np.count_nonzero(left):
            break
        at, u, step, longest = at[left], u[:, left], step[:, left], longest[left]
    return rejected


def _dot(first: Array, second: Array) -> Array:
    """The dot product of each pair of columns."""
    return np.einsum("ij,ij->j", first, second)
