"""A long sweep searches only a few points in full, and must still give what each point gives alone.

The margins are made of planes, so failure is a union of polyhedra, and β is the distance to the nearest.
"""

import math
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
import pytest

from benchmarks.limit_states import CORRODED_PIPE, Problem, alike
from engine import evaluate
from engine.maths.design_points import batch

SIZE = 4
TIMES = np.linspace(0, 1, 61)


class Margin(NamedTuple):
    text: str
    failure: list  # polyhedra, each a list of (normal, offset at each time) with normal·x ≥ offset


def along(random):
    normal = random.normal(size=SIZE)
    normal = (normal / np.linalg.norm(normal)).round(3)
    return "(" + " + ".join(f"{part}*x{at}" for at, part in enumerate(normal, 1)) + ")", normal


def plane(random):
    (load, normal), start, drift = along(random), round(random.uniform(3, 4), 2), round(random.uniform(-1.5, 1.5), 2)
    return Margin(f"({start} + {drift}*t - {load})", [[(normal, start + drift * TIMES)]])


def either(random):
    first, second = plane(random), plane(random)
    return Margin(f"min({first.text}, 30*{second.text})", first.failure + second.failure)


def both(random):
    first, second = either(random), plane(random)
    return Margin(f"max({first.text}, {second.text})", [a + b for a, b in product(first.failure, second.failure)])


def two_sided(random):
    (load, normal), middle = along(random), round(random.uniform(0.2, 0.8), 2)
    sides = [[(side * normal, 3 + side * 2 * (TIMES - middle))] for side in (1, -1)]
    return Margin(f"3 - abs({load} - 2*(t - {middle}))", sides)


def branched(condition, normal, offset, inside, outside):
    failure = [[(normal, offset), *each] for each in inside.failure]
    failure += [[(-normal, -offset), *each] for each in outside.failure]
    return Margin(f"where({condition}, {inside.text}, {outside.text})", failure)


def moving_branch(random):
    (load, normal), drift = along(random), round(random.uniform(2, 5), 2)
    return branched(f"{load} > 2 - {drift}*t", normal, 2 - drift * TIMES, either(random), plane(random))


def passing_branch(random):
    """It comes within reach, and leaves again, between two of the points that are searched in full."""
    (load, normal), (other, its_normal) = along(random), along(random)
    when, three = random.choice([0.12, 0.37, 0.62, 0.87]), np.full(len(TIMES), 3.0)
    outside = Margin(f"3 - {load}", [[(normal, three)]])
    inside = Margin(f"min(3 - {load}, 30*(2.98 - {other}))", [*outside.failure, [(its_normal, three - 0.02)]])
    condition = f"{other} > 2.9 + 3000*(t - {when})^2"
    return branched(condition, its_normal, 2.9 + 3000 * (TIMES - when) ** 2, inside, outside)


def for_a_while(random):
    """A second way to fail, barely the nearer, that exists only between two of those points."""
    (load, normal), (other, its_normal) = along(random), along(random)
    when = random.choice([0.125, 0.375, 0.625, 0.875])
    offset = np.where(abs(TIMES - when) < 0.03, 2.98, 1e3)
    failure = [[(normal, np.full(len(TIMES), 3.0))], [(its_normal, offset)]]
    return Margin(f"where(abs(t - {when}) < 0.03, min(3 - {load}, 30*(2.98 - {other})), 3 - {load})", failure)


def distance(polyhedron, at):
    """The nearest point lies on some of the faces, so try every set of them."""
    normals, offsets = np.array([face[0] for face in polyhedron]), np.array([face[1][at] for face in polyhedron])
    faces = [list(each) for count in range(len(offsets)) for each in combinations(range(len(offsets)), count + 1)]
    points = (np.linalg.pinv(normals[each]) @ offsets[each] for each in faces)
    return min((np.linalg.norm(x) for x in points if (normals @ x >= offsets - 1e-9).all()), default=math.inf)


def swept(problem, start, stop):
    settings = {"sweep_start": start, "sweep_stop": stop, "sweep_points": len(TIMES), "target_beta": 3}
    return problem.case(simulation="none", sweep_variable="t", **settings)


def assert_as_point_by_point(case, result, monkeypatch):
    monkeypatch.setattr(batch, "_SEARCHED_IN_FULL", len(TIMES))
    alone = evaluate(case)
    np.testing.assert_allclose(result.tables["sweep"]["beta"], alone.tables["sweep"]["beta"], atol=1e-5)
    for name, value in alone.values.items():
        assert result.values[name] == (value and pytest.approx(value, rel=1e-5))
    assert result.notices == alone.notices


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("shape", [either, both, two_sided, moving_branch, passing_branch, for_a_while])
def test_a_sweep_finds_the_nearest_failure_at_every_point(shape, seed, monkeypatch):
    margin = shape(np.random.default_rng(seed))
    case = swept(Problem("margin", [*alike(SIZE), ("t", "constant", 0.5, 0)], margin.text, math.nan), 0, 1)
    result = evaluate(case)
    nearest = [min(distance(each, at) for each in margin.failure) for at in range(len(TIMES))]
    np.testing.assert_allclose(result.tables["sweep"]["beta"], nearest, atol=1e-4)
    assert_as_point_by_point(case, result, monkeypatch)


def test_a_pipe_that_corrodes_through_within_the_sweep(monkeypatch):
    case = swept(CORRODED_PIPE, 0, 80)
    assert_as_point_by_point(case, evaluate(case), monkeypatch)
