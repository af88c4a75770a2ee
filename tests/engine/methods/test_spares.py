"""Standby, failure to start and common cause, against missions that are played out unit by unit."""

import numpy as np
import pytest

from engine import evaluate

from ...cases import case, codes, column

HOURS = 4000
RECORD = {"failures": 3, "hours": 20_000}
ROWS = {
    "one waits": {"count": 2, "required": 1, "standby": "yes", "start_probability": 0.8, "common_cause": 0.15},
    "two wait for two": {"count": 4, "required": 2, "standby": "yes", "start_probability": 0.9, "common_cause": 0.1},
    "two of three run": {"count": 3, "required": 2, "common_cause": 0.3},
}


def system(*rows, hours=HOURS):
    units = [{"name": f"P{at}", **RECORD, **row} for at, row in enumerate(rows)]
    return case("prediction", {"mission_hours": hours}, units=units)


def lifetimes(random, row, runs):
    """Of the row, in mean lives of one unit."""
    count, needed, common = row["count"], row["required"], row["common_cause"]
    own = random.exponential(1 / (1 - common), (runs, count))
    if row.get("standby"):
        ends = own[:, :needed].copy()
        for spare in own[:, needed:].T:  # it takes the place of the unit that fails first, if it starts
            starts = (random.random(runs) < row["start_probability"]) & np.isfinite(spare)
            ends[np.arange(runs), ends.argmin(axis=1)] += np.where(starts, spare, 0)
            own[~starts, needed:] = np.inf
        lost = ends.min(axis=1)
    else:
        lost = np.sort(own, axis=1)[:, count - needed]
    return np.minimum(lost, random.exponential(1 / common, runs))


def chances(random, row, failures=3, hours=20_000, runs=400_000):
    """The row's reliability at each of many rates, drawn from what is known of the rate."""
    spent = HOURS * random.gamma(failures + 0.5, 1 / hours, runs)
    return 1 - np.searchsorted(np.sort(lifetimes(random, row, runs)), spent) / runs


@pytest.mark.parametrize("names", [*([name] for name in ROWS), list(ROWS)], ids=str)
def test_the_estimate_and_the_interval(names):
    random = np.random.default_rng(1)
    played = np.prod([chances(random, ROWS[name]) for name in names], axis=0)
    values = evaluate(system(*(ROWS[name] for name in names))).values
    expected = [played.mean(), *np.quantile(played, [0.05, 0.95])]
    assert [values["reliability"], values["lower"], values["upper"]] == pytest.approx(expected, abs=3e-3)


@pytest.mark.parametrize("row", ROWS.values(), ids=ROWS)
def test_the_ranges(row):
    random = np.random.default_rng(2)
    ranges = {"failures_low": 1, "failures_high": 5, "hours_low": 15_000, "hours_high": 30_000}
    widest = evaluate(system(row | ranges)).tables["alpha_cuts"].iloc[0]
    expected = chances(random, row, 5, 15_000).mean(), chances(random, row, 1, 30_000).mean()
    assert (widest["low"], widest["high"]) == pytest.approx(expected, abs=3e-3)


def test_a_tiny_chance_of_failure_keeps_its_digits():
    values = evaluate(system({"count": 3, "required": 1, "standby": "yes"}, hours=1e-3)).values
    assert values["unreliability"] == pytest.approx(3.5 * 4.5 * 5.5 / 6 * (1e-3 / 20_000) ** 3, rel=1e-5, abs=0)


@pytest.mark.parametrize("cells", [{"standby": "yes", "start_probability": 0}, {"common_cause": 1}])
def test_a_spare_that_never_helps_is_as_good_as_none(cells):
    result = evaluate(system({"count": 2, "required": 1, **cells}), what_if=True)
    assert result.values["reliability"] == pytest.approx((20 / 24) ** 3.5)
    assert result.values["best_spare"] is None


def test_common_cause_is_ignored_where_all_are_needed():
    result = evaluate(system({"count": 2, "common_cause": 0.5, "standby": "yes"}))
    assert result.values["reliability"] == pytest.approx((20 / 28) ** 3.5)
    assert "sparing_unused" in codes(result)


def test_a_common_cause_that_raises_the_reliability_is_owned_up_to():
    assert "common_cause_helps" in codes(evaluate(system(ROWS["two of three run"], hours=40_000)))
    assert "common_cause_helps" not in codes(evaluate(system(ROWS["two of three run"], hours=400)))


def test_what_if_keeps_the_row_s_kind_of_spare():
    row = ROWS["one waits"]
    result = evaluate(system(row), what_if=True)
    assert "standby spare" in result.suggestions[0].text
    played = chances(np.random.default_rng(3), row | {"count": 3}).mean()
    assert column(result, "spares", "reliability")["P0"] == pytest.approx(played, abs=3e-3)
    doubled = evaluate(system(row | {"common_cause": 0.3})).values["reliability"]
    assert column(result, "drivers", "high", "input")["Common cause of P0"] == pytest.approx(doubled)
