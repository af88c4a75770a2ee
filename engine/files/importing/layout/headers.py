"""From the cells of a header to what each column is."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ....model.schema import fold
from ....text.dates import is_date, today
from ....text.units import MONEY, parse_unit
from ....text.wording import listing, quoted
from ...csv_export import unguarded
from ..formats.cells import Sheet, letter
from ..formats.periods import first_day, split_date
from ..options import LEFT_OUT, ImportOptions
from ..target import LOGARITHM, Match, Target, split_unit
from .found import Head

_WHICH_SURVEY = re.compile(
    r"\b(previous|prev|prior|last|earlier|initial|first|baseline|current|latest|present|new|\d{1,4})\b|上次|本次",
    re.IGNORECASE,
)
_OTHER_FIGURES = re.compile(
    r"rate|loss|life|requir|t.?min|nominal|due|next|forecast|predict|project|press|temp|cost|diam|速率|寿命",
    re.IGNORECASE,
)
_LEADING_UNIT = re.compile("(minute|day|week|month|year)s(?![a-z])", re.IGNORECASE)  # as in “Months in service”
_SURVEY_WORDS = re.compile(
    "((survey|inspection|insp|date|year|reading|measurement|result|value|wall|thickness|turnaround|shutdown)s?"
    "|measured|actual|history|baseline|ut|thk|t|of|on|by|per|at|in|检测|测厚|日期)+"
)


def read_heads(sheet: Sheet, rows: Sequence[int], columns: range) -> list[Head]:
    """A heading in an upper row also covers the columns to its right that have a heading below it."""
    heads, above = [], [""] * len(rows)
    for position in columns:
        texts = [unguarded(sheet.text(row, position)) for row in rows]
        is_covered = True
        for depth, text in enumerate(texts):
            is_covered = is_covered and not text and any(texts[depth + 1 :])
            stands_alone = not any(texts[depth + 1 :]) or texts[-1] == text
            texts[depth] = above[depth] if is_covered else text
            above[depth] = "" if stands_alone else texts[depth]
        heads.append(Head(position, tuple(dict.fromkeys(filter(None, texts)))))
    return heads


def chosen_uses(heads: Sequence[Head], uses: Mapping[str, str]) -> dict[int, str]:
    """The user's choices by position. A header is matched as it is, else as a column's letter, else loosely."""
    return {head.position: use for key, use in uses.items() if (head := _named(heads, key))}


def unmet_uses(heads: Sequence[Head], uses: Iterable[str]) -> Iterator[str]:
    seen = listing((quoted(head.text) for head in heads if head.text), 12)
    for key in uses:
        if not _named(heads, key):
            yield f"No one column is headed {quoted(key)}. Name it by its letter, or by one of these: {seen}."


def _named(heads: Sequence[Head], key: str) -> Head | None:
    for found in (
        [head for head in heads if head.text == key],
        [head for head in heads if letter(head.position) == key],
        [head for head in heads if fold(key) and fold(key) in map(fold, (head.text, *head.parts))],
        [head for head in heads if fold(key) and fold(key) == fold(split_unit(head.text)[0])],
    ):
        if found:
            return found[0] if len(found) == 1 else None
    return None


def with_uses(heads: Sequence[Head], target: Target, options: ImportOptions) -> list[Head]:
    """The user's choices come first and are final. Each other column of the table goes to its surest header."""
    chosen = chosen_uses(heads, options.uses)
    given = {
        head.position: _as_chosen(head, chosen[head.position], target) for head in heads if head.position in chosen
    }
    given |= _paired_with_dates(heads, target, given)
    given |= _with_chosen_dates(heads, target, options, given)
    paired = {
        position
        for head in given.values()
        if head.date_from is not None
        for position in (head.position, head.date_from)
    }
    final = {(head.use, head.date) for head in given.values() if head.position not in paired}
    final |= {(name, "") for name in options.values}
    found = [(match, head) for head in heads if head.position not in given for match in matches_of(head, target)]
    needed = {column.name for column in target.needed}
    ranks: dict[tuple[str, str, bool], int] = {}
    for match, head in sorted(found, key=lambda each: (each[0].column not in needed, each[0].rank)):
        date = _date(head) if target.columns[match.column].by_date else ""
        if head.position in given or (match.column, date) in final:
            continue
        # Two headers of one rank both take it, so that the user is asked.
        if ranks.setdefault((match.column, date, match.is_point), match.rank) == match.rank:
            given[head.position] = replace(head, use=match.column, unit=match.unit, is_point=match.is_point, date=date)
    return [given.get(head.position, head) for head in heads]


