"""The settings, tables and results of an allocation."""

from dataclasses import replace

from ...model.attachments import Slot
from ...model.case import Row, cell_text
from ...model.method import Output
from ...model.schema import Column, Table, score_column
from ...shared import attached, headers
from ...shared.products import Reliability

MAX_RANKED = 100  # A precedence matrix has at most this many subsystems.

SCHEME = Column(
    "scheme",
    "Scheme",
    "choice",
    "How the failures that the target allows are shared among the subsystems.",
    default="ifahp",
    choices={
        "ifahp": "Ranked criteria (IFAHP)",
        "equal": "Equal shares",
        "arinc": "Present failure rates (ARINC)",
        "feasibility": "Feasibility ratings",
        "agree": "Modules and importance (AGREE)",
    },
)
SETTINGS = (
    Column(
        "target", "Target reliability", "number", "Of the whole system, such as 0.95.", required=True, above=0, below=1
    ),
    Column(
        "mission_hours",
        "Mission time",
        "number",
        "The time over which the target applies. It turns reliabilities into failure rates.",
        "hours",
        at_least=1e-6,
        at_most=1e9,
    ),
    SCHEME,
    Column(
        "rule",
        "Rule",
        "choice",
        "The exact rule meets the target exactly. The paper's linear rule asks more than the target needs.",
        default="exact",
        choices={"exact": "Exact", "linear": "Linear, as published"},
    ),
    Column(
        "weighting",
        "Weighting",
        "choice",
        "Linear gives the paper's figures; the geometric mean is what its text states.",
        default="linear",
        choices={"linear": "Linear", "geometric_mean": "Geometric mean"},
    ),
)


_HEADERS = {
    "weight": headers.WEIGHT,
    "failure_rate": ("lambda", "λ", "失效率", "故障率"),
    "modules": ("number of modules", "parts", "模块数", "组件数"),
    "hours": ("operating hours", "running hours", "工作时间", "运行时间"),
    "intricacy": ("complexity", "复杂度", "复杂程度"),
    "state_of_art": ("技术水平", "技术成熟度"),
    "environment": ("环境条件", "环境"),
}


def _amount(name: str, label: str, note: str, unit: str = "") -> Column:
    return Column(name, label, "number", note, unit, at_least=1e-15, at_most=1e12, aliases=_HEADERS[name])


def _rating(name: str, label: str, ten: str) -> Column:
    return replace(
        score_column(name, label, f"From 1 to 10, where 10 is {ten}.", 1, 10), aliases=_HEADERS.get(name, ())
    )


SCHEME_COLUMNS = {
    "ifahp": (_amount("weight", "Weight", "Used where there are no criteria. More weight allows fewer failures."),),
    "equal": (),
    "arinc": (_amount("failure_rate", "Failure rate", "As observed or estimated now.", "per hour"),),
    "feasibility": (
        _rating("intricacy", "Intricacy", "the most intricate"),
        _rating("state_of_art", "State of the art", "the least proven"),
        _rating("operating_time", "Operating time", "the whole mission"),
        _rating("environment", "Environment", "the harshest"),
    ),
    "agree": (
        _amount("modules", "Modules", "How many parts it has."),
        Column(
            "importance",
            "Importance",
            "number",
            "The chance that its failure fails the system.",
            at_least=1e-6,
            at_most=1,
            aliases=("重要度",),
        ),
        replace(_amount("hours", "Hours", "How long it runs during the mission."), measured_in="hours"),
    ),
}

SUBSYSTEMS = Table(
    "subsystems",
    "Subsystems",
    (
        Column(
            "name", "Name", required=True, aliases=("subsystem", "subsystem name", "子系统", "分系统", *headers.NAME)
        ),
        Column(
            "predicted",
            "Predicted reliability",
            "number",
            "What the design is expected to achieve.",
            aliases=("预计可靠度",),
            at_least=0,
            at_most=1,
        ),
        Column("case", "Attached prediction", help="The name of an attached prediction, in place of a typed one."),
        *(column for columns in SCHEME_COLUMNS.values() for column in columns),
    ),
    key=("name",),
    help="The parts of the system, all of which must work.",
    required=True,
    max_rows=1_000,
)
_RANK = Column(
    "rank",
    "Rank",
    "number",
    "1 is the most important; equal ranks tie.",
    at_least=1,
    at_most=1e6,
    aliases=("ranking", "排序", "排名"),
)
CRITERIA = Table(
    "criteria",
    "Criteria",
    (Column("name", "Name", required=True, aliases=("criterion", "准则", "影响因素", *headers.NAME)), _RANK),
    key=("name",),
    help="What the subsystems are judged on. Rank 1 is the most important; equal ranks tie.",
    max_rows=50,
)
RANKS = Table(
    "ranks",
    "Ranks",
    (Column("subsystem", "Subsystem", required=True, refers_to="subsystems", aliases=("子系统", "分系统")),),
    key=("subsystem",),
    help="Under each criterion, rank 1 is the subsystem that should be the most reliable.",
    max_rows=SUBSYSTEMS.max_rows,
    open_column=replace(_RANK, name="criterion", label="Criterion", aliases=()),
    open_columns_from="criteria",
)


