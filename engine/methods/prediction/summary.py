"""What is compared between two predictions: the reliability, and each unit's chance of failing in a mission."""

import math

import numpy as np

from ...model.result import Result
from ...model.summary import Figure, Finding, Gist, MainTable, rows_of
from ...text.wording import hours_text
from .calculation import Prediction
from .messages import reliability_text

_NAMES = {
    "Reliability": "reliability",
    "Cautious estimate": "cautious",
    "Chance of failure": "unreliability",
    "Worst case": "worst_case",
}


def gist(result: Result[Prediction]) -> Gist:
    prediction = result.detail
    hazard, hours = prediction.hazard, prediction.hours
    rows = rows_of((unit.name for unit in prediction.units), -np.expm1(-prediction.hazards))

    def marked(name: str, label: str, column: str) -> Finding:
        """Only a failure history can clear a unit. Figures that are typed in its place say nothing either way."""
        typed = tuple(unit.name for unit in prediction.units if not unit.record["case"])
        return Finding(name, label, tuple(unit.name for unit in prediction.units if unit.record[column]), typed)

    return Gist(
        Figure("reliability", "Reliability", math.exp(-hazard), reliability_text(hazard), "", "higher", "per mission"),
        MainTable("unreliability", "Chance of failure", rows, "lower", "per mission", adds_up=True),
        (marked("worsening", "failing more and more often", "worsens"), marked("wear_out", "wearing out", "wears_out")),
        _NAMES,
        basis=[Figure("mission_hours", "Mission time", hours, hours_text(hours))],
    )
