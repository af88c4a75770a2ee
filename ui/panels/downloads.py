"""The report, the workbook and the result tables as files."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from engine import Case, InputError, Result
from engine.evaluation import deadline
from engine.files.csv_export import file_stem, result_zip, table_csv
from engine.model.changes import ResultChanges
from engine.model.labels import output_of

from ..charts.chart import Chart
from ..state.address import Copies
from ..state.join_doubts import case_as_sent
from ..state.results import result_of
from ..state.workspace import Workspace
from .result_tables import download
from .your_cases import case_file_button


def show_downloads(space: Workspace, result: Result | None, charts: Sequence[Chart[Any]]) -> None:
    if result:
        report_button(space, charts, partial(case_as_sent, space))
    name = f"{file_stem(space.case)}.xlsx"
    download(space, "Workbook of inputs and results (xlsx)", "workbook", name, partial(_workbook, space))
    case_file_button(space, "case-file")
    if result:
        table_buttons(space, result)
    else:
        st.caption("The report and the result tables are offered once there is a final result.")


def report_button(
    space: Workspace,
    charts: Sequence[Chart[Any]],
    case: Callable[[], Case],
    revision: str = "",
    changes: ResultChanges | None = None,
    moved: bool = False,
) -> None:
    """`revision` and `changes` are as `write_report` takes them, and `moved` as `table_buttons` does."""

    def make() -> bytes:
        from ..report.document import write_report  # slow to import, and rarely needed

        return write_report(case(), partial(result_of, progress=deadline()), charts, revision, changes)

    download(space, "Report to print and sign (HTML)", "report", f"{file_stem(space.case, moved)}.html", make)


def table_buttons(space: Workspace, result: Result, moved: bool = False) -> None:
    """`moved` where a reader has moved a slider, which the names of the files then say."""

    def latest() -> Result:
        return result_of(case_as_sent(space))

    stem = file_stem(space.case, moved)
    download(space, "All result tables (zip of CSV)", "zip", f"{stem}.zip", lambda: result_zip(latest()))
    names = [name for name, table in result.tables.items() if len(table)]
    chosen = st.selectbox("One result table", names, format_func=lambda name: output_of(space.method, name).label)
    download(space, "This table (CSV)", "one-table", f"{stem}-{chosen}.csv", lambda: table_csv(latest(), chosen))


def _workbook(space: Workspace) -> bytes:
    from engine.files.workbook import write_workbook  # slow to import, and rarely needed

    case, result = space.case, None
    with suppress(InputError):
        result = result_of(case_as_sent(space))
    space.state(Copies).downloaded = case
    return write_workbook(case, result)
