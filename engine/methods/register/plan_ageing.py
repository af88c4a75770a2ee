"""A plan is chosen on today's risk. These say what ageing does to the items once its actions are done."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from ...model.result import Notice
from ...shared.days import YEAR, to_date
from ...text.wording import listing, quoted
from .calculation import Ranking
from .declarations import CYCLE_YEARS
from .limits import is_above
from .plan import ActionPlan
from .scope_messages import named
from .sums_in_words import money

_NAMED = 4  # the most items that one sentence gives a date or an action for
_FAST_GROWTH = 2  # A risk that grows this many times over makes a payback on today's risk misleading.


def intolerable_again(ranking: Ranking, plan: ActionPlan) -> dict[str, float]:
    """The day on which each item that the plan clears has aged past its limit again, the earliest first."""
    days = _days_past_limit(ranking, plan, plan.taken[plan.taken["clears"]]).dropna().sort_values(kind="stable")
    return dict(zip(ranking.column("tag")[days.index].tolist(), days.tolist(), strict=True))


def shortfall_sentence(ranking: Ranking, plan: ActionPlan) -> str:
    """Keeps a verdict that praises the plan from seeming to cover the items that pass their limit later. Or ""."""
    if not ranking.dates.has_turnaround:
        return ""
    tags = ranking.column("tag")[_still_passing(ranking, plan, ranking.dates.turnaround).index]
    return f" The plan does not keep {named(tags)} tolerable until the turnaround." if len(tags) else ""


def notices(ranking: Ranking, plan: ActionPlan) -> Iterator[Notice]:
    if not ranking.column("ages").any():
        return
    dates = ranking.dates
    # With no turnaround, an item should last one usual cycle.
    cycle_end = dates.review + CYCLE_YEARS * YEAR
    until = dates.turnaround if dates.has_turnaround else cycle_end
    when = "by the turnaround" if dates.has_turnaround else f"within {CYCLE_YEARS} years"
    if again := intolerable_again(ranking, plan):
        dated = _dated(again.items())
        message = f"An action lowers a frequency, but stops no ageing. These pass their limit again: {dated}."
        is_soon = min(again.values()) <= max(until, cycle_end)
        yield Notice("warning" if is_soon else "info", "intolerable_again", message)
    yield from _not_prevented(ranking, plan, until, when)
    yield from _long_paybacks(ranking, plan, until, when)


def _dated(days: Iterable[tuple[str, float]]) -> str:
    return listing((f"{tag} on {to_date(day)}" for tag, day in days), _NAMED)


def _days_past_limit(ranking: Ranking, plan: ActionPlan, taken: pd.DataFrame) -> "pd.Series[float]":
    """By its place, the day on which the item of each of these actions passes its limit in spite of it, or NaN."""
    places, limits = taken["item"].to_numpy(), np.full(len(plan.items), np.inf)
    with np.errstate(divide="ignore"):  # An action that stops all leaks keeps its item within any limit.
        limits[places] = plan.items["limit"].to_numpy()[places] / taken["frequency_factor"].to_numpy()
    return pd.Series(ranking.ageing.first_day_above(limits)[places], places)


def _still_passing(ranking: Ranking, plan: ActionPlan, until: float) -> "pd.Series[float]":
    """By its place, the day of each item that is tolerable today, and that the plan does not keep so until then."""
    places = np.flatnonzero(ranking.passes_limit(ranking.dates.review, until))
    days = pd.Series(ranking.column("intolerable_from")[places], places)
    if len(places):
        treated = _days_past_limit(ranking, plan, plan.taken[plan.taken["item"].isin(places)])
        days.loc[treated.index] = treated
    return days[days <= until].sort_values(kind="stable")


def _not_prevented(ranking: Ranking, plan: ActionPlan, until: float, when: str) -> Iterator[Notice]:
    """It is no warning, since the verdict tells of these items already."""
    days = _still_passing(ranking, plan, until)
    if days.empty:
        return
    tags, holding = ranking.column("tag"), _cheapest_holding(ranking, days.index, until)
    dated = _dated(zip(tags[days.index], days, strict=True))
    message = f"The plan is chosen on today's risk, and does not stop these becoming intolerable {when}: {dated}."
    if len(holding):
        actions = (f"{quoted(each.name)} on {each.tag}" for each in holding.itertuples())
        cost = money(holding["cost"].sum(), ranking.currency)
        message += f" {listing(actions, _NAMED)} would stop that, for {cost}."
    if len(unheld := days.index.difference(holding.index, sort=False)):
        message += f" No listed action holds {named(tags[unheld])} that long."
    yield Notice("info", "plan_leaves_ageing", message)


def _cheapest_holding(ranking: Ranking, places: "pd.Index[int]", until: float) -> pd.DataFrame:
    """By its place, the cheapest action that keeps each of these items within its limit until that day, if any does."""
    actions = ranking.actions.useful[ranking.actions.useful["item"].isin(places)]
    own = actions["item"].to_numpy()
    frequency = ranking.ageing.frequencies(own, np.full(len(own), until)) * actions["frequency_factor"].to_numpy()
    limit = ranking.limits.of(ranking.column("consequence")[own] * actions["consequence_factor"].to_numpy())
    holding = actions[~is_above(frequency, limit)].sort_values(["cost", "risk_left"], kind="stable")
    cheapest = holding.drop_duplicates("item").set_index("item")
    return cheapest.loc[places[places.isin(cheapest.index)]]


def _long_paybacks(ranking: Ranking, plan: ActionPlan, until: float, when: str) -> Iterator[Notice]:
    places = plan.taken["item"].to_numpy()[plan.taken["payback_years"].to_numpy() > 0]
    later = ranking.ageing.frequencies(places, np.full(len(places), until))
    if growing := ranking.column("tag")[places[later >= _FAST_GROWTH * ranking.ageing.now[places]]].tolist():
        message = (
            f"Paybacks count today's risk only. That of {named(growing)} at least doubles {when}, so money that is "
            "spent there pays back sooner than is shown."
        )
        yield Notice("info", "payback_ignores_ageing", message)
