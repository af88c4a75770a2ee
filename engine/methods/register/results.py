"""The values and tables of a register."""

import pandas as pd

from ...shared.frames import output_frame
from .calculation import Ranking
from .categories import risk_matrix
from .declarations import OUTPUTS
from .sections import section_table


def values(ranking: Ranking) -> dict[str, object]:
    return {
        "total_frequency": ranking.total_frequency,
        "total_risk": ranking.total_risk,
        "main_items": ranking.main_items,
        "planned_risk": ranking.plan.risk if ranking.plan else None,
        "plan_cost": ranking.plan.cost if ranking.plan else None,
    }


def tables(ranking: Ranking) -> dict[str, pd.DataFrame]:
    plan = OUTPUTS["plan"]
    return {
        "plan": ranking.plan.taken[list(plan.columns)] if ranking.plan else output_frame(plan, ()),
        "equipment": ranking.items[list(OUTPUTS["equipment"].columns)],
        "mechanisms": ranking.mechanisms,
        "sections": section_table(ranking.items, ranking.inputs),
        "attached": ranking.attached.table(),
        "risk_matrix": risk_matrix(ranking.items),
    }
