"""The flow line against closed forms, a solved generator matrix and a plain event loop."""

import itertools
import random

import numpy as np
import pytest

from benchmarks.plain_train import two_units, yearly_losses
from engine.maths.flow_line.estimates import gains, run
from engine.maths.flow_line.flow import simulate
from engine.maths.flow_line.rows import RowHistory, UnitRow
from engine.maths.flow_line.train import Train

YEAR = 8_766


def random_row(draw, name, section=0, common_cause=None):
    required = draw.randint(1, 3)
    return UnitRow(
        name,
        section,
        mtbf=draw.uniform(500, 8_000),
        repair_hours=draw.uniform(10, 200),
        count=required + draw.randint(0, 2),
        required=required,
        standby=draw.random() < 0.6,
        start_probability=draw.choice([1, 0.9, 0.4, 0]),
        common_cause=draw.choice([0, 0.1, 1]) if common_cause is None else common_cause,
        partial=draw.random() < 0.5,
    )


def solved(row):
    """The long-run probabilities of the number down, from the whole generator matrix."""
    rates = np.zeros((row.count + 1, row.count + 1))
    common = row.common_cause if row.spares else 0
    for down in range(row.count):
        working = row.count - down
        running = min(working, row.required) if row.standby else working
        waiting, chance = working - running, row.start_probability
        for failed_starts in range(waiting + 1):
            share = (1 - chance) ** failed_starts * (chance if failed_starts < waiting else 1)
            rates[down, down + 1 + failed_starts] += share * running * (1 - common) / row.mtbf
        rates[down, row.count] += common / row.mtbf
        rates[down + 1, down] = (down + 1) / row.repair_hours
    equations = (rates - np.diag(rates.sum(axis=1))).T
    equations[-1] = 1
    return np.linalg.solve(equations, np.eye(row.count + 1)[-1])


def pair(first, second, tank):
    return Train((UnitRow("A", 0, *first), UnitRow("B", 1, *second)), (1, 1), (tank, 0))


@pytest.mark.parametrize("seed", range(12))
def test_the_exact_loss_is_the_mean_over_every_joint_state(seed):
    draw = random.Random(seed)
    rows = tuple(random_row(draw, name, draw.randrange(2)) for name in "ABC")
    capacities = draw.choice([0.8, 1, 1.2]), draw.choice([1, 1.4])
    chances, flow = [solved(row) for row in rows], 0
    for states in itertools.product(*(range(row.count + 1) for row in rows)):
        flows = [1, *capacities]
        for row, down in zip(rows, states, strict=True):
            if down > row.spares:
                flows.append(capacities[row.section] * (row.count - down) / row.required * row.partial)
        flow += min(flows) * np.prod([chance[down] for chance, down in zip(chances, states, strict=True)])
    assert Train(rows, capacities, (0, 0)).loss_without_tanks == pytest.approx(1 - flow, rel=1e-7)


def test_a_tiny_loss_keeps_its_digits_and_a_long_row_does_not_overflow():
    assert Train((UnitRow("A", 0, 1e6, 1, 4, 1),)).loss_without_tanks == pytest.approx((1 + 1e6) ** -4, rel=1e-9, abs=0)
    assert Train((UnitRow("A", 0, 1, 9, 1_000, 1_000, partial=True),)).loss_without_tanks == pytest.approx(0.9)


@pytest.mark.parametrize(
    "row",
    [
        UnitRow("Mostly down", 0, 10, 30),
        UnitRow("Standby", 0, 100, 40, 4, 2, True, 0.7, 0.1, True),
        UnitRow("Never starts", 0, 100, 20, 3, 1, True, 0),
        UnitRow("Many", 0, 400, 50, 40, 36, partial=True),
    ],
    ids=lambda row: row.name,
)
def test_a_drawn_history_has_the_long_run_share_and_stops(row):
    hours = 1e6
    times, shares = row.history(hours, seed=1)
    assert 1 - np.diff(times, prepend=0, append=hours) @ shares / hours == pytest.approx(row.loss, rel=0.06)
    assert np.sum((shares[:-1] == 1) & (shares[1:] < 1)) / hours == pytest.approx(row.stops_per_hour, rel=0.06)
    assert row.probabilities == pytest.approx(solved(row), abs=1e-10)


