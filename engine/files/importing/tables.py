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
from .adding import Changes
from .conversion.currency import with_currency
from .conversion.meanings import with_classes
from .conversion.rows import read_rows
from .conversion.unused import account_for_unused
from .formats.source import Source
from .layout.found import Layout
from .layout.proposal import propose
from .layout.units import unit_questions
from .options import LEFT_OUT, UNITS, ImportOptions, Mode, Question
from .placing import own_rows, place, with_known_names, with_whole_names
from .remembered import recalled, remembering
from .target import Target

_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Request:
    source: Source
    options: ImportOptions = field(default_factory=ImportOptions)
    scope: Row = field(default_factory=dict)  # the expert and criterion that a square matrix belongs to
    mode: Mode = "replace"


@dataclass
class TableImport:
    """As far as the import of one table got. With problems in its account, it has changed nothing."""

    target: Target
    account: Account = field(default_factory=Account)
    layout: Layout | None = None
    rows: Sequence[Row] = ()  # of the file
    changes: Changes | None = None


def import_tables(case: Case, requests: Mapping[str, Request]) -> tuple[Case, dict[str, TableImport]]:
    """Raises InputError only for a table that the method does not have."""
    imports = {}
    for name in sorted(requests, key=lambda name: (_depth(case, name), -len(Target(case, name).table.key))):
        request = requests[name]
        imports[name] = each = TableImport(Target(case, name, {**request.scope, **request.options.values}))
        is_shared = sum(other.source is request.source for other in requests.values()) > 1
        beside = [
            (other.layout, other.target, requests[table].options)
            for table, other in imports.items()
            if other.layout and requests[table].source is request.source
        ]
        try:
            earlier = [(target.table, layout) for layout, target, _ in beside]
            each.layout = _leaving_to_finer(
                each.target.table, propose(request.source, each.target, request.options), earlier
            )
            if each.layout.shape == "list" and not each.layout.problems:
                questions = tuple(unit_questions(each.layout, each.target, request.options, beside))
                each.layout = replace(each.layout, problems=questions)
            case = _filled(each, each.layout, request, is_shared)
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
    """The tables that the file plainly holds, the best fit first. Of two that take the same cells, only the better.

    Where it holds none whole, this gives the one that lacks the least, if any header is known at all.
    """
    layouts, nearness = {}, {}
    for table in get_method(case.method).tables:
        with suppress(InputError):
            target = Target(case, table.name)
            layout = propose(source, target, recalled(source, target, ImportOptions()) or ImportOptions())
            if layout.missing and layout.used:
                nearness[table.name] = len(layout.used) - len(layout.missing), len(layout.used)
            # The other tables of a flat file are of no use without the main one, though it lacks one header.
            is_main = table.required and not case.rows(table.name) and len(layout.missing) == 1 < len(layout.used) - 1
            if layout.rows and (
                is_main or layout.fit > 1 or fold(layout.sheet.name) in (table.name, fold(table.label))
            ):
                layouts[table.name] = layout
    layouts = _without_alternatives(case, layouts)
    fitting = [(Target(case, name).table, layout) for name, layout in layouts.items() if not layout.problems]
    layouts = {name: _leaving_to_finer(Target(case, name).table, layout, fitting) for name, layout in layouts.items()}
    found, taken = list[str](), set[tuple[str, int, int]]()
    for name, layout in sorted(layouts.items(), key=lambda each: -(each[1].fit or len(each[1].used))):
        columns = {
            (layout.sheet.name, layout.block.rows[0], head.position) for head in layout.used if head.use != UNITS
        }
        is_faulty = bool(layout.others) or not all(
            isinstance(each, Question) and each.answers for each in layout.problems
        )
        if columns - taken and (layout.shape == "list" or not columns & taken) and not (found and is_faulty):
            found.append(name)
            taken |= columns
    return found or sorted(nearness, key=nearness.__getitem__, reverse=True)[:1]


def _without_alternatives(case: Case, layouts: dict[str, Layout]) -> dict[str, Layout]:
    """A list of lives may have a tag and a date too, and a log a time and a status. Their cells tell them apart."""
    dropped: list[str] = []
    for name, layout in layouts.items():
        target = Target(case, name)
        if any(other in layouts for other in target.table.in_place_of):
            is_own = all(layout.fits(head, target.columns[head.use]) for head in layout.used)
            dropped += target.table.in_place_of if is_own else [name]
    return {name: layout for name, layout in layouts.items() if name not in dropped}


def _leaving_to_finer(table: Table, layout: Layout, others: Sequence[tuple[Table, Layout]]) -> Layout:
    """In a flat file, a column that both a location and its equipment could take belongs to the location."""
    taken = {
        (head.position, head.use)
        for finer, other in others
        if set(finer.key) > set(table.key) and other.sheet is layout.sheet and other.block == layout.block
        for head in other.used
        if head.use not in (*finer.key, UNITS)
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


def _filled(imported: TableImport, layout: Layout, request: Request, is_shared: bool) -> Case:
    target, account, options = imported.target, imported.account, request.options
    account.notes += layout.sheet.notes
    account.warnings += (*layout.sheet.doubts, *layout.doubts)
    if layout.problems:
        raise InputError(*layout.problems)
    if options.values and target.table.open_column:
        raise InputError("This table cannot take one value for every row. Add a column to the file instead.")
    rows = with_known_names(target, read_rows(layout, target, options, account))
    if account.problems:
        return target.case
    if request.mode != "replace":
        rows = with_whole_names(target, rows, account)
    is_flat = layout.shape == "list" and (is_shared or request.mode != "replace")
    imported.rows = own_rows(target.table, rows, account) if is_flat else rows
    if not rows and layout.shape != "matrix" and target.case.rows(target.table.name):
        outcome = "nothing is added" if request.mode == "add" else "the table will be empty"
        account.warnings.append(f"There are no rows under the header, so {outcome}.")
    case, changes = place(target, layout.shape, imported.rows, request.mode, account)
    case = with_classes(with_currency(case, target, layout, account), target, options)
    case = remembering(case, target, layout, options)
    refuse_oversize(case)
    imported.changes = changes
    return case


def _unread_sheets(name: str, requests: Mapping[str, Request], imports: Mapping[str, TableImport]) -> Iterator[str]:
    source = requests[name].source
    sharing = [other for other in imports if requests[other].source is source]
    read = {layout.sheet.name for other in sharing if (layout := imports[other].layout)}
    unread = [quoted(sheet) for sheet in source.sheet_names if sheet not in read and not source.is_empty(sheet)]
    if unread and name == sharing[0] and requests[name].options.sheet is None:
        yield f"These sheets are left out: {listing(unread, 12)}."
