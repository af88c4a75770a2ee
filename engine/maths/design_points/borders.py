"""Pieces of a formula that lie too far off to matter.

A piece is where min, max and where take certain branches, so it is no nearer than the border of any one of them. A
border is a smooth limit state of its own, which JC solves for many cases in the time that one piece takes to minimise.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array, Mask
from ..formula.tape import Branches, Tape
from ..probability.space import LimitState
from .iteration import iterate

Borders = dict[Tape, Array]  # for a formula that is at most 0 inside a piece, its nearest zero

_MOST_MEASURED = 8
_TOLERANCE = 1e-3
_CLEAR = 1.01  # times the reach


@dataclass
class FarOff:
    pieces: set[Branches] = field(default_factory=set)
    borders: Borders = field(default_factory=dict)  # that those pieces lie behind


def far_off(
    batch: LimitState, pieces: Sequence[Collection[Branches]], points: Sequence[Array], reaches: Array
) -> list[FarOff]:
    """For each case, those of its pieces that lie beyond its reach. Its points include one in each piece."""
    found = [FarOff() for _ in pieces]
    borders = {piece: batch.tape.borders(piece, _MOST_MEASURED) for each in pieces for piece in each}
    behind: dict[Tape, set[Branches]] = {}
    for piece, own in borders.items():
        for border in own:
            behind.setdefault(border, set()).add(piece)
    for border, its_pieces in list(behind.items())[:_MOST_MEASURED]:
        left = [its_pieces.intersection(own) - far.pieces for own, far in zip(pieces, found, strict=True)]
        asked = {case: points[case] for case, each in enumerate(left) if each}
        for case, nearest in _clear_cases(LimitState(batch.space, border), asked, reaches) if asked else ():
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
