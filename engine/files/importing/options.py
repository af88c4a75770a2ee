"""The import options: what the user chose. The rest is proposed from the file itself, or else asked."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from ...model.problems import Problem
from ...text.dates import DateOrder
from ...text.numbers import DecimalMark
from .formats.cells import Block

# A "grid" is a score sheet with a row for each indicator. A "turned" one has a row for each expert instead.
Shape = Literal["list", "grid", "turned", "matrix"]
RowKind = Literal["hidden", "struck", "total"]
# What happens to the rows that the table has. "update" adds, and removes the rows that the file lacks.
Mode = Literal["add", "update", "replace"]
MOST_HEADER_ROWS = 3

# The uses of a file's column, beside being one of the table's columns.
LEFT_OUT = ""
UNITS = "units"  # it gives the unit of the figures on each line
SCORED_BY, SCORE = "by", "value"  # in a list with a line for each indicator and expert


@dataclass(frozen=True)
class ImportOptions:
    """None, or an entry that is absent, leaves that point to be proposed."""

    sheet: str | None = None
    encoding: str | None = None
    block: Block | None = None  # with its header
    header_rows: int | None = None
    shape: Shape | None = None
    uses: Mapping[str, str] = field(default_factory=dict)  # a header or column letter → its use
    units: Mapping[str, str] = field(default_factory=dict)  # a table's column → the unit of the file's figures
    values: Mapping[str, str] = field(default_factory=dict)  # a table's column → its value in every row
    column_dates: Mapping[str, str] = field(default_factory=dict)  # a header → a date, or the header of its dates
    meanings: Mapping[str, str] = field(default_factory=dict)  # "column.text" → what that text stands for
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
    skips: frozenset[RowKind] = frozenset(("struck", "total"))

    def merged(self, later: "ImportOptions") -> "ImportOptions":
        """These options, overruled by all that `later` says."""
        unsaid, parts = ImportOptions(), dict[str, Any]()
        for name in (each.name for each in fields(self)):
            part = getattr(later, name)
            if part != getattr(unsaid, name):
                parts[name] = {**getattr(self, name), **part} if isinstance(part, Mapping) else part
        return replace(self, **parts)


@dataclass(frozen=True)
class Question(Problem):
    """A problem that one of a few answers settles. The page shows them as buttons, and the command line as flags."""

    answers: Mapping[str, ImportOptions] = field(default_factory=dict, compare=False)  # by label
