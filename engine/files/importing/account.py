"""The account of an import: how the file was read, and all that was left out, converted or refused."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ...model.problems import Problem
from ...text.wording import listing
from .options import RowKind


@dataclass
class Account:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # of all that is left out, hidden, converted or doubtful
    left_out: list[str] = field(default_factory=list)  # those of the warnings that name columns or totals
    problems: list[Problem] = field(default_factory=list)
    row_kinds: set[RowKind] = field(default_factory=set)  # that the block has
    skipped: set[int] = field(default_factory=set)  # rows of the sheet
    factors: dict[str, set[float]] = field(default_factory=dict)  # by which each column of the table was converted
    # For each column of a few distinct texts, what each of them stands for, or None where that is not known.
    meanings: dict[str, dict[str, str | None]] = field(default_factory=dict)

    def leave_out(self, warning: str) -> None:
        self.warnings.append(warning)
        self.left_out.append(warning)


def lines(rows: Iterable[int]) -> str:
    numbers = [str(row + 1) for row in rows]
    return f"line{'s' * (len(numbers) > 1)} {listing(numbers)}"
