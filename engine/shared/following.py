"""Rows that follow a group of an attached failure history. They name it in their columns `case` and `group`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..model.inputs import Record
from ..model.problems import Problem
from ..model.result import Notice
from ..text.wording import did_you_mean, listing, quoted
from .attached import Attached
from .products import FailureRecord, FailureRecords


def group_name(record: Record, groups: Mapping[str, FailureRecord]) -> str:
    """A blank is the history's only group, or else the group that is named as the row is."""
    if record["group"]:
        return str(record["group"])
    return next(iter(groups)) if len(groups) == 1 else str(record["name"])


def group_problems(record: Record, groups: Mapping[str, FailureRecord]) -> Iterator[Problem]:
    """What keeps a row from following its group. `groups` are those of the history that the row names."""
    history, name = quoted(record["case"]), group_name(record, groups)
    if name not in groups and record["group"]:
        yield record.problem("group", f"{history} has no group {quoted(name)}. {did_you_mean(name, groups)}")
    elif name not in groups:
        yield record.problem("group", f"{history} has several groups. Enter {listing(groups, 12, 'or')}.")
    elif not groups[name].hours:
        yield record.problem("group", f"In {history}, {quoted(name)} has no running hours. Choose another group.")


def history_notices(attached: Attached, records: Sequence[Record]) -> Iterator[Notice]:
    """The warnings of the attached histories, without those about groups that no row follows."""
    results = {}
    for name, history in attached.products(FailureRecords).items():
        followed = {group_name(record, history.groups) for record in records if record["case"] == name}
        result = attached.results[name]
        kept = [each for each in result.notices if any(history.bears_on(each.code, group) for group in followed)]
        results[name] = replace(result, notices=kept)
    return replace(attached, results=results).notices()
