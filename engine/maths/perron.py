"""The largest eigenvalue of a positive matrix: its vectors, and the blanks of a reciprocal matrix that minimise it.

A matrix of positive entries has one largest eigenvalue, λmax, whose vectors are positive too (Perron's theorem). They
are found by squaring the matrix until all its columns point the same way. Blanks are filled by Newton's method on
ln λmax, and a step is halved until it lowers λmax by enough. All matrices are (n, n), and nothing has a unit.
"""

import math

import numpy as np

from .arrays import Array, Mask

_MOST_SQUARINGS = 64  # After this many, eigenvalues that still look equal are equal as floats.
_ROUNDING = 1e-14
_LONGEST_STEP = 2.0  # in the logarithm of a weight


def principal_vectors(matrix: Array) -> tuple[Array, Array]:
    """The right and the left eigenvector of λmax, each (n,) and summing to 1.

    Taking powers needs no subtraction, so even the tiniest components keep their digits.
    """
    power = matrix
    for _ in range(_MOST_SQUARINGS):
        power = power @ power
        power /= power.trace()
        right = power.sum(axis=1)
        growth = matrix @ right / right
        if growth.max() - growth.min() <= _ROUNDING * growth.max():
            break
    left = power.sum(axis=0) @ power
    return right / right.sum(), left / left.sum()


def complete(judgements: Array) -> Array:
    """The matrix with each NaN replaced by the values that minimise λmax (Bozóki, Fülöp and Rónyai 2010).

    The given judgements must connect all the items.
    At the minimum, blank (i, j) is exp(yᵢ − yⱼ), where exp(2y) is the right vector over the left. So Newton's method
    need only find one y for each item, and ln λmax is convex in them.
    """
    blank = np.isnan(judgements)
    if not blank.any():
        return judgements
    # Dividing out the least-squares weights keeps λmax, and leaves a well-scaled matrix to search from.
    ratios = _ratios(_least_squares_log_weights(judgements))
    scaled = judgements / ratios
    matrix = np.where(blank, 1, scaled)
    log_lambda, flows = _flows(matrix)
    step, predicted_fall = _newton_step(flows, blank)
    while predicted_fall > _ROUNDING:
        trial = np.where(blank, matrix * _ratios(step), scaled)
        trial_log_lambda, flows = _flows(trial)
        if trial_log_lambda < log_lambda - predicted_fall / 10:
            matrix, log_lambda = trial, trial_log_lambda
            step, predicted_fall = _newton_step(flows, blank)
        else:
            step, predicted_fall = step / 2, predicted_fall / 2
    # The last step gains too little to measure. It is taken unchecked, since Newton's method is exact this close.
    return np.where(blank, matrix * _ratios(step), scaled) * ratios


def _flows(matrix: Array) -> tuple[float, Array]:
    """ln λmax, and its (n, n) slopes against the logarithm of each entry.

    The slopes sum to 1. Slope (i, j) is also the long-run share of a Markov chain's moves that go from i to j, which
    is why they are called flows.
    """
    right, left = principal_vectors(matrix)
    terms = left[:, None] * matrix * right
    return math.log(terms.sum() / (left @ right)), terms / terms.sum()


def _newton_step(flows: Array, blank: Mask) -> tuple[Array, float]:
    """The (n,) change of y, and the fall of ln λmax that the slope predicts for it.

    The curvature is the long-run covariance of what the chain's moves through blanks add to each y.
    """
    moved, shares = flows * blank, flows.sum(axis=1)
    leaving, entering = moved.sum(axis=1), moved.sum(axis=0)
    slope, both = leaving - entering, leaving + entering
    ahead = (np.diag(leaving) - moved) / shares[:, None] - slope
    later = (moved - np.diag(entering)) @ np.linalg.solve(np.eye(len(flows)) - flows / shares[:, None] + shares, ahead)
    curvature = np.diag(both) - moved - moved.T - np.outer(slope, slope) + later + later.T
    # Items that blanks join can all move together to no effect, which would make the system singular.
    step = -np.linalg.solve(curvature + np.diag(1e-9 * both + (both == 0)), slope)
    step /= max(np.abs(step).max() / _LONGEST_STEP, 1)
    return step, float(-slope @ step)


def _ratios(logs: Array) -> Array:
    """The fully consistent (n, n) matrix of the weights whose logarithms are given."""
    return np.exp(logs[:, None] - logs)


def _least_squares_log_weights(judgements: Array) -> Array:
    """The (n,) logarithms of weights whose differences best fit the logarithms of the given judgements."""
    known = ~np.isnan(judgements)
    laplacian = np.diag(known.sum(axis=1)) - known
    return np.asarray(np.linalg.solve(laplacian + 1.0, np.nansum(np.log(judgements), axis=1)), dtype=float)
