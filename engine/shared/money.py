"""Money in a case that has the setting `currency`."""

from ..model.case import Case, cell_text
from ..text.units import MONEY, parse_unit

_WRITTEN_FIRST = ("$", "US$", "€", "£", "¥", "₹")  # currencies that stand before the figure


def money_unit(case: Case) -> str:
    """The unit in which money is imported: the case's currency if it is a known one, or else any currency."""
    typed = cell_text(case.settings.get("currency"))
    unit = parse_unit(typed)
    return typed if unit and unit.dimension == MONEY else MONEY


def in_currency(figure: str, currency: str) -> str:
    return f"{currency}{figure}" if currency in _WRITTEN_FIRST else f"{figure} {currency}".strip()
