"""Rules out the pieces of a formula that lie too far from the origin to matter, which saves minimising them.

A piece is bounded by conditions, such as a ≤ b for the first argument of min(a, b). Each condition has a *border*, a −
b = 0, which is a smooth limit state of its own. If the origin does not meet the condition, the piece lies *behind* that
border, and is at least as far off. JC finds a border's distance for many cases in the time that one piece takes to
minimise. A case's *reach* is the distance beyond which nothing matters to it.

Minimising a far piece can lead on to a near one that no ray met. So far pieces are skipped only where every piece that
the search has not seen is far too.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array, Mask
from ..formula.tape import Branches, Tape
from ..probability.space import LimitState
from .iteration import iterate
from .minimising import Candidates

Borders = dict[Tape, Array]  # each border's formula, which is at most 0 behind it, and its point nearest the origin

_MOST_PIECES, _MOST_MEASURED = 16, 8
_TOLERANCE = 1e-3
_CLEAR = 1.01  # a border must be this many times the reach away


@dataclass
class FarPieces:
    pieces: set[Branches] = field(default_factory=set)
    borders: Borders = field(default_factory=dict)  # that those pieces lie behind


def find_far_pieces(batch: LimitState, candidates: Sequence[Candidates], reaches: Array) -> list[FarPieces]:
    """For each case of a batch, the pieces to skip. `reaches` has the shape (cases,)."""
    unsolved = [set(each.unsolved) for each in candidates]
    pieces = batch.tape.every_piece(_MOST_PIECES) if any(unsolved) else []
    if not pieces:
        return [FarPieces() for _ in candidates]
    unseen = [set(pieces).difference(each.known, own) for each, own in zip(candidates, unsolved, strict=True)]
    # The pieces to measure are those that would be minimised, and the unseen ones, which must all be far as well. A
    # case with nothing to minimise has no time to save, so none of its pieces is measured.
    asked = [own | others if own else own for own, others in zip(unsolved, unseen, strict=True)]
    found = _beyond_reach(batch, pieces, asked, [each.u for each in candidates], reaches)
    return [far if others <= far.pieces else FarPieces() for far, others in zip(found, unseen, strict=True)]


def _beyond_reach(
    batch: LimitState, pieces: list[Branches], asked: Sequence[set[Branches]], points: Sequence[Array], reaches: Array
) -> list[FarPieces]:
    """For each case, its `asked` pieces that lie behind a border beyond its reach. JC starts from `points`."""
    found = [FarPieces() for _ in asked]
    behind: dict[Tape, set[Branches]] = {}
    for piece in (piece for piece in pieces if any(piece in own for own in asked)):
        for border in batch.tape.borders(piece, _MOST_MEASURED):
            behind.setdefault(border, set()).add(piece)
    # The border with the most pieces behind it comes first, since it may make the others needless.
    for border, its_pieces in sorted(behind.items(), key=lambda each: -len(each[1]))[:_MOST_MEASURED]:
        left = [(its_pieces & own) - far.pieces for own, far in zip(asked, found, strict=True)]
        starts = {case: points[case] for case, each in enumerate(left) if each}
        for case, nearest in _clear_cases(LimitState(batch.space, border), starts, reaches) if starts else ():
            found[case].pieces |= left[case]
            found[case].borders[border] = nearest
    return found


def stays_clear(border: LimitState, starts: Array, reaches: Array) -> Mask:
    """For each start, whether JC settles on the border at a point beyond the reach of that start."""
    return _nearest_zeros(border, starts)[1] > _CLEAR * reaches


def _clear_cases(border: LimitState, points: dict[int, Array], reaches: Array) -> Iterator[tuple[int, Array]]:
    """Yields each case whose border lies beyond its reach, with the border's nearest point. `points` is by case.

    JC starts from every point behind the border. A case is not clear if the origin, or any point within reach, is
    behind it.
    """
    u = np.hstack([np.zeros((border.space.size, len(points))), *points.values()])
    cases = np.append(list(points), np.repeat(list(points), [each.shape[1] for each in points.values()]))
    is_behind = ~(border.at(cases).value(u) > 0)
    is_near = np.zeros(len(reaches), dtype=bool)
    is_near[cases[is_behind & ~(np.linalg.norm(u, axis=0) > _CLEAR * reaches[cases])]] = True
    starts = np.flatnonzero(is_behind & ~is_near[cases])
    cases = cases[starts]
    ends, distances = _nearest_zeros(border.at(cases), u[:, starts])
    for case in set(cases.tolist()):
        own = np.flatnonzero(cases == case)
        nearest = own[distances[own].argmin()]  # argmin picks a NaN first, so one unsettled start spoils the case
        if distances[nearest] > _CLEAR * reaches[case]:
            yield case, ends[:, nearest]


def _nearest_zeros(border: LimitState, starts: Array) -> tuple[Array, Array]:
    """Where JC ends from each start, and the radius there, which is NaN where it did not converge."""
    ends = iterate(border, starts, _TOLERANCE)
    return ends.u, np.where(ends.converged, np.linalg.norm(ends.u, axis=0), np.nan)
