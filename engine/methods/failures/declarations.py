"""The settings, tables and results of a failure history."""

from dataclasses import replace

from ...model.method import Output
from ...model.schema import Column, Table
from ...shared import headers
from ...text.units import MONEY

MAX_GROUPS = 2_000

SETTINGS = (
    Column("start", "Log starts", "date", "The first day that the log covers, whether or not anything failed on it."),
    Column(
        "end",
        "Log ends",
        "date",
        "The day up to which the log is complete, not that of the last failure. Hours are counted to its start.",
    ),
    Column(
        "merge_days",
        "Merge orders within",
        "number",
        "Failures of one tag that lie this close are one failure. 0 merges those of one day.",
        "days",
        default=0,
        at_least=0,
        at_most=365,
    ),
    Column("confidence", "Confidence", "number", "Of the two-sided bounds.", default=0.9, at_least=0.5, at_most=0.9999),
)


def _hours(name: str, label: str, note: str, *aliases: str) -> Column:
    return Column(name, label, "number", note, "hours", at_least=0, at_most=1e12, aliases=aliases)


def _cost(name: str, label: str, note: str, *aliases: str) -> Column:
    return Column(
        name, label, "number", note, at_least=1e-6, at_most=1e15, aliases=aliases, measured_in=MONEY, is_money=True
    )


_TAG = Column(
    "tag", "Tag", required=True, aliases=(*headers.TAG, "machine id", "machine no", "machine", "machine name")
)
_GROUP = Column(
    "group",
    "Group",
    help="Like equipment in like service. Blank is All.",
    default="All",
    aliases=("equipment type", "equipment class", "asset type", "asset class", "fleet", "设备类型", "设备类别", "分组"),
)
KIND = Column(
    "kind",
    "Counts as",
    "choice",
    required=True,
    choices={"failure": "Failure", "replacement": "Replacement", "ignore": "Ignore"},
    spellings={"故障": "failure", "失效": "failure", "更换": "replacement", "忽略": "ignore"},
)
_ORDER_TYPE = ("order type", "work order type", "wo type", "work type", "maintenance type", "工单类型", "维修类型")
_UNLESS_IGNORED = "Needed, unless the order is ignored."

EVENTS = Table(
    "events",
    "Work orders",
    (
        replace(_TAG, refers_to="assets", required=False, is_expected=True, help=_UNLESS_IGNORED),
        Column(
            "date",
            "Date",
            "date",
            _UNLESS_IGNORED,
            is_expected=True,
            aliases=(
                *("failure date", "malfunction start", "event date", "date reported", "reported date", "order date"),
                *("basic start date", "actual start date", "故障日期", "发生日期", "日期"),
                *("date time", "timestamp"),
            ),
            until="end",
        ),
        Column(
            "kind",
            "Order type",
            help="Failure, replacement, ignore, or one of the site's own order types. Blank is a failure.",
            picks_from="kinds",
            suggestions=tuple(KIND.choices.values()),
            aliases=(*_ORDER_TYPE, "event type", "type"),
            signs=(
                r"pm(0?[2-9])?|p[dp]m|(prevent(at)?ive|planned|scheduled)( \w+)?|inspection|lubrication|calibration"
                "|suspended|censored|预防性?维[修护]"
            ),
            opposites=r"corrective|breakdown|unplanned|unscheduled|fail(ed|ure)",
        ),
        _hours("down_hours", "Downtime", "", "down time", "breakdown duration", "outage", "停机时间", "停机时长"),
        replace(
            _cost("cost", "Cost", "", "total cost", "actual cost", "repair cost", "费用", "维修费用"),
            at_least=-1e15,
            help="A credit is negative.",
        ),
        Column(
            "note",
            "Note",
            aliases=("short text", "description", "fault description", "notes", "remarks", "comment", "描述", "备注"),
        ),
        Column(
            "order",
            "Order",
            help="The work order's number. An added export is matched by it, where it has one.",
            aliases=(
                *(f"{name}{suffix}" for name in ("work order", "wo") for suffix in ("", " no", " number", " id")),
                *("order no", "order number", "order id", "wonum", "工单号", "工单编号"),
            ),
        ),
    ),
    key=("tag", "date"),
    help="One row for each work order, as the maintenance system exports them.",
    extras=("down_hours", "cost", "note", "order"),
    identifier="order",
    unique=False,
)
KINDS = Table(
    "kinds",
    "Order types",
    (Column("text", "Order type", required=True, aliases=_ORDER_TYPE), KIND),
    key=("text",),
    help="What each of the site's own order types counts as. A replacement is a planned renewal, with no failure.",
    max_rows=2_000,
)
ASSETS = Table(
    "assets",
    "Assets",
    (
        _TAG,
        _GROUP,
        Column(
            "installed",
            "Installed",
            "date",
            "Blank is before the log starts.",
            aliases=("install date", "installation date", "start-up date", "commissioned", "投用日期", "安装日期"),
        ),
        Column("removed", "Removed", "date", "Blank is still there.", aliases=("removal date", "retired", "停用日期")),
        Column(
            "running",
            "Share of time running",
            "number",
            "Of the calendar time in which it is not down. Blank is 1.",
            default=1.0,
            above=0,
            at_most=1,
            aliases=("utilisation", "utilization", "duty", "运行率"),
        ),
    ),
    key=("tag",),
    help="Every tag that the log covers, with those that never failed.",
    max_rows=50_000,
    lists_all=False,
    extras=("installed", "removed", "running"),
)
_LIFE = (
    *("time to failure", "ttf", "hours to failure", "failure time", "age at failure", "life", "lifetime", "life time"),
    *("operating hours", "running hours", "run hours", "hours run", "operating time", "run time", "time in service"),
    *("state end time", "time to f or s", "survival time", "time", "寿命", "失效时间", "运行时间"),
)
_STATE = (
    *("state", "status", "f/s", "f or s", "state f or s", "f/c", "failure", "fail", "event", "failed/suspended"),
    *("censored", "right censored", "suspended", "suspension", "censor", "censoring", "是否失效"),
)
LIVES = Table(
    "lives",
    "Lives",
    (
        _GROUP,
        replace(
            _hours("hours", "Age", "At failure, or when last seen working.", *_LIFE),
            required=True,
            header_pattern="duration",
        ),
        Column(
            "failed",
            "Failed",
            "choice",
            "No for a suspension: it still worked. F and S do too.",
            required=True,
            choices={"yes": "Yes", "no": "No"},
            spellings=dict.fromkeys(("true", "1", "y", "f", "failed", "failure", "是", "失效"), "yes")
            | dict.fromkeys(
                (
                    "false",
                    "0",
                    "n",
                    "s",
                    "c",
                    "suspended",
                    "suspension",
                    "censored",
                    "right censored",
                    "running",
                    "survived",
                    "否",
                    "截尾",
                ),
                "no",
            ),
            aliases=_STATE,
            opposites=r"^(?!.*(fail|uncensor)).*(cens|susp|surviv|running|截尾)",
        ),
        Column(
            "count",
            "Units",
            "integer",
            "How many had this life. Blank is 1.",
            default=1,
            at_least=1,
            at_most=1e9,
            aliases=("quantity", "qty", "number in state", "freq", "frequency", "数量"),
        ),
        replace(_hours("entry", "Age at entry", "When watching began. Blank is 0.", "entry age"), default=0.0),
    ),
    key=("group", "hours"),
    help="In place of work orders and assets: how long each unit ran, and whether it failed.",
    extras=("count", "entry"),
    in_place_of=("events", "assets"),
    unique=False,
)
GROUPS = Table(
    "groups",
    "Costs",
    (
        Column("name", "Group", required=True),
        _cost("planned_cost", "Planned replacement", "The cost of one.", "preventive cost", "计划更换费用"),
        _cost("failure_cost", "Failure", "The cost of one, with the lost production.", "corrective cost", "故障费用"),
    ),
    key=("name",),
    help="With both costs, in any one currency, a group gets its cheapest age of replacement.",
    max_rows=MAX_GROUPS,
)
TABLES = (EVENTS, KINDS, ASSETS, LIVES, GROUPS)

