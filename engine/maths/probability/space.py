"""The variables of a problem, and a limit state over them.

u are independent standard normals, z = root · u are correlated ones, and x are the variables in their own units. Points
are the columns of an array of shape (variables, points).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array
from ..formula.tape import Branches, Tape
from .distributions import Distribution, chosen, varies


@dataclass(frozen=True)
class Space:
    """The joint distribution. In a batch, any parameter may be an array, and point k then belongs to case k."""

    marginals: Sequence[Distribution]
    means: Sequence[Any]
    constants: Sequence[Any] = ()  # a formula's inputs are the random variables, then these
    root: Array | None = None  # of the normals' correlation matrix

    @property
    def size(self) -> int:
        """The number of random variables."""
        return len(self.marginals)

    @cached_property
    def is_batch(self) -> bool:
        parameters = (*self.constants, *(each for one in self.marginals for each in (one.first, one.second)))
        return any(map(varies, parameters))

    def at(self, which: Any) -> "Space":
        """One case of a batch, or one case for each entry of an index array."""
        if not self.is_batch:
            return self
        means, constants = ([chosen(each, which) for each in part] for part in (self.means, self.constants))
        root = self.root[which] if self.root is not None and self.root.ndim == 3 else self.root
        return Space([marginal.at(which) for marginal in self.marginals], means, constants, root)

    def correlated(self, u: Array) -> Array:
        """z from u."""
        return u if self.root is None else _times(self.root, u)

    def decorrelated(self, z: Array) -> Array:
        """u from z."""
        return z if self.root is None else _times(np.linalg.pinv(self.root, rcond=1e-7, hermitian=True), z)

    def inputs(self, u: Array) -> list[Any]:
        """A formula's inputs at the points u: an array of x for each random variable, and then the constants."""
        pairs = zip(self.marginals, self.correlated(u), strict=True)
        return [*(marginal.from_normal(z) for marginal, z in pairs), *self.constants]

    def inputs_with_slopes(self, u: Array) -> tuple[list[Any], Array]:
        """The inputs, and dx/dz of each random one, in the shape of u."""
        z = self.correlated(u)
        inputs, slopes = [], np.empty(u.shape)
        for row, marginal in enumerate(self.marginals):
            x, slopes[row] = marginal.with_slope(z[row])
            inputs.append(x)
        return [*inputs, *self.constants], slopes

    def draw(self, random: np.random.Generator, count: int) -> list[Any]:
        """`count` random samples of the inputs. Independent variables are drawn directly, which is faster."""
        if self.root is not None:
            return self.inputs(random.standard_normal((self.size, count)))
        return [*(marginal.draw(random, count) for marginal in self.marginals), *self.constants]

    def to_normal(self, values: Sequence[Any], count: int) -> Array:
        """The points u, (variables, count), at which the random variables have these values."""
        z = np.empty((self.size, count))
        for row, marginal in enumerate(self.marginals):
            z[row] = marginal.to_normal(values[row])
        return self.decorrelated(z)


@dataclass(frozen=True)
class LimitState:
    """A safety margin g as a function of u. Failure is where it is below 0. Callers silence NumPy's warnings."""

    space: Space
    tape: Tape

    @property
    def cost(self) -> int:
        """Roughly the number of arrays that one evaluation makes, as a measure of its time and memory."""
        return len(self.tape.steps) + 4 * self.space.size

    def at(self, which: Any) -> "LimitState":
        return LimitState(self.space.at(which), self.tape) if self.space.is_batch else self

    def value(self, u: Array) -> Array:
        """g at each point, (points,), in the formula's unit."""
        value = self.tape.value(self.space.inputs(u))
        return value if varies(value) and len(value) == u.shape[1] else np.broadcast_to(value, u.shape[1])

    def with_gradient(self, u: Array) -> tuple[Array, Array]:
        """g, (points,), and its gradient by u, (variables, points)."""
        inputs, slopes = self.space.inputs_with_slopes(u)
        gradient = np.zeros(u.shape)
        values = self.tape.run(inputs)
        self.tape.gradient(values, {len(values) - 1: 1.0}, gradient)
        gradient *= slopes
        return values[-1] + np.zeros(u.shape[1]), self.space.correlated(gradient)  # the root is its own transpose

    def choices(self, u: Array) -> np.ndarray:
        """The argument that each min, max and where passes on, (switches, points)."""
        if not self.tape.has_switches:
            return np.empty((0, u.shape[1]), dtype=int)
        return self.tape.choices(self.space.inputs(u), u.shape[1])

    def branches(self, u: Array) -> list[Branches]:
        """The smooth piece of the formula that each point lies in."""
        return self.tape.branches(self.space.inputs(u) if self.tape.has_switches else (), u.shape[1])


def _times(matrix: np.ndarray, columns: Array) -> Array:
    """The matrix times each column. A stack of matrices has one for each point."""
    if matrix.ndim == 3:
        return np.einsum("kij,j...k->i...k", matrix, columns)
    return matrix @ columns if columns.ndim < 3 else np.tensordot(matrix, columns, 1)
