"""What a method declares. The command line, files, editors and report work from this alone."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, Generic, Literal, Protocol

import pandas as pd
from typing_extensions import TypeVar

from .attachments import Slot
from .case import Case, Cell, Row
from .inputs import Inputs
from .levers import Lever
from .problems import Problem
from .products import Product
from .result import Headline, Notice, Result, WhatIf, plain_value
from .schema import Column, Table
from .summary import Gist

Detail = TypeVar("Detail", default=Any)
Derived = TypeVar("Derived")


@dataclass(frozen=True)
class Output:
    """A result table in the user's words. A column that is not listed is headed by the user's own text."""

    label: str
    columns: Mapping[str, str]  # name → label, with its unit
    role: Literal["result", "working", "what_if"] = "result"
    help: str = ""
    percent: tuple[str, ...] = ()  # columns of shares, shown as percentages
    reliability: tuple[str, ...] = ()  # columns that need enough digits to be told from 1
    words: Mapping[str, Callable[[str], str]] = field(default_factory=dict)  # for columns that hold code names
    money: tuple[str, ...] = ()
    measures: tuple[str, ...] = ()  # lengths and rates of loss, which stay in decimals where they are small
    # The columns that the page puts in front: what names a row, and last the main figure, which is kept in view.
    first: tuple[str, ...] = ()
    short: Mapping[str, str] = field(default_factory=dict)  # headings for the page, with the label as their help
    for_readers: tuple[str, ...] = ()  # the few columns that a manager needs, in order, where that is not all
    is_decision: bool = False  # Its rows are what is signed for, so they stand on the report's first page.


class Remember(Protocol):
    def __call__(self, derive: Callable[[Case], Derived], case: Case) -> Derived: ...


def _derive_anew(derive: Callable[[Case], Derived], case: Case) -> Derived:
    return derive(case)


@dataclass(frozen=True)
class Context:
    """What a calculation may ask of its caller."""

    # Evaluates another case: an attached one, or a variant. The dashboard caches these.
    evaluate: Callable[[Case], Result]
    # Takes the share of the work that is done. It may raise to cancel, so call it on the calling thread.
    progress: Callable[[float], None]
    spare_cores: int = 0  # that a simulation leaves free for others
    # Gives `derive(case)`. The dashboard keeps the answer for as long as the case and the day stay the same.
    remember: Remember = _derive_anew


@dataclass(frozen=True)
class Method(Generic[Detail]):
    """Every method's package has the same files. The comments here name the one that holds each part."""

    name: str
    title: str
    question: str  # what it answers, in a plant engineer's words
    source: str
    samples: tuple[str, ...]  # stems in sample_cases; the page opens on the first

    # declarations.py
    settings: tuple[Column, ...]
    tables: tuple[Table, ...]
    value_labels: Mapping[str, str]
    outputs: Mapping[str, Output]
    notice_codes: tuple[str, ...]

    # checks.py: rules across cells. It runs even if cells failed to parse, so that one pass lists every problem.
    check: Callable[[Inputs], Iterable[Problem]]

    # calculation.py: it runs only on inputs without problems, and raises InputError for faults that show later.
    calculate: Callable[[Inputs, Context], Detail]

    # results.py
    result_values: Callable[[Detail], Mapping[str, object]]
    result_tables: Callable[[Detail], Mapping[str, pd.DataFrame]]

    # messages.py
    verdict: Callable[[Detail], str]
    headlines: Callable[[Detail], Iterable[Headline]]
    notices: Callable[[Detail], Iterable[Notice]]

    # what_if.py
    what_if: Callable[[Inputs, Result[Detail], Context], WhatIf]

    # levers.py: the inputs that matter most in this case first. Only the first few are made, right after each result.
    levers: Callable[[Detail], Iterable[Lever]] = lambda detail: ()

    # summary.py: its main figure, main table and findings, by which two of its results are compared.
    summary: Callable[[Result[Detail]], Gist] = lambda result: Gist()

    # Figures beside the headlines, which tell scenarios apart that differ only in an assumption of the what-if.
    compared_figures: Callable[[Detail], Iterable[Headline]] = lambda detail: ()
    # A generous estimate of the seconds that `calculate` needs, attached cases aside. It does no work itself.
    work: Callable[[Inputs], float] = lambda inputs: 0.0
    # A quicker case to show while a slow one is computed, or None where there is no quicker one.
    preview: Callable[[Case], Case | None] = lambda case: None
    # What else an edit must change: before a setting takes a new value, and after rows of a table are renamed.
    before_setting: Callable[[Case, str], Case] = lambda case, setting: case
    after_renaming: Callable[[Case, str, Mapping[str, str]], Case] = lambda case, table, renames: case
    slots: tuple[Slot, ...] = ()  # where it takes attached cases
    # product.py: what a case that holds one of this method takes from it.
    product: Callable[[Detail], Product] = lambda detail: Product()
    # Those of the samples that are meant to be filled in with the user's own figures. The page offers them apart.
    starting_points: tuple[str, ...] = ()
    blank_settings: Mapping[str, Cell] = field(default_factory=dict)
    blank_tables: Mapping[str, Sequence[Row]] = field(default_factory=dict)

    @property
    def attaches(self) -> list[str]:
        """The methods whose cases it may hold."""
        return [method for slot in self.slots for method in slot.methods]

    def compute(self, inputs: Inputs, context: Context) -> Result[Detail]:
        detail = self.calculate(inputs, context)
        return Result(
            self.name,
            {name: plain_value(value) for name, value in self.result_values(detail).items()},
            self.result_tables(detail),
            tuple(self.notices(detail)),
            self.verdict(detail),
            tuple(self.headlines(detail)),
            detail=detail,
            product=cache(partial(self.product, detail)),
        )

    def table(self, name: str) -> Table | None:
        return next((table for table in self.tables if table.name == name), None)

    def setting(self, name: str) -> Column | None:
        return next((setting for setting in self.settings if setting.name == name), None)

    def blank(self) -> Case:
        return Case(self.name, "Untitled case", settings=self.blank_settings, tables=self.blank_tables)


Methods = Callable[[str], Method]  # finds a method by its name, for code that the methods themselves import
