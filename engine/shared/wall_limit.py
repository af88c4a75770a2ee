"""JC cases in which failure is passing the required wall. That wall still holds the design margin, so it is no leak.

Such a case says so with the setting `failure_means`. Those that were saved before the setting existed can only be
known by their formula.
"""

import re

from ..model.case import Case, cell_text

NAME, FORMULA = "Below the required wall", "wall - rate*t - required"
_REQUIRED = r"(?i:(\w+_)?required\w*|min(imum)?_?(wall|thick\w*)|(wall|thickness)_?(min|req)|mawt)|[tw]_?(min|reqd?)"
_LESS_REQUIRED = re.compile(rf".+-({_REQUIRED})([-+].+)?|.+/({_REQUIRED})-1")
_BRACKETS = re.compile(r"\(([^()]*)\)")


def is_opened_location(case: Case) -> bool:
    """Whether it has the very mechanism that a location is opened with, and does not say what failure means."""
    return (NAME, _without_spaces(FORMULA)) in _unexplained_mechanisms(case)


def may_be_wall_limit(case: Case) -> bool:
    """Whether a margin compares with something like `required` or `t_min`, and the case does not say what it means."""
    return any(_LESS_REQUIRED.fullmatch(_outermost(formula)) for _, formula in _unexplained_mechanisms(case))


def _outermost(formula: str) -> str:
    """The formula with # for each part in brackets, unless that part is a single name."""
    while _BRACKETS.search(formula):
        formula = _BRACKETS.sub(lambda found: found[1] if found[1].isidentifier() else "#", formula)
    return formula


def _unexplained_mechanisms(case: Case) -> list[tuple[str, str]]:
    """The name and formula of each mechanism, or none where the case says what failure means."""
    if cell_text(case.settings.get("failure_means")):
        return []
    return [
        (cell_text(row.get("name")), _without_spaces(cell_text(row.get("formula")))) for row in case.rows("mechanisms")
    ]


def _without_spaces(formula: str) -> str:
    return "".join(formula.split())
