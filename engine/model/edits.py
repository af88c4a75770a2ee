"""Carries an edit through to everything that depends on it, such as the rows that refer to a renamed one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from .case import Case, Cell, Row, cell_text
from .method import Method
from .schema import Table

Renames = Mapping[str, str | None]  # from the old name to the new one, or to None for a deleted row


@dataclass(frozen=True)
class KeyHistory:
    """A table's names as last seen, and beside each the name by which other tables still know that row.

    The two differ while a name is blank or repeats another, so that passing through such a state loses nothing.
    """

    typed: Sequence[str]
    known: Sequence[str]

    def followed(self, typed: Sequence[str]) -> tuple["KeyHistory", Renames]:
        """The history after an edit that left these names, and the renamings and deletions that the edit made."""
        known = list(typed)
        gone: list[str] = []
        for kind, start, stop, new_start, new_stop in _differences(self.typed, typed):
            if stop - start == new_stop - new_start:
                known[new_start:new_stop] = self.known[start:stop]
            elif kind == "delete":
                gone += self.known[start:stop]
        counts, taken = Counter(typed), set(self.known)
        renames: dict[str, str | None] = {name: None for name in gone if name and name not in counts}
        for at, (old, new) in enumerate(zip(known, typed, strict=True)):
            if not new or counts[new] > 1:
                continue
            # A name that merely moved to another row, as when a sorted list is pasted, is no renaming.
            if old and old not in counts and new not in taken:
                renames[old] = new
            known[at] = new
        return KeyHistory(list(typed), known), renames


def usable_names(table: Table, rows: Sequence[Row]) -> list[str]:
    """The name of each row, or a blank where other tables could not use it."""
    names = (cell_text(row.get(table.key[0])) for row in rows)
    return [name if table.is_usable_name(name) else "" for name in names]


def with_renames(method: Method, case: Case, target: str, renames: Renames) -> Case:
    """Carries renamings and deletions in the table `target` through to the cells that refer to its rows.

    Rows that refer to a deleted row go too, and so in turn do those that refer to them.
    """
    if not renames:
        return case
    orphans: dict[str, None] = {}
    for table in method.tables:
        rows = []
        for row in case.rows(table.name):
            if (followed := _followed_row(table, row, target, renames)) is not None:
                rows.append(followed)
            elif table.name == target:
                orphans[cell_text(row.get(table.key[0]))] = None
        if rows != list(case.rows(table.name)):
            case = case.with_table(table.name, rows)
    for setting in method.settings:
        if setting.refers_to == target and (name := cell_text(case.settings.get(setting.name))) in renames:
            case = case.with_settings(**{setting.name: renames[name]})
    case = method.after_renaming(case, target, {old: new for old, new in renames.items() if new})
    return with_renames(method, case, target, orphans)


def with_setting(method: Method, case: Case, name: str, value: Cell) -> Case:
    return method.before_setting(case, name).with_settings(**{name: value})


def without_unknown(method: Method, case: Case) -> Case:
    """Drop the settings, tables, columns and attached cases that the method does not have."""
    tables = {
        table.name: [{name: cell for name, cell in row.items() if table.column(name)} for row in case.rows(table.name)]
        for table in method.tables
        if table.name in case.tables
    }
    settings = {name: value for name, value in case.settings.items() if method.setting(name)}
    cases = {name: inner for name, inner in case.cases.items() if inner.method in method.attaches}
    return replace(case, settings=settings, tables=tables, cases=cases)


def _differences(before: Sequence[str], after: Sequence[str]) -> Sequence[tuple[str, int, int, int, int]]:
    """As difflib's opcodes. Matching is slow, so it is skipped where rows plainly stayed in their places."""
    if len(before) == len(after) and (len(before) > 1_000 or sum(map(str.__ne__, before, after)) <= 1):
        return [("replace", 0, len(before), 0, len(after))]
    return SequenceMatcher(None, before, after, autojunk=len(before) > 1_000).get_opcodes()


def _followed_row(table: Table, row: Row, target: str, renames: Renames) -> Row | None:
    """The row with the new names, or None where it refers to a row that was deleted."""
    changed = dict(row)
    for column in table.columns:
        if column.refers_to and column.referred_table(row) == target and cell_text(row.get(column.name)) in renames:
            changed[column.name] = renames[cell_text(row[column.name])]
            if changed[column.name] is None:
                return None
    if table.open_columns_from != target:
        return changed
    headings = {name: name if name in table.key else renames.get(name, name) for name in changed}
    # A column is never renamed onto another, which would overwrite its cells.
    renamed = {}
    for name, new in headings.items():
        if new:
            is_taken = new != name and new in changed
            renamed[name if is_taken else new] = changed[name]
    return renamed
