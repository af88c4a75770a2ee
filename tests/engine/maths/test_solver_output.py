import ctypes
import os
import platform
import sys
import threading

import pytest

from engine.maths.knapsack import choose
from engine.maths.solver_output import silenced

from .test_knapsack import drawn

pytestmark = pytest.mark.skipif(
    platform.libc_ver()[0] != "glibc" and sys.platform != "darwin", reason="C's stdout cannot be replaced here"
)


def print_from_c(text):
    library = ctypes.CDLL(None)
    library.puts(text)
    library.fflush(None)


def test_a_problem_that_makes_highs_print_prints_nothing(capfd):
    choose(*drawn("correlated", 59))
    print_from_c(b"after")
    assert capfd.readouterr() == ("after\n", "")


def test_overlapping_threads_silence_only_c_and_only_until_the_last_ends(capfd):
    has_started, may_end = threading.Event(), threading.Event()

    def solve():
        with silenced():
            has_started.set()
            may_end.wait(30)
            print_from_c(b"stray")

    other = threading.Thread(target=solve)
    with silenced():
        other.start()
        has_started.wait(30)
    os.write(1, b"from Python\n")
    may_end.set()
    other.join()
    print_from_c(b"after")
    assert capfd.readouterr().out == "from Python\nafter\n"


def test_an_error_restores_the_stream(capfd):
    with pytest.raises(ZeroDivisionError), silenced():
        _ = 1 / 0
    print_from_c(b"after")
    assert capfd.readouterr().out == "after\n"
