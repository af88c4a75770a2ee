"""What moving the scores of an indicator would do: the drivers, the flips and a plan of improvements.

A shift adds the same amount to every expert's score of one indicator, and each score stops at the end of the scale.
`try_shifts` tries every shift of every indicator once. The other functions take its result as `shifted`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array
from ...maths.tree import TOP
from ...model.case import Case, cell_text
from ...text.wording import number, percent
from ..drivers import Driver
from .assessment import Survey
from .declarations import STEP

WEIGHT_RANGE = 0.25
_LEAVES_AT_ONCE = 50  # This bounds the memory that a large survey takes.


@dataclass(frozen=True)
class Shifted:
    """One leaf after each shift."""

    rows: Array  # its own, (shifts, grades)
    scores: Array  # the survey's, (shifts,)


@dataclass(frozen=True)
class Flip:
    """A shift of one leaf that changes the verdict, with the survey's score after it."""

    leaf: int
    shift: float
    score: float


@dataclass(frozen=True)
class ImprovementPlan:
    """Shifts that together reach a better band. Where none can, they are those that come nearest."""

    shifts: Mapping[int, float]  # by leaf
    score: float
    reaches_band: bool


def shift_range(survey: Survey) -> float:
    """How far the drivers move a score: about a fifth of the scale, so one point of five or two of ten."""
    return round((survey.scale.high - survey.scale.low) / 5)


def drivers(survey: Survey, shifted: Mapping[int, Shifted]) -> Iterator[Driver]:
    """The score with each leaf's scores, and each top-level weight, moved down and up."""
    size = shift_range(survey)
    tree, local = survey.tree, survey.hierarchy.local
    ends = [_all_shifts(survey).tolist().index(shift) for shift in (-size, size)]
    for leaf, after in shifted.items():
        low, high = after.scores[ends]
        lowered, raised = (f"mean {number(survey.mean_if_shifted(leaf, shift), 3)}" for shift in (-size, size))
        yield Driver(
            f"Scores of {survey.leaf_labels[leaf]}",
            lowered,
            raised,
            low,
            high,
            label=f"Scores of {survey.leaf_titles[leaf]}",
        )
    criteria = tree.groups[TOP]
    if len(criteria) < 2:
        return
    for node in criteria:
        weights = np.minimum(local[node] * np.array([1 - WEIGHT_RANGE, 1 + WEIGHT_RANGE]), local[criteria].sum())
        moved = np.array([tree.reweighted(local, node, weight) for weight in weights])
        low, high = survey.grading.score_with(tree, moved, survey.rows, node, survey.rows[node])
        label = f"Weight of {survey.hierarchy.outline.labels[node]}"
        yield Driver(label, percent(weights[0], 1), percent(weights[1], 1), low, high)


def try_shifts(survey: Survey) -> dict[int, Shifted]:
    """For each scored leaf, what each of `_all_shifts` does."""
    shifts, scored, tried = _all_shifts(survey), np.flatnonzero(survey.is_scored).tolist(), {}
    for start in range(0, len(scored), _LEAVES_AT_ONCE):
        leaves = scored[start : start + _LEAVES_AT_ONCE]
        for leaf, rows in zip(leaves, survey.rows_if_shifted(leaves, shifts), strict=True):
            tried[leaf] = Shifted(rows, survey.scores_with_row(leaf, rows))
    return tried


def flips(survey: Survey, shifted: Mapping[int, Shifted]) -> list[Flip]:
    """Each indicator's smallest shift that changes the verdict. Of two equally small, it is the one for the worse."""
    shifts, found = _all_shifts(survey), []
    all_scores = np.array([after.scores for after in shifted.values()]).reshape(len(shifted), len(shifts))
    differs = np.abs(survey.bands.outcome(all_scores) - survey.bands.outcome(survey.score)) > 1e-9
    for leaf, scores, changed in zip(shifted, all_scores, differs & np.isfinite(all_scores), strict=True):
        if changed.any():
            smallest = changed.argmax()
            found.append(Flip(leaf, survey.possible_shift(leaf, shifts[smallest]), float(scores[smallest])))
    return sorted(found, key=lambda flip: abs(flip.shift))


