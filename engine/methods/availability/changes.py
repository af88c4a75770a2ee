"""A change to a unit or a section, which can be made to the train for a trial, or to the case for good."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ...maths.flow_line.train import Train
from ...model.case import Case
from ...model.inputs import Record
from .plant import Plant, Unit


@dataclass(frozen=True)
class UnitChange:
    unit: Unit
    values: Mapping[str, Any]  # for any of `count`, `mtbf` and `repair_hours`

    def to_train(self, train: Train) -> Train:
        return train.with_row(self.unit.row, **self.values)

    def to_case(self, case: Case) -> Case:
        row, cells = self.unit.row, dict(self.values)
        if "count" in cells:
            cells["required"] = row.required  # A blank would mean that the new unit is needed too.
        if "mtbf" in cells:
            cells["failures"] = None
        if "mtbf" in cells and self.unit.followed:
            typed = case.rows("units")[self.unit.record.line - 1].get("repair_hours")
            cells = {"repair_hours": typed or row.repair_hours, "case": None, "group": None} | cells
        return case.with_cells("units", self.unit.record.line, cells)


@dataclass(frozen=True)
class SectionChange:
    section: Record
    at: int  # its place in the order of flow
    values: Mapping[str, Any]  # for any of `capacity` and `buffer_hours`

    def to_train(self, train: Train) -> Train:
        train = train.with_capacity(self.at, self.values.get("capacity", train.capacities[self.at]))
        return train.with_tank(self.at, self.values.get("buffer_hours", train.tanks[self.at]))

    def to_case(self, case: Case) -> Case:
        return case.with_cells("sections", self.section.line, self.values)


Change = UnitChange | SectionChange


def tank_change(plant: Plant, at: int, hours: float) -> SectionChange:
    return SectionChange(plant.sections[at], at, {"buffer_hours": hours})


def changed_train(train: Train, changes: Iterable[Change]) -> Train:
    for change in changes:
        train = change.to_train(train)
    return train
