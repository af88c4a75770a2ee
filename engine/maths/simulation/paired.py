"""Compares two versions of a system on the same samples, so that a small difference is not lost in sampling noise."""

import numpy as np

from ..arrays import Array
from .importance import fit_mixture
from .planning import Simulation
from .regions import sampling_centres
from .stages import Stage
from .system import Runner, System

_SAMPLES, _BLOCK = 196_608, 8_192


def new_share(earlier: System, later: System, simulation: Simulation, runner: Runner) -> float:
    """1 − P(earlier)/P(later). `simulation` is that of `later`, and must have met failure."""
    known = (simulation.estimate, simulation.check or simulation.estimate)
    failing = max((each.failing for each in known), key=lambda points: points.shape[1])
    mixture = fit_mixture(later, sampling_centres(simulation.searches), failing, runner.during(Stage.TUNING))

    def tally(random: np.random.Generator, size: int) -> Array:
        u = mixture.draw(random, size)
        before, after = (system.fails(u) for system in (earlier, later))
        either = before | after
        weights = mixture.weigh(u[:, either])[0]
        return np.array([weights[before[either]].sum(), weights[after[either]].sum()])

    before, after = np.sum(list(runner.during(Stage.PAIRED).map(tally, _SAMPLES, _BLOCK)), axis=0)
    return float(1 - before / after) if after else 1.0
