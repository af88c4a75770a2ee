"""Every operation that a formula can hold, with its derivatives.

A derivative is written as a *pull-back*: a function of the step's adjoint w, its result y and its arguments a and b,
which gives w × ∂y/∂a or w × ∂y/∂b. `program` explains adjoints.
"""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Operation:
    apply: Callable[..., Any]
    # For each argument, (adjoint, result, *arguments) → that argument's adjoint. Empty for a switch.
    pull_backs: tuple[Callable[..., Any], ...] = ()
    # For a switch, (*arguments) → the position of the argument that it passes on.
    choose: Callable[..., Any] | None = None


def _where(holds: Callable[[Any, int], Any]) -> Operation:
    """A `where` step. Its arguments are a test, which `holds` compares with 0, and the two branches."""

    def apply(test: Any, a: Any, b: Any) -> Any:
        is_first = holds(test, 0)
        if np.count_nonzero(is_first) == is_first.size == np.size(a):  # a formula mostly takes one branch
            return a
        return np.where(np.isnan(test), np.nan, np.where(is_first, a, b))

    return Operation(apply, choose=lambda test, a, b: 2 - holds(test, 0))


def _extreme(pairwise: np.ufunc, position: Callable[..., Any], is_first: Callable[[Any, Any], Any]) -> Operation:
    """A min or max step, of two or more arguments."""

    def choose(*values: Any) -> Any:
        if len(values) == 2:  # several times as fast
            return ~(is_first(*values) | np.isnan(values[0]))
        return position(np.broadcast_arrays(*values), axis=0)

    def apply(first: Any, second: Any, *more: Any) -> Any:
        return reduce(pairwise, more, pairwise(first, second))

    return Operation(apply, choose=choose)


def _by_base(w: Any, y: Any, a: Any, b: Any) -> Any:
    """The pull-back of a^b to its base.

    A root has an infinite slope at 0. It is taken as 0, since a base of exactly 0 is a time or a clamp, and does not
    vary.
    """
    slope = b * a ** (b - 1)
    return w * slope if not np.ndim(b) and b >= 1 else np.where((a == 0) & (b < 1), 0, w * slope)


def _by_root(w: Any, y: Any, a: Any) -> Any:
    """The pull-back of a square root, which is likewise taken as 0 at 0."""
    slope = w / (y + y)
    return slope if np.count_nonzero(y) == y.size else np.where(y == 0, 0, slope)


_POWER_PULL_BACKS = (_by_base, lambda w, y, a, b: w * np.where(y == 0, 0, y * np.log(a)))

OPERATIONS: Mapping[str, Operation] = {
    "+": Operation(operator.add, (lambda w, y, a, b: w, lambda w, y, a, b: w)),
    "-": Operation(operator.sub, (lambda w, y, a, b: w, lambda w, y, a, b: -w)),
    "*": Operation(operator.mul, (lambda w, y, a, b: w * b, lambda w, y, a, b: w * a)),
    "/": Operation(operator.truediv, (lambda w, y, a, b: w / b, lambda w, y, a, b: -w * y / b)),
    "/size": Operation(lambda a, b: a / np.abs(b)),  # only to see what the sign of a divisor does
    "^": Operation(operator.pow, _POWER_PULL_BACKS),
    "^2": Operation(np.square, (lambda w, y, a: w * (a + a),)),
    # A growth law such as k·tⁿ is 0 at t = 0, even in the far tail where an uncertain n is below 0.
    "growth": Operation(lambda a, b: np.where(a == 0, 0.0, a**b), _POWER_PULL_BACKS),
    "negate": Operation(operator.neg, (lambda w, y, a: -w,)),
    "copy": Operation(operator.pos, (lambda w, y, a: w,)),
    "sqrt": Operation(np.sqrt, (_by_root,)),
    "exp": Operation(np.exp, (lambda w, y, a: w * y,)),
    "log": Operation(np.log, (lambda w, y, a: w / a,)),
    "log10": Operation(np.log10, (lambda w, y, a: w / (a * np.log(10)),)),
    "sin": Operation(np.sin, (lambda w, y, a: w * np.cos(a),)),
    "cos": Operation(np.cos, (lambda w, y, a: -w * np.sin(a),)),
    "tan": Operation(np.tan, (lambda w, y, a: w * (1 + y * y),)),
    "min": _extreme(np.minimum, np.argmin, operator.le),
    "max": _extreme(np.maximum, np.argmax, operator.ge),
    "where<": _where(operator.lt),
    "where<=": _where(operator.le),
    "where==": _where(operator.eq),
}
