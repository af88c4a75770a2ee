"""Plain Monte Carlo: pf is the share of random samples that fail, and its cov is √((1 − pf) / failures).

It assumes nothing about the limit state, but needs about 10,000 / pf samples for an error of 1%.
"""

import math

import numpy as np

from ..arrays import Array
from .system import FAILING_KEPT, Estimate, Runner, System

_BLOCKS_PER_TASK = 4
_KEPT_PER_TASK = 200  # failing samples, from which the search for design points starts again


def monte_carlo(system: System, samples: int, runner: Runner) -> Estimate:
    """The estimate from so many samples, with some of those that failed."""
    space = system.space

    def tally(random: np.random.Generator, size: int) -> tuple[int, int, Array]:
        failures = undefined = 0
        failing = np.empty((space.size, 0))
        for first in range(0, size, system.block):
            count = min(system.block, size - first)
            inputs = space.draw(random, count)
            margin = system.margin(inputs, count)
            failed = np.flatnonzero(~(margin >= 0))
            failures += len(failed)
            undefined += int(np.isnan(margin[failed]).sum())
            kept = failed[: _KEPT_PER_TASK - failing.shape[1]]
            if len(kept):
                failing = np.hstack([failing, space.to_normal([x[kept] for x in inputs[: space.size]], len(kept))])
        return failures, undefined, failing[:, np.isfinite(failing).all(axis=0)]

    failures = undefined = 0
    failing = np.empty((space.size, 0))
    for failed, unknown, points in runner.map(tally, samples, system.block * _BLOCKS_PER_TASK):
        failures, undefined = failures + failed, undefined + unknown
        if failing.shape[1] < FAILING_KEPT:
            failing = np.hstack([failing, points])
    pf = failures / samples
    cov = math.sqrt((1 - pf) / failures) if failures else math.nan
    return Estimate("monte_carlo", pf, cov, samples, undefined / max(failures, 1), failing)
