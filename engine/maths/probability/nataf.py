"""The correlation that standard normals need so that the variables have a given one (Liu and Der Kiureghian 1986).

Mapping two normals to skewed variables changes their correlation. Each variable is expanded in Hermite polynomials of
its normal, which makes the variables' correlation a power series in that of the normals. Bisection inverts the series,
for all pairs at once.
"""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np
from numpy.polynomial.hermite_e import hermegauss, hermevander
from numpy.polynomial.polynomial import polyval
from scipy.special import factorial

from ..arrays import Array
from .distributions import Distribution

Correlations = Mapping[tuple[int, int], float]

_TERMS = 48
_SLACK = 1e-7


class CorrelationError(ValueError):
    """No joint distribution has these correlations. `pair` is None where they fail only together."""

    def __init__(self, pair: tuple[int, int] | None = None, lowest: float = -1, highest: float = 1) -> None:
        super().__init__(pair)
        self.pair, self.lowest, self.highest = pair, lowest, highest


def correlation_root(marginals: Sequence[Distribution], correlations: Correlations) -> Array | None:
    """The symmetric square root of the normals' correlation matrix: (n, n), or (batch, n, n) for a batch.

    Unlike a Cholesky factor, it does not depend on the order of the variables, and exists for a correlation of 1.
    """
    pairs = [pair for pair, rho in correlations.items() if rho]
    if not pairs:
        return None
    first, second = np.transpose(pairs)
    involved = np.union1d(first, second)
    series = np.stack(np.broadcast_arrays(*(_hermite_series(marginals[at]) for at in involved)), axis=-1)
    if np.allclose(series, series[:, :1], rtol=0, atol=1e-12):  # a shift or a scale leaves the correlation alone
        series = series[:, :1]
    # By Mehler's formula, the variables' correlation is a power series in that of the normals.
    powers = series[..., involved.searchsorted(first)] * series[..., involved.searchsorted(second)]
    wanted = np.array([correlations[pair] for pair in pairs])
    low, high = np.full(powers.shape[1:], -1.0), np.ones(powers.shape[1:])
    lowest, highest = polyval(low, powers, tensor=False).max(axis=0), polyval(high, powers, tensor=False).min(axis=0)
    for at in np.flatnonzero(~((wanted >= lowest - _SLACK) & (wanted <= highest + _SLACK))):
        raise CorrelationError(pairs[at], lowest[at], highest[at])
    for _ in range(50):
        middle = (low + high) / 2
        is_short = polyval(middle, powers, tensor=False) < wanted
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    matrix = np.tile(np.eye(len(marginals)), (len(low), 1, 1))
    matrix[:, first, second] = matrix[:, second, first] = low
    values, vectors = np.linalg.eigh(matrix)
    if values.min() < -_SLACK:
        raise CorrelationError
    root = (vectors * np.sqrt(np.where(values > 1e-12, values, 0))[:, None, :]) @ vectors.swapaxes(1, 2)
    return root[0] if len(root) == 1 else root


def _hermite_series(marginal: Distribution) -> Array:
    """The standardised variable in orthonormal Hermite polynomials of its normal: (terms, batch)."""
    nodes, projection = _quadrature()
    values = marginal.with_slope(nodes[:, None])[0]
    series = projection @ (values - values[len(nodes) // 2])
    series[0] = 0
    return series / np.linalg.norm(series, axis=0)


@cache
def _quadrature() -> tuple[Array, Array]:
    nodes, weights = hermegauss(128)
    return nodes, (hermevander(nodes, _TERMS) / np.sqrt(factorial(np.arange(_TERMS + 1)))).T * weights
