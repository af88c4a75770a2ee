"""Quick ways to build the DataFrames and arrays of a result."""

from collections.abc import Iterable, Sequence
from functools import cache
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..model.inputs import Record
from ..model.method import Output
from ..model.schema import Table


def output_frame(output: Output, rows: Iterable[Sequence[Any]]) -> pd.DataFrame:
    """A result table from rows in the order of its declared columns."""
    return pd.DataFrame(list(rows), columns=headings_of(output))


def headings_of(output: Output) -> pd.Index:
    return _index(tuple(output.columns)).view()


@cache
def _index(names: tuple[str, ...]) -> pd.Index:
    """Cached, since building the index takes a quarter of the time that a small table needs."""
    return pd.Index(names)


def column_arrays(table: Table, records: Sequence[Record]) -> dict[str, NDArray[Any]]:
    """Each column of a table as an array, by name. A blank number is NaN, and a blank text is None."""
    return {
        column.name: np.fromiter(
            map(itemgetter(column.name), records), float if column.is_numeric else object, len(records)
        )
        for column in table.columns
    }


def with_columns(table: pd.DataFrame, **columns: Any) -> pd.DataFrame:
    """`assign` for several new columns at once, since pandas is slow to insert them one by one."""
    return pd.concat([table, pd.DataFrame(columns, table.index)], axis=1)


def with_named_columns(table: pd.DataFrame, names: Sequence[str], values: Any) -> pd.DataFrame:
    """Add columns headed by the user's own names, none of which may hide a declared one."""
    headings = [f"{name} (yours)" if name in table.columns else name for name in names]
    return pd.concat([table, pd.DataFrame(values, columns=headings, index=table.index)], axis=1)
