"""Finds starts for the search inside the branches of `where` that the scan all but missed.

A branch behind several conditions can hold the nearest failure although no ray enters it. Constrained minimisation can
enter it, since it takes the conditions as constraints. A *path* names a branch together with the branches that lead to
it. Whether samples can then measure the branch is a question for `simulation.narrow_branches`.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array
from ..formula.structure import comparison_steps, is_taken, where_branches
from ..formula.tape import Branches
from ..probability.space import LimitState
from .corners import PieceSolver, is_across
from .scan import ray_scan

_MOST_SEARCHED = 16
_WIDE_SHARE = 0.01  # a branch that this share of the scan takes is searched like the rest of the formula
_STARTS_FROM_EACH = 4


def _rare_branches(state: LimitState, origin_fails: bool) -> list[Branches]:
    """The branches that the scan all but missed, and whose margin can lie across the limit state."""
    tape, size = state.tape, state.space.size
    paths = where_branches(tape)
    if not paths:
        return []
    scan = ray_scan(size)
    inputs, count = scan.inputs(state.space), scan.u.shape[1]
    values = tape.run(inputs, keep=comparison_steps(tape))
    across = is_across(np.broadcast_to(values[-1], count), origin_fails)
    is_random = {at: tape.part(tape.steps[at].arguments[0]).reads_any(size) for path in paths for at, _ in path}
    rare = []
    for path in paths:
        # No search can meet a condition on constants that is false, or an exact equality.
        on_constants = tuple(branch for branch in path if not is_random[branch[0]])
        is_equality = tape.steps[path[-1][0]].operation == "where=="
        if is_equality or not is_taken(tape, values, on_constants, count).any():
            continue
        taken = is_taken(tape, values, path, count)
        if taken.mean() >= _WIDE_SHARE or (taken & across).any():
            continue
        # Would any point of the scan lie across the limit state if it were made to take the branch?
        forced, (margin, *_) = tape.piece(path)
        if is_across(forced.run(inputs, keep=[margin])[margin], origin_fails).any():
            rare.append(path)
    return rare


def starts_in_rare_branches(state: LimitState, origin_fails: bool) -> Array:
    """Points across the limit state inside the rare branches, (variables, points). There may be none."""
    starts = [np.empty((state.space.size, 0))]
    for path in _rare_branches(state, origin_fails)[:_MOST_SEARCHED]:
        starts.append(_points_across(state, path, origin_fails)[:, :_STARTS_FROM_EACH])
    return np.hstack(starts)


def _points_across(state: LimitState, path: Branches, origin_fails: bool) -> Array:
    """Points across the limit state, close to the nearest such point of a branch. None may be found."""
    solver = PieceSolver(state, origin_fails)
    for start in _starts(state.space.size):
        if found := solver.solve(start, path):
            return solver.across_near(found.u)
    return np.empty((state.space.size, 0))


def _starts(size: int) -> Iterator[Array]:
    """The origin, and then two other points, since a condition such as x·y > 9 has no slope at the origin."""
    yield np.zeros(size)
    yield from np.random.default_rng(size).standard_normal((2, size))
