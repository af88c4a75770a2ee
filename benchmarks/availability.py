"""Production availability: its speed beside a plain event loop, its limits, and how true its stated errors are."""

import math
import random
import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from engine import Case, InputError, evaluate
from engine.maths.flow_line import estimates
from engine.methods.availability.calculation import Production

from .plain_train import two_units, yearly_losses
from .timing import on_this_machine, peak_memory

SEEDS = 200
# Each unit's MTBF and repair time, and the tank, in hours.
LINES = {
    "A tank of two repairs": ((500, 24), (800, 30), 40),
    "A tank that runs down for years": ((4_000, 72), (16_000, 48), 400),
    "A tank that stays nearly full": ((16_000, 48), (4_000, 72), 100),
    "Like units and a vast tank": ((4_000, 72), (4_000, 70), 4_000),
    "Rare, long stops": ((100_000, 500), (200_000, 100), 50),
}


def train(rows: int, sections: int, tanks: int, seed: int = 1) -> Case:
    """Of each three rows, one is a single unit, one has a standby spare, and one has three units on part load."""
    draw = random.Random(rows)
    kinds: list[dict[str, Any]] = [
        {},
        {"count": 2, "required": 1, "standby": "yes", "start_probability": 0.95, "common_cause": 0.05},
        {"count": 3, "partial": "yes"},
    ]
    units = [
        {"name": f"U{at}", "section": f"S{at % sections}", **kinds[at % 3]}
        | {"mtbf": draw.randint(3_000, 30_000), "repair_hours": draw.randint(8, 72)}
        for at in range(rows)
    ]
    listed: list[dict[str, Any]] = [
        {"name": f"S{at}", "capacity": 1.15, "buffer_hours": 24 * (at < tanks)} for at in range(sections)
    ]
    return Case("availability", settings={"rate": 50, "seed": seed}, tables={"sections": listed, "units": units})


def _processor_seconds(work: Callable[[], object], repeats: int = 1) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def _production(case: Case) -> Production:
    production = evaluate(case).detail
    assert isinstance(production, Production)
    return production


def beside_a_plain_loop() -> None:
    case = train(30, 5, 3)
    ours, sections, units = _production(case), case.rows("sections"), case.rows("units")
    # The loop is given only the years that it needs for 2%, although the engine reaches a smaller error.
    pilot = yearly_losses(sections, units, 4_000, seed=0)
    years = math.ceil((statistics.stdev(pilot) / statistics.mean(pilot) / estimates.TARGET) ** 2)
    found: dict[str, list[float]] = {}

    def plain() -> None:
        for name in ("", *(str(unit["name"]) for unit in units)):
            found[name] = yearly_losses(sections, [unit for unit in units if unit["name"] != name], years)

    times = _processor_seconds(partial(evaluate, case), 5), _processor_seconds(plain)
    misses = []
    for unit, gain in ours.unit_gains:
        saved = [whole - without for whole, without in zip(found[""], found[unit.name], strict=True)]
        error = math.hypot(statistics.stdev(saved) / math.sqrt(years), gain.error or 0)
        misses.append(abs(statistics.mean(saved) - gain.value) / error)
    memory = peak_memory("from benchmarks.availability import evaluate, train; evaluate(train(30, 5, 3))")
    print("| 30 rows, with every row's gain | Years | Loss | Standard error | Seconds |\n|---|---|---|---|---|")
    error, agreeing = (ours.run.loss.error or 0) / ours.loss, sum(each < 2 for each in misses)
    print(f"| plantrisk | {ours.run.years:,} | {ours.loss:.2%} | {error:.1%} | {times[0]:.2f} |")
    print(f"| A plain event loop | {years:,} | {statistics.mean(found['']):.2%} | 2.0% | {times[1]:.2f} |")
    print(f"\n{times[1] / times[0]:.0f} times as fast, in {memory:.0f} MB.")
    print(f"Of the gains, {agreeing} agree within two standard errors. The worst differs by {max(misses):.1f}.\n")


def as_it_grows() -> None:
    print("| Rows | Sections | Tanks | Years | Error | The loss | With every gain | With the what-if | Memory |")
    print("|---" * 9 + "|")
    for size in ((30, 5, 3), (300, 5, 3), (500, 50, 0), (500, 50, 49), (500, 100, 99)):
        case = train(*size)
        run = _production(case).run
        works = (
            partial(estimates.run, run.train, run.year_hours, 1),
            partial(evaluate, case),
            partial(evaluate, case, what_if=True),
        )
        times = " | ".join(f"{_processor_seconds(work):.2f} s" for work in works)
        memory = peak_memory(f"from benchmarks.availability import evaluate, train; evaluate(train{size})")
        figures = f"{run.years:,} | {(run.loss.error or 0) / run.loss.value:.1%} | {times} | {memory:.0f} MB"
        print(f"| {' | '.join(map(str, size))} | {figures} |", flush=True)
    print("\n| Beyond the limits | Seconds to refuse |\n|---|---|")
    busy = train(30, 5, 3).with_cells("units", 1, {"mtbf": 0.01, "repair_hours": 0.001, "count": 100})
    for name, case in {
        "501 rows": train(501, 5, 3),
        "101 sections": train(300, 101, 3),
        "Too many failures": busy,
    }.items():
        start = time.process_time()
        try:
            evaluate(case)
        except InputError:
            print(f"| {name} | {time.process_time() - start:.2f} |")


def against_the_closed_form() -> None:
    print(f"\n| Two units, {SEEDS} seeds | Mean error | Loss within two errors | Gain within two errors |")
    print("|---" * 4 + "|")
    for name, (first, second, tank) in LINES.items():
        units = [
            {"name": section, "section": section, "mtbf": mtbf, "repair_hours": repair}
            for section, (mtbf, repair) in zip("AB", (first, second), strict=True)
        ]
        tables: dict[str, Any] = {
            "sections": [{"name": "A", "buffer_hours": tank}, {"name": "B"}],
            "units": units,
            "options": [{"name": "Faster", "unit": "A", "repair_hours": 0.75 * first[1]}],
        }
        loss = two_units(first, second, tank)
        gain = loss - two_units((first[0], 0.75 * first[1]), second, tank)
        runs = [
            _production(Case("availability", settings={"rate": 1, "seed": seed}, tables=tables))
            for seed in range(SEEDS)
        ]
        error = statistics.mean(each.run.loss.error or 0 for each in runs) / loss
        covered = [
            _within_two([each.run.loss for each in runs], loss),
            _within_two([each.options[0].gain for each in runs], gain),
        ]
        print(f"| {name} | {error:.2%} | {covered[0]:.0%} | {covered[1]:.0%} |", flush=True)


def _within_two(found: list[estimates.Estimate], truth: float) -> float:
    return statistics.mean(abs(value - truth) <= 2 * (error or 0) for value, error in found)


if __name__ == "__main__":
    with on_this_machine():
        beside_a_plain_loop()
        as_it_grows()
        against_the_closed_form()
