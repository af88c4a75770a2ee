"""Which judgements drive the leader, and the weights at which another alternative takes the lead."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from ...maths.arrays import Array
from ...model.case import Case, cell_text
from ...model.inputs import Inputs
from ...model.method import Context, Output
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...shared.frames import output_frame
from ...shared.hierarchy.judgements import ratio_text
from ...shared.hierarchy.weights import judge
from ...text.wording import apart, number, percent
from .calculation import Choice

FACTOR = 2
MAX_DRIVERS = 150
STEP = 0.001  # of a suggested weight

OUTPUTS = {
    "drivers": drivers_output(
        "Share of the leader",
        "Each judgement or typed weight is halved and doubled in turn. The leader is the best alternative, "
        "or else the weightiest indicator.",
    ),
    "reversals": Output(
        "Weights at which the ranking reverses",
        {"id": "ID", "name": "Criterion", "weight": "Weight now", "reverses_at": "Reverses at", "leader": "New leader"},
        "what_if",
        "The weight within its group, with the others there kept in proportion.",
        percent=("weight", "reverses_at"),
        first=("id", "name", "weight", "reverses_at"),
    ),
}


def what_if(inputs: Inputs, result: Result[Choice], context: Context) -> WhatIf:
    choice = result.detail
    outline, local = choice.hierarchy.outline, choice.hierarchy.local
    leader = int(_shares(choice).argmax())
    drivers = list(islice(_drivers(choice, inputs, leader, context), MAX_DRIVERS + 1))
    reversals = sorted(_reversals(choice, leader), key=lambda found: abs(found[1] - local[found[0]]))
    rows = [(outline.ids[node], outline.labels[node], local[node], at, rival) for node, at, rival, _ in reversals]
    suggestions, outcome = [], "takes the lead" if choice.alternatives else "matters most"
    for node, at, rival, rises in reversals[:5]:
        weight = (math.floor(at / STEP + 1e-6) + 1 if rises else math.ceil(at / STEP - 1e-6) - 1) * STEP
        new, old = apart(weight, local[node], percent, 1)
        name = f"{outline.labels[node]} at {new}"
        text = f"With {name} of its group, in place of {old}, {rival} {outcome}."
        suggestions.append(Suggestion(name, text, partial(_with_weight, inputs.case, choice, node, weight)))
    notices = []
    if len(choice.alternatives) > 1 and not reversals:
        notices.append(Notice("info", "no_reversal", "No change to one criterion's weight puts another option first."))
    if len(drivers) > MAX_DRIVERS:
        notices.append(
            Notice("info", "drivers_limited", f"Only the first {MAX_DRIVERS} inputs, from the top, were moved.")
        )
    tables = {
        "drivers": drivers_table(_shares(choice)[leader], drivers[:MAX_DRIVERS]),
        "reversals": output_frame(OUTPUTS["reversals"], rows if choice.alternatives else ()),
    }
    return WhatIf(tables, notices=notices, suggestions=suggestions)


def _shares(choice: Choice) -> Array:
    if choice.alternatives:
        return np.asarray(choice.contributions.sum(axis=0))
    return choice.hierarchy.overall[choice.hierarchy.outline.tree.leaves]


def _with_local(choice: Choice, local: Array) -> Choice:
    return replace(choice, hierarchy=replace(choice.hierarchy, local=local))


def _with_group(choice: Choice, node: int, weights: Array) -> Choice:
    tree, local, shares = choice.hierarchy.outline.tree, choice.hierarchy.local.copy(), choice.shares.copy()
    if node in tree.groups:
        local[tree.groups[node]] = weights
    else:
        shares[tree.leaves.index(node)] = weights
    return replace(_with_local(choice, local), shares=shares)


def _drivers(choice: Choice, inputs: Inputs, leader: int, context: Context) -> Iterator[Driver]:
    hierarchy = choice.hierarchy
    for done, (node, group) in enumerate(hierarchy.groups.items()):
        if group.matrices:
            matrix, under = hierarchy.merged(node), f" ({hierarchy.outline.label_of(node)})" if group.criterion else ""
            for first, second in np.argwhere(np.triu(~np.isnan(matrix), 1)):
                context.progress(done / len(hierarchy.groups))
                low, high = matrix[first, second] / FACTOR, matrix[first, second] * FACTOR
                ends = []
                for value in (low, high):
                    moved = matrix.copy()
                    moved[first, second], moved[second, first] = value, 1 / value
                    ends.append(_shares(_with_group(choice, node, judge(moved, inputs).weights))[leader])
                name = f"{group.labels[first]} against {group.labels[second]}{under}"
                yield Driver(name, ratio_text(low), ratio_text(high), *ends)
        elif len(typed := hierarchy.typed_weights(node)) > 1:
            for at, weight in enumerate(typed):
                moves = (np.where(np.arange(len(typed)) == at, weight * by, typed) for by in (1 / FACTOR, FACTOR))
                ends = [_shares(_with_group(choice, node, moved / moved.sum()))[leader] for moved in moves]
                yield Driver(f"Weight of {group.labels[at]}", number(weight / FACTOR), number(weight * FACTOR), *ends)


def _reversals(choice: Choice, leader: int) -> Iterator[tuple[int, float, str, bool]]:
    """Priorities are linear in one local weight, so each rival crosses the leader at most once.

    Gives the node, the weight, the rival, and whether the rival leads above that weight.
    """
    tree, local = choice.hierarchy.outline.tree, choice.hierarchy.local
    rivals = choice.alternatives or list(choice.leaf_weights.index)
    for node in range(len(local)) if choice.alternatives else tree.lineage(tree.leaves[leader]):
        if len(tree.groups[tree.parents[node]]) < 2:
            continue
        start, end = (_shares(_with_local(choice, tree.reweighted(local, node, weight))) for weight in (0, 1))
        crossings = [
            (float(at_zero / (at_zero - at_one)), rival, bool(at_one < 0))
            for rival, at_zero, at_one in zip(rivals, start[leader] - start, end[leader] - end, strict=True)
            if at_zero * at_one < 0 and min(abs(at_zero), abs(at_one)) > 1e-9
        ]
        if crossings:
            yield node, *min(crossings, key=lambda crossing: abs(crossing[0] - local[node]))


def _with_weight(case: Case, choice: Choice, node: int, weight: float) -> Case:
    """Typed weights take the place of the group's comparisons."""
    outline = choice.hierarchy.outline
    group = choice.hierarchy.groups[outline.tree.parents[node]]
    local = outline.tree.reweighted(choice.hierarchy.local, node, weight)
    rows = [
        {**row, "weight": round(float(local[outline.nodes[name]]), 9)} if name in group.items else row
        for row in case.rows("indicators")
        for name in [cell_text(row.get("id"))]
    ]
    kept = (row for row in case.rows("comparisons") if not group.holds(row))
    return case.with_table("indicators", rows).with_table("comparisons", kept)
