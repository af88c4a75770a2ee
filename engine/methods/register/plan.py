"""Values each action, and chooses those that a budget buys."""

import math
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths import knapsack
from ...maths.arrays import Array, Mask
from ...model.inputs import Inputs
from ...shared.frames import column_arrays, with_columns
from .declarations import ACTIONS
from .limits import Limits, is_above

NAMING = ["rank", "tag", "name", "area"]  # the columns that every frame of items starts with
_NO_CHANGE = 1 - 1e-12  # The product of factors such as 1/49 and 49 misses 1 in the last digit.


@dataclass(frozen=True)
class ValuedActions:
    """The listed actions, each with the risk that it removes, in the form that `maths.knapsack` takes."""

    # As typed, with `item` (its place in the ranking), `risk_left`, `risk_removed` and `payback_years`. It also has
    # `clears`, for an action that brings an intolerable item within its limit, the item's `limit` once it is done,
    # and `evades`, where that limit is kinder only because the leak has become worse.
    table: pd.DataFrame
    useful: pd.DataFrame  # those of them that remove risk, or lower their item's excess
    options: knapsack.Options  # first the useful actions, then doing nothing to each of their items
    excess: Array  # that each option leaves
    is_intolerable: Mask  # whether each option leaves its item so
    fixed_risk: float  # of the items that have no useful action
    fixed_intolerable: int  # among those items

    @property
    def can_be_planned(self) -> bool:
        return bool((self.table["risk"] > 0).any())

    @cached_property
    def steps(self) -> pd.DataFrame:
        """Rising budgets that a plan spends in full, each with the `risk` and the `intolerable` items that it leaves.

        The excess comes first. Between two of them, a plan may have money over for a bargain, and leave less risk
        than the larger budget does.
        """
        return self._totals(knapsack.frontier(self.options, self.excess))

    @cached_property
    def steps_by_risk(self) -> pd.DataFrame:
        """The same if limits are ignored: each budget with the least risk that it can leave."""
        return self._totals(knapsack.frontier(self.options))

    @cached_property
    def clearing(self) -> pd.DataFrame:
        """By `item`, the cheapest action that brings it within its limit, where it is intolerable and has one."""
        sufficient = self.useful[self.useful["clears"]].sort_values(["cost", "risk_left"], kind="stable")
        return sufficient.drop_duplicates("item").set_index("item")

    def _totals(self, points: knapsack.Frontier) -> pd.DataFrame:
        intolerable = points.totals(self.is_intolerable.astype(float)).astype(int) + self.fixed_intolerable
        excess = points.totals(self.excess)
        return pd.DataFrame(
            {"cost": points.cost, "risk": points.risk + self.fixed_risk, "intolerable": intolerable, "excess": excess}
        )


@dataclass(frozen=True)
class ActionPlan:
    """The actions that a budget buys."""

    budget: float
    taken: pd.DataFrame  # the actions: first those on intolerable items, and then by their effect
    items: pd.DataFrame  # as the plan leaves them, in today's order, each with its `action`
    gap: float  # the most risk that another plan could remove beyond this one
    excess_gap: float  # the same for the excess
    is_cheapest: bool  # False where the search ended before a cheaper plan of equal risk was ruled out
    failure: str  # the solver's message, where its failure left the plan unproven

    @property
    def cost(self) -> float:
        return math.fsum(self.taken["cost"])

    @property
    def risk(self) -> float:
        return self.items["risk"].sum()

    @property
    def intolerable(self) -> int:
        return int(self.items["is_intolerable"].sum())

    @property
    def removed(self) -> float:
        return self.taken["risk_removed"].sum()


def estimated_plan_seconds(inputs: Inputs) -> float:
    return min(0.02 * len(inputs.tables["actions"]), 4.0)


