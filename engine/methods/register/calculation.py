"""Corrects each item's frequency, ranks the items, and plans the actions."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...model.inputs import Inputs
from ...model.method import Context
from ...model.schema import fold
from ...shared.attached import Attached, evaluate_attached
from ...shared.coefficients import PUBLISHED_BANDS, CoefficientBands
from .categories import EDGE, categorised
from .checks import starter_frequencies
from .declarations import EQUIPMENT, SLOTS
from .mechanisms import mechanism_table
from .plan import Actions, Plan, estimated_plan_seconds, plan_for, valued_actions

MAIN_SHARE = 0.8
FACTORS = ("equipment_factor", "correction_factor", "management_factor", "grey_coefficient")


@dataclass(frozen=True)
class Ranking:
    inputs: Inputs
    items: pd.DataFrame  # in rank order, with the inputs and everything derived
    mechanisms: pd.DataFrame
    attached: Attached
    currency: str
    budget: float | None
    actions: Actions
    plan: Plan | None  # None without a budget, or without an action on an item that has a consequence

    @property
    def measure(self) -> str:
        """What the items are ranked by."""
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
    items = pd.DataFrame(
        {
            column.name: np.array(
                [record[column.name] for record in records], dtype=float if column.is_numeric else object
            )
            for column in EQUIPMENT.columns
        }
    )
    items["is_starter"] = items["generic_frequency"].isna()
    starters = starter_frequencies(inputs)
    by_type = {name: starters[fold(name)] for name in items["type"][items["is_starter"]].unique()}
    items["generic_frequency"] = items["generic_frequency"].fillna(items["type"].map(by_type).astype(float))

    generic = dict(zip(items["tag"], items["generic_frequency"], strict=True))
    mechanisms = mechanism_table(inputs.tables["mechanisms"], attached.results, generic)
    per_year = items["tag"].map(mechanisms.groupby("tag")["frequency"].sum()).astype(float)
    items["correction_factor"] = (per_year / items["generic_frequency"]).fillna(1)
    from_score = 10 ** (settings["management_offset"] - settings["management_slope"] * items["management_score"])
    items["management_factor"] = items["management_factor"].fillna(from_score).fillna(1)
    bands, scores = CoefficientBands.from_rows(PUBLISHED_BANDS), items["grey_score"].to_numpy()
    items["is_lower_bound"] = bands.is_lower_bound[bands.index(scores)] & ~np.isnan(scores)
    coefficients = {name: result.values.get("coefficient") for name, result in attached.results.items()}
    surveyed = items["grey_case"].map(coefficients)
    items["grey_coefficient"] = pd.Series(bands.outcome(scores)).fillna(surveyed.astype(float)).fillna(1)
    items["corrected_frequency"] = items[["generic_frequency", *FACTORS]].prod(axis=1)
    items["risk"] = items["corrected_frequency"] * items["consequence"]

    items, measure = categorised(items, inputs), _measure(items)
    items["share"] = items[measure] / items[measure].sum()
    order = [*dict.fromkeys((measure, "corrected_frequency")), "tag"]
    items = items.sort_values(order, ascending=[name == "tag" for name in order], ignore_index=True)
    items["rank"] = np.arange(1, len(items) + 1)
    actions, budget = valued_actions(inputs, items), settings["budget"]
    plan = plan_for(budget, actions, items, inputs) if budget is not None and actions.can_be_planned else None
    return Ranking(inputs, items, mechanisms, attached, settings["currency"] or "", budget, actions, plan)


def _measure(items: pd.DataFrame) -> str:
    return "risk" if items["risk"].sum() > 0 else "corrected_frequency"
