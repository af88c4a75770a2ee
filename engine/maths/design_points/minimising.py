"""Chooses the points from which constrained minimisation may find a design point that JC missed, and follows them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..formula.tape import Branches
from ..probability.space import LimitState
from .corners import Nearest, PieceSolver
from .iteration import Ends

MAX_DESCENTS = 10
CLEARLY_NEARER = 1e-3
_STALLED_FIRST = 3  # ends of JC that did not converge, tried before the scan's further points
_NEARLY_THERE = 0.1  # from the limit state, for an end that did not converge to be worth following up


@dataclass(frozen=True)
class Suspects:
    """Points across the limit state or stalled on the way to it, the likeliest first."""

    u: Array
    pieces: list[Branches]
    radii: list[float]
    known: Mapping[Branches, float]  # the distance of the nearest design point in each piece that has one

    @property
    def unsolved(self) -> list[Branches]:
        """The first pieces that have no design point yet, or a suspect nearer than the one they have."""
        located = zip(self.pieces, self.radii, strict=True)
        pieces = (piece for piece, radius in located if radius < self.known.get(piece, math.inf) - CLEARLY_NEARER)
        return list(dict.fromkeys(pieces))[:MAX_DESCENTS]


def find_suspects(state: LimitState, design_points: list[Array], across: Array, ends: Ends) -> Suspects:
    """The design points come nearest first."""
    u = across
    if not ends.converged.all():
        is_close = state.tape.has_switches | (ends.gap < _NEARLY_THERE)
        unsettled = ~ends.converged & np.isfinite(ends.u).all(axis=0) & is_close
        stalled = ends.u[:, unsettled][:, np.nan_to_num(ends.gap[unsettled], nan=np.inf).argsort(kind="stable")]
        u = np.hstack([across[:, :1], stalled[:, :_STALLED_FIRST], across[:, 1:], stalled[:, _STALLED_FIRST:]])
    points, count = np.column_stack([*design_points, u]), len(design_points)
    pieces, radii = state.branches(points), np.linalg.norm(points, axis=0).tolist()
    known = {pieces[at]: radii[at] for at in reversed(range(count))}
    return Suspects(u, pieces[count:], radii[count:], known)


def minimised(
    state: LimitState, origin_fails: bool, suspects: Suspects, far_off: set[Branches]
) -> Iterator[tuple[int, Nearest]]:
    """Each design point that is found, after the place of its suspect."""
    solver, descents, known = PieceSolver(state, origin_fails), 0, {**suspects.known, **dict.fromkeys(far_off, 0.0)}
    for at, (piece, radius) in enumerate(zip(suspects.pieces, suspects.radii, strict=True)):
        if radius < known.get(piece, math.inf) - CLEARLY_NEARER:
            found = solver.descend(suspects.u[:, at], piece)
            known[piece] = min(radius, found.distance) if found else radius
            if found:
                yield at, found
            if (descents := descents + 1) == MAX_DESCENTS:
                return
