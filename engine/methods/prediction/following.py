"""Rows that take their failures and hours from a group of an attached failure history."""

from copy import copy

from ...model.inputs import Inputs, Record
from ...model.problems import Problem, refuse
from ...shared.attached import Attached
from ...shared.following import group_name, group_problems
from ...shared.products import FailureRecord, FailureRecords
from ...text.wording import quoted
from .checks import evidence_problems


def unit_records(inputs: Inputs, attached: Attached) -> list[Record]:
    """The rows of `units`, with the record of its group filled into each one that follows a failure history."""
    histories = attached.products(FailureRecords)
    records: list[Record] = []
    problems: list[Problem] = []
    for record in inputs.tables["units"]:
        if not record["case"]:
            records.append(record)
            continue
        groups = histories[record["case"]].groups
        name = group_name(record, groups)
        faults = list(group_problems(record, groups))
        if not faults:
            records.append(_filled(record, name, groups[name]))
            faults = list(evidence_problems(records[-1], inputs.settings["mission_hours"]))
        problems += faults
    refuse(problems)
    return records


def _filled(record: Record, name: str, group: FailureRecord) -> Record:
    history = quoted(record["case"])
    filled = copy(record)
    filled.update(
        failures=group.failures,
        hours=group.hours,
        wears_out=group.wears_out,
        worsens=group.worsens,
        fleet=f"{name} in {history}",
        source=f"the failure history {history}, group {name}{group.basis}",
    )
    return filled
