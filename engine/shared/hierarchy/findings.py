"""The result tables and notices of a weighted hierarchy."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...model.result import Notice
from ...text.wording import count, listing, number, quoted
from ..frames import output_frame
from .consistency import JOINT_LABEL, advice_for, consistency_notices
from .declarations import OUTPUTS
from .judgements import JOINT
from .weights import Hierarchy


def hierarchy_tables(hierarchy: Hierarchy) -> dict[str, pd.DataFrame]:
    outline = hierarchy.outline
    parents = map(outline.id_of, outline.tree.parents)
    weights = zip(outline.ids, outline.labels, parents, hierarchy.local, hierarchy.overall, strict=True)
    consistency, by_expert, reconsider = [], [], []
    for node, judged in hierarchy.judged.items():
        group, place = hierarchy.groups[node], (outline.id_of(node), outline.label_of(node))
        ratios = judged.ratio, _or_blank(judged.adjusted_ratio)
        consistency.append((*place, judged.lambda_max, judged.index, judged.random_index, *ratios))
        for expert, own in hierarchy.own[node].items():
            # An expert whose judgements leave some items unconnected has no ratio for the whole group.
            ratio = own.ratio if len(own.weights) == len(group.items) else np.nan
            by_expert.append((*place, expert or JOINT_LABEL, ratio, _or_blank(own.adjusted_ratio)))
        for advice in advice_for(hierarchy, node):
            reconsider.append((*place, *advice.pair, advice.correction.judged, advice.correction.suggested))
    rows = {"weights": weights, "consistency": consistency, "expert_consistency": by_expert, "reconsider": reconsider}
    return {name: output_frame(OUTPUTS[name], each) for name, each in rows.items()}


def _or_blank(ratio: float | None) -> float:
    return np.nan if ratio is None else ratio


def hierarchy_notices(hierarchy: Hierarchy, rescaled: bool = True) -> Iterator[Notice]:
    """`rescaled` is False where typed weights were taken as they are."""
    yield from consistency_notices(hierarchy)
    yield from _weight_notices(hierarchy, rescaled)
    yield from _judgement_notices(hierarchy)


def _weight_notices(hierarchy: Hierarchy, rescaled: bool) -> Iterator[Notice]:
    equal, odd_sums, unused = [], [], []
    for node, group in hierarchy.groups.items():
        label, typed = quoted(hierarchy.outline.label_of(node)), hierarchy.typed_weights(node)
        if group.matrices:
            if typed:
                unused.append(label)
        elif len(group.items) > 1:
            if not typed:
                equal.append(label)
            elif rescaled and not _is_whole(sum(typed)):
                odd_sums.append(f"{number(sum(typed))} in {label}")
    if equal:
        message = f"There are no comparisons or weights in {listing(equal)}, so the items there count equally."
        yield Notice("warning", "equal_weights", message)
    if odd_sums:
        message = f"The typed weights sum to {listing(odd_sums)}. They were rescaled to sum to 1."
        yield Notice("info", "weights_rescaled", message)
    if unused:
        message = f"The weights typed in {listing(unused)} are not used, because the comparisons there come first."
        yield Notice("info", "weights_unused", message)


def _is_whole(total: float) -> bool:
    """Whether weights sum to 1, or to 100 as percentages do, but for rounding."""
    return min(abs(total - 1), abs(total / 100 - 1)) <= 0.02


def _judgement_notices(hierarchy: Hierarchy) -> Iterator[Notice]:
    groups = [hierarchy.groups[node] for node in hierarchy.judged]
    gaps = sum(int(np.isnan(hierarchy.merged(group.node)).sum()) // 2 for group in groups)
    if gaps:
        message = (
            f"{count(gaps, 'pair was', 'pairs were')} not judged, and took the value that agrees best with the rest."
        )
        yield Notice("info", "missing_judgements", message)
    beyond = [
        f"{group.labels[first]} against {group.labels[second]} ({number(matrix[first, second])})"
        for group in groups
        for matrix in group.matrices.values()
        for first, second in np.argwhere(matrix > 9.1)
    ]
    if beyond:
        yield Notice("warning", "beyond_scale", f"These judgements are beyond the usual scale of 9: {listing(beyond)}.")
    if any(JOINT in group.matrices and len(group.matrices) > 1 for group in groups):
        message = "Judgements that name no expert are merged with the named ones, as one more expert of average weight."
        yield Notice("info", "joint_judgements", message)
