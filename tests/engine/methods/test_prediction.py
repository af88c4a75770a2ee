import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from engine import evaluate, load_case

from ...cases import case, column, refusal

PUMPS, COOLING = load_case("cracking-unit-pumps"), load_case("cooling-water-system")


def units(*cells, hours=100):
    return case(
        "prediction", {"mission_hours": hours}, units=[{"name": f"P{at}", **each} for at, each in enumerate(cells)]
    )


def exact_k_of_n(k, n, shape, exposure, hours):
    with localcontext(prec=200):
        terms = ((j, (Decimal(exposure) / (exposure + j * hours)) ** Decimal(shape)) for j in range(k, n + 1))
        return float(sum((-1) ** (j - k) * math.comb(j - 1, k - 1) * math.comb(n, j) * term for j, term in terms))


def test_the_gamma_poisson_update():
    result = evaluate(units({"prior_failures": 1, "prior_hours": 1000, "failures": 4, "hours": 1000}))
    rate = stats.gamma(5, scale=1 / 2000)
    expected = {
        "reliability": (2000 / 2100) ** 5,
        "unreliability": 1 - (2000 / 2100) ** 5,
        "lower": math.exp(-100 * rate.ppf(0.95)),
        "upper": math.exp(-100 * rate.ppf(0.05)),
    }
    assert result.values == pytest.approx(expected)


def test_the_pumps_give_back_the_paper_s_table_4():
    printed = [0.99465, 0.99629, 0.99199, 0.99689, 0.99579, 0.99413]
    assert evaluate(PUMPS).tables["units"]["unit_reliability"].tolist() == pytest.approx(printed)


@pytest.mark.parametrize(("k", "n"), [(1, 2), (2, 3), (3, 3), (30, 60), (1, 40), (190, 200)])
@pytest.mark.parametrize(("failures", "exposure"), [(0, 300), (2, 5_000), (80, 9_000)])
def test_redundancy_agrees_with_the_exact_sum(k, n, failures, exposure):
    found = evaluate(units({"count": n, "required": k, "failures": failures, "hours": exposure})).values["reliability"]
    assert found == pytest.approx(exact_k_of_n(k, n, failures + 0.5, exposure, 100), abs=1e-9)


@pytest.mark.parametrize("count", [2, 7, 150])
def test_the_interval_of_alike_rows_is_that_of_a_gamma_sum(count):
    values = evaluate(units(*[{"failures": 0, "hours": 50_000}] * count)).values
    hazard = stats.gamma(0.5 * count, scale=100 / 50_000)
    assert -np.log([values["lower"], values["upper"]]) == pytest.approx(hazard.ppf([0.95, 0.05]), rel=2e-3)


def test_the_interval_with_redundancy_agrees_with_sampling():
    random, system = np.random.default_rng(1), 1
    for row in COOLING.rows("units"):
        rates = random.gamma(row["failures"] + row["prior_failures"], 1 / (row["hours"] + row["prior_hours"]), 300_000)
        system = system * stats.binom.sf(row.get("required", 1) - 1, row["count"], np.exp(-720 * rates))
    values = evaluate(COOLING).values
    assert [values["lower"], values["upper"]] == pytest.approx(np.quantile(system, [0.05, 0.95]), abs=3e-4)


@settings(max_examples=30)
@given(st.integers(0, 30), st.integers(1, 9), st.floats(100, 1e6), st.integers(1, 4), st.integers(0, 3))
def test_more_failures_never_raise_reliability(failures, more, hours, required, spares):
    row, other = {"hours": hours, "count": required + spares, "required": required}, {"failures": 1, "hours": 1e4}
    fewer, worse = (evaluate(units({**row, "failures": each}, other)).values for each in (failures, failures + more))
    assert worse["reliability"] <= fewer["reliability"]


@settings(max_examples=30)
@given(
    st.lists(st.floats(0, 9), min_size=3, max_size=3).map(sorted),
    st.lists(st.floats(100, 1e5), min_size=3, max_size=3).map(sorted),
    st.integers(1, 2),
)
def test_alpha_cuts_nest_around_the_result(failures, hours, required):
    names = ["failures_low", "failures", "failures_high", "hours_low", "hours", "hours_high"]
    result = evaluate(units({"count": 2, "required": required, **dict(zip(names, failures + hours, strict=True))}))
    cuts = result.tables["alpha_cuts"]
    assert np.diff([*cuts["low"], *cuts["high"][::-1]]).min() >= -1e-12
    assert cuts["low"].iloc[-1] == pytest.approx(result.values["reliability"])
    assert cuts["low"][0] == pytest.approx(
        exact_k_of_n(required, 2, failures[2] + 0.5, Decimal(hours[0]), 100), abs=1e-8
    )


@pytest.mark.parametrize("sample", [PUMPS, COOLING])
def test_the_suggestions_do_what_they_say(sample):
    result = evaluate(sample, what_if=True)
    with_spare = {
        row["name"]: evaluate(
            sample.with_cells("units", line, {"count": row["count"] + 1, "required": row.get("required", row["count"])})
        ).values["reliability"]
        for line, row in enumerate(sample.rows("units"), 1)
    }
    assert column(result, "spares", "reliability") == pytest.approx(with_spare)
    spare, mission = (suggestion.apply() for suggestion in result.suggestions)
    assert evaluate(spare).values["reliability"] == pytest.approx(max(with_spare.values()))
    hours = result.values["target_hours"]
    longer = mission.with_settings(mission_hours=hours + 10.0 ** (math.floor(math.log10(hours)) - 3))
    assert evaluate(mission).values["reliability"] >= 0.9 > evaluate(longer).values["reliability"]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({}, "no evidence"),
        ({"failures": 2}, "no hours"),
        ({"hours": 9, "required": 2}, "only 1"),
        ({"prior_reliability": 0.9}, "strength"),
        ({"prior_failures": 1, "prior_hours": 5, "prior_reliability": 0.9}, "Keep one"),
        ({"hours": 9, "hours_low": 10}, "at most"),
    ],
)
def test_refusals(cells, words):
    assert words in refusal(units(cells))
