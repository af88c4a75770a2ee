"""Runs the steps of a formula quickly, and differentiates them in reverse mode.

The forward pass works out each step in order, and a part that is written twice only once. The backward pass starts at
the last step, and applies the chain rule to hand each step's *adjoint*, the derivative of the result by that step, on
to its arguments. One backward pass gives the derivatives by all the inputs.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from .operations import OPERATIONS, Operation


class Step(NamedTuple):
    operation: str  # a key of OPERATIONS, "name" or "number"
    arguments: tuple[int, ...] = ()  # earlier steps
    constant: Any = None  # the number, or the position of the name among the inputs
    span: tuple[int, int] = (0, 0)  # its place in the formula's text


class _Call(NamedTuple):
    """One operation of the forward pass."""

    at: int
    apply: Callable[..., Any]
    arguments: tuple[int, ...]
    spent: list[int]  # the arguments that no later call reads


class _Pull(NamedTuple):
    """One operation of the backward pass: it hands the adjoint of a step on to one of its arguments."""

    at: int
    argument: int
    position: int  # of that argument
    operation: Operation
    arguments: tuple[int, ...]


class Program:
    def __init__(self, steps: Sequence[Step]) -> None:
        self._first: list[int] = []  # for each step, the earliest that is the same
        self._steps: dict[int, Step] = {}  # those earliest steps, which read only one another
        seen: dict[Step, int] = {}
        for at, (operation, arguments, constant, _) in enumerate(steps):
            if operation == "^" and steps[arguments[1]][:3] == ("number", (), 2):
                operation, arguments = "^2", arguments[:1]
            step = Step(operation, tuple([self._first[each] for each in arguments]), constant)
            self._first.append(seen.setdefault(step, at))
            self._steps[self._first[at]] = step
        self._numbers = [step.constant if step.operation == "number" else None for step in steps]
        # NumPy combines an array with a zero-dimensional array about a third faster than with a plain number.
        self._boxed = [number if number is None else np.array(number) for number in self._numbers]
        self._names = [(at, step.constant) for at, step in self._steps.items() if step.operation == "name"]
        last_reader = {argument: at for at, step in self._steps.items() for argument in step.arguments}
        self._calls = [
            _Call(at, OPERATIONS[name].apply, arguments, [each for each in arguments if last_reader[each] == at])
            for at, (name, arguments, _, _) in self._steps.items()
            if arguments
        ]
        self._pulls: dict[int, list[_Pull]] = {}

    def run(self, inputs: Sequence[Any], keep: Collection[int] | None) -> list[Any]:
        """The value of each step. With `keep`, any other step becomes None once it has been read for the last time."""
        values = (self._boxed if len(inputs) and isinstance(inputs[0], np.ndarray) else self._numbers).copy()
        for at, position in self._names:
            values[at] = inputs[position]
        kept = None if keep is None else {self._first[at] for at in keep}
        for at, apply, arguments, spent in self._calls:
            if len(arguments) == 2:  # by far the most common, and twice as fast without a list
                values[at] = apply(values[arguments[0]], values[arguments[1]])
            else:
                values[at] = apply(*[values[each] for each in arguments])
            if kept is not None:
                for each in spent:
                    if each not in kept:
                        values[each] = None
        return [values[at] for at in self._first]

    def gradient(self, values: Sequence[Any], seeds: Mapping[int, Any], out: Array, guarded: bool) -> None:
        """As `Tape.gradient`. With `guarded`, a step whose adjoint is 0 passes on 0 even where it is undefined."""
        pulls = self._pulls.get(len(out))
        if pulls is None:
            pulls = self._pulls[len(out)] = self._pulls_towards(len(out))
        adjoints: list[Any] = [None] * len(values)
        for at, seed in seeds.items():
            earlier = adjoints[self._first[at]]
            adjoints[self._first[at]] = seed if earlier is None else earlier + seed
        choices: dict[int, Any] = {}
        for at, argument, position, operation, arguments in pulls:
            adjoint = adjoints[at]
            if adjoint is None:
                continue
            if operation.choose:
                if at not in choices:
                    choices[at] = operation.choose(*[values[each] for each in arguments])
                is_passed = choices[at] == position
                passed = np.count_nonzero(is_passed)
                if not passed:
                    continue
                part = adjoint if passed == is_passed.size else np.where(is_passed, adjoint, 0.0)
            elif len(arguments) == 2:
                part = operation.pull_backs[position](adjoint, values[at], values[arguments[0]], values[arguments[1]])
            else:
                part = operation.pull_backs[position](adjoint, values[at], values[arguments[0]])
            if guarded:
                part = np.where(adjoint == 0, 0, part)
            earlier = adjoints[argument]
            adjoints[argument] = part if earlier is None else earlier + part
        for at, position in self._names:
            if position < len(out) and adjoints[at] is not None:
                out[position] = adjoints[at]

    def _pulls_towards(self, first_inputs: int) -> list[_Pull]:
        """The backward pass in order, with only the steps that depend on one of the first so many inputs."""
        varying = {at for at, position in self._names if position < first_inputs}
        pulls = []
        for at, (name, arguments, _, _) in self._steps.items():
            for position, argument in enumerate(arguments):
                is_condition = name.startswith("where") and not position
                if argument in varying and not is_condition:
                    varying.add(at)
                    pulls.append(_Pull(at, argument, position, OPERATIONS[name], arguments))
        return pulls[::-1]
