"""A long sweep searches only a few points in full, and must still give what each point gives alone.

The margins are made of planes, so failure is a union of polyhedra, and β is the distance to the nearest.
"""

import math
from dataclasses import replace
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
import pytest
from scipy.special import ndtr

from benchmarks.limit_states import CORRODED_PIPE, Problem, alike
from engine import evaluate
from engine.maths.design_points import batch
from engine.maths.design_points.corners import PieceSolver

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


def overtaken(random):
    """A branch that is too far off to search at both ends of a stretch, and barely the nearer between them."""
    (load, normal), (other, its_normal) = along(random), along(random)
    failure = [[(normal, 3 + 0.4 * np.sqrt(TIMES))], [(its_normal, 3.04 + 0.8 * TIMES)]]
    return Margin(f"where({other} > 3.04 + 0.8*t, -1, 3 + 0.4*sqrt(t) - {load})", failure)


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
        assert result.values[name] == (pytest.approx(value, rel=1e-5) if isinstance(value, float) else value)
    assert result.notices == alone.notices


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("shape", [either, both, two_sided, moving_branch, passing_branch, for_a_while, overtaken])
def test_a_sweep_finds_the_nearest_failure_at_every_point(shape, seed, monkeypatch):
    margin = shape(np.random.default_rng(seed))
    case = swept(Problem("margin", [*alike(SIZE), ("t", "constant", 0.5, 0)], margin.text, math.nan), 0, 1)
    result = evaluate(case)
    nearest = [min(distance(each, at) for each in margin.failure) for at in range(len(TIMES))]
    np.testing.assert_allclose(result.tables["sweep"]["beta"], nearest, atol=1e-4)
    assert_as_point_by_point(case, result, monkeypatch)


def test_a_near_corner_that_only_a_far_branch_leads_to():
    """Every ray that would meet the corner of the max meets the other branch of the where first, or the plane in x4."""
    corner = "max(2 - t - x1, 2 - t - x2, 2 - t - x3)"
    text = f"where(x1 + x2 + x3 > 6, -1, min(3.2 - x4, 30*{corner}))"
    result = evaluate(swept(Problem("margin", [*alike(SIZE), ("t", "constant", 0.5, 0)], text, math.nan), 0, 1))
    assert result.values["beta"] == pytest.approx(1.5 * math.sqrt(3))
    np.testing.assert_allclose(result.tables["sweep"]["beta"], np.minimum(3.2, (2 - TIMES) * math.sqrt(3)), atol=1e-4)


def test_a_pipe_that_corrodes_through_within_the_sweep(monkeypatch):
    case = swept(CORRODED_PIPE, 0, 80)
    assert_as_point_by_point(case, evaluate(case), monkeypatch)


@pytest.mark.parametrize(("start", "stop", "points"), [(5, 25, 1_000), (25, 5, 61), (1, 4, 40)])
def test_a_sweep_of_the_age_leaves_the_frequency_now_as_it_is(start, stop, points):
    case = Problem("wall", [("w", "normal", 10, 1), ("t", "constant", 20, 0)], "w - 0.4*t", math.nan).case(
        simulation="none",
        time_variable="t",
        sweep_variable="t",
        sweep_start=start,
        sweep_stop=stop,
        sweep_points=points,
    )
    result = evaluate(case)
    assert result.values["frequency_now"] == pytest.approx(1 - ndtr(1.6) / ndtr(2))
    np.testing.assert_allclose(result.tables["sweep"]["beta"], 10 - 0.4 * np.linspace(start, stop, points), atol=1e-7)


@pytest.mark.parametrize("swept_variable", ["x1", "t"])
def test_a_long_sweep_of_correlated_variables(swept_variable):
    variables = [*alike(2), ("t", "constant", 0, 0)]
    settings = {"sweep_variable": swept_variable, "sweep_start": -1, "sweep_stop": 1, "sweep_points": 100}
    case = Problem("sum", variables, "5 - x1 - x2 - t", math.nan).case(simulation="none", **settings)
    case = replace(case, tables={**case.tables, "correlations": [{"a": "x1", "b": "x2", "rho": 0.5}]})
    expected = (5 - np.linspace(-1, 1, 100)) / math.sqrt(3)
    np.testing.assert_allclose(evaluate(case).tables["sweep"]["beta"], expected, atol=1e-7)


def test_a_corner_is_no_design_point_where_the_next_piece_leads_nearer():
    """The piece x·y ≥ 4 has two lobes. Solved in the far one first, it must be solved again beside the near one."""
    variables = [("x", "normal", 1, 1), ("y", "normal", 1, 1)]
    analysis = evaluate(Problem("lobes", variables, "4 - min(x*y, 5)", math.nan).case(simulation="none")).detail
    state = analysis.mechanisms[0].state
    solver = PieceSolver(state, origin_fails=False)
    far, near, capped = np.array([-3.1, -3.1]), np.array([1.1, 1.1]), np.array([2.0, 2.0])
    with np.errstate(all="ignore"):
        assert solver.solve(far, state.branches(near[:, None])[0]).distance == pytest.approx(3 * math.sqrt(2))
        assert solver.descend(capped, state.branches(capped[:, None])[0]).distance == pytest.approx(math.sqrt(2))
