"""One figure of one variable, and the reliability as that figure is turned."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array
from ...maths.design_points.batch import batch_betas, series_beta
from ...maths.design_points.search import search
from ...maths.simulation.planning import Simulation, simulate
from ...maths.simulation.system import Runner, System
from ...model.inputs import Record
from .model import Model, limit_states


@dataclass(frozen=True)
class Dial:
    model: Model
    variable: Record
    column: str  # "mean" or "std"
    runner: Runner

    @property
    def now(self) -> float:
        return float(self.variable[self.column])

    def system(self, value: float) -> System:
        return self.model.system_at(self.variable["name"], self.column, value)

    def betas(self, values: Array) -> Array:
        """By JC, solved as one batch."""
        return self.betas_with(values, ())

    def betas_with(self, values: Array, others: Sequence[float]) -> Array:
        """The values in order, and after them others that are each searched in full."""
        every = np.append(values, others)
        states = limit_states(self.model.system({(self.variable["name"], self.column): every}))
        betas = [batch_betas(state, len(every), self.runner.progress, apart=len(others)) for state in states]
        return series_beta(np.array(betas))

    def simulated(self, value: float) -> Simulation:
        """JC may be sound today and far off in ten years, so each value that a verdict rests on is simulated."""
        system = self.system(value)
        return simulate(system, [search(state) for state in limit_states(system)], "auto", None, self.runner)
