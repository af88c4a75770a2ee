"""Values each action, and chooses those that a budget buys."""

import math
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

import numpy as np
import pandas as pd

from ...maths import knapsack
from ...model.inputs import Inputs
from ...shared.frames import column_arrays, with_columns
from .categories import categorised
from .declarations import ACTIONS

_NO_CHANGE = 1 - 1e-12  # The product of factors such as 1/49 and 49 misses 1 in the last digit.


@dataclass(frozen=True)
class ValuedActions:
    """The listed actions, each with the risk that it removes, in the form that `maths.knapsack` takes."""

    table: pd.DataFrame  # as typed, with `item` (its place in the ranking), `risk_left` and `risk_removed`
    useful: pd.DataFrame  # those of them that remove risk
    options: knapsack.Options  # first the useful actions, then doing nothing to each of their items
    fixed_risk: float  # of the items that have no useful action

    @property
    def can_be_planned(self) -> bool:
        return bool((self.table["risk"] > 0).any())

    @cached_property
    def steps(self) -> pd.DataFrame:
        """Rising budgets, each with the least risk that it can leave."""
        points = knapsack.frontier(self.options)
        return pd.DataFrame({"cost": points.cost, "risk": points.risk + self.fixed_risk})


@dataclass(frozen=True)
class ActionPlan:
    """The actions that a budget buys."""

    budget: float
    taken: pd.DataFrame  # the actions, the largest effect first
    items: pd.DataFrame  # as the plan leaves them, in today's order, each with its `action`
    gap: float  # the most risk that another plan could remove beyond this one
    is_cheapest: bool  # False where the search ended before a cheaper plan of equal risk was ruled out
    failure: str  # the solver's message, where its failure left the plan unproven

    @property
    def cost(self) -> float:
        return math.fsum(self.taken["cost"])

    @property
    def risk(self) -> float:
        return self.items["risk"].sum()

    @property
    def removed(self) -> float:
        return self.taken["risk_removed"].sum()


def estimated_plan_seconds(inputs: Inputs) -> float:
    return min(0.02 * len(inputs.tables["actions"]), 2.0)


def valued_actions(inputs: Inputs, items: pd.DataFrame) -> ValuedActions:
    # Sorted, so that the order of the rows cannot decide between equal plans.
    records = sorted(inputs.tables["actions"], key=itemgetter("tag", "name"))
    given = column_arrays(ACTIONS, records)
    places = pd.Index(items["tag"]).get_indexer(pd.Index(given["tag"]))
    risks = items["risk"].to_numpy()
    risk = risks[places]
    factor = given["frequency_factor"] * given["consequence_factor"]
    factor[(factor >= _NO_CHANGE) & (factor < 1)] = 1
    valued = {"risk": risk, "factor": factor, "risk_left": risk * factor, "risk_removed": risk * (1 - factor)}
    table = pd.DataFrame(given | {"item": places} | valued)
    useful = table[table["risk_removed"] > 0].reset_index(drop=True)
    treatable, owners = np.unique(useful["item"], return_inverse=True)
    options = knapsack.Options(
        np.append(owners, np.arange(len(treatable))),
        np.append(useful["cost"], np.zeros(len(treatable))),
        np.append(useful["risk_left"], risks[treatable]),
    )
    return ValuedActions(table, useful, options, float(np.nansum(np.delete(risks, treatable))))


def plan_for(budget: float, actions: ValuedActions, items: pd.DataFrame, inputs: Inputs) -> ActionPlan:
    useful = actions.useful
    if len(useful):
        selection = knapsack.choose(actions.options, budget)
    else:
        selection = knapsack.Selection(np.empty(0, np.intp), gap=0.0, is_cheapest=True, failure="")
    taken = useful[useful.index.isin(selection.taken)]
    treated = taken["item"].to_numpy()
    action = np.full(len(items), None)
    frequency, consequence, risk = (
        items[name].to_numpy(copy=True) for name in ("corrected_frequency", "consequence", "risk")
    )
    action[treated] = taken["name"].to_numpy()
    risk[treated] = taken["risk_left"].to_numpy()
    frequency[treated] *= taken["frequency_factor"].to_numpy()
    consequence[treated] *= taken["consequence_factor"].to_numpy()
    after = with_columns(
        items[["rank", "tag", "name", "area"]],
        action=action,
        corrected_frequency=frequency,
        consequence=consequence,
        risk=risk,
    )
    taken = taken.sort_values(["risk_removed", "tag"], ascending=[False, True], ignore_index=True)
    return ActionPlan(
        budget, taken, categorised(after, inputs), selection.gap, selection.is_cheapest, selection.failure
    )
