"""Inherent-safety risk of a process by fuzzy comprehensive evaluation (Liang 2016)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..case import Cell, Row
from ..inputs import Inputs
from ..maths.arrays import Array
from ..maths.grading import EDGE_TOLERANCE, Grade, band_index
from ..maths.tree import TOP
from ..method import Context, Method
from ..problems import InputError, Problem
from ..result import Headline, Notice, Result
from ..schema import Column, Table
from ..wording import percent
from .hierarchy.declarations import SETTINGS as WEIGHT_SETTINGS
from .hierarchy.weights import hierarchy_work
from .survey import what_if
from .survey.assessment import Survey, assess, findings
from .survey.checks import survey_problems
from .survey.declarations import BLANK_TABLES, FIRMNESS_SETTINGS, NORMALISE, OUTPUTS, Scale, survey_tables


@dataclass(frozen=True)
class LevelBands:
    floors: Array  # a level starts above its floor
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


def _grades(rise: tuple[int, int], medium: tuple[int, ...], high: tuple[int, ...]) -> tuple[Grade, ...]:
    low, highest = Grade("I", 1, *rise, None, None), Grade("IV", 0.25, None, None, 1, 3)
    return low, Grade("II", 0.75, *medium), Grade("III", 0.5, *high), highest


SCALE = Scale(
    0,
    10,
    better="higher",
    average_first=True,
    preset_setting=Column(
        "membership",
        "Membership functions",
        "choice",
        "How a mean score is shared among the risk levels: by the paper's breakpoints, or by ones that give the rows "
        "of its worked example.",
        default="published",
        choices={"published": "Published breakpoints", "worked_example": "Fitted to the worked example"},
    ),
    presets={
        "published": _grades((7, 9), (3, 5, 7, 9), (1, 3, 5, 7)),
        "worked_example": _grades((6, 8), (4, 5, 6, 8), (1, 3, 4, 5)),
    },
    preset_bands=(  # Liang 2016, section 3.4
        {"level": "I", "above": 0.7, "meaning": "low risk"},
        {"level": "II", "above": 0.5, "meaning": "medium risk"},
        {"level": "III", "above": 0.3, "meaning": "high risk"},
        {"level": "IV", "above": None, "meaning": "highest risk"},
    ),
    read_bands=LevelBands.from_rows,
)

OPERATOR = Column(
    "operator",
    "Composition operator",
    "choice",
    "How the rows of a group become its own row. Only the weighted average uses every score and weight in full.",
    default="weighted_average",
    choices={
        "weighted_average": "Weighted average",
        "max_min": "Max–min",
        "max_product": "Max–product",
        "bounded_sum": "Bounded sum",
    },
)
BANDS = Table(
    "bands",
    "Bands",
    (
        Column("level", "Level", required=True),
        Column("above", "Score above", "number", "Blank for the lowest level.", at_least=-1e6, at_most=1e6),
        Column("meaning", "Meaning", help="A few words for the verdict, such as “low risk”."),
    ),
    key=("level",),
    help="The level for each range of scores. Rows here take the place of the published ones.",
    max_rows=50,
)


def check(inputs: Inputs) -> Iterator[Problem]:
    yield from survey_problems(SCALE, inputs)
    floors = set()
    for record in (record for record in inputs.tables["bands"] if record.is_sound):
        if record["above"] in floors:
            yield record.problem("above", "Another level starts at the same score. Give each its own.")
        floors.add(record["above"])


def compute(inputs: Inputs, context: Context) -> Result:
    survey = assess(SCALE, inputs)
    bands = survey.bands
    assert isinstance(bands, LevelBands)
    if survey.score <= bands.floors[0] + EDGE_TOLERANCE:
        message = f"The score {survey.score:.4f} is in no level. Leave this blank for the lowest level."
        raise InputError(Problem(message, "bands", bands.levels[0], "above"))
    tables, notices = findings(survey, inputs)
    level, own_grade = bands.verdict(survey.score), _grade_of_level(survey, bands)
    shares = dict(zip(survey.grading.grades, survey.rows[TOP], strict=True))
    tied = [grade for grade, share in shares.items() if share >= max(shares.values()) - EDGE_TOLERANCE]
    largest = min(tied, key=lambda grade: (grade.name != own_grade, grade.value))
    score = survey.shown(survey.score, 4)
    verdict = f"The process is at {bands.describe(survey.score)}, with an inherent-safety score of {score}"
    if own_grade not in (None, largest.name):
        verdict += f", although its largest single share is in grade {largest.name}"
        message = (
            f"The score gives level {level}, but the largest share ({percent(shares[largest])}) is in grade "
            f"{largest.name}. The two usual rules disagree, so treat the level as borderline."
        )
        notices.insert(0, Notice("warning", "rules_disagree", message))
    span = f"from {survey.grading.values.min():g} to {survey.grading.values.max():g}; higher is safer"
    headlines = (
        Headline("Risk level", level, level, bands.meanings[int(bands.index(survey.score))], "The band of the score."),
        Headline(
            "Inherent-safety score",
            survey.score,
            score,
            span,
            "The share of each grade times that grade's value.",
            "higher",
        ),
        Headline(
            "Largest single grade",
            largest.name,
            largest.name,
            f"with a share of {percent(shares[largest])}",
            "A second way to read the result: the grade that holds the largest share.",
        ),
    )
    values: dict[str, Cell] = {"score": survey.score, "level": level, "largest_grade": largest.name}
    return Result("fuzzy", values, tables, notices, f"{verdict}.", headlines, detail=survey)


def _grade_of_level(survey: Survey, bands: LevelBands) -> str | None:
    """The grade that stands for the score's level: by name, or else by order where there are as many of each."""
    names = [grade.name for grade in sorted(survey.grading.grades, key=lambda grade: grade.value)]
    if bands.verdict(survey.score) in names:
        return bands.verdict(survey.score)
    return names[int(bands.index(survey.score))] if len(names) == len(bands) else None


METHOD = Method(
    name="fuzzy",
    title="Fuzzy process risk",
    question="How hazardous is this process in itself, before any protection is added?",
    source="Liang 2016",
    settings=(SCALE.preset_setting, OPERATOR, *WEIGHT_SETTINGS, NORMALISE, *FIRMNESS_SETTINGS),
    tables=survey_tables(SCALE, BANDS),
    value_labels={"score": "Inherent-safety score", "level": "Risk level", "largest_grade": "Largest single grade"}
    | what_if.VALUE_LABELS,
    outputs=OUTPUTS | what_if.OUTPUTS,
    samples=("weifang-process", "weifang-process-as-printed"),
    compute=compute,
    what_if=what_if.what_if,
    check=check,
    work=hierarchy_work,
    presets=SCALE.preset_rows,
    blank_tables=BLANK_TABLES,
)
