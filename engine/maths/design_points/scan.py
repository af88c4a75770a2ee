"""A first look at a formula, at fixed points along rays from the origin of normal space.

The rays run both ways along each axis, and in up to 96 other directions. The first point across the limit state on a
ray is a good start for the iteration. The points depend only on the number of variables, so they are cached.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ..arrays import Array
from ..probability.distributions import Distribution
from ..probability.space import LimitState, Space

RADII = np.array([*np.arange(0.4, 6.1, 0.4), 7, 8, 10, 13, 17, 23, 30, 37])
_RANDOM_DIRECTIONS = 96
_RAYS_IN_A_PLANE = 64


@dataclass(frozen=True, eq=False)
class Scan:
    """Fixed points in normal space, (variables, points).

    The cases of a sweep mostly share their distributions, so each variable's values at these points are cached too.
    """

    u: Array

    def inputs(self, space: Space) -> list[Any]:
        """The formula's inputs at these points: an array for each random variable, and then the constants."""
        if space.root is not None:
            return space.inputs(self.u)
        return [*(_values(self, row, marginal) for row, marginal in enumerate(space.marginals)), *space.constants]

    def margins(self, state: LimitState) -> Array:
        """The formula's value at each point."""
        return np.broadcast_to(state.tape.value(self.inputs(state.space)), self.u.shape[1])


@lru_cache(maxsize=128)
def _values(scan: Scan, row: int, marginal: Distribution) -> Array:
    values = marginal.from_normal(scan.u[row])
    values.flags.writeable = False
    return values


@lru_cache(maxsize=16)
def directions(size: int) -> Array:
    """Unit vectors for `size` variables, (size, directions): both ways along each axis, then scattered ones."""
    if size == 2:
        # Evenly spaced and off the axes, in an order in which any few in a row point well apart.
        turns = np.arange(_RAYS_IN_A_PLANE) * 27 % _RAYS_IN_A_PLANE
        angles = turns * np.pi / (_RAYS_IN_A_PLANE / 2) + 0.02
        scattered = np.array([np.cos(angles), np.sin(angles)])
    else:
        scattered = np.random.default_rng(size).standard_normal((size, _RANDOM_DIRECTIONS if size > 1 else 0))
    return np.hstack([np.eye(size), -np.eye(size), scattered / np.linalg.norm(scattered, axis=0)])


@lru_cache(maxsize=4)
def ray_scan(size: int) -> Scan:
    """A point at each of `RADII` in each of the directions, ray after ray."""
    return Scan((directions(size)[:, :, None] * RADII).reshape(size, -1))


def by_distance(points: Array) -> Array:
    """The same points, with the one nearest the origin first."""
    return points[:, np.linalg.norm(points, axis=0).argsort(kind="stable")]
