from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from ..model.method import Output


def output_frame(output: Output, rows: Iterable[Sequence[Any]]) -> pd.DataFrame:
    """A result table from rows in the order of its declared columns."""
    return pd.DataFrame(list(rows), columns=list(output.columns))


def with_named_columns(table: pd.DataFrame, names: Sequence[str], values: Any) -> pd.DataFrame:
    """Add columns headed by the user's own names, none of which may hide a declared one."""
    headings = [f"{name} (yours)" if name in table.columns else name for name in names]
    return pd.concat([table, pd.DataFrame(values, columns=headings, index=table.index)], axis=1)
