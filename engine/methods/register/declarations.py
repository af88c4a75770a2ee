"""The settings, tables and results of a register."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...model.attachments import Slot
from ...model.case import Case, Row, cell_text
from ...model.method import Output
from ...model.schema import Column, Table, score_column
from ...shared import attached, headers
from ...shared.coefficients import HIGHEST, LOWEST
from ...shared.frequencies import EQUIPMENT_FACTOR, GENERIC_FREQUENCY, MANAGEMENT_FACTOR, YEARS
from ...shared.products import FrequencyCoefficient, LeakFrequencies
from ...text.units import MONEY, parse_unit

STANDING = "Commonly quoted from API RP 581 (2016), and not checked against the standard itself."
_STARTERS = (
    "The figures that come with the product are commonly quoted from API RP 581 (2016), and not checked against the "
    "standard itself. Those that you add or change are your own."
)
CONSEQUENCE_CATEGORIES = "ABCDE"

PRESETS: Mapping[str, Sequence[Row]] = {
    "types": (
        *({"name": name, "generic_frequency": 3.06e-5} for name in ("Vessel", "Exchanger", "Pump", "Pipe")),
        {"name": "Tank shell", "generic_frequency": 1e-4},
        {"name": "Tank bottom", "generic_frequency": 7.2e-4},
    ),
    "categories": (
        {"category": 1, "frequency": 3.06e-5, "consequence": 1e4},
        {"category": 2, "frequency": 3.06e-4, "consequence": 1e5},
        {"category": 3, "frequency": 3.06e-3, "consequence": 1e6},
        {"category": 4, "frequency": 3.06e-2, "consequence": 1e7},
    ),
}


def _currency(case: Case) -> str:
    """The unit in which money is imported: the case's currency if it is a known one, or else any currency."""
    typed = cell_text(case.settings.get("currency"))
    unit = parse_unit(typed)
    return typed if unit and unit.dimension == MONEY else MONEY


