"""Result tables on the page, each with its CSV."""

from collections.abc import Callable, Iterable
from functools import partial

import pandas as pd
import streamlit as st

from engine import Result
from engine.files.csv_export import file_stem, table_csv
from engine.model.labels import output_of
from engine.model.method import Output

from ..formatting import telling, with_formats
from ..state.address import is_for_reading
from ..state.results import result_of
from ..state.workspace import Workspace
from .fitting import fitted
from .reading_table import show_reading_table
from .tabs import lazy_fold

MAX_ROWS_SHOWN = 300
_READERS_ROWS = 5  # The rest are a tap away.


def show_frame(output: Output, table: pd.DataFrame) -> None:
    first = telling(table.head(MAX_ROWS_SHOWN))
    if not is_for_reading():
        _show_grid(output, first)
    elif len(first) <= _READERS_ROWS + 2:
        show_reading_table(output, first)
    else:
        show_reading_table(output, first.head(_READERS_ROWS))
        rest = first.iloc[_READERS_ROWS:]
        lazy_fold(f"rest-of-{output.label}", f"{len(rest):,} more", partial(show_reading_table, output, rest))
    if len(table) > MAX_ROWS_SHOWN:
        st.caption(f"The first {MAX_ROWS_SHOWN:,} of {len(table):,} rows. The CSV has them all.")


def _show_grid(output: Output, first: pd.DataFrame) -> None:
    shown, formats = with_formats(output, first)
    order, config = fitted(output, first, shown, formats)
    # Figures stay numbers under their text, or a click on a header would sort 9 × 10⁻⁵ above 1 × 10⁻³.
    figures = {heading: formats[heading] for heading in shown.select_dtypes("number").columns}
    for heading in formats.keys() - figures:
        shown[heading] = shown[heading].map(formats[heading])
    st.dataframe(
        shown[order].style.format(dict(figures)),
        width="content",
        hide_index=True,
        column_config=config,
        placeholder="",
        alt=output.label,
    )


def show_tables(space: Workspace, result: Result, names: Iterable[str], opened: int = 1) -> None:
    """Each in a fold of its own, made only while it is open. The first `opened` start open."""
    for at, name in enumerate(name for name in names if len(result.tables[name])):
        output = output_of(space.method, name)
        fold = st.expander(output.label, at < opened, key=space.key(f"table-{name}"), on_change="rerun")
        if fold.open:
            with fold:
                if output.help:
                    st.caption(output.help)
                # A scenario's verdict is too long for a cell, and stands on its card.
                show_frame(output, result.tables[name].drop(columns=["verdict"] * (name == "scenarios")))
                csv_button(space, name, "CSV", f"csv-{name}")


def table_names(space: Workspace, role: str) -> list[str]:
    return [name for name, output in space.method.outputs.items() if output.role == role]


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
    return table_csv(result_of(space.case, what_if=output_of(space.method, name).role == "what_if"), name)
