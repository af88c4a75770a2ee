"""Finds design points that the JC step cannot settle on: corners and jumps of min, max and where, and sharp curves.

Within one piece the formula is smooth, so its design point is a constrained minimum: the least |u|² such that the point
is across the limit state and each switch keeps to its argument. SciPy's SLSQP solves that. If the answer lies on the
border of the piece, a neighbouring piece may hold a nearer one, so the neighbours are solved in turn until none is
nearer.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from ..arrays import Array, Mask
from ..formula.tape import Branches
from ..probability.space import LimitState

_MAX_SOLVES = 40
_NEIGHBOURS_TRIED = 6
_ACTIVE = 1e-5  # a constraint with less room than this binds
_LARGEST = float(np.finfo(float).max)
# A cloud of random points around an answer shows which pieces fail there. It has this many points at each width: the
# narrow ones find a thin wedge of failure, and the wide ones its neighbours.
_CLOUD_SIZE, _CLOUD_WIDTHS = 64, (0.02, 0.5, 3)
_CLOUD_SCALE = 0.002  # A width of 1 is this share of the distance from the origin.


def is_across(values: Array, origin_fails: Mask | bool) -> Mask:
    """From the margins at some points, which are on the other side from the origin. NaN is on neither side."""
    return np.where(origin_fails, values >= 0, values < 0)


@dataclass(frozen=True)
class PieceMinimum:
    """The nearest point of one piece that lies across the limit state."""

    u: Array
    is_corner: bool

    @property
    def distance(self) -> float:
        return float(np.linalg.norm(self.u))


@dataclass
class PieceSolver:
    """Solves the pieces of one case, remembers their answers, and gives up after a fixed number of solves."""

    state: LimitState
    origin_fails: bool
    solved: dict[Branches, PieceMinimum | None] = field(default_factory=dict)
    solves_left: int = _MAX_SOLVES

    def descend(self, start: Array, branches: Branches) -> PieceMinimum | None:
        """Solves the piece that `branches` names from `start`, (variables,), and moves on to nearer neighbours.

        None where no design point was found, or where a neighbour that may be nearer was left untried.
        """
        best = self.solve(start, branches)
        while best:
            around = self.across_near(best.u)
            if not around.shape[1]:
                return None  # the piece touches 0 there, but the formula does not cross it
            # The points around a corner show which pieces meet there, and give a start in each.
            starts = dict(zip(self.state.branches(around), around.T, strict=True)) if best.is_corner else {}
            neighbours = sorted(starts, key=lambda each: each in self.solved)[:_NEIGHBOURS_TRIED]  # unsolved first
            answers = [self._nearest_in(each, starts[each]) for each in neighbours]
            nearer = [other for other in answers if other and other.distance < best.distance - 1e-7]
            if not nearer:
                # With no solves left, a neighbour that was never tried may still be nearer.
                return best if all(each in self.solved for each in neighbours) else None
            best = min(nearer, key=lambda other: other.distance)
        return None

    def _nearest_in(self, branches: Branches, across: Array) -> PieceMinimum | None:
        """Solves a piece from one of its points `across` the limit state, unless its answer is known.

        A known answer that is further off than that point came from another part of the piece, so it does not count.
        """
        if branches in self.solved:
            earlier = self.solved[branches]
            if not earlier or earlier.distance <= np.linalg.norm(across):
                return earlier
        return self.solve(across, branches)

    def across_near(self, u: Array) -> Array:
        """Of a small cloud of points just beyond `u`, those across the limit state, (variables, points)."""
        reach = _CLOUD_SCALE * max(float(np.linalg.norm(u)), 0.1) / np.sqrt(len(u))
        cloud = (1 + _CLOUD_SCALE) * u[:, None] + reach * _cloud(len(u))
        return cloud[:, is_across(self.state.value(cloud), self.origin_fails)]

    def solve(self, start: Array, branches: Branches) -> PieceMinimum | None:
        """The nearest point across the limit state among those that take these branches. None if SLSQP fails."""
        from scipy.optimize import minimize  # slow to import, and most problems never get here

        if not self.solves_left:
            return None
        self.solves_left -= 1
        piece = _Piece(self.state, branches, start, self.origin_fails)
        inside: Any = {"type": "ineq", "fun": piece.room, "jac": lambda u: _finite(piece.slopes(u), 0, _LARGEST)}
        found = minimize(  # type: ignore[call-overload]  # the stubs refuse a start of unknown shape
            lambda u: float(u @ u) / 2,
            start,
            jac=lambda u: u,
            method="SLSQP",
            constraints=inside,
            tol=1e-10,
        )
        room = piece.room(found.x)
        is_binding = room < _ACTIVE
        is_minimum = found.success or _is_stationary(found.x, piece.slopes(found.x)[is_binding])
        is_inside = room.min() > -_ACTIVE
        is_corner = bool(is_binding[1:].any())
        self.solved[branches] = PieceMinimum(found.x, is_corner) if is_minimum and is_inside else None
        return self.solved[branches]


class _Piece:
    """The constraints of one piece for SLSQP: first "across the limit state", then one for each border of the piece.

    Each is at least 0 where it holds. Each is divided by its slope at the start, so that it is roughly a distance in
    normal space, whatever the formula's units.
    """

    def __init__(self, state: LimitState, branches: Branches, start: Array, origin_fails: bool) -> None:
        self._space = state.space
        self._tape, self._outputs = state.tape.piece(branches)
        self._seeds = dict(zip(self._outputs, np.eye(len(self._outputs)), strict=True))
        self._last: tuple[bytes, list[Any], Array] = (b"", [], start)
        self._scales = np.ones(len(self._outputs))
        lengths = np.linalg.norm(self.slopes(start), axis=1)
        self._scales = -1 / np.where(np.isfinite(lengths) & (lengths > 0), lengths, 1)
        self._scales[0] *= -1 if origin_fails else 1

    def room(self, u: Array) -> Array:
        """The value of each constraint at one point, (constraints,)."""
        values = self._run(u)[0]
        return _finite(np.array([values[at] for at in self._outputs]) * self._scales, -1e6, 1e6)

    def slopes(self, u: Array) -> Array:
        """Their gradients, (constraints, variables)."""
        values, spreads = self._run(u)
        gradient = np.zeros((len(u), len(self._outputs)))
        self._tape.gradient(values, self._seeds, gradient)
        return (self._space.correlated(gradient * spreads[:, None]) * self._scales).T

    def _run(self, u: Array) -> tuple[list[Any], Array]:
        """Each step's value and each input's dx/dz. SLSQP asks twice about a point, so the last is kept."""
        if u.tobytes() != self._last[0]:
            inputs, spreads = self._space.inputs_with_slopes(u)
            self._last = u.tobytes(), self._tape.run(inputs), spreads
        return self._last[1:]


@lru_cache(maxsize=4)
def _cloud(size: int) -> Array:
    widths = np.repeat(_CLOUD_WIDTHS, _CLOUD_SIZE)
    return np.random.default_rng(0).standard_normal((size, len(widths))) * widths


def _finite(values: Array, undefined: float, largest: float) -> Array:
    """Replaces NaN and infinity, which SLSQP cannot take."""
    return (
        values if np.isfinite(values).all() else np.nan_to_num(values, nan=undefined, posinf=largest, neginf=-largest)
    )


def _is_stationary(u: Array, active_slopes: Array) -> bool:
    """The Karush–Kuhn–Tucker test, for when the solver stops at the answer for want of digits."""
    from scipy.optimize import nnls

    if not (len(active_slopes) and np.isfinite(active_slopes).all() and np.isfinite(u).all()):
        return False
    return bool(nnls(active_slopes.T, u, maxiter=100 * len(active_slopes))[1] < 1e-4 * np.linalg.norm(u))
