"""What drives the plant's total, what would lower it, and what a later turnaround would mean."""

from ...model.inputs import Inputs
from ...model.method import Context
from ...model.result import Result, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from . import postponing
from .calculation import Ranking
from .suggestions import suggestions

_DRIVING_ITEMS = 10

OUTPUTS = {
    "drivers": drivers_output(
        "Total for the plant (per year)",
        "The frequency of each leading item, each area and the items of each attached case is halved and doubled. The "
        "total is the risk, or the leak frequency where no consequence is given, before any plan.",
    )
}


def what_if(inputs: Inputs, result: Result[Ranking], context: Context) -> WhatIf:
    ranking = result.detail
    items, amounts = ranking.items, ranking.items[ranking.measure].fillna(0)
    areas = amounts.groupby(items["area"]).sum().nlargest(_DRIVING_ITEMS)
    parts = [
        *((f"Item {tag}", amount) for tag, amount in zip(items["tag"][:_DRIVING_ITEMS], amounts, strict=False)),
        *((f"Area {area}", amount) for area, amount in areas.items()),
        *(
            (f"Items of {name}", amounts[items["tag"].isin(tags)].sum())
            for name, tags in ranking.attached.served.items()
        ),
    ]
    total = amounts.sum()
    drivers = (Driver(name, "half", "double", total - amount / 2, total + amount) for name, amount in parts)
    postponed = postponing.postponement(ranking)
    first = [postponing.suggestion(inputs.case, ranking, postponed)] if postponed else []
    return WhatIf(
        {"drivers": drivers_table(total, drivers)},
        postponing.values(ranking, postponed),
        suggestions=[*first, *suggestions(inputs, ranking)],
    )
