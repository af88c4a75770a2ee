"""The editors of a scored survey, for the grey and fuzzy pages."""

from collections.abc import Callable

import streamlit as st

from engine import Case, Result
from engine.model.case import cell_text
from engine.shared.hierarchy.judgements import expert_names
from engine.shared.hierarchy.outline import read_outline
from engine.shared.hierarchy.weights import Weighted
from engine.shared.survey.sheet import indicators_from_scores, leaves_to_score, unlisted_indicators
from engine.text.wording import count

from ..editors.folds import with_folds
from ..editors.settings import settings_tab
from ..editors.table import TableEditor
from ..panels.buttons import change_button
from ..state.workspace import Workspace
from ..text import plain
from . import hierarchy_editors


def _leaf_names(case: Case) -> dict[str, str]:
    """The names of the lowest indicators that have one, by ID."""
    outline = read_outline(case.rows("indicators"))
    names = {outline.ids[leaf]: cell_text(outline.rows[leaf].get("name")) for leaf in outline.tree.leaves}
    return {leaf_id: name for leaf_id, name in names.items() if name}


_scores = TableEditor("scores", leaves_to_score, lambda case: expert_names(case) or ["Expert 1"], _leaf_names)


def scores(space: Workspace, result: Result | None) -> None:
    with st.container():
        unlisted = unlisted_indicators(space.case)
        if unlisted:
            label = f"Add {count(len(unlisted), 'scored row')} to the indicators, and drop those with no score"
            change_button(space, label, unlisted, indicators_from_scores, kind="primary")
    _scores(space)
    guided = [row for row in space.case.rows("indicators") if cell_text(row.get("guidance"))]
    if guided:
        with st.expander("Scoring guidance"):
            lines = (
                f"- **{plain(cell_text(row.get('name') or row.get('id')))}** — {plain(row['guidance'])}"
                for row in guided
            )
            st.markdown("\n".join(lines))


def grading(space: Workspace, result: Result | None) -> None:
    def grade_names(case: Case) -> list[str]:
        grades = space.method.table("grades")
        assert grades
        names = (cell_text(row.get("name")) for row in grades.rows_in_force(case))
        return [name for name in names if name]

    editors = {
        "Grades": TableEditor("grades"),
        "Bands": TableEditor("bands"),
        "Memberships": TableEditor(
            "memberships", lambda case: read_outline(case.rows("indicators")).leaf_ids, grade_names, _leaf_names
        ),
    }
    default = "Memberships" if space.case.rows("memberships") else "Grades"
    st.session_state.setdefault(space.key("grading"), default)
    chosen = st.segmented_control(
        "Table", list(editors), required=True, key=space.key("grading"), label_visibility="collapsed"
    )
    editors[chosen or default](space)


def survey_inputs(*settings: str) -> dict[str, Callable[[Workspace, Result[Weighted] | None], None]]:
    """The tabs of a survey's inputs. `settings` names the method's own, which come before the shared ones."""
    return {
        "Scores": scores,
        "Indicators": hierarchy_editors.indicators,
        "Comparisons": hierarchy_editors.comparisons,
        "Settings": with_folds(
            settings_tab(*settings, "weighting", "random_index", "normalise"),
            {"Experts": hierarchy_editors.experts, "Grading": grading},
        ),
    }


FIRMNESS_SETTINGS = ("weight_spread", "draws", "seed", "resample_experts")
