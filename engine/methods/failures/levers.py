"""The sliders of a failure history: the log's start, the merging time, the confidence and the cost of a failure."""

from collections.abc import Iterator

import numpy as np

from ...model.levers import Lever, cell_lever, setting_lever, wide_stops
from ...text.wording import stated_percent
from .calculation import History
from .declarations import SETTINGS

_MOST_STARTS = 40
_CONFIDENCES = (0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99)
_MERGED_DAYS = (0, 1, 2, 3, 5, 7, 10, 14, 21, 30, 60, 90)


def levers(history: History) -> Iterator[Lever]:
    settings, tables = history.inputs.settings, history.inputs.tables
    if history.log:
        yield setting_lever(SETTINGS, "start", settings["start"], _later_starts(history), str)
        yield setting_lever(SETTINGS, "merge_days", settings["merge_days"], _MERGED_DAYS)
    failed = (life for life in tables["lives"] if life["failed"] == "yes" and life["hours"])
    first = min(failed, key=lambda life: life["hours"], default=None)
    if first:
        stops = [stop for stop in wide_stops(first["hours"], 5) if stop > first["entry"]]
        yield cell_lever("Age at the earliest failure (hours)", first, "hours", stops)
    yield setting_lever(SETTINGS, "confidence", history.confidence, _CONFIDENCES, stated_percent)
    costs = {record["name"]: record for record in tables["groups"]}
    for name, group in history.groups.items():
        if group.policy and group.rises_with_age:
            stops = wide_stops(costs[name]["failure_cost"])
            yield cell_lever(f"Cost of a failure of {name}", costs[name], "failure_cost", stops)


def _later_starts(history: History) -> list[str]:
    """First days of months in the window. An earlier start would count time outside the log as free of failures."""
    start, end = (np.datetime64(history.inputs.settings[name], "M") for name in ("start", "end"))
    months = np.arange(start + 1, end)
    return [f"{month}-01" for month in months[:: len(months) // _MOST_STARTS + 1]]
