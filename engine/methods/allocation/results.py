"""The values and tables of an allocation."""

import numpy as np
import pandas as pd

from ...maths import precedence
from ...shared.frames import output_frame, with_named_columns
from .calculation import Design, allocate
from .checks import scheme_problems
from .declarations import OUTPUTS, SCHEME
from .preferences import AMONG_CRITERIA, Preferences


def values(design: Design) -> dict[str, object]:
    return {
        "reliability": design.allocation.system(design.allocation.reliabilities),
        "predicted_reliability": design.at_best if design.is_predicted.all() else None,
        "short": design.is_short.sum() if design.is_predicted.any() else None,
    }


def tables(design: Design) -> dict[str, pd.DataFrame]:
    allocation, inputs = design.allocation, design.inputs
    rates = allocation.hazards / allocation.hours
    with np.errstate(divide="ignore"):
        mean_times = 1 / rates
    rows = zip(
        design.names,
        allocation.weights,
        allocation.shares,
        -np.expm1(-allocation.hazards),
        allocation.reliabilities,
        rates,
        mean_times,
        design.predicted,
        design.margins,
        design.lower,
        design.upper,
        strict=True,
    )
    possible = (scheme for scheme in SCHEME.choices if not any(scheme_problems(inputs, scheme)))
    schemes = {scheme: allocate(inputs, scheme).reliabilities for scheme in possible}
    return {
        "allocation": output_frame(OUTPUTS["allocation"], rows),
        "schemes": pd.DataFrame({"name": design.names} | schemes),
        **_working(allocation.preferences),
        "attached": design.attached.table(),
    }


def _working(preferences: Preferences | None) -> dict[str, pd.DataFrame]:
    """The tables that show how the ranks became weights. They are empty where no ranks were used."""
    if preferences is None:
        return {name: output_frame(output, ()) for name, output in OUTPUTS.items() if output.role == "working"}
    by_criterion = pd.DataFrame({"name": preferences.subsystems})
    tables = {
        "criteria": pd.DataFrame({"name": preferences.criteria, "weight": preferences.weights(AMONG_CRITERIA)}),
        "weights_by_criterion": with_named_columns(by_criterion, preferences.criteria, preferences.contributions),
    }
    for prefix, groups in (("criteria", [AMONG_CRITERIA]), ("subsystem", preferences.criteria)):
        items = preferences.items(groups[0])
        matrices = [preferences.matrices[group] for group in groups]
        heads = pd.DataFrame([(group or None, item) for group in groups for item in items], columns=["under", "name"])
        stacked = np.vstack(matrices)
        consistent = np.vstack([precedence.consistent_form(each) for each in matrices])
        tables[f"{prefix}_precedence"] = with_named_columns(heads.assign(row_sum=stacked.sum(axis=1)), items, stacked)
        tables[f"{prefix}_consistent"] = with_named_columns(heads, items, consistent)
    return tables
