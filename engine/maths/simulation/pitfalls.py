"""Finds where a formula counts as safe what its author would count as failed.

There are two such pitfalls. A divisor can turn negative, as a wall that is gone does in strength − load/wall. And a
margin can rest at exactly 0, as in max(wall − loss, 0). For each, the scan along rays shows whether it happens at all.
Importance sampling about the nearest such place then shows whether it happens often enough to matter. No seed of the
user's is used.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..arrays import Array, Mask
from ..design_points.iteration import iterate
from ..design_points.scan import Scan, by_distance, ray_scan
from ..formula.structure import comparison_steps, divisors, is_taken, with_unsigned
from ..formula.tape import Branches, Tape
from ..probability.space import LimitState
from .importance import Mixture
from .system import System

MATTERS = 0.03  # of the failure probability: the error that a simulation is allowed
_NEGLIGIBLE = 1e-12
_SAMPLES = 16_384
_FURTHEST = 14  # rays can overshoot a place twice over, and nothing beyond 7 standard deviations matters


@dataclass(frozen=True)
class Probe:
    """A system at one set of inputs, and its failure probability as the formulas are written."""

    system: System
    pf: float

    @property
    def least_that_matters(self) -> float:
        return max(MATTERS * self.pf, _NEGLIGIBLE)

    def matters(self, probability: float) -> bool:
        return probability > self.least_that_matters


@dataclass(frozen=True)
class SignChange:
    divisor: int  # its step
    counts_as_safe: bool  # else its sign alone makes a sound margin fail


def sign_change(probes: Sequence[Probe], when_new: System, mechanism: int) -> SignChange | None:
    """The first divisor of a mechanism that takes both signs, with a negative side that matters and is not guarded.

    A side is guarded if the system fails there for another reason, such as a second mechanism. `when_new` is the system
    at age 0, where a divisor may be positive that is negative at every probe.
    """
    tape = probes[0].system.tapes[mechanism]
    paths = tape.conditions
    steps = [at for at in divisors(tape) if tape.part(at).inputs_used()]
    scans = [_Values(probe.system, tape, steps, _scan(probe.system.space.size)) for probe in probes] if steps else []
    steps = [at for at in steps if any(np.count_nonzero(scan.values[at] < 0) for scan in scans)]
    for at in steps:
        new = _Values(when_new, tape, [at], np.zeros((when_new.space.size, 1)))
        is_ever_positive = any(scan.has_sign(at, paths[at], +1)[0] for scan in (new, *scans))  # at the origin
        for probe, scan in zip(probes, scans, strict=True):
            negative, positive = scan.is_unguarded(at, paths[at]), scan.has_sign(at, paths[at], +1)
            if not negative.any() or not (is_ever_positive or positive.any()):
                continue
            nearest = [by_distance(scan.u[:, side])[:, :1] for side in (negative, positive)]
            u, weights = _sample_about(LimitState(probe.system.space, tape.part(at)), np.hstack(nearest))
            drawn = _Values(probe.system, tape, [at], u)
            misjudged = drawn.is_unguarded(at, paths[at])
            probability = weights[misjudged].sum()
            has_both = is_ever_positive or probe.matters(weights[drawn.has_sign(at, paths[at], +1)].sum())
            if has_both and probe.matters(probability):
                return SignChange(at, bool(weights[misjudged & drawn.is_safe].sum() > probability / 2))
    return None


def rests_at_zero(probe: Probe, mechanism: int) -> bool:
    """Whether the margin is exactly 0, and so counts as safe, often enough to matter."""
    system = probe.system
    state, scan = LimitState(system.space, system.tapes[mechanism]), _scan(system.space.size)
    zeros = scan.u[:, scan.margins(state) == 0]
    if not zeros.size:
        return False
    is_safe = ~system.fails(zeros)
    if not is_safe.any():
        return False
    u, weights = _sample_about(state, by_distance(zeros[:, is_safe])[:, :1])
    probability = weights[(state.value(u) == 0) & ~system.fails(u)].sum()
    # A margin that can never fail is a mistake, however far off its floor is.
    return probability > MATTERS * probe.pf


class _Values:
    """The values of chosen steps of one formula at some points."""

    def __init__(self, system: System, tape: Tape, steps: Sequence[int], points: Scan | Array) -> None:
        self.system, self.tape = system, tape
        self.u = points.u if isinstance(points, Scan) else points
        inputs = points.inputs(system.space) if isinstance(points, Scan) else system.space.inputs(points)
        self.values: list[Any] = tape.run(inputs, keep={*steps, *comparison_steps(tape)})

    @cached_property
    def is_safe(self) -> Mask:
        return ~self.system.fails(self.u)

    def takes(self, path: Branches) -> Mask:
        return is_taken(self.tape, self.values, path, self.u.shape[1])

    def has_sign(self, step: int, path: Branches, sign: int) -> Mask:
        return self.takes(path) & (sign * self.values[step] > 0)

    def is_unguarded(self, divisor: int, path: Branches) -> Mask:
        """Where a divisor is negative, and the system is safe or would be but for that sign."""
        negative = self.has_sign(divisor, path, -1)
        if not negative.any():
            return negative
        tapes = [with_unsigned(tape, divisor) if tape is self.tape else tape for tape in self.system.tapes]
        return negative & (self.is_safe | ~System(self.system.space, tapes).fails(self.u))


@lru_cache(maxsize=4)
def _scan(size: int) -> Scan:
    """The origin, and then the points of the ray scan that are near enough to matter."""
    origin = np.zeros((size, 1))
    if not size:
        return Scan(origin)
    points = ray_scan(size).u
    return Scan(np.hstack([origin, points.compress(np.linalg.norm(points, axis=0) < _FURTHEST, axis=1)]))


def _sample_about(state: LimitState, places: Array) -> tuple[Array, Array]:
    """Samples about the origin, these places, and the formula's nearest zeros, (variables, samples), and their weights.

    The weights of the samples in a region sum to its probability.
    """
    if not state.space.size:
        return np.zeros((0, 1)), np.ones(1)
    ends = iterate(state, np.hstack([np.zeros((len(places), 1)), places]))
    centres = np.hstack([np.zeros((len(places), 1)), places, ends.u[:, ends.converged]])
    count = centres.shape[1]
    mixture = Mixture(centres, np.ones(count), np.full(count, 1 / count), log_unit=0)
    u = mixture.draw(np.random.default_rng(0), _SAMPLES)
    return u, mixture.weigh(u)[0] / _SAMPLES
