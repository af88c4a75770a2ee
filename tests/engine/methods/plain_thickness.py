"""The thickness model and the damage factor, written out with loops and no algebra, as a second opinion."""

import math
from statistics import NormalDist, linear_regression

import numpy as np
from scipy import stats

PHI = NormalDist().cdf
CENTRES = [0.001 * 1.2**k for k in range(50)]


def pooled_error(histories, stated):
    squares, degrees = 4 * stated**2, 4
    for points in (points for points in histories if len(points) > 2):
        slope, level = linear_regression(*zip(*points, strict=True))
        squares += sum((wall - level - slope * time) ** 2 for time, wall in points)
        degrees += len(points) - 2
    return math.sqrt(squares / degrees)


def on_a_grid(points, centre):
    """Integrates over one kernel's rates numerically. Points are (time, wall, error), and the level has a flat prior.

    Returns the rates, the prior times the likelihood of each, and the mean level at time 0 that goes with each.
    """
    rates = centre * (1 + 0.15 * np.linspace(-8, 8, 401))
    weight = sum(1 / error**2 for _, _, error in points)
    levels = sum((wall + rates * time) / error**2 for time, wall, error in points) / weight
    misfit = sum(((wall - levels + rates * time) / error) ** 2 for time, wall, error in points)
    return rates, np.exp(-misfit / 2) * stats.norm.pdf(np.linspace(-8, 8, 401)), levels


def circuit(histories):
    """For each location: its mean rate, and its chance of being below a wall at a time."""
    grids = [[on_a_grid(points, centre) for centre in CENTRES] for points in histories]
    evidence = np.array([[mass.sum() for _, mass, _ in kernels] for kernels in grids])
    weights = np.zeros(evidence.shape)
    for median in CENTRES:
        for tau in (0.25, 0.4, 0.6, 0.9, 1.3):
            shares = stats.t.pdf(np.log(np.array(CENTRES) / median) / tau, 4)
            joint = evidence * shares / shares.sum()
            belief = stats.norm.pdf(math.log(median / 0.1) / 1.5) * joint.sum(axis=1).prod()
            weights += belief * joint / joint.sum(axis=1, keepdims=True)
    return [location(*each) for each in zip(histories, grids, weights, strict=True)]


def location(points, kernels, weights):
    parts = [
        (centre, rates, weight / weights.sum() * mass / mass.sum(), levels)
        for centre, (rates, mass, levels), weight in zip(CENTRES, kernels, weights, strict=True)
        if weight > 1e-200
    ]
    level_variance, last = 1 / sum(1 / error**2 for _, _, error in points), max(points)[0]

    def chance(limit, time):
        return sum(
            mass
            @ stats.norm.cdf(
                limit, levels - rates * time, math.sqrt(level_variance + (0.2 * centre * (time - last)) ** 2)
            )
            for centre, rates, mass, levels in parts
        )

    return sum(mass @ rates for _, rates, mass, _ in parts), chance


def damage_factor(wall, rate, age, required, strengths, confidence, counts):
    allowable, yield_strength, tensile_strength = strengths
    beliefs = {"low": [0.5, 0.3, 0.2], "medium": [0.7, 0.2, 0.1], "high": [0.8, 0.15, 0.05]}[confidence]
    for row, count in zip(
        [(0.9, 0.09, 0.01), (0.7, 0.2, 0.1), (0.5, 0.3, 0.2), (0.4, 0.33, 0.27)], counts, strict=True
    ):
        for _ in range(count):
            beliefs = [belief * chance for belief, chance in zip(beliefs, row, strict=True)]
    ratio, total = allowable / (1.1 * (yield_strength + tensile_strength) / 2) * required / wall, 0
    for belief, times in zip(beliefs, (1, 2, 4), strict=True):
        x = times * rate * age / wall
        total += belief / sum(beliefs) * PHI(-(1 - x - ratio) / math.hypot(0.2 * x, 0.2 * (1 - x), 0.05 * ratio))
    return max(0.1, total / 1.56e-4)
