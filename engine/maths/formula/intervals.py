"""Bounds on every step of a formula while each input stays within a range (interval arithmetic).

The bounds are safe but not tight, since a variable that is written twice is treated as two. They can prove that a
condition is never met, which no number of samples can.
"""

import math
from collections.abc import Sequence

import numpy as np

from .operations import OPERATIONS
from .tape import Tape

Interval = tuple[float, float]  # the lowest and the highest value

_ANYTHING = (-math.inf, math.inf)  # also stands for a step that may have no value
_RISING = ("+", "copy", "sqrt", "exp", "log", "log10", "min", "max")  # these never fall as an argument rises


def step_intervals(tape: Tape, inputs: Sequence[Interval]) -> list[Interval]:
    """An interval for each step of the tape, given one for each of its inputs."""
    intervals: list[Interval] = []
    for step in tape.steps:
        if step.operation == "name":
            intervals.append(inputs[step.constant])
        elif step.operation == "number":
            intervals.append((step.constant, step.constant))
        else:
            low, high = _interval(step.operation, [intervals[at] for at in step.arguments])
            intervals.append((low, high) if low <= high else _ANYTHING)
    return intervals


def can_take(operation: str, test: Interval, position: int) -> bool:
    """Whether a `where` can take its first branch (position 1) or its second (2), with its test in this interval."""
    low, high = test
    if operation == "where==":
        return low <= 0 <= high if position == 1 else not low == high == 0
    if operation == "where<":
        return low < 0 if position == 1 else high >= 0
    return low <= 0 if position == 1 else high > 0


def _interval(operation: str, arguments: list[Interval]) -> Interval:
    lows, highs = zip(*arguments, strict=True)
    if operation.startswith("where"):
        reachable = [position for position in (1, 2) if can_take(operation, arguments[0], position)]
        return min(lows[at] for at in reachable), max(highs[at] for at in reachable)
    apply = OPERATIONS[operation].apply
    if operation in _RISING:
        return apply(*lows), apply(*highs)
    if operation == "negate":
        return -highs[0], -lows[0]
    if operation == "-":
        return lows[0] - highs[1], highs[0] - lows[1]
    if operation in ("*", "/", "^", "growth"):
        return _from_corners(operation, *arguments)
    if lows == highs:
        return apply(*lows), apply(*lows)
    return (-1.0, 1.0) if operation in ("sin", "cos") else _ANYTHING


def _from_corners(operation: str, left: Interval, right: Interval) -> Interval:
    """A product, a quotient or a power is at its extremes where both arguments are, or where a power's base is 0."""
    is_power = operation in ("^", "growth")
    if operation == "/" and right[0] <= 0 <= right[1]:
        return _ANYTHING
    if is_power and left[0] < 0 and not 0 <= right[0] == right[1]:
        return _ANYTHING
    lefts = [*left, 0.0] if is_power and left[0] < 0 < left[1] else left
    corners = OPERATIONS[operation].apply(np.array(lefts)[:, None], np.array(right))
    return corners.min(), corners.max()
