"""Each item's frequency on any day after the review date, if nothing is done to it.

Only attached walls and attached cases with an age grow. Each adds its growth since the review date, which is never
negative, so a later day never has a lower frequency. Items are named by their place in the ranking.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array, Mask
from ...shared.attached import Attached
from ...shared.days import YEAR
from ...shared.products import AgePath, LeakFrequencies
from .dates import Dates
from .limits import is_above

Places = NDArray[np.intp]

_LEAST_FREQUENCY = 1e-300  # stands in for 0, which has no logarithm


@dataclass(frozen=True)
class _Source:
    """One attached case. The three arrays have an entry for each item."""

    figure_after: Callable[[Places, Array], Array]  # takes rows, and for each the years since the review date
    row: Places  # by which the case knows the item
    figure_now: Array
    weight: Array  # the leaks a year that one unit of the figure stands for; 0 where the item does not age with it


@dataclass(frozen=True)
class Ageing:
    dates: Dates
    now: Array  # each item's corrected frequency on the review date
    sources: Sequence[_Source]

    @property
    def ages(self) -> Mask:
        return np.logical_or.reduce([np.zeros(len(self.now), bool), *(each.weight > 0 for each in self.sources)])

    def on(self, day: float) -> Array:
        """The frequency of every item on one day."""
        return self.frequencies(np.arange(len(self.now)), np.full(len(self.now), day))

    def frequencies(self, places: Places, days: Array) -> Array:
        """The frequency of the item at each of `places`, on the day beside it."""
        frequency, years = self.now[places], (days - self.dates.review) / YEAR
        for source in self.sources:
            chosen = np.flatnonzero((source.weight[places] > 0) & (years > 0))
            if len(chosen):
                own = places[chosen]
                growth = source.figure_after(source.row[own], years[chosen]) - source.figure_now[own]
                frequency[chosen] += source.weight[own] * np.maximum(growth, 0)
        return frequency

    def first_day_above(self, limits: Array) -> Array:
        """For each item, the first day on which its frequency is above its limit. NaN where no known day is."""
        review, last = self.dates.review, self.dates.last
        days = np.where(is_above(self.now, limits), review, np.nan)
        places = np.flatnonzero(self.ages & np.isnan(days) & np.isfinite(limits))
        places = places[is_above(self.frequencies(places, np.full(len(places), last)), limits[places])]
        within, above = np.full(len(places), review), np.full(len(places), last)
        while (above - within > 1).any():
            middle = np.ceil((within + above) / 2)
            has_passed = is_above(self.frequencies(places, middle), limits[places])
            within, above = np.where(has_passed, within, middle), np.where(has_passed, middle, above)
        days[places] = above
        return days


def ageing_of(
    items: pd.DataFrame, mechanisms: pd.DataFrame, attached: Attached, paths: Mapping[str, AgePath], dates: Dates
) -> Ageing:
    # These factors apply to a mechanism's frequency as they do to the generic one.
    factors = (items["equipment_factor"] * items["management_factor"] * items["grey_coefficient"]).to_numpy()
    sources = []
    for name, leaks in attached.products(LeakFrequencies).items():
        if name not in paths and not leaks.factors_after:
            continue
        tags = mechanisms["tag"][mechanisms["case"] == name]
        places = pd.Index(items["tag"]).get_indexer(pd.Index(tags))
        weight = factors * np.bincount(places, minlength=len(items)).astype(float)
        row, figure_now = np.zeros(len(items), np.intp), np.zeros(len(items))
        if leaks.factors_after:
            walls = [leaks.walls[tag] for tag in tags.tolist()]
            row[places] = pd.Index(list(leaks.walls)).get_indexer(pd.Index(tags))
            figure_now[places] = [each.damage_factor for each in walls]
            weight[places] *= items["generic_frequency"].to_numpy()[places] * [each.thins for each in walls]
            sources.append(_Source(leaks.factors_after, row, figure_now, weight))
        elif paths[name].frequencies[-1] > paths[name].start.frequency:
            figure_now[places] = paths[name].start.frequency
            sources.append(_Source(partial(_along, paths[name]), row, figure_now, weight))
    return Ageing(dates, items["corrected_frequency"].to_numpy(), sources)


def _along(path: AgePath, rows: Places, years: Array) -> Array:
    """A path is the same for every row. It grows by factors, so its logarithm is what is interpolated."""
    return np.exp(np.interp(years, path.years, np.log(np.maximum(path.frequencies, _LEAST_FREQUENCY))))
