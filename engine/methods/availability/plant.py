"""From the sections and units of a case to a train, with the rates of any attached failure history."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...maths.flow_line.rows import UnitRow
from ...maths.flow_line.train import Train
from ...model.inputs import Inputs, Record
from ...model.problems import Problem, refuse
from ...shared.attached import Attached
from ...shared.following import group_name, group_problems
from ...shared.products import FailureRecord, FailureRecords
from ...shared.unit_rows import JEFFREYS_FAILURES, arrangement
from ...text.wording import quoted
from .declarations import MTBF, REPAIR_HOURS

DAYS_A_YEAR = 365.25


@dataclass(frozen=True)
class Unit:
    """One row of the table `units`. If it follows a failure history, `followed` is the record of its `group`."""

    record: Record
    row: UnitRow
    group: str = ""
    followed: FailureRecord | None = None

    @property
    def name(self) -> str:
        return self.row.name

    @property
    def failures(self) -> float | None:
        """How many its rate rests on, if that is known."""
        return self.followed.failures if self.followed else self.record["failures"]


@dataclass(frozen=True)
class Plant:
    inputs: Inputs
    attached: Attached
    units: Sequence[Unit]  # in the order of the table
    train: Train

    @property
    def sections(self) -> Sequence[Record]:
        """In the order of flow. There are none where the case lists none, though the train then has one."""
        return self.inputs.tables["sections"]

    def section_name(self, at: int) -> str:
        return self.sections[at]["name"] if self.sections else ""

    @property
    def year_hours(self) -> float:
        """The hours of a year outside planned stops."""
        return 24 * (DAYS_A_YEAR - self.inputs.settings["planned_days"])

    def tonnes(self, share: float) -> float:
        """A share of the nameplate, in tonnes a year."""
        return share * self.inputs.settings["rate"] * self.year_hours

    def money(self, share: float) -> float | None:
        """A share of the nameplate, in margin a year. None where no margin is given."""
        margin = self.inputs.settings["margin"]
        return None if margin is None else self.tonnes(share) * margin


def read_plant(inputs: Inputs, attached: Attached) -> Plant:
    histories, sections = attached.products(FailureRecords), inputs.tables["sections"]
    records = inputs.tables["units"]
    refuse(problem for each in records if each["case"] for problem in _history_problems(each, histories[each["case"]]))
    places = {section["name"]: at for at, section in enumerate(sections)}
    units = [_unit(record, places.get(record["section"], 0), histories) for record in records]
    # The rows are sorted, so that their order in the table cannot move even the last digit.
    rows = tuple(sorted((unit.row for unit in units), key=lambda row: row.name))
    if not sections:
        return Plant(inputs, attached, units, Train(rows))
    capacities, tanks = (tuple(section[name] for section in sections) for name in ("capacity", "buffer_hours"))
    return Plant(inputs, attached, units, Train(rows, capacities, tanks))


def _history_problems(record: Record, history: FailureRecords) -> Iterator[Problem]:
    problems = list(group_problems(record, history.groups))
    yield from problems
    if problems:
        return
    name = group_name(record, history.groups)
    mtbf, repair_hours = _figures(record, history.groups[name])
    place = f"In {quoted(record['case'])}, {quoted(name)}"
    if not repair_hours:
        message = f"{place} has no repair time, since no failure gives its downtime. Enter the hours here."
        yield record.problem("repair_hours", message)
    for column, figure in ((MTBF, mtbf), (REPAIR_HOURS, repair_hours or None)):
        try:
            column.parse(figure)
        except ValueError:
            message = f"{place} gives {figure:.3g} hours, which is not {column.allowed}. Correct that history."
            yield record.problem(column.name, message)


def _figures(record: Record, followed: FailureRecord | None) -> tuple[float, float]:
    """The MTBF and the repair time in hours. The second is 0 where a history has none."""
    if followed is None:
        return record["mtbf"], record["repair_hours"]
    return followed.hours / (followed.failures + JEFFREYS_FAILURES), record["repair_hours"] or followed.mttr or 0


def _unit(record: Record, section: int, histories: Mapping[str, FailureRecords]) -> Unit:
    groups = histories[record["case"]].groups if record["case"] else {}
    group = group_name(record, groups) if groups else ""
    mtbf, repair_hours = _figures(record, groups.get(group))
    row = UnitRow(record["name"], section, mtbf, repair_hours, partial=bool(record["partial"]), **arrangement(record))
    return Unit(record, row, group, groups.get(group))
