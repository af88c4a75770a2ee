"""A large log, a Weibull estimate against SciPy's, how often the bounds hold, and how often wear-out is claimed."""

import math
from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import stats

from engine import Case, evaluate
from engine.maths import rates, weibull
from engine.maths.arrays import Array
from engine.methods.failures.groups import ENOUGH_FAILURES, SIGNIFICANCE, rises_with_age
from engine.model.case import Row
from engine.shared.days import to_dates, to_days

from .timing import on_this_machine, seconds, side_by_side

_START, _END = "2021-01-01", "2026-01-01"
_SHAPE, _RUNS = 2.0, 4_000


def log_of(events: int) -> Case:
    """20 work orders for each tag and 25 tags in each group, whose rates differ."""
    random, tags = np.random.default_rng(1), events // 20
    weights = random.gamma(2, size=tags)
    first, last = to_days([_START, _END])
    columns = (
        random.choice(tags, events, p=weights / weights.sum()).tolist(),
        to_dates(random.uniform(first, last, events)),
        random.choice(["PM01", "PM02", "PM03"], events, p=[0.7, 0.1, 0.2]).tolist(),
        random.integers(1, 24, events).tolist(),
    )
    orders: list[Row] = [
        {"tag": f"P-{tag}", "date": date, "kind": kind, "down_hours": down, "cost": 500 * down, "note": "Seal leak"}
        for tag, date, kind, down in zip(*columns, strict=True)
    ]
    kinds = {"PM01": "failure", "PM02": "replacement", "PM03": "ignore"}
    tables: dict[str, list[Row]] = {
        "events": orders,
        "assets": [{"tag": f"P-{tag}", "group": f"G{tag // 25}"} for tag in range(tags)],
        "kinds": [{"text": text, "kind": kind} for text, kind in kinds.items()],
        "groups": [{"name": f"G{group}", "planned_cost": 1, "failure_cost": 5} for group in range(tags // 25)],
    }
    return Case("failures", settings={"start": _START, "end": _END}, tables=tables)


def life_test(random: np.random.Generator, failures: int, units: int, shape: float = _SHAPE) -> weibull.Lives:
    """The lives of `units` with a scale of 1,000 hours, in a test that stops at the given number of failures."""
    ages = np.sort(1000 * random.weibull(shape, units))
    ones = np.ones(len(ages))
    return weibull.Lives(np.minimum(ages, ages[failures - 1]), np.arange(len(ages)) < failures, ones, 0 * ones)


def coverage(failures: int, units: int, runs: int = _RUNS) -> dict[str, float]:
    """The share of runs in which each bound held. At a confidence of 90%, a lower bound alone should hold in 95%."""
    random, held = np.random.default_rng(failures), Counter[str]()
    for _ in range(runs):
        lives = life_test(random, failures, units)
        fitted = weibull.fit(lives)
        found = weibull.bounds(lives, fitted, 0.9) if fitted else weibull.Bounds()
        held["shape"] += found.shape_lower < _SHAPE < found.shape_upper
        held["shape_lower"] += found.shape_lower < _SHAPE
        held["b10_lower"] += found.b10_lower < 1000 * (-math.log(0.9)) ** (1 / _SHAPE)
    _, lower, upper = rates.mean_times(random.poisson(failures, runs).astype(float), np.full(runs, failures), 0.9)
    held["mtbf"] = int(((lower < 1) & ~(upper < 1)).sum())
    return {name: times / runs for name, times in held.items()}


def _watched(random: np.random.Generator, shape: float, entry: Array, end: Array) -> weibull.Lives:
    """Lives with a scale of 1, of units that have survived to their `entry` and are watched until the age `end`."""
    ages = (entry**shape + random.exponential(size=len(entry))) ** (1 / shape)
    return weibull.Lives(np.minimum(ages, end), ages < end, np.ones(len(ages)), entry)


def _all_fail(random: np.random.Generator, failures: int, shape: float) -> weibull.Lives:
    return life_test(random, failures, failures, shape)


def _until_a_third_fail(random: np.random.Generator, failures: int, shape: float) -> weibull.Lives:
    return life_test(random, failures, 3 * failures, shape)


def _until_a_set_age(random: np.random.Generator, failures: int, shape: float) -> weibull.Lives:
    """One in ten is expected to fail by that age."""
    return _watched(random, shape, np.zeros(10 * failures), np.full(10 * failures, (-math.log(0.9)) ** (1 / shape)))


def _suspended_at_random(random: np.random.Generator, failures: int, shape: float) -> weibull.Lives:
    return _watched(random, shape, np.zeros(2 * failures), random.weibull(shape, 2 * failures))


def _entering_late(random: np.random.Generator, failures: int, shape: float) -> weibull.Lives:
    entry = random.uniform(0, 2, 2 * failures)
    return _watched(random, shape, entry, entry + random.uniform(0, 1.6, 2 * failures))


# Each draws lives of a given shape, of which about the given number end in failure.
WAYS_TO_WATCH: dict[str, Callable[[np.random.Generator, int, float], weibull.Lives]] = {
    "until all fail": _all_fail,
    "until a third fail": _until_a_third_fail,
    "until a set age": _until_a_set_age,
    "suspended at random": _suspended_at_random,
    "entering late": _entering_late,
}


def wear_out_claims(way: str, failures: int, shape: float = 1.0, runs: int = _RUNS) -> float:
    """The share of runs that are called wear-out at a confidence of 90%, among those with enough failures to be."""
    random, claims = np.random.default_rng(failures), list[bool]()
    while len(claims) < runs:
        lives = WAYS_TO_WATCH[way](random, failures, shape)
        if lives.failures >= ENOUGH_FAILURES:
            fitted = weibull.fit(lives)
            # The bounds take most of the time, and matter only where the test of significance passes too.
            may_be_claimed = fitted and weibull.shows_wear_out(lives, SIGNIFICANCE)
            bounds = weibull.bounds(lives, fitted, 0.9) if fitted and may_be_claimed else weibull.Bounds()
            claims.append(rises_with_age(lives, bounds, 0.9))
    return sum(claims) / runs


@on_this_machine()
def main() -> None:
    small, large = (seconds(partial(evaluate, log_of(events))) for events in (10_000, 100_000))
    print(f"100,000 events on 5,000 tags in 200 groups: {large:.2f} s, {large / small:.1f} times a tenth of that")
    for failures in (10, 500, 10_000):
        lives = life_test(np.random.default_rng(1), failures, 2 * failures)
        censored = stats.CensoredData.right_censored(lives.hours, ~lives.failed)
        ours, theirs = side_by_side(
            partial(weibull.fit, lives), partial(stats.weibull_min.fit, censored, floc=0), 3, 20
        )
        print(
            f"Weibull of {2 * failures:,} lives: {ours * 1e3:.2f} ms; SciPy {theirs * 1e3:.0f} ms, {theirs / ours:.0f}×"
        )
    for failures, units in ((5, 5), (5, 10), (20, 40), (100, 200)):
        shares = ", ".join(f"{name} {share:.1%}" for name, share in coverage(failures, units).items())
        print(f"Bounds that held in {_RUNS:,} runs with {failures} of {units} failed: {shares}")
    counts = 5, 10, 20, 100
    print(f"Called wear-out in {_RUNS:,} runs, with about {counts} failures:")
    for way, shape in (*((way, 1.0) for way in WAYS_TO_WATCH), ("until all fail", 2.0)):
        shares = ", ".join(f"{wear_out_claims(way, failures, shape):.1%}" for failures in counts)
        print(f"  shape {shape:g}, {way}: {shares}")


if __name__ == "__main__":
    main()
