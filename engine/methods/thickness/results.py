"""The values and tables of a plan."""

from itertools import compress

import numpy as np
import pandas as pd

from ...shared.days import to_date, to_dates
from .calculation import InspectionPlan
from .declarations import OUTPUTS
from .explanation import findings, rules, statuses


def values(plan: InspectionPlan) -> dict[str, object]:
    return {
        "as_of": to_date(plan.assumed.as_of),
        "unit": plan.assumed.unit,
        "below_required": len(plan.thin),
        "overdue": len(plan.overdue),
        "next_due": to_date(plan.locations["due"].min()),
        "last_until": to_date(plan.assumed.last_until),
        "will_not_last": len(plan.short_lived),
    }


def tables(plan: InspectionPlan) -> dict[str, pd.DataFrame]:
    found = {
        "locations": _locations(plan),
        "equipment": equipment_table(plan),
        "findings": findings(plan),
        "circuits": _circuits(plan),
    }
    return {name: table[list(OUTPUTS[name].columns)].reset_index(drop=True) for name, table in found.items()}


def _locations(plan: InspectionPlan) -> pd.DataFrame:
    codes = list(plan.flags.columns)
    return plan.locations.assign(
        status=statuses(plan),
        set_by=rules(plan.locations),
        flags=[", ".join(compress(codes, row)) for row in plan.flags.to_numpy().tolist()],
        **{name: to_dates(plan.locations[name]) for name in ("due", "last_read", "code_due", "model_due")},
    )


def equipment_table(plan: InspectionPlan) -> pd.DataFrame:
    locations = plan.locations[["tag", "cml", "due", "life_left", "damage_factor"]]
    by_tag = locations.groupby("tag")
    first = locations.sort_values("due", kind="stable").drop_duplicates("tag")  # each tag's location that is due first
    tags = first["tag"].to_numpy()
    return pd.DataFrame(
        {
            "tag": first["tag"],
            "governing": first["cml"],
            "due": to_dates(first["due"]),
            "life_left": np.maximum(by_tag["life_left"].min().reindex(tags).to_numpy(), 0),
            "damage_factor": by_tag["damage_factor"].max().reindex(tags).to_numpy(),
        }
    )


def _circuits(plan: InspectionPlan) -> pd.DataFrame:
    by_circuit = plan.locations.groupby("circuit")
    figures = {
        "locations": by_circuit.size(),
        "median_rate": by_circuit["median_rate"].max(),
        "reading_error": by_circuit["error"].max(),
    }
    return pd.DataFrame(figures).reset_index(names="name")