def plan(survey: Survey, shifted: Mapping[int, Shifted]) -> ImprovementPlan:
    """Improve the most rewarding indicators until the band is reached, then take back every needless step."""
    options = _improving_shifts(survey)
    sign, band = np.sign(options[0]), survey.bands.index(survey.score)
    # The shifts for the better are at the odd places of `_all_shifts`.
    gains = {leaf: sign * (after.scores[1::2] - survey.score) for leaf, after in shifted.items()}
    gains = {leaf: np.where(np.isnan(gain), -np.inf, gain) for leaf, gain in gains.items()}
    outcome = survey.bands.outcome(survey.score)
    shifts, changes, rows = np.zeros(len(survey.scores)), np.zeros(len(survey.scores)), survey.rows.copy()

    def score_after(leaf: int, shift: float) -> float:
        """Sets the leaf's shift, and gives the score with all the shifts set so far."""
        shifts[leaf] = shift
        steps = round(abs(shift) / STEP)
        if survey.grading.is_linear:  # Each leaf then adds its own change to the score.
            changes[leaf] = shifted[leaf].scores[2 * steps - 1] - survey.score if steps else 0
            return float(survey.score + changes.sum())
        node = survey.tree.leaves[leaf]
        rows[node] = shifted[leaf].rows[2 * steps - 1] if steps else survey.rows[node]
        survey.grading.recompose(survey.tree, survey.hierarchy.local, rows, node)
        return float(rows[TOP] @ survey.grading.values)

    def is_better(score: float) -> bool:
        is_beyond = np.isfinite(score) and sign * (survey.bands.index(score) - band) > 0
        return bool(is_beyond and abs(survey.bands.outcome(score) - outcome) > 1e-9)

    score, chosen = survey.score, []
    for leaf in sorted(gains, key=lambda leaf: -gains[leaf].max()):
        # Of shifts that gain equally, take the largest. Under the max operators, a step that gains nothing alone may
        # still gain together with others.
        best = np.flatnonzero(gains[leaf] >= gains[leaf].max() - 1e-12)[-1]
        score = score_after(leaf, options[best])
        chosen.append(leaf)
        if is_better(score):
            break
    trimmed = is_better(score)
    while trimmed:
        trimmed = False
        for leaf in reversed(chosen):
            needed = shifts[leaf]
            while needed and is_better(score_after(leaf, needed - sign * STEP)):
                needed -= sign * STEP
                trimmed = True
            score = score_after(leaf, needed)
    needed_shifts = {leaf: survey.possible_shift(leaf, shifts[leaf]) for leaf in chosen if shifts[leaf]}
    return ImprovementPlan(needed_shifts, score, is_better(score))


def with_shifts(case: Case, survey: Survey, shifts: Mapping[int, float]) -> Case:
    """The case with the shifts, which are by leaf, written into its scores. A blank stays blank."""
    leaves = survey.hierarchy.outline.leaf_ids
    cells = {}
    for leaf, shift in shifts.items():
        moved = zip(survey.experts, survey.shifted(leaf, np.array([shift]))[0], strict=True)
        cells[leaves[leaf]] = {expert: round(float(score), 12) for expert, score in moved if not np.isnan(score)}
    rows = ({**row, **cells.get(cell_text(row.get("indicator")), {})} for row in case.rows("scores"))
    return case.with_table("scores", rows)


def _all_shifts(survey: Survey) -> Array:
    """Every shift that is tried, the smallest first. Each size comes for the worse, and then for the better."""
    better = _improving_shifts(survey)
    return np.column_stack([-better, better]).ravel()


def _improving_shifts(survey: Survey) -> Array:
    sizes = np.arange(STEP, survey.scale.high - survey.scale.low + STEP / 2, STEP, dtype=float)
    return sizes if survey.scale.better == "higher" else -sizes
