"""What follows from a design point, and the two approximations that are shown beside JC."""

import math

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from ..arrays import Array
from ..probability.space import LimitState
from .search import DesignPoint

_DIFFERENCE = 1e-4


def sensitivities(state: LimitState, point: DesignPoint) -> Array:
    """α = −∇g/|∇g|, taken for each variable's own normal so that it keeps its meaning under correlation."""
    direction = point.u[:, None] / point.beta if point.is_corner else -state.with_gradient(point.u[:, None])[1]
    alpha = state.space.decorrelated(direction)[:, 0]
    return (alpha / np.linalg.norm(alpha)).round(13) + 0.0


def second_order_beta(state: LimitState, point: DesignPoint) -> float:
    """SORM by Hohenbichler and Rackwitz (1988). NaN at a corner, or where the curvature is too strong for it."""
    size, distance = len(point.u), abs(point.beta)
    offsets = _DIFFERENCE * np.hstack([np.zeros((size, 1)), np.eye(size), -np.eye(size)])
    gradients = state.with_gradient(point.u[:, None] + offsets)[1]
    length = np.linalg.norm(gradients[:, 0])
    hessian = (gradients[:, 1 : size + 1] - gradients[:, size + 1 :]) / (2 * _DIFFERENCE * length)
    if point.is_corner or not np.isfinite(hessian).all():
        return math.nan
    side = math.copysign(1, point.beta)
    tangent = np.eye(size) - np.outer(gradients[:, 0], gradients[:, 0]) / length**2
    curvatures = side * np.linalg.eigvalsh(tangent @ (hessian + hessian.T) / 2 @ tangent)
    log_tail = log_ndtr(-distance)
    factors = 1 + curvatures * np.exp(-(distance**2) / 2 - log_tail) / math.sqrt(2 * math.pi)
    if factors.min() < 0.01:
        return math.nan
    return float(-side * ndtri_exp(log_tail - np.log(factors).sum() / 2))


def mean_value_beta(state: LimitState, covariance: Array) -> float:
    """The margin at the means over its linearised standard deviation, with no regard for the distributions."""
    values = state.tape.run([np.atleast_1d(each) for each in (*state.space.means, *state.space.constants)])
    gradient = np.zeros((state.space.size, 1))
    state.tape.gradient(values, {len(values) - 1: 1.0}, gradient)
    spread = np.sqrt(gradient[:, 0] @ covariance @ gradient[:, 0])
    return float(np.ravel(values[-1])[0] / spread) if spread > 0 else math.nan
