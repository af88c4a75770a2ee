"""A formula as a flat list of steps, each of which reads only earlier ones. The last step is the formula's value.

`R - 2*S` has the steps: 0 the name R, 1 the number 2, 2 the name S, 3 the product of steps 1 and 2, and 4 the
difference of steps 0 and 3. Throughout this package, `at` is a position in that list. The *inputs* are the values of
the names, each a number or an array with an entry for each point. The random variables come first among them.

A *switch* is a min, max or where: a step that passes one of its arguments on. Fixing the choice of every switch gives a
smooth *piece* of the formula. Callers silence NumPy's warnings, and an undefined value is NaN.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

import numpy as np

from ..arrays import Array
from .operations import OPERATIONS
from .program import Program, Step

Branches = tuple[tuple[int, int], ...]  # pairs: the position of a switch, and which argument it passes on


_PIECES_KEPT = 64


@dataclass(frozen=True)
class Tape:
    steps: tuple[Step, ...]
    text: str = ""

    @cached_property
    def _switches(self) -> list[int]:
        """The positions of the switches, the outermost first."""
        return [at for at, step in enumerate(self.steps) if step.arguments and OPERATIONS[step.operation].choose][::-1]

    @property
    def has_switches(self) -> bool:
        return bool(self._switches)

    @cached_property
    def conditions(self) -> dict[int, Branches]:
        """For each step, the branches of `where` that lead to it, the outermost first."""
        found: dict[int, Branches] = {len(self.steps) - 1: ()}
        for at in range(len(self.steps) - 1, -1, -1):
            step = self.steps[at]
            for position, argument in enumerate(step.arguments):
                is_branch = step.operation.startswith("where") and position > 0
                found[argument] = (*found[at], (at, position)) if is_branch else found[at]
        return found

    @cached_property
    def alternatives(self) -> list["Tape"]:
        """The arguments of an outermost min, each of which is a way to fail; or else the formula itself."""
        if self.steps[-1].operation != "min":
            return [self]
        return [each for argument in self.steps[-1].arguments for each in self.part(argument).alternatives]

    def part(self, last: int) -> "Tape":
        """One step as a formula of its own, with only the steps that it reads."""
        if last not in self._parts:
            read, waiting = set(), [last]
            while waiting:
                at = waiting.pop()
                read.add(at)
                waiting += (argument for argument in self.steps[at].arguments if argument not in read)
            moved = {at: position for position, at in enumerate(sorted(read))}
            steps = (self.steps[at] for at in moved)
            self._parts[last] = Tape(
                tuple(Step(name, tuple([moved[at] for at in old]), constant) for name, old, constant, _ in steps)
            )
        return self._parts[last]

    @cached_property
    def _parts(self) -> dict[int, "Tape"]:
        return {}

    @cached_property
    def _program(self) -> Program:
        return Program(self.steps)

    def run(self, inputs: Sequence[Any], keep: Collection[int] | None = None) -> list[Any]:
        """The value of each step. With `keep`, only those and the last are sure to remain, which saves memory."""
        return self._program.run(inputs, keep if keep is None else (*keep, -1))

    def value(self, inputs: Sequence[Any]) -> Any:
        """The formula's value: an array with an entry for each point, or a number if no input is an array."""
        return self.run(inputs, keep=())[-1]

    def gradient(self, values: Sequence[Any], seeds: Mapping[int, Any], out: Array) -> None:
        """Writes derivatives into `out`, (random inputs, points), which must hold zeros. `values` come from `run`.

        `seeds` gives a weight for each step that is to be differentiated. `{last step: 1.0}` gives the formula's
        gradient.
        """
        self._program.gradient(values, seeds, out, guarded=False)
        # Branches that are not taken may be undefined, and 0 × NaN must stay 0 there.
        if (self.has_switches or len(seeds) > 1) and np.count_nonzero(np.isnan(out)):
            self._program.gradient(values, seeds, out, guarded=True)

    def branches(self, inputs: Sequence[Any], count: int) -> list[Branches]:
        """Which smooth piece of the formula each of `count` points lies in."""
        if not self.has_switches:
            return [()] * count
        rows = list(map(tuple, self.choices(inputs, count).T.tolist()))
        pieces = {row: self._that_matter(dict(zip(self._switches, row, strict=True))) for row in set(rows)}
        return [pieces[row] for row in rows]

    def every_piece(self, most: int) -> list[Branches]:
        """All the pieces of the formula, or none if there may be more than `most`.

        A switch that is written twice takes the same argument both times.
        """
        if len(self._switches) > most:
            return []
        firsts: dict[Tape, int] = {}
        twins = {at: firsts.setdefault(self.part(at), at) for at in self._switches}
        steps = {at: self.steps[at] for at in firsts.values()}
        options = [range(step.operation.startswith("where"), len(step.arguments)) for step in steps.values()]
        if prod(map(len, options)) > most:
            return []
        choices = (dict(zip(steps, each, strict=True)) for each in product(*options))
        return list(dict.fromkeys(self._that_matter({at: each[twins[at]] for at in twins}) for each in choices))

    def _that_matter(self, choices: dict[int, int]) -> Branches:
        """The choices without those of switches that lie in a branch of `where` that is not taken."""
        return tuple(
            (at, choice)
            for at, choice in choices.items()
            if all(choices[outer] == position for outer, position in self.conditions[at])
        )

    def choices(self, inputs: Sequence[Any], count: int) -> np.ndarray:
        """The argument that each switch passes on, (switches, count), even in a branch that is not taken."""
        values, choices = self.run(inputs), np.empty((len(self._switches), count), dtype=int)
        for row, at in enumerate(self._switches):
            name, arguments, *_ = self.steps[at]
            choose = OPERATIONS[name].choose
            assert choose
            choices[row] = choose(*[values[each] for each in arguments])
        return choices

    def piece(self, branches: Branches) -> tuple["Tape", list[int]]:
        """A tape in which these switches are forced to their arguments, and the positions of its outputs.

        The first output is the formula's value. Each of the others is a condition, which is at most 0 where the
        switches would make those choices unforced.
        """
        found = self._pieces.get(branches)
        if found is None:
            if len(self._pieces) >= _PIECES_KEPT:
                self._pieces.clear()
            found = self._pieces[branches] = self._new_piece(branches)
        return found

    @cached_property
    def _pieces(self) -> dict[Branches, tuple["Tape", list[int]]]:
        return {}

    def _new_piece(self, branches: Branches) -> tuple["Tape", list[int]]:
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

    def borders(self, branches: Branches, most: int) -> list["Tape"]:
        """The first few conditions of a piece, each as a formula of its own that is at most 0 inside the piece."""
        tape, outputs = self.piece(branches)
        return [tape.part(at) for at in outputs[1 : most + 1]]

    def bound_to(self, positions: Sequence[int]) -> "Tape":
        """The same formula, reading input i from `positions[i]`."""
        moved = (
            step._replace(constant=positions[step.constant]) if step.operation == "name" else step
            for step in self.steps
        )
        return Tape(tuple(moved), self.text)

    def with_growth_laws(self, means: Sequence[Any], random_inputs: int) -> "Tape":
        """The same formula, in which a power such as t^n is 0 at t = 0 even for the rare samples with n below 0.

        That applies where the exponent is uncertain, and positive at the `means` of the inputs.
        """
        steps = list(self.steps)
        for at, step in enumerate(steps):
            if step.operation != "^":
                continue
            exponent = self.part(step.arguments[1])
            if exponent.reads_any(random_inputs) and exponent.value(means) > 0:
                steps[at] = step._replace(operation="growth")
        return Tape(tuple(steps), self.text)

    def source(self, at: int) -> str:
        """The text of a step, as it was typed."""
        return self.text[slice(*self.steps[at].span)].strip()

    def reads_any(self, first_inputs: int) -> bool:
        """Whether the formula uses any of the first so many inputs, which are the random ones."""
        return any(position < first_inputs for position in self.inputs_used())

    def inputs_used(self) -> set[int]:
        return {step.constant for step in self.steps if step.operation == "name"}
