"""Finds a column that holds the units of others, and asks for a unit that is missing beside a converted one."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from ....model.schema import fold
from ....text.units import Unit, parse_unit
from ....text.wording import listing, quoted
from ..formats.quantities import has_figure, split_quantity
from ..options import LEFT_OUT, UNITS, ImportOptions, Question
from ..target import Target, split_unit
from .found import Head, Layout
from .headers import matches_of

_ALIKE = 3  # the factor within which figures of one kind and one unit lie
# A size in inches is often about as large a figure as its wall in millimetres, and says nothing of the wall's unit.
_NO_WALL = re.compile(
    r"size|dia|radius|bore|length|height|width|elev|dist|offset|spac|insul|\b(nps|n\.?b|dn|[oi]\.?d|ø)\b|径|长|高",
    re.IGNORECASE,
)
_UNIT_HEADER = re.compile(r".*(units?|uom|单位)|unitofmeasure(ment)?|currency")


def units_in(layout: Layout, head: Head) -> dict[str, Unit]:
    """The units that a column holds, where most of its filled cells are units of one dimension."""
    texts = list(filter(None, layout.sample(head)))
    units = {text: unit for text in dict.fromkeys(texts) if (unit := parse_unit(text)) and unit.dimension}
    is_one_kind = len({unit.dimension for unit in units.values()}) == 1
    return units if is_one_kind and 2 * sum(text in units for text in texts) > len(texts) else {}


def with_unit_columns(layout: Layout, target: Target, options: ImportOptions) -> Layout:
    """A column of units is taken under a known header, unless it may belong to a column that is left out."""
    for at, head in enumerate(layout.heads) if UNITS in target.columns else ():
        is_known = bool(_UNIT_HEADER.fullmatch(fold(head.text)))
        units = units_in(layout, head) if not head.is_chosen and (is_known or not head.use) else {}
        # Under another header, lone capitals such as A, D or H are far more often codes.
        if not units or not (is_known or any(len(text) > 1 or text.islower() for text in units)):
            continue
        dimension = next(iter(units.values())).dimension
        served = [each for each in layout.used if target.dimension(target.columns[each.use]) == dimension]
        served = [each for each in served if each.use not in options.units]
        bare = [each for each in served if not each.unit]
        changes_rows = any(
            not math.isclose(
                target.factor(target.columns[each.use], text), target.factor(target.columns[each.use], each.unit)
            )
            for each in bare or served
            for text in units
        )
        before = layout.heads[at - 1] if at else head
        follows_stranger = (
            not before.use
            and any(map(has_figure, layout.sample(before)))
            and not any(each.matches(before.text) for each in (target, *target.others))
        )
        is_taken = bool(is_known and bare and not follows_stranger)
        layout = layout.with_heads([replace(head, use=UNITS if is_taken else LEFT_OUT, unit="")])
        if changes_rows and not is_taken:
            figures = listing(quoted(each.title) for each in bare or served)
            message = f"The column {quoted(head.title)} holds units ({listing(units)}). Are they those of {figures}?"
            layout = layout.with_problem(layout.use_or_leave(head, UNITS, message, "Yes, convert by them"))
    return layout


def unit_questions(
    layout: Layout, target: Target, options: ImportOptions, beside: Sequence[tuple[Layout, Target, ImportOptions]]
) -> Iterator[Question]:
    """For figures with no unit beside converted ones of their kind. `beside` are other tables from the same file."""
    stated = list(_stated_units(layout, target, options, [target, *target.others]))
    stated += (each for other, its_target, said in beside for each in _stated_units(other, its_target, said, []))
    from_column = {
        unit.dimension for head in layout.used if head.use == UNITS for unit in units_in(layout, head).values()
    }
    asked = set[str]()
    for head in layout.used:
        column = target.columns[head.use]
        dimension, own = target.dimension(column), column.unit_in(target.case)
        if not dimension or dimension in from_column or head.use in {*options.units, *asked} or _unit_of(layout, head):
            continue
        if own.casefold() in head.text.casefold():  # as in “Prior hours”
            continue
        for other, other_head, unit_text in stated:
            is_rate = dimension == "length/time" and "/" not in unit_text
            unit_text = f"{unit_text}/year" if is_rate else unit_text
            unit, factor = parse_unit(unit_text, dimension), target.factor(column, unit_text)
            if not unit or unit.dimension != dimension or math.isclose(factor, 1):
                continue
            figures, others = list(filter(None, layout.figures(head))), list(filter(None, other.figures(other_head)))
            if figures and others and (is_rate or not _is_in_own_unit(figures, others, factor)):
                asked.add(head.use)
                yield _unit_question(layout, head, other_head, unit_text, "" if column.is_money else own)
                break


def _unit_question(layout: Layout, head: Head, converted: Head, unit: str, own_unit: str) -> Question:
    other = f"{quoted(converted.title)} {'is converted' if converted.use else 'has one'}"
    message = f"{quoted(head.title)} has no unit, but {other}. Is its unit {quoted(unit)} too?"
    answers = {
        f"Yes, convert from {unit}": ImportOptions(units={head.use: unit}),
        f"No, it is in {own_unit or 'plain money'}": ImportOptions(units={head.use: own_unit or "1"}),
    }
    # A chosen unit holds for every column of that use, so it must not overrule what another of their headers says.
    if stated := {each.unit for each in layout.used if each.use == head.use and each.unit}:
        message += " If not, add its unit to its header in the file."
        answers = dict(list(answers.items())[: stated == {unit}])
    return Question(message, answers=answers)


def _unit_of(layout: Layout, head: Head) -> str:
    """From its header, or else from its cells."""
    in_cells = (split_quantity(text)[1] for text in layout.sample(head))
    return head.unit or next(filter(parse_unit, in_cells), "")


def _stated_units(
    layout: Layout, target: Target, options: ImportOptions, knowing: Sequence[Target]
) -> Iterator[tuple[Layout, Head, str]]:
    """The used columns that have a unit, those that a table in `knowing` could use, and others of like lengths."""
    for head in layout.heads:
        if head.use and target.dimension(target.columns[head.use]):
            units = [options.units.get(head.use) or _unit_of(layout, head)]
        else:
            units = [match.unit for each in knowing for match in matches_of(head, each) if match.is_sure]
            units = units or list(_unit_of_like_lengths(layout, head, target))
        yield from ((layout, head, unit) for unit in units[:1] if unit)


def _unit_of_like_lengths(layout: Layout, head: Head, target: Target) -> Iterator[str]:
    """The unit of an unknown column, such as “Original (in)”, whose lengths are about those of a used one."""
    name, text = split_unit(head.text)
    text = text or _unit_of(layout, head)
    unit = parse_unit(text)
    if head.use or not unit or unit.dimension != "length" or _NO_WALL.search(name):
        return
    own = list(filter(None, layout.figures(head)))
    for used in (each for each in layout.used if target.dimension(target.columns[each.use]) == "length"):
        figures = list(filter(None, layout.figures(used)))
        if own and figures and 1 / _ALIKE < median(map(abs, figures)) / median(map(abs, own)) < _ALIKE:
            yield text


def _is_in_own_unit(figures: Sequence[float], others: Sequence[float], factor: float) -> bool:
    """Whether figures are plainly not in the unit of the others, which `factor` converts to the table's."""
    typical, other = median(map(abs, figures)), median(map(abs, others))
    is_alike = 1 / _ALIKE < typical / other < _ALIKE
    is_alike_as_it_is = 1 / _ALIKE < typical / (other * factor) < _ALIKE
    return (is_alike_as_it_is and not is_alike) or (factor > 1 and typical > _ALIKE * max(others))
