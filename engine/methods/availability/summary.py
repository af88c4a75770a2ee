"""What is compared between two results for a train: the tonnes lost, and what each unit costs."""

from ...model.result import Result
from ...model.summary import Figure, Finding, Gist, MainTable
from ...text.wording import listing, number
from .calculation import Production
from .phrases import payback_step, rounded

_NAMES = {
    "Availability": "availability",
    "Lost in a year": "lost_tonnes",
    "Bad year": "bad_year",
    "Best payback": "best_payback",
    "Costliest unit": "costliest_unit",
}
_UNIT = "tonnes a year"
_MONEY = "values.lost_money", "options.cost", "options.gain_money", "trials.gain_money"
_ERRORS = 2
_ERRORS_OF_ROWS = 4  # Both results are noisy, and of many rows one would often pass two errors by chance.


def gist(result: Result[Production]) -> Gist:
    production = result.detail
    plant = production.plant
    lost, noise = plant.tonnes(production.loss), _ERRORS * (production.run.loss.error or 0)
    text = ("at most " if production.run.is_bound else "") + rounded(lost)
    gains = {unit.name: plant.tonnes(gain.value) for unit, gain in production.unit_gains}
    unit_error = plant.tonnes(max(gain.error or 0 for _, gain in production.unit_gains))
    sections = tuple(section["name"] for section in plant.sections)
    narrow = tuple(section["name"] for section in plant.sections if section["capacity"] < 1)
    worsening = tuple(unit.name for unit in plant.units if unit.followed and unit.followed.worsens)
    typed = tuple(unit.name for unit in plant.units if not unit.followed)
    rate = plant.inputs.settings["rate"]
    name = listing(sorted(trial.option.name for trial in production.best_buys), last="or") or None
    noises = {
        "availability": noise,
        "lost_tonnes": plant.tonnes(noise),
        "bad_year": plant.tonnes(_ERRORS * production.bad_year_error),
        "costliest_unit": _ERRORS * unit_error,
        "best_payback": _payback_noise(production),
    }
    return Gist(
        Figure("lost_tonnes", "Production lost", lost, text, better="lower", unit=_UNIT, noise=plant.tonnes(noise)),
        MainTable("units", "To gain if it never failed", gains, "lower", _UNIT, noise=_ERRORS_OF_ROWS * unit_error),
        [
            Finding("below_nameplate", "unable to reach the nameplate", narrow, among=sections),
            Finding("worsening", "failing more often", worsening, typed),
        ],
        _NAMES,
        {figure: {"noise": each} for figure, each in noises.items()},
        further=[Figure("best_option", "Best buy", name, name or "none")],
        basis=[Figure("rate", "Nameplate rate", rate, number(rate), unit="tonnes per hour")],
        units=dict.fromkeys(_MONEY, plant.inputs.settings["currency"] or ""),
    )


def _payback_noise(production: Production) -> float:
    """In years. The least noise can tip a rounded payback by a whole step, so that is added."""
    best = production.best_buy
    payback = production.payback_years(best) if best else None
    if not (best and payback and best.gain.error):
        return 0.0
    return _ERRORS * payback * best.gain.error / best.gain.value + payback_step(payback)
