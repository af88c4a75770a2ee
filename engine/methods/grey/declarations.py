"""The settings, tables and results of a grey correction."""

from ...maths.grading import Grade
from ...model.schema import Column, Table
from ...shared.coefficients import HIGHEST, LOWEST, PUBLISHED_BANDS
from ...shared.frequencies import GENERIC_FREQUENCY
from ...shared.hierarchy.declarations import SETTINGS as WEIGHT_SETTINGS
from ...shared.survey import declarations as survey
from ...shared.survey import what_if

_NAMES = ("low", "general", "higher", "high", "very high")

SCALE = survey.SurveyScale(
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
    preset=lambda case: PUBLISHED_BANDS,
)


SETTINGS = (GENERIC_FREQUENCY, SCALE.preset_setting, *WEIGHT_SETTINGS, survey.NORMALISE, *survey.FIRMNESS_SETTINGS)
TABLES = survey.survey_tables(SCALE, BANDS)
BLANK_TABLES = survey.BLANK_TABLES

VALUE_LABELS = {
    "score": "Grey score",
    "coefficient": "Correction coefficient",
    "corrected_frequency": "Corrected leak frequency (per year)",
    "mean_score": "Experts' weighted mean score",
    "lowest_score": "Lowest score that can be reached",
    "highest_score": "Highest score that can be reached",
} | what_if.VALUE_LABELS
OUTPUTS = survey.OUTPUTS
NOTICE_CODES = (*survey.NOTICE_CODES, "coefficient_is_lower_bound", "worse_score_counts_less")
