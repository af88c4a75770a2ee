"""What changed between two results, told in figures and names and not in cells."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import pandas as pd

from ..text.wording import count, listing, quoted
from .method import Methods, Output
from .problems import InputError
from .result import Result
from .summary import Better, Figure, Finding, MainTable, Summary, paired, summarise, unit_factor

NOTHING = "No figure or finding changed."
NAMED = 6  # the most items that a sentence names
_LARGEST = 3  # the most movers that a sentence gives with their figures

OUTPUTS = {
    "movers": Output("What moved", {"name": "Name", "before": "Before", "after": "After"}),
    "news": Output("Findings that changed", {"finding": "Finding", "name": "Name", "change": "Change"}),
}

Direction = Literal["better", "worse"] | None
Fate = Literal["new", "first_judged", "unjudged", "detached", "removed", "other_test", "cleared"]
_FATES: dict[Fate, str] = {
    "new": "Newly {}",
    "first_judged": "Found {}, which was not judged before",
    "unjudged": "Previously {}, and can no longer be judged",
    "detached": "Previously {}, and now judged without a mechanism or an attached case",
    "removed": "Previously {}, and no longer in the case",
    "other_test": "Previously {}, and now judged by another target, limit or date",
    "cleared": "No longer {}",
}


@dataclass(frozen=True)
class FigureChange:
    before: Figure
    after: Figure
    direction: Direction
    remark: str = ""  # why it is neither better nor worse

    @property
    def label(self) -> str:
        return self.after.label

    @property
    def texts(self) -> tuple[str, str]:
        """Before and after. A unit that both have is written once."""
        is_shared = self.before.unit == self.after.unit and self.after.value is not None
        before, after = self.before.told_against(self.after)
        return before if is_shared else self.before.with_unit(before), self.after.with_unit(after)

    def __str__(self) -> str:
        before, after = self.texts
        remark = self.direction or self.remark
        return f"{self.label}: from {before} to {after}" + (f" ({remark})." if remark else ".")


@dataclass(frozen=True)
class Mover:
    """A row of the main table that moved, came or went. Both figures are in the later unit, if they convert."""

    name: str
    before: float | None  # None for what is new
    after: float | None  # None for what is gone
    direction: Direction
    text: str  # "from 122.4 to 306", "new, at 15" or "gone, was 15"


@dataclass(frozen=True)
class FindingChange:
    """The items to which one thing happened in one kind of bad news."""

    name: str
    label: str
    fate: Fate
    items: tuple[str, ...]

    @property
    def heading(self) -> str:
        return _FATES[self.fate].format(self.label)

    def sentence(self, named: int = NAMED) -> str:
        return f"{self.heading}: {listing(self.items, named)}."


@dataclass(frozen=True)
class ResultChanges:
    """It is false where no figure or finding changed."""

    before: Summary
    after: Summary
    figures: tuple[FigureChange, ...]  # the worse ones first
    moved: tuple[Mover, ...]  # the largest change first
    findings: tuple[FindingChange, ...]  # the worst news first
    basis: tuple[FigureChange, ...]  # of the date or the period for which the figures hold
    remarks: tuple[str, ...]  # sentences on what could not be compared

    def __bool__(self) -> bool:
        return bool(self.figures or self.moved or self.findings or self.remarks)

    @property
    def movers(self) -> pd.DataFrame:
        rows = [(each.name, each.before, each.after) for each in self.moved]
        return pd.DataFrame(rows, columns=["name", "before", "after"]).astype({"before": float, "after": float})

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """What a comparison adds to the public tables of a result."""
        news = [(each.name, item, each.fate) for each in self.findings for item in each.items]
        return {"movers": self.movers, "news": pd.DataFrame(news, columns=list(OUTPUTS["news"].columns))}

    @property
    def told_findings(self) -> list[FindingChange]:
        """Those that name the same items are joined: "Newly too thin and overdue"."""
        alike: dict[tuple[Fate, frozenset[str]], list[FindingChange]] = {}
        for each in self.findings:
            alike.setdefault((each.fate, frozenset(each.items)), []).append(each)
        return [
            replace(same[0], label=listing((each.label for each in same), last="or" if fate == "cleared" else "and"))
            for (fate, _), same in alike.items()
        ]

    def sentences(self, named: int = NAMED) -> list[str]:
        """All of it in plain words, the worst news first. Each finding names at most `named` items."""
        return [
            *(each.sentence(named) for each in self.told_findings if each.fate != "cleared"),
            *map(str, self.figures),
            *self._largest(),
            *(each.sentence(named) for each in self.told_findings if each.fate == "cleared"),
            *self.remarks,
            *([] if self else [NOTHING]),
            *map(str, self.basis),
        ]

    def _largest(self) -> Iterator[str]:
        if self.moved:
            told = [f"{each.name} {each.text}" for each in self.moved[:_LARGEST]]
            rest = len(self.moved) - len(told)
            more = [f"and {count(rest, 'other')}"] if rest else []
            yield f"{self.after.table.heading}: {'; '.join([*told, *more])}."


def changes_between(before: Summary, after: Summary) -> ResultChanges:
    """Raises InputError for results of two methods."""
    if before.method != after.method:
        raise InputError(f"Results of two methods, {before.method} and {after.method}, cannot be compared.")
    figures = [
        _figure_change(*pair) for pair in paired(before.compared, after.compared) if not pair[0].looks_like(pair[1])
    ]
    basis = (FigureChange(old, new, None) for old, new in paired(before.basis, after.basis) if not old.looks_like(new))
    findings = sorted(_finding_changes(before, after), key=lambda each: list(_FATES).index(each.fate))
    old, new = before.table, after.table
    factor = unit_factor(old.measured_in, new.measured_in) if old.name == new.name else None
    # A total that falls because an item has lost its figure is no improvement, nor is a count that has lost an item.
    lost_figure = new.adds_up and factor and any(new.rows.get(item, 0) is None for item in old.rows if old.rows[item])
    lost_item = any(each.fate in ("unjudged", "removed") for each in findings)
    other_test = any(each.fate == "other_test" for each in findings)
    detached, unlisted = _detached(old, new), _unlisted(old, new)
    for at, each in enumerate(figures):
        is_count = isinstance(each.after.value, int)
        if each.direction != "better":
            continue
        if lost_figure or (lost_item and is_count):
            figures[at] = replace(each, direction=None, remark="but an item is no longer counted")
        elif detached:
            figures[at] = replace(each, direction=None, remark="but an attached case is no longer counted")
        elif unlisted:
            figures[at] = replace(each, direction=None, remark="but a mechanism is no longer counted")
        elif is_count and other_test:
            figures[at] = replace(each, direction=None, remark="by another target, limit or date")
        elif is_count and _has_only_worsened(each.after.name, before, findings):
            figures[at] = replace(each, direction=None, remark="because an item has become worse")
    return ResultChanges(
        before,
        after,
        tuple(sorted(figures, key=lambda each: ("worse", None, "better").index(each.direction))),
        () if factor is None else _movers(before, after, factor),
        tuple(findings),
        tuple(basis),
        tuple(_remarks(before, after, factor)),
    )


def _detached(old: MainTable, new: MainTable) -> list[str]:
    """The items that are still there, but have lost an attached case. Knowing less of them has not mended them."""
    return [item for item, cases in old.attached.items() if item in new.rows and new.attached.get(item, 0) < cases]


def _unlisted(old: MainTable, new: MainTable) -> list[str]:
    """The same for the other items that have lost a mechanism. An attached case may take the place of a typed one."""
    detached = set(_detached(old, new))
    fewer = (item for item, listed in old.mechanisms.items() if new.mechanisms.get(item, 0) < listed)
    return [item for item in fewer if item in new.rows and item not in detached]


def _less_known(old: MainTable, new: MainTable) -> set[str]:
    return {*_detached(old, new), *_unlisted(old, new)}


def _has_only_worsened(kind: str, before: Summary, findings: list[FindingChange]) -> bool:
    """Whether an item has left this kind of bad news for a worse one, as an overdue wall does that is now too thin."""
    order = [each.name for each in before.findings]
    if (earlier := before.finding(kind)) is None:
        return False
    worse = (each for each in findings if each.fate == "new" and each.name in order[: order.index(kind)])
    return not set(map(before.title, earlier.items)).isdisjoint(item for each in worse for item in each.items)


def changes_of(before: Result, after: Result, methods: Methods) -> ResultChanges:
    return changes_between(summarise(before, methods), summarise(after, methods))


def _direction(before: float, after: float, better: Better) -> Direction:
    return None if better is None else "better" if (after > before) == (better == "higher") else "worse"


def _figure_change(before: Figure, after: Figure) -> FigureChange:
    if not isinstance(before.value, int | float) or not isinstance(after.value, int | float):
        return FigureChange(before, after, None)
    factor = unit_factor(before.measured_in, after.measured_in)
    if factor is None:
        return FigureChange(before, after, None, "in another unit")
    if abs(after.value - before.value * factor) < math.hypot(before.noise * factor, after.noise):
        return FigureChange(before, after, None, "within the sampling error")
    return FigureChange(before, after, _direction(before.value * factor, after.value, after.better))


def _movers(before: Summary, after: Summary, factor: float) -> tuple[Mover, ...]:
    """A row that is in both, but lacks its figure in one, has not come or gone. `_remarks` tells of it."""
    table, old_rows = after.table, before.table.rows
    rounding = max(before.table.rounding * factor, table.rounding) if factor != 1 else 0
    least = max(rounding, before.table.noise * factor, table.noise)
    movers, less_known = [], _less_known(before.table, table)
    for item in {**table.rows, **old_rows}:
        old, new = old_rows.get(item), table.rows.get(item)
        old = None if old is None else old * factor
        if old is not None and new is not None:
            if not table.is_same(old, new) and abs(new - old) > least:
                text = "from {} to {}".format(*table.texts(old, new))
                direction = _direction(old, new, table.better)
                if direction == "better" and item in less_known:
                    direction = None
                movers.append(Mover(after.title(item), old, new, direction, text))
        elif new is not None and item not in old_rows:
            movers.append(Mover(after.title(item), None, new, None, f"new, at {table.text(new)}"))
        elif old is not None and item not in table.rows:
            movers.append(Mover(before.title(item), old, None, None, f"gone, was {table.text(old)}"))

    def size(mover: Mover) -> float:
        """A new wall of 8 mm has not moved by 8 mm, so it follows the walls that did move."""
        is_whole = mover.before is None or mover.after is None
        return 0 if is_whole and not table.adds_up else abs((mover.after or 0) - (mover.before or 0))

    return tuple(
        sorted(movers, key=lambda mover: (-float(f"{size(mover):.9g}"), mover.direction != "worse", mover.name))
    )


def _remarks(before: Summary, after: Summary, factor: float | None) -> Iterator[str]:
    old, new = before.table, after.table
    if factor is None:
        yield f"The items cannot be compared: their figure was {quoted(old.heading)}, and is now {quoted(new.heading)}."
    elif factor != 1:
        yield f"The unit changed from {old.measured_in} to {new.measured_in}, which is allowed for."

    def is_untold(figure: float | None) -> bool:
        return figure is None or factor is None

    both = [] if factor is None else [item for item in new.rows if item in old.rows]
    lost = [item for item in both if new.rows[item] is None and old.rows[item] is not None]
    found = [item for item in both if old.rows[item] is None and new.rows[item] is not None]
    came = [item for item, figure in new.rows.items() if item not in old.rows and is_untold(figure)]
    went = [item for item, figure in old.rows.items() if item not in new.rows and is_untold(figure)]
    for items, source, said in (
        (lost, after, f"{quoted(new.label)} can no longer be given for"),
        (_detached(old, new), after, "An attached case no longer counts for"),
        (_unlisted(old, new), after, "A mechanism is no longer listed for"),
        (found, after, f"{quoted(new.label)} is given for the first time for"),
        (came, after, "New:" if factor is None else "New, with no figure yet:"),
        (went, before, "Gone:" if factor is None else "Gone, and had no figure:"),
    ):
        if items:
            yield f"{said} {listing(map(source.title, items), NAMED)}."


def _finding_changes(before: Summary, after: Summary) -> Iterator[FindingChange]:
    worse: set[str] = set()  # the items that are newly in a worse kind than the one at hand
    less_known = _less_known(before.table, after.table)
    for kind in {each.name: each for each in (*after.findings, *before.findings)}:
        old, new = before.finding(kind), after.finding(kind)
        label = next(each.label for each in (new, old) if each)
        fates: dict[Fate, list[str]] = {}
        for item, fate in _fates(old, new, after.table):
            if fate == "new":
                worse.add(item)
            elif fate in ("unjudged", "cleared") and item in worse:  # It has left this list only for a worse one.
                continue
            elif fate == "cleared" and item in less_known:
                fate = "detached"
            fates.setdefault(fate, []).append(after.titles.get(item) or before.title(item))
        yield from (FindingChange(kind, label, fate, tuple(items)) for fate, items in fates.items())


def _fates(old: Finding | None, new: Finding | None, table: MainTable) -> Iterator[tuple[str, Fate]]:
    """An item is cleared only if it is still there, and has been judged again by the same test."""
    was, now = dict.fromkeys(old.items if old else ()), dict.fromkeys(new.items if new else ())
    yield from ((item, "new" if old else "first_judged") for item in now if item not in was)
    if new is None:
        yield from ((item, "unjudged") for item in was)
        return
    there, unjudged = set(table.rows if new.among is None else new.among), set(new.unjudged)
    for item in was:
        if old and item not in now:
            passed: Fate = "other_test" if old.test != new.test or new.is_past_interval_of(old, item) else "cleared"
            yield item, "removed" if item not in there else "unjudged" if item in unjudged else passed
