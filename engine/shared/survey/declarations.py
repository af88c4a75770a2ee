"""What a method must supply to run a survey, and the settings, tables and results that all surveys share."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...maths.arrays import Array
from ...maths.grading import Grade
from ...model.case import Case, Cell, Row
from ...model.method import Output
from ...model.schema import Column, Table, score_column
from ..hierarchy import declarations as tree

MAX_GRADES = 20
STEP = 0.5  # the smallest change of a score that an expert would make


class Bands(Protocol):
    """Turns scores into verdicts. Bands are numbered from the lowest score up."""

    def index(self, scores: ArrayLike) -> NDArray[np.intp]:
        """The number of each score's band."""

    def outcome(self, scores: ArrayLike) -> Array:
        """A number for each score, which is the same for two scores only if their verdicts are the same."""

    def verdict(self, score: float) -> Cell:
        """The verdict as a result table holds it, such as “II” or 1.05."""

    def describe(self, score: float) -> str:
        """The verdict in words, such as “level II”."""

    def __len__(self) -> int: ...


@dataclass(frozen=True)
class SurveyScale:
    """How one method scores and grades."""

    low: float
    high: float
    better: Literal["higher", "lower"]
    average_first: bool  # whether the experts' mean score is graded, or each expert's own score
    preset_setting: Column  # the setting that chooses one of the presets
    presets: Mapping[str, tuple[Grade, ...]]

    @property
    def direction(self) -> str:
        safer = "safer" if self.better == "higher" else "worse"
        return f"Scores run from {self.low:g} to {self.high:g}, and higher is {safer}."

    def preset_grades(self, case: Case) -> Sequence[Row]:
        """The rows of the chosen preset. An editor needs some even while the setting is invalid."""
        try:
            preset = self.preset_setting.parse(case.settings.get(self.preset_setting.name))
        except ValueError:
            preset = self.preset_setting.default
        return [asdict(grade) for grade in self.presets[str(preset)]]


NORMALISE = Column(
    "normalise",
    "Rescale weights and memberships to sum to 1",
    "flag",
    "Switch this off only to reproduce a publication that did not rescale them.",
    default=True,
)
FIRMNESS_SETTINGS = (
    Column(
        "weight_spread",
        "Doubt about each weight",
        "number",
        "Each draw multiplies every weight by a lognormal factor with this log standard deviation; 0.2 is about ±20%.",
        default=0.2,
        at_least=0,
        at_most=2,
    ),
    Column(
        "resample_experts",
        "Resample the experts",
        "flag",
        "Each draw scores with a panel of the same size, picked from the experts with replacement.",
        default=True,
    ),
    Column("draws", "Draws", "integer", "How many times to redraw.", default=10_000, at_least=100, at_most=100_000),
    Column("seed", "Seed", "integer", "The same seed gives the same draws.", default=1, at_least=0, at_most=2**32 - 1),
)

_INDICATOR = Column(
    "indicator",
    "Indicator",
    help="The ID of a lowest-level indicator.",
    required=True,
    refers_to="indicators",
    aliases=("id", "indicator id", "指标", "评价指标", "指标编号"),
)


def _corner(name: str, label: str, note: str) -> Column:
    return Column(name, label, "number", note, at_least=-1e6, at_most=1e6)


GRADES = Table(
    "grades",
    "Grades",
    (
        Column("name", "Grade", required=True),
        Column("value", "Value", "number", "What it adds to the score.", required=True, at_least=-1e6, at_most=1e6),
        _corner("a", "Rises from", "Blank where all lower scores belong fully to this grade."),
        _corner("b", "Full from", "The lowest score that belongs fully to this grade."),
        _corner("c", "Full until", "The highest score that belongs fully to this grade."),
        _corner("d", "Falls to", "Blank where all higher scores belong fully to this grade."),
    ),
    key=("name",),
    help="How far a score belongs to each grade. Rows here take the place of the preset.",
    max_rows=MAX_GRADES,
)
MEMBERSHIPS = Table(
    "memberships",
    "Memberships",
    (_INDICATOR,),
    key=("indicator",),
    help="Shares over the grades, such as votes, given directly. A row here replaces that indicator's scores.",
    max_rows=tree.MAX_INDICATORS,
    open_column=Column("grade", "Grade", "number", "The indicator's share in this grade.", at_least=0, at_most=1e9),
    open_columns_from="grades",
)


def survey_tables(scale: SurveyScale, bands: Table) -> tuple[Table, ...]:
    scores = Table(
        "scores",
        "Scores",
        (_INDICATOR,),
        key=("indicator",),
        help=f"{scale.direction} A blank is left out.",
        max_rows=tree.MAX_INDICATORS,
        open_column=score_column("expert", "Expert", scale.direction, scale.low, scale.high),
        open_columns_from="experts",
    )
    grades = replace(GRADES, preset=scale.preset_grades)
    return scores, tree.INDICATORS, tree.COMPARISONS, tree.EXPERTS, MEMBERSHIPS, grades, bands


OUTPUTS = {
    "distribution": Output(
        "Share of each grade", {"grade": "Grade", "value": "Value", "share": "Share"}, percent=("share",)
    ),
    "nodes": Output(
        "Every indicator's weight, score and shares of the grades",
        {
            "id": "ID",
            "name": "Name",
            "parent": "Parent",
            "local": "Weight in its group",
            "global": "Overall weight",
            "mean_score": "Experts' mean score",
            "score": "Graded score",
        },
        "working",
        "The rows of the lowest indicators form the matrices R. A group's row B is its weights applied to its "
        "children's rows. A graded score W is a row times the grade values.",
        percent=("local", "global"),
        first=("id", "name", "score"),
    ),
    "losses": Output(
        "Where the score is lost",
        {"id": "ID", "name": "Indicator", "gain": "Gain if it alone had the best score"},
        first=("id", "name", "gain"),
        short={"gain": "Possible gain"},
    ),
} | tree.OUTPUTS
NOTICE_CODES = (
    *tree.NOTICE_CODES,
    "missing_scores",
    "scores_unused",
    "rows_not_normalised",
    "bands_may_not_fit",
    "hidden_hazard",
    "stability",
    "one_expert",
    "memberships_fixed",
    "no_flip",
    "no_plan",
)

BLANK_TABLES: Mapping[str, Sequence[Row]] = {
    "indicators": [{"id": f"Indicator {number}"} for number in (1, 2, 3)],
    "scores": [{"indicator": f"Indicator {number}", "Expert 1": None, "Expert 2": None} for number in (1, 2, 3)],
}
