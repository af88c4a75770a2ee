"""Results and problems in the user's words, in place of their code names."""

from collections.abc import Iterator

import pandas as pd

from . import comparison, scenarios
from .case import Cell
from .method import Method, Output
from .problems import SETTINGS, Problem
from .result import Result, plain_value


def output_of(method: Method, table: str) -> Output:
    return method.outputs.get(table) or comparison.OUTPUTS[table]


def labelled(output: Output, table: pd.DataFrame) -> pd.DataFrame:
    headings: list[str] = []
    for name in table.columns:
        headings.append(scenarios.unused_name(output.columns.get(name, name), dict.fromkeys(headings)))
    worded = {name: table[name].map(say) for name, say in output.words.items() if name in table}
    return table.assign(**worded).set_axis(headings, axis="columns")


def value_rows(method: Method, result: Result) -> Iterator[tuple[str, Cell]]:
    for name, value in result.values.items():
        if (plain := plain_value(value)) is not None:
            setting = method.setting(name)
            yield method.value_labels[name], setting.choices.get(str(plain), plain) if setting else plain


def problem_place(method: Method, problem: Problem) -> tuple[str, str, str]:
    """The table, row and column, as the page labels them."""
    if problem.table == SETTINGS:
        setting = method.setting(problem.column)
        table, column = "Settings", setting.label if setting else problem.column
    else:
        declared = method.table(problem.table)
        headings = {each.name: each.label for each in declared.columns} if declared else {}
        table, column = declared.label if declared else problem.table, headings.get(problem.column, problem.column)
    within = problem.within[:1].upper() + problem.within[1:]
    return ": ".join(filter(None, (within, table))), problem.row or str(problem.line or ""), column
