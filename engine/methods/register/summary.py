"""What is compared between two registers: each item's risk, and what is too thin, intolerable or overdue."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.result import Result
from ...model.summary import Figure, Finding, Gist, MainTable, rows_of, summarise
from ...shared.days import YEAR, to_date
from ...shared.products import LeakFrequencies
from ...text.wording import frequency, listing, number
from .. import get_method
from .calculation import Ranking
from .categories import upper_limits

_NAMES = {
    "First to deal with": "first",
    "Risk of the plant": "total_risk",
    "Leaks in the plant": "total_frequency",
    "Carry 80% of the risk": "main_items",
    "Carry 80% of leaks": "main_items_by_leaks",
    "Risk after the plan": "planned_risk",
    "Cost of the plan": "plan_cost",
    "Intolerable now": "intolerable",
    "Due now": "due_now",
    "At the turnaround": "intolerable_at_turnaround",
    "Cannot wait": "cannot_wait",
    "Risk at the turnaround": "risk_at_turnaround",
    "Left by the plan": "intolerable_after_plan",
}
_MONEY = tuple(
    f"values.{name}"
    for name in (
        "total_risk",
        "planned_risk",
        "plan_cost",
        "risk_at_turnaround",
        "cost_to_tolerate",
        "risk_if_postponed",
    )
)
_TREATED_NAMED = 20
_OF_WALLS = {"too_thin": "too thin", "overdue": "overdue"}


def gist(result: Result[Ranking]) -> Gist:
    ranking = result.detail
    items, currency, risk = ranking.items, ranking.currency, ranking.total_risk
    yearly = f"{currency or 'cost'} per year"
    rows = rows_of(items["tag"].tolist(), items[ranking.measure].tolist())
    if risk is None:
        leaks = ranking.total_frequency
        main = Figure("total_frequency", "Leaks in the plant", leaks, frequency(leaks), "", "lower", "per year")
        table = MainTable("frequency", "Leak frequency", rows, "lower", "per year", adds_up=True)
    else:
        main = Figure("total_risk", "Risk of the plant", risk, ranking.card_text(risk), "", "lower", yearly, currency)
        table = MainTable("risk", "Risk", rows, "lower", yearly, currency, adds_up=True)
    details = {
        "total_risk": {"unit": yearly, "measured_in": currency},
        "planned_risk": {"unit": yearly, "measured_in": currency},
        "risk_at_turnaround": {"unit": yearly, "measured_in": currency},
        "plan_cost": {"unit": currency, "measured_in": currency},
        "intolerable_at_turnaround": {"unit": "intolerable"},
        "total_frequency": {"unit": "per year"},
    }
    units = dict.fromkeys(_MONEY, currency) | {"drivers.base": "leaks" if risk is None else currency}
    walls = {each.name: each for each in _of_walls(ranking)}
    findings = [walls.get("too_thin"), *_of_limits(ranking), walls.get("overdue"), *_of_intervals(ranking)]
    findings += _of_turnaround(ranking)
    served = Counter(tag for tags in ranking.attached.served.values() for tag in tags)
    table = replace(table, attached=dict(served), mechanisms=dict(Counter(ranking.mechanisms["tag"].tolist())))
    further, basis = [main, _left_out(ranking), *_treated(ranking)], [*_dates(ranking), *_limits(ranking)]
    return Gist(main, table, list(filter(None, findings)), _NAMES, details, further, basis, {}, units, currency)


def _of_limits(ranking: Ranking) -> Iterator[Finding]:
    """With no limit every item is unjudged, so that removing the limits does not pass for good news."""
    then, limits, is_intolerable = ranking.at_turnaround, ranking.limits, ranking.column("is_intolerable")
    intolerable, unjudged = tuple(ranking.tags(is_intolerable)), tuple(ranking.tags(~ranking.column("is_judged")))
    # The categories decide which limit an item has, and what its letter counts as.
    test = str([limits.by_letter, limits.tolerable_risk, upper_limits(ranking.inputs, "consequence").tolist()])
    yield Finding("intolerable", "intolerable", intolerable, unjudged, test=test)
    if then is not None:
        # An item that is intolerable already is told of once, and has not got better by leaving this list.
        coming = tuple(ranking.tags(then["is_intolerable"].to_numpy() & ~is_intolerable))
        label, test = "intolerable by the turnaround", f"{test} {to_date(ranking.dates.turnaround)}"
        yield Finding("intolerable_at_turnaround", label, coming, (*unjudged, *intolerable), test=test)


def _of_turnaround(ranking: Ranking) -> Iterator[Finding]:
    """What is overdue stays in this list, so that it does not seem to have got better."""
    if ranking.dates.has_turnaround:
        due, day = np.fmin(ranking.column("walls_due"), ranking.column("interval_due")), ranking.dates.turnaround
        early, undated = tuple(ranking.tags(due < day)), tuple(ranking.tags(np.isnan(due)))
        label = "due for inspection before the turnaround"
        finding = Finding("due_before_turnaround", label, early, undated, test=to_date(day))
        yield _with_wall_intervals(_with_intervals(finding, ranking, day), ranking, day)


def _with_intervals(finding: Finding, ranking: Ranking, day: float) -> Finding:
    tags, inspected, due = map(ranking.column, ("tag", "inspected", "interval_due"))
    return finding.with_intervals(tags.tolist(), (day - inspected).tolist(), (due - inspected).tolist())


def _with_wall_intervals(finding: Finding, ranking: Ranking, day: float) -> Finding:
    """Notes how long each tag's walls will have gone unread by that day, to tell a laxer class from a reading."""
    waited: dict[str, dict[str, float]] = {}
    outrun: dict[str, dict[str, float]] = {}
    for name, leaks in ranking.attached.products(LeakFrequencies).items():
        for tag, walls in leaks.walls.items():
            days, cap = day - walls.last_read, walls.cap_years * YEAR
            if not np.isnan(days):
                waited.setdefault(tag, {})[name] = days
            if days > cap:
                outrun.setdefault(tag, {})[name] = cap
    return replace(finding, walls_waited=waited, walls_outrun=outrun)


