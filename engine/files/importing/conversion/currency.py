"""A case with no currency takes that of its first file, so that a later file in another one is refused."""

from collections.abc import Iterator

from ....model.case import Case, cell_text
from ....text.units import MONEY, currency_in
from ....text.wording import quoted
from ..account import Account
from ..formats.quantities import split_quantity
from ..layout.found import Layout
from ..target import Target

_SETTING = "currency"
_CELLS_LOOKED_AT = 200


def with_currency(case: Case, target: Target, layout: Layout, account: Account) -> Case:
    if not target.method.setting(_SETTING) or cell_text(case.settings.get(_SETTING)):
        return case
    named = set(filter(None, map(currency_in, set(_unit_texts(target, layout)))))
    if len(named) != 1:
        return case
    account.notes.append(f"The case's currency becomes {quoted(currency := named.pop())}, as in the file.")
    return case.with_settings(**{_SETTING: currency})


def _unit_texts(target: Target, layout: Layout) -> Iterator[str]:
    """The units in the headers and cells of money. A cell's format does not count, as it is often just the default."""
    for head in layout.used:
        if target.dimension(target.columns[head.use]) == MONEY:
            cells = layout.sheet.column(head.position, layout.rows[:_CELLS_LOOKED_AT])
            yield head.unit
            yield from (split_quantity(cell)[1] for cell in cells if isinstance(cell, str))
