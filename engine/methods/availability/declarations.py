"""The settings, tables and results of a train's availability."""

from dataclasses import replace

from ...model.attachments import Slot
from ...model.method import Output
from ...model.schema import Column, Table
from ...shared import attached, headers
from ...shared.money import money_unit
from ...shared.products import FailureRecords
from ...shared.unit_rows import COUNT, GROUP, NAME, REQUIRED, SPARING

RATE = Column(
    "rate",
    "Nameplate rate",
    "number",
    "What the train makes while nothing is down.",
    "tonnes per hour",
    required=True,
    at_least=1e-6,
    at_most=1e6,
)
SETTINGS = (
    RATE,
    Column(
        "margin",
        "Margin per tonne",
        "number",
        "The money that a lost tonne costs: its price less its variable cost. Blank or 0 gives no paybacks.",
        at_least=0,
        at_most=1e12,
        is_money=True,
    ),
    Column("currency", "Currency", help="The unit of the margin and the costs, for display."),
    Column(
        "planned_days",
        "Planned stops",
        "number",
        "When the whole plant stands by plan. They shorten the year, and are no part of the loss.",
        "days a year",
        default=0,
        at_least=0,
        at_most=360,
        takes_percent=False,
    ),
    Column(
        "seed", "Seed", "integer", "The same seed gives the same figures.", default=1, at_least=0, at_most=2**32 - 1
    ),
)

_SECTION_HEADERS = ("section name", "plant section", "process step", "stage", "area", "工段", "工序")
CAPACITY = Column(
    "capacity",
    "Capacity",
    "number",
    "The most that it can carry, as a share of the nameplate, such as 1.1 or 110%. Blank is 1.",
    default=1.0,
    at_least=0.01,
    at_most=10,
    aliases=("relative capacity", "产能系数"),
)
BUFFER_HOURS = Column(
    "buffer_hours",
    "Tank after it",
    "number",
    "Its working volume, in hours of nameplate flow. Blank is no tank.",
    "hours",
    default=0.0,
    at_least=0,
    at_most=10_000,
    takes_percent=False,
    aliases=("buffer", "tank", "storage", "tank hours", "storage hours", "缓冲时间"),
)
SECTIONS = Table(
    "sections",
    "Sections",
    (
        Column("name", "Name", required=True, aliases=("section", *_SECTION_HEADERS, *headers.NAME)),
        CAPACITY,
        BUFFER_HOURS,
    ),
    key=("name",),
    help="In the order of flow, each with the tank after it. With none, the units are one section with no tank.",
    max_rows=100,
)

MTBF = Column(
    "mtbf",
    "MTBF",
    "number",
    "The mean running time between failures of one unit.",
    "hours",
    at_least=0.01,
    at_most=1e12,
    takes_percent=False,
    aliases=("mean time between failures", "mttf", "mean time to failure", "平均故障间隔时间", "平均无故障时间"),
)
REPAIR_HOURS = Column(
    "repair_hours",
    "Repair",
    "number",
    "The mean time from a failure to running again, with waiting and restart. Blank takes the attached history's.",
    "hours",
    at_least=0.001,
    at_most=1e6,
    takes_percent=False,
    aliases=("mttr", "repair time", "mean time to repair", "mean downtime", "mdt", "平均修复时间", "平均维修时间"),
)
_SECTION = Column("section", "Section", refers_to="sections", aliases=_SECTION_HEADERS)
UNITS = Table(
    "units",
    "Units",
    (
        NAME,
        _SECTION,
        COUNT,
        REQUIRED,
        MTBF,
        REPAIR_HOURS,
        Column("case", "Attached history", help="The name of an attached failure history, in place of the MTBF."),
        GROUP,
        *SPARING,
        Column("partial", "Part load", "flag", "Yes if fewer than are needed still carry their part. Blank is no."),
        Column(
            "failures",
            "Failures behind it",
            "number",
            "How many failures a typed MTBF rests on. Where they are few, the result says how far it could move.",
            at_least=0,
            at_most=1e12,
        ),
    ),
    key=("name",),
    help="One row for each kind of unit. An attached history gives its rows their MTBF, and any blank repair time.",
    required=True,
    max_rows=500,
    extras=("start_probability", "common_cause", "partial", "failures", "case", "group"),
)

