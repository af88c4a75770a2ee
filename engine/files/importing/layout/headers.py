"""From the cells of a header to what each column is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ....model.schema import fold
from ....text.dates import is_date
from ....text.units import MONEY, parse_unit
from ....text.wording import listing, quoted
from ...csv_export import unguarded
from ..formats.cells import Sheet, letter
from ..options import LEFT_OUT
from ..target import LOGARITHM, Match, Target, split_unit
from .found import Head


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
    """By position. A header is matched as it is, else as a column's letter, else loosely."""
    return {head.position: use for key, use in uses.items() if (head := _named(heads, key))}


def unmet_uses(heads: Sequence[Head], uses: Mapping[str, str]) -> Iterator[str]:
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


def with_uses(heads: Sequence[Head], target: Target, uses: Mapping[str, str]) -> list[Head]:
    """The user's choices first. Each other column of the table goes to the header that is its surest."""
    chosen = chosen_uses(heads, uses)
    given = {
        head.position: _as_chosen(head, chosen[head.position], target) for head in heads if head.position in chosen
    }
    ranks = dict.fromkeys(chosen.values(), -1)
    open_heads = [head for head in heads if head.position not in given]
    found = [(match, head) for head in open_heads for match in _matches(head, target)]
    for match, head in sorted(found, key=lambda each: (not target.columns[each[0].column].required, each[0].rank)):
        if head.position in given:
            continue
        # Two headers of one rank both take it, so that the user is asked.
        is_surest = ranks.setdefault(match.column, match.rank) == match.rank
        if is_surest or target.columns[match.column].of_several or _date(head):
            given[head.position] = replace(head, use=match.column, unit=match.unit, date=_date(head))
    return [given.get(head.position, head) for head in heads]


def with_offers(heads: Sequence[Head], target: Target) -> list[Head]:
    absent = [column for name, column in target.declared.items() if all(head.use != name for head in heads)]
    return [
        head
        if head.use or head.is_chosen or not head.parts
        else replace(head, offer=target.near_miss(head.parts[-1], absent))
        for head in heads
    ]


def is_unit(text: str) -> bool:
    name, bracketed = split_unit(text)
    return bool(parse_unit(text, MONEY) or (bracketed and not name))


def _as_chosen(head: Head, use: str, target: Target) -> Head:
    if use == LEFT_OUT:
        return replace(head, is_chosen=True)
    column = target.columns[use]
    units = (match.unit for match in _matches(head, target) if match.column == use)
    unit = next(units, _unit_among(head.parts[1:]) or split_unit(head.text)[1]) if column.is_numeric else ""
    return replace(head, use=use, unit=unit, is_chosen=True, date=_date(head) if column.by_date else "")


def _matches(head: Head, target: Target) -> list[Match]:
    if date := _date(head):
        rest = [part for part in head.parts if split_unit(part)[0] != date and part != date and not is_unit(part)]
        spread = (column.name for column in target.table.columns if column.by_date)
        meant = [
            name for name in spread if all(name in (each.column for each in target.matches(part)) for part in rest)
        ]
        return [Match(name, 0, _unit_among(head.parts)) for name in meant]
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


def _unit_among(parts: Sequence[str]) -> str:
    """The lowest that is given, in a row of its own or after a heading."""
    for part in reversed(parts):
        name, unit = split_unit(part)
        if parse_unit(part, MONEY):
            return part
        if unit and (not name or parse_unit(unit, MONEY)):
            return unit
    return ""


def _date(head: Head) -> str:
    return next((text for part in head.parts for text in (part, split_unit(part)[0]) if is_date(text)), "")
