"""Rules across the cells of a train."""

from collections.abc import Iterator, Sequence

from ...model.inputs import Inputs, Record
from ...model.problems import Problem
from ...shared.unit_rows import arrangement_problems
from ...text.wording import listing, quoted
from .declarations import SECTION_CHANGES, UNIT_CHANGES
from .options import new_values, rows_by_option

_LAST_TANK = (
    "A tank after the last section changes nothing, since sales are not limited. Clear it, or add the section that it "
    "feeds."
)


def problems(inputs: Inputs) -> Iterator[Problem]:
    sections = inputs.tables["sections"]
    if sections and sections[-1]["buffer_hours"]:
        yield sections[-1].problem("buffer_hours", _LAST_TANK)
    for record in inputs.tables["units"]:
        if record.is_sound:
            yield from _unit_problems(record, sections)
    for rows in rows_by_option(inputs).values():
        if all(record.is_sound for record in rows):
            yield from _option_problems(rows, inputs)


def _unit_problems(record: Record, sections: Sequence[Record]) -> Iterator[Problem]:
    yield from arrangement_problems(record)
    if sections and not record["section"]:
        names = listing((str(section["name"]) for section in sections), last="or")
        yield record.problem("section", f"This is blank. Enter {names}.")
    if not record["case"]:
        for column, figure in (("mtbf", "between failures"), ("repair_hours", "that a repair takes")):
            if record[column] is None:
                message = f"This is blank. Enter the mean hours {figure}, or attach a failure history."
                yield record.problem(column, message)


def _option_problems(rows: Sequence[Record], inputs: Inputs) -> Iterator[Problem]:
    if not any(map(new_values, rows)):
        labels = listing((column.label for column in (*UNIT_CHANGES, *SECTION_CHANGES)), last="or")
        yield rows[0].problem("", f"This option changes nothing. Enter a new value under {labels}, or remove it.")
    given: dict[tuple[str, str], float] = {}
    for record in rows:
        yield from record.both_given("unit", "section")
        for target, columns in (("unit", UNIT_CHANGES), ("section", SECTION_CHANGES)):
            for column in (column for column in columns if record[column.name] is not None):
                if not record[target]:
                    yield record.problem(column.name, f"This belongs to a {target}. Name the {target}, or clear it.")
                elif given.setdefault((record[target], column.name), record[column.name]) != record[column.name]:
                    message = f"Another row of this option gives {quoted(record[target])} another value. Keep one."
                    yield record.problem(column.name, message)
        yield from _impossible_values(record, inputs)


def _impossible_values(option: Record, inputs: Inputs) -> Iterator[Problem]:
    sections = inputs.tables["sections"]
    if option["buffer_hours"] and sections and option["section"] == sections[-1]["name"]:
        yield option.problem("buffer_hours", _LAST_TANK)
    unit = next((each for each in inputs.tables["units"] if each.is_sound and each["name"] == option["unit"]), None)
    if unit and option["count"] and option["count"] < (unit["required"] or unit["count"]):
        needed = unit["required"] or unit["count"]
        message = f"Found {option['count']}, but {needed} are needed. Enter how many there would be in all."
        yield option.problem("count", message)
