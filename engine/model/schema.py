"""Declarations of settings, columns and tables. They drive validation, the editors, import and the reference."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from ..text.dates import parse_date
from ..text.money import parse_money
from ..text.numbers import parse_number
from ..text.wording import did_you_mean, listing, quoted
from . import limits
from .case import Case, Cell, Row, cell_text, is_blank

Kind = Literal["text", "number", "integer", "choice", "flag", "date"]

_SHARE_OF = re.compile(r"\d\s*([/⁄／]|(out )?of)\s*\d|[%％¼-¾⅐-⅞]")
_FLAGS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def fold(name: str) -> str:
    """A spelling without its case, spaces and punctuation, for matching headers and choices."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


@dataclass(frozen=True)
class Column:
    """A column of a table, or a setting."""

    name: str
    label: str
    kind: Kind = "text"
    help: str = ""
    unit: str = ""
    required: bool = False
    default: Cell = None  # stands in for a blank
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    below: float | None = None
    choices: Mapping[str, str] = field(default_factory=dict)  # name → label
    spellings: Mapping[str, str] = field(default_factory=dict)  # another spelling → a choice's name
    takes_percent: bool = True  # False where 10% would more likely mean a tenth of another cell
    takes_fraction: bool = True  # False for a score, where 8/10 means 8
    # The table whose rows this column names, or a function that picks that table for a row.
    refers_to: str | Callable[[Row], str] = ""
    # For a column that takes any text: a table whose names its list offers, and what it offers before them.
    picks_from: str = ""
    suggestions: tuple[str, ...] = ()
    is_money: bool = False

    # For import.
    is_expected: bool = False  # a file must have it, though it is not required in rows that are ignored
    aliases: tuple[str, ...] = ()  # other headers under which people keep this column, the surest first
    header_pattern: str = ""  # a regular expression for further headers, such as the angles round a pipe
    # The unit that figures are converted to, where it is not `unit`. A function lets a setting choose it.
    measured_in: str | Callable[[Case], str] = ""
    unit_column: str = ""  # in place of that, the column in which each row names its own unit
    of_several: Callable[[Sequence[float]], float] | None = None  # gives one figure from a series of points
    by_date: str = ""  # a date column; a file may then keep this one as a column for each date
    excused_by: str = ""  # the column for a reason to leave this figure out, which a new figure clears
    # A regular expression for headers or cells which show that a column under an unknown header may be this one.
    signs: str = ""
    opposites: str = ""  # a regular expression for headers under which yes and no are the other way round
    until: str = ""  # for a date: the setting after which rows do not count, and which an import offers to move

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "integer")

    @property
    def is_share(self) -> bool:
        return 1 in (self.at_most, self.below)

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def allowed(self) -> str:
        """What may be typed, in words."""
        if self.kind == "choice":
            return listing(self.choices, 20, "or")
        if self.kind == "date":
            return "a date such as 2017-09-20"
        if not self.is_numeric:
            return "yes or no" if self.kind == "flag" else "text"
        noun = "a whole number" if self.kind == "integer" else "a number"
        if self.at_least is not None and self.at_most is not None:
            return f"{noun} from {_bound(self.at_least)} to {_bound(self.at_most)}"
        bounds = {"of at least": self.at_least, "above": self.above, "up to": self.at_most, "below": self.below}
        parts = [f"{words} {_bound(bound)}" for words, bound in bounds.items() if bound is not None]
        return f"{noun} {' and '.join(parts)}".strip()

    @property
    def wanted(self) -> str:
        """`allowed` for a cell that is blank or far too low, without the bounds that only keep the sums in range."""
        is_tiny, is_vast = 0 < (self.at_least or 0) < 1e-3, (self.at_most or 0) >= 1e6
        plain = replace(self, at_least=None, above=0) if is_tiny else self
        return (replace(plain, at_most=None) if is_vast else plain).allowed

    def referred_table(self, row: Row) -> str:
        return self.refers_to if isinstance(self.refers_to, str) else self.refers_to(row)

    def unit_in(self, case: Case) -> str:
        return (self.measured_in or self.unit) if isinstance(self.measured_in, str) else self.measured_in(case)

    def parse(self, cell: Cell) -> Cell:
        """The cell's value, or the default for a blank. Raises ValueError with a message for the user."""
        if cell is None or (isinstance(cell, str) and not cell.strip()):
            if self.required:
                raise ValueError(f"This is blank. Enter {'a name or text' if self.kind == 'text' else self.wanted}.")
            return self.default
        if self.is_numeric:
            return self._parse_numeric(cell)
        text = cell_text(cell)
        if self.kind == "text":
            return text
        if self.kind == "date":
            return parse_date(text)
        if self.kind == "flag":
            if text.casefold() not in _FLAGS:
                raise ValueError(f"Found {quoted(text)}. Enter {self.allowed}.")
            return _FLAGS[text.casefold()]
        if (choice := self._choices_by_spelling.get(fold(text))) is None:
            raise ValueError(f"{quoted(text)} is not one of the choices. {did_you_mean(text, self.choices)}")
        return choice

    def _parse_numeric(self, cell: str | float) -> float:
        if not self.takes_fraction and isinstance(cell, str) and _SHARE_OF.search(cell):
            raise ValueError(
                f"Found {quoted(cell)}. Enter the score itself, {self.allowed}, not a fraction or a percentage."
            )
        if not self.takes_percent and isinstance(cell, str) and cell.rstrip().endswith(("%", "％")):
            raise ValueError(f"Found {quoted(cell)}. Enter the figure itself, in the same unit as the mean.")
        if self.is_money and isinstance(cell, str):
            value = parse_money(cell)
        else:
            value = parse_number(cell_text(cell) if isinstance(cell, bool) else cell)
        if (
            (self.at_least is not None and value < self.at_least)
            or (self.above is not None and value <= self.above)
            or (self.at_most is not None and value > self.at_most)
            or (self.below is not None and value >= self.below)
            or (self.kind == "integer" and not value.is_integer())
        ):
            is_share = self.is_share and 1 < value < 100
            hint = f" For a percentage, type {cell_text(value)}%." if is_share else ""
            raise ValueError(
                f"Found {quoted(cell_text(cell))}. Enter {self.allowed if value > 0 else self.wanted}.{hint}"
            )
        return int(value) if self.kind == "integer" else value

    @cached_property
    def _choices_by_spelling(self) -> dict[str, str]:
        labels = {label: name for name, label in self.choices.items()}
        names = {name: name for name in self.choices}
        return {fold(spelling): name for spelling, name in {**self.spellings, **labels, **names}.items()}


