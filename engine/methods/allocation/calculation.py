"""The five ways to share a target, and the test of an allocation against the predictions."""

import math
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array, Mask
from ...model.case import Case
from ...model.edits import with_setting
from ...model.inputs import Inputs
from ...model.method import Context
from ...shared.attached import Attached, evaluate_attached
from ...shared.products import Reliability
from .. import get_method
from .declarations import SCHEME_COLUMNS, SLOTS
from .preferences import Preferences, read_preferences

_ROUNDING = 1e-14  # A prediction that equals its allocation may miss it in the last digits.


@dataclass(frozen=True)
class Allocation:
    """What one scheme asks of the subsystems. Each array has one place for each subsystem."""

    shares: Array  # The shares of the allowed failures, which sum to 1.
    hazards: Array  # −ln of each allocated reliability, which keeps its digits near 1.
    hours: Array  # The time over which each allocation holds. It is NaN where there is no mission time.
    importance: Array  # The chance that the subsystem's failure fails the system. It is 1 except under AGREE.
    weights: Array  # They are NaN except under the scheme of ranked criteria.
    preferences: Preferences | None = None  # Where the weights came from, if not typed.

    @property
    def reliabilities(self) -> Array:
        return np.exp(-self.hazards)

    def system(self, reliabilities: Array) -> float:
        """The system's reliability if its subsystems have these."""
        return float(np.prod(1 - self.importance * (1 - reliabilities)))


@dataclass(frozen=True)
class Design:
    """An allocation, and what is predicted for each subsystem."""

    inputs: Inputs
    allocation: Allocation
    predicted: Array  # Each subsystem's predicted reliability, or NaN where it has none.
    lower: Array  # This and `upper` are the ends of an attached prediction's credible interval, and else NaN.
    upper: Array
    attached: Attached

    @property
    def target(self) -> float:
        return self.inputs.settings["target"]

    @property
    def names(self) -> list[str]:
        return [record["name"] for record in self.inputs.tables["subsystems"]]

    @property
    def margins(self) -> Array:
        return self.predicted - self.allocation.reliabilities

    @property
    def is_predicted(self) -> Mask:
        return ~np.isnan(self.predicted)

    @property
    def is_short(self) -> Mask:
        return self.margins < -_ROUNDING

    @property
    def is_doubtful(self) -> Mask:
        """The subsystems whose prediction meets the allocation, while the lower end of its interval does not."""
        return ~self.is_short & (self.lower < self.allocation.reliabilities - _ROUNDING)

    @property
    def at_best(self) -> float:
        """The system's reliability if the subsystems with no prediction never failed."""
        return self.allocation.system(np.nan_to_num(self.predicted, nan=1))

    @property
    def misses_target(self) -> bool:
        return self.at_best < self.target - _ROUNDING

    def named(self, chosen: Mask) -> list[str]:
        return [name for name, is_chosen in zip(self.names, chosen, strict=True) if is_chosen]


def calculate(inputs: Inputs, context: Context) -> Design:
    def over_this_mission(case: Case) -> Case:
        """Sets a prediction's mission time as an edit on its own page would, so that each prior keeps its period."""
        return with_setting(get_method(case.method), case, "mission_hours", inputs.settings["mission_hours"])

    attached = evaluate_attached(SLOTS, inputs, context, over_this_mission)
    given = {name: (each.estimate, each.lower, each.upper) for name, each in attached.products(Reliability).items()}
    figures = [given.get(row["case"], (np.nan,) * 3) for row in inputs.tables["subsystems"]]
    from_case, lower, upper = np.array(figures).T
    predicted = np.where(np.isnan(from_case), column(inputs, "predicted"), from_case)
    return Design(inputs, allocate(inputs, inputs.settings["scheme"]), predicted, lower, upper, attached)


def column(inputs: Inputs, name: str) -> Array:
    """A column of the subsystems, with NaN for a blank."""
    return np.array([record[name] for record in inputs.tables["subsystems"]], dtype=float)


def allocate(inputs: Inputs, scheme: str) -> Allocation:
    """Shares the case's target by a scheme, for which `checks.scheme_problems` must have found nothing lacking."""
    target, size = inputs.settings["target"], len(inputs.tables["subsystems"])
    weights, preferences = np.full(size, np.nan), None
    if scheme == "ifahp":
        preferences = inputs.once(read_preferences)[0] if inputs.tables["criteria"] else None
        weights = preferences.contributions.sum(axis=1) if preferences else column(inputs, "weight")
        parts = 1 / weights
    elif scheme == "agree":
        parts = column(inputs, "modules")
    else:
        # The other schemes multiply their columns. The equal scheme has none, which leaves 1 for each subsystem.
        parts = np.prod([np.ones(size), *(column(inputs, each.name) for each in SCHEME_COLUMNS[scheme])], axis=0)
    shares = parts / parts.sum()
    if scheme == "agree":
        importance = column(inputs, "importance")
        return Allocation(shares, -math.log(target) * shares / importance, column(inputs, "hours"), importance, weights)
    if inputs.settings["rule"] == "exact" or size == 1:
        hazards = -math.log(target) * shares
    else:
        hazards = -np.log(np.maximum(1 - shares * (1 - target), target))
    hours = np.full(size, inputs.settings["mission_hours"] or np.nan)
    return Allocation(shares, hazards, hours, np.ones(size), weights, preferences)
