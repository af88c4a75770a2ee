"""Results and parsed inputs, shared by all visitors and bounded. Each depends on its case and the day alone."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar

from cachetools import LRUCache
from threadpoolctl import threadpool_limits

from engine import Case, Result
from engine.evaluation import add_what_if, compute, deadline
from engine.methods import get_method
from engine.model.case import Rows, digest
from engine.model.made_on import on_its_day
from engine.model.method import Context
from engine.text.dates import today

Progress = Callable[[float], None]
Derived = TypeVar("Derived")

_CELLS_PER_RESULT = 20_000  # allows for what a result holds beside its tables
_CELLS_PER_INPUT = 6_000  # With this, either cache is full at 250 small cases.

# After each matrix product, idle BLAS threads spin for longer than a what-if takes, on cores that other visitors need.
threadpool_limits(1, "blas")


class SharedCache:
    """Drops what was used longest ago, once it holds more than a number of table cells."""

    def __init__(self, most_cells: int) -> None:
        self._lock = threading.Lock()
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(most_cells, lambda entry: entry[1])

    def __contains__(self, key: Hashable) -> bool:
        with self._lock:
            return key in self._entries

    def get(self, key: Hashable, make: Callable[[], Derived], cells: Callable[[Derived], int]) -> Derived:
        with self._lock:
            known = self._entries.get(key)
        if known is not None:
            return known[0]
        made = make()
        size = cells(made)
        with self._lock:
            if size <= self._entries.maxsize:
                self._entries[key] = made, size
        return made


_results = SharedCache(5_000_000)
_inputs = SharedCache(1_500_000)


def is_known(case: Case, what_if: bool = False) -> bool:
    return _result_key(case, what_if) in _results


def result_of(case: Case, progress: Progress | None = None, what_if: bool = False) -> Result:
    """Raises InputError for an invalid case. Without `progress`, the work ends at the usual deadline."""
    watch = progress or deadline()
    context = Context(lambda inner: result_of(inner, watch), watch, spare_cores=1, remember=_remember)

    def make() -> Result:
        return add_what_if(case, context.evaluate(case), context) if what_if else compute(case, context)

    return _results.get(_result_key(case, what_if), make, _result_cells)


def _result_key(case: Case, what_if: bool) -> Hashable:
    # A what-if keeps the title, since its suggestions are made from the whole case.
    if not what_if:
        case = replace(case, title="", notes="")
    return digest(on_its_day(case, get_method)), what_if, today()


def _result_cells(result: Result) -> int:
    return _CELLS_PER_RESULT + sum(table.size for table in result.tables.values())


def _remember(derive: Callable[[Case], Derived], case: Case) -> Derived:
    def cells(derived: Derived) -> int:
        return _CELLS_PER_INPUT + sum(Rows.of(rows).cells for rows in case.tables.values())

    return _inputs.get((derive, digest(case), today()), lambda: derive(case), cells)
