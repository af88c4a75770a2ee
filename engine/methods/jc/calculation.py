"""Runs JC, its neighbours and the simulation that checks them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from ...maths.arrays import Array
from ...maths.design_points.approximations import mean_value_beta, second_order_beta
from ...maths.design_points.batch import series_beta
from ...maths.design_points.search import DesignPoint, Search, search
from ...maths.probability.space import LimitState
from ...maths.simulation.planning import Simulation, simulate
from ...maths.simulation.system import Runner, System
from ...model.case import Case
from ...model.inputs import Inputs
from ...model.method import Context
from ...model.problems import refuse
from .model import Model, build_model, is_random, joint_space, limit_states
from .second_opinion import TOLERATED_DIFFERENCE, is_far_off
from .sweep import Sweep, checked, run_sweep


@dataclass(frozen=True)
class Mechanism:
    name: str
    state: LimitState
    search: Search
    beta_sorm: float
    beta_mean_value: float

    @property
    def point(self) -> DesignPoint | None:
        return self.search.points[0] if self.search.points else None


@dataclass(frozen=True)
class Analysis:
    """A β is NaN where it could not be found, and infinite where the sign of the margin never changes."""

    inputs: Inputs
    model: Model
    system: System
    mechanisms: Sequence[Mechanism]
    simulation: Simulation | None
    sweep: Sweep | None

    @cached_property
    def beta(self) -> float:
        beta = _in_series([each.search.beta for each in self.mechanisms])
        # With no limit state in sight, the only thing that JC knows for sure is a formula without randomness.
        is_blind = self.system.space.size and not any(each.point for each in self.mechanisms)
        return math.nan if is_blind else beta

    @property
    def beta_sorm(self) -> float:
        return math.nan if math.isnan(self.beta) else _in_series([each.beta_sorm for each in self.mechanisms])

    @property
    def beta_mean_value(self) -> float:
        return _in_series([each.beta_mean_value for each in self.mechanisms])

    @property
    def pf_form(self) -> float:
        return float(ndtr(-self.beta))

    @property
    def pf(self) -> float:
        return self.simulation.estimate.pf if self.simulation else self.pf_form

    @property
    def correction_factor(self) -> float | None:
        """n of Shi et al., Eq 12."""
        generic, years = self.inputs.settings["generic_frequency"], self.inputs.settings["years"]
        return None if generic is None or math.isnan(self.pf) else self.pf / years / generic

    @property
    def corrected_frequency(self) -> float | None:
        """Shi et al., Eq 13."""
        settings, factor = self.inputs.settings, self.correction_factor
        if factor is None:
            return None
        return settings["generic_frequency"] * settings["equipment_factor"] * factor * settings["management_factor"]

    @property
    def governing(self) -> Mechanism | None:
        return min((each for each in self.mechanisms if each.point), key=lambda each: each.search.beta, default=None)

    @property
    def is_form_inaccurate(self) -> bool:
        if self.simulation is None:
            return False
        if (bound := self.simulation.upper_bound) is not None:
            return self.pf_form > (1 + TOLERATED_DIFFERENCE) * bound
        return is_far_off(self.pf_form, self.simulation.estimate)

    def margin_histogram(self, mechanism: Mechanism, count: int = 50_000, bins: int = 60) -> tuple[Array, Array]:
        """Bin edges, one of which is 0, and the share of samples in each bin."""
        with np.errstate(all="ignore"):
            margins = np.broadcast_to(
                mechanism.state.tape.value(self.system.space.draw(np.random.default_rng(0), count)), count
            )
        known = margins[np.abs(margins) < 1e300]
        low, high = np.quantile(known, [0.0005, 0.998]) if len(known) else (0, 0)
        width = max(max(high, 0) - min(low, 0), 1e-300) / bins if high or low else 1
        edges = width * np.arange(min(math.floor(low / width), 0) - 4, max(math.ceil(high / width), 0) + 2)
        return edges, np.histogram(known, edges)[0] / count


@np.errstate(all="ignore")  # a formula may be undefined or overflow anywhere; NaN and ∞ are dealt with by value
def calculate(inputs: Inputs, context: Context) -> Analysis:
    settings, model = inputs.settings, inputs.once(build_model)
    random = [each for each in inputs.tables["variables"] if is_random(each)]
    if len(random) > len(model.random):  # correlations must be possible even where a formula does not use them
        joint_space(random, (), model.correlations, {})
    system = model.system()
    states, searches = limit_states(system), []
    for state in states:
        context.progress(0)
        searches.append(search(state))
    refuse(
        row.problem(
            "formula", "It has no value at the given constants: look for a root or logarithm of a negative number."
        )
        for row, state in zip(inputs.tables["mechanisms"], states, strict=True)
        if min(state.tape.inputs_used(), default=system.space.size) >= system.space.size
        and np.isnan(state.value(np.zeros((system.space.size, 1)))[0])
    )
    simulation, sweep = None, run_sweep(model, inputs, context.progress)
    if settings["simulation"] != "none" and system.space.size:
        runner = runner_for(inputs, context)
        simulation = simulate(system, searches, settings["simulation"], settings["samples"], runner)
        sweep = sweep and checked(sweep, model, runner)
        searches = list(simulation.searches)
    covariance = model.covariance()
    mechanisms = [
        Mechanism(
            row["name"],
            state,
            found,
            second_order_beta(state, found.points[0]) if found.points else found.beta,
            mean_value_beta(state, covariance),
        )
        for row, state, found in zip(inputs.tables["mechanisms"], states, searches, strict=True)
    ]
    return Analysis(inputs, model, system, mechanisms, simulation, sweep)


def preview(case: Case) -> Case | None:
    return None if case.settings.get("simulation") == "none" else case.with_settings(simulation="none")


def runner_for(inputs: Inputs, context: Context) -> Runner:
    return Runner(inputs.settings["seed"], context.progress, context.spare_cores)


def _in_series(betas: Sequence[float]) -> float:
    return float(series_beta(np.array(betas)))
