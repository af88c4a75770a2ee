"""The five ways to share a target."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...inputs import Inputs
from ...maths.arrays import Array
from ...problems import Problem
from .declarations import SCHEME, SCHEME_COLUMNS
from .preferences import Preferences, read_preferences


@dataclass(frozen=True)
class Allocation:
    shares: Array
    hazards: Array  # −ln of each allocated reliability, which keeps its digits near 1
    hours: Array  # NaN where there is no mission time
    importance: Array
    weights: Array  # NaN for the schemes that have none
    preferences: Preferences | None = None

    @property
    def reliabilities(self) -> Array:
        return np.exp(-self.hazards)

    def system(self, reliabilities: Array) -> float:
        return float(np.prod(1 - self.importance * (1 - reliabilities)))


def column(inputs: Inputs, name: str) -> Array:
    return np.array([record[name] for record in inputs.tables["subsystems"]], dtype=float)


def scheme_problems(inputs: Inputs, scheme: str) -> Iterator[Problem]:
    """What the case lacks for a scheme."""
    if scheme == "ifahp" and inputs.tables["criteria"]:
        if all(record["name"] for table in ("criteria", "subsystems") for record in inputs.tables[table]):
            yield from read_preferences(inputs)[1]
        return
    remedy = "or list criteria and rank the subsystems under them" if scheme == "ifahp" else "or choose another scheme"
    for needed in SCHEME_COLUMNS[scheme]:
        for record in inputs.tables["subsystems"]:
            if record[needed.name] is None and record.is_sound:
                message = f"The scheme “{SCHEME.choices[scheme]}” needs this. Enter {needed.allowed}, {remedy}."
                yield record.problem(needed.name, message)


def allocate(inputs: Inputs, scheme: str) -> Allocation:
    target, size = inputs.settings["target"], len(inputs.tables["subsystems"])
    weights, preferences = np.full(size, np.nan), None
    if scheme == "ifahp":
        preferences = read_preferences(inputs)[0] if inputs.tables["criteria"] else None
        weights = preferences.contributions.sum(axis=1) if preferences else column(inputs, "weight")
        parts = 1 / weights
    elif scheme == "agree":
        parts = column(inputs, "modules")
    else:
        parts = np.prod([np.ones(size), *(column(inputs, each.name) for each in SCHEME_COLUMNS[scheme])], axis=0)
    shares = parts / parts.sum()
    if scheme == "agree":
        importance = column(inputs, "importance")
        return Allocation(shares, -math.log(target) * shares / importance, column(inputs, "hours"), importance, weights)
    is_exact = inputs.settings["rule"] == "exact" or size == 1
    hazards = -math.log(target) * shares if is_exact else -np.log(np.maximum(1 - shares * (1 - target), target))
    hours = np.full(size, inputs.settings["mission_hours"] or np.nan)
    return Allocation(shares, hazards, hours, np.ones(size), weights, preferences)
