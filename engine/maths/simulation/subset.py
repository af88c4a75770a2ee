"""Subset simulation (Au and Beck 2001), with the conditional sampling of Papaioannou et al. (2015).

A rare failure is reached in levels. The first is plain Monte Carlo. Each further level keeps the tenth of the samples
with the lowest margins, and grows a Markov chain from each that stays below their threshold. pf is the product of the
shares kept, times the share of the last level that fails.

It knows no design point, which makes it an independent check. Its error comes from how unevenly the first level's
samples share in the final failures (Chan and Lai 2013), and so allows for correlation within and between levels.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from .system import FAILING_KEPT, Estimate, Runner, System

MAX_LEVELS = 30
_CHAIN_LENGTH = 10  # each level keeps a tenth
_BEST_ACCEPTANCE = 0.44
_FIRST_STRIDE = 0.6  # it then adapts towards that acceptance


@dataclass(frozen=True)
class SubsetRun:
    """One independent run, with `size` samples on each level."""

    size: int
    pf: float
    squares: float  # the sum, over the first level's samples, of each one's squared part of pf
    undefined: float  # the part of pf in which a formula has no value
    samples: int  # on all levels together
    failing: Array


@dataclass(frozen=True)
class SubsetLevel:
    """Samples of the normal distribution, given that the margin is below some threshold."""

    u: Array  # (variables, samples)
    margins: Array  # (samples,)
    ancestors: np.ndarray  # for each sample, the one of the first level that it descends from
    probability: float  # of the margin being below that threshold
    number: int  # 1 for the first level, which is plain Monte Carlo


def run_size(system: System) -> int:
    return 10_000 if system.space.size <= 30 else 5_000


def subset_runs(system: System, per_level: int, runner: Runner) -> list[SubsetRun]:
    """Independent runs that together have about `per_level` samples on each level."""
    count = math.ceil(per_level / run_size(system))
    system = replace(system, tapes=[each for tape in system.tapes for each in tape.alternatives])
    size = max(per_level // count // _CHAIN_LENGTH, 10) * _CHAIN_LENGTH
    kept = max(FAILING_KEPT // count, 1)
    return list(runner.map(lambda random, _: _run(system, size, kept, random), count, 1))


def pooled(runs: Sequence[SubsetRun]) -> Estimate:
    """One estimate from several runs, each weighted by its size."""
    size = sum(run.size for run in runs)
    pf = sum(run.pf * run.size for run in runs) / size
    variance = sum(run.squares * run.size**2 for run in runs) / size**2 - pf**2 / size
    undefined = sum(run.undefined * run.size for run in runs) / size
    cov = math.sqrt(max(variance, 0)) / pf if pf else math.nan
    failing = np.hstack([run.failing for run in runs])
    return Estimate("subset", pf, cov, sum(run.samples for run in runs), undefined / (pf or 1), failing)


def _run(system: System, size: int, kept: int, random: np.random.Generator) -> SubsetRun:
    """One run, which keeps up to `kept` of its failing samples."""
    u = random.standard_normal((system.space.size, size))
    # Ways to fail in different units must be brought to one scale, or the smallest alone would steer the levels.
    scales = [spread(margin) for margin in system.margins(system.space.inputs(u), size)]

    def margin_of(points: Array) -> Array:
        margin = system.margin(system.space.inputs(points), points.shape[1], scales)
        return np.where(np.isnan(margin), -np.inf, margin)

    last = descend(margin_of, u, random)
    failed = np.flatnonzero(last.margins < 0)
    parts = np.bincount(last.ancestors[failed]) * last.probability / size
    is_undefined = np.isnan(system.margin(system.space.inputs(last.u[:, failed]), len(failed)))
    undefined = is_undefined.sum() * last.probability / size
    failing = last.u[:, random.permutation(failed)[:kept]]
    return SubsetRun(
        size, float(parts.sum()), float(np.square(parts).sum()), float(undefined), last.number * size, failing
    )


def descend(
    margin_of: Callable[[Array], Array], u: Array, random: np.random.Generator, least: float = 0.0, gain: float = 1.0
) -> SubsetLevel:
    """Goes down level by level from the standard normal samples `u`, (variables, samples), and gives the last level.

    It stops where a tenth of the samples fail, where the margin is flat, or where the probability is down to `least`.
    A higher `gain` adapts the chains' stride faster, as a band needs that is ten times narrower on each level.
    """
    size = u.shape[1]
    chains, stride = size // _CHAIN_LENGTH, _FIRST_STRIDE
    level = SubsetLevel(u, margin_of(u), np.arange(size), probability=1.0, number=1)
    while level.number < MAX_LEVELS and level.probability > least:
        threshold = np.partition(level.margins, chains)[chains]
        inside = np.flatnonzero(level.margins < threshold)
        if threshold <= 0 or not len(inside):
            break
        seeds = inside[((np.arange(chains) + random.random()) * len(inside) / chains).astype(int)]
        u, margins, stride = _grow(level.u[:, seeds], level.margins[seeds], threshold, stride, gain, margin_of, random)
        ancestors = np.tile(level.ancestors[seeds], _CHAIN_LENGTH)
        level = SubsetLevel(u, margins, ancestors, level.probability * len(inside) / size, level.number + 1)
    return level


def _grow(
    u: Array,
    margin: Array,
    threshold: float,
    stride: float,
    gain: float,
    margin_of: Callable[[Array], Array],
    random: np.random.Generator,
) -> tuple[Array, Array, float]:
    """A Markov chain from each seed, which stays below the threshold and keeps the normal distribution there."""
    points, margins = [u], [margin]
    for step in range(1, _CHAIN_LENGTH):
        proposed = math.sqrt(1 - stride**2) * u + stride * random.standard_normal(u.shape)
        proposed_margin = margin_of(proposed)
        accepted = proposed_margin < threshold
        u, margin = np.where(accepted, proposed, u), np.where(accepted, proposed_margin, margin)
        points.append(u)
        margins.append(margin)
        stride = min(stride * math.exp(gain * (accepted.mean() - _BEST_ACCEPTANCE) / math.sqrt(step)), 1.0)
    return np.hstack(points), np.concatenate(margins), stride


def spread(margin: Array) -> float:
    """How far samples of a margin reach below their median, as a scale for it. It is never 0."""
    finite = margin[np.isfinite(margin)]
    low, middle = np.quantile(finite, [0.01, 0.5]) if len(finite) else (0, 0)
    return float(middle - low) or abs(float(middle)) or 1.0