def valued_actions(inputs: Inputs, items: pd.DataFrame, limits: Limits) -> ValuedActions:
    # Sorted, so that the order of the rows cannot decide between equal plans.
    records = sorted(inputs.tables["actions"], key=itemgetter("tag", "name"))
    given = column_arrays(ACTIONS, records)
    places = pd.Index(items["tag"]).get_indexer(pd.Index(given["tag"]))
    risks, frequencies, consequences, is_intolerable = (
        items[name].to_numpy() for name in ("risk", "corrected_frequency", "consequence", "is_intolerable")
    )
    risk = risks[places]
    factor = given["frequency_factor"] * given["consequence_factor"]
    factor[np.abs(factor - 1) <= 1 - _NO_CHANGE] = 1
    removed = risk * (1 - factor)
    frequency = frequencies[places] * given["frequency_factor"]
    consequence = consequences[places] * given["consequence_factor"]
    limit = limits.of(consequence)
    stays_intolerable = is_above(frequency, limit)
    excesses, excess_left = limits.excess(frequencies, consequences), limits.excess(frequency, consequence)
    # An action that removes no risk may still serve a limit, but not by moving a worse leak to a kinder limit or none.
    evades = (given["consequence_factor"] > 1) & (limit > items["limit"].to_numpy()[places])
    is_useful = (removed > 0) | ((excesses[places] - excess_left > risk * (1 - _NO_CHANGE)) & ~evades)
    valued = {
        "item": places,
        "risk": risk,
        "risk_left": risk * factor,
        "risk_removed": removed,
        "payback_years": given["cost"] / np.where(removed > 0, removed, np.nan),
        "is_urgent": is_intolerable[places],
        "clears": is_intolerable[places] & ~stays_intolerable,
        "limit": limit,
        "evades": evades,
    }
    table = pd.DataFrame(given | valued)
    useful = table[is_useful].reset_index(drop=True)
    treatable, owners = np.unique(places[is_useful], return_inverse=True)
    owners = np.append(owners, np.arange(len(treatable)))
    options = knapsack.Options(
        owners,
        np.append(useful["cost"], np.zeros(len(treatable))),
        _evened(np.append(useful["risk_left"], risks[treatable]), owners),
    )
    return ValuedActions(
        table,
        useful,
        options,
        _evened(np.append(excess_left[is_useful], excesses[treatable]), owners),
        np.append(stays_intolerable[is_useful], is_intolerable[treatable]),
        float(np.nansum(np.delete(risks, treatable))),
        int(np.delete(is_intolerable, treatable).sum()),
    )


def _evened(figures: Array, owners: NDArray[np.intp]) -> Array:
    """Makes an item's figures equal where only rounding parts them, so that 0.01 is no better than 0.1 × 0.1."""
    order = np.lexsort((figures, owners))
    rising, is_first = figures[order], np.ones(len(order), bool)
    is_first[1:] = (np.diff(owners[order]) != 0) | (rising[:-1] < rising[1:] * _NO_CHANGE)
    evened = np.empty(len(order))
    evened[order] = rising[is_first][is_first.cumsum() - 1]
    return evened


def plan_for(budget: float, actions: ValuedActions, items: pd.DataFrame, limits: Limits) -> ActionPlan:
    useful = actions.useful
    if len(useful):
        chosen = knapsack.choose_urgent_first(actions.options, actions.excess, budget)
    else:
        chosen = knapsack.Selection(np.empty(0, np.intp), gap=0.0, is_cheapest=True, failure="")
    taken = useful[useful.index.isin(chosen.taken)]
    treated = taken["item"].to_numpy()
    action = np.full(len(items), None)
    frequency, consequence = (items[name].to_numpy(copy=True) for name in ("corrected_frequency", "consequence"))
    action[treated] = taken["name"].to_numpy()
    frequency[treated] *= taken["frequency_factor"].to_numpy()
    consequence[treated] *= taken["consequence_factor"].to_numpy()
    after = with_columns(items[NAMING], action=action, **limits.judgement(frequency, consequence))
    taken = taken.sort_values(["is_urgent", "risk_removed", "tag"], ascending=[False, False, True], ignore_index=True)
    return ActionPlan(budget, taken, after, chosen.gap, chosen.excess_gap, chosen.is_cheapest, chosen.failure)
