"""Script time of the grey page, the draws of its what-if, and large registers."""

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


def rerun_seconds() -> float:
    """Every edit is new, so nothing comes from the cache."""
    app, times = AppTest.from_string(_TIMED_PAGE, default_timeout=60).run(), []
    for step in range(30):
        space = app.session_state["workspaces"]["grey"]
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
    for case in map(register_of, (10_000, 100_000)):
        print(f"Register of {case.title}: {seconds(partial(evaluate, case)):.2f} s, {allocated_megabytes(case):.0f} MB")


if __name__ == "__main__":
    main()
