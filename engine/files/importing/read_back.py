"""What an import brings, in a few words that the user can check, and the dates of the case that it overtakes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ...methods import get_method
from ...model.case import Case, Cell, Row, cell_text, column_names
from ...model.changes import changes_of
from ...model.result import Result
from ...model.schema import Column
from ...text.dates import DateError, is_date, parse_date, today
from ...text.numbers import parse_number
from ...text.units import MONEY
from ...text.wording import count, listing, number, shorten
from .target import Target

_FEW = 4  # distinct texts, which are then named


def ranges(target: Target, rows: Sequence[Row]) -> dict[str, str]:
    """By the label of each column that came in: the range of its figures with their unit, or its distinct texts."""
    found = {}
    names = column_names(rows)
    for column in (column for column in target.table.columns if column.name in names):
        found[column.label] = _range(column, [row.get(column.name) for row in rows], target.case)
    if kind := target.table.open_column:
        others = [name for name in names if name not in target.declared]
        found[count(len(others), kind.name)] = _range(
            kind, [row.get(name) for row in rows for name in others], target.case
        )
    return {label: text for label, text in found.items() if text}


def _range(column: Column, cells: Sequence[Cell], case: Case) -> str:
    counts = Counter(cell for cell in cells if cell is not None)
    ends: list[str] = []
    if column.is_numeric:
        figures = []
        for cell in counts:
            with suppress(ValueError):
                figures.append(parse_number(cell))
        ends = [number(min(figures)), number(max(figures))] if figures else []
    elif column.kind == "date":
        days = sorted(filter(is_date, map(cell_text, counts)))
        ends = days[:1] + days[-1:]
    elif len(counts) > _FEW:
        return f"{len(counts):,} different"
    elif column.kind != "text" or column.picks_from:
        return listing(
            f"{rows:,} × {column.choices.get(str(cell), shorten(str(cell), 30))}" for cell, rows in counts.items()
        )
    else:
        return listing(shorten(str(cell), 30) for cell in counts)
    unit = column.unit_in(case) if ends else ""
    return f"{' to '.join(dict.fromkeys(ends))} {'' if unit == MONEY else unit}".strip()


@dataclass(frozen=True)
class Overtaken:
    """A date among the settings that lies before rows of the file, which therefore would not count."""

    setting: Column
    day: str
    rows: int
    proposed: str  # the earliest date with which they all count

    def __str__(self) -> str:
        return f"“{self.setting.label}” is {self.day}, so {count(self.rows, 'later row')} would not count."


def overtaken(target: Target, rows: Sequence[Row]) -> Iterator[Overtaken]:
    """A row that is dated after today is more likely a slip, and is no reason to move a date."""
    latest = today()
    for column in target.table.columns:
        if (setting := target.method.setting(column.until)) is None:
            continue
        with suppress(DateError):
            day = parse_date(cell_text(target.case.settings.get(setting.name)))
            days = [
                cell
                for row in rows
                if isinstance(cell := row.get(column.name), str) and day < cell <= latest and is_date(cell)
            ]
            if days:
                yield Overtaken(setting, day, len(days), max(days))


def moved(before: Result, after: Result) -> str:
    """What an import did to the findings, and to the figures at the top of the page."""
    changes = changes_of(before, after, get_method)
    figures = "; ".join("{} from {} to {}".format(each.label, *each.texts) for each in changes.figures)
    sentences = [each.sentence(_FEW) for each in changes.told_findings] + [f"What moves: {figures}."] * bool(figures)
    if sentences:
        return " ".join(sentences)
    return "The verdict stays as it was." if before.verdict == after.verdict else f"The verdict was: {before.verdict}"
