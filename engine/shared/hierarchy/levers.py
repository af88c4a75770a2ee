"""The judgements and typed weights that move a result most."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from ...maths.arrays import Array
from ...maths.pairwise import SAATY_SCALE
from ...model.case import Case, cell_text
from ...model.levers import Lever, even_stops, lever
from ...text.wording import number
from .judgements import Group, ratio_text, with_judgement
from .weights import Hierarchy


def parts_of_groups(hierarchy: Hierarchy, of_leaves: Array) -> dict[int, Array]:
    """What each item of each group adds to a result that is the sum of what the leaves add."""
    tree = hierarchy.outline.tree
    sums = np.zeros(len(tree.parents))
    for leaf, part in zip(tree.leaves, of_leaves, strict=True):
        sums[tree.lineage(leaf)] += part
    return {node: sums[children] for node, children in tree.groups.items()}


def weight_levers(hierarchy: Hierarchy, parts: Mapping[int, Array], rescales: bool = True) -> Iterator[Lever]:
    """Ranked by the slope of the result against the input's logarithm, which needs no further solving."""
    found = []
    for node, part in parts.items():
        group, judged = hierarchy.groups[node], hierarchy.judged.get(node)
        weights = judged.weights if judged else np.array(hierarchy.typed_weights(node))
        if len(weights) < 2:
            continue
        slopes = part - weights / weights.sum() * part.sum()
        if judged:
            matrix = hierarchy.merged(node)
            for first, second in np.argwhere(np.triu(~np.isnan(matrix), 1)):
                make = partial(_judgement, hierarchy, group, first, second, matrix[first, second])
                found.append((abs(slopes[first] - slopes[second]) / len(weights), make))
        else:
            # Weights that keep their sum move one another, so one lever is all that such a group can have.
            for at in range(len(weights)) if rescales else [int(np.abs(slopes).argmax())]:
                found.append((abs(slopes[at]), partial(_typed_weight, group, weights, at, rescales)))
    return (make() for _, make in sorted(found, key=lambda each: -round(each[0], 12)))


def _judgement(hierarchy: Hierarchy, group: Group, first: int, second: int, now: float) -> Lever:
    def apply(case: Case, value: float) -> Case:
        return with_judgement(case, group, group.items[first], group.items[second], ratio_text(value))

    under = f" ({hierarchy.outline.label_of(group.node)})" if group.criterion else ""
    label = f"{group.labels[first]} against {group.labels[second]}{under}"
    note = (
        f"How many times {group.comparatives[0]} the first is than the second. It is set for every expert who judged "
        "the pair."
    )
    return lever(label, now, SAATY_SCALE, apply, ratio_text, note)


def _typed_weight(group: Group, weights: Array, at: int, rescales: bool) -> Lever:
    total, rest = weights.sum(), weights.sum() - weights[at]

    def apply(case: Case, value: float) -> Case:
        others = zip(group.items, weights * (total - value) / rest, strict=True) if rest and not rescales else ()
        moved = {name: round(float(weight), 9) for name, weight in others} | {group.items[at]: value}
        rows = (
            {**row, "weight": moved[name]} if (name := cell_text(row.get("id"))) in moved else row
            for row in case.rows("indicators")
        )
        return case.with_table("indicators", rows)

    stops = [stop for stop in even_stops(0, total) if stop]
    return lever(f"Weight of {group.labels[at]}", float(weights[at]), stops, apply, number)
