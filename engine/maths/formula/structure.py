"""The parts of a formula that can make it mean something else than its author thinks, such as divisors."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..arrays import Mask
from .operations import OPERATIONS
from .tape import Branches, Tape

_PRODUCTS = ("*", "negate", "copy")
_NUMBER_WITH_COMMA = re.compile(r"(?<![\w.])(?<![0-9][eE][-+])[0-9]+,[0-9]+")


def where_branches(tape: Tape) -> list[Branches]:
    """Each branch of a `where`, with those that lead to it."""
    return [path for path in dict.fromkeys(tape.conditions.values()) if path] if tape.has_switches else []


def comparison_steps(tape: Tape) -> set[int]:
    """The steps that the conditions of `where` compare with 0."""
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
    """The steps at whose zero the formula has a pole: b in a/b, a/b^2 and b^-1, but not c in a/(b/c)."""
    waiting = [(len(tape.steps) - 1, False)]  # a step, and whether it stands below the line
    while waiting:
        at, is_below = waiting.pop()
        operation, arguments, *_ = tape.steps[at]
        if operation == "/":
            waiting += [(arguments[0], is_below), (arguments[1], not is_below)]
        elif operation == "^" and not tape.part(arguments[1]).inputs_used():
            is_negative_power = tape.part(arguments[1]).value(()) < 0
            waiting.append((arguments[0], is_below != is_negative_power))
        elif operation in _PRODUCTS and not (is_below and _is_plain_product(tape, at)):
            waiting += [(argument, is_below) for argument in arguments]
        else:
            if is_below:
                yield at
            waiting += [(argument, False) for argument in arguments]


def _is_plain_product(tape: Tape, at: int) -> bool:
    """Whether no factor is a quotient or a power. Such a divisor, as 2*(w - rate*t), is quoted whole."""
    waiting = [at]
    while waiting:
        step = tape.steps[waiting.pop()]
        if step.operation in ("/", "^"):
            return False
        waiting += step.arguments if step.operation in _PRODUCTS else ()
    return True


def floored(tape: Tape) -> int | None:
    """The step x, where the whole formula is max(x, c) with a number c that is not below 0."""
    last = tape.steps[-1]
    if last.operation != "max" or len(last.arguments) != 2:
        return None
    others = [at for at in last.arguments if tape.steps[at].operation != "number"]
    return others[0] if len(others) == 1 else None  # a minus sign is a step of its own


def split_number(tape: Tape) -> str:
    """A number such as the 7,5 of min(wall, 7,5), whose comma has made two arguments of it. Empty if there is none.

    Only where another comma of the same call has a space after it, since min(1,2,3) is merely written tightly.
    """
    for step in tape.steps:
        if step.operation not in ("min", "max") or len(step.arguments) < 3:
            continue
        spans = [tape.steps[at].span for at in step.arguments]
        commas = [before[1] for before, _ in pairwise(spans)]
        if any(tape.text[comma + 1].isspace() for comma in commas):
            for match in _NUMBER_WITH_COMMA.finditer(tape.text, spans[0][0], spans[-1][1]):
                if tape.text.index(",", match.start()) in commas:
                    return match[0]
    return ""


def with_unsigned(tape: Tape, divisor: int) -> Tape:
    """The formula as if this divisor were never negative."""
    steps = (
        step._replace(operation="/size") if step.operation == "/" and step.arguments[1] == divisor else step
        for step in tape.steps
    )
    return Tape(tuple(steps))


def multiplied_through(tape: Tape, divisor: int) -> str:
    """Turns strength - force/area into the text strength*area - force. Empty for a formula of another form."""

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
