"""A case with no currency takes that of its first file, so that a later file in another one is refused."""

from collections.abc import Iterator

from ...model.case import Case, cell_text
from ...text.units import MONEY, currency_in
from ...text.wording import quoted
from .quantities import split_quantity
from .reading import Account, Plan
from .target import Target

_SETTING = "currency"
_CELLS_LOOKED_AT = 200


def with_currency(case: Case, target: Target, plan: Plan, account: Account) -> Case:
    if not target.method.setting(_SETTING) or cell_text(case.settings.get(_SETTING)):
        return case
    named = set(filter(None, map(currency_in, set(_unit_texts(target, plan)))))
    if len(named) != 1:
        return case
    account.notes.append(f"The case's currency becomes {quoted(currency := named.pop())}, as in the file.")
    return case.with_settings(**{_SETTING: currency})


def _unit_texts(target: Target, plan: Plan) -> Iterator[str]:
    """Not those of a cell's format, which is often just the spreadsheet's default."""
    for head in plan.used:
        if target.dimension(target.columns[head.use]) == MONEY:
            cells = plan.sheet.column(head.position, plan.rows[:_CELLS_LOOKED_AT])
            yield head.unit
            yield from (split_quantity(cell)[1] for cell in cells if isinstance(cell, str))
