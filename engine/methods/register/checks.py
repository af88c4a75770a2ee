"""Rules across the tables of a register."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...model.case import Cell
from ...model.classing import spelling
from ...model.inputs import Inputs, Record, setting_problem
from ...model.problems import Problem
from ...model.schema import fold
from ...shared.slips import may_be_thousands
from ...text.wording import listing, quoted
from .dates import date_problems
from .declarations import CATEGORIES
from .starters import by_type, known_types


def types_by_name(inputs: Inputs) -> dict[str, Record]:
    """The rows of Types, by each name that an item can use for them, spelled as `fold` gives it."""
    return known_types(inputs.tables["types"], inputs.tables["type_names"])


def problems(inputs: Inputs) -> Iterator[Problem]:
    yield from _missing_frequencies(inputs)
    for record in inputs.tables["equipment"]:
        yield from record.both_given("management_factor", "management_score")
    for record in inputs.tables["mechanisms"]:
        if record["probability"] is None and record["case"] is None and record.is_sound:
            yield record.problem("probability", "This is blank. Enter a probability, or name an attached case.")
    for setting in ("budget", "tolerable_risk"):
        if message := _doubtful_money(inputs.case.settings.get(setting)):
            yield setting_problem(setting, message)
    for table, column in (("actions", "cost"), ("fluids", "consequence")):
        for record in inputs.tables[table]:
            if message := _doubtful_money(inputs.case.rows(table)[record.line - 1].get(column)):
                yield record.problem(column, message)
    for record in inputs.tables["categories"]:
        if message := _doubtful_money(CATEGORIES.rows_in_force(inputs.case)[record.line - 1].get("consequence")):
            yield record.problem("consequence", message)
    yield from date_problems(inputs)
    yield from _category_problems(inputs.tables["categories"])
    yield from _respelled(inputs.tables["types"], "name")
    yield from _respelled(inputs.tables["holes"], "type")
    yield from _respelled(inputs.tables["type_names"], "name")
    listed = by_type(inputs.tables["types"], "name")
    for record in inputs.tables["type_names"]:
        if record.is_sound and fold(record["type"]) not in listed:
            yield record.problem("type", f"{quoted(record['type'])} is not under Types. Choose one that is, or add it.")
    yield from _fluid_problems(inputs.tables["fluids"])
    for record in inputs.tables["holes"]:
        if record.is_sound and not any(share for size, share in record.items() if size != "type"):
            yield record.problem("type", "Its hole sizes sum to 0. Enter a figure for at least one, or remove the row.")


def _missing_frequencies(inputs: Inputs) -> Iterator[Problem]:
    """An unknown type has one cause however many items have it, so it is reported once, on its first row."""
    known, by_name = types_by_name(inputs), defaultdict(list)
    types = listing((str(row["name"]) for row in inputs.tables["types"]), 12, "or")
    for record in inputs.tables["equipment"]:
        if record["generic_frequency"] is None and record.is_sound:
            by_name[record["type"]].append(record)
    for name, (first, *others) in by_name.items():
        if not name:
            message = f"This is blank. Enter it, or give one of these types: {types}."
            yield from (record.problem("generic_frequency", message) for record in (first, *others))
        elif fold(name) not in known:
            also = f", here and for {listing((each['tag'] for each in others), 4)}" if others else ""
            message = f"{quoted(name)} has no generic frequency{also}. Enter one, or add the type under Types."
            yield first.problem("type", f"{message} It has {types}.")


def _respelled(records: Sequence[Record], column: str) -> Iterator[Problem]:
    for first, second in pairwise(sorted(records, key=lambda record: fold(record[column] or ""))):
        if first[column] != second[column] and fold(first[column] or "") == fold(second[column] or ""):
            yield second.problem(column, f"It differs from {quoted(first[column])} only in spelling. Remove one.")


def _fluid_problems(records: Sequence[Record]) -> Iterator[Problem]:
    earlier: dict[tuple[str, float], Record] = {}
    for record in (each for each in records if each.is_sound):
        yield from record.both_given("consequence", "consequence_category")
        if record["consequence"] is None and record["consequence_category"] is None:
            yield record.problem("consequence_category", "This is blank. Enter a letter from A to E, or a cost.")
        first = earlier.setdefault((spelling(record["fluid"]), record["inventory_from"]), record)
        if first is not record:
            message = (
                f"Rows {first.line} and {record.line} are both rules for {quoted(first['fluid'])} from "
                f"{record['inventory_from']:g} tonnes. Remove one, or give it another inventory."
            )
            yield record.problem("inventory_from", message)


def _doubtful_money(cell: Cell) -> str:
    """The refusal for text that parses as a far smaller sum than was probably meant, or "" for any other cell."""
    text = cell.strip() if isinstance(cell, str) else ""
    if may_be_thousands(text):
        return f"{quoted(text)} can be read two ways. Type {text.replace('.', '')} or {float(text):.2f}."
    if text.endswith(("%", "％")):
        return f"Found {quoted(text)}. Enter the sum of money itself, not a percentage."
    return ""


def _category_problems(records: Sequence[Record]) -> Iterator[Problem]:
    if not all(record.is_sound for record in records):
        return
    if len(records) < 4:
        yield Problem("Give all of the categories 1 to 4, or none.", "categories")
    for lower, upper in pairwise(sorted(records, key=lambda record: record["category"])):
        for column in ("frequency", "consequence"):
            if upper[column] <= lower[column]:
                yield upper.problem(column, f"Enter more than the limit of the category before, {lower[column]:g}.")
