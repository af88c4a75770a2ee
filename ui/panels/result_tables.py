"""Result tables on the page, each with its CSV."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from engine import Result
from engine.files.csv_export import file_stem, frame_csv
from engine.labels import output_of
from engine.method import Output

from ..formatting import numeric_headings, readable
from ..state.results import result_of
from ..state.workspace import Workspace

MAX_ROWS_SHOWN = 1_000


def show_frame(output: Output, table: pd.DataFrame) -> None:
    config = {heading: st.column_config.TextColumn(alignment="right") for heading in numeric_headings(output, table)}
    st.dataframe(readable(output, table.head(MAX_ROWS_SHOWN)), hide_index=True, column_config=config, alt=output.label)
    if len(table) > MAX_ROWS_SHOWN:
        st.caption(f"The first {MAX_ROWS_SHOWN:,} of {len(table):,} rows. The CSV has them all.")


def show_table(space: Workspace, result: Result, name: str) -> None:
    output, table = output_of(space.method, name), result.tables[name]
    if table.empty:
        return
    with st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute"):
        st.markdown(f"**{output.label}**")
        csv_button(space, name, "CSV", f"csv-{name}")
    if output.help:
        st.caption(output.help)
    show_frame(output, table)


def csv_button(space: Workspace, name: str, label: str, key: str) -> None:
    file_name = f"{file_stem(space.case)}-{name}.csv"
    download(space, label, key, file_name, partial(_table_csv, space, name), tertiary=label == "CSV")


def download(
    space: Workspace, label: str, key: str, file_name: str, make: Callable[[], bytes], tertiary: bool = False
) -> None:
    """`make` runs at the click and reads the workspace then, so a file is never older than the screen."""
    st.download_button(
        label,
        make,
        file_name,
        key=space.key(key),
        on_click="ignore",
        icon=":material/download:",
        type="tertiary" if tertiary else "secondary",
        width="content" if tertiary else "stretch",
    )


def _table_csv(space: Workspace, name: str) -> bytes:
    return frame_csv(result_of(space.case, what_if=output_of(space.method, name).role == "what_if").tables[name])
