"""The stages of a simulation. Each has random streams of its own, and a part of the progress bar."""

from enum import Enum
from typing import NamedTuple


class Span(NamedTuple):
    stream: int  # changing it changes the figures of every seed
    start: float
    stop: float


class Stage(Enum):
    ONLY = Span(0, 0.0, 1.0)
    PILOT = Span(1, 0.0, 0.05)
    MONTE_CARLO = Span(2, 0.05, 1.0)
    EXPLORING = Span(3, 0.05, 0.3)
    CHOSEN_SUBSET = Span(3, 0.0, 1.0)
    TUNING = Span(4, 0.3, 0.35)
    IMPORTANCE_PILOT = Span(5, 0.35, 0.4)
    IMPORTANCE = Span(6, 0.4, 0.7)
    MORE_SUBSET = Span(7, 0.7, 1.0)
    PAIRED = Span(8, 0.0, 1.0)
