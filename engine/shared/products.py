"""What attached cases give to the cases that hold them. `model/products.py` explains how."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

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


@dataclass(frozen=True, kw_only=True)
class LeakFrequencies(Product):
    """A leak frequency for each tag: either the same for all, or a multiple of each tag's generic frequency."""

    for_any_tag: Mechanism | None = None
    damage_factors: Mapping[str, float] = field(default_factory=dict)
    without_credit: Collection[str] = ()  # the tags whose damage factor was raised to 1
    overdue: Mapping[str, str] = field(default_factory=dict)  # the tags that are overdue, each with its due date
    as_of: str = ""  # the date on which they are overdue
    may_mislead: bool = False  # Its formula is in doubt, so an item that is sure to fail could be ranked last.
    may_be_no_leak: bool = False  # Its failure looks like passing the required wall.

    def of(self, tag: str, generic_frequency: float) -> Mechanism:
        if self.for_any_tag:
            return self.for_any_tag
        factor = self.damage_factors[tag]
        return Mechanism(None, None, generic_frequency * factor, factor)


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
