"""Correction of a generic leak frequency by multi-layer grey evaluation (Zhang, Yang, Zhu and Zhang)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..case import Row
from ..inputs import Inputs
from ..maths.arrays import Array, Mask
from ..maths.grading import EDGE_TOLERANCE, Grade, band_index, normalised
from ..method import Context, Method
from ..problems import InputError, Problem
from ..result import Headline, Notice, Result
from ..schema import Column, Table
from ..wording import frequency, number, once_in, percent
from .frequencies import GENERIC_FREQUENCY, frequency_headline
from .hierarchy.declarations import SETTINGS as WEIGHT_SETTINGS
from .hierarchy.weights import hierarchy_work
from .survey import what_if
from .survey.assessment import Survey, assess, findings
from .survey.checks import survey_problems
from .survey.declarations import BLANK_TABLES, FIRMNESS_SETTINGS, NORMALISE, OUTPUTS, Scale, survey_tables

LOWEST, HIGHEST = 1, 5


@dataclass(frozen=True)
class CoefficientBands:
    starts: Array
    first: Array  # the coefficient at each band's start
    last: Array  # and at its end
    is_lower_bound: Mask

    @classmethod
    def from_rows(cls, rows: Sequence[Row]) -> "CoefficientBands":
        figures = [
            [row.get(name) for name in ("start", "coefficient", "end_coefficient", "lower_bound")] for row in rows
        ]
        starts, first, last, flags = np.array(sorted(figures, key=lambda row: float(row[0] or 0)), dtype=float).T
        last[np.isnan(last)] = first[np.isnan(last)]
        return cls(starts, first, last, flags == 1)

    @property
    def ends(self) -> Array:
        return np.append(self.starts[1:], max(HIGHEST, self.starts[-1] + 0.5))

    def index(self, scores: ArrayLike) -> NDArray[np.intp]:
        return band_index(scores, self.starts[1:], edge_goes_up=True)

    def outcome(self, scores: ArrayLike) -> Array:
        at = self.index(scores)
        along = np.clip((np.asarray(scores) - self.starts[at]) / (self.ends - self.starts)[at], 0, 1)
        return np.asarray(self.first[at] + (self.last - self.first)[at] * along.round(9))

    def verdict(self, score: float) -> float:
        return float(self.outcome(score))

    def describe(self, score: float) -> str:
        return f"a coefficient of {self.text(score)}"

    def text(self, score: float) -> str:
        coefficient = self.verdict(score)
        digits = f"{coefficient:.2f}" if round(coefficient, 2) == round(coefficient, 9) else number(coefficient)
        return f"at least {digits}" if self.is_lower_bound[self.index(score)] else digits

    def __len__(self) -> int:
        return len(self.starts)


_NAMES = ("low", "general", "higher", "high", "very high")

SCALE = Scale(
    LOWEST,
    HIGHEST,
    better="lower",
    average_first=False,
    preset_setting=Column(
        "whitening",
        "Whitening functions",
        "choice",
        "How a score is shared among the grades. The published functions pull every result towards the middle; "
        "with centred ones, the result is the experts' weighted mean score.",
        default="published",
        choices={"published": "As published", "centred": "Centred"},
        spellings={"centered": "centred"},
    ),
    presets={
        "published": (  # Zhang et al., Eqs 2 to 6
            Grade(_NAMES[0], 1, None, None, 1, 2),
            *(Grade(_NAMES[e - 1], e, 0, e, e, 2 * e) for e in (2, 3, 4)),
            Grade(_NAMES[4], 5, 0, 5, None, None),
        ),
        "centred": tuple(Grade(name, e, e - 1, e, e, e + 1) for e, name in enumerate(_NAMES, 1)),
    },
    preset_bands=(  # Zhang et al., Table 1
        {"start": 1.0, "coefficient": 0.90},
        {"start": 1.5, "coefficient": 0.95},
        {"start": 2.0, "coefficient": 1.00},
        {"start": 2.5, "coefficient": 1.05},
        {"start": 3.0, "coefficient": 1.25},
        {"start": 3.5, "coefficient": 1.50},
        {"start": 4.0, "coefficient": 1.50, "end_coefficient": 2.00},
        {"start": 4.5, "coefficient": 2.00, "lower_bound": True},
    ),
    read_bands=CoefficientBands.from_rows,
)

BANDS = Table(
    "bands",
    "Bands",
    (
        Column(
            "start", "Score from", "number", "The band includes this score.", required=True, at_least=-1e6, at_most=1e6
        ),
        Column("coefficient", "Coefficient", "number", required=True, above=0, at_most=1e6),
        Column(
            "end_coefficient",
            "Rising to",
            "number",
            "Where given, the coefficient runs in a straight line to this value at the band's end.",
            above=0,
            at_most=1e6,
        ),
        Column("lower_bound", "Only a lower bound", "flag", "Yes where the true coefficient may be higher."),
    ),
    key=("start",),
    help="The coefficient for each range of scores. Rows here take the place of the published ones.",
    max_rows=50,
)


def compute(inputs: Inputs, context: Context) -> Result:
    survey = assess(SCALE, inputs)
    bands = survey.bands
    assert isinstance(bands, CoefficientBands)
    if survey.score < bands.starts[0] - EDGE_TOLERANCE:
        message = f"The score {survey.score:.3f} is below the first band, which starts at {bands.starts[0]:g}."
        raise InputError(Problem(f"{message} Add a band that covers it.", "bands", column="start"))
    tables, notices = findings(survey, inputs)
    coefficient, generic = bands.verdict(survey.score), inputs.settings["generic_frequency"]
    corrected = None if generic is None else generic * coefficient
    weights = survey.hierarchy.overall[survey.tree.leaves]
    mean_score = float(weights @ survey.means / weights.sum()) if survey.is_scored.all() else None
    lowest, highest = reachable_range(survey)
    if bands.is_lower_bound[bands.index(survey.score)]:
        message = (
            f"For a score this high the coefficient is only known to be {bands.text(survey.score)}. It may be more."
        )
        notices.insert(0, Notice("warning", "coefficient_is_lower_bound", message))
    values = {
        "score": survey.score,
        "coefficient": coefficient,
        "corrected_frequency": corrected,
        "mean_score": mean_score,
        "lowest_score": lowest,
        "highest_score": highest,
    }
    headlines = tuple(_headlines(survey, bands, corrected, mean_score))
    return Result("grey", values, tables, notices, _verdict(survey, bands, generic), headlines, detail=survey)


def reachable_range(survey: Survey) -> tuple[float, float]:
    """The lowest and highest score that a unanimous panel can give."""
    unanimous = normalised(survey.grading.memberships(np.linspace(LOWEST, HIGHEST, 401))) @ survey.grading.values
    covered = unanimous[~np.isnan(unanimous)]
    return (covered.min(), covered.max()) if len(covered) else (survey.score, survey.score)


def _verdict(survey: Survey, bands: CoefficientBands, generic: float | None) -> str:
    coefficient = bands.verdict(survey.score)
    floor = "at least " if bands.is_lower_bound[bands.index(survey.score)] else ""
    if abs(coefficient - 1) < 1e-9:
        effect = f"{floor}as often as"
    else:
        effect = f"{floor}{percent(abs(coefficient - 1))} {'more' if coefficient > 1 else 'less'} often than"
    sentence = f"On this survey, the equipment is expected to leak {effect} the generic figure for its type"
    if generic is None:
        return f"{sentence}."
    return f"{sentence}: {floor}{frequency(generic * coefficient)} per year, or {once_in(generic * coefficient)}."


def _headlines(
    survey: Survey, bands: CoefficientBands, corrected: float | None, mean_score: float | None
) -> Iterator[Headline]:
    meaning = "The experts' scores, graded and weighted. Its band sets the coefficient."
    yield Headline(
        "Grey score", survey.score, survey.shown(survey.score), "from 1 to 5; higher is worse", meaning, "lower"
    )
    yield Headline(
        "Correction coefficient",
        bands.verdict(survey.score),
        bands.text(survey.score).replace("at least", "≥"),
        "times the generic frequency",
        "Above 1, this equipment is expected to leak more often than the industry average.",
        "lower",
    )
    yield frequency_headline("Corrected frequency", corrected, "The generic frequency times the coefficient.")
    if mean_score is not None:
        meaning = "The weighted mean before grading. The published grading pulls it towards the middle of the scale."
        yield Headline(
            "Experts' mean score", mean_score, f"{mean_score:.3f}", "weighted, before grading", meaning, "lower"
        )


METHOD = Method(
    name="grey",
    title="Grey correction",
    question="Will this equipment leak more or less often than the industry average, given how the site is run?",
    source="Zhang, Yang, Zhu and Zhang",
    settings=(GENERIC_FREQUENCY, SCALE.preset_setting, *WEIGHT_SETTINGS, NORMALISE, *FIRMNESS_SETTINGS),
    tables=survey_tables(SCALE, BANDS),
    value_labels={
        "score": "Grey score",
        "coefficient": "Correction coefficient",
        "corrected_frequency": "Corrected leak frequency (per year)",
        "mean_score": "Experts' weighted mean score",
        "lowest_score": "Lowest score that can be reached",
        "highest_score": "Highest score that can be reached",
    }
    | what_if.VALUE_LABELS,
    outputs=OUTPUTS | what_if.OUTPUTS,
    samples=("vinyl-chloride-tank", "vinyl-chloride-tank-as-printed", "own-plant-survey"),
    compute=compute,
    what_if=what_if.what_if,
    check=lambda inputs: survey_problems(SCALE, inputs),
    work=hierarchy_work,
    presets=SCALE.preset_rows,
    blank_tables=BLANK_TABLES,
)
