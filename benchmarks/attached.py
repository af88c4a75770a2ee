"""What an edit of a register costs the server, with few readings attached and with many.

It times all that the server does for an edit, from the grid's change to the drawn page and its what-if.
"""

import random
import statistics
import time
from dataclasses import replace

from streamlit.testing.v1 import AppTest

from engine import Case
from engine.methods import get_method
from engine.model.attachments import attach
from engine.model.case import Row
from ui.state.library import Library

from .timing import on_this_machine

ITEMS, EDITS = 500, 15
_STEEL: Row = {"required": 4, "allowable": 138, "yield_strength": 240, "tensile_strength": 415, "class": "piping_2"}


def register_with(readings: int, items: int = ITEMS) -> Case:
    """Every item has the same number of locations, each read five times."""
    draw = random.Random(1)
    tags = [f"L-{at}" for at in range(items)]
    rows: list[Row] = [
        {
            "tag": tag,
            "cml": cml,
            "date": f"{2008 + 4 * turn}-06-01",
            "thickness": round(draw.gauss(12 - turn / 2, 0.1), 2),
        }
        for tag in tags
        for cml in range(readings // items // 5)
        for turn in range(5)
    ]
    walls = Case("thickness", "Walls", settings={"as_of": "2026-01-01"})
    walls = walls.with_table("readings", rows).with_table("equipment", ({"tag": tag, **_STEEL} for tag in tags))
    equipment: list[Row] = [{"tag": tag, "type": "Pipe", "consequence": draw.randint(1, 99) * 10_000} for tag in tags]
    plant = Case("register").with_table("equipment", equipment)
    return replace(attach(get_method("register").slots, plant, "Walls", walls, tags), title=f"{readings:,} readings")


def _page() -> None:
    from pages.register import render

    render()


def opened(readings: int) -> AppTest:
    app = AppTest.from_function(_page, default_timeout=120)
    app.session_state["library"] = cases = Library()
    cases.open(register_with(readings))
    for _ in range(3):  # The first runs calculate the walls and hand them to the browser.
        app.run()
    return app


def edit_seconds(app: AppTest, number: int) -> float:
    space = app.session_state["library"].pages["register"]
    start = time.perf_counter()
    space.edit(space.case.with_cells("equipment", 1, {"consequence": 1e9 + number}))
    app.run()
    seconds = time.perf_counter() - start
    assert not app.exception and app.metric[0].value.replace("\\", "") == "L-0"
    return seconds


@on_this_machine()
def main() -> None:
    few, many = opened(2_500), opened(50_000)
    turns = [(edit_seconds(few, number), edit_seconds(many, number)) for number in range(EDITS)]
    with_few, with_many = (1000 * statistics.median(times) for times in zip(*turns, strict=True))
    print("| Items | 2,500 readings | 50,000 readings | Ratio |\n|---|---|---|---|")
    print(f"| {ITEMS} | {with_few:,.0f} ms | {with_many:,.0f} ms | {with_many / with_few:.2f} |")


if __name__ == "__main__":
    main()
