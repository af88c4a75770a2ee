"""A formula as a flat list of steps. Callers silence NumPy's warnings: an undefined value is NaN."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from .operations import OPERATIONS

Branches = tuple[tuple[int, int], ...]  # each switch that matters, and the argument that it passes on


class Step(NamedTuple):
    operation: str  # a key of OPERATIONS, "name" or "number"
    arguments: tuple[int, ...] = ()  # earlier steps
    constant: Any = None  # the number, or the position of the name among the inputs
    span: tuple[int, int] = (0, 0)  # its place in the formula's text


@dataclass(frozen=True)
class Tape:
    steps: tuple[Step, ...]
    text: str = ""

    @cached_property
    def has_switches(self) -> bool:
        return any(step.arguments and OPERATIONS[step.operation].choose for step in self.steps)

    @cached_property
    def alternatives(self) -> list["Tape"]:
        """The arguments of an outermost min, each of which is a way to fail; or else the formula itself."""
        if self.steps[-1].operation != "min":
            return [self]
        return [each for argument in self.steps[-1].arguments for each in self.part(argument).alternatives]

    def part(self, last: int) -> "Tape":
        """One step as a formula of its own. Its arguments stand together before it, from the leftmost leaf."""
        first = last
        while self.steps[first].arguments:
            first = min(self.steps[first].arguments)
        steps = self.steps[first : last + 1]
        return Tape(tuple(step._replace(arguments=tuple(at - first for at in step.arguments)) for step in steps))

    @cached_property
    def _uses(self) -> Counter[int]:
        return Counter(argument for step in self.steps for argument in step.arguments)

    def run(self, inputs: Sequence[Any], keep: Collection[int] | None = None) -> list[Any]:
        """The value of each step. With `keep`, only those and the last are sure to remain, which saves memory."""
        values: list[Any] = []
        for operation, arguments, constant, _ in self.steps:
            if not arguments:
                values.append(inputs[constant] if operation == "name" else constant)
                continue
            values.append(OPERATIONS[operation].apply(*[values[at] for at in arguments]))
            for at in () if keep is None else arguments:
                if self._uses[at] == 1 and at not in (keep or ()):
                    values[at] = None
        return values

    def value(self, inputs: Sequence[Any]) -> Any:
        return self.run(inputs, keep=())[-1]

    def gradient(self, values: Sequence[Any], seeds: dict[int, Any], out: Array) -> None:
        """Add the derivatives of the seeded steps to `out`, which has a row for each of the first inputs."""
        adjoints = dict(seeds)
        # Branches that are not taken may be undefined, and 0 × NaN must stay 0 there.
        guard = self.has_switches or len(seeds) > 1
        for at in range(len(values) - 1, -1, -1):
            if (adjoint := adjoints.pop(at, None)) is None:
                continue
            name, arguments, constant, _ = self.steps[at]
            if not arguments:
                if name == "name" and constant < len(out):
                    out[constant] += adjoint
                continue
            operation, given = OPERATIONS[name], [values[each] for each in arguments]
            chosen = operation.choose(*given) if operation.choose else None
            for position, argument in enumerate(arguments):
                if self.steps[argument].operation == "number":
                    continue
                if chosen is not None:
                    part = np.where(chosen == position, adjoint, 0)
                else:
                    part = operation.pull_backs[position](adjoint, values[at], *given)
                    part = np.where(adjoint == 0, 0, part) if guard else part
                adjoints[argument] = adjoints[argument] + part if argument in adjoints else part

    def branches(self, inputs: Sequence[Any], count: int) -> list[Branches]:
        """Which smooth piece of the formula each of `count` points lies in."""
        if not self.has_switches:
            return [()] * count
        values = self.run(inputs)
        live = {len(values) - 1: np.ones(count, dtype=bool)}
        switches, choices = [], []
        for at in range(len(values) - 1, -1, -1):
            name, arguments, *_ = self.steps[at]
            if not arguments or at not in live:
                continue
            chosen = None
            if choose := OPERATIONS[name].choose:
                chosen = np.broadcast_to(choose(*[values[each] for each in arguments]), count)
                switches.append(at)
                choices.append(np.where(live[at], chosen, -1))
            for position, argument in enumerate(arguments):
                needed = live[at] & (chosen == position) if name.startswith("where") and position else live[at]
                live[argument] = live.get(argument, False) | needed
        rows = np.transpose(choices).tolist()
        return [tuple((at, choice) for at, choice in zip(switches, row, strict=True) if choice >= 0) for row in rows]

    def piece(self, branches: Branches) -> tuple["Tape", list[int]]:
        """One smooth piece, and its steps that matter: the formula, then those that are ≤ 0 inside the piece."""
        steps, outputs = list(self.steps), [len(self.steps) - 1]
        for at, position in branches:
            name, arguments, *_ = self.steps[at]
            chosen = arguments[position]
            steps[at] = Step("copy", (chosen,))
            if name in ("min", "max"):
                pairs = ((chosen, other) for other in arguments if other != chosen)
                limits = [Step("-", pair if name == "min" else pair[::-1]) for pair in pairs]
            else:
                limits = [] if name == "where==" else [Step("copy" if position == 1 else "negate", arguments[:1])]
            outputs += range(len(steps), len(steps) + len(limits))
            steps += limits
        return Tape(tuple(steps)), outputs

    def bound_to(self, positions: Sequence[int]) -> "Tape":
        """The same formula, reading input i from `positions[i]`."""
        moved = (
            step._replace(constant=positions[step.constant]) if step.operation == "name" else step
            for step in self.steps
        )
        return Tape(tuple(moved), self.text)

    def with_growth_laws(self, means: Sequence[Any], random_inputs: int) -> "Tape":
        """Marks each power whose exponent is uncertain, but positive at the means."""
        steps = list(self.steps)
        for at, step in enumerate(steps):
            if step.operation == "^" and (exponent := self.part(step.arguments[1])).reads_any(random_inputs):
                steps[at] = step._replace(operation="growth" if exponent.value(means) > 0 else "^")
        return Tape(tuple(steps), self.text)

    def source(self, at: int) -> str:
        return self.text[slice(*self.steps[at].span)].strip()

    def reads_any(self, first_inputs: int) -> bool:
        return any(position < first_inputs for position in self.inputs_used())

    def inputs_used(self) -> set[int]:
        return {step.constant for step in self.steps if step.operation == "name"}
