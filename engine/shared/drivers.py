"""The table behind the tornado chart, which every method's what-if gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..model.method import Output
from ..model.result import Result

_ROUNDING = 1e-10  # as a share of the headline figure


@dataclass(frozen=True)
class Driver:
    """One input moved down and up while all others stay. `low` and `high` are the headline at each end."""

    input: str
    low_input: str
    high_input: str
    low: float
    high: float
    # Plainer words for a reader, where `input` holds a code that programs may rely on.
    label: str = field(default="", kw_only=True)


def drivers_output(headline: str, ranges: str) -> Output:
    """`headline` names the figure that moves, with its unit. `ranges` states how far each input is moved."""
    columns = {
        "input": "Input",
        "low_input": "Lowered to",
        "high_input": "Raised to",
        "low": "Result when lowered",
        "high": "Result when raised",
        "base": headline,
        "swing": "Swing",
        "label": "In plain words",
    }
    return Output("What drives the result", columns, "what_if", ranges, first=("input", "swing"))


def drivers_table(base: float, drivers: Iterable[Driver]) -> pd.DataFrame:
    """The table `drivers`, with the largest swing first. `base` is the headline figure with no input moved."""
    rows = list(drivers)
    low, high = np.array([(each.low, each.high) for each in rows], dtype=float).reshape(-1, 2).T
    swing = np.fmax(np.fmax(low, high), base) - np.fmin(np.fmin(low, high), base)  # These pass over a missing end.
    swing[swing <= _ROUNDING * abs(base)] = 0  # Otherwise a solver's last digits would pass for the main driver.
    order = np.argsort(-swing, kind="stable")
    texts = {name: [getattr(rows[at], name) for at in order] for name in ("input", "low_input", "high_input")}
    labels = [None if rows[at].label in ("", rows[at].input) else rows[at].label for at in order]
    figures = {"low": low[order], "high": high[order], "base": base, "swing": swing[order]}
    return pd.DataFrame({**texts, **figures, "label": labels})


def driver_names(drivers: pd.DataFrame) -> list[str]:
    """What a chart or a sentence calls each row of the table."""
    return [
        label if isinstance(label, str) else name
        for name, label in zip(drivers["input"], drivers["label"], strict=True)
    ]


def what_would_change(result: Result) -> list[str]:
    """Sentences for a result that has its what-if: its suggestions, best first, or else one on its main driver."""
    if result.suggestions:
        return [suggestion.text for suggestion in result.suggestions]
    drivers = result.tables["drivers"]
    if drivers["swing"].sum() > 0:
        return [f"The result moves most with this input: {driver_names(drivers)[0]}."]
    return ["There is no change to suggest for this case."]
