"""Runs JC, the two other approximations, and the simulation that checks them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from ...maths.arrays import Array
from ...maths.design_points.approximations import mean_value_beta, second_order_beta
from ...maths.design_points.batch import series_beta
from ...maths.design_points.search import DesignPoint, Search, search
from ...maths.probability.space import LimitState
from ...maths.simulation.pitfalls import Probe
from ...maths.simulation.planning import Simulation, simulate
from ...maths.simulation.system import Runner, System
from ...model.case import Case
from ...model.inputs import Inputs
from ...model.method import Context
from ...model.problems import refuse
from ...shared import wall_limit
from .age import ALL_BUT_FAILED, Age, coming_year_by_jc, coming_year_by_simulation, find_age
from .declarations import MAX_TARGET
from .doubts import Doubt, find_doubts
from .model import Model, build_model, is_random, joint_space, limit_states
from .naming import Naming, namings
from .sweep import Sweep, from_now_on, run_sweep, with_simulated_crossing
from .varied_input import VariedInput

TOLERATED_DIFFERENCE = 0.25  # between JC's probability and the simulated one
_SAME_PERIOD = 0.005  # relative; wide enough for 87,600 hours to count as 10 years
_LOWEST_LIKELY_TARGET = 0.5  # a β below it would allow a failure probability of over 30%
_LOWEST_RELIABILITY = 0.9  # a target from here to just below 1 is more likely a reliability than a β
_PROBED_POINTS = 7  # of a sweep, at which the formulas are examined


@dataclass(frozen=True)
class SolvedMechanism:
    """One row of the mechanisms, with its design points and the two other approximations of its β."""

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
    """Everything that is worked out for a case.

    A β is NaN where it could not be found, and infinite where the sign of the margin never changes.
    """

    inputs: Inputs
    model: Model
    system: System
    mechanisms: Sequence[SolvedMechanism]
    simulation: Simulation | None
    age: Age | None
    sweep: Sweep | None = None
    coming_year: float = math.nan  # the chance that what has lasted to that age fails within a year
    doubts: Sequence[Doubt] = ()

    @property
    def names(self) -> Mapping[str, Naming]:
        """What each variable is called in words, by its name in the formulas."""
        return self.inputs.once(namings)

    @cached_property
    def series_beta(self) -> float:
        """β of the sum of the mechanisms' JC probabilities."""
        return _in_series([each.search.beta for each in self.mechanisms])

    @property
    def beta(self) -> float:
        # A search that met no limit state does not prove that there is none, unless nothing is random.
        is_blind = self.system.space.size and not any(each.point for each in self.mechanisms)
        return math.nan if is_blind else self.series_beta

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
    def cautious_pf(self) -> float:
        """That no sample failed does not make the risk 0, so JC's figure stands in where there is one."""
        return self.pf or float(np.nan_to_num(self.pf_form))

    @property
    def lowest_beta(self) -> float:
        """The lower of JC's β and the simulated one. NaN where there is neither."""
        return float(np.fmin(self.series_beta, self.simulation.estimate.beta if self.simulation else math.nan))

    @property
    def meets_target(self) -> bool | None:
        """By every estimate that there is. None where there is no target, or no estimate."""
        target = self.inputs.settings["target_beta"]
        if target is None or math.isnan(self.lowest_beta):
            return None
        if self.lowest_beta < target:
            return False
        # A search that met no limit state has an endless β, which shows nothing unless a simulation agrees.
        return None if math.isnan(self.pf) else True

    @property
    def target_as_probability(self) -> float | None:
        """Where the target looks like a probability or a reliability, the failure probability that it means."""
        target = self.inputs.settings["target_beta"] or 0
        if _LOWEST_RELIABILITY <= target < 1:
            return float(1 - target)
        return float(target) if 0 < target < _LOWEST_LIKELY_TARGET else None

    @property
    def target_as_beta(self) -> float | None:
        """The β of `target_as_probability`, rounded up."""
        probability = self.target_as_probability
        return None if probability is None else min(math.ceil(-1e4 * ndtri(probability)) / 1e4, MAX_TARGET)

    @property
    def is_checked(self) -> bool:
        return self.simulation is not None and not self.simulation.is_disputed and not self.doubts

    @property
    def is_leak(self) -> bool:
        """Whether a margin below 0 is a leak. Passing a limit, such as the required wall, has no leak frequency."""
        return self.inputs.settings["failure_means"] == "leak" and not wall_limit.is_opened_location(self.inputs.case)

    @property
    def period_differs(self) -> bool:
        typed = self.inputs.settings["years"]
        return bool(self.age and typed and not math.isclose(typed, self.age.years, rel_tol=_SAME_PERIOD))

    @property
    def years(self) -> float:
        """The period that the probability covers."""
        return self.inputs.settings["years"] or (self.age.years if self.age else 1.0)

    @property
    def factors(self) -> float:
        return self.inputs.settings["equipment_factor"] * self.inputs.settings["management_factor"]

    @property
    def correction_factor(self) -> float | None:
        """n of Shi et al., Eq 12."""
        generic = self.inputs.settings["generic_frequency"]
        if not self.is_leak or generic is None or math.isnan(self.pf) or not self.years:
            return None
        return self.pf / self.years / generic

    @property
    def corrected_frequency(self) -> float | None:
        """Shi et al., Eq 13: an average over the period."""
        factor = self.correction_factor
        return None if factor is None else self.inputs.settings["generic_frequency"] * factor * self.factors

    @property
    def yearly_probability(self) -> float:
        """The frequency before any factor. NaN where there is no probability, or failure is no leak.

        With an age, it is the higher of the yearly average so far and the chance of failing in the coming year.
        """
        if not self.is_leak:
            return math.nan
        pf = self.cautious_pf
        if self.age is None:
            return pf / self.years
        so_far = pf / (self.years if self.period_differs else max(self.years, 1))
        return float(np.max([so_far, self.coming_year, pf if pf >= ALL_BUT_FAILED else 0]))

    @property
    def frequency_now(self) -> float | None:
        """Per year at the present age, with the equipment and management factors. None where there is no age."""
        return (
            None if self.age is None or math.isnan(self.yearly_probability) else self.yearly_probability * self.factors
        )

    @property
    def governing(self) -> SolvedMechanism | None:
        """The mechanism with the lowest β, of those that have a design point."""
        return min((each for each in self.mechanisms if each.point), key=lambda each: each.search.beta, default=None)

    @property
    def is_form_inaccurate(self) -> bool:
        if self.simulation is None:
            return False
        if self.simulation.upper_bound is not None:
            return self.pf_form > (1 + TOLERATED_DIFFERENCE) * self.simulation.upper_bound
        return abs(self.pf_form - self.pf) > TOLERATED_DIFFERENCE * self.pf + 2 * self.simulation.estimate.error

    def margin_histogram(self, mechanism: SolvedMechanism, count: int = 50_000, bins: int = 60) -> tuple[Array, Array]:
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
        if not state.tape.reads_any(system.space.size) and np.isnan(state.value(np.zeros((system.space.size, 1)))[0])
    )
    age = find_age(model, inputs)
    runner = runner_for(inputs, context)
    simulation = None
    if settings["simulation"] != "none" and system.space.size:
        simulation = simulate(system, searches, settings["simulation"], settings["samples"], runner)
        searches = list(simulation.searches)
    covariance = model.covariance()
    mechanisms = [
        SolvedMechanism(
            row["name"],
            state,
            found,
            second_order_beta(state, found.points[0]) if found.points else found.beta,
            mean_value_beta(state, covariance),
        )
        for row, state, found in zip(inputs.tables["mechanisms"], states, searches, strict=True)
    ]
    analysis = Analysis(inputs, model, system, mechanisms, simulation, age)
    for swept in (each for each in inputs.tables["variables"] if each["name"] == settings["sweep_variable"]):
        analysis = replace(analysis, sweep=_sweep(analysis, VariedInput(model, swept, "mean", runner)))
    if age:
        analysis = replace(analysis, coming_year=_coming_year(analysis, age, runner))
    when_new = model.system_at(age.variable["name"], "mean", 0) if age else system
    answer = simulation.estimate if simulation else None
    doubts = find_doubts(inputs.tables["mechanisms"], model, list(_probes(analysis)), when_new, answer)
    return replace(analysis, doubts=list(doubts))


