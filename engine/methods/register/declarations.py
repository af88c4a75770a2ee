"""The settings, tables and results of a register."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from ...model.attachments import Slot
from ...model.method import Output
from ...model.schema import Column, Table, score_column
from ...shared import attached, headers
from ...shared.coefficients import HIGHEST, LOWEST
from ...shared.frequencies import EQUIPMENT_FACTOR, GENERIC_FREQUENCY, MANAGEMENT_FACTOR, YEARS
from ...shared.money import money_unit
from ...shared.products import FrequencyCoefficient, LeakFrequencies
from .starters import HOLE_SIZES, PRESETS

STANDING = "Commonly quoted from API RP 581 (2016), and not checked against the standard itself."
_STARTERS = (
    "The figures that come with the product are commonly quoted from API RP 581 (2016), and not checked against the "
    "standard itself. Those that you add or change are your own."
)
CONSEQUENCE_CATEGORIES = "ABCDE"
CYCLE_YEARS = 4  # from one turnaround to the next, where the case does not say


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
        measured_in=money_unit,
        is_money=True,
    ),
    Column("management_offset", "Management offset", "number", _FORMULA, default=1.0, at_least=-5, at_most=5),
    Column("management_slope", "Management slope", "number", _FORMULA, default=0.002, at_least=0, at_most=0.01),
    Column(
        "as_of",
        "Review date",
        "date",
        "The date for which the items are judged. Blank is the latest date of the attached thickness cases, or today.",
    ),
    Column("turnaround", "Next turnaround", "date", "What falls due before this date cannot wait for it."),
    Column(
        "following_turnaround",
        "Following turnaround",
        "date",
        f"What falls due before this date belongs in the next turnaround. Blank is {CYCLE_YEARS} years after that.",
    ),
    Column(
        "tolerable_risk",
        "Tolerable risk",
        "number",
        "The most risk that the site tolerates from one item, as a cost per year. There is no default.",
        above=0,
        at_most=1e18,
        measured_in=money_unit,
        is_money=True,
    ),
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
    measured_in=money_unit,
    is_money=True,
)
_LETTER = Column(
    "consequence_category",
    "Consequence category",
    "choice",
    "From A, the least, to E. It counts as the category's upper limit, and E as ten times D's. A cost comes first.",
    choices={letter: letter for letter in CONSEQUENCE_CATEGORIES},
    spellings={form.format(letter): letter for letter in CONSEQUENCE_CATEGORIES for form in ("category {}", "{}级")},
    aliases=(
        *("consequence class", "consequence rating", "cof category", "cof class", "severity category"),
        *("后果等级", "后果类别", "失效后果等级"),
    ),
)
_FLUID = Column(
    "fluid",
    "Fluid",
    aliases=(
        *("process fluid", "service fluid", "representative fluid", "fluid name", "medium", "process medium"),
        *(
            "substance",
            "chemical",
            "contents",
            "product",
            "介质",
            "工作介质",
            "介质名称",
            "主要介质",
            "物料",
            "物料名称",
        ),
    ),
)
_INVENTORY = Column(
    "inventory",
    "Inventory",
    "number",
    "How much of its fluid could escape. Blank takes the fluid's worst rule.",
    "tonnes",
    at_least=0,
    at_most=1e9,
    takes_percent=False,
    aliases=(
        *("fluid inventory", "inventory mass", "fluid mass", "holdup", "liquid holdup", "mass"),
        *("存量", "藏量", "储量", "介质存量", "物料存量", "储存量", "最大储量"),
    ),
)
_TYPES = (
    "equipment type",
    "equip type",
    "asset type",
    "component type",
    "equipment class",
    "asset class",
    "类型",
    "设备类型",
    "设备类别",
)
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
                "service description",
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
        replace(_FLUID, help="With no cost and no category, the consequence is the fluid's rule.", picks_from="fluids"),
        _INVENTORY,
        _LETTER,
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
        Column(
            "quantity",
            "Quantity",
            "number",
            "It multiplies the generic frequency, so that a row can be 8 flanges or 85 m of pipe. Blank is 1.",
            default=1.0,
            at_least=1e-6,
            at_most=1e9,
            takes_percent=False,
            aliases=("qty", "count", "parts count", "number of items", "no off", "数量", "台数", "件数"),
        ),
        Column(
            "section",
            "Section",
            help="The part of the plant whose leak frequencies are added up by hole size. Blank is the tag.",
            aliases=("isolatable section", "isolation section", "segment", "隔离段", "隔离单元", "管段"),
        ),
        Column(
            "last_inspected",
            "Last inspected",
            "date",
            "With an interval, it gives a date by which the item is due.",
            aliases=(
                *("last inspection", "last inspection date", "date of last inspection", "date last inspected"),
                *("last insp", "last insp date", "inspection date", "上次检验日期", "上次检验", "上次检验时间"),
                *("最近检验日期", "上次检查日期", "检验日期"),
            ),
        ),
        Column(
            "interval_years",
            "Inspection interval",
            "number",
            "The longest time from one inspection to the next, by law or by the site's rule.",
            "years",
            above=0,
            at_most=100,
            takes_percent=False,
            aliases=("interval", "insp interval", "inspection period", "检验周期", "检验间隔", "检查周期"),
        ),
    ),
    key=("tag",),
    help="One row for each item. A blank factor counts as 1.",
    extras=(
        *("equipment_factor", "management_factor", "management_score", "grey_score", "grey_case", "fluid"),
        *("inventory", "consequence_category", "quantity", "section", "last_inspected", "interval_years"),
    ),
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
            measured_in=money_unit,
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
TYPE_NAMES = Table(
    "type_names",
    "Other names of types",
    (
        Column("name", "Your name", required=True, aliases=("other name", "site name", "alias")),
        Column("type", "Counts as", required=True, aliases=_TYPES, picks_from="types"),
    ),
    key=("name",),
    help="The site's own names for types. An item takes the frequency and the hole sizes of the type that its name "
    "counts as, unless that name is itself under Types.",
    max_rows=2_000,
)
CATEGORIES = Table(
    "categories",
    "Categories",
    (
        Column("category", "Category", "integer", "For consequences, 1 is A.", required=True, at_least=1, at_most=4),
        Column("frequency", "Frequency up to", "number", unit="per year", required=True, above=0),
        Column(
            "consequence", "Consequence up to", "number", required=True, above=0, measured_in=money_unit, is_money=True
        ),
    ),
    key=("category",),
    help=f"The inclusive upper limits of the first four of the five categories. {_STARTERS}",
    max_rows=20,
    preset=lambda case: PRESETS["categories"],
)
FLUIDS = Table(
    "fluids",
    "Fluids",
    (
        replace(_FLUID, required=True),
        replace(
            _INVENTORY,
            name="inventory_from",
            label="Inventory from",
            help="The rule holds from this inventory up to the fluid's next rule. Blank is 0.",
            default=0.0,
            aliases=("from inventory", "minimum inventory", "threshold", "threshold quantity", "存量下限", "临界量"),
        ),
        replace(_LETTER, help="From A, the least, to E, in place of a cost.", aliases=(*_LETTER.aliases, "category")),
        _CONSEQUENCE,
    ),
    key=("fluid", "inventory_from"),
    help="The site's own rules for the consequence of a leak, by fluid and inventory. The product has none of its own.",
    unique=False,  # `checks` finds two rules for one inventory, however the fluid is spelled.
    max_rows=5_000,
)
LIMITS = Table(
    "limits",
    "Limits",
    (
        replace(_LETTER, help="From A, the least, to E.", required=True, aliases=(*_LETTER.aliases, "category")),
        Column(
            "frequency",
            "Tolerable frequency",
            "number",
            "The most leaks a year that the site tolerates from one such item.",
            "per year",
            required=True,
            at_least=1e-30,
            at_most=1_000,
            aliases=("limit", "frequency limit", "maximum frequency", "可接受频率", "可容许频率", "频率上限"),
        ),
    ),
    key=("consequence_category",),
    help="The site's own limits. An item that leaks more often than its limit is intolerable. There is no default.",
    max_rows=20,
)
HOLES = Table(
    "holes",
    "Hole sizes",
    (Column("type", "Type", required=True, aliases=_TYPES, picks_from="types"),),
    key=("type",),
    help="How the leaks of each type divide among hole sizes, with a column for each size. A row is rescaled to "
    "shares, so it may hold frequencies or percentages. The rows that come with the product are those of two open "
    "implementations of API RP 581.",
    max_rows=1_000,
    open_column=Column("size", "Hole size", "number", "Its frequency or share. Blank is 0.", at_least=0, at_most=1e9),
    preset=lambda case: PRESETS["holes"],
)
TABLES = (EQUIPMENT, MECHANISMS, ACTIONS, TYPES, CATEGORIES, FLUIDS, LIMITS, HOLES, TYPE_NAMES)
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
        shares_date_with=("thickness",),
        dated_by={"jc": "age_on"},
    ),
)

VALUE_LABELS = {
    "total_frequency": "Leak frequency of the plant (per year)",
    "total_risk": "Risk of the plant (cost per year)",
    "main_items": "Items that carry 80% of the total",
    "planned_risk": "Risk after the plan (cost per year)",
    "plan_cost": "Cost of the plan",
    "as_of": "Review date",
    "intolerable": "Intolerable items",
    "not_judged": "Items that could not be judged",
    "intolerable_at_turnaround": "Intolerable items at the turnaround",
    "risk_at_turnaround": "Risk at the turnaround (cost per year)",
    "intolerable_after_plan": "Intolerable items after the plan",
    "cost_to_tolerate": "Cost of clearing the intolerable items that a listed action can clear",
    "risk_if_postponed": "Risk at a turnaround that is a year later (cost per year)",
    "intolerable_if_postponed": "Intolerable items at a turnaround that is a year later",
}
SCOPES = {
    "now": "Now",
    "before": "Before the turnaround",
    "at": "At the turnaround",
    "later": "Later",
    "undated": "Undated",
}
DUE_BY = {"risk": "Its limit", "walls": "Its walls", "interval": "Its interval"}
_SCOPE_WORDS: Mapping[str, Callable[[str], str]] = {
    "scope": lambda name: SCOPES.get(name, name),
    "due_by": lambda name: DUE_BY.get(name, name),
}
OUTPUTS = {
    "scope": Output(
        "Scope",
        {
            "tag": "Tag",
            "name": "Name",
            "area": "Area",
            "scope": "Scope",
            "due": "Due",
            "due_by": "Set by",
            "reason": "Reason",
            "action": "Action in the plan",
            "corrected_frequency": "Corrected frequency (per year)",
            "limit": "Limit (per year)",
        },
        help="Every item, the most urgent first. It is due on the earliest of three dates: when it passes its limit, "
        "when its walls are due, and when its inspection interval ends. The plan's actions move no date.",
        words=_SCOPE_WORDS,
        first=("tag", "scope", "due"),
        for_readers=("tag", "name", "scope", "due", "reason"),
    ),
    "plan": Output(
        "The plan",
        {
            "tag": "Tag",
            "name": "Action",
            "cost": "Cost",
            "risk_removed": "Risk removed (per year)",
            "risk_left": "Risk left (per year)",
            "payback_years": "Payback (years)",
        },
        help="The actions that the budget buys: first against what is intolerable, then against the most risk. Payback "
        "is the cost over the risk removed.",
        money=("cost", "risk_removed", "risk_left"),
        first=("tag", "name", "cost"),
        short={"risk_removed": "Risk cut / year"},
        for_readers=("tag", "name", "cost", "risk_removed", "payback_years"),
        is_decision=True,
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
            "limit": "Limit (per year)",
            "intolerable_from": "Intolerable from",
            "due": "Due",
            "due_by": "Set by",
            "scope": "Scope",
            "risk_at_turnaround": "Risk at the turnaround (cost per year)",
        },
        words=_SCOPE_WORDS,
        percent=("share",),
        money=("risk", "consequence", "risk_at_turnaround"),
        first=("rank", "tag", "risk", "share"),
        for_readers=("tag", "name", "rank", "risk", "share", "corrected_frequency"),
    ),
    "outlook": Output(
        "The next ten years",
        {"date": "Date", "risk": "Risk (cost per year)", "intolerable": "Intolerable items"},
        "working",
        "On the review date and each of its next ten anniversaries, if nothing is inspected, mended or planned.",
        money=("risk",),
        first=("date", "risk"),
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
    "sections": Output(
        "Leak frequency by section and hole size",
        {"section": "Section"}
        | {size: f"{size.capitalize()} (per year)" for size in HOLE_SIZES}
        | {"not_split": "Not split (per year)", "total": "Total (per year)"},
        "working",
        "Corrected leaks per year on the review date, for a quantitative risk assessment. A type with no hole sizes is "
        "not split. Published tables differ 20-fold for one vessel, so the table matters more than its corrections.",
        first=("section", "total"),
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
    *("consequence_from_category", "inventory_missing", "category_differs", "starter_per_item", "unused_holes"),
    *(
        "review_old",
        "after_as_of",
        "no_damage_factor",
        "age_moved",
        "path_cut_short",
        "nothing_ages",
        "following_turnaround",
    ),
    *("limit_missing", "limits_out_of_order", "interval_without_date", "inspected_after_review", "zero_consequence"),
    *("no_sufficient_action", "intolerable_again", "plan_leaves_ageing", "payback_ignores_ageing", "bargain_given_up"),
    *attached.NOTICE_CODES,
)