def _compared_table(row: Row) -> str:
    return "subsystems" if cell_text(row.get("criterion")) else "criteria"


PRECEDENCES = Table(
    "precedences",
    "Precedences",
    (
        Column("a", "First item", required=True, aliases=headers.FIRST, refers_to=_compared_table),
        Column("b", "Second item", required=True, aliases=headers.SECOND, refers_to=_compared_table),
        Column(
            "value",
            "Precedence",
            "number",
            "1 if the first matters more, 0.5 for a tie, else 0.",
            at_least=0,
            at_most=1,
        ),
        Column("criterion", "Under criterion", help="Blank where the two are criteria.", refers_to="criteria"),
    ),
    key=("a", "b", "criterion"),
    help="The three-scale matrix. Where it is filled in, it takes the place of the ranks.",
    unique=False,
    max_rows=50_000,
    pairs="complementary",
)

TABLES = (SUBSYSTEMS, CRITERIA, RANKS, PRECEDENCES)
SLOTS = (
    Slot(
        SUBSYSTEMS,
        "case",
        ("prediction",),
        ("predicted",),
        "replaces their predicted reliability, and is taken over the allocation's mission time",
        "subsystem",
        Reliability,
    ),
)
BLANK_SETTINGS = {"scheme": "equal"}
BLANK_TABLES = {"subsystems": [{"name": f"Subsystem {number}"} for number in (1, 2, 3)]}

VALUE_LABELS = {
    "reliability": "Product of the allocated reliabilities",
    "predicted_reliability": "Predicted reliability of the system",
    "short": "Subsystems that fall short",
}
_MATRIX = {"under": "Under criterion", "name": "Item"}
_PRECEDENCE = _MATRIX | {"row_sum": "Row sum"}
OUTPUTS = {
    "allocation": Output(
        "Allocation",
        {
            "name": "Subsystem",
            "weight": "Weight",
            "share": "Share of failures",
            "unreliability": "Allowed failure probability",
            "reliability": "Allocated reliability",
            "failure_rate": "Allowed failure rate (per hour)",
            "mtbf": "Mean time between failures (hours)",
            "predicted": "Predicted reliability",
            "margin": "Margin",
            "predicted_lower": "Prediction, lower end",
            "predicted_upper": "Prediction, upper end",
        },
        percent=("share",),
        reliability=("reliability", "predicted", "predicted_lower", "predicted_upper"),
        first=("name", "reliability"),
        short={"mtbf": "MTBF (hours)"},
    ),
    "schemes": Output(
        "Allocated reliability by each scheme that the data allows",
        {"name": "Subsystem", **SCHEME.choices},
        reliability=tuple(SCHEME.choices),
    ),
    "criteria": Output("Weights of the criteria", {"name": "Criterion", "weight": "Weight"}, "working"),
    "weights_by_criterion": Output(
        "What each criterion adds to each subsystem's weight", {"name": "Subsystem"}, "working"
    ),
    "criteria_precedence": Output("Precedence matrix of the criteria", _PRECEDENCE, "working"),
    "criteria_consistent": Output("Consistent matrix of the criteria", _MATRIX, "working"),
    "subsystem_precedence": Output(
        "Precedence matrices of the subsystems", _PRECEDENCE, "working", first=("under", "name", "row_sum")
    ),
    "subsystem_consistent": Output("Consistent matrices of the subsystems", _MATRIX, "working"),
    **attached.OUTPUTS,
}
NOTICE_CODES = (
    *("falls_short", "over_allocated", "circular_preferences", "ranks_unused", "weights_unused", "drivers_of"),
    *("may_fall_short", "mission_taken", "hours_differ", *attached.NOTICE_CODES),
)
