"""Searches the rarely taken branches of `where` from their own conditions, since no ray or sample may reach them."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array
from ..formula.structure import comparison_steps, is_taken, where_branches
from ..formula.tape import Branches
from ..probability.space import LimitState
from .corners import PieceSolver, is_across
from .scan import ray_scan

MOST_SEARCHED = 16
_WIDE_SHARE = 0.01  # a branch that this share of the scan takes is searched like the rest of the formula
_LEADS_FROM_EACH = 4


def rare_branches(state: LimitState, origin_fails: bool) -> list[Branches]:
    """The branches that the scan all but missed, and whose margin can lie across the limit state."""
    tape, size = state.tape, state.space.size
    if not (paths := where_branches(tape)):
        return []
    scan = ray_scan(size)
    inputs, count = scan.inputs(state.space), scan.u.shape[1]
    values = tape.run(inputs, keep=comparison_steps(tape))
    is_random = {at: tape.part(tape.steps[at].arguments[0]).reads_any(size) for path in paths for at, _ in path}
    across, rare = is_across(np.broadcast_to(values[-1], count), origin_fails), []
    for path in paths:
        taken = is_taken(tape, values, path, count)
        fixed = tuple(branch for branch in path if not is_random[branch[0]])
        is_open = is_taken(tape, values, fixed, count).any() and tape.steps[path[-1][0]].operation != "where=="
        if is_open and taken.mean() < _WIDE_SHARE and not (taken & across).any():
            forced, (margin, *_) = tape.piece(path)
            if is_across(forced.run(inputs, keep=[margin])[margin], origin_fails).any():
                rare.append(path)
    return rare


def branch_leads(state: LimitState, origin_fails: bool) -> Array:
    """Points across the limit state inside the rare branches, from which the search can go on."""
    leads = [np.empty((state.space.size, 0))]
    for path in rare_branches(state, origin_fails)[:MOST_SEARCHED]:
        leads.append(crossing_in(state, path, origin_fails)[:, :_LEADS_FROM_EACH])
    return np.hstack(leads)


def crossing_in(state: LimitState, path: Branches, origin_fails: bool) -> Array:
    """Points across the limit state, close to the nearest such point of a branch. None may be found."""
    solver = PieceSolver(state, origin_fails)
    for start in _starts(state.space.size):
        if found := solver.solve(start, path):
            return solver.across_near(found.u)
    return np.empty((state.space.size, 0))


def _starts(size: int) -> Iterator[Array]:
    """A condition such as x·y > 9 has no slope at the origin."""
    yield np.zeros(size)
    yield from np.random.default_rng(size).standard_normal((2, size))
