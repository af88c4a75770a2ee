"""The settings, tables and results of a prediction."""

from dataclasses import replace

from ...model.attachments import Slot
from ...model.method import Output
from ...model.schema import Column, Table
from ...shared import attached
from ...shared.products import FailureRecords
from ...shared.unit_rows import COUNT, GROUP, NAME, REQUIRED, SPARING

MISSION_HOURS = Column(
    "mission_hours",
    "Mission time",
    "number",
    "How long it must run.",
    "hours",
    required=True,
    at_least=1e-6,
    at_most=1e9,
)
SETTINGS = (
    MISSION_HOURS,
    Column(
        "confidence",
        "Confidence",
        "number",
        "The probability inside the credible interval.",
        default=0.9,
        at_least=0.01,
        at_most=0.9999,
    ),
    Column(
        "target",
        "Target reliability",
        "number",
        "What-if finds the mission time at which this is lost.",
        default=0.9,
        above=0,
        below=1,
    ),
)

_EVIDENCE = {
    "failures": ("Failures", "Seen among this row's units."),
    "hours": ("Hours run", "Summed over this row's units."),
    "prior_failures": ("Prior failures", "Earlier knowledge, counted as so many failures. More makes it weigh more."),
    "prior_hours": ("Prior hours", "The hours in which those prior failures occurred."),
}
_HEADERS = {
    "failures": (
        *("number of failures", "no of failures", "failure count", "observed failures", "total failures"),
        *("失效次数", "故障次数", "失效数", "故障数"),
    ),
    "hours": (
        *("operating hours", "running hours", "run hours", "service hours", "hours in service", "total hours"),
        *(
            "operating time",
            "running time",
            "run time",
            "time in service",
            "运行时间",
            "累计运行时间",
            "运行小时",
            "工作时间",
        ),
    ),
    "prior_failures": ("先验失效次数", "先验故障次数"),
    "prior_hours": ("prior time", "先验时间", "先验运行时间"),
}
FUZZY = tuple(
    Column(
        name,
        label,
        "number",
        note,
        at_least=0,
        at_most=1e12,
        aliases=_HEADERS[name],
        measured_in="hours" if name.endswith("hours") else "",
    )
    for name, (label, note) in _EVIDENCE.items()
)
RANGES = tuple(
    replace(
        column,
        name=f"{column.name}_{end}",
        label=f"{column.label}, {word}",
        help=f"The {word} that it could be.",
        aliases=(),
    )
    for column in FUZZY
    for end, word in (("low", "least"), ("high", "most"))
)
# Failure history fills these in, so that its doubts stay with the figures.
ORIGIN = (
    Column("source", "Source", help="Where the failures and hours came from."),
    Column("fleet", "Fleet", help="Whose failures it draws on: a fleet, or “fleet / tag” for a part of one."),
    Column(
        "prior_includes_record", "Prior includes them", "flag", "Yes if the prior was fitted to these failures too."
    ),
    Column("wears_out", "Wears out", "flag", "Yes if the record shows a rate that rises with age."),
    Column("worsens", "Worsens", "flag", "Yes if the record shows failures getting more frequent."),
)
FOLLOWING = (
    Column("case", "Attached history", help="The name of an attached failure history, in place of failures and hours."),
    GROUP,
)
UNITS = Table(
    "units",
    "Units",
    (
        NAME,
        COUNT,
        REQUIRED,
        *SPARING,
        *FUZZY,
        Column(
            "prior_reliability",
            "Prior reliability",
            "number",
            "Of one unit over the prior's period, in place of prior hours.",
            above=0,
            below=1,
        ),
        replace(
            MISSION_HOURS,
            name="prior_mission_hours",
            label="Prior's period",
            help="The time for which the prior reliability holds. Blank is the mission time.",
            required=False,
        ),
        *RANGES,
        *ORIGIN,
        *FOLLOWING,
    ),
    key=("name",),
    help="One row for each kind of unit. The system needs every row.",
    required=True,
    max_rows=500,
    extras=(
        "prior_reliability",
        "prior_mission_hours",
        *(column.name for column in (*SPARING, *RANGES, *ORIGIN, *FOLLOWING) if column.name != "standby"),
    ),
)
TABLES = (UNITS,)
SLOTS = (
    Slot(
        UNITS,
        "case",
        ("failures",),
        ("failures", "hours", "failures_low", "failures_high", "hours_low", "hours_high"),
        "replaces their failures and hours with those of the group of the same name, or of the one under Its group",
        "unit",
        FailureRecords,
        qualified_by=("group",),
    ),
)
BLANK_TABLES = {"units": [{"name": "Unit 1"}]}

VALUE_LABELS = {
    "reliability": "Reliability of the system",
    "unreliability": "Chance of failure",
    "lower": "Lower end of the credible interval",
    "upper": "Upper end of the credible interval",
    "best_spare": "Unit whose spare helps most",
    "target_hours": "Mission time at which the target is lost (hours)",
}
OUTPUTS = {
    "units": Output(
        "Units",
        {
            "name": "Unit",
            "failure_rate": "Failure rate (per hour)",
            "rate_lower": "Rate, lower end",
            "rate_upper": "Rate, upper end",
            "unit_reliability": "Reliability of one",
            "reliability": "Reliability of the row",
            "share": "Share of the unreliability",
        },
        percent=("share",),
        reliability=("unit_reliability", "reliability"),
        first=("name", "reliability"),
    ),
    "posteriors": Output(
        "Prior and updated Gamma parameters",
        {
            "name": "Unit",
            "prior_failures": "Prior failures",
            "prior_hours": "Prior hours",
            "failures": "Prior and seen failures",
            "hours": "Prior and run hours",
        },
        "working",
    ),
    "alpha_cuts": Output(
        "Range of the reliability at each membership level",
        {"alpha": "Membership level", "low": "Lowest", "high": "Highest"},
        "working",
        "Level 0 takes the whole range of every input, and level 1 only its likeliest value.",
        reliability=("low", "high"),
    ),
    **attached.OUTPUTS,
}
NOTICE_CODES = (
    "failures_blank",
    "prior_without_hours",
    "prior_covers_mission",
    "prior_only",
    "jeffreys_prior",
    "target_out_of_reach",
    *("not_repaired", "repair_could_change", "ideal_spares", "sparing_unused", "common_cause_helps"),
    *("wear_out", "trend", "counted_twice", "source", "source_edited"),
    *attached.NOTICE_CODES,
)
