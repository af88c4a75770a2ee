"""The sums of money in a case that read well alone, but not beside its currency or its other sums."""

from collections.abc import Iterator, Sequence

from ..text.money import could_be_decimal, is_plain_currency, shows_decimal_comma, split_currency, two_ways
from ..text.units import parse_unit
from ..text.wording import quoted
from .case import Case, cell_text
from .problems import SETTINGS, Problem
from .schema import Column, Table


def sum_problems(case: Case, settings: Sequence[Column], tables: Sequence[Table]) -> Iterator[Problem]:
    typed = list(_typed_sums(case, settings, tables))
    currency = cell_text(case.settings.get("currency"))
    with_comma = next((text for text, _ in typed if shows_decimal_comma(text)), None)
    reason = ""
    if currency and not is_plain_currency(currency):
        reason = f" in {quoted(currency)}"
    elif with_comma:
        reason = f" beside {quoted(with_comma)}"
    for text, place in typed:
        sign = split_currency(text)[1]
        if sign and _is_another_unit(sign, currency):
            yield Problem(f"It is in {quoted(sign)}, but the case is in {quoted(currency)}. Convert it.", *place)
        elif reason and could_be_decimal(text):
            yield Problem(str(two_ways(text, reason)), *place)


def _typed_sums(
    case: Case, settings: Sequence[Column], tables: Sequence[Table]
) -> Iterator[tuple[str, tuple[str, str, str, int | None]]]:
    """Each sum that is kept as text, with its table, row, column and line."""
    for setting in settings:
        if setting.is_money and isinstance(cell := case.settings.get(setting.name), str):
            yield cell, (SETTINGS, "", setting.name, None)
    for table in tables:
        for name in (column.name for column in table.columns if column.is_money):
            for line, row in enumerate(case.rows(table.name), 1):
                if isinstance(cell := row.get(name), str):
                    yield cell, (table.name, table.row_name(row), name, line)


def _is_another_unit(sign: str, currency: str) -> bool:
    """A currency that is not known here differs from every sign but its own."""
    if not currency or sign.casefold() == currency.casefold():
        return False
    typed, own = parse_unit(sign), parse_unit(currency)
    return typed is None or own is None or typed.factor_to(own) != 1