_FORMULA = f"A management score gives the factor 10^(offset − slope × score). {_STARTERS}"
SETTINGS = (
    Column("currency", "Currency", help="The unit of the consequences, the costs and the budget, for display."),
    Column(
        "budget",
        "Budget",
        "number",
        "The most to spend on actions, once. Blank makes no plan.",
        at_least=0,
        at_most=1e18,
        measured_in=_currency,
        is_money=True,
    ),
    Column("management_offset", "Management offset", "number", _FORMULA, default=1.0, at_least=-5, at_most=5),
    Column("management_slope", "Management slope", "number", _FORMULA, default=0.002, at_least=0, at_most=0.01),
)
_CONSEQUENCE = Column(
    "consequence",
    "Consequence",
    "number",
    "The cost of one leak.",
    at_least=0,
    at_most=1e18,
    aliases=(
        *("consequences", "consequence of failure", "cof", "financial consequence", "consequence cost"),
        *("cost of failure", "failure cost", "后果", "失效后果", "经济后果", "经济损失", "损失"),
    ),
    measured_in=_currency,
    is_money=True,
)
_TYPES = ("equipment type", "equip type", "asset type", "component type", "类型", "设备类型", "设备类别")
EQUIPMENT = Table(
    "equipment",
    "Equipment",
    (
        Column("tag", "Tag", required=True, aliases=headers.TAG),
        Column(
            "name",
            "Name",
            aliases=(
                "equipment name",
                "设备名称",
                "名称",
                "description",
                "equipment description",
                "service",
                "equipment",
            ),
        ),
        Column("area", "Area", aliases=("plant area", "process unit", "区域", "装置", "单元")),
        _CONSEQUENCE,
        Column(
            "type",
            "Type",
            help="Where the generic frequency is blank, it is taken from this type.",
            aliases=_TYPES,
            picks_from="types",
        ),
        GENERIC_FREQUENCY,
        EQUIPMENT_FACTOR,
        replace(MANAGEMENT_FACTOR, default=None),
        replace(
            score_column("management_score", "Management score", "In place of the factor; higher is better.", 0, 1_000),
            aliases=("management system score", "管理得分", "管理评分"),
        ),
        replace(
            score_column("grey_score", "Grey score", "From a survey; higher is worse.", LOWEST, HIGHEST),
            aliases=("gray score", "灰色评分", "灰色评价值"),
        ),
        Column("grey_case", "Grey case", help="The name of an attached survey, in place of a grey score."),
    ),
    key=("tag",),
    help="One row for each item. A blank factor counts as 1.",
    extras=("equipment_factor", "management_factor", "management_score", "grey_score", "grey_case"),
    required=True,
)
MECHANISMS = Table(
    "mechanisms",
    "Mechanisms",
    (
        Column("tag", "Tag", required=True, refers_to="equipment", aliases=headers.TAG),
        Column("name", "Mechanism", required=True, aliases=("damage mechanism", "失效机理", "损伤机理", "机理")),
        Column(
            "probability",
            "Probability",
            "number",
            "Of failure in the period covered.",
            at_least=0,
            at_most=1,
            aliases=("probability of failure", "failure probability", "pof", "pf", "失效概率", "概率"),
        ),
        replace(YEARS, default=None, help="The period in which the probability applies. Blank is 1."),
        Column(
            "case",
            "Attached case",
            help="The name of an attached JC or thickness case, in place of a probability.",
            aliases=("JC case",),
        ),
    ),
    key=("tag", "name"),
    help="Known damage mechanisms. For an item that has any, their sum takes the place of the generic frequency.",
    extras=("case",),
)
_SHARE_LEFT = "The share of the {} that is left afterwards: 0.2 takes 80% off. Blank is 1, no change."
ACTIONS = Table(
    "actions",
    "Actions",
    (
        Column("tag", "Tag", required=True, refers_to="equipment", aliases=headers.TAG),
        Column(
            "name",
            "Action",
            required=True,
            aliases=(
                *("action name", "measure", "mitigation", "mitigation measure", "recommendation", "task"),
                *("措施", "措施名称", "整改措施", "description"),
            ),
        ),
        Column(
            "cost",
            "Cost",
            "number",
            "Paid once.",
            required=True,
            at_least=0,
            at_most=1e18,
            aliases=("action cost", "estimated cost", "cost estimate", "price", "capex", "费用", "成本", "投资"),
            measured_in=_currency,
            is_money=True,
        ),
        # “Reduction” is no alias for these two: a reduction of 0.8 is a factor of 0.2.
        Column(
            "frequency_factor",
            "Frequency factor",
            "number",
            _SHARE_LEFT.format("leak frequency"),
            default=1.0,
            at_least=0,
            at_most=1e6,
            aliases=("frequency multiplier", "likelihood factor", "probability factor", "pof factor", "频率系数"),
        ),
        Column(
            "consequence_factor",
            "Consequence factor",
            "number",
            _SHARE_LEFT.format("consequence"),
            default=1.0,
            at_least=0,
            at_most=1e6,
            aliases=("consequence multiplier", "severity factor", "cof factor", "后果系数"),
        ),
    ),
    key=("tag", "name"),
    help="What could be done. The plan takes at most one action for an item, so give a combination a row of its own. "
    "A factor is the share that is left: 0.2 takes 80% off.",
    max_rows=20_000,
)
TYPES = Table(
    "types",
    "Types",
    (Column("name", "Type", required=True, aliases=_TYPES), replace(GENERIC_FREQUENCY, required=True)),
    key=("name",),
    help=f"The generic frequency of each type. {_STARTERS}",
    max_rows=1_000,
    preset=lambda case: PRESETS["types"],
)
CATEGORIES = Table(
    "categories",
    "Categories",
    (
        Column("category", "Category", "integer", "For consequences, 1 is A.", required=True, at_least=1, at_most=4),
        Column("frequency", "Frequency up to", "number", unit="per year", required=True, above=0),
        Column(
            "consequence", "Consequence up to", "number", required=True, above=0, measured_in=_currency, is_money=True
        ),
    ),
    key=("category",),
    help=f"The inclusive upper limits of the first four of the five categories. {_STARTERS}",
    max_rows=20,
    preset=lambda case: PRESETS["categories"],
)
TABLES = (EQUIPMENT, MECHANISMS, ACTIONS, TYPES, CATEGORIES)
BLANK_TABLES = {"equipment": [{"tag": "V-101", "type": "Vessel"}]}
SLOTS = (
    Slot(
        EQUIPMENT,
        "grey_case",
        ("grey",),
        ("grey_score",),
        "replaces their grey score or survey",
        "tag",
        FrequencyCoefficient,
        "area",
    ),
    Slot(
        MECHANISMS,
        "case",
        ("jc", "thickness"),
        ("probability", "years"),
        "becomes a mechanism of each",
        "tag",
        LeakFrequencies,
        "area",
    ),
)

