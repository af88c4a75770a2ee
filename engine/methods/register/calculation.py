"""Corrects each item's frequency, ranks the items, judges and dates them, and plans the actions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ...maths.arrays import Array, Mask
from ...model.inputs import Inputs
from ...model.method import Context
from ...model.schema import fold
from ...shared.attached import Attached, evaluate_attached
from ...shared.coefficients import PUBLISHED_BANDS, CoefficientBands
from ...shared.days import years_later
from ...shared.frames import column_arrays, with_columns
from ...shared.products import AgePath, FrequencyCoefficient
from ...text.wording import number
from .ageing import Ageing, ageing_of
from .categories import EDGE
from .checks import types_by_name
from .consequences import consequences
from .dates import Dates, for_review_date, read_dates
from .declarations import EQUIPMENT, SLOTS
from .limits import Limits, is_above
from .mechanisms import age_paths, known_walls, mechanism_table
from .plan import NAMING, ActionPlan, ValuedActions, estimated_plan_seconds, plan_for, valued_actions
from .scope import scope_columns
from .starters import is_starter

OUTLOOK_YEARS = 10
MAIN_SHARE = 0.8  # The leading items that carry this share of the total are the main items.
FACTORS = ("equipment_factor", "correction_factor", "management_factor", "grey_coefficient")


@dataclass(frozen=True)
class Ranking:
    """All that is worked out for a register."""

    inputs: Inputs
    items: pd.DataFrame  # in rank order, with the inputs and everything derived; its dates are days since 1970
    mechanisms: pd.DataFrame
    attached: Attached
    paths: Mapping[str, AgePath]  # of the attached cases that have an age
    dates: Dates
    limits: Limits
    ageing: Ageing
    currency: str
    budget: float | None
    actions: ValuedActions
    plan: ActionPlan | None  # None without a budget, or without an action on an item that has a consequence
    _columns: dict[str, NDArray[Any]] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def measure(self) -> str:
        """The column of `items` that they are ranked by: their risk, or their frequency where none has a risk."""
        return "risk" if self.total_risk else "corrected_frequency"

    @property
    def total_frequency(self) -> float:
        return self.items["corrected_frequency"].sum()

    @cached_property
    def total_risk(self) -> float | None:
        return self.items["risk"].sum() or None

    @cached_property
    def is_rough(self) -> bool:
        """Whether some costs come from letters, each of which spans a factor of ten."""
        return bool(self.items["is_from_letter"].any())

    @property
    def moves_with_time(self) -> bool:
        """Whether any item ages, or has a date by which it is to be inspected."""
        return bool(
            self.items["ages"].any() or np.isfinite([self.column("walls_due"), self.column("interval_due")]).any()
        )

    def sum_text(self, risk: float) -> str:
        """A sum of risk, with no more digits than its consequences bear."""
        if not self.is_rough or not risk:
            return number(risk)
        rounded = float(f"{risk:.1g}")
        return f"about {rounded / 1e6:.0f} million" if 1e6 <= rounded < 1e9 else f"about {number(rounded)}"

    def card_text(self, risk: float) -> str:
        """The same, short enough for a headline's card on a phone."""
        return self.sum_text(risk).replace("about ", "≈ ")

    def column(self, name: str) -> NDArray[Any]:
        """A column of `items` as an array. Sentences pick from these, since picking from so wide a frame is slow."""
        if name not in self._columns:
            self._columns[name] = self.items[name].to_numpy()
        return self._columns[name]

    def tags(self, chosen: Mask, by: str = "") -> list[str]:
        """The tags of the chosen items, in rank order or else rising by a column."""
        tags = self.column("tag")[chosen]
        return (tags[np.argsort(self.column(by)[chosen], kind="stable")] if by else tags).tolist()

    def passes_limit(self, after: float, until: float) -> Mask:
        """Which items become intolerable after one day and by another."""
        return (self.column("intolerable_from") > after) & (self.column("intolerable_from") <= until)

    @cached_property
    def main_items(self) -> int:
        """How many items, from the top, carry most of the total."""
        shares = self.items["share"].fillna(0).cumsum()
        return min(int((shares < MAIN_SHARE / EDGE).sum()) + 1, len(shares))

    def chain(self, tag: str) -> tuple[list[float], list[float]]:
        """One item's factors, and its frequency: generic, then after each factor in turn."""
        figures = self.items.loc[self.items["tag"] == tag, ["generic_frequency", *FACTORS]].to_numpy(dtype=float)[0]
        return figures[1:].tolist(), figures.cumprod().tolist()

    @cached_property
    def at_turnaround(self) -> pd.DataFrame | None:
        """The items on the day of the turnaround, in today's order."""
        if not self.dates.has_turnaround:
            return None
        frequency = self.ageing.on(self.dates.turnaround)
        return with_columns(self.items[NAMING], **self.limits.judgement(frequency, self.column("consequence")))

    @cached_property
    def outlook(self) -> pd.DataFrame:
        """`outlook_on` the review date and its anniversaries."""
        return self.outlook_on([years_later(self.dates.review, years) for years in range(OUTLOOK_YEARS + 1)])

    def outlook_on(self, days: ArrayLike) -> pd.DataFrame:
        """The plant's `frequency`, its known `risk` and its count of `intolerable` items, for each `day`."""
        consequence, limit = np.nan_to_num(self.items["consequence"]), self.items["limit"].to_numpy()
        days = np.asarray(days, float)
        rows = (
            (day, frequency.sum(), (frequency * consequence).sum(), is_above(frequency, limit).sum())
            for day, frequency in zip(days, map(self.ageing.on, days), strict=True)
        )
        return pd.DataFrame(rows, columns=["day", "frequency", "risk", "intolerable"])

    def frequency_path(self, tag: str, days: ArrayLike) -> Array:
        """One item's frequency on each of these days, from the review date on."""
        days = np.asarray(days, float)
        return self.ageing.frequencies(np.full(len(days), (self.items["tag"] == tag).argmax()), days)

    def plan_at(self, budget: float) -> ActionPlan:
        """The plan that another budget would buy."""
        return plan_for(budget, self.actions, self.items, self.limits)