@dataclass(frozen=True)
class Ratio:
    """A column that a file may have in place of the column `gives`, as a share of the column `of`."""

    column: Column
    gives: str
    of: str


@dataclass(frozen=True)
class Table:
    name: str
    label: str
    columns: tuple[Column, ...]
    key: tuple[str, ...]  # the columns that name a row; the first is what other tables refer to
    help: str = ""
    required: bool = False
    unique: bool = True  # no two rows have the same key
    max_rows: int = limits.ROWS
    # Declares every further column, for tables with one column per expert, grade or criterion.
    open_column: Column | None = None
    open_columns_from: str = ""  # the table whose rows name those columns
    # Set where the rows are (a, b, value) pairs, which people also keep as a square matrix.
    pairs: Literal["reciprocal", "complementary", "symmetric"] | None = None
    ratios: tuple[Ratio, ...] = ()
    identifier: str = ""  # an optional column that, where it is filled, matches added rows in place of the key
    in_place_of: tuple[str, ...] = ()  # the tables that a case cannot have beside this one
    extras: tuple[str, ...] = ()  # optional columns that the editor hides while they are blank
    # False for a table that only adds detail to names which may be used without being listed in it.
    lists_all: bool = True
    # Other tables follow a renaming only once the new name is one that they can use.
    is_usable_name: Callable[[str], bool] = bool
    # The rows that stand in while the case has none of its own.
    preset: Callable[[Case], Sequence[Row]] = lambda case: ()

    def uses_preset(self, case: Case) -> bool:
        return all(map(is_blank, case.rows(self.name))) and bool(self.preset(case))

    def rows_in_force(self, case: Case) -> Sequence[Row]:
        return self.preset(case) if self.uses_preset(case) else case.rows(self.name)

    def column(self, name: str) -> Column | None:
        return next((column for column in self.columns if column.name == name), self.open_column)

    def row_name(self, row: Row) -> str:
        return " / ".join(filter(None, (cell_text(row.get(name)) for name in self.key)))


def score_column(name: str, label: str, note: str, lowest: float, highest: float) -> Column:
    return Column(
        name, label, "number", note, at_least=lowest, at_most=highest, takes_percent=False, takes_fraction=False
    )


def _bound(value: float) -> str:
    return f"{value:,.0f}" if abs(value) < 1e10 and value == int(value) else cell_text(float(value))
