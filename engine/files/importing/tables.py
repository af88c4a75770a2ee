"""Fills tables of a case from files, and accounts for every cell that was not used."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ...methods import get_method
from ...model.case import Case, Row
from ...model.problems import InputError
from ...model.schema import Table, fold
from ...model.size import refuse_oversize
from ...text.wording import listing, quoted
from .account import Account
from .conversion.currency import with_currency
from .conversion.rows import read_rows
from .conversion.unused import account_for_unused
from .formats.source import Source
from .layout.found import Layout
from .layout.proposal import propose
from .options import LEFT_OUT, ImportOptions
from .placing import own_rows, place, with_known_names
from .target import Target

_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Request:
    source: Source
    options: ImportOptions = field(default_factory=ImportOptions)
    scope: Row = field(default_factory=dict)  # the expert and criterion that a square matrix belongs to


@dataclass
class TableImport:
    """As far as the import of one table got. With problems in its account, it has changed nothing."""

    target: Target
    account: Account = field(default_factory=Account)
    layout: Layout | None = None
    rows: Sequence[Row] = ()


def import_tables(case: Case, requests: Mapping[str, Request]) -> tuple[Case, dict[str, TableImport]]:
    """Raises InputError only for a table that the method does not have."""
    imports = {}
    for name in sorted(requests, key=lambda name: (_depth(case, name), -len(Target(case, name).table.key))):
        request = requests[name]
        imports[name] = each = TableImport(Target(case, name, request.scope))
        is_shared = sum(other.source is request.source for other in requests.values()) > 1
        try:
            earlier = [(other.target.table, other.layout) for other in imports.values() if other.layout]
            each.layout = _leaving_to_finer(
                each.target.table, propose(request.source, each.target, request.options), earlier
            )
            case = _filled(each, each.layout, request.options, is_shared)
        except InputError as error:
            each.account.problems += error.problems[:_MOST_PROBLEMS]
    layouts = [each.layout for each in imports.values() if each.layout]
    for name, each in imports.items():
        if each.layout and not each.layout.problems:
            sharing = [layout for layout in layouts if layout.sheet is each.layout.sheet]
            account_for_unused(each.layout, sharing, each.target, each.account)
            each.account.warnings += _unread_sheets(name, requests, imports)
    return case, imports


def tables_in(case: Case, source: Source) -> list[str]:
    """The tables that the file plainly holds, the best fit first. Of two that take the same cells, only the better."""
    layouts = {}
    for table in get_method(case.method).tables:
        with suppress(InputError):
            layout = propose(source, Target(case, table.name), ImportOptions())
            if layout.rows and (layout.fit > 1 or fold(layout.sheet.name) in (table.name, fold(table.label))):
                layouts[table.name] = layout
    fitting = [(Target(case, name).table, layout) for name, layout in layouts.items() if not layout.problems]
    layouts = {name: _leaving_to_finer(Target(case, name).table, layout, fitting) for name, layout in layouts.items()}
    found, taken = list[str](), set[tuple[str, int, int]]()
    for name, layout in sorted(layouts.items(), key=lambda each: -each[1].fit):
        columns = {(layout.sheet.name, layout.block.rows[0], head.position) for head in layout.used}
        if columns - taken and (layout.shape == "list" or not columns & taken) and not (found and layout.problems):
            found.append(name)
            taken |= columns
    return found


def _leaving_to_finer(table: Table, layout: Layout, others: Sequence[tuple[Table, Layout]]) -> Layout:
    """In a flat file, a column that both a location and its equipment could take belongs to the location."""
    taken = {
        (head.position, head.use)
        for finer, other in others
        if set(finer.key) > set(table.key) and other.sheet is layout.sheet and other.block == layout.block
        for head in other.used
        if head.use not in finer.key
    }
    heads = (
        replace(head, use=LEFT_OUT) if (head.position, head.use) in taken and not head.is_chosen else head
        for head in layout.heads
    )
    return replace(layout, heads=tuple(heads))


def _depth(case: Case, name: str) -> int:
    """A table is read after those that its names are matched against."""
    table = Target(case, name).table
    refers = any(column.refers_to and column.refers_to != name for column in table.columns)
    return refers + bool(table.open_column) + 2 * bool(table.pairs)


def _filled(imported: TableImport, layout: Layout, options: ImportOptions, is_shared: bool) -> Case:
    target, account = imported.target, imported.account
    account.notes += layout.sheet.notes
    account.warnings += (*layout.sheet.doubts, *layout.doubts)
    if layout.problems:
        raise InputError(*layout.problems)
    rows = with_known_names(target, read_rows(layout, target, options, account))
    imported.rows = own_rows(target.table, rows, account) if is_shared and layout.shape == "list" else rows
    if not rows and layout.shape != "matrix" and target.case.rows(target.table.name):
        account.warnings.append("There are no rows under the header, so the table will be empty.")
    case = with_currency(place(target, layout.shape, imported.rows, account), target, layout, account)
    refuse_oversize(case)
    return case


def _unread_sheets(name: str, requests: Mapping[str, Request], imports: Mapping[str, TableImport]) -> Iterator[str]:
    source = requests[name].source
    sharing = [other for other in imports if requests[other].source is source]
    read = {layout.sheet.name for other in sharing if (layout := imports[other].layout)}
    unread = [quoted(sheet) for sheet in source.sheet_names if sheet not in read and not source.is_empty(sheet)]
    if unread and name == sharing[0] and requests[name].options.sheet is None:
        yield f"These sheets are left out: {listing(unread, 12)}."
