"""Finds a branch of `where` that holds failure which the simulation cannot have measured.

In where(abs(x - 2.5) < 0.0001, -1, 5 - y), the margin gives no hint of the narrow band until a point lands in it. The
condition does give a hint, since it comes ever closer to holding. So each branch is examined in four steps:

1. Interval arithmetic rules out a branch that cannot be taken, or cannot fail, at any likely input.
2. A cloud of widely spread points rules out a branch that is broad, since the usual search meets that.
3. Subset simulation follows the branch's own conditions inwards, and so gives its probability of failure roughly.
4. If that probability matters, the simulation's samples, or those about a design point, must land in it often.

No seed of the user's is used.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice

import numpy as np
from scipy.special import ndtri

from ..arrays import Array, Mask
from ..design_points.scan import Scan
from ..design_points.search import search
from ..formula.intervals import Interval, can_take, step_intervals
from ..formula.structure import comparison_steps, is_taken, where_branches
from ..formula.tape import Branches, Tape
from ..probability.space import LimitState, Space
from .subset import descend, spread
from .system import Estimate

_MOST_BRANCHES, _MOST_COMBINATIONS = 48, 16

_CLOUD_SIZE, _CLOUD_WIDTH = 2_048, 2.5  # the width is in standard deviations
_BROAD_SHARE = 0.2  # a branch is broad if this share of the cloud takes it
_BROAD_FAILING_SHARE = 0.01  # or if this share fails in it

_SAMPLES_ON_A_LEVEL, _STRIDE_GAIN = 2_000, 3
_ROUGHNESS = 3  # the factor by which the probability of a branch may be off
_ENOUGH_PLAIN_HITS, _ENOUGH_WEIGHTED_HITS = 10, 100
_REDRAWN_BLOCKS, _FEWEST_SEEN = 8, 5
_SAMPLES_ABOUT_A_POINT, _DESIGN_POINTS_TRIED = 16_384, 8
_MEASURABLE_SHARE = 2e-3  # of the samples about a design point, for importance sampling to measure a region


@dataclass(frozen=True)
class NarrowBranch:
    path: Branches
    probability: float | None  # of failing in it, to within a factor of a few; None where no point reached it


def unmeasured_branch(state: LimitState, least: float, answer: Estimate | None) -> NarrowBranch | None:
    """The first branch that may fail with a probability above `least`, and that samples seldom or never reach.

    `answer` is the simulated probability that the user gets, if there is one.
    """
    if not state.space.size or not where_branches(state.tape):
        return None
    box = _likely_inputs(state.space, least)
    narrow = _narrow_paths(state, box)
    suspects = [path for path in narrow if _can_fail(state.tape, path, box)]
    joint = [path for path in islice(_combined(narrow), _MOST_COMBINATIONS) if _can_fail(state.tape, path, box)]
    design_points: list[Array] | None = None
    for path in (*joint, *suspects[:_MOST_BRANCHES]):
        probability = _failure_probability(state, path, least)
        if probability is not None and (probability <= least or _is_counted(answer, state, path, probability)):
            continue
        if design_points is None:
            design_points = [point.u for point in search(state).points[:_DESIGN_POINTS_TRIED]]
        if not any(_is_measurable_from(point, state, path) for point in design_points):
            return NarrowBranch(path, probability)
    return NarrowBranch(suspects[_MOST_BRANCHES], None) if len(suspects) > _MOST_BRANCHES else None


def _likely_inputs(space: Space, least: float) -> list[Interval]:
    """A range for each input, such that the probability of any lying outside its range is at most `least`."""
    reach = -ndtri(least / (2 * space.size))
    ends = [marginal.from_normal(np.array([-reach, reach])) for marginal in space.marginals]
    return [*((low, high) for low, high in ends), *((constant, constant) for constant in space.constants)]


def _narrow_paths(state: LimitState, box: Sequence[Interval]) -> list[Branches]:
    """The branches that likely inputs may take, but that the cloud seldom does."""
    tape = state.tape
    is_open = {}
    for at, step in enumerate(tape.steps):
        if step.operation.startswith("where"):
            test = step_intervals(tape.part(step.arguments[0]), box)[-1]
            is_open[at, 1], is_open[at, 2] = can_take(step.operation, test, 1), can_take(step.operation, test, 2)
            if step.operation == "where==" and test[0] < test[1]:
                is_open[at, 1] = False  # an uncertain figure equals another with probability 0
    if not any(is_open[at, 1] and is_open[at, 2] for at, _ in is_open):
        return []
    cloud = _cloud(state.space.size)
    values = tape.run(cloud.inputs(state.space), keep=comparison_steps(tape))
    fails = ~(np.broadcast_to(values[-1], _CLOUD_SIZE) >= 0)
    narrow = []
    for path in where_branches(tape):
        taken = is_taken(tape, values, path, _CLOUD_SIZE)
        is_broad = taken.mean() >= _BROAD_SHARE or (taken & fails).mean() >= _BROAD_FAILING_SHARE
        if not is_broad and all(is_open[branch] for branch in path):
            narrow.append(path)
    return narrow


def _combined(paths: Sequence[Branches]) -> Iterator[Branches]:
    """All the branches at once, and then each pair, as for where(a, 1, 0) * where(b, 1, 0), which needs both."""
    for together in dict.fromkeys([tuple(paths), *combinations(paths[:_MOST_BRANCHES], 2)]):
        path = tuple(dict.fromkeys(branch for each in together for branch in each))
        takes_both_sides = len({at for at, _ in path}) < len(path)
        if path and path not in paths and not takes_both_sides:
            yield path


def _can_fail(tape: Tape, path: Branches, box: Sequence[Interval]) -> bool:
    forced, (margin, *_) = tape.piece(path)
    return step_intervals(forced, box)[margin][0] < 0


def _failure_probability(state: LimitState, path: Branches, least: float) -> float | None:
    """Roughly the probability of taking these branches and failing. None where the conditions give no lead."""
    forced, (margin, *conditions) = state.tape.piece(path)
    conditions = [at for at in conditions if forced.part(at).reads_any(state.space.size)]

    def shortfalls(u: Array) -> Array:
        """A row for the margin and one for each condition. A point fails in the branch where all are below 0."""
        values = forced.run(state.space.inputs(u), keep=[margin, *conditions])
        rows = np.array([np.broadcast_to(values[at], u.shape[1]) for at in (margin, *conditions)])
        rows[0, np.isnan(rows[0])] = -np.inf  # a margin with no value counts as failed
        return np.where(np.isnan(rows), np.inf, rows)

    random = np.random.default_rng(0)
    u = random.standard_normal((state.space.size, _SAMPLES_ON_A_LEVEL))
    scales = np.array([[spread(row)] for row in shortfalls(u)])
    last = descend(lambda points: (shortfalls(points) / scales).max(axis=0), u, random, least, _STRIDE_GAIN)
    failing_share = float(np.mean(last.margins < 0))
    if failing_share or last.probability <= least:
        return last.probability * failing_share
    # The levels stopped on a plateau. Whatever lies beyond it is too rare for one of these samples to have met it.
    return 0.0 if last.probability / _SAMPLES_ON_A_LEVEL <= least else None


def _is_counted(answer: Estimate | None, state: LimitState, path: Branches, probability: float) -> bool:
    """Whether enough of the answer's own samples failed in a branch that has about this probability."""
    if answer is None or answer.pf < probability / _ROUGHNESS:
        return False
    if answer.technique == "monte_carlo":
        return probability * answer.samples >= _ENOUGH_PLAIN_HITS
    if answer.draw is None:
        return False
    random = np.random.default_rng(0)
    blocks = (answer.draw(random, _SAMPLES_ABOUT_A_POINT) for _ in range(_REDRAWN_BLOCKS))
    seen = sum(np.count_nonzero(_fails_in(state, path, u)) for u in blocks)
    hits = seen * answer.samples / (_REDRAWN_BLOCKS * _SAMPLES_ABOUT_A_POINT)
    return bool(seen >= _FEWEST_SEEN and hits >= _ENOUGH_WEIGHTED_HITS)


def _is_measurable_from(design_point: Array, state: LimitState, path: Branches) -> bool:
    offsets = np.random.default_rng(0).standard_normal((len(design_point), _SAMPLES_ABOUT_A_POINT))
    return bool(_fails_in(state, path, design_point[:, None] + offsets).mean() >= _MEASURABLE_SHARE)


def _fails_in(state: LimitState, path: Branches, u: Array) -> Mask:
    values = state.tape.run(state.space.inputs(u), keep=comparison_steps(state.tape))
    return is_taken(state.tape, values, path, u.shape[1]) & ~(np.asarray(values[-1]) >= 0)


@lru_cache(maxsize=4)
def _cloud(size: int) -> Scan:
    """Random points, since a ray along an axis lies wholly inside a band such as abs(x) < 0.0001."""
    return Scan(_CLOUD_WIDTH * np.random.default_rng(size).standard_normal((size, _CLOUD_SIZE)))
