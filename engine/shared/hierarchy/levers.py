"""The judgements and typed weights that move a result most."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from ...maths.arrays import Array
from ...maths.pairwise import SAATY_SCALE
from ...model.case import Case
from ...model.levers import Lever, even_stops, lever
from ...text.wording import number
from .judgements import ComparisonGroup, ratio_text, with_judgement
from .weights import Hierarchy, with_typed_weights


def parts_of_groups(hierarchy: Hierarchy, of_leaves: Array) -> dict[int, Array]:
    """Splits a result among the items of each group.

    `of_leaves` (leaves,) is what each leaf adds to the result. An item's part is the sum over the leaves under it.
    """
    tree = hierarchy.outline.tree
    sums = np.zeros(len(tree.parents))
    for leaf, part in zip(tree.leaves, of_leaves, strict=True):
        sums[tree.lineage(leaf)] += part
    return {node: sums[children] for node, children in tree.groups.items()}


def weight_levers(hierarchy: Hierarchy, parts: Mapping[int, Array], rescales: bool = True) -> Iterator[Lever]:
    """A lever for each judgement and typed weight, with those that move the result most first.

    They are ranked by the slope of the result against the input's logarithm. That follows from `parts`, as
    `parts_of_groups` gives them, so no matrix has to be solved again. A lever is made only when it is asked for.
    """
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
            # Where weights are not rescaled, a lever moves the siblings too, to keep their sum. Two levers in one
            # group would then undo each other, so the group gets only its strongest.
            movable = range(len(weights)) if rescales else [int(np.abs(slopes).argmax())]
            for at in movable:
                found.append((abs(slopes[at]), partial(_typed_weight, hierarchy, group, weights, at, rescales)))
    return (make() for _, make in sorted(found, key=lambda each: -round(each[0], 12)))


def _judgement(hierarchy: Hierarchy, group: ComparisonGroup, first: int, second: int, now: float) -> Lever:
    def apply(case: Case, value: float) -> Case:
        return with_judgement(case, group, group.items[first], group.items[second], ratio_text(value))

    outline = hierarchy.outline
    has_codes = any(outline.titles[at] != outline.labels[at] for at in outline.tree.groups.get(group.node, ()))
    under = f" ({outline.label_of(group.node)})" if group.criterion or has_codes else ""
    label = f"{group.labels[first]} against {group.labels[second]}{under}"
    note = (
        f"How many times {group.comparatives[0]} the first is than the second. It is set for every expert who judged "
        "the pair."
    )
    return lever(label, now, SAATY_SCALE, apply, ratio_text, note)


def _typed_weight(hierarchy: Hierarchy, group: ComparisonGroup, weights: Array, at: int, rescales: bool) -> Lever:
    total, rest = weights.sum(), weights.sum() - weights[at]

    def apply(case: Case, value: float) -> Case:
        moved = {}
        if rest and not rescales:
            scaled = weights * (total - value) / rest
            moved = {name: round(float(weight), 9) for name, weight in zip(group.items, scaled, strict=True)}
        return with_typed_weights(case, moved | {group.items[at]: value})

    stops = [stop for stop in even_stops(0, total) if stop]
    title = hierarchy.outline.titles[hierarchy.outline.nodes[group.items[at]]]
    return lever(f"Weight of {title}", float(weights[at]), stops, apply, number)