_RECORD = {
    "failures": "Failures",
    "hours": "Hours run",
    "mtbf": "Mean time between failures (hours)",
    "mtbf_lower": "Its lower bound (hours)",
    "mtbf_upper": "Its upper bound (hours)",
    "availability": "Availability",
    "mttr": "Mean time to repair (hours)",
}
VALUE_LABELS = _RECORD | {"worst_tag": "Tag with the most failures"}
_SHORT = {"mtbf": "MTBF (hours)", "mttr": "MTTR (hours)"}
_LAPLACE = "The trend is Laplace's statistic: above 1.96, failures come later than a steady rate would put them."
OUTPUTS = {
    "groups": Output(
        "Groups",
        {
            "name": "Group",
            **_RECORD,
            "laplace": "Trend",
            "prior_failures": "Prior failures",
            "prior_hours": "Prior hours",
            "shape": "Weibull shape",
            "shape_lower": "Shape, lower bound",
            "shape_upper": "Shape, upper bound",
            "scale": "Weibull scale (hours)",
            "b10": "B10 life (hours)",
            "b10_lower": "B10, lower bound (hours)",
            "replace_at": "Cheapest replacement age (hours)",
            "saving": "Saving",
            "pattern": "What the lives show",
        },
        help=(
            f"{_LAPLACE} One in ten fails by the B10 life. The replacement age and its saving take the fit as true, so "
            "act on them only where the lives show wear-out."
        ),
        percent=("saving",),
        first=("name", "failures", "mtbf"),
        short=_SHORT,
        reliability=("availability",),
    ),
    "assets": Output(
        "Tags, the most failures first",
        {
            "tag": "Tag",
            "group": "Group",
            **_RECORD,
            "laplace": "Trend",
            "expected": "Failures at its group's rate",
            "down_hours": "Down by failure (hours)",
            "planned_hours": "Down for replacement (hours)",
            "cost": "Cost of failures",
        },
        help=f"{_LAPLACE} One steady tag in 40 passes that by chance.",
        money=("cost",),
        first=("tag", "group", "failures"),
        short=_SHORT,
        reliability=("availability",),
    ),
    "row_counts": Output("How the work orders were used", {"use": "Use", "rows": "Rows"}),
    "events": Output(
        "The use of each work order",
        {"row": "Row", "tag": "Tag", "date": "Date", "kind": "Order type", "use": "Use", "note": "Note"},
        "working",
        first=("row", "tag", "use"),
    ),
    "lives": Output(
        "Lives from the log",
        {
            "group": "Group",
            "tag": "Tag",
            "from": "From",
            "to": "To",
            "hours": "Hours run",
            "failed": "Failed",
            "entry": "Age at entry (hours)",
        },
        "working",
        "A life enters the fit when the merging time after a failure is over.",
        first=("group", "tag", "hours"),
    ),
}
NOTICE_CODES = (
    *("assets_missing", "outside_window", "log_shorter", "kind_blank", "merged_events", "long_downtime", "not_watched"),
    *("trend", "improving", "late_failures", "tags_differ", "wear_out", "early_failures", "no_life_fit", "few_lives"),
    *("zero_lives", "replacement", "replacement_unproven", "cost_missing", "stability"),
    *("log_gap", "downtime_blank", "fit_outlived", "similar_names", "money_doubtful"),
    *("age_unproven", "b10_beyond_lives"),
)