def _sweep(analysis: Analysis, varied: VariedInput) -> Sweep:
    sweep = run_sweep(varied, analysis.inputs, analysis.age)
    if not sweep.is_used:
        return sweep
    if analysis.age and analysis.age.variable is varied.variable and analysis.meets_target:
        sweep = from_now_on(sweep, varied, analysis.series_beta)
    return with_simulated_crossing(sweep, varied, analysis.simulation.estimate) if analysis.simulation else sweep


def _coming_year(analysis: Analysis, age: Age, runner: Runner) -> float:
    varied = VariedInput(analysis.model, age.variable, "mean", runner)
    if analysis.simulation:
        return coming_year_by_simulation(varied, age, analysis.pf)
    later = analysis.sweep.beta_a_year_on if analysis.sweep else None
    return coming_year_by_jc(
        analysis.series_beta, varied.betas(np.array([age.a_year_on]))[0] if later is None else later
    )


def _probes(analysis: Analysis) -> Iterator[Probe]:
    """The systems at which the formulas are examined: the case as it stands, a year on, and along its sweep."""
    model, age, sweep, pf = analysis.model, analysis.age, analysis.sweep, float(np.nan_to_num(analysis.pf))
    yield Probe(analysis.system, pf)
    if age:
        later = pf + float(np.nan_to_num(analysis.coming_year)) * (1 - pf)
        yield Probe(model.system_at(age.variable["name"], "mean", age.a_year_on), later)
    if sweep:
        probed = np.unique(np.linspace(0, len(sweep.values) - 1, _PROBED_POINTS).round().astype(int))
        batch = model.system({(sweep.variable["name"], "mean"): sweep.values[probed]})
        for at, by_jc in enumerate(np.nan_to_num(ndtr(-sweep.betas[probed]), nan=pf).tolist()):
            yield Probe(System(batch.space.at(at), batch.tapes), by_jc)


def preview(case: Case) -> Case | None:
    """The case without its simulation, which is quick to show meanwhile. None if it has none anyway."""
    return None if case.settings.get("simulation") == "none" else case.with_settings(simulation="none")


def runner_for(inputs: Inputs, context: Context) -> Runner:
    return Runner(inputs.settings["seed"], context.progress, context.spare_cores)


def _in_series(betas: Sequence[float]) -> float:
    return float(series_beta(np.array(betas)))
