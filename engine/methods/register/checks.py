"""Rules across the tables of a register."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...case import Row
from ...inputs import Inputs, Record
from ...problems import Problem
from ...schema import fold
from ...wording import did_you_mean, listing, quoted
from .declarations import PRESETS


def rows_in_force(inputs: Inputs, table: str) -> Sequence[Row]:
    return inputs.tables[table] or PRESETS[table]


def starter_frequencies(inputs: Inputs) -> dict[str, object]:
    return {fold(str(row["name"])): row["generic_frequency"] for row in rows_in_force(inputs, "types")}


def register_problems(inputs: Inputs) -> Iterator[Problem]:
    starters = starter_frequencies(inputs)
    types = listing((str(row["name"]) for row in rows_in_force(inputs, "types")), 12, "or")
    for record in inputs.tables["equipment"]:
        if record["generic_frequency"] is None and record.is_sound and fold(record["type"] or "") not in starters:
            if record["type"]:
                message = f"{quoted(record['type'])} has no generic frequency. Enter one, or add the type under Types."
                yield record.problem("type", f"{message} It has {types}.")
            else:
                yield record.problem(
                    "generic_frequency", f"This is blank. Enter it, or give one of these types: {types}."
                )
        yield from _either(record, "management_factor", "management_score")
        yield from _either(record, "grey_score", "grey_case")
    for record in inputs.tables["mechanisms"]:
        yield from _either(record, "probability", "case")
        yield from _either(record, "years", "case")
        if record["probability"] is None and record["case"] is None and record.is_sound:
            yield record.problem("probability", "This is blank. Enter a probability, or name an attached JC case.")
    yield from _unattached(inputs, "equipment", "grey_case", "grey")
    yield from _unattached(inputs, "mechanisms", "case", "jc")
    yield from _category_problems(inputs.tables["categories"])
    for first, second in pairwise(sorted(inputs.tables["types"], key=lambda record: fold(record["name"] or ""))):
        if first["name"] != second["name"] and fold(first["name"] or "") == fold(second["name"] or ""):
            yield second.problem("name", f"It differs from {quoted(first['name'])} only in spelling. Remove one.")


def _either(record: Record, first: str, second: str) -> Iterator[Problem]:
    if record[first] is not None and record[second] is not None:
        other = record.table.column(first)
        yield record.problem(second, f"{quoted(other.label if other else first)} is given too. Keep one of the two.")


def _unattached(inputs: Inputs, table: str, column: str, method: str) -> Iterator[Problem]:
    known = [name for name, case in inputs.case.cases.items() if case.method == method]
    users = {record[column]: record for record in reversed(inputs.tables[table]) if record[column]}
    for found, (name, record) in enumerate((name, record) for name, record in users.items() if name not in known):
        remedy = did_you_mean(name, known) if found < 20 else ""
        yield record.problem(column, f"No {method} case named {quoted(name)} is attached. {remedy}")


def _category_problems(records: Sequence[Record]) -> Iterator[Problem]:
    if not records or not all(record.is_sound for record in records):
        return
    if len(records) < 4:
        yield Problem("Give all of the categories 1 to 4, or none.", "categories")
    for lower, upper in pairwise(sorted(records, key=lambda record: record["category"])):
        for column in ("frequency", "consequence"):
            if upper[column] <= lower[column]:
                yield upper.problem(column, f"Enter more than the limit of the category before, {lower[column]:g}.")
