"""The body of the import dialog: where the rows go, what would happen, and the file with the choices about it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

import streamlit as st

from engine import Case, InputError
from engine.files.importing.options import Mode, Question
from engine.files.importing.remembered import RECALLED
from engine.files.importing.tables import TableImport
from engine.files.own_data import is_about_sample, is_placeholder_table, is_sample_data
from engine.model.case import Row
from engine.text.wording import count, listing

from ...state.bindings import apply_pending, bind
from ...state.workspace import Workspace
from ...text import plain
from ..headline import list_problems
from .details import show_details, show_questions
from .fields import Fields
from .more_choices import show_more
from .outcome import show_counts, show_rows, show_verdict, with_moved_dates
from .sheet_view import show_sheet
from .upload import Upload

_NEW = "new"  # beside the modes of an import: the file starts a new case, in place of the sample
_OWN_MODES = {"add": "Add to them", "update": "Add, and remove those that the file lacks", "replace": "Replace them"}
_MODES: dict[str, Mode] = {"add": "add", "update": "update"}


@dataclass(frozen=True)
class Accepted:
    case: Case
    is_new: bool
    counts: str
    replaces: str  # completes “Before …” where rows were replaced or removed


def import_panel(space: Workspace, upload: Upload, case: Case, proposed: Sequence[str]) -> Case | None:
    """Returns the case with the file's tables, once the user accepts them."""
    accepted = show_import(space, upload, case, lambda case, adds: proposed, {})
    return accepted.case if accepted else None


def show_import(
    space: Workspace,
    upload: Upload,
    case: Case,
    proposed: Callable[[Case, bool], Sequence[str]],
    scopes: Mapping[str, Row],
) -> Accepted | None:
    """`proposed` gives the tables that the file is to fill in a case, where it is added or not."""
    apply_pending()
    labels = {table.name: table.label for table in space.method.tables}
    try:
        mode = _choose_mode(space, upload, case, proposed(case, False)[0], scopes)
        if mode == _NEW:
            case, scopes = replace(space.method.blank(), title=PurePath(upload.name).stem), {}
        top = st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute")
        tables = list(proposed(case, mode == "add"))
        if len(labels) > 1:
            key = f"import-{upload.id}-tables-{'-'.join(tables)}"
            tables = top.pills(
                "Tables to fill",
                list(labels),
                selection_mode="multi",
                default=tables,
                format_func=labels.__getitem__,
                key=key,
            )
        if not tables:
            st.caption("Choose the table that this file is to fill.")
            return None
        filled, imports = upload.imported(case, tables, scopes, _MODES.get(mode, "replace") if mode else "add")
    except InputError as error:
        list_problems(space.method, error)
        return None
    is_sound = all(each.changes for each in imports.values())
    is_accepted = top.button(
        _label(mode, imports) if is_sound else "Use the rows", type="primary", disabled=not is_sound
    )
    imported = None
    # It is always there, so that the fields below stay mounted whatever appears in it.
    with st.container(border=is_sound, gap="xsmall"):
        if is_sound:
            show_counts([imports[name] for name in tables])
            imported = with_moved_dates(upload.id, filled, list(imports.values()))
        verdict = st.empty()
        for name in tables:
            show_questions(Fields(upload, imports[name]), f"{labels[name]}: " * (len(tables) > 1))
    if is_accepted and imported:
        return _accepted(imported, mode, list(imports.values()))
    for name in tables:
        if len(tables) > 1:
            st.subheader(labels[name], anchor=False, divider="gray")
        with st.container(key=f"import-{name}"):
            _show_table(space, Fields(upload, imports[name]))
    if imported:  # last, since it may take a while
        with verdict.container():
            show_verdict(space, imported, is_change=case is space.case)
    return None


def _choose_mode(space: Workspace, upload: Upload, case: Case, name: str, scopes: Mapping[str, Row]) -> str:
    """A blank where the table has no rows to lose."""
    table = space.method.table(name)
    assert table
    what, has_rows = table.label.lower(), table.rows_in_force(case) and not is_placeholder_table(case, name)
    if is_sample_data(case, name):
        label, modes = "This case is a sample", {_NEW: "Start a new case without it"}
        modes |= {"replace": f"Replace its {what}, and keep the rest" if has_rows else "Put the rows into it"}
        modes |= {"add": f"Add to its {what}"} if has_rows else {}
        trial = upload.imported(case, [name], scopes, "replace")[1][name]
        is_about = is_about_sample(case, table, trial.rows) if trial.changes else bool(table.pairs)
        proposal = "replace" if is_about else _NEW
    elif has_rows:
        label, modes = f"The case has {count(len(table.rows_in_force(case)), 'row')} of {what}", _OWN_MODES
        proposal = "replace" if table.uses_preset(case) else "add"
    else:
        st.empty()
        return ""

    def choose(mode: str) -> None:
        upload.mode = mode

    # An edit in another tab can change what is on offer while the dialog is open.
    mode = upload.mode if upload.mode in modes else proposal
    key = f"import-{upload.id}-mode-{proposal}"
    st.radio(
        label,
        list(modes),
        list(modes).index(mode),
        modes.__getitem__,
        key,
        horizontal=True,
        on_change=bind(key, mode, choose),
    )
    return mode


def _label(mode: str, imports: Mapping[str, TableImport]) -> str:
    # One list can fill several tables, as readings with their required wall do. Its rows count once.
    rows_by_list: dict[tuple[str, str], int] = {}
    for each in imports.values():
        place = (each.layout.sheet.name, str(each.layout.block)) if each.layout else ("", "")
        rows_by_list[place] = max(rows_by_list.get(place, 0), len(each.rows))
    total = sum(rows_by_list.values())
    verb = {"add": "Add", "update": "Update from", "replace": "Replace with"}.get(mode, "Use")
    if not any(each.target.table.rows_in_force(each.target.case) for each in imports.values()):
        verb = "Use"
    return f"{verb} {'this' if total == 1 else 'these'} {count(total, 'row')}"


def _accepted(case: Case, mode: str, imports: Sequence[TableImport]) -> Accepted:
    changes = [each.changes for each in imports if each.changes]
    counts = "; ".join(f"{each.table.label.lower()} {each}" if len(changes) > 1 else str(each) for each in changes)
    lost = listing(each.table.label.lower() for each in changes if each.changed or each.removed)
    replaces = f"{lost.capitalize()} were {'replaced' if mode == 'replace' else 'changed by an import'}" if lost else ""
    return Accepted(case, mode == _NEW, counts, replaces)


def _show_table(space: Workspace, fields: Fields) -> None:
    imported, account = fields.imported, fields.imported.account
    with st.container():  # so that the choices stay mounted whatever appears here
        if faults := [each for each in account.problems if not isinstance(each, Question)]:
            st.error(
                "Settle this with the choices below, or mend the file. Nothing has changed.", icon=":material/error:"
            )
            list_problems(space.method, InputError(*faults))
        loss = imported.changes.loss() if imported.changes else ""  # which stands beside the counts
        if warnings := [each for each in account.warnings if each != loss]:
            marker = "- " * (len(warnings) > 1)
            st.warning("\n".join(marker + plain(each) for each in warnings), icon=":material/warning:")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        show_details(fields, are_needed=True)
    with st.container():
        if imported.layout:
            show_sheet(imported.layout, fields)
    st.caption(plain(" ".join([*account.notes, *[RECALLED] * fields.is_recalled])))
    show_more(fields, is_needed=bool(faults) or not (imported.layout and imported.layout.used))
    if imported.changes:
        show_rows(imported, imported.changes)
