"""Sets a case's scenarios side by side, and lists the inputs in which two cases differ."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from ..text.wording import count, quoted
from .case import Case, Cell, Row, cell_text, column_names, is_blank
from .changes import ResultChanges, changes_between
from .made_on import AS_OF, as_compared, on_its_day
from .method import Context, Methods, Output
from .places import in_words
from .problems import InputError
from .result import Headline, Notice, Result
from .scenarios import BASELINE, CURRENT, keep_scenario, unused_name, with_inputs
from .schema import Column, Table
from .summary import summarise

OUTPUTS = {
    "scenarios": Output("Scenarios side by side", {"scenario": "Scenario", "verdict": "Verdict"}),
    "changes": Output(
        "Inputs that differ from the baseline",
        {"scenario": "Scenario", "input": "Input", "baseline": "In the baseline", "value": "In the scenario"},
    ),
}

Change = tuple[str, str, str]  # the input, and its text before and after
_FEW_ROWS = 3  # More added or removed rows than this are told as a count.
_NO_CELLS = "listed"  # stands for a row that has only its name


class Compared(NamedTuple):
    results: ResultChanges | None  # None where either case has no result
    inputs: list[str]


class _Difference(NamedTuple):
    place: str
    old: str
    new: str
    table: str = ""
    event: str = ""  # "added" or "removed", for a whole row of that table


def apply_as_scenario(case: Case, name: str, variant: Case, methods: Methods) -> Case:
    """Moves to a variant, and keeps as scenarios both it and the inputs that it came from."""
    if current_name(case, methods) == CURRENT:
        case = keep_scenario(case, unused_name("Earlier inputs" if case.scenarios else BASELINE, case.scenarios))
    return keep_scenario(with_inputs(case, variant), unused_name(name, case.scenarios))


def current_name(case: Case, methods: Methods) -> str:
    """The scenario that the current inputs equal, or else CURRENT."""
    same = (name for name, kept in case.scenarios.items() if next(changes(kept, case, methods), None) is None)
    return next(same, CURRENT)


def changes(before: Case, after: Case, methods: Methods) -> Iterator[Change]:
    """Every input that differs in value. Rows are matched by name, and 0,5 equals 1/2."""
    return ((each.place, each.old, each.new) for each in _differences(before, after, methods))


def changed_inputs(before: Case, after: Case, methods: Methods) -> list[str]:
    """The same in sentences, in which a batch of added or removed rows is told as a count."""
    differences = list(_differences(before, after, methods))
    batches = Counter((each.table, each.event) for each in differences if each.event)
    sentences = []
    for each in differences:
        if not each.event:
            sentences.append(f"{each.place}: from {each.old} to {each.new}.")
        elif (rows := batches[each.table, each.event]) > _FEW_ROWS:
            sentences.append(f"{each.table}: {count(rows, 'row')} {each.event}.")
        else:
            cells = each.new if each.event == "added" else each.old
            sentences.append(f"{each.place} was {each.event}" + ("." if cells == _NO_CELLS else f" ({cells})."))
    return list(dict.fromkeys(sentences))


def against_baseline(
    case: Case, result: Result, evaluate: Callable[[Case], Result], methods: Methods
) -> dict[str, Compared]:
    """By name, each scenario but the baseline, and then the current inputs where they are none of the scenarios."""
    scenarios, current = on_its_day(case, methods).scenarios, current_name(case, methods)
    if case.baseline not in scenarios:
        return {}
    variants, summaries = {**scenarios, current: case}, {}
    for name, variant in variants.items():
        with suppress(InputError):  # The notice `invalid_scenario` tells of it.
            summaries[name] = summarise(result if name == current else evaluate(variant), methods)
    earlier = summaries.get(case.baseline)
    return {
        name: Compared(
            changes_between(earlier, summaries[name]) if earlier and name in summaries else None,
            changed_inputs(scenarios[case.baseline], variant, methods),
        )
        for name, variant in variants.items()
        if name != case.baseline
    }


def _differences(before: Case, after: Case, methods: Methods) -> Iterator[_Difference]:
    method = methods(after.method)
    before, after = as_compared(before, methods), as_compared(after, methods)
    for setting in method.settings:
        old, new = before.settings.get(setting.name), after.settings.get(setting.name)
        if _differ(setting, old, new):
            # With attached cases, a blank date may stand for theirs.
            blank = "today" if setting.name == AS_OF and not after.cases else "blank"
            yield _Difference(setting.heading, _shown(setting, old, blank), _shown(setting, new, blank))
    for table in method.tables:
        if before.rows(table.name) != after.rows(table.name):
            old_rows, new_rows = _differing_rows(before.rows(table.name), after.rows(table.name))
            yield from _table_changes(table, _by_name(table, old_rows), _by_name(table, new_rows))
    for name in {**before.cases, **after.cases}:
        first, second = before.cases.get(name), after.cases.get(name)
        if first and second and first.method == second.method:
            for each in _differences(first, second, methods):
                yield each._replace(place=f"{name}: {each.place}", table=f"{name}: {each.table}")
        else:
            states = ("attached" if each else "absent" for each in (first, second))
            yield _Difference(f"Attached case {name}", next(states), next(states))


def with_comparison(case: Case, result: Result, context: Context, methods: Methods) -> Result:
    """Add the tables that set the scenarios side by side."""
    current = current_name(case, methods)
    variants = {**case.scenarios, current: case}
    notices = list(result.notices)
    rows: list[dict[str, Cell]] = []
    for name, variant in variants.items():
        try:
            outcome = result if name == current else context.evaluate(variant)
        except InputError as error:
            context.progress(0)  # raises again if it was the deadline, not the scenario
            fault = in_words(error.problems[0], methods(variant.method), methods)
            message = f"The scenario {quoted(name)} has no result. Open it to correct it. {fault}"
            notices.append(Notice("warning", "invalid_scenario", message))
            rows.append({"scenario": name, "verdict": "No result: its inputs are not valid."})
        else:
            warnings = [notice.message for notice in outcome.warnings]
            verdict = outcome.verdict + (f" Warning: {warnings[0]}" if warnings and name != current else "")
            figures = {figure.label: _compared(figure) for figure in scenario_figures(outcome, methods)}
            rows.append({"scenario": name, **figures, "verdict": verdict})
    baseline = case.scenarios.get(case.baseline)
    changed = [
        (name, *change) for name, each in variants.items() if baseline for change in changes(baseline, each, methods)
    ]
    side_by_side = pd.DataFrame(rows)
    tables = {
        "scenarios": side_by_side[[*side_by_side.columns.drop("verdict"), "verdict"]],
        "changes": pd.DataFrame(changed, columns=list(OUTPUTS["changes"].columns)),
    }
    return replace(result, tables={**result.tables, **tables}, notices=tuple(notices))


def scenario_figures(result: Result, methods: Methods) -> list[Headline]:
    return [*result.headlines, *methods(result.method).compared_figures(result.detail)]


def _compared(figure: Headline) -> Cell:
    """A figure with no value may be overdue or never due, and only its words say which."""
    return figure.text if figure.value is None else figure.value


def _differing_rows(before: Sequence[Row], after: Sequence[Row]) -> tuple[dict[int, Row], dict[int, Row]]:
    """By line, the rows of each that are not equal to the other's at the same distance from the start or the end.

    Naming a row is slow, and a long table seldom changes in more than a few.
    """
    old, new = dict(enumerate(before, 1)), dict(enumerate(after, 1))
    for line, (first, second) in enumerate(zip(before, after, strict=False), 1):
        if first == second:
            del old[line], new[line]
    shift = len(after) - len(before)
    for line in [line for line, row in old.items() if new.get(line + shift) == row]:
        del old[line], new[line + shift]
    return old, new


def _by_name(table: Table, lines: Mapping[int, Row]) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for line, row in lines.items():
        if not is_blank(row):
            name = table.row_name(row)
            rows[f"{name} (row {line})" if name in rows else name] = row
    return rows


def _table_changes(table: Table, before: Mapping[str, Row], after: Mapping[str, Row]) -> Iterator[_Difference]:
    for name in {**before, **after}:
        old, new = before.get(name), after.get(name)
        if old is None or new is None:
            event = "added" if old is None else "removed"
            yield _Difference(
                f"{table.label}: {name}", _row_text(table, old), _row_text(table, new), table.label, event
            )
        elif old != new:
            for key in column_names((old, new)):
                column = table.column(key) or Column(key, key)
                if _differ(column, old.get(key), new.get(key)):
                    heading = column.label if column.name == key else key
                    label = cell_text(new.get("label")) if not table.open_column and key != "label" else ""
                    place = f"{table.label}: {f'{label} ({name})' if label else name}, {heading}"
                    yield _Difference(place, _shown(column, old.get(key)), _shown(column, new.get(key)))


def _row_text(table: Table, row: Row | None) -> str:
    if row is None:
        return "absent"
    filled = (name for name, cell in row.items() if name not in table.key and cell_text(cell))
    cells = (_shown(table.column(name) or Column(name, name), row[name]) for name in filled)
    return ", ".join(filter(None, cells)) or _NO_CELLS


def _differ(column: Column, old: Cell, new: Cell) -> bool:
    try:
        return column.parse(old) != column.parse(new)
    except ValueError:
        return cell_text(old) != cell_text(new)


def _shown(column: Column, cell: Cell, blank: str = "blank") -> str:
    text = cell_text(cell) or cell_text(column.default)
    return column.choices.get(text, text) or blank
