"""What a group's record and its lives show."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from ...maths import rates
from ...maths.arrays import Array
from ...maths.replacement import Policy
from ...maths.weibull import Bounds, Lives, Weibull, shows_wear_out

ENOUGH_FAILURES = 5  # with five from a constant rate, the shape is still above 1.5 one time in three
ENOUGH_TAGS = 5
SIGNIFICANCE = 0.05
TREND = 1.96


class Pattern(StrEnum):
    TOO_FEW = "Too few failures to say"
    NO_FIT = "No Weibull fits"
    NOT_ALIKE = "The lives change over time"
    WEAR_OUT = "Wear-out"
    EARLY = "Early failures"
    UNCLEAR = "No clear effect of age"


@dataclass(frozen=True)
class Spread:
    """Of the failure rates among a group's tags."""

    is_tested: bool = False
    is_significant: bool = False
    prior: tuple[float, float] | None = None  # the failures and hours that stand for one more such tag


def spread(failures: Array, hours: Array) -> Spread:
    if len(hours) < ENOUGH_TAGS:
        return Spread()
    if rates.chance_of_such_spread(failures, hours) >= SIGNIFICANCE:
        return Spread(is_tested=True)
    return Spread(is_tested=True, is_significant=True, prior=rates.gamma_of_rates(failures, hours))


def rises_with_age(lives: Lives, bounds: Bounds, confidence: float) -> bool:
    """Whether the lives establish wear-out. A higher confidence makes the test stricter, but a lower one no laxer."""
    if lives.failures < ENOUGH_FAILURES or not bounds.shape_lower > 1:
        return False
    return shows_wear_out(lives, min(SIGNIFICANCE, (1 - confidence) / 2))


@dataclass(frozen=True)
class Group:
    name: str
    failures: int
    hours: float
    laplace: float  # NaN without failures, or without a log
    spread: Spread
    lives: Lives
    life: Weibull | None
    bounds: Bounds
    rises_with_age: bool  # every claim of wear-out, and every piece of advice to replace early, rests on this
    confidence: float
    planned_cost: float | None
    failure_cost: float | None

    @property
    def worsens(self) -> bool:
        return self.laplace > TREND

    @property
    def improves(self) -> bool:
        return self.laplace < -TREND

    @property
    def only_hints_at_wear(self) -> bool:
        """Whether the shape's bounds lie above 1 although the corrected test finds no wear-out."""
        return self.pattern is Pattern.UNCLEAR and self.bounds.shape_lower > 1

    @property
    def b10_is_beyond_lives(self) -> bool:
        return self.life is not None and self.life.b10 > self.lives.longest

    @property
    def pattern(self) -> Pattern:
        if self.lives.failures < ENOUGH_FAILURES:
            return Pattern.TOO_FEW
        if self.life is None:
            return Pattern.NO_FIT
        if self.worsens or self.improves:
            return Pattern.NOT_ALIKE
        if self.rises_with_age:
            return Pattern.WEAR_OUT
        return Pattern.EARLY if self.bounds.shape_upper < 1 else Pattern.UNCLEAR

    @property
    def policy(self) -> Policy | None:
        if self.life and self.planned_cost and self.failure_cost:
            return Policy(self.life, self.planned_cost, self.failure_cost)
        return None

    @cached_property
    def replacement(self) -> tuple[float, float] | None:
        """The cheapest age, and the share that it saves."""
        return self.policy.best() if self.policy else None
