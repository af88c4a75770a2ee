"""Failure probability from a limit state by the JC method (Shi, Luo, Chen, Duo and Wu 2011)."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr

from ...case import Case
from ...inputs import Inputs
from ...method import Context, Method
from ...problems import Problem
from ...result import Result, plain_value
from . import declarations, messages, what_if
from .analysis import analyse, estimated_seconds
from .model import model_problems
from .sweep import sweep_problems
from .tables import analysis_tables


def check(inputs: Inputs) -> Iterator[Problem]:
    yield from model_problems(inputs)
    yield from sweep_problems(inputs)


@np.errstate(all="ignore")  # a formula may be undefined or overflow anywhere; NaN and ∞ are dealt with by value
def compute(inputs: Inputs, context: Context) -> Result:
    analysis, settings = analyse(inputs, context), inputs.settings
    simulation, factor, corrected = analysis.simulation, None, None
    if settings["generic_frequency"] is not None and not math.isnan(analysis.pf):  # Shi et al., Eqs 12 and 13
        factor = analysis.pf / settings["years"] / settings["generic_frequency"]
        corrected = (
            settings["generic_frequency"] * settings["equipment_factor"] * factor * settings["management_factor"]
        )
    values = {
        "pf": analysis.pf,
        "pf_cov": simulation and simulation.estimate.cov,
        "pf_upper_bound": simulation and simulation.upper_bound,
        "beta": analysis.beta,
        "pf_form": analysis.pf_form,
        "pf_sorm": ndtr(-analysis.beta_sorm),
        "beta_mean_value": analysis.beta_mean_value,
        "crossing": analysis.sweep and analysis.sweep.crossing,
        "crossing_simulated": analysis.sweep and analysis.sweep.simulated_crossing,
        "correction_factor": factor,
        "corrected_frequency": corrected,
    }
    return Result(
        "jc",
        {name: plain_value(value) for name, value in values.items()},
        analysis_tables(analysis, inputs),
        tuple(messages.notices(analysis, inputs, factor)),
        messages.verdict(analysis, inputs, corrected),
        tuple(messages.headlines(analysis, corrected)),
        detail=analysis,
    )


def preview(case: Case) -> Case | None:
    return None if case.settings.get("simulation") == "none" else case.with_settings(simulation="none")


METHOD = Method(
    name="jc",
    title="JC failure probability",
    question="How likely is this vessel or pipe to fail under its loads, and by when must it be inspected?",
    source="Shi, Luo, Chen, Duo and Wu 2011",
    settings=(
        *declarations.SIMULATION_SETTINGS,
        *declarations.SWEEP_SETTINGS,
        *declarations.CORRECTION_SETTINGS,
        declarations.SOLVE_VARIABLE,
    ),
    tables=(declarations.VARIABLES, declarations.MECHANISMS, declarations.CORRELATIONS),
    value_labels=declarations.VALUE_LABELS,
    outputs=declarations.OUTPUTS | what_if.OUTPUTS,
    samples=("lpg-tank", "corroding-wall", "two-mechanism-vessel"),
    compute=compute,
    what_if=what_if.what_if,
    check=check,
    work=np.errstate(all="ignore")(estimated_seconds),
    preview=preview,
    blank_tables={
        "variables": [
            {"name": name, "distribution": "normal", "mean": None, "std": None} for name in ("strength", "load")
        ],
        "mechanisms": [{"name": "Overload", "formula": "strength - load"}],
    },
)
