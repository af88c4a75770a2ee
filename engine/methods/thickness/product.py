"""What a register takes from a thickness case: a damage factor for each tag, and which tags are overdue."""

import math

from ...shared.days import to_date
from ...shared.products import LeakFrequencies
from .calculation import InspectionPlan
from .results import equipment_table

_NO_FACTOR = "no damage factor, which needs a reading and the three strengths"


def product(plan: InspectionPlan) -> LeakFrequencies:
    equipment = equipment_table(plan)
    factors = dict(zip(equipment["tag"], equipment["damage_factor"], strict=True))
    # A tag earns no credit while a wall is or may be too thin, or has no rate and so gives only a lower bound.
    locations = plan.locations
    is_thin = (locations["thickness"] <= locations["required"]) | locations["has_ignored_thin"]
    is_unproven = is_thin | locations["rate"].isna()
    without_credit = {tag for tag in locations["tag"][is_unproven] if factors[tag] < 1}
    as_of = to_date(plan.assumed.as_of)
    late = equipment[equipment["due"] < as_of]
    return LeakFrequencies(
        items={tag: _NO_FACTOR if math.isnan(factor) else "" for tag, factor in factors.items()},
        unlisted="no readings",
        damage_factors=factors | dict.fromkeys(without_credit, 1.0),
        without_credit=without_credit,
        overdue=dict(zip(late["tag"], late["due"], strict=True)),
        as_of=as_of,
    )
