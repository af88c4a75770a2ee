"""The stages of a simulation. Each has random streams of its own, and a part of the progress bar."""

from enum import Enum
from typing import NamedTuple


class StageSpan(NamedTuple):
    """A stage's random stream, and the shares of the progress bar at which it starts and stops."""

    stream: int  # changing it changes the figures of every seed
    start: float
    stop: float


class Stage(Enum):
    ONLY = StageSpan(0, 0.0, 1.0)
    PILOT = StageSpan(1, 0.0, 0.05)
    MONTE_CARLO = StageSpan(2, 0.05, 1.0)
    EXPLORING = StageSpan(3, 0.05, 0.3)
    CHOSEN_SUBSET = StageSpan(3, 0.0, 1.0)
    TUNING = StageSpan(4, 0.3, 0.35)
    IMPORTANCE_PILOT = StageSpan(5, 0.35, 0.4)
    IMPORTANCE = StageSpan(6, 0.4, 0.7)
    MORE_SUBSET = StageSpan(7, 0.7, 1.0)
    PAIRED = StageSpan(8, 0.0, 1.0)
