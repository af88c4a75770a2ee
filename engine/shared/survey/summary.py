"""What is compared between two surveys: the score of each indicator, and which are rated very poor."""

from collections.abc import Mapping
from typing import Any

from ...model.summary import Figure, Finding, Gist, MainTable, rows_of
from ..hierarchy.summary import inconsistent, titles
from .assessment import Survey
from .hazards import worst_leaves


def survey_gist(
    survey: Survey, main: Figure, names: Mapping[str, str], details: Mapping[str, Mapping[str, Any]] | None = None
) -> Gist:
    leaves, better = survey.hierarchy.outline.leaf_ids, survey.scale.better
    # The experts' own scale is the one that a reader knows. Memberships have only the grades' values.
    if survey.is_scored.any():
        table = MainTable("mean_score", "Experts' mean score", rows_of(leaves, survey.means), better)
    else:
        table = MainTable("score", "Graded score", rows_of(leaves, survey.leaf_rows @ survey.grading.values), better)
    poor = Finding("very_poor", "rated very poor", tuple(leaves[leaf] for leaf in worst_leaves(survey)))
    findings = poor, inconsistent(survey.hierarchy)
    return Gist(main, table, findings, names, details or {}, titles=titles(survey.hierarchy))
