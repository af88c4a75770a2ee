"""Importance sampling from a mixture that covers every failure region that is known.

Samples are drawn where failure is, and each failing one counts with the weight φ(u) / h(u), its true density over the
density h that it was drawn from. pf is the mean weight. A region that h leaves out is silently missed, so h is a
mixture with a normal about each known region, and a wide one about the origin.
"""

import math
import warnings
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import log_ndtr, softmax

from ..arrays import Array
from .system import Estimate, Runner, System

_BLOCK = 8_192
_TUNING_SAMPLES = 16_384
_TUNING_ROUNDS = 3
_WIDE_SHARE = 0.2  # of the samples, drawn widely about the origin
_KEPT_PRIOR = 0.3  # of each centre's first share, so that tuning starves no region
_MANY_DIMENSIONS = 20
_NARROWEST_IN_MANY = 0.8
# The effective samples that a centre needs before they may move it (beyond one for each dimension) or widen it.
_TO_MOVE, _TO_RESIZE = 10, 5


@dataclass(frozen=True)
class Mixture:
    """Normals that are equally wide in every direction, each with its own centre, width and share of the samples."""

    centres: Array  # (variables, centres)
    widths: Array  # (centres,): standard deviations
    shares: Array  # (centres,), which sum to 1
    log_unit: float  # weights are kept as multiples of exp(log_unit), so that their squares do not underflow

    def draw(self, random: np.random.Generator, count: int) -> Array:
        chosen = random.choice(len(self.shares), count, p=self.shares)
        return self.centres[:, chosen] + self.widths[chosen] * random.standard_normal((len(self.centres), count))

    def squared_distances(self, u: Array) -> Array:
        """From each centre to each point, (centres, points)."""
        return np.square(u).sum(axis=0) - 2 * self.centres.T @ u + np.square(self.centres).sum(axis=0)[:, None]

    def weigh(self, u: Array) -> tuple[Array, Array]:
        """Each point's weight, (points,), and the probability that each centre drew it, (centres, points)."""
        heights = np.log(self.shares) - len(u) * np.log(self.widths)
        logs = heights[:, None] - self.squared_distances(u) / (2 * self.widths[:, None] ** 2)
        peak = logs.max(axis=0)
        parts = np.exp(logs - peak)
        total = parts.sum(axis=0)
        return np.exp(-np.square(u).sum(axis=0) / 2 - peak - self.log_unit) / total, parts / total


@dataclass(frozen=True)
class WeightedEstimate:
    estimate: Estimate
    largest_share: float  # of pf, from one sample; where it is large, the stated error cannot be believed


def fit_mixture(system: System, design_points: Array, failing: Array, runner: Runner) -> Mixture:
    """Start from the design points and clusters of failing samples, then tune by cross-entropy.

    The design points stay put, and so does one wide normal about the origin, for regions that nobody found.
    `design_points` and `failing` are points in normal space, (variables, points).
    """
    size, clusters = system.space.size, _clusters(failing, runner.random(0))
    radii = np.linalg.norm(np.hstack([design_points, clusters]), axis=0)
    prior = np.append(_WIDE_SHARE, (1 - _WIDE_SHARE) * (softmax(log_ndtr(-radii)) + 1 / len(radii)) / 2)
    mixture = Mixture(
        np.hstack([np.zeros((size, 1)), design_points, clusters]),
        np.append(max(radii.min() / math.sqrt(size), 1), np.ones(len(radii))),
        prior,
        float(log_ndtr(-radii.min())),
    )
    is_free = np.arange(len(prior)) > design_points.shape[1]
    # In few dimensions, a normal narrower than the standard one leaves rare samples with huge weights.
    narrowest = 1.0 if size < _MANY_DIMENSIONS else _NARROWEST_IN_MANY
    for round_ in range(1, _TUNING_ROUNDS + 1):
        u = mixture.draw(runner.random(round_), _TUNING_SAMPLES)
        u = u[:, system.fails(u)]
        weights, parts = mixture.weigh(u)
        credit = parts * weights
        totals = credit.sum(axis=1)
        if not 0 < totals.sum() < math.inf:
            break
        # A mean of too few samples is mostly noise, which costs dearly in many dimensions.
        effective = np.where(is_free, totals**2 / np.square(credit).sum(axis=1), 0)
        centres = np.where(effective > _TO_MOVE + size, u @ credit.T / totals, mixture.centres)
        mixture = replace(mixture, centres=centres)
        spreads = np.sqrt((credit * mixture.squared_distances(u)).sum(axis=1) / totals / size)
        widths = np.where(effective > _TO_RESIZE, np.maximum(spreads, narrowest), mixture.widths)
        shares = (1 - _KEPT_PRIOR) * totals / totals.sum() + _KEPT_PRIOR * prior
        mixture = replace(mixture, widths=widths, shares=shares)
    return mixture


def importance(system: System, mixture: Mixture, samples: int, runner: Runner) -> WeightedEstimate:
    """The estimate from so many samples of the mixture."""

    def tally(random: np.random.Generator, size: int) -> Array:
        u = mixture.draw(random, size)
        margin = system.margin(system.space.inputs(u), size)
        failed = ~(margin >= 0)
        weights = mixture.weigh(u[:, failed])[0]
        undefined = weights[np.isnan(margin[failed])].sum()
        return np.array([weights.sum(), np.square(weights).sum(), undefined, weights.max(initial=0)])

    sums, largest = np.zeros(3), 0.0
    for figures in runner.map(tally, samples, _BLOCK):
        sums, largest = sums + figures[:3], max(largest, figures[3])
    total, squares, undefined = sums
    pf = min(total / samples * math.exp(mixture.log_unit), 1.0) if math.isfinite(squares) else 0.0
    cov = math.sqrt(max(squares / total**2 - 1 / samples, 0)) if pf else math.nan
    undefined_share, no_points = undefined / total if pf else 0, mixture.centres[:, :0]
    estimate = Estimate("importance", float(pf), cov, samples, undefined_share, no_points, mixture.draw)
    return WeightedEstimate(estimate, largest / total if pf else 1.0)


def _clusters(failing: Array, random: np.random.Generator) -> Array:
    """Centres for the failing samples, (variables, centres), by k-means."""
    from scipy.cluster.vq import kmeans2

    distinct = np.unique(failing, axis=1)
    count = min(16 if len(failing) <= 10 else 4, distinct.shape[1] // 10)
    if not count:
        return distinct
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "One of the clusters is empty")
        centres, _ = kmeans2(distinct.T, count, minit="++", seed=random)
    return np.column_stack([centres.T, failing.mean(axis=1)])