def _paired_with_dates(heads: Sequence[Head], target: Target, chosen: Mapping[int, Head]) -> dict[int, Head]:
    """Surveys that stand side by side, each with a column of dates: “Previous date” and “Previous thickness”."""
    if (column := target.dated) is None:
        return {}
    surveys: dict[str, dict[str, list[Head]]] = {}
    repeats, seen = Counter(head.text for head in heads), Counter[str]()
    for head in heads:
        # A word or a number tells the surveys apart, or else the turn in which the same header comes again.
        text = head.text.replace("_", " ")
        word = _WHICH_SURVEY.search(text)
        seen[text] += 1
        if not word and repeats[head.text] == 1:
            continue
        which = word[0].casefold()[:4] if word else f"turn {seen[text]}"
        known = target.matches(_WHICH_SURVEY.sub("", text, 1).strip(" .-"))
        if not known and len(head.parts) > 1 and not _OTHER_FIGURES.search(text):  # under a band such as “2021 survey”
            known = target.matches(head.parts[-1])
        for match in known[:1]:
            used = chosen.get(head.position, replace(head, use=match.column, unit=match.unit, is_point=match.is_point))
            surveys.setdefault(which, {}).setdefault(used.use, []).append(used)
    paired = {}
    for survey in surveys.values():
        dates, figures = survey.get(column.by_date, []), survey.get(column.name, [])
        if len(dates) == 1 and figures:
            paired[dates[0].position] = dates[0]
            paired |= {head.position: replace(head, date="", date_from=dates[0].position) for head in figures}
    return paired


def _with_chosen_dates(
    heads: Sequence[Head], target: Target, options: ImportOptions, given: Mapping[int, Head]
) -> dict[int, Head]:
    dated = {}
    for key, date in options.column_dates.items():
        head = _named(heads, key)
        if not head or not target.dated or (head.position in given and given[head.position].use != target.dated.name):
            continue
        head = _as_chosen(head, target.dated.name, target)
        source = None if is_date(date) or first_day(date) else _named(heads, date)
        if source:
            dated[source.position] = _as_chosen(source, target.dated.by_date, target)
        dated[head.position] = replace(head, date="", date_from=source.position) if source else replace(head, date=date)
    return dated


def is_unit(text: str) -> bool:
    name, bracketed = split_unit(text)
    return bool(parse_unit(text, MONEY) or (bracketed and not name))


def _as_chosen(head: Head, use: str, target: Target) -> Head:
    if use == LEFT_OUT:
        return replace(head, is_chosen=True)
    column = target.columns[use]
    date = _date(head) if column.by_date else ""
    parts = _without_date(head) if date else head.parts
    units = (match.unit for match in matches_of(head, target) if match.column == use)
    unit = next(units, _unit_among(parts[1:]) or split_unit(" ".join(parts))[1]) if column.is_numeric else ""
    if not unit and target.dimension(column) == "time" and (leading := _LEADING_UNIT.match(head.text)):
        unit = leading[0]
    return replace(head, use=use, unit="" if target.is_no_unit(column, unit) else unit, is_chosen=True, date=date)


def matches_of(head: Head, target: Target) -> list[Match]:
    """The columns of the table that a header of one or several rows is known for."""
    if target.dated and _date(head):
        return _survey_matches(head, target, target.dated.name)
    if len(head.parts) < 2:
        return target.matches(head.text)
    # “Hours” is a unit only below a header that is known without it.
    first_known = next((part for part in head.parts if target.matches(part)), None)
    names = [part for part in head.parts if part == first_known or not is_unit(part)] or [""]
    unit = _unit_among([part for part in head.parts if part != first_known])
    found = target.matches(" ".join(names)) or target.matches(names[-1])
    found = found or [match for match in target.matches(names[0]) if not target.columns[match.column].is_numeric]
    if any(map(LOGARITHM.search, names[:-1])):
        found = [match for match in found if not target.columns[match.column].unit_column]
    return [replace(each, unit=each.unit or unit) if target.columns[each.column].is_numeric else each for each in found]


def _survey_matches(head: Head, target: Target, name: str) -> list[Match]:
    """Beside its date, a survey's header may name the figure, a point or a unit, or say only that it is a survey.

    A band in a row above the dates may say anything but that they hold other figures.
    """
    parts, is_point = _without_date(head), False
    for part in parts:
        found = [match for match in target.matches(part) if match.column == name and match.is_sure]
        is_band = part == head.parts[0] and not _OTHER_FIGURES.search(part)
        if not (found or is_band or is_unit(part) or _SURVEY_WORDS.fullmatch(fold(split_unit(part)[0]))):
            return []
        is_point = is_point or any(match.is_point for match in found)
    is_forecast = (first_day(_date(head)) or "") > today()
    unit = _unit_among(
        [part for part in parts if not any(each.is_point and not each.unit for each in target.matches(part))]
    )
    return [] if is_forecast else [Match(name, 0, unit, is_point=is_point)]


def _unit_among(parts: Sequence[str]) -> str:
    """The unit in the lowest row of a header that gives one, whether alone or after a heading."""
    for part in reversed(parts):
        name, unit = split_unit(part)
        if parse_unit(part, MONEY):
            return part
        if unit and (not name or parse_unit(unit, MONEY)):
            return unit
    return ""


def _date(head: Head) -> str:
    """A whole date comes before a year or a month, which may be that of a title above it."""
    dates = [date for part in head.parts if (date := split_date(part)[0])]
    return next(filter(is_date, dates), dates[-1] if dates else "")


def _without_date(head: Head) -> list[str]:
    return [rest for part in head.parts if (rest := split_date(part)[1])]