VALUE_LABELS = {
    "total_frequency": "Leak frequency of the plant (per year)",
    "total_risk": "Risk of the plant (cost per year)",
    "main_items": "Items that carry 80% of the total",
    "planned_risk": "Risk after the plan (cost per year)",
    "plan_cost": "Cost of the plan",
}
OUTPUTS = {
    "plan": Output(
        "The plan",
        {
            "tag": "Tag",
            "name": "Action",
            "cost": "Cost",
            "risk_removed": "Risk removed (per year)",
            "risk_left": "Risk left (per year)",
        },
        help="The actions that remove most risk within the budget, the largest effect first.",
        money=("cost", "risk_removed", "risk_left"),
        first=("tag", "name", "cost"),
        short={"risk_removed": "Risk cut / year"},
    ),
    "equipment": Output(
        "Ranked equipment",
        {
            "rank": "Rank",
            "tag": "Tag",
            "name": "Name",
            "area": "Area",
            "risk": "Risk (cost per year)",
            "share": "Share",
            "corrected_frequency": "Corrected frequency (per year)",
            "consequence": "Consequence",
            "probability_category": "Probability category",
            "consequence_category": "Consequence category",
            "generic_frequency": "Generic frequency (per year)",
            "equipment_factor": "Equipment factor",
            "correction_factor": "Mechanism factor",
            "management_factor": "Management factor",
            "grey_coefficient": "Grey coefficient",
        },
        percent=("share",),
        money=("risk", "consequence"),
        first=("rank", "tag", "risk", "share"),
    ),
    "mechanisms": Output(
        "Mechanisms",
        {
            "tag": "Tag",
            "name": "Mechanism",
            "case": "Attached case",
            "probability": "Probability",
            "years": "Period (years)",
            "frequency": "Per year",
            "damage_factor": "Damage factor",
        },
        "working",
        "A JC case that has an age gives its frequency now, which wear-out puts above the average so far. A "
        "thickness case gives the generic frequency times the damage factor of the same tag.",
        first=("tag", "name", "frequency"),
    ),
    **attached.OUTPUTS,
    "risk_matrix": Output(
        "Items in each cell of the risk matrix",
        {"probability_category": "Probability category"}
        | {name: f"Consequence {name}" for name in CONSEQUENCE_CATEGORIES},
        "working",
        short={"probability_category": "Probability"} | {name: name for name in CONSEQUENCE_CATEGORIES},
    ),
}
NOTICE_CODES = (
    "double_counting",
    "credit_claimed",
    "missing_consequence",
    "coefficient_is_lower_bound",
    "starter_frequency",
    "joined_corrections",
    "no_plan",
    "action_not_valued",
    "factor_above_one",
    "action_without_effect",
    "free_action",
    "plan_not_proven",
    "plan_basis",
    "one_action_each",
    "money_doubtful",
    "inspection_overdue",
    "credit_withheld",
    "limit_taken_as_leak",
    *attached.NOTICE_CODES,
)
