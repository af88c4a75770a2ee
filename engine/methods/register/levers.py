"""What a manager decides: the turnaround, the budget and the limit. No item's own factor is among them."""

from collections.abc import Iterator
from dataclasses import replace

from ...model.case import Case
from ...model.levers import Lever, allowed, date_lever, even_stops, lever, setting_lever, wide_stops
from ...shared.days import to_date
from .calculation import Ranking
from .declarations import LIMITS, SETTINGS
from .money_texts import money

_NO_BUDGET, _NO_LIMIT = "No plan", "No limit"


def levers(ranking: Ranking) -> Iterator[Lever]:
    yield _turnaround(ranking)
    if len(ranking.actions.useful):
        yield _budget(ranking)
    if ranking.limits.by_letter:
        yield _frequency_limit(ranking)
    elif ranking.total_risk or ranking.limits.tolerable_risk:
        yield _tolerable_risk(ranking)


def _turnaround(ranking: Ranking) -> Lever:
    settings, dates = ranking.inputs.settings, ranking.dates
    before = min(filter(None, (settings["following_turnaround"], to_date(dates.last))))
    return date_lever(SETTINGS, "turnaround", settings["turnaround"], to_date(dates.review), before)


def _budget(ranking: Ranking) -> Lever:
    """The budget's slider, which ends at the sum beyond which money buys nothing more."""
    enough = float(f"{ranking.actions.steps['cost'].max():.15g}")
    slider = setting_lever(SETTINGS, "budget", ranking.budget or 0, [0, *even_stops(0, enough), enough], money)
    if ranking.budget is None:
        slider = replace(slider, stops={_NO_BUDGET: None, **slider.stops}, at=_NO_BUDGET)
    return replace(slider, label=f"Budget ({ranking.currency})" if ranking.currency else "Budget")


def _tolerable_risk(ranking: Ranking) -> Lever:
    """With no limit yet, the stops lie about the largest risk, and the slider stands beyond them all."""
    now = ranking.limits.tolerable_risk
    stops = wide_stops(now or ranking.items["risk"].max() / 5)
    slider = setting_lever(SETTINGS, "tolerable_risk", now or stops[-1], stops, money)
    if now is None:
        slider = replace(slider, stops={**slider.stops, _NO_LIMIT: None}, at=_NO_LIMIT)
    return replace(slider, label=f"Limit per item ({ranking.currency or 'cost'} per year)")


def _frequency_limit(ranking: Ranking) -> Lever:
    """The limit of the worst category. Every other limit moves in proportion, so the line keeps its shape."""
    records, tolerable_risk = ranking.inputs.tables["limits"], ranking.limits.tolerable_risk
    letter, now = max(ranking.limits.by_letter.items())
    column = LIMITS.columns[1]

    def scaled(figure: float, value: float) -> float:
        return float(f"{figure * (value / now):.12g}")

    def apply(case: Case, value: float) -> Case:
        for record in records:
            case = case.with_cells("limits", record.line, {"frequency": scaled(record["frequency"], value)})
        return case.with_settings(tolerable_risk=scaled(tolerable_risk, value)) if tolerable_risk else case

    stops = (
        value
        for value in wide_stops(now)
        if all(allowed(column, [scaled(each["frequency"], value)]) for each in records)
    )
    note = f"The limit for one item of consequence category {letter}. Every other limit moves in proportion."
    return lever(f"Tolerable leaks a year ({letter})", now, stops, apply, note=note)
