"""Rules across the tables of a register."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...model.case import Cell
from ...model.inputs import Inputs, Record, setting_problem
from ...model.problems import Problem
from ...model.schema import fold
from ...shared.slips import may_be_thousands
from ...text.wording import listing, quoted

_ALSO_CALLED = {"Vessel": "Pressure vessel", "Exchanger": "Heat exchanger", "Pipe": "Piping"}


def types_by_name(inputs: Inputs) -> dict[str, Record]:
    """The rows of Types, by each name that an item can use for them, spelled as `fold` gives it."""
    listed = {fold(str(row["name"])): row for row in inputs.tables["types"]}
    return {fold(other): listed[fold(name)] for name, other in _ALSO_CALLED.items() if fold(name) in listed} | listed


def problems(inputs: Inputs) -> Iterator[Problem]:
    known_types = types_by_name(inputs)
    types = listing((str(row["name"]) for row in inputs.tables["types"]), 12, "or")
    for record in inputs.tables["equipment"]:
        if record["generic_frequency"] is None and record.is_sound and fold(record["type"] or "") not in known_types:
            if record["type"]:
                message = f"{quoted(record['type'])} has no generic frequency. Enter one, or add the type under Types."
                yield record.problem("type", f"{message} It has {types}.")
            else:
                yield record.problem(
                    "generic_frequency", f"This is blank. Enter it, or give one of these types: {types}."
                )
        yield from record.both_given("management_factor", "management_score")
    for record in inputs.tables["mechanisms"]:
        if record["probability"] is None and record["case"] is None and record.is_sound:
            yield record.problem("probability", "This is blank. Enter a probability, or name an attached case.")
    if message := _doubtful_money(inputs.case.settings.get("budget")):
        yield setting_problem("budget", message)
    for record in inputs.tables["actions"]:
        if message := _doubtful_money(inputs.case.rows("actions")[record.line - 1].get("cost")):
            yield record.problem("cost", message)
    yield from _category_problems(inputs.tables["categories"])
    for first, second in pairwise(sorted(inputs.tables["types"], key=lambda record: fold(record["name"] or ""))):
        if first["name"] != second["name"] and fold(first["name"] or "") == fold(second["name"] or ""):
            yield second.problem("name", f"It differs from {quoted(first['name'])} only in spelling. Remove one.")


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
