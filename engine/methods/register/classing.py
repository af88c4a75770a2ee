"""What a fresh list of equipment still needs: a kind for each type and fluid that the case does not know, and limits.

This reads and writes the case as typed, since all of it may come before any result.
"""

from collections.abc import Callable

from ...model.case import Case, Row, cell_text
from ...model.classing import Term, spelling, terms
from ...model.schema import fold
from .declarations import CONSEQUENCE_CATEGORIES, TYPES
from .starters import known_types

_LETTERS = frozenset(CONSEQUENCE_CATEGORIES)


def type_names(case: Case) -> list[str]:
    return list(filter(None, (cell_text(row.get("name")) for row in TYPES.rows_in_force(case))))


def unknown_types(case: Case) -> list[Term]:
    """Only of items that have no generic frequency of their own."""
    known = known_types(TYPES.rows_in_force(case), case.rows("type_names"))
    rows = _rows_with(case, "type", lambda text: fold(text) not in known)
    return terms((row["type"] for row in rows if _needs_type(row)), lambda text: None)


def with_type(case: Case, text: str, name: str | None) -> Case:
    """Notes that `text` counts as the known type `name`. The items keep their words, so their file still matches."""
    others = [row for row in case.rows("type_names") if fold(cell_text(row.get("name"))) != fold(text)]
    return case.with_table("type_names", [*others, {"name": text, "type": name}]) if name else case


def fluids_to_class(case: Case) -> list[Term]:
    """The fluids that items depend on, apart from those whose rules say more than one letter can."""
    rules: dict[str, list[Row]] = {}
    for rule in case.rows("fluids"):
        rules.setdefault(spelling(rule.get("fluid")), []).append(rule)

    def letter(text: str) -> str | None:
        own = rules.get(spelling(text), [])
        is_plain = len(own) == 1 and not _has(own[0], "inventory_from", "consequence")
        typed = cell_text(own[0].get("consequence_category")) if is_plain else ""
        return typed if typed in _LETTERS else None

    rows = _rows_with(case, "fluid", lambda text: bool(letter(text)) or spelling(text) not in rules)
    return terms((row["fluid"] for row in rows if not _has(row, "consequence", "consequence_category")), letter)


def with_letter(case: Case, fluid: str, letter: str | None) -> Case:
    """The case with one rule for this fluid, whatever its inventory. None takes the rule away."""
    others = [rule for rule in case.rows("fluids") if spelling(rule.get("fluid")) != spelling(fluid)]
    return case.with_table("fluids", [*others, {"fluid": fluid, "consequence_category": letter}] if letter else others)


def has_letters_as_costs(case: Case) -> bool:
    return any(map(_has_letter_as_cost, case.rows("equipment")))


def with_letters_moved(case: Case) -> Case:
    """Lists often have the category's letter under the header Consequence, which here is the cost."""

    def moved(row: Row) -> Row:
        return {**row, "consequence": None, "consequence_category": row["consequence"]}

    return case.with_table(
        "equipment", (moved(row) if _has_letter_as_cost(row) else row for row in case.rows("equipment"))
    )


def with_limit(case: Case, letter: str, frequency: float | None) -> Case:
    """The case with this limit for one consequence category. None takes the limit away."""

    def letter_of(row: Row) -> str:
        return cell_text(row.get("consequence_category")).upper()

    rows = [row for row in case.rows("limits") if letter_of(row) != letter]
    if frequency is not None:
        rows.append({"consequence_category": letter, "frequency": frequency})
    return case.with_table("limits", sorted(rows, key=letter_of))


def _rows_with(case: Case, column: str, is_wanted: Callable[[str], bool]) -> list[Row]:
    """The items whose cell is filled and wanted. Each distinct cell is tested once, since this runs at every click."""
    rows = case.rows("equipment")
    wanted = {cell for cell in {row.get(column) for row in rows} if cell_text(cell) and is_wanted(cell_text(cell))}
    return [row for row in rows if row.get(column) in wanted] if wanted else []


def _has_letter_as_cost(row: Row) -> bool:
    cost = row.get("consequence")
    return isinstance(cost, str) and cost.strip().upper() in _LETTERS and not _has(row, "consequence_category")


def _needs_type(row: Row) -> bool:
    return not _has(row, "generic_frequency")


def _has(row: Row, *columns: str) -> bool:
    for column in columns:
        cell = row.get(column)
        if cell is not None and (not isinstance(cell, str) or cell.strip()):
            return True
    return False
