"""The editors of the weighted tree, for the AHP, grey and fuzzy pages."""

from collections.abc import Sequence

import streamlit as st

from engine import Result
from engine.maths.pairwise import ACCEPTABLE_RATIO
from engine.model.case import cell_text
from engine.model.pairs import PairMatrix
from engine.shared.hierarchy.consistency import JOINT_LABEL, NO_ADVICE, advice_for, ratio_in_words
from engine.shared.hierarchy.declarations import COMPARISONS
from engine.shared.hierarchy.judgements import JOINT, ComparisonGroup, alternative_names, empty_groups, expert_names
from engine.shared.hierarchy.outline import read_outline
from engine.shared.hierarchy.weights import Hierarchy, Weighted

from ..editors.matrix import matrix_editor, pairs_footer, shown_as_list
from ..editors.table import TableEditor
from ..panels.buttons import change_button
from ..state.workspace import Workspace
from ..text import plain

indicators = TableEditor("indicators", widths={"guidance": 260})
experts = TableEditor("experts", wanted_rows=expert_names)
alternatives = TableEditor("alternatives", wanted_rows=alternative_names)


def comparisons(space: Workspace, result: Result[Weighted] | None) -> None:
    """The matrix of one group and expert, with its consistency and any advice below it."""
    matrix_area = st.container()
    if shown_as_list(space, COMPARISONS.name):
        return
    groups = _groups_by_label(space)
    with matrix_area:
        if not groups:
            st.caption("Add at least two indicators with the same parent, and compare them here.")
            return
        with st.container(horizontal=True):
            group = groups[st.selectbox("Group", list(groups), key=space.key("group"), persist_state="session")]
            expert = _chosen_expert(space, group)
        question = f"How many times {group.comparatives[0]} is the row than the column, from 1/9 to 9?"
        st.caption(f"{question} The mirror cell follows.")
        matrix = PairMatrix(COMPARISONS, list(group.items), {"expert": expert, "criterion": group.criterion})
        matrix_editor(space, matrix, list(group.labels))
        with st.container():
            if result:
                _consistency(space, result.detail.hierarchy, group)
        pairs_footer(space, matrix)


def _groups_by_label(space: Workspace) -> dict[str, ComparisonGroup]:
    """The groups that have at least two items to compare."""
    outline = read_outline(space.case.rows("indicators"))
    options = alternative_names(space.case) if space.method.table("alternatives") else []
    groups = {}
    for node, group in empty_groups(outline, options).items():
        if len(group.items) > 1:
            label = outline.label_of(node)
            groups[f"Alternatives under {label}" if group.criterion else label] = group
    return groups


def _chosen_expert(space: Workspace, group: ComparisonGroup) -> str:
    names: Sequence[str] = [JOINT, *expert_names(space.case)]
    if len(names) == 1:
        return JOINT
    # Each group opens on someone who has judged it, and stays there while it is edited.
    judges = (cell_text(row.get("expert")) for row in space.case.rows(COMPARISONS.name) if group.holds(row))
    key = space.key(f"judge-{hash((group.criterion, *group.items, *names))}")
    st.session_state.setdefault(key, next(judges, JOINT))
    return st.selectbox(
        "Judged by", names, format_func=lambda name: name or JOINT_LABEL, key=key, persist_state="session"
    )


def _consistency(space: Workspace, hierarchy: Hierarchy, group: ComparisonGroup) -> None:
    judged = hierarchy.judged.get(group.node)
    if judged is None:
        st.caption("Nothing is compared in this group yet, so it takes typed weights, or else equal ones.")
        return
    if judged.adjusted_ratio is None or len(group.items) == 2:
        st.markdown(":gray-badge[Not tested] These judgements form no loop, so they cannot contradict one another.")
        return
    badge = ":orange-badge[Inconsistent]" if judged.is_inconsistent else ":blue-badge[Consistent]"
    is_merged = len(hierarchy.groups[group.node].matrices) > 1
    whose = " of the experts together" if is_merged else ""
    st.markdown(f"{badge} The consistency ratio{whose} is {ratio_in_words(judged)}; the limit is {ACCEPTABLE_RATIO}.")
    all_advice = advice_for(hierarchy, group.node)
    if judged.is_inconsistent and not all_advice:
        st.caption(NO_ADVICE)
    for advice in all_advice:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"{plain(advice)}.", width="stretch")
            label = f"Set to {advice.replacement}" + (" for all experts" if is_merged else "")
            change_button(space, plain(label), (group.criterion, advice.pair, str(advice)), advice.applied_to)
