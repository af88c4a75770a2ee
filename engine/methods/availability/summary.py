"""What is compared between two results for a train: the tonnes lost, and what each unit costs."""

from ...model.result import Result
from ...model.summary import Figure, Finding, Gist, MainTable
from ...text.wording import number
from .calculation import Production
from .phrases import rounded

_NAMES = {
    "Availability": "availability",
    "Lost in a year": "lost_tonnes",
    "Bad year": "bad_year",
    "Best payback": "best_payback",
    "Costliest unit": "costliest_unit",
}
_UNIT = "tonnes a year"


def gist(result: Result[Production]) -> Gist:
    production = result.detail
    plant, best = production.plant, production.best_buy
    lost, noise = plant.tonnes(production.loss), 2 * (production.run.loss.error or 0)
    text = ("at most " if production.run.is_bound else "") + rounded(lost)
    gains = {unit.name: plant.tonnes(gain.value) for unit, gain in production.unit_gains}
    unit_noise = 2 * plant.tonnes(max(gain.error or 0 for _, gain in production.unit_gains))
    sections = tuple(section["name"] for section in plant.sections)
    narrow = tuple(section["name"] for section in plant.sections if section["capacity"] < 1)
    worsening = tuple(unit.name for unit in plant.units if unit.followed and unit.followed.worsens)
    typed = tuple(unit.name for unit in plant.units if not unit.followed)
    rate, name = plant.inputs.settings["rate"], best.option.name if best else None
    return Gist(
        Figure("lost_tonnes", "Production lost", lost, text, better="lower", unit=_UNIT, noise=plant.tonnes(noise)),
        MainTable("units", "To gain if it never failed", gains, "lower", _UNIT, noise=unit_noise),
        [
            Finding("below_nameplate", "unable to reach the nameplate", narrow, among=sections),
            Finding("worsening", "failing more often", worsening, typed),
        ],
        _NAMES,
        {"availability": {"noise": noise}, "lost_tonnes": {"noise": plant.tonnes(noise)}},
        further=[Figure("best_option", "Best buy", name, name or "none")],
        basis=[Figure("rate", "Nameplate rate", rate, number(rate), unit="tonnes per hour")],
    )
