"""What attached cases give to the cases that hold them. `model/products.py` explains how."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..maths.arrays import Array
from ..model.method import Context
from ..model.products import Product


@dataclass(frozen=True, kw_only=True)
class FrequencyCoefficient(Product):
    """A factor on the generic leak frequency of every item that uses the case."""

    coefficient: float


class Mechanism(NamedTuple):
    """How often one item leaks from one cause, with the figures that this comes from."""

    probability: float | None
    years: float | None  # that the probability covers
    frequency: float  # per year
    damage_factor: float | None


@dataclass(frozen=True)
class AgePath:
    """How one frequency grows from a given day on. It never falls."""

    start: Mechanism  # on that day
    age: float  # on that day, in years
    years: Array  # after that day, rising from 0
    frequencies: Array  # per year, at each of those
    known_years: float  # Where this is finite, the case gives no figure beyond it, and the last one is held.


class TagWalls(NamedTuple):
    """What the readings of one tag say on the date of their case."""

    damage_factor: float  # NaN without the strengths, or without a reading
    due: float  # the day on which its first location is due
    governing: str  # that location
    thinnest: str  # its worst location that is at or below the required wall, or a blank
    has_later_reading: bool  # A reading is left out, since it is later than the date.
    has_thin_left_out: bool  # A reading that is ignored, or later than the date, is too thin.
    thins: bool  # Its damage factor grows with time.
    last_read: float  # the earliest of the days on which its locations were last read
    cap_years: float  # the longest that its class allows between two readings


@dataclass(frozen=True, kw_only=True)
class LeakFrequencies(Product):
    """A leak frequency for each tag: either the same for all, or a multiple of each tag's generic frequency."""

    for_any_tag: Mechanism | None = None
    # Where that frequency ages, this gives its path from a day on. It is worked out once, and then remembered.
    path_from: Callable[[float, Context], AgePath] | None = None
    may_mislead: bool = False  # Its formula is in doubt, so an item that is sure to fail could be ranked last.
    may_be_no_leak: bool = False  # Its failure looks like passing the required wall.

    walls: Mapping[str, TagWalls] = field(default_factory=dict)
    without_credit: Collection[str] = ()  # the tags whose damage factor was raised to 1
    # Takes the positions of tags in `walls` that thin, and for each the years from now. Gives their damage factors.
    factors_after: Callable[[NDArray[np.intp], Array], Array] | None = None


@dataclass(frozen=True, kw_only=True)
class Reliability(Product):
    """The chance of running through a mission, with the ends of its credible interval."""

    estimate: float
    lower: float
    upper: float


@dataclass(frozen=True)
class FailureRecord:
    """What a log says of one group of like units."""

    failures: int
    hours: float
    mttr: float | None  # The mean time to repair in hours, or None where no failure gives its downtime.
    wears_out: bool
    worsens: bool
    basis: str  # It follows the group's name in a sentence, and gives the dates of the log and what limits the record.


@dataclass(frozen=True, kw_only=True)
class FailureRecords(Product):
    groups: Mapping[str, FailureRecord]
    groups_warned_of: Mapping[str, Collection[str]]  # by its code, each warning that bears on some groups only

    def bears_on(self, code: str, group: str) -> bool:
        return group in self.groups_warned_of.get(code, self.groups)
