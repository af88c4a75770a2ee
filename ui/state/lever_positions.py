"""The levers that a page shows, and where they stand."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from engine import Case, Result
from engine.model.levers import Lever
from engine.model.scenarios import with_inputs

from .workspace import UNDO_STEPS, Workspace

MOST_LEVERS = 4
_SEARCHED = 30  # After an edit by other means, the levers that were in use are looked for among this many.


@dataclass
class LeverPositions:
    """Every position is worked out from the origin, so a lever that is moved back restores its cells exactly."""

    origin: Case  # the case that the levers were chosen for
    levers: Sequence[Lever]
    is_used: bool = False
    _made: list[tuple[Case, list[str]]] = field(default_factory=list)

    def positions(self, case: Case) -> list[str] | None:
        """None where the inputs were changed by other means."""
        known = (self.origin, [lever.at for lever in self.levers]), *self._made
        return next((stops for each, stops in known if _same_inputs(each, case)), None)

    def moved(self, at: int, case: Case, stop: str) -> Case:
        if (positions := self.positions(case)) is None:
            return case
        positions, inputs = [*positions[:at], stop, *positions[at + 1 :]], self.origin
        for lever, position in zip(self.levers, positions, strict=True):
            if position != lever.at:
                inputs = lever.apply(inputs, lever.stops[position])
        self.is_used, self._made = True, [(inputs, positions), *self._made[:UNDO_STEPS]]
        return with_inputs(case, inputs)


@dataclass
class _Shown:
    levers: LeverPositions | None = None


def levers_for(space: Workspace, result: Result | None) -> LeverPositions | None:
    """The same levers for as long as only they change the case, even where they leave it without a result."""
    shown = space.state(_Shown)
    earlier = shown.levers
    if earlier and earlier.positions(space.case) is not None:
        return earlier
    if result is None:
        return None
    in_use = [lever.label for lever in earlier.levers] if earlier and earlier.is_used else []
    movable = (lever for lever in space.method.levers(result.detail) if len(lever.stops) > 1)
    offered = {lever.label: lever for lever in islice(movable, _SEARCHED if in_use else MOST_LEVERS)}
    labels = [label for label in in_use if label in offered] + [label for label in offered if label not in in_use]
    shown.levers = LeverPositions(space.case, [offered[label] for label in labels[:MOST_LEVERS]], bool(in_use))
    return shown.levers


def _same_inputs(first: Case, second: Case) -> bool:
    return first.settings is second.settings and first.tables is second.tables and first.cases is second.cases
