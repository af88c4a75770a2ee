"""The sensitivities at a design point, and the two approximations of β that are shown beside JC's.

JC treats the limit state as flat at the design point. The second-order method (SORM) corrects the probability for the
curvatures κ there. The mean-value method is cruder than either: it linearises at the means, and knows no distributions.
"""

import math

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from ..arrays import Array
from ..probability.space import LimitState
from .search import DesignPoint

_DIFFERENCE = 1e-4  # the step in normal space for central differences of the gradient


def sensitivities(state: LimitState, point: DesignPoint) -> Array:
    """The unit vector α = −∇g/|∇g|, (variables,). A strength has a negative entry, and a load a positive one.

    It is taken for each variable's own normal, so that it keeps its meaning under correlation. A corner has no
    gradient, so the direction of the design point stands in for it.
    """
    direction = point.u[:, None] / point.beta if point.is_corner else -state.with_gradient(point.u[:, None])[1]
    alpha = state.space.decorrelated(direction)[:, 0]
    return (alpha / np.linalg.norm(alpha)).round(13) + 0.0


def second_order_beta(state: LimitState, point: DesignPoint) -> float:
    """β of the SORM probability Φ(−β) ∏(1 + κ φ(β)/Φ(−β))^(−1/2), by Hohenbichler and Rackwitz (1988).

    It is NaN at a corner, or where the limit state curves towards the origin too strongly for the formula.
    """
    size, distance = len(point.u), abs(point.beta)
    offsets = _DIFFERENCE * np.hstack([np.zeros((size, 1)), np.eye(size), -np.eye(size)])
    gradients = state.with_gradient(point.u[:, None] + offsets)[1]
    length = np.linalg.norm(gradients[:, 0])
    hessian = (gradients[:, 1 : size + 1] - gradients[:, size + 1 :]) / (2 * _DIFFERENCE * length)
    if point.is_corner or not np.isfinite(hessian).all():
        return math.nan
    side = math.copysign(1, point.beta)
    # The curvatures are the eigenvalues of the Hessian over |∇g|, projected on to the tangent plane.
    tangent = np.eye(size) - np.outer(gradients[:, 0], gradients[:, 0]) / length**2
    curvatures = side * np.linalg.eigvalsh(tangent @ (hessian + hessian.T) / 2 @ tangent)
    log_tail = log_ndtr(-distance)
    factors = 1 + curvatures * np.exp(-(distance**2) / 2 - log_tail) / math.sqrt(2 * math.pi)
    if factors.min() < 0.01:
        return math.nan
    return float(-side * ndtri_exp(log_tail - np.log(factors).sum() / 2))


def mean_value_beta(state: LimitState, covariance: Array) -> float:
    """The margin at the means over its linearised standard deviation. NaN where the margin has no slope there.

    `covariance` is that of the variables in their own units, (variables, variables).
    """
    values = state.tape.run([np.atleast_1d(each) for each in (*state.space.means, *state.space.constants)])
    gradient = np.zeros((state.space.size, 1))
    state.tape.gradient(values, {len(values) - 1: 1.0}, gradient)
    spread = np.sqrt(gradient[:, 0] @ covariance @ gradient[:, 0])
    return float(np.ravel(values[-1])[0] / spread) if spread > 0 else math.nan
