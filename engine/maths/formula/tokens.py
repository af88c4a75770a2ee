"""Splits a formula into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

# Full-width and typographic characters become plain ones. Each is replaced by exactly one,
# so that positions still point into what was typed.
_PLAIN = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans("−–×·÷µ′’\u00a0\u3000", "--**/μ''  ")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_SIGN = re.compile(r"\*\*|<=|>=|==|!=|[-+*/^(),<>≤≥]")
_SAME_SIGNS = {"**": "^", "≤": "<=", "≥": ">="}
_CONTEXT = 24


class Token(NamedTuple):
    kind: str  # "number", "name", "sign" or "end"
    text: str
    position: int


class FormulaError(ValueError):
    """The message points at the place in the formula."""

    def __init__(self, message: str, formula: str, position: int) -> None:
        before, after = formula[:position], formula[position:]
        excerpt = (
            f"{'…' * (len(before) > _CONTEXT)}{before[-_CONTEXT:]}▶{after[:_CONTEXT]}{'…' * (len(after) > _CONTEXT)}"
        )
        super().__init__(f"At character {position + 1} of the formula, “{' '.join(excerpt.split())}”: {message}")


def plain(text: str) -> str:
    """The form in which names are compared: µ and μ, or full-width and plain letters, are the same."""
    return unicodedata.normalize("NFC", text).translate(_PLAIN)


def is_name(text: str) -> bool:
    """One or more words, of which the first does not start with a digit."""
    name = plain(text)
    return bool(name) and _starts_word(name[0]) and all(each == " " or _continues_word(each) for each in name)


def tokens(formula: str, names: Sequence[str]) -> Iterator[Token]:
    text, at = plain(formula), 0
    phrases = sorted((name for name in names if " " in name), key=len, reverse=True)
    while at < len(text):
        if text[at].isspace():
            at += 1
            continue
        if match := _NUMBER.match(text, at) or _SIGN.match(text, at):
            end, kind = match.end(), "number" if match.re is _NUMBER else "sign"
        elif _starts_word(text[at]):
            known = (at + len(phrase) for phrase in phrases if text.startswith(phrase, at))
            end, kind = _word_end(text, next(known, at + 1)), "name"
        else:
            hint = "Write only the expression, which is below 0 at failure" if text[at] == "=" else "Use + - * / ^ ( )"
            raise FormulaError(f"“{text[at]}” is not arithmetic. {hint}.", formula, at)
        yield Token(kind, _SAME_SIGNS.get(text[at:end], text[at:end]), at)
        at = end
    yield Token("end", "", len(text))


def _starts_word(character: str) -> bool:
    return character.isalpha() or character in "_∆"


def _continues_word(character: str) -> bool:
    return character.isalnum() or character in "_'∆" or unicodedata.category(character).startswith("M")


def _word_end(text: str, at: int) -> int:
    while at < len(text) and _continues_word(text[at]):
        at += 1
    return at
