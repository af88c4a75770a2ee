"""The budget, and what makes the leading items lead."""

from collections.abc import Iterator
from dataclasses import replace

from ...model.levers import Lever, cell_lever, even_stops, setting_lever, wide_stops
from .calculation import Ranking
from .declarations import SETTINGS
from .plan_messages import money

_LEADERS = 4
_NO_BUDGET = "No plan"


def levers(ranking: Ranking) -> Iterator[Lever]:
    if len(ranking.actions.useful):
        yield _budget(ranking)
    unit = f" ({ranking.currency})" if ranking.currency else ""
    for rank, tag in enumerate(ranking.items["tag"][:_LEADERS]):
        record = next(record for record in ranking.inputs.tables["equipment"] if record["tag"] == tag)
        yield cell_lever(
            f"Equipment factor of {tag}", record, "equipment_factor", wide_stops(record["equipment_factor"])
        )
        if rank == 0 and record["consequence"]:
            yield cell_lever(f"Cost of a leak of {tag}{unit}", record, "consequence", wide_stops(record["consequence"]))


def _budget(ranking: Ranking) -> Lever:
    """The budget's slider, which ends at the sum beyond which money buys nothing more."""
    enough = float(f"{ranking.actions.steps['cost'].max():.15g}")
    lever = setting_lever(SETTINGS, "budget", ranking.budget or 0, [0, *even_stops(0, enough), enough], money)
    if ranking.budget is None:
        lever = replace(lever, stops={_NO_BUDGET: None, **lever.stops}, at=_NO_BUDGET)
    return replace(lever, label=f"Budget ({ranking.currency})" if ranking.currency else "Budget")
