"""What drives the mean time between failures, and what a later start or more merging would change."""

from collections.abc import Iterator
from functools import partial

from ...model.inputs import Inputs
from ...model.method import Context
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.days import to_date, to_days
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...text.wording import count, stated_percent
from .calculation import History
from .phrases import rough

_DRIVING = 6  # The chart of drivers has at most this many tags, and as many groups.
_WEEK = 7

OUTPUTS = {
    "drivers": drivers_output(
        "Mean time between failures (hours)",
        "Over all groups. The failures of each leading tag and group are halved and doubled.",
    )
}


def what_if(inputs: Inputs, result: Result[History], context: Context) -> WhatIf:
    history = result.detail
    whole = history.whole
    failures, hours = whole["failures"], whole["hours"]
    if not (failures and hours):
        return WhatIf({"drivers": drivers_table(whole["mtbf"], ())})
    parts = [
        *zip(history.tags["tag"][:_DRIVING], history.tags["failures"], strict=False),
        *((f"the group {group.name}", group.failures) for group in list(history.groups.values())[:_DRIVING]),
    ]
    drivers = (
        Driver(f"Failures of {name}", "half", "double", hours / (failures - own / 2), hours / (failures + own))
        for name, own in parts
        if own
    )
    firmness = (
        f"On {count(failures, 'failure')}, the mean time between failures of the whole lies between "
        f"{rough(whole['mtbf_lower'])} and {rough(whole['mtbf_upper'])} hours ({stated_percent(history.confidence)} "
        "bounds), if the rate is constant. "
        f"One more failure now would make it {rough(hours / (failures + 1))} hours."
    )
    return WhatIf(
        {"drivers": drivers_table(whole["mtbf"], drivers)},
        notices=[Notice("info", "stability", firmness)],
        suggestions=list(_other_settings(history, context)) if history.log else [],
    )


def _other_settings(history: History, context: Context) -> Iterator[Suggestion]:
    case, settings = history.inputs.case, history.inputs.settings
    middle = to_date(to_days([settings["start"], settings["end"]]).mean())
    # Each variant has the name of its scenario, the start of its sentence, and the function that makes it.
    variants = [(f"From {middle}", f"Counting only from {middle}", partial(case.with_settings, start=middle))]
    if settings["merge_days"] < _WEEK:
        merged = partial(case.with_settings, merge_days=_WEEK)
        variants.append(("Merged within a week", "Taking a tag's failures within a week as one", merged))
    for name, change, apply in variants:
        found = context.evaluate(apply()).values
        mtbf = found["mtbf"]
        if isinstance(mtbf, float) and found["failures"] != history.whole["failures"]:
            new, now = rough(mtbf), rough(history.whole["mtbf"])
            effect = f"stays at {now}" if new == now else f"goes from {now} to {new}"
            text = f"{change} leaves {found['failures']:,} of the failures. The mean time between them {effect} hours."
            yield Suggestion(name, text, apply)
