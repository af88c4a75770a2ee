"""What it would mean to hold the turnaround a year later."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...model.case import Case, Cell
from ...model.result import Suggestion
from ...shared.days import to_date, years_later
from ...text.wording import count
from .calculation import Ranking
from .money_texts import risk_text
from .scope_messages import named


@dataclass(frozen=True)
class Postponement:
    day: float  # the new turnaround
    risk: float  # of the plant on that day
    added_risk: float  # beyond that on the day that is planned
    intolerable: int  # on that day
    passing: Sequence[str]  # the items that pass their limit within that year
    falling_due: Sequence[str]  # the other items that could wait for the turnaround, and then no longer can


def postponement(ranking: Ranking) -> Postponement | None:
    """None where there is no turnaround, or a later one would lie beyond the frequencies that are known."""
    dates, due = ranking.dates, ranking.column("due")
    if not dates.has_turnaround or years_later(dates.turnaround, 1) > dates.last:
        return None
    day = years_later(dates.turnaround, 1)
    outlook = ranking.outlook_on([dates.turnaround, day])
    planned, later = outlook["risk"]
    passes = ranking.passes_limit(dates.turnaround, day)
    crossing = ranking.tags(passes, "intolerable_from")
    falling_due = ranking.tags((due > dates.review) & (due >= dates.turnaround) & (due < day) & ~passes, "due")
    return Postponement(day, later, later - planned, int(outlook["intolerable"].iloc[1]), crossing, falling_due)


def values(ranking: Ranking, postponed: Postponement | None) -> dict[str, Cell]:
    return {
        "risk_if_postponed": postponed.risk or None if postponed else None,
        "intolerable_if_postponed": postponed.intolerable if postponed and ranking.limits.are_set else None,
    }


def suggestion(case: Case, ranking: Ranking, postponed: Postponement) -> Suggestion:
    effects = []
    if postponed.passing:
        effects.append(f"brings {named(postponed.passing)} over the limit")
    elif (ranking.column("ages") & ranking.column("is_judged")).any():
        effects.append("brings no more items over a limit")
    if postponed.added_risk > 1e-9 * postponed.risk:
        effects.append(f"adds {risk_text(ranking, postponed.added_risk)} of risk by then")
    effect = " and ".join(effects) or "changes no risk that is known"
    if not ranking.column("ages").any():
        effect = "has a risk that is not known, since nothing listed ages"
    text = f"A year's postponement, to {to_date(postponed.day)}, {effect}."
    if due := postponed.falling_due:
        text += f" {named(due, 'falls') if len(due) == 1 else f'{len(due):,} more fall'} due before it."
    elif not postponed.passing and (early := ranking.tags(np.isin(ranking.column("scope"), ("now", "before")))):
        text += f" {count(len(early), 'item')} cannot wait even for the planned date."
    settings = {"turnaround": to_date(postponed.day)}
    if ranking.dates.following <= postponed.day:
        settings["following_turnaround"] = to_date(years_later(ranking.dates.following, 1))
    return Suggestion("Turnaround a year later", text, partial(case.with_settings, **settings))
