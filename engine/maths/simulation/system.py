"""What every sampling technique shares: the series system, its estimate, and seeded parallel work."""

import math
import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from scipy.special import ndtri

from ..arrays import Array, Mask
from ..formula.tape import Tape
from ..probability.space import Space
from .stages import Stage

T = TypeVar("T")

FAILING_KEPT = 2_000
_MAX_THREADS = 8


@dataclass(frozen=True)
class System:
    """The mechanisms of a case in series: it fails where any of them is below 0 or has no value."""

    space: Space
    tapes: Sequence[Tape]

    @property
    def seconds_per_sample(self) -> float:
        """A fixed model of one core, never a measurement, so that plans do not depend on the machine."""
        size, steps = self.space.size, sum(len(tape.steps) for tape in self.tapes)
        mixing = 0 if self.space.root is None else 5 * size + 0.1 * size**2
        return 1e-9 * (20 + sum(each.nanoseconds for each in self.space.marginals) + 1.5 * steps + mixing)

    @property
    def block(self) -> int:
        """Samples at a time: few enough for the processor's cache, and enough to hide Python's overhead."""
        return 32_768 if self.space.size <= 8 else 8_192

    def margins(self, inputs: Sequence[Any], count: int) -> list[Array]:
        """Each mechanism's margin at `count` points."""
        return [np.broadcast_to(tape.value(inputs), count) for tape in self.tapes]

    def margin(self, inputs: Sequence[Any], count: int, scales: Sequence[float] = ()) -> Array:
        """The lowest margin at each point, after dividing each by its scale. NaN where any has no value."""
        margins = self.margins(inputs, count)
        if len(margins) == 1:
            return margins[0]
        return np.min(np.divide(margins, np.reshape(scales or 1.0, (-1, 1))), axis=0)

    def fails(self, u: Array) -> Mask:
        """For each point in normal space, (variables, points), whether the system fails there."""
        return ~(self.margin(self.space.inputs(u), u.shape[1]) >= 0)


@dataclass(frozen=True)
class Estimate:
    """A probability of failure by one technique, with its sampling error."""

    technique: str
    pf: float
    cov: float  # the standard error over pf; NaN where pf is 0
    samples: int
    undefined_share: float  # of pf
    failing: Array  # some failing points in normal space
    draw: Callable[[np.random.Generator, int], Array] | None = None  # gives more points like importance sampling's

    @property
    def error(self) -> float:
        return self.pf * self.cov if self.pf else 0.0

    @property
    def beta(self) -> float:
        """The reliability index that belongs to this probability."""
        return float(-ndtri(self.pf))


@dataclass(frozen=True)
class Runner:
    """Runs the tasks of a simulation on threads, and reports their progress.

    Each task has its own random stream, so that results do not depend on which thread runs it.
    """

    seed: int
    progress: Callable[[float], None]
    spare_cores: int = 0
    stage: Stage = Stage.ONLY

    def during(self, stage: Stage) -> "Runner":
        return replace(self, stage=stage)

    def random(self, task: int) -> np.random.Generator:
        seeds = np.random.SeedSequence(self.seed, spawn_key=(self.stage.value.stream, task))
        return np.random.Generator(np.random.SFC64(seeds))

    def map(self, work: Callable[[np.random.Generator, int], T], total: int, each: int) -> Iterator[T]:
        """Run `work(random, size)` on parts of `total`, and yield the results in order."""

        def run(task: int) -> T:
            with np.errstate(all="ignore"):
                return work(self.random(task), min(each, total - task * each))

        tasks, threads = math.ceil(total / each), max(thread_count() - self.spare_cores, 1)
        running: deque[Future[T]] = deque()
        span = self.stage.value
        with ThreadPoolExecutor(threads) as pool:
            for done in range(tasks):
                self.progress(span.start + (span.stop - span.start) * done / tasks)
                # Only a few are under way at a time, which bounds memory and lets a cancellation take hold.
                for task in range(done + len(running), min(done + threads + 1, tasks)):
                    running.append(pool.submit(run, task))
                yield running.popleft().result()


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MAX_THREADS)
