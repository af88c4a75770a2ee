"""The values and tables of an analysis."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ...maths.design_points.approximations import sensitivities
from ...maths.probability.distributions import DISTRIBUTIONS
from ...model.inputs import Inputs
from ...shared.frames import headings_of, output_frame
from .calculation import Analysis
from .declarations import DISTRIBUTION, OUTPUTS, SIMULATION
from .model import is_random
from .sweep import Sweep

Rows = Iterator[tuple[Any, ...]]


def values(analysis: Analysis) -> dict[str, object]:
    simulation, crossing = analysis.simulation, analysis.sweep and analysis.sweep.simulated
    return {
        "pf": analysis.pf,
        "pf_cov": simulation and simulation.estimate.cov,
        "pf_upper_bound": simulation and simulation.upper_bound,
        "beta": analysis.beta,
        "pf_form": analysis.pf_form,
        "pf_sorm": ndtr(-analysis.beta_sorm),
        "beta_mean_value": analysis.beta_mean_value,
        "crossing": analysis.sweep and analysis.sweep.crossing,
        "crossing_simulated": crossing and crossing.value,
        "crossing_error": crossing.error if crossing and crossing.value is not None else None,
        "failure_means": "leak" if analysis.is_leak else "limit",
        "years": analysis.years,
        "yearly_probability": analysis.yearly_probability,
        "frequency_now": analysis.frequency_now,
        "correction_factor": analysis.correction_factor,
        "corrected_frequency": analysis.corrected_frequency,
    }


@np.errstate(all="ignore")
def tables(analysis: Analysis) -> dict[str, pd.DataFrame]:
    inputs = analysis.inputs
    return {
        "estimates": output_frame(OUTPUTS["estimates"], _estimates(analysis)),
        "mechanisms": output_frame(OUTPUTS["mechanisms"], _mechanisms(analysis)),
        "design_point": output_frame(OUTPUTS["design_point"], _design_point(analysis, inputs)),
        "sweep": _sweep(analysis.sweep) if analysis.sweep else output_frame(OUTPUTS["sweep"], ()),
        "distributions": output_frame(OUTPUTS["distributions"], _distributions(inputs)),
        "iterations": output_frame(OUTPUTS["iterations"], _iterations(analysis)),
    }


def _sweep(sweep: Sweep) -> pd.DataFrame:
    """The table is built from whole columns, since it may be long."""
    figures = np.column_stack([sweep.values, sweep.betas, ndtr(-sweep.betas)])
    return pd.DataFrame(figures, columns=headings_of(OUTPUTS["sweep"]))


def _estimates(analysis: Analysis) -> Rows:
    for name, beta, remark in (
        ("Mean-value", analysis.beta_mean_value, "Ignores the distributions; shown for comparison only"),
        ("JC (first-order)", analysis.beta, "Treats the limit state as flat at the design point"),
        ("SORM (second-order)", analysis.beta_sorm, "Adds the curvature at the design point"),
    ):
        yield name, beta, ndtr(-beta), "Has no answer for this case" if math.isnan(beta) else remark
    if analysis.simulation:
        estimate = analysis.simulation.estimate
        remark = f"{SIMULATION.choices[estimate.technique]}, {estimate.samples:,} samples"
        yield "Simulated", estimate.beta, estimate.pf, remark


def _mechanisms(analysis: Analysis) -> Rows:
    for each in analysis.mechanisms:
        beta = each.search.beta
        yield each.name, beta, ndtr(-beta), ndtr(-each.beta_sorm), each.beta_mean_value, len(each.search.points)


def alphas(analysis: Analysis) -> dict[str, float]:
    """Each variable's sensitivity α, by name. Empty where there is no design point."""
    return {row[0]: row[4] for row in _design_point(analysis, analysis.inputs)}


def _design_point(analysis: Analysis, inputs: Inputs) -> Rows:
    mechanism, model = analysis.governing, analysis.model
    if mechanism is None or mechanism.point is None:
        return
    names = [each["name"] for each in (*model.random, *model.constants)]
    values = analysis.system.space.inputs(mechanism.point.u[:, None])
    alphas = np.append(sensitivities(mechanism.state, mechanism.point), np.zeros(len(model.constants)))
    for variable in (each for each in inputs.tables["variables"] if each["name"] in names):
        at = names.index(variable["name"])
        value, alpha = np.ravel(values[at])[0], alphas[at]
        yield variable["name"], variable["mean"], value, variable["unit"], alpha, alpha**2, variable["label"]


def _distributions(inputs: Inputs) -> Rows:
    for variable in inputs.tables["variables"]:
        if is_random(variable):
            fitted = DISTRIBUTIONS[variable["distribution"]].fit(variable["mean"], variable["std"])
            (first, second), kind = fitted.parameter_names, DISTRIBUTION.choices[variable["distribution"]]
            yield variable["name"], kind, first, fitted.first, second, fitted.second
        else:
            yield variable["name"], DISTRIBUTION.choices["constant"], "value", variable["mean"], None, None


def _iterations(analysis: Analysis) -> Rows:
    mechanism, space = analysis.governing, analysis.system.space
    if mechanism is None or mechanism.point is None:
        return
    path = mechanism.search.path
    u = np.array(path).T
    betas = math.copysign(1, mechanism.point.beta) * np.linalg.norm(u, axis=0)
    margins = mechanism.state.value(u)
    z = space.correlated(u)
    # For each variable along the path: its value, and the standard deviation of JC's equivalent normal.
    columns = [np.broadcast_arrays(*marginal.with_slope(row)) for marginal, row in zip(space.marginals, z, strict=True)]
    for step in range(len(path)):
        for row, (variable, (x, std)) in enumerate(zip(analysis.model.random, columns, strict=True)):
            yield (
                step,
                betas[step],
                margins[step],
                variable["name"],
                x[step],
                x[step] - z[row, step] * std[step],
                std[step],
            )
