"""The reliability of a case as the mean or the standard deviation of one variable varies, with all else held."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...maths.arrays import Array
from ...maths.design_points.batch import batch_betas, series_beta
from ...maths.design_points.search import search
from ...maths.simulation.planning import Simulation, simulate
from ...maths.simulation.system import Runner, System
from ...model.inputs import Record
from .model import Model, limit_states


@dataclass(frozen=True)
class VariedInput:
    model: Model
    variable: Record
    column: str  # "mean" or "std"
    runner: Runner
    _solved: dict[bytes, Array] = field(default_factory=dict, init=False, compare=False)

    @property
    def now(self) -> float:
        """Its value in the case as it stands."""
        return float(self.variable[self.column])

    def system(self, value: float) -> System:
        return self.model.system_at(self.variable["name"], self.column, value)

    def betas(self, values: Array) -> Array:
        """β by JC at each of these values, which must be in order. They are solved as one batch."""
        key = values.tobytes()  # The search from today on refines the same interval as that from the sweep's start.
        if key not in self._solved:
            self._solved[key] = self.betas_with(values, ())
        return self._solved[key].copy()

    def betas_with(self, values: Array, others: Sequence[float]) -> Array:
        """β at each of the ordered `values`, and then at each of the `others`, which may lie anywhere."""
        every = np.append(values, others)
        states = limit_states(self.model.system({(self.variable["name"], self.column): every}))
        betas = [batch_betas(state, len(every), self.runner.progress, apart=len(others)) for state in states]
        return series_beta(np.array(betas))

    def simulated(self, value: float, most_samples: int | None = None) -> Simulation:
        """The automatic simulation at one value, since JC may be sound today and far off in ten years."""
        system = self.system(value)
        return simulate(system, [search(state) for state in limit_states(system)], "auto", most_samples, self.runner)
