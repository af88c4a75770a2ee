"""The values and tables of a register."""

import math

import pandas as pd

from ...shared.days import to_date, to_dates
from ...shared.frames import output_frame
from .calculation import Ranking
from .categories import risk_matrix
from .declarations import OUTPUTS
from .scope import most_urgent_first, reasons
from .sections import section_table

_ROUGH = "risk", "risk_at_turnaround", "risk_removed", "risk_left", "payback_years"


def values(ranking: Ranking) -> dict[str, object]:
    items, plan, then = ranking.items, ranking.plan, ranking.at_turnaround
    judgements = {
        "intolerable": items["is_intolerable"].sum(),
        "intolerable_at_turnaround": None if then is None else then["is_intolerable"].sum(),
        "intolerable_after_plan": plan.intolerable if plan else None,
        "cost_to_tolerate": math.fsum(ranking.actions.clearing["cost"]),
    }
    return {
        "total_frequency": ranking.total_frequency,
        "total_risk": ranking.total_risk,
        "main_items": ranking.main_items,
        "planned_risk": plan.risk if plan else None,
        "plan_cost": plan.cost if plan else None,
        "as_of": to_date(ranking.dates.review),
        "risk_at_turnaround": None if then is None else then["risk"].sum() or None,
        "not_judged": (~items["is_judged"]).sum(),
        **(judgements if ranking.limits.are_set else dict.fromkeys(judgements)),
    }


def tables(ranking: Ranking) -> dict[str, pd.DataFrame]:
    items, plan = ranking.items, OUTPUTS["plan"]
    dates = {name: to_dates(items[name]) for name in ("intolerable_from", "due")}
    equipment = items[list(OUTPUTS["equipment"].columns)].assign(**dates)
    frames = {
        "scope": _scope(ranking, equipment),
        "plan": ranking.plan.taken[list(plan.columns)] if ranking.plan else output_frame(plan, ()),
        "equipment": equipment,
        "outlook": _outlook(ranking),
        "mechanisms": ranking.mechanisms,
        "sections": section_table(items, ranking.inputs),
        "attached": ranking.attached.table(),
        "risk_matrix": risk_matrix(items),
    }
    if ranking.is_rough:
        for name in ("plan", "equipment", "outlook"):
            frames[name].attrs["rough"] = _ROUGH  # Pages and reports show these columns with fewer digits.
    return frames


def _scope(ranking: Ranking, equipment: pd.DataFrame) -> pd.DataFrame:
    """It has no rows where nothing is judged or dated, and no turnaround is set, since it would say nothing."""
    if not (ranking.limits.are_set or ranking.dates.has_turnaround or ranking.moves_with_time):
        return output_frame(OUTPUTS["scope"], ())
    action = ranking.plan.items["action"] if ranking.plan else None
    columns = OUTPUTS["scope"].columns
    own = {"reason": reasons(ranking.items, ranking.dates.review), "action": action}
    table = pd.DataFrame({name: own[name] if name in own else equipment[name] for name in columns})
    return table.take(most_urgent_first(ranking.items)).reset_index(drop=True)


def _outlook(ranking: Ranking) -> pd.DataFrame:
    outlook = ranking.outlook
    return pd.DataFrame(
        {
            "date": to_dates(outlook["day"]),
            "risk": outlook["risk"] if outlook["risk"].any() else math.nan,
            "intolerable": outlook["intolerable"] if ranking.limits.are_set else math.nan,
        }
    )
