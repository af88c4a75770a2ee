"""The import options: what the user chose. The rest is proposed from the file itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...text.dates import DateOrder
from ...text.numbers import DecimalMark
from .formats.cells import Block

# A "grid" is a score sheet with a row for each indicator. A "turned" one has a row for each expert instead.
Shape = Literal["list", "grid", "turned", "matrix"]
RowKind = Literal["hidden", "struck", "total"]
LEFT_OUT = ""
MOST_HEADER_ROWS = 3


@dataclass(frozen=True)
class ImportOptions:
    """None, or an entry that is absent, leaves that point to be proposed."""

    sheet: str | None = None
    encoding: str | None = None
    block: Block | None = None  # with its header
    header_rows: int | None = None
    shape: Shape | None = None
    uses: Mapping[str, str] = field(default_factory=dict)  # a header or column letter → a table's column, or LEFT_OUT
    units: Mapping[str, str] = field(default_factory=dict)  # a table's column → the unit of the file's figures
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
    skips: frozenset[RowKind] = frozenset(("struck", "total"))
