"""A train's production in words: the verdict and the headline figures."""

from collections.abc import Iterator

from ...model.result import Headline
from ...text.wording import amount, number, percent, quoted, shorten
from .calculation import Production
from .phrases import availability_text, money_text, payback_text, rounded, tonnes_text, worth_text

_SLOW_PAYBACK_YEARS = 15


def verdict(production: Production) -> str:
    plant, loss, bad_year = production.plant, production.loss, production.bad_year
    available, lost = availability_text(loss), worth_text(plant, loss)
    if production.run.is_bound:
        return f"No loss was seen: the train is {available} available or better, and loses at most {lost}."
    lead = f"The train is {available} available, and loses {lost}"
    if bad_year:
        lead += f"; one year in ten, over {tonnes_text(plant, bad_year)}"
    elif bad_year == 0:
        lead += "; nine years in ten it loses nothing"
    costliest = f"The costliest unit is {shorten(production.costliest[0].name)}." if production.costliest else ""
    return " ".join(filter(None, (f"{lead}.", costliest, _about_options(production))))


def _about_options(production: Production) -> str:
    best = production.best_buy
    if best is None:
        return "No listed option shows a gain." if production.options else ""
    name, payback = quoted(best.option.name), production.payback_years(best)
    gain = f"{tonnes_text(production.plant, best.gain.value)} a year"
    if best.option.cost is None:
        return f"The option that gains most is {name}: {gain}."
    if payback is None:
        return f"The best buy is {name}, which gains {gain}."
    if payback > _SLOW_PAYBACK_YEARS:
        return f"Even the best option, {name}, takes {payback_text(payback)} to pay back."
    return f"The best buy is {name}, which pays back in {payback_text(payback)}."


def headlines(production: Production) -> Iterator[Headline]:
    plant, loss, run = production.plant, production.loss, production.run
    at_least, at_most = ("≥ ", "≤ ") if run.is_bound else ("", "")
    without = availability_text(plant.train.loss_without_tanks)
    note = f"{without} with no tanks" if plant.train.has_tanks else "of the nameplate"
    meaning = "The long-run mean production as a share of the nameplate, outside planned stops."
    yield Headline("Availability", 1 - loss, at_least + availability_text(loss), note, meaning, "higher", _points)
    money = plant.money(loss)
    note = f"worth {money_text(plant, money)}" if money else "on average"
    meaning = "The long-run mean. Lost production is not made up later."
    yield Headline(
        "Lost in a year", plant.tonnes(loss), at_most + tonnes_text(plant, loss), note, meaning, "lower", _tonnes
    )
    bad_year, meaning = production.bad_year, "The loss that one year in ten exceeds."
    if bad_year is None:
        yield Headline("Bad year", None, "Not known", "too few years simulated", meaning)
    else:
        text = tonnes_text(plant, bad_year)
        yield Headline("Bad year", plant.tonnes(bad_year), text, "one in ten is worse", meaning, "lower", _tonnes)
    best = production.best_buy
    payback = production.payback_years(best) if best else None
    if best and payback is not None:
        text, meaning = payback_text(payback), "The cost of the best buy over the margin that it gains in a year."
        yield Headline("Best payback", text, text, shorten(best.option.name, 40), meaning)
    elif production.costliest:
        unit, gain = production.costliest
        text, meaning = tonnes_text(plant, gain.value), "What would be gained in a year if it never failed."
        yield Headline(
            "Costliest unit", plant.tonnes(gain.value), text, shorten(unit.name, 40), meaning, "lower", _tonnes
        )


def _points(change: float) -> str:
    return percent(change, 2) if change < 1e-4 else amount(number(100 * change, 2), "point")


def _tonnes(change: float) -> str:
    return f"{rounded(change)} t"
