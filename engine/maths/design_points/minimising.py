"""Chooses the points from which constrained minimisation may find a design point that JC missed, and follows them.

A candidate is a point across the limit state, or one at which the iteration stalled. It is worth following if its piece
has no design point yet, or only one that is further from the origin than the candidate.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..formula.tape import Branches
from ..probability.space import LimitState
from .corners import PieceMinimum, PieceSolver
from .iteration import IterationEnds

MAX_DESCENTS = 10
CLEARLY_NEARER = 1e-3  # a smaller difference between two radii may be only rounding
_STALLED_FIRST = 3  # ends of JC that did not converge, tried before the scan's further points
_NEARLY_THERE = 0.1  # from the limit state, for an end that did not converge to be worth following up


@dataclass(frozen=True)
class Candidates:
    """Points across the limit state or stalled on the way to it, the likeliest first."""

    u: Array
    pieces: list[Branches]  # the piece that each point lies in
    radii: list[float]
    known: Mapping[Branches, float]  # the distance of the nearest design point in each piece that has one

    @property
    def unsolved(self) -> list[Branches]:
        """The first pieces that have no design point yet, or a candidate nearer than the one they have."""
        pieces = [
            piece
            for piece, radius in zip(self.pieces, self.radii, strict=True)
            if radius < self.known.get(piece, math.inf) - CLEARLY_NEARER
        ]
        return list(dict.fromkeys(pieces))[:MAX_DESCENTS]


def find_candidates(state: LimitState, design_points: list[Array], across: Array, ends: IterationEnds) -> Candidates:
    """The candidates of one case, from its scan and its iterations. `design_points` has the nearest first."""
    u = across
    if not ends.converged.all():
        is_close = state.tape.has_switches | (ends.gap < _NEARLY_THERE)
        unsettled = ~ends.converged & np.isfinite(ends.u).all(axis=0) & is_close
        stalled = ends.u[:, unsettled][:, np.nan_to_num(ends.gap[unsettled], nan=np.inf).argsort(kind="stable")]
        u = np.hstack([across[:, :1], stalled[:, :_STALLED_FIRST], across[:, 1:], stalled[:, _STALLED_FIRST:]])
    count = len(design_points)
    points = np.column_stack([*design_points, u])
    pieces = state.branches(points)
    radii = np.linalg.norm(points, axis=0).tolist()
    # In reverse, so that the nearest design point of a piece is written last.
    known = {pieces[at]: radii[at] for at in reversed(range(count))}
    return Candidates(u, pieces[count:], radii[count:], known)


def minimised(
    state: LimitState, origin_fails: bool, candidates: Candidates, far_pieces: set[Branches]
) -> Iterator[tuple[int, PieceMinimum]]:
    """Yields the column of each candidate that leads to a design point, with that point. Far pieces are skipped."""
    solver = PieceSolver(state, origin_fails)
    known = {**candidates.known, **dict.fromkeys(far_pieces, 0.0)}  # no candidate is nearer than 0
    descents = 0
    for at, (piece, radius) in enumerate(zip(candidates.pieces, candidates.radii, strict=True)):
        if radius < known.get(piece, math.inf) - CLEARLY_NEARER:
            found = solver.descend(candidates.u[:, at], piece)
            known[piece] = min(radius, found.distance) if found else radius
            if found:
                yield at, found
            descents += 1
            if descents == MAX_DESCENTS:
                return
