"""The settings, tables and results of a thickness case."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ...maths.damage_factor import GRADES, PRIORS
from ...model.case import Case
from ...model.method import Output
from ...model.schema import Column, Table
from . import headers
from .flags import flag_labels

MAX_LOCATIONS = 50_000
THINNEST, THICKEST = 0.001, 10_000
MILLIMETRES = {"mm": 1.0, "inch": 25.4}
USUAL_ERROR_MM = 0.25
# Each class with its label, and the most years between its inspections.
CLASSES = {
    "piping_1": ("Piping class 1", 5),
    "piping_2": ("Piping class 2", 10),
    "piping_3": ("Piping class 3", 10),
    "injection_point": ("Injection point", 3),
    "vessel": ("Vessel", 10),
    "tank": ("Tank", 15),
}
CAP_WITHOUT_CLASS = 5
STRENGTHS = ("allowable", "yield_strength", "tensile_strength")
INSPECTIONS = tuple(f"inspections_{grade}" for grade in GRADES)

UNIT = Column(
    "unit",
    "Unit",
    "choice",
    "Of every wall, and per year of every rate. Import converts to it; changing it converts nothing.",
    default="mm",
    choices={"mm": "Millimetres", "inch": "Inches"},
    spellings={"in": "inch", "millimeters": "mm"},
)
SETTINGS = (
    UNIT,
    Column("as_of", "As of", "date", "The date of the plan, such as 2026-01-31. Blank is today."),
    Column(
        "reading_error",
        "Reading error",
        "number",
        "The standard deviation of one reading, in the case's unit. Blank is 0.25 mm, which is about 0.01 inch.",
        at_least=1e-4,
        at_most=100,
        takes_percent=False,
    ),
    Column(
        "alert_probability",
        "Accepted chance of a thin wall",
        "number",
        "The model's date is when the chance of being below the required wall reaches this.",
        default=0.01,
        at_least=1e-6,
        below=1,
    ),
    Column("horizon_years", "Horizon", "number", "For each chance.", "years", default=5.0, at_least=0, at_most=50),
    Column("last_until", "Must last until", "date", "Such as the next turnaround. Blank is the end of the horizon."),
    Column(
        "rate_factor",
        "Corrosion rate factor",
        "number",
        "2 means that every wall thins twice as fast from its last reading on.",
        default=1.0,
        at_least=1,
        at_most=100,
    ),
)


def _unit(case: Case) -> str:
    with suppress(ValueError):
        return str(UNIT.parse(case.settings.get(UNIT.name)))
    return str(UNIT.default)


def _wall(name: str, label: str, note: str, aliases: Sequence[str]) -> Column:
    column = Column(name, label, "number", note, at_least=THINNEST, at_most=THICKEST, takes_percent=False)
    return replace(column, aliases=tuple(aliases), measured_in=_unit)


def _strength(name: str, label: str, aliases: tuple[str, ...]) -> Column:
    note = "For the damage factor. Give all three strengths in one unit."
    return Column(name, label, "number", note, at_least=1e-3, at_most=1e12, aliases=aliases, measured_in="MPa")


_TAG = Column("tag", "Tag", required=True, aliases=headers.TAG)
_CML = Column(
    "cml", "CML", help="The condition monitoring location, within its tag.", required=True, aliases=headers.CML
)
READINGS = Table(
    "readings",
    "Readings",
    (
        _TAG,
        _CML,
        Column("date", "Date", "date", required=True, aliases=headers.DATE, until="as_of"),
        replace(
            _wall(
                "thickness",
                "Thickness",
                "In the case's unit. It may be blank where Ignore gives a reason.",
                headers.THICKNESS,
            ),
            is_expected=True,
            at_least=0,  # `checks` allows 0 or a blank only in a reading that is ignored.
            header_pattern=headers.POINT,
            of_several=min,
            by_date="date",
            excused_by="ignore",
        ),
        Column(
            "ignore",
            "Ignore",
            help="A reason to leave this reading out. N/A, None, no, 0 and a dash are no reason.",
            aliases=headers.IGNORE,
            signs="invalid|rejected|void|suspect|discarded|nominal",
        ),
    ),
    key=("tag", "cml", "date"),
    help="One row for each reading. Of one day's readings at a location, the thinnest counts.",
    required=True,
    unique=False,
)
LOCATIONS = Table(
    "locations",
    "Locations",
    (
        _TAG,
        _CML,
        _wall("required", "Required wall", "Blank takes that of its equipment.", headers.REQUIRED),
        _wall("nominal", "Nominal wall", "With Installed, it gives a rate from one reading.", headers.NOMINAL),
        Column("installed", "Installed", "date", aliases=headers.INSTALLED),
        Column(
            "restart",
            "Restart",
            "date",
            "A replacement or a change of process. Once that day has come, earlier readings are left out.",
            aliases=headers.RESTART,
        ),
        Column(
            "rate",
            "Rate to use",
            "number",
            "Per year, in place of the measured rate in the code rule. With no measured rate, it alone sets the date.",
            at_least=0,
            at_most=THICKEST,
            takes_percent=False,
            measured_in=lambda case: f"{_unit(case)}/year",
        ),
        Column("circuit", "Circuit", help="Locations that corrode alike. Blank is the tag.", aliases=headers.CIRCUIT),
        Column(
            "localized",
            "Localized",
            "flag",
            "Yes for pits or grooves, which the model leaves out.",
            aliases=("localised",),
        ),
    ),
    key=("tag", "cml"),
    help="Only for locations that need more than their equipment's row says.",
    extras=("restart", "rate", "circuit", "localized"),
    max_rows=MAX_LOCATIONS,
)
EQUIPMENT = Table(
    "equipment",
    "Equipment",
    (
        _TAG,
        Column(
            "class",
            "Class",
            "choice",
            choices={name: label for name, (label, _) in CLASSES.items()},
            spellings={f"{word}{digit}": f"piping_{digit}" for word in ("", "class ") for digit in "123"}
            | {"pressure vessel": "vessel", "storage tank": "tank"},
            aliases=headers.CLASS,
        ),
        _wall("required", "Required wall", "For its locations that have none of their own.", headers.REQUIRED),
        _strength("allowable", "Allowable stress", headers.ALLOWABLE),
        _strength("yield_strength", "Yield strength", headers.YIELD),
        _strength("tensile_strength", "Tensile strength", headers.TENSILE),
        Column(
            "confidence",
            "Confidence",
            "choice",
            "In the corrosion rate, for the damage factor: low, medium or high. Blank is low.",
            default="low",
            choices={name: name.capitalize() for name in PRIORS},
        ),
        *(
            Column(
                name,
                f"Inspections {name[-1].upper()}",
                "integer",
                "How many of this grade it has had. A is the most effective.",
                default=0,
                at_least=0,
                at_most=1_000,
            )
            for name in INSPECTIONS
        ),
    ),
    key=("tag",),
    help="The class caps the time between inspections. The strengths give the damage factor that a register takes.",
    extras=(*STRENGTHS, "confidence", *INSPECTIONS),
    max_rows=MAX_LOCATIONS,
)
TABLES = (READINGS, LOCATIONS, EQUIPMENT)

VALUE_LABELS = {
    "as_of": "As of",
    "unit": "Unit",
    "below_required": "Locations at or below the required wall",
    "overdue": "Locations overdue",
    "next_due": "Earliest due date, past or to come",
    "last_until": "Must last until",
    "will_not_last": "Locations that will not last until then",
}
OUTPUTS = {
    "locations": Output(
        "Inspection plan",
        {
            "tag": "Tag",
            "cml": "Location (CML)",
            "status": "Status",
            "due": "Due",
            "set_by": "Date set by",
            "last_read": "Last read",
            "thickness": "Last wall",
            "required": "Required wall",
            "long_term": "Long-term rate",
            "short_term": "Short-term rate",
            "rate": "Rate used",
            "life": "Life from last reading (years)",
            "code_due": "Due by the code rule",
            "model_rate": "Model's rate",
            "probability": "Chance below required",
            "model_due": "Due by the model",
            "damage_factor": "Damage factor",
            "flags": "Flags",
        },
        help="Walls are in the case's unit, and rates in that per year. The chance is that of being below the required "
        "wall at the end of the horizon. It is no leak probability. With no rate, the damage factor is a lower bound.",
        percent=("probability",),
        words={"flags": flag_labels},
        measures=("long_term", "short_term", "rate", "model_rate"),
        first=("tag", "cml", "status", "due"),
        for_readers=("tag", "cml", "status", "due", "thickness", "required", "flags"),
    ),
    "equipment": Output(
        "Equipment",
        {
            "tag": "Tag",
            "governing": "CML due first",
            "due": "Due",
            "life_left": "Shortest life left (years)",
            "damage_factor": "Largest damage factor",
        },
        help="The life left is counted from the date of the plan.",
        first=("tag", "governing", "due"),
    ),
    "findings": Output(
        "What needs a person",
        {"tag": "Tag", "cml": "CML", "kind": "Kind", "finding": "Finding", "remedy": "Remedy"},
        first=("tag", "cml", "kind"),
    ),
    "circuits": Output(
        "Circuits",
        {"name": "Circuit", "locations": "Locations", "median_rate": "Median rate", "reading_error": "Reading error"},
        "working",
        "The reading error is the stated one, pooled with the scatter of the circuit's readings.",
        measures=("median_rate", "reading_error"),
    ),
}
NOTICE_CODES = (
    *("below_required", "wild_reading", "growth", "no_reading", "no_rate", "rate_change", "rate_overridden"),
    *("survey_shift", "error_too_small", "fast", "borrowed_rate", "localized"),
    *("unit_doubtful", "rate_factor", "after_as_of", "restart_ahead", "ignored_readings", "no_class"),
    *("unused_equipment", "strengths_missing", "damage_factor_basis", "will_not_last"),
    *("was_thin", "before_installed", "recent_loss", "similar_names", "last_until_passed"),
    *("ignored_thin", "damage_factor_is_lower_bound", "unclear_reason"),
)
