"""Which judgements drive the leader, and the weights at which another alternative takes the lead."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from ...maths.arrays import Array
from ...maths.pairwise import with_entry
from ...model.case import Case
from ...model.inputs import Inputs
from ...model.method import Context, Output
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...shared.drivers import Driver, drivers_output, drivers_table
from ...shared.frames import output_frame
from ...shared.hierarchy.judgements import ratio_text
from ...shared.hierarchy.weights import judge, with_typed_weights
from ...text.wording import apart, number, percent
from .calculation import Decision

FACTOR = 2  # by which the drivers move each input, down and up
MAX_DRIVERS = 150
STEP = 0.001  # A suggested weight is a multiple of this.
_MOST_SUGGESTIONS = 5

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


@dataclass(frozen=True)
class Reversal:
    """The local weight of one node at which a rival draws level with the leader."""

    node: int
    weight: float
    rival: str
    leads_above: bool  # whether the rival leads above that weight, or below it


def what_if(inputs: Inputs, result: Result[Decision], context: Context) -> WhatIf:
    decision = result.detail
    outline, local = decision.hierarchy.outline, decision.hierarchy.local
    leader = int(_shares(decision).argmax())
    drivers = list(islice(_drivers(decision, inputs, leader, context), MAX_DRIVERS + 1))
    reversals = sorted(_reversals(decision, leader), key=lambda each: abs(each.weight - local[each.node]))
    rows = [
        (outline.ids[each.node], outline.labels[each.node], local[each.node], each.weight, each.rival)
        for each in reversals
    ]
    suggestions = [_suggestion(inputs.case, decision, reversal) for reversal in reversals[:_MOST_SUGGESTIONS]]
    notices = []
    if len(decision.alternatives) > 1 and not reversals:
        notices.append(Notice("info", "no_reversal", "No change to one criterion's weight puts another option first."))
    if len(drivers) > MAX_DRIVERS:
        notices.append(
            Notice("info", "drivers_limited", f"Only the first {MAX_DRIVERS} inputs, from the top, were moved.")
        )
    tables = {
        "drivers": drivers_table(_shares(decision)[leader], drivers[:MAX_DRIVERS]),
        "reversals": output_frame(OUTPUTS["reversals"], rows if decision.alternatives else ()),
    }
    return WhatIf(tables, notices=notices, suggestions=suggestions)


def _suggestion(case: Case, decision: Decision, reversal: Reversal) -> Suggestion:
    """Suggests the first round weight beyond the reversal, so that the rival leads and does not merely tie."""
    node, steps = reversal.node, reversal.weight / STEP
    weight = STEP * (math.floor(steps + 1e-6) + 1 if reversal.leads_above else math.ceil(steps - 1e-6) - 1)
    new, old = apart(weight, decision.hierarchy.local[node], percent, 1)
    name = f"{decision.hierarchy.outline.titles[node]} at {new}"
    outcome = "takes the lead" if decision.alternatives else "matters most"
    text = f"With {name} of its group, in place of {old}, {reversal.rival} {outcome}."
    return Suggestion(name, text, partial(_with_weight, case, decision, node, weight))


def _shares(decision: Decision) -> Array:
    """What is ranked: the alternatives' priorities, or the leaves' overall weights where there are no alternatives."""
    if decision.alternatives:
        return np.asarray(decision.contributions.sum(axis=0))
    return decision.hierarchy.overall[decision.hierarchy.outline.tree.leaves]


def _with_local(decision: Decision, local: Array) -> Decision:
    return replace(decision, hierarchy=replace(decision.hierarchy, local=local))


def _with_group(decision: Decision, node: int, weights: Array) -> Decision:
    """The decision with other weights for a node's children, or for the alternatives under a leaf."""
    tree = decision.hierarchy.outline.tree
    local, shares = decision.hierarchy.local.copy(), decision.shares.copy()
    if node in tree.groups:
        local[tree.groups[node]] = weights
    else:
        shares[tree.leaves.index(node)] = weights
    return replace(_with_local(decision, local), shares=shares)


def _drivers(decision: Decision, inputs: Inputs, leader: int, context: Context) -> Iterator[Driver]:
    hierarchy, titles = decision.hierarchy, decision.hierarchy.outline.titles
    for done, (node, group) in enumerate(hierarchy.groups.items()):
        typed = hierarchy.typed_weights(node)
        children = hierarchy.outline.tree.groups.get(node, ())
        has_codes = any(titles[at] != hierarchy.outline.labels[at] for at in children)
        if group.matrices:
            matrix = hierarchy.merged(node)
            under = f" ({hierarchy.outline.label_of(node)})" if group.criterion or has_codes else ""
            for first, second in np.argwhere(np.triu(~np.isnan(matrix), 1)):
                context.progress(done / len(hierarchy.groups))
                low, high = matrix[first, second] / FACTOR, matrix[first, second] * FACTOR
                ends = []
                for value in (low, high):
                    moved = with_entry(matrix, first, second, value)
                    ends.append(_shares(_with_group(decision, node, judge(moved, inputs).weights))[leader])
                name = f"{group.labels[first]} against {group.labels[second]}{under}"
                yield Driver(name, ratio_text(low), ratio_text(high), *ends)
        elif len(typed) > 1:
            for at, weight in enumerate(typed):
                moves = (np.where(np.arange(len(typed)) == at, weight * by, typed) for by in (1 / FACTOR, FACTOR))
                ends = [_shares(_with_group(decision, node, moved / moved.sum()))[leader] for moved in moves]
                name = titles[children[at]] if children else group.labels[at]
                yield Driver(f"Weight of {name}", number(weight / FACTOR), number(weight * FACTOR), *ends)


def _reversals(decision: Decision, leader: int) -> Iterator[Reversal]:
    """For each node whose weight can change the leader, the reversal nearest to its present weight.

    The shares are straight lines in one local weight, so the leads at weights of 0 and 1 show where a rival crosses.
    """
    tree, local = decision.hierarchy.outline.tree, decision.hierarchy.local
    rivals = decision.alternatives or list(decision.leaf_weights.index)
    nodes = range(len(local)) if decision.alternatives else tree.lineage(tree.leaves[leader])
    for node in nodes:
        if len(tree.groups[tree.parents[node]]) < 2:
            continue
        start = _shares(_with_local(decision, tree.reweighted(local, node, 0)))
        end = _shares(_with_local(decision, tree.reweighted(local, node, 1)))
        crossings = []
        for rival, lead_at_0, lead_at_1 in zip(rivals, start[leader] - start, end[leader] - end, strict=True):
            if lead_at_0 * lead_at_1 < 0 and min(abs(lead_at_0), abs(lead_at_1)) > 1e-9:
                weight = float(lead_at_0 / (lead_at_0 - lead_at_1))
                crossings.append(Reversal(node, weight, rival, leads_above=bool(lead_at_1 < 0)))
        if crossings:
            yield min(crossings, key=lambda crossing: abs(crossing.weight - local[node]))


def _with_weight(case: Case, decision: Decision, node: int, weight: float) -> Case:
    """The case with a new weight for one node. Typed weights take the place of its group's comparisons."""
    outline = decision.hierarchy.outline
    group = decision.hierarchy.groups[outline.tree.parents[node]]
    local = outline.tree.reweighted(decision.hierarchy.local, node, weight)
    weights = {name: round(float(local[outline.nodes[name]]), 9) for name in group.items}
    other_comparisons = (row for row in case.rows("comparisons") if not group.holds(row))
    return with_typed_weights(case, weights).with_table("comparisons", other_comparisons)
