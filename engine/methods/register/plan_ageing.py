"""A plan is chosen on today's risk. These say what ageing does to the items once its actions are done.

Items are named by their place in the ranking, and days are counted from 1970.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...model.result import Notice
from ...shared.days import YEAR, to_date
from ...text.wording import listing, quoted
from .calculation import Ranking
from .declarations import CYCLE_YEARS
from .limits import is_above
from .money_texts import money
from .plan import ActionPlan
from .scope_messages import named

_NAMED = 4  # the most items that one sentence gives a date or an action for
_FAST_GROWTH = 2  # A risk that grows this many times over makes a payback on today's risk misleading.


def verdict_sentences(ranking: Ranking, plan: ActionPlan) -> list[str]:
    """Names the items that the plan leaves tolerable today, but not until the turnaround."""
    if not ranking.dates.has_turnaround:
        return []
    again, first_time = _days_over_limit(ranking, plan)
    sentences = []
    if tags := _tags(ranking, again[again <= ranking.dates.turnaround]):
        sentences.append(f"With the plan done, {named(tags, 'is', 'are')} intolerable again by the turnaround.")
    if tags := _tags(ranking, first_time[first_time <= ranking.dates.turnaround]):
        sentences.append(f"The plan does not keep {named(tags)} tolerable until the turnaround.")
    return sentences


def notices(ranking: Ranking, plan: ActionPlan) -> Iterator[Notice]:
    if not ranking.column("ages").any():
        return
    dates = ranking.dates
    # With no turnaround, an item should last one usual cycle.
    cycle_end = dates.review + CYCLE_YEARS * YEAR
    until = dates.turnaround if dates.has_turnaround else cycle_end
    when = "by the turnaround" if dates.has_turnaround else f"within {CYCLE_YEARS} years"
    again, first_time = _days_over_limit(ranking, plan)
    if len(again):
        message = f"An action stops no ageing. These pass their limit again: {_dated(ranking, again)}."
        yield Notice("warning" if again.min() <= max(until, cycle_end) else "info", "intolerable_again", message)
    if len(soon := first_time[first_time <= until]):
        message = (
            f"The plan is chosen on today's risk. With it done, these become intolerable {when}: "
            f"{_dated(ranking, soon)}. {_remedies(ranking, plan, soon, until)}"
        )
        yield Notice("info", "plan_leaves_ageing", message)
    if growing := _fast_growing(ranking, plan, until):
        message = (
            f"The risk of {named(growing)} at least doubles {when}. Paybacks count today's risk only, so money that is "
            "spent there pays back sooner than is shown."
        )
        yield Notice("info", "payback_ignores_ageing", message)


def _days_over_limit(ranking: Ranking, plan: ActionPlan) -> tuple["pd.Series[float]", "pd.Series[float]"]:
    """By place, the day on which each item that the plan leaves tolerable passes its limit, the earliest first.

    The first series has the items that are intolerable without the plan, and the second has the others.
    """
    treated, limits = plan.taken["item"].to_numpy(), np.full(len(plan.items), np.inf)
    # Lowering a frequency comes to the same as raising its limit. A factor of 0 makes the limit infinite.
    with np.errstate(divide="ignore"):
        limits[treated] = plan.items["limit"].to_numpy()[treated] / plan.taken["frequency_factor"].to_numpy()
    days = ranking.column("intolerable_from").copy()
    days[treated] = ranking.ageing.first_day_above(limits)[treated]
    places = np.flatnonzero(~np.isnan(days) & ~plan.items["is_intolerable"].to_numpy())
    places = places[np.argsort(days[places], kind="stable")]
    is_cleared = ranking.column("is_intolerable")[places]
    cleared, others = places[is_cleared], places[~is_cleared]
    return pd.Series(days[cleared], cleared), pd.Series(days[others], others)


def _tags(ranking: Ranking, days: "pd.Series[float]") -> list[str]:
    return ranking.column("tag")[days.index].tolist()


def _dated(ranking: Ranking, days: "pd.Series[float]") -> str:
    return listing((f"{tag} on {to_date(day)}" for tag, day in zip(_tags(ranking, days), days, strict=True)), _NAMED)


def _remedies(ranking: Ranking, plan: ActionPlan, days: "pd.Series[float]", until: float) -> str:
    """Sentences on the cheapest listed action that would keep each of these items within its limit until that day."""
    actions = ranking.actions.table[ranking.actions.table["item"].isin(days.index)]
    places = actions["item"].to_numpy()
    frequency = ranking.ageing.frequencies(places, np.full(len(places), until)) * actions["frequency_factor"].to_numpy()
    lasts = ~is_above(frequency, actions["limit"].to_numpy()) & ~actions["evades"].to_numpy()
    lasting = actions[lasts].sort_values(["cost", "risk_left"], kind="stable")
    cheapest = lasting.drop_duplicates("item").set_index("item")
    has_remedy = days.index.isin(cheapest.index)
    sentences = []
    if has_remedy.any():
        chosen = cheapest.loc[days.index[has_remedy]]
        names = listing((f"{quoted(each.name)} on {each.tag}" for each in chosen.itertuples()), _NAMED)
        instead = ", in place of what the plan does there" if plan.taken["item"].isin(chosen.index).any() else ""
        cost = money(chosen["cost"].sum(), ranking.currency)
        sentences.append(f"To last that long takes {names}, for {cost}{instead}.")
    if not has_remedy.all():
        sentences.append(f"No listed action keeps {named(_tags(ranking, days[~has_remedy]))} tolerable that long.")
    return " ".join(sentences)


def _fast_growing(ranking: Ranking, plan: ActionPlan, until: float) -> list[str]:
    """The tags of the treated items whose payback is overstated, since their risk grows fast before that day."""
    places = plan.taken["item"].to_numpy()[plan.taken["payback_years"].to_numpy() > 0]
    later = ranking.ageing.frequencies(places, np.full(len(places), until))
    return ranking.column("tag")[places[later >= _FAST_GROWTH * ranking.ageing.now[places]]].tolist()
