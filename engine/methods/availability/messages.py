"""A train's production in words: the verdict and the headline figures."""

from collections.abc import Iterator

from ...model.result import Headline
from ...text.wording import amount, listing, number, percent, quoted, shorten
from .calculation import Production
from .phrases import availability_text, money_text, payback_step, payback_text, rounded, tonnes_text, worth_text

_SLOW_PAYBACK_YEARS = 15
_ROUGH = 0.1  # A loss whose standard error is above this share of it is called rough.


def verdict(production: Production) -> str:
    plant, loss, bad_year = production.plant, production.loss, production.bad_year
    available, lost = availability_text(loss), worth_text(plant, loss)
    if production.run.is_bound:
        available = available.removeprefix("over ")
        return f"No loss was seen: the train is {available} available or better, and loses at most {lost}."
    roughly = "roughly " if (production.run.loss.error or 0) > _ROUGH * loss else ""
    lead = f"The train is {available} available, and loses {roughly}{lost}"
    if bad_year:
        lead += f"; one year in ten, over {tonnes_text(plant, bad_year)}"
    elif bad_year == 0:
        lead += "; nine years in ten it loses nothing"
    rest = _about_bottleneck(production), _about_units(production), _about_options(production)
    return " ".join(filter(None, (f"{lead}.", *rest)))


def _about_bottleneck(production: Production) -> str:
    """Nothing, unless a section's capacity costs more than any unit's failures do."""
    plant, top = production.plant, production.plant.train.top_flow
    if 1 - top <= production.unit_gains[0][1].value:
        return ""
    names = listing((shorten(section["name"]) for section in plant.sections if section["capacity"] == top), 2)
    return f"The largest cause is the capacity of {names}."


def _about_units(production: Production) -> str:
    names = [shorten(unit.name) for unit in production.costliest_units]
    if len(names) > 1:
        return f"The costliest units are {listing(names, 3)}, about equally."
    if names:
        return f"The costliest unit is {names[0]}."
    is_open = len(production.unit_gains) > 1 and not _about_bottleneck(production)
    return "The simulation cannot tell which unit costs most." if is_open else ""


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
        has_unpriced = any(trial.is_useful and trial.option.cost is None for trial in production.options)
        which = "option with a cost" if has_unpriced else "option"
        return f"Even the best {which}, {name}, takes {payback_text(payback)} to pay back."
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
        text, note = tonnes_text(plant, bad_year), "one in ten is worse" if bad_year else "under one in ten has a loss"
        yield Headline("Bad year", plant.tonnes(bad_year), text, note, meaning, "lower", _tonnes)
    best = production.best_buy
    payback = production.payback_years(best) if best else None
    if best and payback is not None:
        text, meaning = payback_text(payback), "The cost of the best buy over the margin that it gains in a year."
        as_shown = round(payback / payback_step(payback)) * payback_step(payback)
        yield Headline("Best payback", as_shown, text, shorten(best.option.name, 40), meaning, None, payback_text)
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
