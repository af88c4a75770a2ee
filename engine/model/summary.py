"""What a result said, small and plain enough to be stored, and compared years later with no calculation.

Each method gives a `Gist` in its own `summary.py`, and `summarise` joins that with the verdict and the headlines.
Everything has a `name`, by which it is compared and which must never change, and a `label`, which may be reworded.
`changes.py` compares two summaries.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Literal, Protocol, TypeVar

from ..text import wording
from ..text.units import parse_unit
from ..text.wording import apart, listing, quoted
from .problems import InputError
from .result import Headline, Result, plain_value

FORMAT = 1
_SAME = 1e-6  # Figures that differ by less than this share of their size are equal, but for a solver's last digits.
_SAME_WHEN_CONVERTED = 1e-3  # Inputs that are typed again in another unit are rounded.
_SAME_WHEN_RECALCULATED = 1e-4
_HIDDEN_BY_TEXT = 0.05  # A larger change is told even where both figures are written alike.

Better = Literal["higher", "lower"] | None
Style = Literal["number", "percent", "reliability"]
Record = TypeVar("Record", "Figure", "MainTable", "Finding")

# How a figure is written with a given count of digits, and the usual count.
_STYLES: Mapping[str, tuple[Callable[[float, int], str], int]] = {
    "number": (wording.number, 4),
    "percent": (wording.percent, 1),
    "reliability": (wording.reliability, 4),
}


def unit_factor(old: str, new: str) -> float | None:
    """What turns a figure in the old unit into one in the new. None where nothing does, as between two currencies.

    A unit that was blank and is now named has not changed.
    """
    if not old or not new or old == new:
        return 1.0
    first, second = parse_unit(old), parse_unit(new)
    if first and second and first.dimension == second.dimension:
        return first.factor_to(second)
    return 1.0 if old.casefold() == new.casefold() else None


@dataclass(frozen=True)
class Figure:
    name: str
    label: str
    value: float | str | None
    text: str
    note: str = ""
    better: Better = None
    unit: str = ""  # as it is written after the text, where the text lacks it: "EUR per year"
    measured_in: str = ""  # the part of its unit that the user chooses: "EUR"
    noise: float = 0.0  # two standard errors, where it is simulated

    @property
    def axis(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def shown(self) -> str:
        return self.with_unit(self.text)

    def value_as(self, other: "Figure") -> float | None:
        """Its value in the other's unit. None where it is no number, another figure, or cannot be converted."""
        factor = unit_factor(self.measured_in, other.measured_in)
        is_alike = self.name == other.name or self.label == other.label
        return self.value * factor if is_alike and factor and isinstance(self.value, int | float) else None

    def looks_like(self, later: "Figure") -> bool:
        """Whether a reader would see no change. Rewording a figure, or converting it, is none."""
        value = self.value_as(later)
        if value is None or not isinstance(later.value, int | float):
            return self.text == later.text if self.value is None else self.value == later.value
        if value != self.value:
            return math.isclose(value, later.value, rel_tol=_SAME_WHEN_CONVERTED)
        return math.isclose(value, later.value, rel_tol=_HIDDEN_BY_TEXT if self.text == later.text else 1e-12)

    def told_against(self, later: "Figure") -> tuple[str, str]:
        """The texts of both. Where a rough one such as “about 20,000” would hide the change, they have more digits."""
        if self.text == later.text and isinstance(self.value, int | float) and isinstance(later.value, int | float):
            return apart(self.value, later.value, wording.number, 3)
        return self.text, later.text

    def with_unit(self, text: str) -> str:
        return f"{text} {self.unit}" if self.unit and self.value is not None else text


@dataclass(frozen=True)
class MainTable:
    """One figure for each item."""

    name: str = ""
    label: str = ""  # of the figure
    rows: Mapping[str, float | None] = field(default_factory=dict)  # None for an item that is there but has no figure
    better: Better = None
    unit: str = ""
    measured_in: str = ""
    style: Style = "number"
    adds_up: bool = False  # The rows are parts of a total, so a new one changes that by the whole of its figure.
    rounding: float = 0.0  # how far a figure may move when its inputs are typed again in this unit
    noise: float = 0.0  # two standard errors, where the rows are simulated; a smaller change is no move
    attached: Mapping[str, int] = field(default_factory=dict)  # how many attached cases an item's figure rests on
    mechanisms: Mapping[str, int] = field(default_factory=dict)  # how many are listed for an item, typed or attached

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def text(self, value: float) -> str:
        show, digits = _STYLES.get(self.style, _STYLES["number"])
        return show(value, digits)

    def texts(self, before: float, after: float) -> tuple[str, str]:
        """Two figures that differ, with enough digits to show it."""
        return apart(before, after, *_STYLES.get(self.style, _STYLES["number"]))

    def is_same(self, before: float, after: float, share: float = _SAME) -> bool:
        size = min(abs(after), abs(1 - after)) if self.style == "reliability" else abs(after)
        # A figure of ordinary size may be 0 in one result, and a rounding error away from 0 in the other.
        return abs(after - before) <= max(share * size, 0 if self.adds_up else 1e-13)


