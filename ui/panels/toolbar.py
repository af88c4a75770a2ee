"""The title row: open, share, download, undo and reset."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from engine import InputError
from engine.files.csv_export import file_stem, result_zip
from engine.files.links import self_contained_link, short_link
from engine.files.store import StoreError, store_case
from engine.model import limits
from engine.model.labels import output_of
from engine.model.result import Result

from .. import routes
from ..charts.chart import Chart
from ..state.results import result_of
from ..state.workspace import Workspace
from ..text import plain
from .menu import menu
from .open_menu import show_new_case_dialog, show_open_menu
from .result_tables import csv_button, download
from .your_cases import case_file_button, show_your_cases

Action = tuple[str, Callable[[Workspace], None]]  # an icon, and what its menu holds


def show_toolbar(
    space: Workspace, result: Result | None, charts: tuple[Chart[Any], ...], actions: Mapping[str, Action]
) -> None:
    menus: dict[str, Action] = {
        "Open": ("folder_open", _open),
        **actions,
        "Share": ("link", _share),
        "Download": ("download", partial(_downloads, result=result, charts=charts)),
    }
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        st.title(plain(space.case.title or space.method.title), anchor=False, width="content")
        with st.container(horizontal=True, width="content", gap="xsmall"):
            for label, (icon, content) in menus.items():
                menu(space, label, icon, partial(content, space))
            st.button("Undo", on_click=space.undo, disabled=not space.past, icon=":material/undo:")
            if space.future:
                st.button("Redo", on_click=space.redo, icon=":material/redo:")
            is_as_opened = space.case is space.now.opened
            st.button("Reset", on_click=space.reset, disabled=is_as_opened, icon=":material/restart_alt:")
    show_new_case_dialog(space)


def _open(space: Workspace) -> None:
    show_your_cases(space)
    show_open_menu(space)


def _share(space: Workspace) -> None:
    case, base = space.case, routes.base_url()
    if link := self_contained_link(case, base):
        kind = "**A self-contained link.** The whole case is inside it, and nothing is kept on the server."
    elif space.stored_id:
        link, kind = (
            short_link(case, base, space.stored_id),
            "**A short link.** The case is kept on this server for good.",
        )
    else:
        st.markdown(
            f"This case is too large for a self-contained link of {limits.LINK_CHARACTERS:,} characters. It can be "
            "stored on this server for good, under a short link. Anyone who has that link can read the case."
        )
        if st.button("Store it and make a short link", type="primary"):
            try:
                space.stored = case, store_case(case)
            except StoreError as error:
                st.error(plain(error), icon=":material/error:")
            else:
                st.rerun()
        case_file_button(space, "share-case-file")
        return
    st.markdown(kind)
    st.code(link, language=None, wrap_lines=True, height=110 if len(link) > 200 else "content", width=560)
    st.caption(
        "Point at it for the copy button. Anyone who has the link can read the case. Later edits need a new link."
    )
    if base.split("/")[2:3] and base.split("/")[2].rsplit(":", 1)[0] in ("127.0.0.1", "localhost"):
        st.caption("This address works on this computer only. For someone without plantrisk, download the report.")


def _downloads(space: Workspace, result: Result | None, charts: tuple[Chart[Any], ...]) -> None:
    stem = file_stem(space.case)
    if result:
        download(space, "Report to print and sign (HTML)", "report", f"{stem}.html", partial(_report, space, charts))
    download(space, "Workbook of inputs and results (xlsx)", "workbook", f"{stem}.xlsx", partial(_workbook, space))
    case_file_button(space, "case-file")
    if result is None:
        st.caption("The report and the result tables are offered once there is a final result.")
        return
    download(space, "All result tables (zip of CSV)", "zip", f"{stem}.zip", lambda: result_zip(result_of(space.case)))
    names = [name for name, table in result.tables.items() if len(table)]
    chosen = st.selectbox("One result table", names, format_func=lambda name: output_of(space.method, name).label)
    csv_button(space, chosen, "This table (CSV)", "one-table")


def _workbook(space: Workspace) -> bytes:
    from engine.files.workbook import write_workbook  # slow to import, and rarely needed

    case, result = space.case, None
    with suppress(InputError):
        result = result_of(case)
    space.saved = case
    return write_workbook(case, result)


def _report(space: Workspace, charts: tuple[Chart[Any], ...]) -> bytes:
    from ..report.document import write_report  # slow to import, and rarely needed

    return write_report(space.case, result_of, charts)
