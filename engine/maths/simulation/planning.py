"""Chooses a technique and a sample count, and sets one technique against another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ..arrays import Array
from ..design_points.search import Search, search
from ..probability.space import LimitState
from .importance import WeightedEstimate, fit_mixture, importance
from .monte_carlo import monte_carlo
from .subset import Run, pooled, run_size, subset_runs
from .system import Estimate, Runner, System

AIM = 0.01  # the coefficient of variation that is sought while it is cheap
ACCEPTABLE = 0.03
DEFAULT_SAMPLES = 1_000_000
_PILOT = 65_536
_IMPORTANCE_PILOT = 32_768
# Budgets, in the seconds of `System.seconds_per_sample`.
_MONTE_CARLO_SECONDS, _EXPLORING_SECONDS, _IMPORTANCE_SECONDS, _SUBSET_SECONDS = 0.8, 0.15, 0.6, 2.0
_MAX_CENTRES = 64
_FURTHEST = 37.0


@dataclass(frozen=True)
class Simulation:
    estimate: Estimate
    searches: Sequence[Search]  # of each mechanism, after following up the failing samples
    check: Estimate | None = None  # by a second technique
    upper_bound: float | None = None  # at 95% confidence, where nothing failed

    @property
    def is_disputed(self) -> bool:
        return self.check is not None and _differ(self.estimate, self.check)


def simulate(
    system: System, searches: Sequence[Search], technique: str, samples: int | None, runner: Runner
) -> Simulation:
    """With `auto`, `samples` is the most that the main run may draw."""
    if technique == "monte_carlo":
        return _plain(system, searches, monte_carlo(system, samples or DEFAULT_SAMPLES, runner))
    plain_samples = 0
    if technique == "auto":
        pilot = monte_carlo(system, _PILOT, runner.during(1, 0, 0.05))
        most = samples or max(int(_MONTE_CARLO_SECONDS / system.seconds_per_sample), _PILOT)
        if pilot.pf and (needed := max(_samples_for(pilot, AIM), min(_PILOT, most))) * (AIM / 0.015) ** 2 <= most:
            return _plain(system, searches, monte_carlo(system, min(needed, most), runner.during(2, 0.05, 1)))
        plain_samples = 0 if pilot.pf else _PILOT
    if technique == "subset" and samples:
        runs = subset_runs(system, samples, runner.during(3, 0, 1))
    else:
        affordable = _EXPLORING_SECONDS / (system.seconds_per_sample * 6 * run_size(system))
        runs = subset_runs(system, min(max(int(affordable), 2), 4) * run_size(system), runner.during(3, 0.05, 0.3))
    searches = _followed_up(system, searches, pooled(runs).failing)
    if technique == "subset":
        estimate, check = pooled(runs if samples else _more_runs(system, runs, None, runner)), None
        if estimate.pf < max(ndtr(-found.beta) if found.points else 0 for found in searches) / 3:
            # So far below JC, it may have lost a region that JC found.
            check = _rare(system, searches, runs, False, None, runner)[0]
            if _differ(estimate, check) and check.pf > estimate.pf:
                estimate, check = check, estimate
    else:
        estimate, check = _rare(system, searches, runs, technique == "auto", samples, runner)
    bound = None if estimate.pf else _upper_bound(plain_samples or sum(run.size for run in runs))
    return Simulation(estimate, searches, check, bound)


def _plain(system: System, searches: Sequence[Search], estimate: Estimate) -> Simulation:
    bound = None if estimate.pf else _upper_bound(estimate.samples)
    return Simulation(estimate, _followed_up(system, searches, estimate.failing, only_if_nearer=True), None, bound)


def _rare(
    system: System, searches: Sequence[Search], runs: list[Run], may_switch: bool, samples: int | None, runner: Runner
) -> tuple[Estimate, Estimate | None]:
    """Importance sampling, checked by subset simulation, which takes over where it is the sounder of the two."""
    subset, centres = pooled(runs), _centres(searches)
    if not centres.size and not subset.pf:
        return subset, None
    mixture = fit_mixture(system, centres, subset.failing, runner.during(4, 0.3, 0.35))
    count = samples
    if may_switch or not count:
        pilot = importance(system, mixture, _IMPORTANCE_PILOT, runner.during(5, 0.35, 0.4)).estimate
        most = samples or int(_IMPORTANCE_SECONDS / (2 * system.seconds_per_sample + 1e-8 * len(mixture.shares)))
        count = min(
            max(_samples_for(pilot, AIM), 2 * _IMPORTANCE_PILOT), max(most, 0 if samples else _IMPORTANCE_PILOT)
        )
    weighted = importance(system, mixture, count, runner.during(6, 0.4, 0.7))
    if not subset.pf:
        return weighted.estimate, None
    if may_switch and (not _is_sound(weighted) or _differ(weighted.estimate, subset)):
        subset = pooled(_more_runs(system, runs, samples, runner))
        if _differ(weighted.estimate, subset):
            # Either technique errs low when it misses a region, so the higher figure is the safer one.
            prefer_subset = subset.pf > weighted.estimate.pf
        else:
            prefer_subset = not weighted.estimate.cov <= subset.cov or weighted.largest_share > 0.02
        if prefer_subset:
            return subset, weighted.estimate if weighted.estimate.pf else None
    return weighted.estimate, subset


def _more_runs(system: System, runs: list[Run], samples: int | None, runner: Runner) -> list[Run]:
    first, size = pooled(runs), sum(run.size for run in runs)
    if not first.pf:
        return runs
    most = samples or _SUBSET_SECONDS / system.seconds_per_sample
    per_level = int(min(_samples_for(first, 0.02), most) * size / first.samples) - size
    return runs + subset_runs(system, per_level, runner.during(7, 0.7, 1)) if per_level > 1_000 else runs


def _followed_up(
    system: System, searches: Sequence[Search], failing: Array, only_if_nearer: bool = False
) -> list[Search]:
    """Search again from the failing samples."""
    renewed = []
    for tape, found in zip(system.tapes, searches, strict=True):
        state = LimitState(system.space, tape)
        own = np.linalg.norm(failing[:, state.value(failing) < 0], axis=0) if failing.size else np.empty(0)
        is_news = len(own) and not found.origin_fails and not (only_if_nearer and own.min() >= found.beta)
        renewed.append(search(state, failing) if is_news else found)
    return renewed


def _centres(searches: Sequence[Search]) -> Array:
    columns = []
    for found in searches:
        if found.origin_fails:
            columns.append(np.zeros(len(found.across)))
        else:
            columns += [point.u for point in found.points] or list(found.across.T[:16])
        columns += list(found.undefined.T[:8])
    ordered = sorted(columns, key=np.linalg.norm)[:_MAX_CENTRES]
    reach = min(np.linalg.norm(ordered[0]) + 4, _FURTHEST) if ordered else 0
    return np.reshape([u for u in ordered if np.linalg.norm(u) <= reach], (-1, len(searches[0].across))).T


def _samples_for(pilot: Estimate, cov: float) -> int:
    return math.ceil(pilot.samples * (pilot.cov / cov) ** 2) if pilot.pf else 0


def _is_sound(weighted: WeightedEstimate) -> bool:
    return weighted.estimate.cov <= ACCEPTABLE and weighted.largest_share <= 0.01


def _differ(first: Estimate, second: Estimate) -> bool:
    """By over 10% and three standard errors, in logarithms, since a noisy estimate is skewed."""
    if not (first.pf and second.pf):
        return first.pf != second.pf
    return abs(math.log(first.pf / second.pf)) > max(3 * math.hypot(first.cov, second.cov), 0.1)


def _upper_bound(plain_samples: int) -> float:
    return -math.expm1(math.log(0.05) / plain_samples)
