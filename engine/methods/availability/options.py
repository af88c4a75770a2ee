"""The options of a case, each as the changes that it makes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ...model.case import Case
from ...model.inputs import Inputs, Record, read_inputs
from ...model.problems import refuse
from .changes import Change, SectionChange, UnitChange, changed_train
from .declarations import SECTION_CHANGES, SETTINGS, TABLES, UNIT_CHANGES
from .plant import Plant


@dataclass(frozen=True)
class Option:
    name: str
    changes: Sequence[Change]
    cost: float | None = None


def rows_by_option(inputs: Inputs) -> dict[str, list[Record]]:
    rows: dict[str, list[Record]] = {}
    for record in inputs.tables["options"]:
        rows.setdefault(record["name"], []).append(record)
    return rows


def new_values(record: Record) -> dict[str, Any]:
    names = (column.name for column in (*UNIT_CHANGES, *SECTION_CHANGES))
    return {name: record[name] for name in names if record[name] is not None}


def read_options(plant: Plant) -> list[Option]:
    """By name. Raises InputError for one whose values are those that the train has already."""
    options, idle = [], []
    for name, rows in sorted(rows_by_option(plant.inputs).items()):
        costs = [record["cost"] for record in rows if record["cost"] is not None]
        options.append(Option(name, list(_changes(plant, rows)), sum(costs) if costs else None))
        if changed_train(plant.train, options[-1].changes) == plant.train:
            message = "This option changes nothing: the train has these values already. Enter others, or remove it."
            idle.append(rows[0].problem("", message))
    refuse(idle)
    return options


def _changes(plant: Plant, rows: Sequence[Record]) -> Iterator[Change]:
    for record in filter(new_values, rows):
        if record["unit"]:
            yield UnitChange(next(each for each in plant.units if each.name == record["unit"]), new_values(record))
        else:
            at = [section["name"] for section in plant.sections].index(record["section"])
            yield SectionChange(plant.sections[at], at, new_values(record))


def changed_case(case: Case, changes: Iterable[Change]) -> Case:
    """The case with these changes made. Options that they fulfil are removed, since those would now be refused."""
    for change in changes:
        case = change.to_case(case)
    inputs, _ = read_inputs(case, SETTINGS, TABLES)
    units, sections = ({each["name"]: each for each in inputs.tables[name]} for name in ("units", "sections"))

    def is_fulfilled(record: Record) -> bool:
        target = units[record["unit"]] if record["unit"] else sections[record["section"]]
        return all(target[name] == value for name, value in new_values(record).items())

    done = (rows for rows in rows_by_option(inputs).values() if all(map(is_fulfilled, filter(new_values, rows))))
    lines = {record.line for rows in done for record in rows}
    kept = [row for line, row in enumerate(case.rows("options"), 1) if line not in lines]
    return case.with_table("options", kept) if lines else case
