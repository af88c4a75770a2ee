"""β while one input varies, and the place where it meets a target."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...maths.arrays import Array
from ...maths.simulation.system import Estimate
from ...model.inputs import Inputs, Record
from .age import Age, years_per_unit
from .crossing import Curve, SimulatedCrossing, first_crossing, simulated_crossing
from .naming import Naming, namings
from .varied_input import VariedInput


@dataclass(frozen=True)
class Sweep:
    naming: Naming
    years_per_unit: float | None  # set where time is swept
    values: Array
    betas: Array
    target: float | None
    crossing: float | None  # JC's first crossing, going from the sweep's start to its stop
    last_safe: float | None = None  # JC's first crossing, going from the safe end
    simulated: SimulatedCrossing | None = None
    future: Curve | None = None  # from the present age on, where the target is met today
    beta_a_year_on: float | None = None  # where the age is swept, it is solved in the same batch
    is_used: bool = True  # False where no formula uses the variable, so that the curve is flat

    @property
    def variable(self) -> Record:
        return self.naming.variable

    @property
    def is_time(self) -> bool:
        return self.years_per_unit is not None

    @cached_property
    def curve(self) -> Curve:
        """The curve from its safe end, which for a time is the earliest."""
        if self.future:
            return self.future
        if self.is_time:
            is_backward = self.values[0] > self.values[-1]
        else:
            is_backward = (
                self.target is not None and not self.betas[0] >= self.target and self.betas[-1] > self.betas[0]
            )
        order = slice(None, None, -1 if is_backward else 1)
        return Curve(self.values[order], self.betas[order])

    @property
    def direction(self) -> float:
        """1 where higher values are less safe, else −1."""
        return float(np.sign(self.curve.values[-1] - self.curve.values[0]))

    @property
    def is_lost_at_start(self) -> bool:
        """Whether the target is missed even at the safe end."""
        by_jc = self.target is not None and bool(self.curve.betas[0] < self.target)
        return by_jc or bool(self.simulated and self.simulated.is_lost_at_start)

    @property
    def cautious_crossing(self) -> float | None:
        """JC's crossing or the simulated one, whichever is nearer the safe end."""
        simulated = self.simulated.value if self.simulated else None
        found = [each for each in (self.last_safe, simulated) if each is not None]
        return None if self.is_lost_at_start else min(found, key=lambda value: self.direction * value, default=None)

    @property
    def is_jc_too_hopeful(self) -> bool:
        """Whether JC passes values at which simulation loses the target, beyond its sampling error."""
        if self.simulated is None or self.simulated.value is None:
            return self.simulated is not None and self.simulated.is_lost_at_start
        return self.last_safe is None or self.direction * (self.last_safe - self.simulated.value) > self.simulated.error


def run_sweep(varied: VariedInput, inputs: Inputs, age: Age | None) -> Sweep:
    """The curve and its crossing, by JC alone."""
    settings, variable = inputs.settings, varied.variable
    values = np.linspace(settings["sweep_start"], settings["sweep_stop"], settings["sweep_points"])
    age = age if age and age.variable is variable else None
    unit = age.years_per_unit if age else years_per_unit(variable)
    betas = varied.betas_with(values, [age.a_year_on] if age else [])
    a_year_on = betas[-1] if age else None
    naming = inputs.once(namings)[variable["name"]]
    sweep = Sweep(naming, unit, values, betas[: len(values)], settings["target_beta"], None, beta_a_year_on=a_year_on)
    if not varied.model.uses(variable):
        return replace(sweep, is_used=False)
    if sweep.target is None:
        return sweep
    crossing = last_safe = first_crossing(values, sweep.betas, sweep.target, varied.betas)
    if sweep.curve.values[0] != values[0]:
        last_safe = first_crossing(sweep.curve.values, sweep.curve.betas, sweep.target, varied.betas)
    return replace(sweep, crossing=crossing, last_safe=last_safe)


def from_now_on(sweep: Sweep, varied: VariedInput, beta_now: float) -> Sweep:
    """Equipment that meets its target today is due at the next crossing, whatever the curve did in its past."""
    curve = sweep.curve
    if sweep.target is None or not curve.values[0] < varied.now < curve.values[-1]:
        return sweep
    later = curve.values > varied.now
    future = Curve(np.append(varied.now, curve.values[later]), np.append(beta_now, curve.betas[later]))
    return replace(
        sweep, future=future, last_safe=first_crossing(future.values, future.betas, sweep.target, varied.betas)
    )


def with_simulated_crossing(sweep: Sweep, varied: VariedInput, present: Estimate) -> Sweep:
    if sweep.target is None or sweep.is_lost_at_start:
        return sweep
    return replace(sweep, simulated=simulated_crossing(varied, sweep.curve, sweep.target, sweep.last_safe, present))