@dataclass(frozen=True)
class Finding:
    """One kind of bad news. A method lists its kinds worst first, and also those that nothing has."""

    name: str
    label: str  # It follows "newly" and "no longer": "too thin".
    items: tuple[str, ...]
    unjudged: tuple[str, ...] = ()  # the items of which it cannot be said either way
    among: tuple[str, ...] | None = None  # all the items that it could apply to, if not the rows of the main table
    test: str = ""  # the target, limit or date that the user chose to judge it by, in any form that stays the same
    # These two are in days, and show whether an item has passed only because its inspection interval was lengthened.
    waited: Mapping[str, float] = field(default_factory=dict)  # from each item's last inspection to the day at issue
    outrun: Mapping[str, float] = field(default_factory=dict)  # the interval of each item that has waited longer
    # The same for the readings of an item's walls, by item and then by the attached case that holds them.
    walls_waited: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    walls_outrun: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    def with_intervals(self, items: Iterable[str], waited: Iterable[float], intervals: Iterable[float]) -> "Finding":
        """Takes two numbers of days for each item, which are NaN where they are not known."""
        known = [row for row in zip(items, waited, intervals, strict=True) if not math.isnan(row[1])]
        outrun = {item: interval for item, days, interval in known if days > interval}
        return replace(self, waited={item: days for item, days, _ in known}, outrun=outrun)

    def is_past_interval_of(self, earlier: "Finding", item: str) -> bool:
        """Whether the item would still be late by an interval that it had outrun before."""
        walls = self.walls_waited.get(item, {})
        longest = max(walls.values(), default=0)  # It stands in for a case that has been renamed.
        if any(walls.get(case, longest) > cap for case, cap in earlier.walls_outrun.get(item, {}).items()):
            return True
        return self.waited.get(item, math.inf) > earlier.outrun.get(item, math.inf)


@dataclass(frozen=True)
class Gist:
    """What a method says of its result, beyond the verdict and the headlines."""

    main: Figure = Figure("", "", None, "")
    table: MainTable = MainTable()
    findings: Sequence[Finding] = ()
    # The lasting name of each headline, by its label. One that is left out is known by its label alone.
    names: Mapping[str, str] = field(default_factory=dict)
    # By a headline's name, the other fields that its Figure is to have: `unit`, `measured_in` or `noise`.
    details: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    further: Sequence[Figure] = ()
    basis: Sequence[Figure] = ()
    titles: Mapping[str, str] = field(default_factory=dict)
    # These two are not stored. They give files the units that the user chooses, and that no label can state.
    units: Mapping[str, str] = field(default_factory=dict)  # by "table.column", or by "values.name"
    currency: str = ""  # of the columns that an Output lists as money


@dataclass(frozen=True)
class Summary:
    method: str
    verdict: str
    figures: tuple[Figure, ...]  # the headlines
    main: Figure  # the one that a chart follows over the revisions; its value is a number or None
    table: MainTable
    findings: tuple[Finding, ...] = ()
    further: tuple[Figure, ...] = ()  # figures that are no headlines, but are news when they change
    basis: tuple[Figure, ...] = ()  # what the figures hold for, such as the date or the mission time
    titles: Mapping[str, str] = field(default_factory=dict)  # what to call the items that are known by an ID

    @property
    def compared(self) -> list[Figure]:
        """The headlines and the further figures, each once."""
        named = {each.name for each in self.figures}
        return [*self.figures, *(each for each in self.further if each.name not in named)]

    def title(self, item: str) -> str:
        return self.titles.get(item, item)

    def finding(self, name: str) -> Finding | None:
        return next((each for each in self.findings if each.name == name), None)

    def to_document(self) -> dict[str, Any]:
        """Plain lists, mappings, texts and finite numbers, ready for strict JSON."""
        return {"format": FORMAT, **_as_lists(asdict(self))}

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> "Summary":
        """Keys that a later version has added are passed over. Raises InputError for what is no summary."""
        try:
            if document["format"] > FORMAT:
                raise InputError("These figures were stored by a newer version of plantrisk. Update this one.")
            return cls(
                document["method"],
                document["verdict"],
                tuple(_read(Figure, each) for each in document["figures"]),
                _read(Figure, document["main"]),
                _read(MainTable, document["table"]),
                tuple(_read(Finding, each) for each in document.get("findings", ())),
                tuple(_read(Figure, each) for each in document.get("further", ())),
                tuple(_read(Figure, each) for each in document.get("basis", ())),
                dict(document.get("titles", {})),
            )
        except (KeyError, TypeError, AttributeError):
            raise InputError("The stored figures are damaged, and cannot be read.") from None


