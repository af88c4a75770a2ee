"""The settings, tables and results of a JC case."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...maths.formula.tokens import is_name
from ...model.case import Row
from ...model.method import Output
from ...model.schema import Column, Ratio, Table
from ...shared import headers
from ...shared.frequencies import EQUIPMENT_FACTOR, GENERIC_FREQUENCY, MANAGEMENT_FACTOR, YEARS

MAX_VARIABLES = 250
MAX_MECHANISMS = 20
MAX_SAMPLES = 10**9
MAX_SWEEP_POINTS = 10_000
MAX_TARGET = 37  # beyond this β, the probability is too small for a float
LARGEST = 1e100

_DISTRIBUTIONS = {
    "normal": ("Normal", "gaussian", "gauss", "norm", "正态", "正态分布"),
    "lognormal": ("Lognormal", "lognorm", "logarithmic normal", "对数正态", "对数正态分布"),
    "gumbel": (
        "Gumbel, largest value",
        *("gumbel max", "gumbel largest", "extreme value I", "extreme value 1", "extreme value type I"),
        *(
            "extreme value type 1",
            "extreme I",
            "type I largest",
            "EV1",
            "EVI",
            "极值I型",
            "极值I型分布",
            "极值1型",
            "耿贝尔",
        ),
    ),
    "gumbel_min": (
        "Gumbel, smallest value",
        "gumbel smallest",
        "smallest extreme value",
        "type I smallest",
        "极小值I型",
    ),
    "weibull": ("Weibull", "威布尔", "威布尔分布", "韦伯", "韦布尔"),
    "uniform": ("Uniform", "rectangular", "均匀", "均匀分布"),
    "exponential": ("Exponential", "exp", "shifted exponential", "指数", "指数分布"),
    "gamma": ("Gamma", "伽马", "伽马分布", "伽玛"),
    "constant": ("Constant", "const", "deterministic", "fixed", "常数", "常量"),
}
DISTRIBUTION = Column(
    "distribution",
    "Distribution",
    "choice",
    required=True,
    aliases=("distribution type", "probability distribution", "dist", "pdf", "分布", "分布类型", "概率分布"),
    choices={name: words[0] for name, words in _DISTRIBUTIONS.items()},
    spellings={
        spelling: name
        for name, words in _DISTRIBUTIONS.items()
        for spelling in (*words[1:], *(f"{word} distribution" for word in (name, *words)))
    },
)

_VARIATION = Column(
    "cov",
    "Coefficient of variation",
    "number",
    "For a percentage, type 11%, or choose % as the unit.",
    at_least=0,
    at_most=2,
    aliases=("cv", "δ", "coeff of variation", "coef of variation", "variation coefficient", "变异系数"),
)
VARIABLES = Table(
    "variables",
    "Variables",
    (
        Column(
            "name",
            "Name",
            help="A word in any script, as the formulas use it.",
            required=True,
            aliases=(
                "symbol",
                "variable",
                "variable name",
                "random variable",
                "parameter",
                "符号",
                "变量",
                "变量名",
                "随机变量",
                "名称",
            ),
        ),
        DISTRIBUTION,
        Column(
            "mean",
            "Mean",
            "number",
            "Of the variable itself, not of its logarithm.",
            required=True,
            aliases=("mean value", "average", "expected value", "μ", "均值", "平均值", "期望"),
            unit_column="unit",
        ),
        Column(
            "std",
            "Standard deviation",
            "number",
            "Of the variable itself. 0 makes it a constant.",
            at_least=0,
            takes_percent=False,
            aliases=(
                "sd",
                "std dev",
                "stdev",
                "std deviation",
                "standard dev",
                "sigma",
                "σ",
                "标准差",
                "标准偏差",
                "均方差",
            ),
            unit_column="unit",
        ),
        Column(
            "unit",
            "Unit",
            help="Units are not converted, so keep them consistent. A time, such as years, marks the age.",
            aliases=("units", "单位"),
        ),
        Column(
            "label",
            "Label",
            help="What sliders, charts and sentences call it, such as Strength for S. Blank uses the name.",
            aliases=("description", "meaning", "含义"),
        ),
    ),
    key=("name",),
    help="What is uncertain, and by how much.",
    required=True,
    max_rows=MAX_VARIABLES,
    is_usable_name=is_name,
    ratios=(Ratio(_VARIATION, gives="std", of="mean"),),
)
MECHANISMS = Table(
    "mechanisms",
    "Mechanisms",
    (
        Column(
            "name", "Name", required=True, aliases=("mechanism", "failure mode", "mode", "失效模式", "失效机理", "名称")
        ),
        Column(
            "formula",
            "Formula",
            help="Use `+ - * / ^`, `sqrt exp log log10 sin cos tan abs min max`, `pi` and `where(x <= y, a, b)`.",
            required=True,
            aliases=("limit state function", "limit state", "expression", "公式", "功能函数", "极限状态方程"),
        ),
    ),
    key=("name",),
    help="Each formula is a safety margin, such as strength - load. The equipment fails where any is below 0.",
    required=True,
    max_rows=MAX_MECHANISMS,
)
CORRELATIONS = Table(
    "correlations",
    "Correlations",
    (
        Column("a", "First variable", required=True, aliases=headers.FIRST, refers_to="variables"),
        Column("b", "Second variable", required=True, aliases=headers.SECOND, refers_to="variables"),
        Column(
            "rho",
            "Correlation",
            "number",
            "Pearson's, of the variables.",
            required=True,
            at_least=-1,
            at_most=1,
            aliases=("correlation coefficient", "ρ", "相关系数"),
        ),
    ),
    key=("a", "b"),
    help="Pairs that are not listed are independent.",
    max_rows=MAX_VARIABLES**2,
    pairs="symmetric",
)

SIMULATION = Column(
    "simulation",
    "Check by simulation",
    "choice",
    "Automatic picks the technique and the sample count, and aims at a sampling error of 3% or less.",
    default="auto",
    choices={
        "auto": "Automatic",
        "monte_carlo": "Monte Carlo",
        "importance": "Importance sampling",
        "subset": "Subset simulation",
        "none": "None",
    },
)
SIMULATION_SETTINGS = (
    SIMULATION,
    Column(
        "samples",
        "Samples",
        "integer",
        "Blank lets the program choose. For subset simulation it counts each level; for automatic it is a ceiling.",
        at_least=100,
        at_most=MAX_SAMPLES,
    ),
    Column(
        "seed", "Seed", "integer", "The same seed gives the same figures.", default=1, at_least=0, at_most=2**32 - 1
    ),
)
SWEEP_SETTINGS = (
    Column(
        "sweep_variable",
        "Variable to sweep",
        help="Its mean varies and its standard deviation stays. Sweep time to find the next inspection date.",
        refers_to="variables",
    ),
    Column(
        "target_beta",
        "Target reliability index β",
        "number",
        "Such as 3, which is a failure probability of 1 in 740.",
        at_least=-10,
        at_most=MAX_TARGET,
    ),
    Column("sweep_start", "From", "number"),
    Column("sweep_stop", "To", "number"),
    Column("sweep_points", "Points", "integer", default=31, at_least=2, at_most=MAX_SWEEP_POINTS),
)
FAILURE_MEANS = Column(
    "failure_means",
    "A margin below 0 means",
    "choice",
    "A limit, such as the required wall, still holds a design margin. Passing it is no leak, so it gives no frequency.",
    default="leak",
    choices={"leak": "A leak or rupture", "limit": "Passing a limit, with no leak"},
)
CORRECTION_SETTINGS = (
    FAILURE_MEANS,
    GENERIC_FREQUENCY,
    replace(YEARS, default=None, help="In which the probability applies. Blank is the age, or 1 where there is none."),
    EQUIPMENT_FACTOR,
    MANAGEMENT_FACTOR,
    Column(
        "time_variable",
        "Age of the equipment",
        help="The constant that is its age. Blank takes the only constant in use whose unit is a time.",
        refers_to="variables",
    ),
    Column(
        "age_on",
        "Age holds on",
        "date",
        "The date on which the equipment has that age. A register moves the age on from it; blank is its review date.",
    ),
)
SOLVE_VARIABLE = Column(
    "solve_variable",
    "Variable to change",
    help="What-if finds its mean, and its standard deviation, that give the target β. Blank takes the weightiest.",
    refers_to="variables",
)
SETTINGS = (*SIMULATION_SETTINGS, *SWEEP_SETTINGS, *CORRECTION_SETTINGS, SOLVE_VARIABLE)
TABLES = (VARIABLES, MECHANISMS, CORRELATIONS)
BLANK_TABLES: Mapping[str, Sequence[Row]] = {
    "variables": [{"name": name, "distribution": "normal", "mean": None, "std": None} for name in ("strength", "load")],
    "mechanisms": [{"name": "Overload", "formula": "strength - load"}],
}

VALUE_LABELS = {
    "pf": "Failure probability",
    "pf_cov": "Its sampling error (coefficient of variation)",
    "pf_upper_bound": "Upper bound, where no failure was found",
    "beta": "Reliability index β by JC",
    "pf_form": "Failure probability by JC",
    "pf_sorm": "Failure probability by SORM",
    "beta_mean_value": "Reliability index β by the mean-value method",
    "crossing": "Swept value at which β meets the target, by JC",
    "crossing_simulated": "The same by simulation",
    "crossing_error": "Its sampling error (two standard errors)",
    "failure_means": "What a margin below 0 means (a leak, or passing a limit)",
    "years": "Period covered (years)",
    "yearly_probability": "Frequency before the equipment and management factors (per year)",
    "frequency_now": "Failure frequency at the present age (per year)",
    "correction_factor": "Correction factor n",
    "corrected_frequency": "Corrected leak frequency, averaged over the period (per year)",
}
_BETA, _PF = "Reliability index β", "Failure probability"
OUTPUTS = {
    "estimates": Output(
        "Four estimates side by side",
        {"method": "Method", "beta": _BETA, "pf": _PF, "remark": "Remark"},
        first=("method", "pf"),
    ),
    "mechanisms": Output(
        "Each mechanism by JC",
        {
            "name": "Mechanism",
            "beta": _BETA,
            "pf_form": "Probability by JC",
            "pf_sorm": "Probability by SORM",
            "beta_mean_value": "β by the mean-value method",
            "design_points": "Design points found",
        },
        first=("name", "beta"),
    ),
    "design_point": Output(
        "The most likely way to fail (design point)",
        {
            "name": "Variable",
            "mean": "Mean",
            "value": "Value at failure",
            "unit": "Unit",
            "alpha": "Sensitivity α",
            "share": "Share of the uncertainty",
            "label": "Label",
        },
        help="Of the governing mechanism. A strength has a negative sensitivity, and a load a positive one.",
        percent=("share",),
        measures=("mean", "value"),
        first=("name", "label", "share"),
    ),
    "sweep": Output(
        "Sweep", {"value": "Mean of the swept variable", "beta": _BETA, "pf_form": "Probability by JC"}, "working"
    ),
    "distributions": Output(
        "Parameters of each distribution",
        {
            "name": "Variable",
            "distribution": "Distribution",
            "first_name": "First parameter",
            "first": "Its value",
            "second_name": "Second parameter",
            "second": "Value of the second",
        },
        "working",
    ),
    "iterations": Output(
        "JC iterations",
        {
            "iteration": "Iteration",
            "beta": _BETA,
            "margin": "Margin",
            "name": "Variable",
            "value": "Value",
            "equivalent_mean": "Equivalent normal mean",
            "equivalent_std": "Equivalent normal standard deviation",
        },
        "working",
        "Of the governing mechanism. Iteration 0 is the start: the mean, wherever that leads to the nearest point.",
    ),
}
NOTICE_CODES = (
    "form_inaccurate",
    "form_failed",
    "form_unchecked",
    "several_design_points",
    "no_design_point",
    "no_failure_found",
    "undefined_samples",
    "simulation",
    "simulations_disagree",
    "imprecise",
    "sweep_incomplete",
    "below_target",
    "no_crossing",
    "crossing_inaccurate",
    "period_assumed",
    "period_differs",
    "age_taken",
    "probably_failed",
    "past_crossing",
    "divisor_changes_sign",
    "margin_at_zero",
    "margin_is_ratio",
    "branch_unchecked",
    "comma_in_number",
    "target_is_probability",
    "sweep_unused",
    "mean_acts_backwards",
    "unused_variable",
    "generic_cancels",
    "limit_is_no_leak",
    "target_out_of_reach",
    "no_what_if",
    "what_if_limited",
    "what_if_by_form",
)