def _left_out(ranking: Ranking) -> Figure:
    """New readings that the review date leaves out move no figure, but are news all the same."""
    is_thin = ranking.column("has_thin_left_out")
    tags = [f"{tag} (too thin)" for tag in ranking.tags(is_thin, "tag")]
    text = listing([*tags, *ranking.tags(ranking.column("has_later_reading") & ~is_thin, "tag")]) or "none"
    return Figure("readings_left_out", "Items with readings that are left out", text, text)


def _treated(ranking: Ranking) -> Iterator[Figure]:
    """A plan may buy other things for much the same money. The value has every tag, and the text only the first."""
    if ranking.plan:
        tags = sorted(ranking.plan.taken["tag"])
        yield Figure("plan_items", "The plan treats", ", ".join(tags), listing(tags, _TREATED_NAMED) or "nothing")


def _limits(ranking: Ranking) -> Iterator[Figure]:
    limits, currency = ranking.limits, ranking.currency
    for letter, limit in limits.by_letter.items():
        yield Figure(f"limit_{letter}", f"Limit for category {letter}", limit, frequency(limit), unit="per year")
    if risk := limits.tolerable_risk:
        unit = f"{currency} per year".strip()
        yield Figure("tolerable_risk", "Tolerable risk", risk, number(risk), unit=unit, measured_in=currency)


def _of_intervals(ranking: Ranking) -> Iterator[Finding]:
    items = ranking.items
    if items["interval_due"].notna().any():
        ended, undated = (
            items["tag"][is_so]
            for is_so in (items["interval_due"] < ranking.dates.review, items["interval_due"].isna())
        )
        finding = Finding("past_interval", "past the inspection interval", tuple(ended), tuple(undated))
        yield _with_intervals(finding, ranking, ranking.dates.review)


def _dates(ranking: Ranking) -> Iterator[Figure]:
    """The review date is no news where no figure depends on it."""
    dates = ranking.dates
    if ranking.moves_with_time:
        yield Figure("as_of", "Review date", to_date(dates.review), to_date(dates.review))
    if dates.has_turnaround:
        yield Figure("turnaround", "Next turnaround", to_date(dates.turnaround), to_date(dates.turnaround))


def _of_walls(ranking: Ranking) -> Iterator[Finding]:
    """These name locations and not tags, so that a second thin wall on one vessel is news too."""
    attached = [summarise(each, get_method) for each in ranking.attached.results.values()]
    for name, label in _OF_WALLS.items():
        found = [(each.table, finding) for each in attached if (finding := each.finding(name))]
        if found:
            yield Finding(
                name,
                label,
                tuple(dict.fromkeys(item for _, finding in found for item in finding.items)),
                tuple(item for _, finding in found for item in finding.unjudged),
                tuple(item for table, _ in found for item in table.rows),
                waited={item: days for _, finding in found for item, days in finding.waited.items()},
                outrun={item: days for _, finding in found for item, days in finding.outrun.items()},
            )
