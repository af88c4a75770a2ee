"""Rows that take their failures and hours from a group of an attached failure history."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace

from ...model.inputs import Inputs, Record
from ...model.problems import Problem, refuse
from ...model.result import Notice
from ...shared.attached import Attached
from ...shared.products import FailureRecord, FailureRecords
from ...text.wording import did_you_mean, listing, quoted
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
        name = _group_name(record, groups)
        faults = list(_group_problems(record, name, groups))
        if not faults:
            records.append(_filled(record, name, groups[name]))
            faults = list(evidence_problems(records[-1], inputs.settings["mission_hours"]))
        problems += faults
    refuse(problems)
    return records


def history_notices(attached: Attached, records: Sequence[Record]) -> Iterator[Notice]:
    """The warnings of the attached histories, without those about groups that no row follows."""
    results = {}
    for name, history in attached.products(FailureRecords).items():
        followed = {_group_name(record, history.groups) for record in records if record["case"] == name}
        result = attached.results[name]
        kept = [each for each in result.notices if any(history.bears_on(each.code, group) for group in followed)]
        results[name] = replace(result, notices=kept)
    return replace(attached, results=results).notices()


def _group_name(record: Record, groups: Mapping[str, FailureRecord]) -> str:
    """A blank is the history's only group, or else the group that is named as the row is."""
    if record["group"]:
        return str(record["group"])
    return next(iter(groups)) if len(groups) == 1 else str(record["name"])


def _group_problems(record: Record, name: str, groups: Mapping[str, FailureRecord]) -> Iterator[Problem]:
    history = quoted(record["case"])
    if name not in groups and record["group"]:
        yield record.problem("group", f"{history} has no group {quoted(name)}. {did_you_mean(name, groups)}")
    elif name not in groups:
        yield record.problem("group", f"{history} has several groups. Enter {listing(groups, 12, 'or')}.")
    elif not groups[name].hours:
        yield record.problem("group", f"In {history}, {quoted(name)} has no running hours. Choose another group.")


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
