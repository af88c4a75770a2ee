"""The figures of every visitor go first. The rest of each page, and each what-if, then take turns.

Python runs one thread at a time, so a dozen what-ifs at once would leave each page a thirteenth of the processor.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# No one page or what-if holds the others up for longer than this.
_LONGEST_SECONDS = 0.5

_changed = threading.Condition()
_until: dict[int, float] = {}  # by thread, when its claim lapses


@contextmanager
def going_first() -> Iterator[None]:
    """Holds back all that waits for a turn while a page is being drawn."""
    with _changed:
        _claim()
    try:
        yield
    finally:
        step_aside()


def step_aside() -> None:
    """Gives up this thread's claim, so that one which waits can go on."""
    with _changed:
        _until.pop(threading.get_ident(), None)
        _changed.notify_all()


def await_turn(check: Callable[[], None], most_seconds: float = math.inf) -> None:
    """Returns once no other thread has a claim, or after `most_seconds`, and makes one. `check` may raise to end it."""
    latest = time.monotonic() + most_seconds
    with _changed:
        while (left := min(max(_until.values(), default=0), latest) - time.monotonic()) > 0:
            _changed.wait(left)
            check()
        _claim()


def _claim() -> None:
    _until[threading.get_ident()] = time.monotonic() + _LONGEST_SECONDS
