"""Corrects each item's frequency, ranks the items, and plans the actions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array, Mask
from ...model.inputs import Inputs
from ...model.method import Context
from ...model.schema import fold
from ...shared.attached import Attached, evaluate_attached
from ...shared.coefficients import PUBLISHED_BANDS, CoefficientBands
from ...shared.frames import column_arrays
from ...shared.products import FrequencyCoefficient
from .categories import EDGE, categorised
from .checks import types_by_name
from .consequences import consequences
from .declarations import EQUIPMENT, SLOTS
from .mechanisms import mechanism_table
from .plan import ActionPlan, ValuedActions, estimated_plan_seconds, plan_for, valued_actions
from .starters import is_starter

MAIN_SHARE = 0.8  # The leading items that carry this share of the total are the main items.
FACTORS = ("equipment_factor", "correction_factor", "management_factor", "grey_coefficient")


@dataclass(frozen=True)
class Ranking:
    """All that is worked out for a register."""

    inputs: Inputs
    items: pd.DataFrame  # in rank order, with the inputs and everything derived
    mechanisms: pd.DataFrame
    attached: Attached
    currency: str
    budget: float | None
    actions: ValuedActions
    plan: ActionPlan | None  # None without a budget, or without an action on an item that has a consequence

    @property
    def measure(self) -> str:
        """The column of `items` that they are ranked by: their risk, or their frequency where none has a risk."""
        return _measure(self.items)

    @property
    def total_frequency(self) -> float:
        return self.items["corrected_frequency"].sum()

    @property
    def total_risk(self) -> float | None:
        return self.items["risk"].sum() if self.measure == "risk" else None

    @property
    def main_items(self) -> int:
        """How many items, from the top, carry most of the total."""
        shares = self.items["share"].fillna(0).cumsum()
        return min(int((shares < MAIN_SHARE / EDGE).sum()) + 1, len(shares))

    def chain(self, tag: str) -> tuple[list[float], list[float]]:
        """One item's factors, and its frequency: generic, then after each factor in turn."""
        figures = self.items.loc[self.items["tag"] == tag, ["generic_frequency", *FACTORS]].to_numpy(dtype=float)[0]
        return figures[1:].tolist(), figures.cumprod().tolist()


def estimated_seconds(inputs: Inputs) -> float:
    return 5e-5 * len(inputs.tables["equipment"]) + estimated_plan_seconds(inputs)


def calculate(inputs: Inputs, context: Context) -> Ranking:
    attached = evaluate_attached(SLOTS, inputs, context)
    records, settings = inputs.tables["equipment"], inputs.settings
    given = column_arrays(EQUIPMENT, records)
    generic, has_starter = _generic_frequencies(inputs, given["generic_frequency"], given["type"])
    generic = generic * given["quantity"]

    by_tag = dict(zip(given["tag"], generic, strict=True))
    mechanisms = mechanism_table(inputs.tables["mechanisms"], attached, by_tag)
    per_year = _looked_up(given["tag"], mechanisms.groupby("tag")["frequency"].sum().to_dict())
    from_score = 10 ** (settings["management_offset"] - settings["management_slope"] * given["management_score"])
    bands = CoefficientBands.from_rows(PUBLISHED_BANDS)
    scores = given["grey_score"]
    coefficients = {name: each.coefficient for name, each in attached.products(FrequencyCoefficient).items()}
    given |= consequences(given, inputs)
    given |= {
        "generic_frequency": generic,
        "is_starter": has_starter,
        "correction_factor": _factor(per_year / generic),
        "management_factor": _factor(given["management_factor"], from_score),
        "is_lower_bound": bands.is_lower_bound[bands.index(scores)] & ~np.isnan(scores),
        "grey_coefficient": _factor(bands.outcome(scores), _looked_up(given["grey_case"], coefficients)),
    }
    frequency = np.prod([generic, *(given[name] for name in FACTORS)], axis=0)
    items = pd.DataFrame(given | {"corrected_frequency": frequency, "risk": frequency * given["consequence"]})

    items = categorised(items, inputs)
    measure = _measure(items)
    items["share"] = items[measure] / items[measure].sum()
    order = ["risk", "corrected_frequency", "tag"] if measure == "risk" else ["corrected_frequency", "tag"]
    items = items.sort_values(order, ascending=[name == "tag" for name in order], ignore_index=True)
    items["rank"] = np.arange(1, len(items) + 1)
    actions = valued_actions(inputs, items)
    budget = settings["budget"]
    plan = plan_for(budget, actions, items, inputs) if budget is not None and actions.can_be_planned else None
    return Ranking(inputs, items, mechanisms, attached, settings["currency"] or "", budget, actions, plan)


def _generic_frequencies(inputs: Inputs, typed: Array, type_names: NDArray[Any]) -> tuple[Array, Mask]:
    """Each item's generic frequency, typed or that of its type, and whether it is a starter figure."""
    known_types = types_by_name(inputs)
    is_blank = np.isnan(typed)
    rows = {name: known_types[fold(name)] for name in set(type_names[is_blank])}
    of_type = _looked_up(type_names, {name: row["generic_frequency"] for name, row in rows.items()})
    is_unchanged = _looked_up(type_names, {name: is_starter(row) for name, row in rows.items()}) == 1
    return np.where(is_blank, of_type, typed), is_blank & is_unchanged


def _looked_up(names: Iterable[str], figures: Mapping[Any, Any]) -> Array:
    """The figure for each name, or NaN where there is none."""
    return np.array([figures.get(name) for name in names], dtype=float)


def _factor(first: Array, otherwise: Array | float = 1.0) -> Array:
    """Takes `first`, or `otherwise` where that is NaN, or 1 where both are."""
    return np.where(np.isnan(first), np.where(np.isnan(otherwise), 1, otherwise), first)


def _measure(items: pd.DataFrame) -> str:
    return "risk" if items["risk"].sum() > 0 else "corrected_frequency"
