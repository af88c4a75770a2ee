"""Fills tables of a case from files, and accounts for every cell that was not used."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ...methods import get_method
from ...model.case import Case, Row
from ...model.problems import InputError
from ...model.schema import Table, fold
from ...text.wording import listing, quoted
from ..case_file import refuse_oversize
from .currency import with_currency
from .placing import own_rows, place, with_known_names
from .proposal import propose
from .reading import LEFT_OUT, Account, Plan, Reading
from .rows import read_rows
from .source import Source
from .target import Target
from .unused import account_for_unused

_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Request:
    source: Source
    reading: Reading = field(default_factory=Reading)
    scope: Row = field(default_factory=dict)  # the expert and criterion that a square matrix belongs to


@dataclass
class TableImport:
    """As far as the import of one table got. With problems in its account, it has changed nothing."""

    target: Target
    account: Account = field(default_factory=Account)
    plan: Plan | None = None
    rows: Sequence[Row] = ()


def import_tables(case: Case, requests: Mapping[str, Request]) -> tuple[Case, dict[str, TableImport]]:
    """Raises InputError only for a table that the method does not have."""
    imports = {}
    for name in sorted(requests, key=lambda name: (_depth(case, name), -len(Target(case, name).table.key))):
        request = requests[name]
        imports[name] = each = TableImport(Target(case, name, request.scope))
        is_shared = sum(other.source is request.source for other in requests.values()) > 1
        try:
            earlier = [(other.target.table, other.plan) for other in imports.values() if other.plan]
            each.plan = _leaving_to_finer(
                each.target.table, propose(request.source, each.target, request.reading), earlier
            )
            case = _filled(each, each.plan, request.reading, is_shared)
        except InputError as error:
            each.account.problems += error.problems[:_MOST_PROBLEMS]
    plans = [each.plan for each in imports.values() if each.plan]
    for name, each in imports.items():
        if each.plan and not each.plan.problems:
            sharing = [plan for plan in plans if plan.sheet is each.plan.sheet]
            account_for_unused(each.plan, sharing, each.target, each.account)
            each.account.warnings += _unread_sheets(name, requests, imports)
    return case, imports


def tables_in(case: Case, source: Source) -> list[str]:
    """The tables that the file plainly holds, the best fit first. Of two that take the same cells, only the better."""
    plans = {}
    for table in get_method(case.method).tables:
        with suppress(InputError):
            plan = propose(source, Target(case, table.name), Reading())
            if plan.rows and (plan.fit > 1 or fold(plan.sheet.name) in (table.name, fold(table.label))):
                plans[table.name] = plan
    fitting = [(Target(case, name).table, plan) for name, plan in plans.items() if not plan.problems]
    plans = {name: _leaving_to_finer(Target(case, name).table, plan, fitting) for name, plan in plans.items()}
    found, taken = list[str](), set[tuple[str, int, int]]()
    for name, plan in sorted(plans.items(), key=lambda each: -each[1].fit):
        columns = {(plan.sheet.name, plan.block.rows[0], head.position) for head in plan.used}
        if columns - taken and (plan.layout == "list" or not columns & taken) and not (found and plan.problems):
            found.append(name)
            taken |= columns
    return found


def _leaving_to_finer(table: Table, plan: Plan, others: Sequence[tuple[Table, Plan]]) -> Plan:
    """In a flat file, a column that both a location and its equipment could take belongs to the location."""
    taken = {
        (head.position, head.use)
        for finer, other in others
        if set(finer.key) > set(table.key) and other.sheet is plan.sheet and other.block == plan.block
        for head in other.used
        if head.use not in finer.key
    }
    heads = (
        replace(head, use=LEFT_OUT) if (head.position, head.use) in taken and not head.is_chosen else head
        for head in plan.heads
    )
    return replace(plan, heads=tuple(heads))


def _depth(case: Case, name: str) -> int:
    """A table is read after those that its names are matched against."""
    table = Target(case, name).table
    refers = any(column.refers_to and column.refers_to != name for column in table.columns)
    return refers + bool(table.open_column) + 2 * bool(table.pairs)


def _filled(imported: TableImport, plan: Plan, reading: Reading, is_shared: bool) -> Case:
    target, account = imported.target, imported.account
    account.notes += plan.sheet.notes
    account.warnings += (*plan.sheet.doubts, *plan.doubts)
    if plan.problems:
        raise InputError(*plan.problems)
    rows = with_known_names(target, read_rows(plan, target, reading, account))
    imported.rows = own_rows(target.table, rows, account) if is_shared and plan.layout == "list" else rows
    if not rows and plan.layout != "matrix" and target.case.rows(target.table.name):
        account.warnings.append("There are no rows under the header, so the table will be empty.")
    case = with_currency(place(target, plan.layout, imported.rows, account), target, plan, account)
    refuse_oversize(case)
    return case


def _unread_sheets(name: str, requests: Mapping[str, Request], imports: Mapping[str, TableImport]) -> Iterator[str]:
    source = requests[name].source
    sharing = [other for other in imports if requests[other].source is source]
    read = {plan.sheet.name for other in sharing if (plan := imports[other].plan)}
    unread = [quoted(sheet) for sheet in source.sheet_names if sheet not in read and not source.is_empty(sheet)]
    if unread and name == sharing[0] and requests[name].reading.sheet is None:
        yield f"These sheets are left out: {listing(unread, 12)}."
