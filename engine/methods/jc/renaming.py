"""Carries the renaming of a variable into the formulas."""

import unicodedata
from collections.abc import Mapping
from contextlib import suppress

from ...maths.formula.tokens import FormulaError, Token, plain, tokens
from ...model.case import Case, cell_text

_OTHER_PI = {"pi": "π", "π": "pi"}


def with_formulas_renamed(case: Case, table: str, renames: Mapping[str, str]) -> Case:
    if table != "variables" or not renames:
        return case
    names = [plain(cell_text(row.get("name"))) for row in case.rows("variables")]
    # A variable that takes the name of the number π must not take its place in the formulas.
    changes = {new: _OTHER_PI[new] for new in renames.values() if new in _OTHER_PI}
    changes |= {plain(old): new for old, new in renames.items()}
    rows = (
        {**row, "formula": _renamed(formula, [*names, *changes], changes)} if formula else row
        for row in case.rows("mechanisms")
        for formula in [cell_text(row.get("formula"))]
    )
    return case.with_table("mechanisms", rows)


def _renamed(formula: str, names: list[str], changes: Mapping[str, str]) -> str:
    found: list[Token] = []
    with suppress(FormulaError):  # an unfinished formula is followed as far as it can be read
        for token in tokens(formula, names):
            found.append(token)
    text = unicodedata.normalize("NFC", formula)  # as the tokens' positions count it
    following = [token.text for token in found[1:]] + [""]
    for token, after in reversed(list(zip(found, following, strict=False))):
        if token.kind == "name" and token.text in changes and after != "(":
            text = text[: token.position] + changes[token.text] + text[token.position + len(token.text) :]
    return text
