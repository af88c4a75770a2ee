"""Named variants of a case, compared with its baseline."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import pandas as pd

from . import limits
from .case import Case, Cell, Row, cell_text, column_names, is_blank
from .method import Context, Output
from .methods import get_method
from .problems import InputError
from .result import Notice, Result
from .schema import Column, Table
from .wording import quoted

CURRENT = "Current inputs"
BASELINE = "Today"

OUTPUTS = {
    "scenarios": Output("Scenarios side by side", {"scenario": "Scenario", "verdict": "Verdict"}),
    "changes": Output(
        "Inputs that differ from the baseline",
        {"scenario": "Scenario", "input": "Input", "baseline": "In the baseline", "value": "In the scenario"},
    ),
}

Change = tuple[str, str, str]  # the input, and its text before and after


def snapshot(case: Case) -> Case:
    """The inputs alone, as a scenario keeps them."""
    return Case(case.method, settings=case.settings, tables=case.tables, cases=case.cases)


def keep_scenario(case: Case, name: str) -> Case:
    """Keep the current inputs under a name. The first one kept is the baseline."""
    name = name.strip()
    if not name or name == CURRENT:
        raise InputError("Give the scenario a name of its own, such as “After the upgrade”.")
    if name not in case.scenarios and len(case.scenarios) >= limits.SCENARIOS:
        raise InputError(f"A case can hold {limits.SCENARIOS} scenarios. Delete one first.")
    return replace(case, scenarios={**case.scenarios, name: snapshot(case)}, baseline=case.baseline or name)


def open_scenario(case: Case, name: str) -> Case:
    return _with_inputs(case, case.scenarios[name])


def drop_scenario(case: Case, name: str) -> Case:
    kept = {other: scenario for other, scenario in case.scenarios.items() if other != name}
    return replace(case, scenarios=kept, baseline=case.baseline if case.baseline in kept else next(iter(kept), ""))


def apply_as_scenario(case: Case, name: str, variant: Case) -> Case:
    """Move to a variant, keeping both it and the inputs that it came from."""
    if current_name(case) == CURRENT:
        case = keep_scenario(case, unused_name("Earlier inputs" if case.scenarios else BASELINE, case.scenarios))
    return keep_scenario(_with_inputs(case, variant), unused_name(name, case.scenarios))


def unused_name(name: str, taken: Mapping[str, object]) -> str:
    numbered = (f"{name} ({number})" for number in range(2, len(taken) + 3))
    return next(each for each in (name, *numbered) if each not in taken)


def current_name(case: Case) -> str:
    """The scenario that the current inputs equal, or else CURRENT."""
    same = (name for name, kept in case.scenarios.items() if next(changes(kept, case), None) is None)
    return next(same, CURRENT)


def changes(before: Case, after: Case) -> Iterator[Change]:
    """Every input that differs in value. Rows are matched by name, and 0,5 equals 1/2."""
    method = get_method(after.method)
    for setting in method.settings:
        old, new = before.settings.get(setting.name), after.settings.get(setting.name)
        if _differ(setting, old, new):
            yield setting.heading, _shown(setting, old), _shown(setting, new)
    for table in method.tables:
        if before.rows(table.name) != after.rows(table.name):
            yield from _table_changes(table, _by_name(table, before), _by_name(table, after))
    for name in {**before.cases, **after.cases}:
        first, second = before.cases.get(name), after.cases.get(name)
        if first and second and first.method == second.method:
            yield from ((f"{name}: {place}", old, new) for place, old, new in changes(first, second))
        else:
            yield f"Attached case {name}", "attached" if first else "absent", "attached" if second else "absent"


def with_comparison(case: Case, result: Result, context: Context) -> Result:
    """Add the tables that set the scenarios side by side."""
    current = current_name(case)
    variants = {**case.scenarios, current: case}
    notices = list(result.notices)
    rows: list[dict[str, Cell]] = []
    for name, variant in variants.items():
        try:
            outcome = result if name == current else context.evaluate(variant)
        except InputError as error:
            context.progress(0)  # raises again if it was the deadline, not the scenario
            message = f"The scenario {quoted(name)} has no result. Open it to correct it: {error.problems[0]}"
            notices.append(Notice("warning", "invalid_scenario", message))
            rows.append({"scenario": name, "verdict": "No result: its inputs are not valid."})
        else:
            warnings = [notice.message for notice in outcome.notices if notice.level == "warning"]
            verdict = outcome.verdict + (f" Warning: {warnings[0]}" if warnings and name != current else "")
            figures = {headline.label: headline.value for headline in outcome.headlines}
            rows.append({"scenario": name, **figures, "verdict": verdict})
    baseline = case.scenarios.get(case.baseline)
    changed = [(name, *change) for name, each in variants.items() if baseline for change in changes(baseline, each)]
    side_by_side = pd.DataFrame(rows)
    tables = {
        "scenarios": side_by_side[[*side_by_side.columns.drop("verdict"), "verdict"]],
        "changes": pd.DataFrame(changed, columns=list(OUTPUTS["changes"].columns)),
    }
    return replace(result, tables={**result.tables, **tables}, notices=tuple(notices))


def _with_inputs(case: Case, source: Case) -> Case:
    return replace(case, settings=source.settings, tables=source.tables, cases=source.cases)


def _by_name(table: Table, case: Case) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for line, row in enumerate(case.rows(table.name), 1):
        if not is_blank(row):
            name = table.row_name(row)
            rows[f"{name} (row {line})" if name in rows else name] = row
    return rows


def _table_changes(table: Table, before: Mapping[str, Row], after: Mapping[str, Row]) -> Iterator[Change]:
    for name in {**before, **after}:
        old, new = before.get(name), after.get(name)
        if old is None or new is None:
            yield f"{table.label}: {name}", _row_text(table, old), _row_text(table, new)
        elif old != new:
            for key in column_names((old, new)):
                column = table.column(key) or Column(key, key)
                if _differ(column, old.get(key), new.get(key)):
                    heading = column.label if column.name == key else key
                    place = f"{table.label}: {name}, {heading}"
                    yield place, _shown(column, old.get(key)), _shown(column, new.get(key))


def _row_text(table: Table, row: Row | None) -> str:
    if row is None:
        return "absent"
    return ", ".join(filter(None, (cell_text(cell) for name, cell in row.items() if name not in table.key))) or "listed"


def _differ(column: Column, old: Cell, new: Cell) -> bool:
    try:
        return column.parse(old) != column.parse(new)
    except ValueError:
        return cell_text(old) != cell_text(new)


def _shown(column: Column, cell: Cell) -> str:
    text = cell_text(cell) or cell_text(column.default)
    return column.choices.get(text, text) or "blank"
