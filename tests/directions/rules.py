"""The ways in which an input can bear on a result."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    sign: Callable | int | None  # 1 where more is worse, -1 where more is better, 0 for no effect, None for either
    values: tuple = ()  # to try in place of raising what is typed
    blank: float | None = None  # what a blank cell is set to before it is raised
    matters: Callable = lambda case: True  # whether it must move the result of this sample
    badness: Callable | None = None  # of a result and the changed row, in place of the method's own
    prepare: Callable = lambda case: case


NAME = Rule(0)  # a key: renaming it, with all that refers to it, changes nothing
REFERENCE = None  # it names a row of another table, and is tried by renaming that row


def worse(**options):
    return Rule(1, **options)


def better(**options):
    return Rule(-1, **options)


def moves(*values, **options):
    return Rule(None, values, **options)


def idle(*values, **options):
    return Rule(0, values, **options)


def has(table, column=None):
    return lambda case: any(column is None or row.get(column) is not None for row in case.rows(table))


def never(case):
    return False


def cell(result, table, key, name, column):
    return result.tables[table].set_index(key)[column][name]
