"""What is compared between two registers: each item's risk, and the bad news of the attached walls."""

from collections.abc import Iterator

from ...model.result import Result
from ...model.summary import Figure, Finding, Gist, MainTable, rows_of, summarise
from ...text.wording import frequency, number
from .. import get_method
from .calculation import Ranking

_NAMES = {
    "First to deal with": "first",
    "Risk of the plant": "total_risk",
    "Leaks in the plant": "total_frequency",
    "Carry 80% of the risk": "main_items",
    "Carry 80% of leaks": "main_items_by_leaks",
    "Risk after the plan": "planned_risk",
    "Cost of the plan": "plan_cost",
}
_MONEY = "values.total_risk", "values.planned_risk", "values.plan_cost"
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
        main = Figure("total_risk", "Risk of the plant", risk, number(risk), "", "lower", yearly, currency)
        table = MainTable("risk", "Risk", rows, "lower", yearly, currency, adds_up=True)
    details = {
        "total_risk": {"unit": yearly, "measured_in": currency},
        "planned_risk": {"unit": yearly, "measured_in": currency},
        "plan_cost": {"unit": currency, "measured_in": currency},
        "total_frequency": {"unit": "per year"},
    }
    units = dict.fromkeys(_MONEY, currency) | {"drivers.base": "leaks" if risk is None else currency}
    return Gist(main, table, list(_of_walls(ranking)), _NAMES, details, [main], units=units, currency=currency)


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
            )
