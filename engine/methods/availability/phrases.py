"""Tonnes, money, availabilities and paybacks as a production manager says them."""

import math

from ...shared.money import in_currency
from ...text.wording import count, number, percent
from .plant import DAYS_A_YEAR, Plant

_LEAST_SHOWN = 1e-9  # A smaller loss would show as an availability of exactly 100%.


def rounded(amount: float) -> str:
    """Three digits, which are as many as a simulation or a failure rate can give."""
    return number(float(f"{amount:.3g}"), 3)


def tonnes_text(plant: Plant, share: float) -> str:
    return f"{rounded(plant.tonnes(share))}\u00a0t"  # A lone “t” must not begin a line.


def money_text(plant: Plant, amount: float) -> str:
    figure = f"{rounded(amount / 1e6)} million" if 1e6 <= amount < 1e12 else rounded(amount)
    return in_currency(figure, plant.inputs.settings["currency"] or "")


def worth_text(plant: Plant, share: float) -> str:
    """Such as “9,560 t a year, worth 1.91 million EUR”."""
    money = plant.money(share)
    return f"{tonnes_text(plant, share)} a year" + (f", worth {money_text(plant, money)}" if money else "")


def availability_text(loss: float) -> str:
    """With enough decimals to show two digits of the loss."""
    loss = max(loss, _LEAST_SHOWN)
    decimals = -1 - math.floor(math.log10(loss))
    return percent(1 - loss, min(max(decimals, 1), 5))


def payback_step(years: float) -> float:
    """The step to which `payback_text` rounds, in years."""
    if years < 1.5:
        return 1 / DAYS_A_YEAR if years < 2 / 12 else 1 / 12
    return 10.0 ** (math.floor(math.log10(years)) - 1)


def payback_text(years: float) -> str:
    if years * DAYS_A_YEAR < 1:
        return "under a day"
    if years < 2 / 12:
        return count(round(years * DAYS_A_YEAR), "day")
    return f"{round(years * 12)} months" if years < 1.5 else f"{number(float(f'{years:.2g}'))} years"
