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


def with_unsigned(tape: Tape, divisor: int) -> Tape:
    """The formula as if this divisor were never negative."""
    steps = (
        step._replace(operation="/size") if step.operation == "/" and step.arguments[1] == divisor else step
        for step in tape.steps
    )
    return Tape(tuple(steps))


def multiplied_through(tape: Tape, divisor: int) -> str:
    """A difference times the divisor of one side, as in strength - force/area. Empty for any other formula."""

    def times_divisor(at: int) -> str:
        step = tape.steps[at]
        if step.operation == "/" and step.arguments[1] == divisor:
            return tape.source(step.arguments[0])
        factor = f"({tape.source(at)})" if step.operation in ("+", "-") else tape.source(at)
        return f"{factor}*{tape.source(divisor)}"

    last = tape.steps[-1]
    sides = [tape.steps[at] for at in last.arguments] if last.operation == "-" else []
    is_difference = any(side.operation == "/" and side.arguments[1] == divisor for side in sides)
    return " - ".join(map(times_divisor, last.arguments)) if is_difference else ""
