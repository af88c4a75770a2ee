"""An allocation in tables and words, set against the predictions."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...inputs import Inputs
from ...maths import precedence
from ...method import Context
from ...result import Headline, Notice, Result
from ...wording import listing, quoted, reliability
from ..frames import output_frame, with_named_columns
from .declarations import OUTPUTS, SCHEME
from .preferences import AMONG_CRITERIA, Preferences
from .schemes import Allocation, allocate, column, scheme_problems

_ROUNDING = 1e-14


def compute(inputs: Inputs, context: Context) -> Result:
    target, allocation = inputs.settings["target"], allocate(inputs, inputs.settings["scheme"])
    names, predicted = [record["name"] for record in inputs.tables["subsystems"]], column(inputs, "predicted")
    allocated, rates = allocation.reliabilities, allocation.hazards / allocation.hours
    figures = (allocation.weights, allocation.shares, -np.expm1(-allocation.hazards), allocated, rates)
    with np.errstate(divide="ignore"):
        rows = zip(names, *figures, 1 / rates, predicted, predicted - allocated, strict=True)
    table = output_frame(OUTPUTS["allocation"], rows)
    possible = (scheme for scheme in SCHEME.choices if not any(scheme_problems(inputs, scheme)))
    schemes = pd.DataFrame({"name": names} | {scheme: allocate(inputs, scheme).reliabilities for scheme in possible})
    short = [name for name, margin in zip(names, table["margin"], strict=True) if margin < -_ROUNDING]
    system = None if np.isnan(predicted).any() else allocation.system(predicted)
    values = {
        "reliability": allocation.system(allocated),
        "predicted_reliability": system,
        "short": None if np.isnan(predicted).all() else len(short),
    }
    return Result(
        "allocation",
        values,
        {"allocation": table, "schemes": schemes} | _working(allocation.preferences),
        tuple(_notices(inputs, allocation, short)),
        _verdict(target, table, short, allocation.system(np.nan_to_num(predicted, nan=1))),
        tuple(_headlines(target, table, allocation, short, system)),
        detail=allocation,
    )


def _working(preferences: Preferences | None) -> dict[str, pd.DataFrame]:
    if preferences is None:
        return {name: output_frame(output, ()) for name, output in OUTPUTS.items() if output.role == "working"}
    by_criterion = pd.DataFrame({"name": preferences.subsystems})
    tables = {
        "criteria": pd.DataFrame({"name": preferences.criteria, "weight": preferences.weights(AMONG_CRITERIA)}),
        "weights_by_criterion": with_named_columns(by_criterion, preferences.criteria, preferences.contributions),
    }
    for prefix, groups in (("criteria", [AMONG_CRITERIA]), ("subsystem", preferences.criteria)):
        items, matrices = preferences.items(groups[0]), [preferences.matrices[group] for group in groups]
        heads = pd.DataFrame([(group or None, item) for group in groups for item in items], columns=["under", "name"])
        stacked, consistent = np.vstack(matrices), np.vstack([precedence.consistent_form(each) for each in matrices])
        tables[f"{prefix}_precedence"] = with_named_columns(heads.assign(row_sum=stacked.sum(axis=1)), items, stacked)
        tables[f"{prefix}_consistent"] = with_named_columns(heads, items, consistent)
    return tables


def _verdict(target: float, table: pd.DataFrame, short: list[str], at_best: float) -> str:
    """`at_best` is the system's reliability if the subsystems with no prediction never failed."""
    goal, unknown = f"the target of {reliability(target)}", table["name"][table["predicted"].isna()]
    shortfall = f"{listing(short, 4)} {'falls' if len(short) == 1 else 'fall'} short of the allocation"
    if at_best < target - _ROUNDING:
        reach = f"{'at most ' * bool(len(unknown))}{reliability(at_best)}"
        return f"The design misses {goal}: it is predicted to reach {reach}, and {shortfall}."
    if unknown.empty:
        rest = f"although {shortfall}" if short else "and every subsystem meets its allocation"
        return f"The design is predicted to reach {reliability(at_best)}, which meets {goal}, {rest}."
    if len(unknown) < len(table):
        known = shortfall if short else "The subsystems with a prediction meet their allocations"
        return f"{known}; whether the design meets {goal} is open until {listing(unknown, 4)} can be predicted."
    lowest, highest = reliability(table["reliability"].min()), reliability(table["reliability"].max())
    span = f"of {lowest} each" if lowest == highest else f"from {lowest} to {highest}"
    return f"To reach {goal}, the subsystems need reliabilities {span}; none has a prediction yet."


def _headlines(
    target: float, table: pd.DataFrame, allocation: Allocation, short: list[str], system: float | None
) -> Iterator[Headline]:
    def figure(label: str, value: float, note: str, meaning: str) -> Headline:
        return Headline(label, value, reliability(value), note, meaning, "higher" if value is system else None)

    yield figure("Target reliability", target, "of the whole system", "The chance of no failure during the mission.")
    if system is None:
        meaning = "It is never below the target, whatever the weights, so it says nothing about the design."
        yield figure(
            "Allocations' product", allocation.system(allocation.reliabilities), "no test of the design", meaning
        )
    else:
        yield figure("Predicted reliability", system, "of the whole system", "From the subsystems' predictions.")
    strictest, loosest = (table.iloc[at] for at in (allocation.hazards.argmin(), allocation.hazards.argmax()))
    yield figure("Strictest allocation", strictest["reliability"], strictest["name"], "The most that is asked of any.")
    if table["predicted"].isna().all():
        yield figure("Loosest allocation", loosest["reliability"], loosest["name"], "The least that is asked of any.")
    else:
        text = f"{len(short)} of {table['predicted'].count()}"
        meaning = "Subsystems whose predicted reliability is below their allocation."
        yield Headline("Fall short", len(short), text, listing(short, 2) or "of those predicted", meaning, "lower")


def _notices(inputs: Inputs, allocation: Allocation, short: list[str]) -> Iterator[Notice]:
    if short:
        yield Notice(
            "warning", "falls_short", f"The predicted reliability is below the allocation for {listing(short, 12)}."
        )
    if inputs.settings["rule"] == "linear" and inputs.settings["scheme"] != "agree":
        yield Notice(
            "info",
            "over_allocated",
            f"The linear rule asks more than the target needs: its allocations multiply to "
            f"{reliability(allocation.system(allocation.reliabilities))}. Any weights would pass that test.",
        )
    if (preferences := allocation.preferences) is None:
        return
    for group, matrix in preferences.matrices.items():
        if circle := [preferences.items(group)[at] for at in precedence.circular_items(matrix)]:
            place = f"Under {quoted(group)}" if group else "Among the criteria"
            message = f"{place}, the preferences between {listing(circle)} go round in a circle. Reverse one of them."
            yield Notice("warning", "circular_preferences", message)
    if typed := {
        row["criterion"] or "the criteria" for row in inputs.tables["precedences"] if row["value"] is not None
    }:
        yield Notice(
            "info", "ranks_unused", f"The typed matrix takes the place of the ranks for {listing(sorted(typed))}."
        )
    if not np.isnan(column(inputs, "weight")).all():
        yield Notice("warning", "weights_unused", "The typed weights are not used, because the criteria come first.")