_UNCHANGED = "The new value. Blank leaves it as it is."
UNIT_CHANGES = tuple(replace(each, default=None, help=_UNCHANGED) for each in (COUNT, MTBF, REPAIR_HOURS))
SECTION_CHANGES = tuple(replace(each, default=None, help=_UNCHANGED) for each in (CAPACITY, BUFFER_HOURS))
OPTIONS = Table(
    "options",
    "Options",
    (
        Column("name", "Option", required=True, aliases=("option name", "measure", "project", "方案")),
        Column(
            "cost",
            "Cost",
            "number",
            "Paid once. Blank gives no payback.",
            at_least=0,
            at_most=1e18,
            is_money=True,
            measured_in=money_unit,
            aliases=("capex", "investment", "price", "费用", "投资"),
        ),
        Column("unit", "Unit", refers_to="units"),
        _SECTION,
        *UNIT_CHANGES,
        *SECTION_CHANGES,
    ),
    key=("name",),
    help="What you could buy, as new values for a unit or a section. Rows of one name are one option; their costs add.",
    unique=False,
    lists_all=False,
    max_rows=200,
    extras=("mtbf", "capacity"),
)
TABLES = (UNITS, SECTIONS, OPTIONS)
SLOTS = (
    Slot(
        UNITS,
        "case",
        ("failures",),
        ("mtbf", "failures"),
        "gives their MTBF, and any blank repair time, from the group of the same name or the one under Its group",
        "unit",
        FailureRecords,
        grouped_by="section",
        qualified_by=("group",),
    ),
)
BLANK_TABLES = {"units": [{"name": "Unit 1"}]}

VALUE_LABELS = {
    "availability": "Availability, as a share of the nameplate",
    "loss": "Loss, as a share of the nameplate",
    "loss_error": "Standard error of the loss",
    "loss_without_buffers": "Loss with no tanks",
    "lost_tonnes": "Production lost (tonnes a year)",
    "lost_money": "Margin lost a year",
    "bad_year": "Loss that one year in ten exceeds",
    "best_option": "Best buy among the options",
    "years": "Years simulated",
}
GAIN_COLUMNS = {
    "gain_tonnes": "Gain (tonnes a year)",
    "gain_error": "Standard error (tonnes a year)",
    "gain_money": "Margin gained a year",
}
GAIN_HEADINGS = {"gain_tonnes": "Gain (t a year)", "gain_error": "Error (t)"}
OUTPUTS = {
    "options": Output(
        "Options, the best buy first",
        {
            "name": "Option",
            "cost": "Cost",
            **GAIN_COLUMNS,
            "payback_years": "Payback (years)",
            "loss": "Loss with it",
            "remark": "Remark",
        },
        help="Each option is taken alone, so their gains need not add up.",
        percent=("loss",),
        money=("cost", "gain_tonnes", "gain_error", "gain_money"),
        first=("name", "payback_years"),
        for_readers=("name", "cost", "gain_tonnes", "gain_money", "payback_years", "remark"),
        short=GAIN_HEADINGS,
    ),
    "units": Output(
        "Units, the costliest first",
        {
            "name": "Unit",
            "section": "Section",
            "mtbf": "MTBF (hours)",
            "repair_hours": "Repair (hours)",
            "availability": "Mean share of its duty",
            "stops_per_year": "Stops or slowdowns a year",
            "gain_if_perfect": "Gain if it never failed (tonnes a year)",
            "gain_error": GAIN_COLUMNS["gain_error"],
            "remark": "Remark",
        },
        help="Stops overlap, and tanks hide some of them, so the gains need not add up to the loss.",
        reliability=("availability",),
        money=("gain_if_perfect", "gain_error"),
        first=("name", "gain_if_perfect"),
        for_readers=("name", "section", "stops_per_year", "gain_if_perfect", "remark"),
        short={"gain_if_perfect": "To gain (t a year)", "gain_error": GAIN_HEADINGS["gain_error"]},
    ),
    "few_failures": Output(
        "Rates that rest on few failures",
        {
            "name": "Units",
            "failures": "Failures",
            "least_tonnes": "Least loss (tonnes a year)",
            "most_tonnes": "Most loss (tonnes a year)",
        },
        "working",
        "The train's loss with this rate alone at each end of its 90% credible interval.",
        money=("least_tonnes", "most_tonnes"),
    ),
    **attached.OUTPUTS,
}
NOTICE_CODES = (
    *("loss_is_bound", "loss_imprecise", "simulated", "no_bad_year", "few_failures"),
    *("buffer_cannot_refill", "below_nameplate", "slow_repair", "sparing_unused", "ideal_spares"),
    *("trend", "wear_out", "source", "cost_missing", "close_call", "assumptions", "trials_left_out"),
    "money_doubtful",
    *attached.NOTICE_CODES,
)