def estimated_seconds(inputs: Inputs) -> float:
    return 5e-5 * len(inputs.tables["equipment"]) + estimated_plan_seconds(inputs)


def calculate(inputs: Inputs, context: Context) -> Ranking:
    dates, limits = inputs.once(read_dates), Limits(inputs)
    attached = evaluate_attached(SLOTS, inputs, context, partial(for_review_date, inputs))
    paths = age_paths(attached, dates.review, context)
    given, mechanisms = _corrected(inputs, attached, paths)
    items = _ranked(given | consequences(given, inputs), limits)

    ageing = ageing_of(items, mechanisms, attached, paths, dates)
    intolerable_from = ageing.first_day_above(items["limit"].to_numpy())
    risk_then = ageing.on(dates.turnaround) * items["consequence"] if dates.has_turnaround else np.nan
    dated = scope_columns(items, intolerable_from, known_walls(attached), dates)
    items = with_columns(items, ages=ageing.ages, risk_at_turnaround=risk_then, **dated)

    actions, budget = valued_actions(inputs, items, limits), inputs.settings["budget"]
    plan = plan_for(budget, actions, items, limits) if budget is not None and actions.can_be_planned else None
    currency = inputs.settings["currency"] or ""
    return Ranking(inputs, items, mechanisms, attached, paths, dates, limits, ageing, currency, budget, actions, plan)


def _corrected(
    inputs: Inputs, attached: Attached, paths: Mapping[str, AgePath]
) -> tuple[dict[str, NDArray[Any]], pd.DataFrame]:
    """The columns of Equipment with the generic frequency and every factor filled in, and the mechanisms."""
    given, settings = column_arrays(EQUIPMENT, inputs.tables["equipment"]), inputs.settings
    generic, has_starter = _generic_frequencies(inputs, given["generic_frequency"], given["type"])
    generic = generic * given["quantity"]

    by_tag = dict(zip(given["tag"].tolist(), generic.tolist(), strict=True))
    mechanisms = mechanism_table(inputs.tables["mechanisms"], attached, paths, by_tag)
    per_year = _looked_up(given["tag"], mechanisms.groupby("tag")["frequency"].sum().to_dict())
    from_score = 10 ** (settings["management_offset"] - settings["management_slope"] * given["management_score"])
    bands = CoefficientBands.from_rows(PUBLISHED_BANDS)
    scores = given["grey_score"]
    coefficients = {name: each.coefficient for name, each in attached.products(FrequencyCoefficient).items()}
    given |= {
        "generic_frequency": generic,
        "is_starter": has_starter,
        "correction_factor": _factor(per_year / generic),
        "management_factor": _factor(given["management_factor"], from_score),
        "is_lower_bound": bands.is_lower_bound[bands.index(scores)] & ~np.isnan(scores),
        "grey_coefficient": _factor(bands.outcome(scores), _looked_up(given["grey_case"], coefficients)),
    }
    return given, mechanisms


def _ranked(columns: dict[str, NDArray[Any]], limits: Limits) -> pd.DataFrame:
    frequency = np.prod([columns[name] for name in ("generic_frequency", *FACTORS)], axis=0)
    consequence = columns.pop("consequence")
    del columns["consequence_category"]  # The typed letter gives way to that of the consequence.
    risk = frequency * consequence
    amounts = risk if np.nansum(risk) > 0 else frequency
    order = np.argsort(columns["tag"], kind="stable")
    order = order[np.lexsort((-frequency[order], -amounts[order]))]  # NaN comes last.
    with np.errstate(invalid="ignore"):
        columns["share"] = amounts / np.nansum(amounts)
    in_order = {name: column[order] for name, column in columns.items()} | {"rank": np.arange(1, len(order) + 1)}
    return pd.DataFrame(in_order | limits.judgement(frequency[order], consequence[order]))


def _generic_frequencies(inputs: Inputs, typed: Array, type_names: NDArray[Any]) -> tuple[Array, Mask]:
    """Each item's generic frequency, typed or that of its type, and whether it is a starter figure."""
    known_types = types_by_name(inputs)
    is_blank = np.isnan(typed)
    rows = {name: known_types[fold(name)] for name in set(type_names[is_blank])}
    of_type = _looked_up(type_names, {name: row["generic_frequency"] for name, row in rows.items()})
    is_unchanged = _looked_up(type_names, {name: is_starter(row) for name, row in rows.items()}) == 1
    return np.where(is_blank, of_type, typed), is_blank & is_unchanged


def _looked_up(names: Iterable[str], figures: Mapping[Any, Any]) -> Array:
    """The figure for each name, or NaN where there is none."""
    return np.fromiter(map(figures.get, names), float)


def _factor(first: Array, otherwise: Array | float = 1.0) -> Array:
    """Takes `first`, or `otherwise` where that is NaN, or 1 where both are."""
    return np.where(np.isnan(first), np.where(np.isnan(otherwise), 1, otherwise), first)
