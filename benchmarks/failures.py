"""A large log, a Weibull estimate against SciPy's, and how often the bounds hold the truth."""

import math
from collections import Counter
from functools import partial

import numpy as np
from scipy import stats

from engine import Case, evaluate
from engine.maths import rates, weibull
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


def life_test(random: np.random.Generator, failures: int, units: int) -> weibull.Lives:
    """Of units with a scale of 1,000 hours. It stops when so many have failed."""
    ages = np.sort(1000 * random.weibull(_SHAPE, units))
    ones = np.ones(len(ages))
    return weibull.Lives(np.minimum(ages, ages[failures - 1]), np.arange(len(ages)) < failures, ones, 0 * ones)


def coverage(failures: int, units: int, runs: int = _RUNS) -> dict[str, float]:
    """At a confidence of 90%, so that a lower bound alone should hold in 95% of runs."""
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


if __name__ == "__main__":
    main()
