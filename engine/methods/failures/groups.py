"""The rules for what may be claimed of a group of like assets: a trend, tags that differ, or an effect of age."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from ...maths import rates
from ...maths.arrays import Array
from ...maths.replacement import AgeReplacement
from ...maths.weibull import Bounds, Lives, Weibull, shows_wear_out

ENOUGH_FAILURES = 5  # Even five failures at a constant rate give a shape above 1.5 one time in three.
ENOUGH_TAGS = 5  # A smaller group is not tested for tags that differ.
SIGNIFICANCE = 0.05
TREND = 1.96  # Laplace's statistic passes this on each side in one steady record in 40.


class LifePattern(StrEnum):
    """What a group's lives say about age, in the words of the result table."""

    TOO_FEW = "Too few failures to say"
    NO_FIT = "No Weibull fits"
    NOT_ALIKE = "The lives change over time"
    WEAR_OUT = "Wear-out"
    EARLY = "Early failures"
    UNCLEAR = "No clear effect of age"


@dataclass(frozen=True)
class RateSpread:
    """Whether the failure rates of a group's tags differ by more than chance."""

    is_tested: bool = False
    is_significant: bool = False
    prior: tuple[float, float] | None = None  # If so, the prior failures and hours for one more such tag.


def spread(failures: Array, hours: Array) -> RateSpread:
    """Takes the failures and hours of each tag that ran."""
    if len(hours) < ENOUGH_TAGS:
        return RateSpread()
    if rates.chance_of_such_spread(failures, hours) >= SIGNIFICANCE:
        return RateSpread(is_tested=True)
    return RateSpread(is_tested=True, is_significant=True, prior=rates.gamma_of_rates(failures, hours))


def rises_with_age(lives: Lives, bounds: Bounds, confidence: float) -> bool:
    """Whether the lives establish wear-out. A higher confidence makes the test stricter, but a lower one no laxer."""
    if lives.failures < ENOUGH_FAILURES or not bounds.shape_lower > 1:
        return False
    return shows_wear_out(lives, min(SIGNIFICANCE, (1 - confidence) / 2))


@dataclass(frozen=True)
class AssetGroup:
    """Like assets in like service, with their record and the Weibull `life` that fits their lives."""

    name: str
    failures: int
    hours: float
    laplace: float  # The statistic for a trend. It is NaN without failures, or without a log.
    spread: RateSpread
    lives: Lives
    life: Weibull | None
    bounds: Bounds
    rises_with_age: bool  # Every claim of wear-out, and all advice to replace early, rests on this.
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
        return self.pattern is LifePattern.UNCLEAR and self.bounds.shape_lower > 1

    @property
    def b10_is_beyond_lives(self) -> bool:
        return self.life is not None and self.life.b10 > self.lives.longest

    @property
    def pattern(self) -> LifePattern:
        if self.lives.failures < ENOUGH_FAILURES:
            return LifePattern.TOO_FEW
        if self.life is None:
            return LifePattern.NO_FIT
        if self.worsens or self.improves:
            return LifePattern.NOT_ALIKE
        if self.rises_with_age:
            return LifePattern.WEAR_OUT
        return LifePattern.EARLY if self.bounds.shape_upper < 1 else LifePattern.UNCLEAR

    @property
    def policy(self) -> AgeReplacement | None:
        """None unless there is a fit, and both costs are given."""
        if self.life and self.planned_cost and self.failure_cost:
            return AgeReplacement(self.life, self.planned_cost, self.failure_cost)
        return None

    @cached_property
    def replacement(self) -> tuple[float, float] | None:
        """The cheapest age in hours and the share that it saves, if the fit is true. Advise it only for wear-out."""
        return self.policy.best() if self.policy else None
