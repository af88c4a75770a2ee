"""Reads a column of a few distinct texts, such as T and F or PM and CM, by the meaning of each."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from ....model.case import Case, cell_text
from ....model.problems import InputError
from ....model.reasons import is_reason
from ....model.schema import Column, Table
from ....text.wording import did_you_mean, listing, quoted
from ..account import Account
from ..formats.quantities import truth
from ..layout.found import Head
from ..options import ImportOptions, Question
from ..target import Target

_MOST_TEXTS = 30
_YES_NO = {"yes": "Yes", "no": "No"}


def choices_of(column: Column, target: Target) -> Mapping[str, str]:
    """The meanings that a text can have in this column, by name and label. There are none for names and figures."""
    if classes := _classes(column, target):
        return classes.columns[1].choices
    if any(each.excused_by == column.name for each in target.table.columns):
        return {"no": "It counts", "yes": "It is ignored"}
    return _YES_NO if column.kind == "flag" else column.choices


def translations(
    head: Head, texts: Sequence[str], target: Target, options: ImportOptions, account: Account
) -> dict[str, str | None]:
    """The cell that takes the place of each of the column's distinct texts. A text with no entry stays as it is."""
    column, prefix = target.columns[head.use], f"{head.use}."
    choices, classes = choices_of(column, target), _classes(column, target)
    said = {
        key.removeprefix(prefix).casefold(): each for key, each in options.meanings.items() if key.startswith(prefix)
    }
    for meaning in said.values():
        if choices and meaning not in choices:
            remedy = did_you_mean(meaning, choices)
            raise InputError(f"{quoted(meaning)} is no meaning for {quoted(column.label)}. {remedy}")
    # A blank can have a meaning only where the others are ticks, as in a column “Breakdown” of X and blanks.
    has_ticks = classes and all(truth(text) for text in texts if text)
    texts = [text for text in texts if text or has_ticks or "" in said]
    chosen = {text: said[text.casefold()] for text in texts if text.casefold() in said}
    if not choices:
        return dict(chosen)
    is_yes_no = choices == _YES_NO
    proposed = _yes_or_no(head, column, texts, chosen, account) if is_yes_no else _proposed(column, texts, target)
    meanings = proposed | chosen
    if len(meanings) <= _MOST_TEXTS or classes:
        account.meanings[head.use] = meanings
    if unknown := [quoted(text) if text else "a blank" for text, meaning in meanings.items() if meaning is None]:
        account.warnings.append(
            f"Under {quoted(head.title)}, the meaning of {listing(unknown)} is not known. Say what each means."
        )
    if classes:  # the site's own words stay, and their meanings go to the table that lists them
        return {"": chosen[""]} if "" in chosen else {}
    if column.kind == "text":  # a reason stays as it is written, and a word that is none, such as “OK”, becomes a blank
        return {
            text: None if meaning == "no" else "yes"
            for text, meaning in meanings.items()
            if meaning == "no" or text in chosen
        }
    return {text: meaning for text, meaning in meanings.items() if meaning}


def with_classes(case: Case, target: Target, options: ImportOptions) -> Case:
    """Lists the meanings that were given to the site's own words, such as its order types, in their table."""
    for key, meaning in options.meanings.items():
        name, _, text = key.partition(".")
        if text and (table := _classes(target.columns[name], target)):
            word, kind = (column.name for column in table.columns[:2])
            others = [row for row in case.rows(table.name) if cell_text(row.get(word)).casefold() != text.casefold()]
            case = case.with_table(table.name, [*others, {word: text, kind: meaning}])
    return case


def _classes(column: Column, target: Target) -> Table | None:
    """The table that says what each text of this column counts as."""
    table = target.method.table(column.picks_from)
    return table if table and len(table.columns) == 2 and table.columns[1].choices else None


def _parsed(column: Column, text: str) -> str | None:
    with suppress(ValueError):
        return cell_text(column.parse(text)) or None
    return None


def _proposed(column: Column, texts: Sequence[str], target: Target) -> dict[str, str | None]:
    if table := _classes(column, target):
        word, kind = table.columns[:2]
        listed = {cell_text(row.get(word.name)).casefold(): row.get(kind.name) for row in target.case.rows(table.name)}
        return {text: _parsed(kind, cell_text(listed.get(text.casefold(), text))) for text in texts}
    if column.kind != "text":
        return {text: _parsed(column, text) for text in texts}
    return {text: "yes" if is_reason(text) else "no" for text in texts}


def _yes_or_no(
    head: Head, column: Column, texts: Sequence[str], chosen: Mapping[str, str], account: Account
) -> dict[str, str | None]:
    """F is false beside T, and a failure beside S or C. Under a header such as “Censored”, yes and no change places."""
    is_opposite = bool(column.opposites and re.search(column.opposites, head.text, re.IGNORECASE))
    letters = {text.casefold() for text in texts}
    has_codes = any(text.isdigit() and truth(text) is None for text in texts)  # beside 2, a 1 need not be yes
    meanings: dict[str, str | None] = {}
    for text in texts:
        answer = truth(text)
        if answer is None or (text.casefold() == "f" and "t" not in letters and _parsed(column, text)):
            meanings[text] = _parsed(column, text)
        elif has_codes and text.isdigit():
            meanings[text] = None
            if text not in chosen:
                answers = {
                    label: ImportOptions(meanings={f"{head.use}.{text}": name}) for name, label in _YES_NO.items()
                }
                message = f"{quoted(head.title)} has other codes than 1 and 0. Is {text} {quoted(column.label)}?"
                account.problems.append(Question(message, answers=answers))
        elif is_opposite and text.isdigit() and not re.search("ed\\b|[^ -~]", head.text, re.IGNORECASE):
            meanings[text] = None  # “Censored” is plain, but statistical programs differ on the 1 under “Censor”.
            if text not in chosen and not account.problems:
                answers = {
                    f"{column.label}: {one}": ImportOptions(meanings={f"{head.use}.1": one, f"{head.use}.0": zero})
                    for one, zero in (("yes", "no"), ("no", "yes"))
                }
                account.problems.append(Question(f"What does 1 mean under {quoted(head.title)}?", answers=answers))
        else:
            meanings[text] = "yes" if answer != is_opposite else "no"
            if is_opposite and answer and text not in chosen:
                account.warnings.append(
                    f"{quoted(head.title)} is the opposite of {quoted(column.label)}, so {quoted(text)} is read as no."
                )
    return meanings
