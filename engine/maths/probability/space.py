"""The variables of a problem, and a limit state over them. Points are the columns of an (n, count) array."""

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
    """In a batch of cases, any parameter may be an array; point k then belongs to case k."""

    marginals: Sequence[Distribution]
    means: Sequence[Any]
    constants: Sequence[Any] = ()  # a formula's inputs are the random variables, then these
    root: Array | None = None  # of the normals' correlation matrix

    @property
    def size(self) -> int:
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
        return u if self.root is None else _times(self.root, u)

    def decorrelated(self, z: Array) -> Array:
        return z if self.root is None else _times(np.linalg.pinv(self.root, rcond=1e-7, hermitian=True), z)

    def inputs(self, u: Array) -> list[Any]:
        pairs = zip(self.marginals, self.correlated(u), strict=True)
        return [*(marginal.from_normal(z) for marginal, z in pairs), *self.constants]

    def inputs_with_slopes(self, u: Array) -> tuple[list[Any], Array]:
        """The slope of each random input is by its own normal."""
        z, inputs, slopes = self.correlated(u), [], np.empty(u.shape)
        for row, marginal in enumerate(self.marginals):
            x, slopes[row] = marginal.with_slope(z[row])
            inputs.append(x)
        return [*inputs, *self.constants], slopes

    def draw(self, random: np.random.Generator, count: int) -> list[Any]:
        """Independent variables come straight from their own distributions, which is faster."""
        if self.root is not None:
            return self.inputs(random.standard_normal((self.size, count)))
        return [*(marginal.draw(random, count) for marginal in self.marginals), *self.constants]

    def to_normal(self, values: Sequence[Any], count: int) -> Array:
        z = np.empty((self.size, count))
        for row, marginal in enumerate(self.marginals):
            z[row] = marginal.to_normal(values[row])
        return self.decorrelated(z)


@dataclass(frozen=True)
class LimitState:
    """Failure is where the formula is below 0. Callers silence NumPy's warnings."""

    space: Space
    tape: Tape

    @property
    def cost(self) -> int:
        """Roughly the arrays that one evaluation makes."""
        return len(self.tape.steps) + 4 * self.space.size

    def at(self, which: Any) -> "LimitState":
        return LimitState(self.space.at(which), self.tape) if self.space.is_batch else self

    def value(self, u: Array) -> Array:
        value = self.tape.value(self.space.inputs(u))
        return value if varies(value) and len(value) == u.shape[1] else np.broadcast_to(value, u.shape[1])

    def with_gradient(self, u: Array) -> tuple[Array, Array]:
        (inputs, slopes), gradient = self.space.inputs_with_slopes(u), np.zeros(u.shape)
        values = self.tape.run(inputs)
        self.tape.gradient(values, {len(values) - 1: 1.0}, gradient)
        gradient *= slopes
        return values[-1] + np.zeros(u.shape[1]), self.space.correlated(gradient)  # the root is its own transpose

    def choices(self, u: Array) -> np.ndarray:
        if not self.tape.has_switches:
            return np.empty((0, u.shape[1]), dtype=int)
        return self.tape.choices(self.space.inputs(u), u.shape[1])

    def branches(self, u: Array) -> list[Branches]:
        return self.tape.branches(self.space.inputs(u) if self.tape.has_switches else (), u.shape[1])


def _times(matrix: np.ndarray, columns: Array) -> Array:
    if matrix.ndim == 3:
        return np.einsum("kij,j...k->i...k", matrix, columns)
    return matrix @ columns if columns.ndim < 3 else np.tensordot(matrix, columns, 1)
