"""From a survey to a risk level, by the two usual rules: the band of its score, and its largest grade."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...maths.arrays import Array
from ...maths.grading import EDGE_TOLERANCE, band_index
from ...maths.tree import TOP
from ...model.case import Row
from ...model.inputs import Inputs
from ...model.method import Context
from ...model.problems import InputError, Problem
from ...shared.survey.assessment import Survey, assess
from ...shared.survey.hazards import worst_leaves
from .declarations import SCALE


@dataclass(frozen=True)
class LevelBands:
    """The risk levels as a survey's `Bands`, from the lowest score up."""

    floors: Array  # A level starts just above its floor. A blank floor is −∞.
    levels: Sequence[str]
    meanings: Sequence[str]

    @classmethod
    def from_rows(cls, rows: Sequence[Row]) -> "LevelBands":
        floors = np.nan_to_num(np.array([row.get("above") for row in rows], dtype=float), nan=-np.inf)
        ordered = [rows[at] for at in floors.argsort()]
        return cls(
            np.sort(floors), [str(row["level"]) for row in ordered], [str(row["meaning"] or "") for row in ordered]
        )

    def index(self, scores: ArrayLike) -> NDArray[np.intp]:
        return band_index(scores, self.floors[1:], edge_goes_up=False)

    def outcome(self, scores: ArrayLike) -> Array:
        return self.index(scores).astype(float)

    def verdict(self, score: float) -> str:
        return self.levels[int(self.index(score))]

    def describe(self, score: float) -> str:
        meaning = self.meanings[int(self.index(score))]
        return f"level {self.verdict(score)}" + (f" ({meaning})" if meaning else "")

    def __len__(self) -> int:
        return len(self.levels)


FuzzySurvey = Survey[LevelBands]


def calculate(inputs: Inputs, context: Context) -> FuzzySurvey:
    bands = LevelBands.from_rows(inputs.tables["bands"])
    survey = assess(SCALE, bands, inputs)
    if survey.score <= bands.floors[0] + EDGE_TOLERANCE:
        message = f"The score {survey.score:.4f} is in no level. Leave this blank for the lowest level."
        raise InputError(Problem(message, "bands", bands.levels[0], "above"))
    return survey


def largest_grade(survey: FuzzySurvey) -> tuple[str, float]:
    """The grade with the largest share, and that share. A tie goes to the level's own grade, or else the worst."""
    shares = dict(zip(survey.grading.grades, survey.rows[TOP], strict=True))
    tied = [grade for grade, share in shares.items() if share >= max(shares.values()) - EDGE_TOLERANCE]
    largest = min(tied, key=lambda grade: (grade.name != _grade_of_level(survey), grade.value))
    return largest.name, shares[largest]


def hidden_hazards(survey: FuzzySurvey) -> list[int]:
    """The very poor leaves, where the level is in the safer half. Of the published four, that is I or II."""
    return worst_leaves(survey) if survey.bands.index(survey.score) >= len(survey.bands) / 2 else []


def rules_disagree(survey: FuzzySurvey) -> bool:
    return _grade_of_level(survey) not in (None, largest_grade(survey)[0])


def _grade_of_level(survey: FuzzySurvey) -> str | None:
    """The grade that stands for the score's level: by name, or else by order where there are as many of each."""
    bands = survey.bands
    names = [grade.name for grade in sorted(survey.grading.grades, key=lambda grade: grade.value)]
    if bands.verdict(survey.score) in names:
        return bands.verdict(survey.score)
    return names[int(bands.index(survey.score))] if len(names) == len(bands) else None
