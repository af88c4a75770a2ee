"""Keeps the stray lines that HiGHS prints out of the program's output.

HiGHS, the solver behind SciPy's `milp`, calls C's `printf` now and then, and no option stops it. Redirecting file
descriptor 1 would also swallow whatever other threads print meanwhile. So only the C library's `stdout` stream is
pointed at the null device. Python writes to the descriptor and not through that stream, and is not affected.

The stream can be replaced on Linux with glibc and on macOS. Elsewhere nothing is changed, and the lines still appear.
"""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class _Silencer:
    """Counts the threads that are solving. The first to start replaces the stream, and the last to end restores it."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.solving = 0
        self.stdout = _c_stdout()
        self.original: int | None = None
        # It is opened once and never closed, since another thread's C code may still be writing to it.
        self.null_stream: int | None = None

    def start(self) -> None:
        with self.lock:
            self.solving += 1
            if self.solving == 1 and self.stdout is not None:
                self.null_stream = self.null_stream or _open_null_stream()
                self.original = self.stdout.value
                self.stdout.value = self.null_stream or self.original

    def end(self) -> None:
        with self.lock:
            self.solving -= 1
            if self.solving == 0 and self.stdout is not None:
                self.stdout.value = self.original


def _c_stdout() -> ctypes.c_void_p | None:
    """The C library's variable `stdout`, or None where it may not be assigned to."""
    if os.name != "posix":
        return None
    library = ctypes.CDLL(None)
    if hasattr(library, "gnu_get_libc_version"):
        return ctypes.c_void_p.in_dll(library, "stdout")
    return ctypes.c_void_p.in_dll(library, "__stdoutp") if sys.platform == "darwin" else None


def _open_null_stream() -> int | None:
    """The address of a C stream that discards what is written to it, or None if it cannot be opened."""
    fopen = ctypes.CDLL(None).fopen
    fopen.argtypes = ctypes.c_char_p, ctypes.c_char_p
    fopen.restype = ctypes.c_void_p
    stream: int | None = fopen(os.devnull.encode(), b"w")
    return stream


_SILENCER = _Silencer()


@contextmanager
def silenced() -> Iterator[None]:
    """Discards what C code prints within the block. Any number of threads may be in it at once."""
    _SILENCER.start()
    try:
        yield
    finally:
        _SILENCER.end()
