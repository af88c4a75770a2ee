"""Each item's consequence: its typed cost, or else its typed letter, or else the site's rule for its fluid."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array
from ...model.classing import spelling
from ...model.inputs import Inputs, Record
from ...model.result import Notice
from ...text.wording import count, listing, quoted
from .categories import EDGE, letter_costs, letter_places


def consequences(given: Mapping[str, NDArray[Any]], inputs: Inputs) -> dict[str, NDArray[Any]]:
    """From the columns of Equipment, the `consequence` of each item or NaN, and three columns on where it is from."""
    costs = letter_costs(inputs)
    typed = given["consequence"]
    of_letter = np.array(list(map(costs.get, given["consequence_category"])), dtype=float)
    consequence = np.where(np.isnan(typed), of_letter, typed)
    is_from_letter = np.isnan(typed) & ~np.isnan(of_letter)
    took_worst_rule = np.zeros(len(typed), bool)

    rules = _rules_by_fluid(inputs)
    waiting = np.flatnonzero(np.isnan(consequence)) if rules else np.empty(0, np.intp)
    for fluid, among in pd.Series(waiting).groupby(given["fluid"][waiting]).indices.items():
        own = rules.get(spelling(str(fluid)))
        if own:
            places = waiting[among]
            inventory = given["inventory"][places]
            starts = np.array([rule["inventory_from"] for rule in own])
            outcomes = np.array([costs.get(rule["consequence_category"], rule["consequence"]) for rule in own])
            chosen = _rule_reached(inventory, starts, outcomes)
            places, inventory, chosen = places[chosen >= 0], inventory[chosen >= 0], chosen[chosen >= 0]
            consequence[places] = outcomes[chosen]
            is_from_letter[places] = np.array([rule["consequence"] is None for rule in own])[chosen]
            took_worst_rule[places] = np.isnan(inventory) & starts.any()
    return {
        "consequence": consequence,
        "is_from_letter": is_from_letter,
        "took_worst_rule": took_worst_rule,
        "is_below_letter": ~np.isnan(typed + of_letter)
        & (letter_places(typed, inputs) < letter_places(of_letter, inputs)),
    }


def _rules_by_fluid(inputs: Inputs) -> dict[str, list[Record]]:
    """Each fluid's rules, in the order of their inventory."""
    rules = defaultdict(list)
    for rule in sorted(inputs.tables["fluids"], key=lambda rule: rule["inventory_from"]):
        rules[spelling(rule["fluid"])].append(rule)
    return rules


def _rule_reached(inventory: Array, starts: Array, outcomes: Array) -> NDArray[np.intp]:
    """The last rule that each inventory reaches, or −1 for none. A blank inventory takes the worst."""
    return np.where(np.isnan(inventory), outcomes.argmax(), starts.searchsorted(inventory * EDGE, "right") - 1)


def consequence_notices(items: pd.DataFrame) -> Iterator[Notice]:
    if items["is_below_letter"].any():
        message = (
            f"The cost typed for {listing(items['tag'][items['is_below_letter']])} lies in a lower category than the "
            "letter beside it. The cost is used: clear it to use the letter."
        )
        yield Notice("warning", "category_differs", message)
    if items["took_worst_rule"].any():
        message = (
            f"No inventory is given for {listing(items['tag'][items['took_worst_rule']])}, so the worst rule of the "
            "fluid is taken."
        )
        yield Notice("warning", "inventory_missing", message)
    if lettered := int(items["is_from_letter"].sum()):
        message = (
            f"The consequence of {count(lettered, 'item')} comes from a letter, which counts as its category's upper "
            "limit, and E as ten times D's. So sums of risk give only an order of size."
        )
        yield Notice("info", "consequence_from_category", message)


def missing_consequence(lacking: pd.DataFrame, inputs: Inputs) -> Notice:
    """The warning for these items, which says what their fluids lack."""
    rules, fluids = _rules_by_fluid(inputs), lacking["fluid"].dropna().unique()
    message = (
        f"No consequence is given for {listing(lacking['tag'].tolist())}. Such an item is not judged, and is left "
        "out of the risk and of its ranking, however serious."
    )
    if unknown := [quoted(fluid) for fluid in fluids if spelling(fluid) not in rules]:
        message += f" Under Fluids, add a rule for {listing(unknown)}."
    if too_little := [quoted(fluid) for fluid in fluids if spelling(fluid) in rules]:
        message += f" The rules for {listing(too_little)} start at a larger inventory: add one from 0."
    return Notice("warning", "missing_consequence", message)