def _as_lists(part: Any) -> Any:
    if isinstance(part, Mapping):
        return {key: _as_lists(each) for key, each in part.items()}
    return list(map(_as_lists, part)) if isinstance(part, tuple) else part


def _read(kind: type[Record], document: Mapping[str, Any]) -> Record:
    known = {each.name: document[each.name] for each in fields(kind) if each.name in document}
    given: dict[str, Any] = {name: tuple(each) if isinstance(each, list) else each for name, each in known.items()}
    return kind(**given)


def rows_of(names: Iterable[str], figures: Iterable[Any]) -> dict[str, float | None]:
    """The rows of a main table. Equal names are numbered by size, so that sorting the input moves nothing."""
    pairs = [
        (str(name), None if figure is None or not math.isfinite(figure) else float(figure))
        for name, figure in zip(names, figures, strict=True)
    ]
    if len(rows := dict(pairs)) == len(pairs):
        return rows
    rows, seen = {}, Counter[str]()
    for name, figure in sorted(pairs, key=lambda pair: (pair[1] is None, -(pair[1] or 0))):
        seen[name] += 1
        rows[name if seen[name] == 1 else f"{name} (no. {seen[name]})"] = figure
    return rows


class _HasGist(Protocol):
    """A `Method`, which cannot be named here since it holds a `Gist`."""

    @property
    def summary(self) -> Callable[[Result[Any]], Gist]: ...


def summarise(result: Result, methods: Callable[[str], _HasGist]) -> Summary:
    gist = methods(result.method).summary(result)

    def figure(headline: Headline) -> Figure:
        name = gist.names.get(headline.label, headline.label)
        parts = headline.label, headline.value, headline.text, headline.note, headline.better
        return _plain(Figure(name, *parts, **gist.details.get(name, {})))

    return Summary(
        result.method,
        result.verdict,
        tuple(map(figure, result.headlines)),
        _plain(gist.main),
        gist.table,
        tuple(gist.findings),
        tuple(map(_plain, gist.further)),
        tuple(map(_plain, gist.basis)),
        dict(gist.titles),
    )


def _plain(figure: Figure) -> Figure:
    return replace(figure, value=plain_value(figure.value), noise=float(plain_value(figure.noise) or 0))


def paired(before: Sequence[Figure], after: Sequence[Figure]) -> Iterator[tuple[Figure, Figure]]:
    """The figures that both have. A label serves for one that had no lasting name when it was stored."""
    earlier = {each.name: each for each in before}
    for figure in after:
        if match := earlier.get(figure.name) or earlier.get(figure.label):
            yield match, figure


def differing(published: Summary, now: Summary) -> list[str]:
    """Sentences on where two calculations of one case differ beyond rounding. What only one has does not count."""
    sentences = []
    for old in published.findings:
        if new := now.finding(old.name):
            for first, second, said in (
                (new, old, "now, but not as published"),
                (old, new, "as published, but not now"),
            ):
                known = set(second.items)
                if items := [now.title(item) for item in first.items if item not in known]:
                    sentences.append(f"{new.label.capitalize()} {said}: {listing(items)}.")
    pairs = [*paired([published.main], [now.main]), *paired(published.compared, now.compared)]
    for before, after in {after.name: (before, after) for before, after in pairs}.values():
        if not before.looks_like(after):
            was, is_now = before.told_against(after)
            sentences.append(
                f"{quoted(after.label)} was published as {before.with_unit(was)}, and is now {after.with_unit(is_now)}."
            )
    table, rows = now.table, published.table.rows
    if published.table.name == table.name:
        items = [
            now.title(item)
            for item, figure in table.rows.items()
            if item in rows and not _recalculated_alike(table, rows[item], figure)
        ]
        if items:
            sentences.append(f"{quoted(table.label)} now differs for {listing(items)}.")
    return sentences


def _recalculated_alike(table: MainTable, before: float | None, after: float | None) -> bool:
    if before is None or after is None:
        return before is after
    return table.is_same(before, after, _SAME_WHEN_RECALCULATED)
