"""What a register takes from a thickness case: each tag's due date, and its damage factor now and later."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array
from ...shared.products import LeakFrequencies, TagWalls
from .calculation import InspectionPlan, thinning_walls
from .results import equipment_table

_ANSWERS_KEPT = 64


def product(plan: InspectionPlan) -> LeakFrequencies:
    equipment, locations = equipment_table(plan), plan.locations
    tags = pd.Index(equipment["tag"])
    # A tag earns no credit while a wall is or may be too thin, or has no rate and so gives only a lower bound.
    is_unproven = locations["is_thin"] | locations["has_ignored_thin"] | locations["rate"].isna()
    is_raised = tags.isin(locations["tag"][is_unproven]) & (equipment["damage_factor"] < 1).to_numpy()
    later = plan.readings[plan.readings["is_late"]]
    is_left_out = locations["has_ignored_thin"] | locations.index.isin(plan.thin_among(later)["at"])
    thinnest = plan.thin.drop_duplicates("tag").set_index("tag")["cml"]
    thinning = locations[locations["damage_factor"].notna() & (locations["rate"] > 0)]
    least = locations[["tag", "due", "last_read", "cap"]].groupby("tag").min().loc[tags]
    walls = map(
        TagWalls,
        equipment["damage_factor"].mask(is_raised, 1.0).tolist(),
        least["due"].tolist(),
        equipment["governing"].tolist(),
        thinnest.reindex(tags, fill_value="").tolist(),
        tags.isin(locations["tag"][locations.index.isin(later["at"])]).tolist(),
        tags.isin(locations["tag"][is_left_out]).tolist(),
        tags.isin(thinning["tag"]).tolist(),
        least["last_read"].tolist(),
        least["cap"].tolist(),
    )
    return LeakFrequencies(
        items=dict.fromkeys(tags, ""),
        unlisted="no readings",
        beside_the_point=frozenset({"after_as_of"}),  # The holder's date decides, so the holder says it.
        walls=dict(zip(tags, walls, strict=True)),
        without_credit=set(tags[is_raised]),
        factors_after=_factors_after(thinning, tags, plan.assumed.as_of) if len(thinning) else None,
    )


def _factors_after(locations: pd.DataFrame, tags: pd.Index, as_of: float) -> Callable[[NDArray[np.intp], Array], Array]:
    """A function for the largest damage factor among these locations of a tag, some years after `as_of`."""
    owners = tags.get_indexer(pd.Index(locations["tag"]))
    walls = thinning_walls(locations.iloc[np.argsort(owners)], as_of)
    sizes = np.bincount(owners, minlength=len(tags))
    starts = sizes.cumsum() - sizes

    # Most edits of a register ask again for the same tags and dates. Arrays cannot be keys, but their bytes can.
    @lru_cache(_ANSWERS_KEPT)
    def largest(chosen_bytes: bytes, years_bytes: bytes) -> Array:
        chosen, years = np.frombuffer(chosen_bytes, np.intp), np.frombuffer(years_bytes)
        counts = sizes[chosen]
        firsts = counts.cumsum() - counts  # where each tag's locations begin among the rows
        rows = np.repeat(starts[chosen] - firsts, counts) + np.arange(counts.sum())
        return np.maximum.reduceat(walls.factors_after(rows, np.repeat(years, counts)), firsts)

    return lambda chosen, years: largest(chosen.tobytes(), years.tobytes())
