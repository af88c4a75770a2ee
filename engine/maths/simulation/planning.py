"""Decides which simulated probability the user gets.

The automatic choice, from top to bottom:

1. A short Monte Carlo pilot shows how common failure is. If it is common enough, plain Monte Carlo is the answer.
2. Otherwise subset simulation explores. It uses no design point, so it can find what JC missed.
3. Importance sampling draws about every region that JC or the exploration found.
4. If it is sound and agrees with the exploration, it is the answer.
5. Otherwise subset simulation gets more samples. Where the two still differ the higher is the answer, since either
   errs low when it misses a region. Where they agree, the more precise one is.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.special import ndtr

from ..design_points.search import Search
from . import budget
from .importance import Mixture, WeightedEstimate, fit_mixture, importance
from .monte_carlo import monte_carlo
from .regions import sampling_centres, searched_again
from .stages import Stage
from .subset import SubsetRun, pooled, subset_runs
from .system import Estimate, Runner, System

CONFIDENCE = 0.95  # of the upper bound, where nothing failed

# Two estimates differ when they are apart by both of these.
_STANDARD_ERRORS_APART, _SHARE_APART = 3, 0.1
# Where one sample carries this share of the probability, importance sampling's stated error is in doubt.
_DOUBTFUL_WEIGHT = 0.01
# At this share, the stated error cannot be believed.
_DOMINANT_WEIGHT = 0.02
# A subset result this many times below JC's may have lost a region that JC found.
_SUSPICIOUS_SHORTFALL = 3


@dataclass(frozen=True)
class Simulation:
    """The simulated answer, with what stands behind it."""

    estimate: Estimate
    searches: Sequence[Search]  # of each mechanism, after following up the failing samples
    check: Estimate | None = None  # by a second technique
    upper_bound: float | None = None  # where nothing failed

    @property
    def is_disputed(self) -> bool:
        return self.check is not None and _differ(self.estimate, self.check)


@dataclass(frozen=True)
class _Exploration:
    """Subset runs, and the design points that are known after following up their failing samples."""

    runs: list[SubsetRun]
    searches: Sequence[Search]

    @property
    def estimate(self) -> Estimate:
        return pooled(self.runs)

    @property
    def plain_samples(self) -> int:
        """The first level of each run is plain Monte Carlo."""
        return sum(run.size for run in self.runs)


def simulate(
    system: System, searches: Sequence[Search], technique: str, samples: int | None, runner: Runner
) -> Simulation:
    """Simulates a system by the `technique` that the user chose. `searches` has the design points of each mechanism.

    `samples` is the user's count, if any: of each level for subset simulation, and a ceiling for the automatic choice.
    """
    if technique == "monte_carlo":
        return _by_monte_carlo(system, searches, samples or budget.DEFAULT_SAMPLES, runner)
    if technique == "importance":
        return _by_importance(system, searches, samples, runner)
    if technique == "subset":
        return _by_subset(system, searches, samples, runner)
    return _automatically(system, searches, samples, runner)


def _automatically(system: System, searches: Sequence[Search], ceiling: int | None, runner: Runner) -> Simulation:
    pilot = monte_carlo(system, budget.PILOT, runner.during(Stage.PILOT))
    samples = budget.monte_carlo_samples(system, pilot, ceiling)
    if samples:
        return _by_monte_carlo(system, searches, samples, runner.during(Stage.MONTE_CARLO))

    explored = _explore(system, searches, budget.exploring_samples(system), runner.during(Stage.EXPLORING))
    plain_samples = explored.plain_samples if pilot.pf else budget.PILOT
    mixture = _mixture(system, explored, runner)
    if mixture is None:
        return _answer(explored.estimate, None, explored, plain_samples)

    weighted = _weighted(system, mixture, _importance_samples(system, mixture, ceiling, runner), runner)
    subset = explored.estimate
    if not subset.pf or (_is_sound(weighted) and not _differ(weighted.estimate, subset)):
        return _answer(weighted.estimate, subset, explored, plain_samples)

    subset = _refined(system, explored, ceiling, runner)
    if _prefers_subset(subset, weighted):
        return _answer(subset, weighted.estimate, explored, plain_samples)
    return _answer(weighted.estimate, subset, explored, plain_samples)


def _is_sound(weighted: WeightedEstimate) -> bool:
    return weighted.estimate.cov <= budget.ACCEPTABLE and weighted.largest_share <= _DOUBTFUL_WEIGHT


def _prefers_subset(subset: Estimate, weighted: WeightedEstimate) -> bool:
    """Step 5 above."""
    if _differ(weighted.estimate, subset):
        return subset.pf > weighted.estimate.pf
    is_more_precise = weighted.estimate.cov <= subset.cov
    return not is_more_precise or weighted.largest_share > _DOMINANT_WEIGHT


def _by_monte_carlo(system: System, searches: Sequence[Search], samples: int, runner: Runner) -> Simulation:
    estimate = monte_carlo(system, samples, runner)
    searches = searched_again(system, searches, estimate.failing, only_if_nearer=True)
    return Simulation(estimate, searches, upper_bound=None if estimate.pf else _upper_bound(samples))


def _by_importance(system: System, searches: Sequence[Search], samples: int | None, runner: Runner) -> Simulation:
    """The user chose the technique, so the exploration stands beside it and never takes its place."""
    explored = _explore(system, searches, budget.exploring_samples(system), runner.during(Stage.EXPLORING))
    estimate = _importance_alone(system, explored, samples, runner)
    return _answer(estimate, explored.estimate, explored, explored.plain_samples)


def _by_subset(system: System, searches: Sequence[Search], per_level: int | None, runner: Runner) -> Simulation:
    if per_level:
        explored = _explore(system, searches, per_level, runner.during(Stage.CHOSEN_SUBSET))
        subset = explored.estimate
    else:
        explored = _explore(system, searches, budget.exploring_samples(system), runner.during(Stage.EXPLORING))
        subset = _refined(system, explored, ceiling=None, runner=runner)

    by_jc = max(ndtr(-found.beta) if found.points else 0 for found in explored.searches)
    if subset.pf >= by_jc / _SUSPICIOUS_SHORTFALL:
        return _answer(subset, None, explored, explored.plain_samples)
    second = _importance_alone(system, explored, samples=None, runner=runner)
    if _differ(subset, second) and second.pf > subset.pf:
        return Simulation(second, explored.searches, check=subset)
    bound = None if subset.pf else _upper_bound(explored.plain_samples)
    return Simulation(subset, explored.searches, second, bound)


def _explore(system: System, searches: Sequence[Search], per_level: int, runner: Runner) -> _Exploration:
    runs = subset_runs(system, per_level, runner)
    return _Exploration(runs, searched_again(system, searches, pooled(runs).failing, only_if_nearer=False))


def _refined(system: System, explored: _Exploration, ceiling: int | None, runner: Runner) -> Estimate:
    """The exploration, with as many further runs as its error calls for."""
    per_level = budget.further_subset_samples(system, explored.runs, ceiling)
    further = subset_runs(system, per_level, runner.during(Stage.MORE_SUBSET)) if per_level else []
    return pooled(explored.runs + further)


def _mixture(system: System, explored: _Exploration, runner: Runner) -> Mixture | None:
    """None where nobody has found any failure to draw about."""
    centres, subset = sampling_centres(explored.searches), explored.estimate
    if not centres.size and not subset.pf:
        return None
    return fit_mixture(system, centres, subset.failing, runner.during(Stage.TUNING))


def _importance_alone(system: System, explored: _Exploration, samples: int | None, runner: Runner) -> Estimate:
    mixture = _mixture(system, explored, runner)
    if mixture is None:
        return explored.estimate
    samples = samples or _importance_samples(system, mixture, ceiling=None, runner=runner)
    return _weighted(system, mixture, samples, runner).estimate


def _importance_samples(system: System, mixture: Mixture, ceiling: int | None, runner: Runner) -> int:
    pilot = importance(system, mixture, budget.IMPORTANCE_PILOT, runner.during(Stage.IMPORTANCE_PILOT))
    return budget.importance_samples(system, mixture, pilot.estimate, ceiling)


def _weighted(system: System, mixture: Mixture, samples: int, runner: Runner) -> WeightedEstimate:
    return importance(system, mixture, samples, runner.during(Stage.IMPORTANCE))


def _answer(estimate: Estimate, check: Estimate | None, explored: _Exploration, plain_samples: int) -> Simulation:
    """A second technique that met no failure checks nothing."""
    bound = None if estimate.pf else _upper_bound(plain_samples)
    return Simulation(estimate, explored.searches, check if check and check.pf else None, bound)


def _differ(first: Estimate, second: Estimate) -> bool:
    """In logarithms, since a noisy estimate is skewed."""
    if not (first.pf and second.pf):
        return first.pf != second.pf
    apart = abs(math.log(first.pf / second.pf))
    return apart > _STANDARD_ERRORS_APART * math.hypot(first.cov, second.cov) and apart > _SHARE_APART


def _upper_bound(plain_samples: int) -> float:
    """The probability at which so many samples would all hold only one time in twenty."""
    return -math.expm1(math.log(1 - CONFIDENCE) / plain_samples)
