"""A generous estimate of the seconds that a case needs, so that one beyond the limit is refused before it starts."""

import numpy as np

from ...maths.probability.space import LimitState
from ...maths.simulation.budget import DEFAULT_SAMPLES
from ...maths.simulation.subset import MAX_LEVELS
from ...maths.simulation.system import System
from ...model.inputs import Inputs
from .age import find_age
from .model import build_model, joint_space, limit_states

_SMOOTH_SECONDS, _CORNERED_SECONDS = 1e-4, 1.5e-3  # of a search, for each array of the formula
_SEARCHED_IN_FULL = 40  # points of a smooth sweep; the others start from their neighbours
_SPEED_OF_OTHERS = 20
_CORRELATED_SLOWDOWN = 3
# The evaluations of the formulas for each sample that the user asks for.
_EVALUATIONS = {"monte_carlo": 1, "subset": MAX_LEVELS / 2, "importance": 4, "auto": 4}
_AUTOMATIC_SECONDS, _AUTOMATIC_SAMPLES = 1, 500_000
_RUNS_FOR_A_CROSSING = 2


def search_seconds(state: LimitState) -> float:
    """Of one full search. Corners need a slower solver."""
    return (
        state.cost * (_CORNERED_SECONDS if state.tape.has_switches else _SMOOTH_SECONDS) * (1 + state.space.size / 20)
    )


@np.errstate(all="ignore")
def estimated_seconds(inputs: Inputs) -> float:
    settings, model = inputs.settings, inputs.once(build_model)
    system = System(joint_space(model.random, model.constants, (), {}), model.tapes)
    points = settings["sweep_points"] if settings["sweep_variable"] else 0
    searching = sum(search_seconds(state) * _searches(state, points) for state in limit_states(system))
    if settings["simulation"] == "none":
        return searching
    per_sample = _seconds_per_sample(inputs, system)
    has_crossing = points and settings["target_beta"] is not None
    automatic_runs = 1 + (_RUNS_FOR_A_CROSSING if has_crossing else 0) + (1 if find_age(model, inputs) else 0)
    asked_for = simulation_seconds(inputs, system)
    return searching + asked_for + automatic_runs * (_AUTOMATIC_SECONDS + per_sample * _AUTOMATIC_SAMPLES)


def simulation_seconds(inputs: Inputs, system: System) -> float:
    """For the samples that the user asked for. 0 where the program chooses their number."""
    technique = inputs.settings["simulation"]
    samples = inputs.settings["samples"] or (DEFAULT_SAMPLES if technique == "monte_carlo" else 0)
    return float(_seconds_per_sample(inputs, system) * _EVALUATIONS.get(technique, 0) * samples)


def _seconds_per_sample(inputs: Inputs, system: System) -> float:
    return system.seconds_per_sample * (_CORRELATED_SLOWDOWN if inputs.tables["correlations"] else 1)


def _searches(state: LimitState, points: int) -> float:
    """One from the mean, one from the failing samples, and those of the sweep."""
    if state.tape.has_switches:
        return 2 + points
    return 2 + min(points, _SEARCHED_IN_FULL) + points / _SPEED_OF_OTHERS
