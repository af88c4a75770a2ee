"""Results by case, shared by all visitors and bounded. A result depends on its case and the day alone."""

import hashlib
import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from cachetools import LRUCache
from threadpoolctl import threadpool_limits

from engine import Case, Result
from engine.evaluation import add_what_if, compute
from engine.files.case_file import compact_json
from engine.model.method import Context

Progress = Callable[[float], None]

_CELLS_PER_ENTRY = 20_000  # allows for what a result holds beside its tables
_MAX_CELLS = 5_000_000

# After each matrix product, idle BLAS threads spin for longer than a what-if takes, on cores that other visitors need.
threadpool_limits(1, "blas")

_lock = threading.Lock()
_cache: LRUCache[tuple[bytes, bool, date], Result] = LRUCache(
    _MAX_CELLS, lambda result: _CELLS_PER_ENTRY + sum(table.size for table in result.tables.values())
)


def is_known(case: Case) -> bool:
    key = _key(case, what_if=False)
    with _lock:
        return key in _cache


def _key(case: Case, what_if: bool) -> tuple[bytes, bool, date]:
    # What-if keeps the title, since its suggestions are made from the whole case.
    digest = hashlib.sha256(compact_json(case if what_if else replace(case, title="", notes=""))).digest()
    return digest, what_if, date.today()  # a blank date means today, also in an attached case


def result_of(case: Case, progress: Progress = lambda done: None, what_if: bool = False) -> Result:
    """Raises InputError for an invalid case."""
    key = _key(case, what_if)
    with _lock:
        if (known := _cache.get(key)) is not None:
            return known
    context = Context(lambda inner: result_of(inner, progress), progress, spare_cores=1)
    result = add_what_if(case, context.evaluate(case), context) if what_if else compute(case, context)
    with _lock:
        if _cache.getsizeof(result) <= _MAX_CELLS:
            _cache[key] = result
    return result
