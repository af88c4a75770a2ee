"""Figures of a failure history in words, for the verdict, the notices and the charts."""

import math
from collections.abc import Iterable

from ...text.wording import apart, listing, number, stated_percent
from .groups import AssetGroup


def rough(value: float) -> str:
    """The value to three digits, since no failure record supports more."""
    return number(float(f"{value:.3g}"), 3)


def named(groups: Iterable[AssetGroup]) -> str:
    names = [group.name for group in groups]
    return f"the group{'s' * (len(names) > 1)} {listing(names, 4)}"


def shape_bounds(group: AssetGroup) -> str:
    lower, upper = (apart(end, 1, number, 3)[0] for end in (group.bounds.shape_lower, group.bounds.shape_upper))
    if math.isnan(group.bounds.shape_lower):
        lower = "0"
    if math.isnan(group.bounds.shape_upper):
        upper = "any"
    return f"{stated_percent(group.confidence)} bounds: {lower} to {upper}"


def shape_text(group: AssetGroup) -> str:
    assert group.life
    return f"Weibull shape {number(group.life.shape, 3)}; {shape_bounds(group)}"
