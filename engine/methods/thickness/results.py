"""The values and tables of a plan."""

from itertools import compress

import pandas as pd

from .calculation import Plan
from .days import to_date, to_dates
from .declarations import OUTPUTS
from .explanation import findings, rules, statuses


def values(plan: Plan) -> dict[str, object]:
    return {
        "as_of": to_date(plan.assumed.as_of),
        "unit": plan.assumed.unit,
        "below_required": len(plan.thin),
        "overdue": len(plan.overdue),
        "next_due": to_date(plan.locations["due"].min()),
    }


def tables(plan: Plan) -> dict[str, pd.DataFrame]:
    found = {
        "locations": _locations(plan),
        "equipment": _equipment(plan),
        "findings": findings(plan),
        "circuits": _circuits(plan),
    }
    return {name: table[list(OUTPUTS[name].columns)].reset_index(drop=True) for name, table in found.items()}


def _locations(plan: Plan) -> pd.DataFrame:
    codes = list(plan.flags.columns)
    return plan.locations.assign(
        status=statuses(plan),
        set_by=rules(plan.locations),
        flags=[", ".join(compress(codes, row)) for row in plan.flags.to_numpy().tolist()],
        **{name: to_dates(plan.locations[name]) for name in ("due", "last_read", "code_due", "model_due")},
    )


def _equipment(plan: Plan) -> pd.DataFrame:
    by_tag = plan.locations.groupby("tag")
    first = plan.locations.sort_values("due", kind="stable").drop_duplicates("tag")
    return first.assign(
        governing=first["cml"],
        due=to_dates(first["due"]),
        life_left=by_tag["life_left"].transform("min").clip(lower=0),
        damage_factor=by_tag["damage_factor"].transform("max"),
    )


def _circuits(plan: Plan) -> pd.DataFrame:
    figures = {"locations": ("cml", "size"), "median_rate": ("median_rate", "max"), "reading_error": ("error", "max")}
    return plan.locations.groupby("circuit").agg(**figures).reset_index(names="name")
