"""Simulated plants: how often the plan misses a wall, how often its band holds one, and its speed."""

import time
import timeit
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from engine import Case, evaluate
from engine.maths.arrays import Array, Mask
from engine.methods.thickness.calculation import InspectionPlan
from engine.model.case import Row
from engine.shared.days import YEAR, to_date, to_day

from .timing import on_this_machine, peak_memory, seconds

LAST_SURVEY, YEARS_APART, REQUIRED, PER_CIRCUIT, CAP = "2024-01-01", 4, 6.0, 25, 10


@dataclass(frozen=True)
class Plant:
    case: Case
    margin: Array  # the true one at the last survey, by location in the order of tag and CML
    rate: Array  # from then on
    has_tripled: Mask


def simulate(locations: int, surveys: int = 4, error: float = 0.25, tripled: float = 0.0, seed: int = 1) -> Plant:
    """Lognormal rates near 0.1 mm a year, which drift by 20% after the last survey, and margins of 0.5 to 5 mm.

    In a share `tripled` of the locations the rate has been three times as high since the survey before the last.
    """
    draw, circuit = np.random.default_rng(seed), np.arange(locations) // PER_CIRCUIT
    rate = 0.1 * np.exp(draw.normal(0, 0.6, locations)[circuit] + draw.normal(0, 0.5, locations))
    margin, has_tripled = draw.uniform(0.5, 5, locations), draw.random(locations) < tripled
    ago, lately = YEARS_APART * np.arange(surveys), np.where(has_tripled, 3 * rate, rate)
    lost = np.outer(rate, ago) + np.outer(lately - rate, ago.clip(max=YEARS_APART))
    walls = (REQUIRED + margin[:, None] + lost + draw.normal(0, error, lost.shape)).round(2).tolist()
    dates, tags = [to_date(to_day(LAST_SURVEY) - years * YEAR) for years in ago], [f"L-{at:04}" for at in circuit]
    readings: list[Row] = [
        {"tag": tags[at], "cml": f"{at % PER_CIRCUIT + 1:02}", "date": date, "thickness": wall}
        for at in range(locations)
        for date, wall in zip(dates, walls[at], strict=True)
    ]
    equipment: list[Row] = [{"tag": tag, "class": "piping_2", "required": REQUIRED} for tag in dict.fromkeys(tags)]
    case = Case("thickness", settings={"as_of": LAST_SURVEY}, tables={"readings": readings, "equipment": equipment})
    return Plant(case, margin, lately * draw.normal(1, 0.2, locations), has_tripled)


def outcomes(plant: Plant) -> dict[str, Array]:
    """For each location: whether each rule lets the wall pass its limit, and whether the band holds it in 5 years."""
    plan = evaluate(plant.case).detail
    assert isinstance(plan, InspectionPlan)
    table, start, places = plan.locations.sort_index(), to_day(LAST_SURVEY), plan.forecast.places
    alone = (
        table["model_due"]
        .fillna(np.inf)
        .clip(upper=start + CAP * YEAR)
        .where(table["model_rate"].notna(), table["code_due"])
    )
    dates = {"code": table["code_due"], "model": alone, "plan": table["due"]}
    years = {name: (due.to_numpy() - start) / YEAR for name, due in dates.items()}
    low, high = plan.forecast.band(0.9, np.full(len(places), start + 5 * YEAR))
    wall, held = (REQUIRED + plant.margin - 5 * plant.rate)[places], np.full(len(table), np.nan)
    held[places] = (low <= wall) & (wall <= high)
    missed = {name: (plant.rate * each > plant.margin).astype(float) for name, each in years.items()}
    return {**missed, "held": held, "code_years": years["code"], "plan_years": years["plan"]}


def print_accuracy() -> None:
    print("Misses are per 1,000 locations.\n")
    print("| Plant | Locations | Code rule misses | Model alone | Plan | Intervals shorter by | 90% band holds |")
    print("|---|---|---|---|---|---|---|")
    changed, noisy = simulate(40_000, tripled=0.05), simulate(10_000, error=0.5)
    for name, plant, chosen in (
        ("Steady rates", simulate(10_000), slice(None)),
        ("The 5% of locations whose rate lately tripled", changed, changed.has_tripled),
        ("Error of 0.5 mm, set as 0.25", noisy, slice(None)),
        ("Two surveys only", simulate(10_000, surveys=2), slice(None)),
        ("Two surveys, error of 0.5 mm set as 0.25", rough := simulate(10_000, surveys=2, error=0.5), slice(None)),
        ("The same, set as 0.5", replace(rough, case=rough.case.with_settings(reading_error=0.5)), slice(None)),
    ):
        mean = {key: np.nanmean(values[chosen]) for key, values in outcomes(plant).items()}
        missed = " | ".join(f"{1_000 * mean[rule]:.1f}" for rule in ("code", "model", "plan"))
        shorter = 1 - mean["plan_years"] / mean["code_years"]
        print(f"| {name} | {len(plant.margin[chosen]):,} | {missed} | {shorter:.0%} | {mean['held']:.0%} |")


def print_speed() -> None:
    print("\n| Readings | Locations | Seconds | Processor seconds | Peak MB |\n|---|---|---|---|---|")
    costs = []
    for locations, surveys in ((2_000, 5), (20_000, 5), (50_000, 4)):
        work = partial(evaluate, simulate(locations, surveys).case)
        taken = seconds(work, 3)
        costs.append(min(timeit.repeat(work, "import gc; gc.enable()", time.process_time, repeat=3, number=1)))
        megabytes = peak_memory(f"from benchmarks.thickness import *; evaluate(simulate({locations}, {surveys}).case)")
        print(f"| {locations * surveys:,} | {locations:,} | {taken:.2f} | {costs[-1]:.2f} | {megabytes:.0f} |")
    print(f"\n100,000 readings cost {costs[1] / costs[0]:.1f} times as much as 10,000.")


@on_this_machine()
def main() -> None:
    print_accuracy()
    print_speed()


if __name__ == "__main__":
    main()