def test_a_stop_is_passed_on_once_the_tank_is_empty_and_the_tank_refills_at_the_spare_capacity():
    # The first stop of 30 hours outlasts the tank by 20. In 16 hours the tank regains 4, so the second loses 8 − 4.
    train = Train((UnitRow("A", 0, 1, 1),), (1.25, 1), (10, 0))
    history = RowHistory(np.array([100.0, 130, 146, 154]), np.array([1.0, 0, 1, 0, 1]))
    flow = simulate([train, train.with_tank(0, 0)], lambda row: history, 1_000, [140, 1_000])
    assert flow.between_marks == pytest.approx([20, 4], abs=1e-4)
    assert flow.lags[:, -1].sum(axis=1) == pytest.approx([24, 38], abs=1e-4)


@pytest.mark.parametrize(
    "line", [((4_000, 72), (16_000, 48), 400), ((3_000, 100), (5_000, 60), 50)], ids=["runs down", "small"]
)
def test_about_95_in_100_seeds_lie_within_two_errors_of_the_closed_form(line):
    losses = [run(pair(*line), YEAR, seed).loss for seed in range(50)]
    misses = np.array([(value - two_units(*line)) / error for value, error in losses])
    assert np.mean(np.abs(misses) < 2) >= 0.88
    assert 0.5 < misses.std() < 1.3
    assert max(error / value for value, error in losses) <= 0.02


def test_the_error_of_a_gain_holds_with_a_vast_tank_between_like_units():
    line, faster = ((4_000, 72), (4_000, 70), 4_000), ((4_000, 54), (4_000, 70), 4_000)
    found = [gains(run(pair(*line), YEAR, seed), [pair(*faster)])[0] for seed in range(20)]
    misses = np.array([(value - two_units(*line) + two_units(*faster)) / error for value, error in found])
    assert 0.5 < np.sqrt(np.mean(misses**2)) < 1.25


def test_a_vast_tank_that_starts_full_does_not_flatter_the_loss():
    # It would take 77 years to run down, and after that the first unit loses all of its downtime.
    assert run(pair((4_000, 72), (16_000, 48), 10_000), YEAR, 1).loss.value == pytest.approx(72 / 4_072, rel=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_a_train_agrees_with_a_plain_event_loop(seed):
    draw = random.Random(seed)
    rows = tuple(random_row(draw, name, at % 4) for at, name in enumerate("ABCDE"))
    capacities, tanks = [draw.choice([0.95, 1, 1.2, 1.5]) for _ in range(4)], (draw.uniform(5, 200), 0, 30, 0)
    sections = [{"name": at, "capacity": capacities[at], "buffer_hours": tanks[at]} for at in range(4)]
    plain = yearly_losses(sections, [dict(vars(row)) for row in rows], 600, seed)
    found = run(Train(rows, tuple(capacities), tanks), YEAR, seed)
    assert found.loss.value == pytest.approx(np.mean(plain), abs=3.5 * np.std(plain) / 600**0.5)
    assert np.quantile(found.yearly_losses, 0.9) == pytest.approx(np.quantile(plain, 0.9), rel=0.1)


@pytest.mark.parametrize("seed", range(6))
def test_a_larger_tank_a_spare_or_a_faster_repair_never_raises_the_loss_beyond_the_error(seed):
    draw = random.Random(seed)
    rows = tuple(random_row(draw, name, at, common_cause=0) for at, name in enumerate("ABC"))
    train = Train(
        rows, (draw.choice([1, 1.2]), draw.choice([1, 1.1]), 1), (draw.uniform(1, 100), draw.choice([0, 20]), 0)
    )
    row, at = draw.choice(rows), draw.randrange(2)
    better = [
        train.with_tank(at, train.tanks[at] + draw.choice([1, 50])),
        train.with_row(row, count=row.count + 1),
        train.with_row(row, repair_hours=row.repair_hours * draw.choice([0.5, 0.95])),
    ]
    base = run(train, YEAR, seed)
    for variant, gain in zip(better, gains(base, better), strict=True):
        alone = run(variant, YEAR, seed).loss
        error = np.hypot(alone.error, base.loss.error)
        assert gain.value >= -2 * gain.error
        assert alone.value <= base.loss.value + 2 * error
        assert gain.value == pytest.approx(base.loss.value - alone.value, abs=3 * error)


def test_a_rare_disaster_that_few_runs_see_is_in_the_loss_or_its_error():
    rows = UnitRow("Pump", 0, 200, 4), UnitRow("Reactor", 0, 5e8, 5e5)
    value, error = run(Train(rows, (2, 1), (100, 0)), YEAR, 1).loss
    assert abs(value - 1e-3) < 2 * error
