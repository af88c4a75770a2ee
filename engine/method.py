"""What a method declares. The command line, files, editors and report work from this alone."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from .case import Case, Cell, Row
from .inputs import Inputs
from .problems import Problem
from .result import Result
from .schema import Column, Table


@dataclass(frozen=True)
class Output:
    """A result table in the user's words. A column that is not listed is headed by the user's own text."""

    label: str
    columns: Mapping[str, str]  # name → label, with its unit
    role: Literal["result", "working", "what_if"] = "result"
    help: str = ""
    percent: tuple[str, ...] = ()  # columns of shares, shown as percentages
    reliability: tuple[str, ...] = ()  # columns that need enough digits to be told from 1


@dataclass(frozen=True)
class Context:
    """What a calculation may ask of its caller."""

    # Evaluates another case: an attached one, or a variant. The dashboard caches these.
    evaluate: Callable[[Case], Result]
    # Takes the share of the work that is done. It may raise to cancel, so call it on the calling thread.
    progress: Callable[[float], None]
    spare_cores: int = 0  # that a simulation leaves free for others


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    question: str  # what it answers, in a plant engineer's words
    source: str
    settings: tuple[Column, ...]
    tables: tuple[Table, ...]
    value_labels: Mapping[str, str]
    outputs: Mapping[str, Output]
    samples: tuple[str, ...]  # stems in sample_cases; the page opens on the first
    # Runs only on inputs without problems. It raises InputError for faults that show during the work.
    compute: Callable[[Inputs, Context], Result]
    # Returns only what it adds to the result: values, tables (`drivers` among them), notices, suggestions.
    what_if: Callable[[Inputs, Result, Context], Result]
    # Rules across cells. It runs even if cells failed to parse, so that one pass lists every problem.
    check: Callable[[Inputs], Iterable[Problem]] = lambda inputs: ()
    # A generous estimate of the seconds that `compute` needs, attached cases aside. It does no work itself.
    work: Callable[[Inputs], float] = lambda inputs: 0.0
    # A quicker case to show while a slow one is computed, or None where there is no quicker one.
    preview: Callable[[Case], Case | None] = lambda case: None
    # The rows that stand in for a table while the case has none of its own.
    presets: Callable[[Case, str], Sequence[Row]] = lambda case, table: ()
    attaches: tuple[str, ...] = ()  # the methods whose cases it may hold
    blank_settings: Mapping[str, Cell] = field(default_factory=dict)
    blank_tables: Mapping[str, Sequence[Row]] = field(default_factory=dict)

    def table(self, name: str) -> Table | None:
        return next((table for table in self.tables if table.name == name), None)

    def setting(self, name: str) -> Column | None:
        return next((setting for setting in self.settings if setting.name == name), None)

    def blank(self) -> Case:
        return Case(self.name, "Untitled case", settings=self.blank_settings, tables=self.blank_tables)
