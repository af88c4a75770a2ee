"""The settings, tables, result tables and notice codes of the weighted tree."""

from dataclasses import replace

from ...model import limits
from ...model.case import Row, cell_text
from ...model.method import Output
from ...model.schema import Column, Table
from .. import headers

MAX_INDICATORS = 1_000
MAX_GROUP = 50  # items compared with one another
MAX_DEPTH = 10


def _compared_table(row: Row) -> str:
    """The table that lists the two items of a row of the comparisons."""
    return "alternatives" if cell_text(row.get("criterion")) else "indicators"


SETTINGS = (
    Column(
        "weighting",
        "Weighting method",
        "choice",
        "How a matrix of judgements becomes weights. The three agree when the judgements are consistent.",
        default="eigenvector",
        choices={"eigenvector": "Eigenvector", "column_mean": "Column mean", "geometric_mean": "Geometric mean"},
    ),
    Column(
        "random_index",
        "Random index",
        "choice",
        "The published table against which inconsistency is measured.",
        default="saaty_1980",
        choices={"saaty_1980": "Saaty 1980", "saaty_2005": "Saaty 2005"},
    ),
)

INDICATORS = Table(
    "indicators",
    "Indicators",
    (
        Column(
            "id",
            "ID",
            help="A short, unique name that the other tables use.",
            required=True,
            aliases=("indicator id", "code", "编号", "代码", "指标编号", "indicator", "criterion", "指标"),
        ),
        Column(
            "name",
            "Name",
            help="Shown in charts in place of the ID.",
            aliases=("indicator name", "名称", "指标名称", "description", "indicator", "criterion", "指标"),
        ),
        Column(
            "parent",
            "Parent",
            help="The ID of the group it belongs to. Blank at the top.",
            refers_to="indicators",
            aliases=("parent id", "上级", "上级指标", "父级"),
        ),
        Column(
            "weight",
            "Weight",
            "number",
            "Used where the group has no comparisons. Rescaled to sum to 1 within the group.",
            aliases=headers.WEIGHT,
            at_least=0,
            at_most=1e12,
        ),
        Column(
            "guidance", "Guidance", help="What to look for when scoring or comparing it.", aliases=("评分标准", "说明")
        ),
    ),
    key=("id",),
    help="One row for each criterion and indicator.",
    required=True,
    max_rows=MAX_INDICATORS,
    extras=("guidance",),
)

_PAIR_COLUMNS = (
    Column("a", "First item", required=True, aliases=headers.FIRST, refers_to=_compared_table),
    Column("b", "Second item", required=True, aliases=headers.SECOND, refers_to=_compared_table),
    Column(
        "value",
        "Times better or more important",
        "number",
        "How many times more important the first indicator is than the second, or how many times better the first "
        "alternative is. Usually from 1/9 to 9, and blank if not judged.",
        at_least=1e-4,
        at_most=1e4,
        aliases=("times as important", "times better", "judgement", "judgment", "标度", "判断值"),
    ),
    Column(
        "expert", "Expert", help="Who judged it. Blank for a joint judgement.", refers_to="experts", aliases=("专家",)
    ),
)
COMPARISONS = Table(
    "comparisons",
    "Comparisons",
    (
        *_PAIR_COLUMNS,
        Column(
            "criterion",
            "Under criterion",
            help="Set where the two items are alternatives, compared under this lowest-level indicator.",
            refers_to="indicators",
        ),
    ),
    key=("a", "b", "expert", "criterion"),
    help="One row for each pair that was judged.",
    unique=False,
    max_rows=50_000,
    pairs="reciprocal",
)

EXPERTS = Table(
    "experts",
    "Experts",
    (
        Column("name", "Name", required=True, aliases=("expert", "专家", "姓名")),
        Column(
            "weight",
            "Weight",
            "number",
            "How much this expert counts. Leave all blank to count everyone equally.",
            aliases=headers.WEIGHT,
            at_least=0,
            at_most=1e12,
        ),
        Column("reply", "Reply", help="Marks an expert who replied by link, so that they are never counted twice."),
    ),
    key=("name",),
    help="Add, rename or remove experts here; their scores and judgements follow.",
    max_rows=limits.OPEN_COLUMNS,
    lists_all=False,
)

ALTERNATIVES = replace(
    EXPERTS,
    name="alternatives",
    label="Alternatives",
    columns=(Column("name", "Name", required=True, aliases=("alternative", "option", "方案", "名称")),),
    help="The options to choose between. Compare them under each lowest-level indicator.",
    max_rows=MAX_GROUP,
)

_ADJUSTED = "Allowing for blanks"
_GROUP = {"parent": "Group ID", "group": "Group"}
OUTPUTS = {
    "weights": Output(
        "Weights",
        {"id": "ID", "name": "Name", "parent": "Parent", "local": "Weight in its group", "global": "Overall weight"},
        percent=("local", "global"),
        first=("id", "name", "global"),
        short={"global": "Overall"},
    ),
    "consistency": Output(
        "Consistency of each group",
        _GROUP
        | {
            "lambda_max": "Largest eigenvalue",
            "ci": "Consistency index",
            "random_index": "Random index",
            "cr": "Consistency ratio",
            "cr_adjusted": _ADJUSTED,
        },
        "working",
        "Above 0.1, allowing for blanks, the judgements contradict one another too much.",
        first=("group", "cr"),
    ),
    "expert_consistency": Output(
        "Consistency of each expert",
        _GROUP | {"expert": "Expert", "cr": "Consistency ratio", "cr_adjusted": _ADJUSTED},
        "working",
        "Where an expert's own judgements do not connect all the items, only their worst part is measured.",
        first=("group", "expert", "cr"),
    ),
    "reconsider": Output(
        "Judgements to reconsider",
        _GROUP | {"a": "First item", "b": "Second item", "value": "Judged", "suggested": "Would suit the others"},
        first=("a", "b", "suggested"),
    ),
}
NOTICE_CODES = (
    "inconsistent",
    "expert_inconsistent",
    "consistency_untested",
    "experts_disagree",
    "equal_weights",
    "weights_rescaled",
    "weights_unused",
    "missing_judgements",
    "joint_judgements",
    "beyond_scale",
)
