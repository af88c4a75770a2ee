"""Indicators so bad that a mild verdict, which is a weighted mean, must not hide them."""

import numpy as np

from ...maths.grading import EDGE_TOLERANCE, normalised
from ...model.result import Notice
from ...text.wording import listing, number, percent
from .assessment import Survey

_WORST_PART = 0.2  # of the scale
_NAMED_IN_A_VERDICT = 3


def worst_leaves(survey: Survey) -> list[int]:
    """The leaves in the worst fifth of their scale, the worst first. Memberships are judged by the grades' values."""
    scale, values = survey.scale, survey.grading.values
    by_score = (survey.means - scale.low) / (scale.high - scale.low)
    by_grade = (normalised(survey.leaf_rows) @ values - values.min()) / np.ptp(values) if np.ptp(values) else np.nan
    # From 0 at the low end of the scale to 1 at its high end.
    height = np.where(survey.is_scored, by_score, by_grade)
    from_worst = height if scale.better == "higher" else 1 - height
    leaves = np.flatnonzero(from_worst <= _WORST_PART + EDGE_TOLERANCE).tolist()
    return sorted(leaves, key=lambda leaf: (from_worst[leaf], survey.leaf_labels[leaf]))


def hazard_sentence(survey: Survey, leaves: list[int]) -> str:
    """A sentence to append to the verdict, with its leading space. It is empty where nothing is hidden."""
    names = listing((survey.leaf_titles[leaf] for leaf in leaves), _NAMED_IN_A_VERDICT)
    return f" The average hides {names}, which {'is' if len(leaves) == 1 else 'are'} rated very poor." if leaves else ""


def hazard_notice(survey: Survey, leaves: list[int]) -> Notice:
    def described(leaf: int) -> str:
        score = f"scored {number(survey.means[leaf], 3)}, " if survey.is_scored[leaf] else ""
        weight = percent(survey.hierarchy.overall[survey.tree.leaves[leaf]])
        return f"{survey.leaf_titles[leaf]} ({score}with {weight} of the weight)"

    message = (
        f"In the worst fifth of the scale: {listing(map(described, leaves), 8)}. Good scores elsewhere improve "
        "the average, but do not make up for such a hazard. Assess it on its own."
    )
    return Notice("warning", "hidden_hazard", message)
