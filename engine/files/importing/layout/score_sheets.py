"""Finds a score sheet: a row for each indicator and a column for each expert, or the other way round."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ....model.schema import fold
from ....text.wording import quoted
from ..formats.cells import Block, Sheet
from ..formats.quantities import figure_in, has_figure
from ..non_data import is_mean, is_non_data_header
from ..options import LEFT_OUT, SCORE, SCORED_BY, ImportOptions, Shape
from ..target import Target, split_unit
from .body import with_body
from .found import Head, Layout
from .headers import chosen_uses, read_heads, unmet_uses
from .lists import HEADER_WITHIN, side_by_side

_RESPONDENTS = ("name", "yourname", "expertname", "respondent", "assessor", "姓名", "专家", "email", "emailaddress")
_SCORERS = ("expertname", "expertid", "respondent", "assessor", "rater", "reviewer", "专家")
_SCORES = ("score", "value", "rating", "answer", "points", "rank", "membership", "得分", "评分", "分数")
_FORM_STAMPS = (
    "timestamp",
    "starttime",
    "completiontime",
    "提交时间",
    "提交答卷时间",
    "时间戳记",
    "所用时间",
    "来自ip",
)
_ROWS_SAMPLED = 1_000
_ROUNDING = 0.051  # of a mean that is shown with one decimal


def propose_score_sheet(
    sheet: Sheet, area: Block, rows: Sequence[int], target: Target, options: ImportOptions
) -> Layout:
    start = 0 if options.block and options.header_rows is not None else _header_start(sheet, area, rows, target)
    depth = options.header_rows if options.header_rows is not None else _depth(sheet, area, rows[start : start + 2])
    tables = side_by_side(read_heads(sheet, rows[start : start + depth], area.columns), target)
    heads, body = tables[0], list(rows[start + depth :])
    sample = {head.position: [sheet.text(row, head.position) for row in body[:_ROWS_SAMPLED]] for head in heads}
    filled = [head.position for head in heads if head.text or any(sample[head.position])] or [heads[0].position]
    last = max((head.position for head in heads if head.text and not options.block), default=filled[-1])
    heads = [head for head in heads if filled[0] <= head.position <= last]
    chosen = chosen_uses(heads, options.uses)
    listed = _list_uses(heads, target)
    is_list = len(listed) == 2 or SCORED_BY in chosen.values()
    shape = options.shape or ("list" if is_list else _shape(heads, sample, target))
    key_name = target.table.key[0]
    listed = {at: use for at, use in listed.items() if shape == "list" and use not in chosen.values()}
    unlisted = [head for head in heads if head.position not in listed] or heads
    proposed = _turned_key(heads, sample, target) if shape == "turned" else _key(unlisted, sample, target)
    key = next((at for at, use in chosen.items() if use == key_name), None if proposed in chosen else proposed)
    uses = listed if shape == "list" else _figure_uses(heads, key, shape, sample, target)
    uses = {**uses, **({} if key is None else {key: key_name}), **chosen}
    heads = [replace(head, use=uses.get(head.position, LEFT_OUT), is_chosen=head.position in chosen) for head in heads]
    problems = list(unmet_uses(heads, options.uses))
    if shape == "list" and sorted(filter(None, uses.values())) != sorted((key_name, SCORED_BY, SCORE)):
        problems.append(
            f"A list needs one column each for {quoted(key_name)}, “by” and “value”. Say which column is which."
        )
    elif key is None and shape == "grid":
        problems.append(f"No column is headed {quoted(key_name)}. Add a header line, or say which column it is.")
    names = [item_name(head) for head in heads] if shape == "turned" else sample.get(-1 if key is None else key, [])
    fit = sum(target.row_names.key_within(name) in target.row_names for name in names)
    fit += 2 * any(target.matches(head.text) for head in heads)
    block = Block(range(rows[start], area.rows.stop), range(heads[0].position, heads[-1].position + 1))
    layout = with_body(
        Layout(sheet, block, depth, shape, tuple(heads), body, fit, (), tuple(problems)), target, options
    )
    beside = (Block(layout.block.rows, range(table[0].position, table[-1].position + 1)) for table in tables[1:])
    return replace(layout, others=(*layout.others, *beside))


def item_name(head: Head) -> str:
    """Under a heading such as “Experts”, the lowest row has the names."""
    return head.parts[-1] if head.parts else head.title


def _header_start(sheet: Sheet, area: Block, rows: Sequence[int], target: Target) -> int:
    texts = [[sheet.text(row, at) for at in sheet.filled(row, area.columns)] for row in rows[:HEADER_WITHIN]]
    wide = [at for at, line in enumerate(texts) if len(line) > 1] or [0]
    widest = max(len(texts[at]) for at in wide)
    headed = (at for at in wide if target.fit(texts[at]))
    named = (at - 1 for at in wide[1:] if any(text in target.row_names for text in texts[at][:3]) and at - 1 in wide)
    plain = next(at for at in wide if len(texts[at]) >= widest - 1)
    return next(headed, min(plain, next(named, plain)))


def _depth(sheet: Sheet, area: Block, rows: Sequence[int]) -> int:
    """How many rows the header has: two, where the second has no name of its own and fills the gaps of the first."""
    upper, lower = sheet.filled(rows[0], area.columns), sheet.filled(rows[-1], area.columns)
    is_unnamed = sheet.text(rows[-1], upper[0]) in ("", sheet.text(rows[0], upper[0]))
    return 2 if is_unnamed and set(lower) - set(upper) and lower[0] >= upper[0] else 1


def _known(texts: Sequence[str], target: Target) -> int:
    return sum(target.row_names.key_within(text) in target.row_names for text in texts if text)


def _list_uses(heads: Sequence[Head], target: Target) -> dict[int, str]:
    """For a list with a line for each indicator and expert: the column of the experts, and that of their scores."""
    assert target.table.open_column
    by = [head for head in heads if fold(head.text) in (target.table.open_column.name, *_SCORERS)]
    scores = [head for head in heads if fold(split_unit(head.text)[0]) in _SCORES and head not in by]
    if len(by) != 1 or len(scores) != 1 or len(heads) < 3 or _known([item_name(head) for head in heads], target):
        return {}
    return {by[0].position: SCORED_BY, scores[0].position: SCORE}


def _shape(heads: Sequence[Head], sample: dict[int, list[str]], target: Target) -> Shape:
    across = _known([item_name(head) for head in heads], target)
    down = max(_known(sample[head.position], target) for head in heads[:3])
    assert target.table.open_column
    corner = {fold(head.text) for head in heads[:2]}
    is_form = (
        corner & {*_FORM_STAMPS, "respondent", "专家"}
        or fold(heads[0].text).removesuffix("s") == target.table.open_column.name
    )
    return "turned" if across > down or (not down and is_form) else "grid"


def _key(heads: Sequence[Head], sample: dict[int, list[str]], target: Target) -> int | None:
    """The column that has most of the known names, or else the first that is headed as theirs or holds words."""
    headed = [head for head in heads if target.matches(head.text)]
    wordy = [head for head in heads[:3] if not any(map(has_figure, sample[head.position]))]

    def merit(head: Head) -> tuple[int, int]:
        texts = sample[head.position]
        return _known(texts, target), sum(text in target.row_names.keys for text in texts)

    best = max([*headed, *wordy, *heads[:3]], key=merit)
    is_headless = not headed and best.text in target.row_names
    return None if is_headless or not (headed or wordy or merit(best)[0]) else best.position


def _turned_key(heads: Sequence[Head], sample: dict[int, list[str]], target: Target) -> int | None:
    """None where the lines have no names, and are numbered instead."""
    assert target.table.open_column
    known = (target.table.open_column.name, *_RESPONDENTS)
    named = sorted((head for head in heads if fold(head.text) in known), key=lambda head: known.index(fold(head.text)))
    scored = next((at for at, head in enumerate(heads) if _known([item_name(head)], target)), 1)
    for head in (*named, *reversed(heads[:scored])):
        texts = sample[head.position]
        if fold(head.text) not in _FORM_STAMPS and all(texts) and (head in named or len(set(texts)) == len(texts)):
            return head.position
    return None


def _figure_uses(
    heads: Sequence[Head], key: int | None, shape: Shape, sample: dict[int, list[str]], target: Target
) -> dict[int, str]:
    assert target.table.open_column
    names = target.row_names if shape == "turned" else target.open_names
    others = [head for head in heads if head.position != key and head.text]
    known = [head for head in others if names.key_within(item_name(head)) in names]
    first = known[0].position if known and shape == "turned" else 0

    def may_be_new(head: Head) -> bool:
        texts = list(filter(None, sample[head.position]))
        is_question = shape == "turned" and head.text.endswith("]")
        is_non_data = (
            is_non_data_header(item_name(head)) or target.matches(head.text) or fold(head.text) in _FORM_STAMPS
        )
        return (
            head.position >= first and (is_question or not is_non_data) and (not texts or any(map(has_figure, texts)))
        )

    used = [head for head in others if head in known or may_be_new(head)]
    if len(used) > 2 and used[-1] not in known and _sums_up([sample[head.position] for head in used]):
        used.pop()
    means = [head for head in others if is_mean(head.text)]
    used = used or means[: len(means) == 1]  # the panel's mean may be all that the sheet has
    return dict.fromkeys((head.position for head in used), target.table.open_column.name)


def _sums_up(columns: Sequence[Sequence[str]]) -> bool:
    """Whether the last column is the sum or the mean of the others, in three or more rows where those differ."""
    rows = [[value for text in texts if (value := figure_in(text)) is not None] for texts in zip(*columns, strict=True)]
    rows = [row for row in rows if len(row) == len(columns)]
    telling = {tuple(row) for row in rows if len(set(row[:-1])) > 1}
    return len(telling) > 2 and any(
        all(math.isclose(sum(row[:-1]) / divisor, row[-1], abs_tol=_ROUNDING) for row in rows)
        for divisor in (1, len(columns) - 1)
    )
