"""How many samples each technique draws.

Times are in the seconds of `System.seconds_per_sample`, a fixed model, so that no count depends on the machine.
"""

import math

from .importance import Mixture
from .subset import SubsetRun, pooled, run_size
from .system import Estimate, System

# Sampling errors, as coefficients of variation.
AIM = 0.01  # sought while it is cheap
ACCEPTABLE = 0.03
_ENOUGH_FOR_MONTE_CARLO = 0.015  # it assumes nothing, so it is preferred even when a little short of the aim
_AIM_OF_SUBSET = 0.02  # its samples are correlated, which makes the last percent dear

DEFAULT_SAMPLES = 1_000_000  # of a Monte Carlo run that the user chose
PILOT = 65_536
IMPORTANCE_PILOT = 32_768

_MONTE_CARLO_SECONDS = 0.8
_EXPLORING_SECONDS = 0.15
_IMPORTANCE_SECONDS = 0.6
_SUBSET_SECONDS = 2.0
_SECONDS_PER_CENTRE = 1e-8  # to weigh one sample against one centre of the mixture
_USUAL_LEVELS = 6  # which reach a probability of 1e-6
_FEWEST_RUNS, _MOST_RUNS = 2, 4
_WORTH_ADDING = 1_000  # samples on each level


def monte_carlo_samples(system: System, pilot: Estimate, ceiling: int | None) -> int | None:
    """None where failure is too rare for plain Monte Carlo to be precise enough within its time."""
    if not pilot.pf:
        return None
    affordable = ceiling or max(int(_MONTE_CARLO_SECONDS / system.seconds_per_sample), PILOT)
    wanted = max(_samples_for(pilot, AIM), min(PILOT, affordable))
    enough = wanted * (AIM / _ENOUGH_FOR_MONTE_CARLO) ** 2
    return min(wanted, affordable) if enough <= affordable else None


def exploring_samples(system: System) -> int:
    """On each level of the short subset runs that look for failure regions."""
    affordable_runs = _EXPLORING_SECONDS / (system.seconds_per_sample * _USUAL_LEVELS * run_size(system))
    return min(max(int(affordable_runs), _FEWEST_RUNS), _MOST_RUNS) * run_size(system)


def importance_samples(system: System, mixture: Mixture, pilot: Estimate, ceiling: int | None) -> int:
    seconds_per_sample = 2 * system.seconds_per_sample + _SECONDS_PER_CENTRE * len(mixture.shares)
    affordable = ceiling or max(int(_IMPORTANCE_SECONDS / seconds_per_sample), IMPORTANCE_PILOT)
    return min(max(_samples_for(pilot, AIM), 2 * IMPORTANCE_PILOT), affordable)


def further_subset_samples(system: System, runs: list[SubsetRun], ceiling: int | None) -> int:
    """On each level, beyond those of the runs so far. 0 where more would not help."""
    so_far, per_level = pooled(runs), sum(run.size for run in runs)
    if not so_far.pf:
        return 0
    total = min(_samples_for(so_far, _AIM_OF_SUBSET), ceiling or _SUBSET_SECONDS / system.seconds_per_sample)
    further = int(total * per_level / so_far.samples) - per_level
    return further if further > _WORTH_ADDING else 0


def _samples_for(pilot: Estimate, cov: float) -> int:
    """The error falls with the root of the number of samples."""
    return math.ceil(pilot.samples * (pilot.cov / cov) ** 2) if pilot.pf else 0
