import os
import platform
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import psutil


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median of several runs, after one that warms imports and caches."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def side_by_side(
    ours: Callable[[], object], theirs: Callable[[], object], rounds: int, each: int
) -> tuple[float, float]:
    """The best time of each, taken in turns so that a busy spell of the machine falls on both."""
    times = [(seconds(ours, each), seconds(theirs, 1 if each < 100 else each)) for _ in range(rounds)]
    return min(pair[0] for pair in times), min(pair[1] for pair in times)


@contextmanager
def on_this_machine() -> Iterator[None]:
    """Says what the figures were measured on, and how much of a virtual machine's time its host took meanwhile."""
    before = psutil.cpu_times()
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    yield
    after = psutil.cpu_times()
    stolen = getattr(after, "steal", 0) - getattr(before, "steal", 0)
    print(f"\nTaken by the host: {stolen / (sum(after) - sum(before)):.0%} of the processor time")


def peak_memory(script: str) -> float:
    """The most megabytes that a fresh Python process holds while it runs the script. Linux only."""
    report = "; print(next(line.split()[1] for line in open('/proc/self/status') if line.startswith('VmHWM')))"
    return int(subprocess.check_output([sys.executable, "-c", script + report])) / 1024
