"""In every sample, a worse setting or cell never improves the result, and one that matters moves it."""

import random
from contextlib import suppress
from importlib import import_module

import pytest

from engine import InputError, load_case
from engine.files.samples import sample_names
from engine.methods import NAMES, get_method
from engine.model.case import cell_text
from engine.model.edits import with_renames
from engine.text.numbers import parse_number

from .cases import evaluated, evaluated_anew
from .directions.rules import NAME

CELLS_TRIED = 6  # of each column, in each sample
# These are slow to calculate and treat all rows alike, so they go beyond three edits only to find one that matters.
SLOW_METHODS, FEW_EDITS = {"register", "thickness", "failures"}, 3


def directions_of(method):
    return import_module(f"tests.directions.{method}")


def inputs_of(method):
    names = [setting.name for setting in method.settings]
    for table in method.tables:
        names += [f"{table.name}.{column.name}" for column in table.columns]
        names += [f"{table.name}.*"] if table.open_column else []
    return names


def places(method, case, name):
    """Each cell of an input: its declaration, its row, its value, and how to set it in a case."""
    table_name, _, heading = name.partition(".")
    if not heading:

        def put(edited, value):
            return edited.with_settings(**{name: value})

        yield method.setting(name), {}, case.settings.get(name), put
        return
    table = method.table(table_name)
    for line, row in enumerate(table.rows_in_force(case), 1):
        for key in [each for each in row if each not in table.key] if heading == "*" else [heading]:

            def put(edited, value, line=line, key=key):
                edited = edited.with_table(table.name, table.rows_in_force(edited))
                return edited.with_cells(table.name, line, {key: value})

            yield table.column(key), {**row, "column": key}, row.get(key), put


def raised(column, value, draw):
    """By a fifth to a half, or most of the way to its limit."""
    limit = column.at_most if column.at_most is not None else column.below
    higher = value + max(abs(value) * draw.uniform(0.2, 0.5), column.kind == "integer" or not value)
    if limit is not None and higher >= limit:
        higher = value + (limit - value) * draw.uniform(0.3, 0.9)
    return round(higher) if column.kind == "integer" else higher


def edits(method, case, name, rule, draw):
    """The case before and after each edit, and the row that it changed.

    Wherever it can be, the case before is the one that was given, so that its result is calculated only once.
    """
    found = [each for each in places(method, case, name) if rule.values or rule.blank or each[2] is not None]
    chosen = draw.sample(found, min(len(found), CELLS_TRIED))
    if rule is NAME and chosen:
        # An attached case may know a row by its name. That renaming is refused, and must not take the others with it.
        for cells in [[each] for each in chosen] if case.cases else [chosen]:
            yield case, renamed(method, case, name.partition(".")[0], cells), {}
        return
    for column, row, value, put in chosen:
        if rule.values:
            yield from ((case, put(case, each(value) if callable(each) else each), row) for each in rule.values)
        else:
            typed = None if value is None else parse_number(value)
            start = rule.blank if typed is None else typed
            start = start / 2 if start == column.at_most else start
            yield case if start == typed else put(case, start), put(case, raised(column, start, draw)), row


def renamed(method, case, table, chosen):
    """No name should change the result, so one calculation can try them all."""
    for number, (_, _, value, put) in enumerate(chosen):
        case = with_renames(method, put(case, f"renamed{number}"), table, {cell_text(value): f"renamed{number}"})
    return case


@pytest.mark.parametrize("name", NAMES)
def test_every_input_has_a_rule(name):
    assert sorted(directions_of(name).RULES) == sorted(inputs_of(get_method(name)))


@pytest.mark.parametrize("sample", sample_names())
def test_every_input_moves_the_result_the_way_it_should(sample):
    original, draw, faults, tried = load_case(sample), random.Random(sample), [], 0
    method, directions = get_method(original.method), directions_of(original.method)
    original = getattr(directions, "prepare", lambda case: case)(original)
    for name, rule in directions.RULES.items():
        changes = []
        for before, after, row in edits(method, rule.prepare(original), name, rule, draw) if rule else ():
            with suppress(InputError):  # such as a value beyond its own range
                results = evaluated(before), evaluated_anew(after)
                old, new = (rule.badness(each, row) if rule.badness else directions.badness(each) for each in results)
                changes.append(change := 0 if new == pytest.approx(old, rel=1e-6, abs=0) else 1 if new > old else -1)
                sign = rule.sign(row) if callable(rule.sign) else rule.sign
                is_owned_up_to = "worse_score_counts_less" in {notice.code for notice in results[1].notices}
                if sign is not None and change not in (0, sign) and not is_owned_up_to:
                    faults.append(f"{name} in {row} moves it from {old} to {new}")
                if rule.sign is None and change:
                    break  # Such a rule asks only that some edit moves the result.
                if method.name in SLOW_METHODS and len(changes) >= FEW_EDITS and (any(changes) or rule.sign == 0):
                    break
        if changes and not any(changes) and rule.sign != 0 and rule.matters(original):
            faults.append(f"{name} does not move it")
        tried += len(changes)
    assert faults == []
    assert tried > 10
