"""A train simulated the plain way, one event at a time. It shares no code with the engine, and so can check it.

Rows and sections are mappings with the columns of a case, and with numbers and booleans for their cells.
"""

import heapq
import math
import random
from collections.abc import Mapping, Sequence
from typing import Any

YEAR = 365.25 * 24
_NEARLY = 1e-9

Cells = Mapping[str, Any]


class _Row:
    def __init__(self, cells: Cells, seed: int) -> None:
        self.count = cells.get("count", 1)
        self.required = cells.get("required", self.count)
        self.common = cells.get("common_cause", 0) if self.required < self.count else 0
        self.standby, self.partial = cells.get("standby"), cells.get("partial")
        self.starts, self.mtbf, self.repair = cells.get("start_probability", 1), cells["mtbf"], cells["repair_hours"]
        self.draw = random.Random(f"{seed} {cells['name']}")
        self.working, self.share = self.count, 1.0

    def wait(self) -> float:
        running = min(self.working, self.required) if self.standby else self.working
        self.alone = running * (1 - self.common) / self.mtbf
        self.together = self.common / self.mtbf if self.working else 0
        self.total = self.alone + self.together + (self.count - self.working) / self.repair
        return self.draw.expovariate(self.total)

    def step(self) -> None:
        pick = self.draw.random() * self.total
        if pick < self.alone:
            self.working -= 1
            while self.standby and self.working >= self.required and self.draw.random() >= self.starts:
                self.working -= 1
        elif pick < self.alone + self.together:
            self.working = 0
        else:
            self.working += 1
        self.share = 1 if self.working >= self.required else self.working / self.required if self.partial else 0


def yearly_losses(sections: Sequence[Cells], units: Sequence[Cells], years: int, seed: int = 1) -> list[float]:
    """The share of the nameplate that each year loses. The tanks start full."""
    names, sizes = [each["name"] for each in sections], [each.get("buffer_hours", 0) for each in sections[:-1]]
    rows, places = [_Row(cells, seed) for cells in units], [names.index(cells["section"]) for cells in units]
    own_rows = [[row for row, place in zip(rows, places, strict=True) if place == at] for at in range(len(names))]
    most, levels = [each.get("capacity", 1) for each in sections], list(sizes)
    events = [(row.wait(), at) for at, row in enumerate(rows)] + [(YEAR, -1)]
    heapq.heapify(events)
    now, lost, losses = 0.0, 0.0, list[float]()
    while len(losses) < years:
        when, at = events[0]
        if at >= 0:
            row, before = rows[at], rows[at].share
            row.step()
            heapq.heapreplace(events, (when + row.wait(), at))
            if row.share == before:
                continue
        lost += _run(most, levels, sizes, when - now)
        now = when
        if at >= 0:
            place = places[at]
            most[place] = sections[place].get("capacity", 1) * min(row.share for row in own_rows[place])
        else:
            heapq.heapreplace(events, (when + YEAR, -1))
            losses.append(lost / YEAR)
            lost = 0.0
    return losses


def _run(most: Sequence[float], levels: list[float], sizes: Sequence[float], hours: float) -> float:
    """Runs the line for these hours, anew each time that a tank becomes empty or full, and gives the volume lost."""
    lost, tanks = 0.0, range(len(sizes))
    while hours > 0:
        flows = [*most[:-1], min(most[-1], 1)]
        for at in tanks:
            if levels[at] < _NEARLY and flows[at] < flows[at + 1]:
                flows[at + 1] = flows[at]
        for at in reversed(tanks):
            if levels[at] > sizes[at] - _NEARLY and flows[at + 1] < flows[at]:
                flows[at] = flows[at + 1]
        span = hours
        for at in tanks:
            net = flows[at] - flows[at + 1]
            if net:
                span = min(span, (sizes[at] - levels[at] if net > 0 else -levels[at]) / net)
        for at in tanks:
            levels[at] += (flows[at] - flows[at + 1]) * span
        lost += (1 - flows[-1]) * span
        hours -= span
    return lost


def two_units(first: tuple[float, float], second: tuple[float, float], tank: float) -> float:
    """The exact loss of two single units with a tank between them. Each is given as its MTBF and its repair time."""
    (fail_1, mend_1), (fail_2, mend_2) = ((1 / mtbf, 1 / repair) for mtbf, repair in (first, second))
    up_1, up_2 = mend_1 / (fail_1 + mend_1), mend_2 / (fail_2 + mend_2)
    phi = up_1 * (1 - up_2) / (up_2 * (1 - up_1))
    fails, mends = fail_1 + fail_2, mend_1 + mend_2
    beta = (fails + mends) * (fail_1 * mend_2 - fail_2 * mend_1) / (fails * mends)
    return 1 - up_2 * (1 - (1 - up_1) * (1 - phi) / (1 - phi * math.exp(-beta * tank)))
