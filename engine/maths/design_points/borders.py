"""Pieces of a formula that lie too far off to matter.

A piece is where min, max and where take certain branches, so it is no nearer than the border of any one of them. A
border is a smooth limit state of its own, which JC solves for many cases in the time that one piece takes to minimise.

Minimising a far piece can lead on to a near one that no ray met. So far pieces are passed over only where every other
piece of the formula is searched anyway.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array, Mask
from ..formula.tape import Branches, Tape
from ..probability.space import LimitState
from .iteration import iterate
from .minimising import Suspects

Borders = dict[Tape, Array]  # for a formula that is at most 0 inside a piece, its nearest zero

_MOST_PIECES, _MOST_MEASURED = 16, 8
_TOLERANCE = 1e-3
_CLEAR = 1.01  # times the reach


@dataclass
class FarOff:
    pieces: set[Branches] = field(default_factory=set)
    borders: Borders = field(default_factory=dict)  # that those pieces lie behind


def far_off(batch: LimitState, suspects: Sequence[Suspects], reaches: Array) -> list[FarOff]:
    """For each case, the pieces to pass over, which lie beyond its reach."""
    unsolved = [set(each.unsolved) for each in suspects]
    if not any(unsolved) or not (pieces := batch.tape.every_piece(_MOST_PIECES)):
        return [FarOff() for _ in suspects]
    unseen = [set(pieces).difference(each.known, own) for each, own in zip(suspects, unsolved, strict=True)]
    asked = [own | others if own else own for own, others in zip(unsolved, unseen, strict=True)]
    found = _beyond_reach(batch, pieces, asked, [each.u for each in suspects], reaches)
    return [far if others <= far.pieces else FarOff() for far, others in zip(found, unseen, strict=True)]


def _beyond_reach(
    batch: LimitState, pieces: list[Branches], asked: Sequence[set[Branches]], points: Sequence[Array], reaches: Array
) -> list[FarOff]:
    found = [FarOff() for _ in asked]
    behind: dict[Tape, set[Branches]] = {}
    for piece in (piece for piece in pieces if any(piece in own for own in asked)):
        for border in batch.tape.borders(piece, _MOST_MEASURED):
            behind.setdefault(border, set()).add(piece)
    # The border with most behind it may spare the measuring of others.
    for border, its_pieces in sorted(behind.items(), key=lambda each: -len(each[1]))[:_MOST_MEASURED]:
        left = [(its_pieces & own) - far.pieces for own, far in zip(asked, found, strict=True)]
        starts = {case: points[case] for case, each in enumerate(left) if each}
        for case, nearest in _clear_cases(LimitState(batch.space, border), starts, reaches) if starts else ():
            found[case].pieces |= left[case]
            found[case].borders[border] = nearest
    return found


def stays_clear(border: LimitState, starts: Array, reaches: Array) -> Mask:
    """Whether JC settles beyond the reach, from each start."""
    return _nearest_zeros(border, starts)[1] > _CLEAR * reaches


def _clear_cases(border: LimitState, points: dict[int, Array], reaches: Array) -> Iterator[tuple[int, Array]]:
    """JC starts from every point behind the border. The origin, or any point within reach, must not be one."""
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
        nearest = own[distances[own].argmin()]  # or the first that did not settle
        if distances[nearest] > _CLEAR * reaches[case]:
            yield case, ends[:, nearest]


def _nearest_zeros(border: LimitState, starts: Array) -> tuple[Array, Array]:
    ends = iterate(border, starts, _TOLERANCE)
    return ends.u, np.where(ends.converged, np.linalg.norm(ends.u, axis=0), np.nan)
