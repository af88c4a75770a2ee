"""The parts of a formula that can make it mean something else than its author thinks: divisors and branches."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..arrays import Mask
from .operations import OPERATIONS
from .tape import Branches, Tape


def conditions(tape: Tape) -> dict[int, Branches]:
    """For each step, the branches of `where` that lead to it, the outermost first."""
    found: dict[int, Branches] = {len(tape.steps) - 1: ()}
    for at in range(len(tape.steps) - 1, -1, -1):
        step = tape.steps[at]
        for position, argument in enumerate(step.arguments):
            is_branch = step.operation.startswith("where") and position > 0
            found[argument] = (*found[at], (at, position)) if is_branch else found[at]
    return found


def where_branches(tape: Tape) -> list[Branches]:
    """Each branch of a `where`, with those that lead to it."""
    return [path for path in dict.fromkeys(conditions(tape).values()) if path] if tape.has_switches else []


def comparison_steps(tape: Tape) -> set[int]:
    return {step.arguments[0] for step in tape.steps if step.operation.startswith("where")}


def is_taken(tape: Tape, values: Sequence[Any], path: Branches, count: int) -> Mask:
    """Which of `count` points take these branches. `values` come from a run that kept the `comparison_steps`."""
    taken = np.ones(count, dtype=bool)
    for at, position in path:
        step = tape.steps[at]
        choose = OPERATIONS[step.operation].choose
        assert choose
        taken &= choose(values[step.arguments[0]], None, None) == position
    return taken


def divisors(tape: Tape) -> Iterator[int]:
    """The steps by which the formula divides, as in a / b or b^-1."""
    for step in tape.steps:
        if step.operation == "/":
            yield step.arguments[1]
        elif step.operation == "^":
            exponent = tape.part(step.arguments[1])
            if not exponent.inputs_used() and (power := exponent.value(())) < 0 and power % 2 == 1:
                yield step.arguments[0]


def without_divisor(tape: Tape, divisor: int) -> str:
    """The margin, written so that it fails where this divisor is below 0."""
    last, below = tape.steps[-1], tape.source(divisor)
    if last.operation == "-":
        resistance, load = (tape.steps[at] for at in last.arguments)
        if load.operation == "/" and load.arguments[1] == divisor:  # as in strength - force/area
            first = tape.source(last.arguments[0])
            first = f"({first})" if resistance.operation in ("+", "-") else first
            return f"{first}*{below} - {tape.source(load.arguments[0])}"
    return f"min({below}, {tape.text.strip()})"
