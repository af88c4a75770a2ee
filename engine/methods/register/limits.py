"""The site's limits, and the judgement of items against them. The product has no limit of its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array, Mask
from ...model.inputs import Inputs
from ...model.result import Notice
from ...text.wording import listing
from .categories import EDGE, categories, letter_places
from .declarations import CONSEQUENCE_CATEGORIES


@dataclass(frozen=True)
class Limits:
    inputs: Inputs

    @property
    def by_letter(self) -> dict[str, float]:
        """The frequencies that are given, from A to E."""
        return dict(sorted((row["consequence_category"], row["frequency"]) for row in self.inputs.tables["limits"]))

    @property
    def tolerable_risk(self) -> float | None:
        return self.inputs.settings["tolerable_risk"]

    @property
    def are_set(self) -> bool:
        return bool(self.inputs.tables["limits"] or self.tolerable_risk)

    def of(self, consequence: Array) -> Array:
        """The most leaks a year that are tolerated at each consequence.

        It is infinite where there is no limit, and where the consequence is 0, since such a leak is no risk.
        """
        by_letter = self.by_letter
        of_letters = np.array([by_letter.get(letter, np.inf) for letter in CONSEQUENCE_CATEGORIES])
        limit = of_letters[letter_places(consequence, self.inputs)]
        if self.tolerable_risk:
            with np.errstate(divide="ignore", over="ignore"):
                limit = np.minimum(limit, self.tolerable_risk / consequence)
        return np.where(consequence > 0, limit, np.inf)

    def excess(self, frequency: Array, consequence: Array) -> Array:
        """The part of each risk that is above its limit, as a cost per year."""
        limit = self.of(consequence)
        return np.where(is_above(frequency, limit), np.maximum(frequency - limit, 0) * consequence, 0)

    def judgement(self, frequency: Array, consequence: Array) -> dict[str, NDArray[Any]]:
        """Columns for items with these two figures: their risk, their place in the matrix, and their limit."""
        limit = self.of(consequence)
        has_limit = np.isfinite(limit)
        zero_is_judged = bool(self.tolerable_risk) or "A" in self.by_letter
        return {
            "corrected_frequency": frequency,
            "consequence": consequence,
            "risk": frequency * consequence,
            **categories(frequency, consequence, self.inputs),
            "limit": np.where(has_limit, limit, np.nan),
            "is_judged": has_limit | ((consequence == 0) & zero_is_judged),
            "is_intolerable": is_above(frequency, limit),
        }


def is_above(frequency: Array, limit: Array) -> Mask:
    """A frequency that equals its limit is within it. A limit of NaN is never passed."""
    return frequency > limit * EDGE


def limit_notices(items: pd.DataFrame, limits: Limits) -> Iterator[Notice]:
    if not limits.are_set:
        return
    unlimited = items[["tag", "consequence_category"]][~items["is_judged"] & items["consequence"].notna()]
    by_letter = limits.by_letter
    if len(unlimited):
        letters = sorted(unlimited["consequence_category"].unique())
        message = (
            f"Category {listing(letters, last='or')} has no limit, so nothing is said of "
            f"{listing(unlimited['tag'].tolist())}. Add it under Limits, or enter a tolerable risk."
        )
        # Many sites set no limit for their slightest consequences. A gap above a limit is more likely a slip.
        yield Notice("warning" if letters[-1] > min(by_letter) else "info", "limit_missing", message)
    is_spared = (items["consequence"] == 0) & (items["corrected_frequency"] > by_letter.get("A", np.inf) * EDGE)
    if is_spared.any():
        message = (
            f"The consequence of {listing(items['tag'][is_spared].tolist())} is 0, so no limit applies. With any cost "
            "in category A, that would be intolerable. Enter the cost if a leak has one, or clear it if it is unknown."
        )
        yield Notice("warning", "zero_consequence", message)
    for (lower, lower_limit), (higher, higher_limit) in pairwise(by_letter.items()):
        if higher_limit > lower_limit:
            message = f"Category {higher} is worse than {lower}, but its limit allows more leaks. Check both."
            yield Notice("warning", "limits_out_of_order", message)
