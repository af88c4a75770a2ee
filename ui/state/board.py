"""The levers that a page shows, and where they stand."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from engine import Case, Result
from engine.model.levers import Lever
from engine.model.scenarios import with_inputs

from .workspace import UNDO_STEPS, Workspace

MOST_LEVERS = 4
_SEARCHED = 30  # for levers that are in use, after an edit from elsewhere


@dataclass
class Board:
    """Every position is worked out from the origin, so a lever that is moved back restores its cells exactly."""

    origin: Case
    opened: Case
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


def board_for(space: Workspace, result: Result | None) -> Board | None:
    """The same board for as long as only its levers change the case, even where they leave it without a result."""
    board: Board | None = space.memory.get("board")
    if board and board.positions(space.case) is not None:
        return board
    if result is None:
        return None
    in_use = [lever.label for lever in board.levers] if board and board.is_used else []
    if board and board.opened is not space.now.opened:
        in_use = []
    movable = (lever for lever in space.method.levers(result.detail) if len(lever.stops) > 1)
    offered = {lever.label: lever for lever in islice(movable, _SEARCHED if in_use else MOST_LEVERS)}
    labels = [*(label for label in in_use if label in offered), *(label for label in offered if label not in in_use)]
    levers = [offered[label] for label in labels[:MOST_LEVERS]]
    space.memory["board"] = board = Board(space.case, space.now.opened, levers, bool(in_use))
    return board


def _same_inputs(first: Case, second: Case) -> bool:
    return first.settings is second.settings and first.tables is second.tables and first.cases is second.cases
