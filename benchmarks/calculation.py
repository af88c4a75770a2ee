"""Script time of the grey page, what-ifs up to the limits, and large registers."""

import random
import statistics
import tracemalloc
from functools import partial

from streamlit.testing.v1 import AppTest

from engine import Case, evaluate, load_case
from engine.model.case import Row

from .timing import on_this_machine, seconds

_TIMED_PAGE = """
import time, streamlit as st
from pages.grey import render
start = time.perf_counter()
render()
st.session_state["seconds"] = time.perf_counter() - start
"""


def register_of(count: int) -> Case:
    draw = random.Random(1).uniform
    equipment: list[Row] = [
        {
            "tag": f"V-{at}",
            "area": f"Area {at % 20}",
            "generic_frequency": 1e-4,
            "consequence": round(draw(1e3, 1e7)),
            "equipment_factor": round(draw(0.5, 5), 2),
            "management_score": round(draw(300, 900)),
            "grey_score": round(draw(2, 4), 2),
        }
        for at in range(count)
    ]
    mechanisms: list[Row] = [{"tag": f"V-{at}", "name": "Thinning", "probability": 1e-3} for at in range(0, count, 5)]
    return Case("register", f"{count:,} items", tables={"equipment": equipment, "mechanisms": mechanisms})


def survey(leaves: int, experts: int) -> Case:
    draw = random.Random(1)
    scores: list[Row] = [
        {"indicator": at, **{f"E{k}": draw.randint(1, 5) for k in range(experts)}} for at in range(leaves)
    ]
    return Case("grey", tables={"indicators": [{"id": at} for at in range(leaves)], "scores": scores})


def sparse_group(size: int) -> Case:
    draw = random.Random(1)
    judged: list[Row] = [
        {"a": a, "b": b, "value": draw.randint(1, 9)} for a in range(size) for b in (a + 1, a + 2) if b < size
    ]
    return Case("ahp", tables={"indicators": [{"id": at} for at in range(size)], "comparisons": judged})


def redundant_rows(count: int) -> Case:
    units: list[Row] = [
        {"name": at, "count": 1_000, "required": 990, "failures": 1, "hours": 1e6, "hours_low": 1e5}
        for at in range(count)
    ]
    return Case("prediction", settings={"mission_hours": 10}, tables={"units": units})


def rerun_seconds() -> float:
    """Every edit is new, so nothing comes from the cache."""
    app, times = AppTest.from_string(_TIMED_PAGE, default_timeout=60).run(), []
    for step in range(30):
        space = app.session_state["library"].pages["grey"]
        space.edit(space.case.with_cells("scores", 3, {"E1": 1 + step / 10}))
        assert not app.run().exception
        times.append(app.session_state["seconds"])
    return float(statistics.median(times))


def allocated_megabytes(case: Case) -> float:
    tracemalloc.start()
    evaluate(case)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


@on_this_machine()
def main() -> None:
    print(f"Rerun of the tank's page after an edit: {rerun_seconds() * 1e3:.0f} ms")
    what_if = seconds(partial(evaluate, load_case("vinyl-chloride-tank"), what_if=True))
    print(f"The tank's whole what-if, with 10,000 draws: {what_if * 1e3:.0f} ms")
    for name, case in (
        ("an AHP group of 50, each item judged against the next two", sparse_group(50)),
        ("1,000 indicators and 100 experts", survey(1_000, 100)),
        ("500 redundant rows with ranges", redundant_rows(500)),
    ):
        print(f"What-if of {name}: {seconds(partial(evaluate, case, what_if=True), 3):.2f} s")
    for case in map(register_of, (10_000, 100_000)):
        print(f"Register of {case.title}: {seconds(partial(evaluate, case)):.2f} s, {allocated_megabytes(case):.0f} MB")


if __name__ == "__main__":
    main()
