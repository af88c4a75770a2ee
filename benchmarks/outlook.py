"""How long a register takes to date its items, with wall readings and JC cases attached, and to move its turnaround."""

import random
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine import Case, evaluate, load_case
from engine.methods import get_method
from engine.model.attachments import attach
from engine.model.case import Row
from ui.state.results import result_of

from .attached import register_with
from .timing import on_this_machine, seconds

_JC_SAMPLES = ("corroding-wall", "pipe-modified-b31g", "pipe-dnv-rp-f101")
_LIMITS = {"B": 1e-2, "C": 1e-3, "D": 1e-4, "E": 1e-5}


def site(items: int, readings: int, jc_cases: int) -> Case:
    """Every item has walls, an interval and an action, and the budget cannot clear all that are intolerable.

    The review date is that of neither the walls nor the JC cases, which are simulated and have no sweep.
    """
    draw, slots = random.Random(1), get_method("register").slots
    plant = register_with(readings, items)
    rows: list[Row] = [
        {
            **row,
            "consequence": None,
            "consequence_category": draw.choice("BCDE"),
            "equipment_factor": draw.choice((1, 2, 5)),
            "last_inspected": f"{draw.randint(2020, 2025)}-06-01",
            "interval_years": 10,
        }
        for row in plant.rows("equipment")
    ]
    actions: list[Row] = [
        {"tag": row["tag"], "name": "Renew", "cost": draw.randint(5, 90) * 1_000, "frequency_factor": 0.1}
        for row in rows
    ]
    limits: list[Row] = [{"consequence_category": letter, "frequency": most} for letter, most in _LIMITS.items()]
    plant = replace(plant, tables={**plant.tables, "equipment": rows, "actions": actions, "limits": limits})
    for at in range(jc_cases):
        jc = load_case(_JC_SAMPLES[at % 3]).with_settings(sweep_variable=None, age_on="2025-01-01", seed=at)
        plant = attach(slots, plant, f"JC {at}", jc, [f"L-{at}"])
    return plant.with_settings(as_of="2026-06-01", turnaround="2029-05-01", budget=1_000 * items)


def processor_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def moving_seconds(case: Case) -> float:
    """With the dashboard's cache, which holds the attached cases and their paths after the first result."""
    result_of(case)
    moved = (case.with_settings(turnaround=f"2030-{month:02}-01") for month in range(1, 10))
    return statistics.median(processor_seconds(partial(result_of, each)) for each in moved)


@on_this_machine()
def main() -> None:
    print("| Items | Readings | JC cases | Seconds | Processor seconds | Moving the turnaround |\n|" + "---|" * 6)
    for items, readings, jc_cases in ((200, 5_000, 0), (2_000, 50_000, 0), (200, 5_000, 1), (2_000, 50_000, 5)):
        case = site(items, readings, jc_cases)
        elapsed, used = seconds(partial(evaluate, case), 3), processor_seconds(partial(evaluate, case))
        moving = 1e3 * moving_seconds(case)
        print(f"| {items:,} | {readings:,} | {jc_cases} | {elapsed:.2f} | {used:.2f} | {moving:,.0f} ms |")


if __name__ == "__main__":
    main()
