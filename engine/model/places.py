"""A problem as the page words it. The command line keeps the names that a case file has, and the page uses labels."""

from collections.abc import Mapping

from ..text.wording import shorten
from .method import Method, Methods
from .problems import SETTINGS, Problem


def place_of(problem: Problem, method: Method, methods: Methods, setting_tabs: Mapping[str, str] | None = None) -> str:
    """Its table, row and column under their labels. `setting_tabs` names the tab of each setting that has its own."""
    method = methods(problem.method) if problem.method else method
    if problem.table == SETTINGS:
        setting = method.setting(problem.column)
        table = ({} if problem.within else setting_tabs or {}).get(problem.column, "Settings")
        column = setting.label if setting else problem.column
    else:
        declared = method.table(problem.table)
        headings = {each.name: each.label for each in declared.columns} if declared else {}
        table = declared.label if declared else problem.table
        column = problem.column and f"column {shorten(headings.get(problem.column, problem.column))}"
    row = problem.row or str(problem.line or "")
    table = ": ".join(filter(None, (problem.within[:1].upper() + problem.within[1:], table)))
    return ", ".join(filter(None, (table, row and f"row {shorten(row)}", column)))


def in_words(problem: Problem, method: Method, methods: Methods) -> str:
    """The place and the message in one line."""
    return ": ".join(filter(None, (place_of(problem, method, methods), problem.worded)))
