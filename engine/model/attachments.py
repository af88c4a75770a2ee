"""Cases inside a case, such as a survey in a register: where they are named, and attaching and detaching them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..text.dates import today
from ..text.wording import did_you_mean, listing, quoted
from . import limits
from .case import Case, Row, cell_text
from .inputs import Inputs
from .problems import InputError, Problem
from .products import Product
from .schema import Table

_SUGGESTIONS = 20  # looking for the nearest name is slow


@dataclass(frozen=True)
class Slot:
    """A column in which a row names an attached case."""

    table: Table
    column: str
    methods: tuple[str, ...]  # whose cases it takes
    replaces: tuple[str, ...]  # the columns whose place the case takes
    effect: str  # completes “It …”, said of the chosen items
    item: str  # what a case is attached to, as a noun
    takes: type[Product]  # what the holder reads of the case
    grouped_by: str = ""  # a column of the items, by which many can be chosen at once
    qualified_by: tuple[str, ...] = ()  # columns that pick a part of the case, and are cleared when it is detached
    # The methods whose cases are evaluated for the holder's date. Where that is blank, it is the latest of theirs.
    shares_date_with: tuple[str, ...] = ()
    # By method, the setting for the date on which a case's figures hold. Attaching fills a blank one in with today.
    dated_by: Mapping[str, str] = field(default_factory=dict)

    @property
    def items_table(self) -> str:
        return self.table.columns[0].referred_table({}) or self.table.name

    @property
    def has_own_rows(self) -> bool:
        """Whether a case adds a row for each item, as a mechanism does, and not a cell to the item's row."""
        return self.items_table != self.table.name

    def items(self, holder: Case) -> dict[str, str]:
        """The name of each item, and its group."""
        rows, key = holder.rows(self.items_table), self.table.key[0]
        return {name: cell_text(row.get(self.grouped_by)) for row in rows if (name := cell_text(row.get(key)))}


def within(name: str, outer: str = "", inner: str = "") -> str:
    """The place of a problem in an attached case, which may itself lie in another or hold another."""
    return ", ".join(filter(None, (outer, f"attached case {quoted(name)}", inner)))


def slot_for(slots: Sequence[Slot], method: str) -> Slot:
    return next(slot for slot in slots if method in slot.methods)


def as_attached(case: Case) -> Case:
    """An attached case keeps its inputs, title and notes, but no scenarios of its own."""
    if case.scenarios or case.import_answers:
        return replace(case, scenarios={}, baseline="", import_answers={})
    return case


def with_attached(holder: Case, name: str, case: Case) -> Case:
    if name not in holder.cases and len(holder.cases) >= limits.ATTACHED_CASES:
        raise InputError(f"A case can hold {limits.ATTACHED_CASES} attached cases. Detach one first.")
    return replace(holder, cases={**holder.cases, name: as_attached(case)})


def dated_for(slot: Slot, case: Case) -> Case:
    """The case with the date that attaching fills in. It is the same object where it needs none."""
    setting = slot.dated_by.get(case.method)
    return case.with_settings(**{setting: today()}) if setting and not cell_text(case.settings.get(setting)) else case


def sharing_the_date(slots: Sequence[Slot], holder: Case) -> list[str]:
    """The names of the attached cases that are in use, and are evaluated for the holder's date."""
    return [
        name
        for slot in slots
        for name, inner in holder.cases.items()
        if inner.method in slot.shares_date_with
        and any(cell_text(row.get(slot.column)) == name for row in holder.rows(slot.table.name))
    ]


def attach(slots: Sequence[Slot], holder: Case, name: str, case: Case, items: Collection[str]) -> Case:
    slot, chosen = slot_for(slots, case.method), set(items)
    if not name or not items:
        raise InputError(f"Give the case a name, and choose at least one {slot.item}.")
    if name in holder.cases and holder.cases[name].method != case.method:
        raise InputError(f"Another kind of case is attached as {quoted(name)}. Choose another name.")
    holder, table, key = with_attached(holder, name, dated_for(slot, case)), slot.table.name, slot.table.key

    def is_chosen(row: Row) -> bool:
        return cell_text(row.get(key[0])) in chosen

    if not slot.has_own_rows:
        cells: Row = {slot.column: name, **dict.fromkeys(slot.replaces)}
        return holder.with_table(table, ({**row, **cells} if is_chosen(row) else row for row in holder.rows(table)))
    kept = [
        row
        for row in holder.rows(table)
        if not is_chosen(row) or name not in (cell_text(row.get(key[1])), cell_text(row.get(slot.column)))
    ]
    return holder.with_table(table, [*kept, *({key[0]: item, key[1]: name, slot.column: name} for item in items)])


def detach(slots: Sequence[Slot], holder: Case, name: str) -> Case:
    for slot in slots:
        rows: list[Row] = []
        for row in holder.rows(slot.table.name):
            if cell_text(row.get(slot.column)) != name:
                rows.append(row)
            elif not slot.has_own_rows:
                rows.append({**row, slot.column: None, **dict.fromkeys(slot.qualified_by)})
        holder = holder.with_table(slot.table.name, rows)
    return replace(holder, cases={other: case for other, case in holder.cases.items() if other != name})


def used_names(slots: Sequence[Slot], inputs: Inputs) -> set[str]:
    return {record[slot.column] for slot in slots for record in inputs.tables[slot.table.name] if record[slot.column]}


def slot_problems(slot: Slot, inputs: Inputs) -> Iterator[Problem]:
    users = [record for record in inputs.tables[slot.table.name] if record[slot.column]]
    for record in users:
        for column in slot.replaces:
            yield from record.both_given(column, slot.column)
    known = [name for name, case in inputs.case.cases.items() if case.method in slot.methods]
    unknown = {record[slot.column]: record for record in reversed(users) if record[slot.column] not in known}
    for at, (name, record) in enumerate(unknown.items()):
        remedy = did_you_mean(name, known) if at < _SUGGESTIONS else ""
        kind = listing(slot.methods, last="or")
        fault = f"named {quoted(name)} is attached. {remedy}"
        problem = record.problem(slot.column, f"No {kind} case {fault}")
        yield replace(problem, page_message=f"No case of the right kind {fault}")
