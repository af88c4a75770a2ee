"""The settings, tables and results of a fuzzy evaluation."""

from collections.abc import Sequence

from ...maths.grading import Grade
from ...model.case import Row
from ...model.schema import Column, Table
from ...shared.hierarchy.declarations import SETTINGS as WEIGHT_SETTINGS
from ...shared.survey import declarations as survey
from ...shared.survey import what_if


def _grades(rise: tuple[int, int], medium: tuple[int, ...], high: tuple[int, ...]) -> tuple[Grade, ...]:
    low, highest = Grade("I", 1, *rise, None, None), Grade("IV", 0.25, None, None, 1, 3)
    return low, Grade("II", 0.75, *medium), Grade("III", 0.5, *high), highest


SCALE = survey.SurveyScale(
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
_PUBLISHED_BANDS: Sequence[Row] = (  # Liang 2016, section 3.4
    {"level": "I", "above": 0.7, "meaning": "low risk"},
    {"level": "II", "above": 0.5, "meaning": "medium risk"},
    {"level": "III", "above": 0.3, "meaning": "high risk"},
    {"level": "IV", "above": None, "meaning": "highest risk"},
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
    preset=lambda case: _PUBLISHED_BANDS,
)


SETTINGS = (SCALE.preset_setting, OPERATOR, *WEIGHT_SETTINGS, survey.NORMALISE, *survey.FIRMNESS_SETTINGS)
TABLES = survey.survey_tables(SCALE, BANDS)
BLANK_TABLES = survey.BLANK_TABLES

VALUE_LABELS = {
    "score": "Inherent-safety score",
    "level": "Risk level",
    "largest_grade": "Best-supported grade",
} | what_if.VALUE_LABELS
OUTPUTS = survey.OUTPUTS
NOTICE_CODES = (*survey.NOTICE_CODES, "rules_disagree", "worse_score_counts_less")
