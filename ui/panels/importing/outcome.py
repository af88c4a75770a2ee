"""What an import would do, read back before it is accepted: the counts, each column's range, and the verdict."""

from collections.abc import Mapping, Sequence
from itertools import islice

import pandas as pd
import streamlit as st

from engine import Case, InputError, Result
from engine.files.importing.adding import Changes
from engine.files.importing.read_back import moved, overtaken, ranges
from engine.files.importing.tables import TableImport
from engine.model.case import Row, cell_text, column_names
from engine.model.schema import Table
from engine.text.wording import count

from ...state.jobs import job_for, started_job
from ...state.workspace import Workspace
from ...text import plain
from ..headline import list_problems

_ROWS_SHOWN = 1_000


def known_result(space: Workspace) -> Result | None:
    job = started_job(space, "result", space.case)
    return job.outcome if job and isinstance(job.outcome, Result) else None


def show_counts(imports: Sequence[TableImport]) -> None:
    for imported in imports:
        assert imported.changes
        changes, label = imported.changes, imported.target.table.label
        loss = f" :red[{plain(changes.loss())}]" if changes.loss() else ""
        st.markdown(f"**{f'{label}: ' * (len(imports) > 1)}{changes}.**{loss}")
        found = ranges(imported.target, imported.rows)
        st.markdown(" · ".join(f":gray[{plain(name)}] {plain(text)}" for name, text in found.items()))


def with_moved_dates(upload_id: str, case: Case, imports: Sequence[TableImport]) -> Case | None:
    """Offers to move each date of the case that new rows lie past. None while a typed date cannot be read."""
    for late in (late for each in imports for late in overtaken(each.target, each.rows)):
        key = f"import-{upload_id}-move-{late.setting.name}-{late.proposed}"
        with st.container(horizontal=True, vertical_alignment="center"):
            is_moved = st.checkbox(plain(f"{late} Move it to"), True, key, help=late.setting.help)
            text = st.text_input(
                f"New {late.setting.label}", late.proposed, key=f"{key}-day", label_visibility="collapsed", width=130
            )
        try:
            case = case.with_settings(**{late.setting.name: late.setting.parse(text)}) if is_moved else case
        except ValueError as error:
            st.markdown(f":red[{plain(str(error))}]")
            return None
    return case


def show_verdict(space: Workspace, case: Case, is_change: bool) -> None:
    """`is_change` where it is the page's own case that would change, so that the two can be compared."""
    job = job_for(space, "import", case)
    outcome = job.await_or_give_way(0.3) or job.follow("Working out the verdict…")
    if isinstance(outcome, InputError):
        st.markdown("There would be no verdict yet. You can mend this on the page after the import:")
        list_problems(space.method, outcome, 114 if len(outcome.problems) > 3 else None)
    elif outcome:
        before = known_result(space) if is_change else None
        st.markdown(f":gray[The verdict would be:] {plain(outcome.verdict)}")
        if before:
            st.markdown(plain(moved(before, outcome)))


def show_rows(imported: TableImport, changes: Changes) -> None:
    table = changes.table
    if changes.changed:
        with st.expander(f"The {count(len(changes.changed), 'changed row')}"):
            cells = islice(changes.cells(), _ROWS_SHOWN)
            lines = [(table.row_name(row), changes.label(name), *map(cell_text, both)) for row, name, *both in cells]
            _show_frame(pd.DataFrame(lines, columns=["Row", "Column", "Now", "After the import"]), {})
    if changes.removed:
        with st.expander(f"The {count(len(changes.removed), 'removed row')}"):
            _show_table_rows(table, changes.removed)
    with st.expander("The file's rows as they come in"):
        _show_table_rows(table, imported.rows)


def _show_table_rows(table: Table, rows: Sequence[Row]) -> None:
    labels, shown = {column.name: column.heading for column in table.columns}, rows[:_ROWS_SHOWN]
    present = column_names(shown)
    names = [*(name for name in labels if name in present), *(name for name in present if name not in labels)]
    # They are named by position, since a user's own column may have a name that the grid reserves.
    texts = {f"c{at}": [cell_text(row.get(name)) for row in shown] for at, name in enumerate(names)}
    _show_frame(pd.DataFrame(texts), {f"c{at}": labels.get(name, name) for at, name in enumerate(names)})


def _show_frame(frame: pd.DataFrame, labels: Mapping[str, str]) -> None:
    st.dataframe(frame, hide_index=True, height=260 if len(frame) > 6 else "auto", column_config=dict(labels))
    if len(frame) == _ROWS_SHOWN:
        st.caption(f"These are the first {_ROWS_SHOWN:,}.")
