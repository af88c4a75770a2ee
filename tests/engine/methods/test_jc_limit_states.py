"""The standard limit states, against closed forms, quadrature and the check values of secondary sources."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from engine import evaluate, load_case
from engine.methods import get_method

from ...cases import evaluated

PSI = 0.006894757


@pytest.mark.parametrize(
    ("sample", "sizes", "burst"),
    [
        ("pipe-modified-b31g", {"D": 30, "wall": 0.375, "depth": 0.15, "L": 8, "SMYS": 52_000 * PSI}, 1219.3 * PSI),
        (  # z = 80, beyond the parabola
            "pipe-modified-b31g",
            {"D": 500, "wall": 10, "depth": 5, "L": math.sqrt(400_000), "SMYS": 331.05},
            16 * 0.575 / (1 - 0.425 / 5.86),
        ),
        ("pipe-dnv-rp-f101", {"D": 812.8, "wall": 19.1, "depth": 13.4, "L": 203.2, "UTS": 530.9}, 15.866),
    ],
)
def test_the_burst_pressure(sample, sizes, burst):
    case = load_case(sample)
    fixed = {**sizes, "model": 1, "rate": 0, "t": 0}
    variables = [{"name": name, "distribution": "constant", "mean": mean} for name, mean in fixed.items()]
    variables.append({"name": "P", "distribution": "normal", "mean": 0, "std": 5})
    tables = {"variables": variables, "mechanisms": case.rows("mechanisms")[:1]}
    beta = evaluate(replace(case, settings={"simulation": "none"}, tables=tables)).values["beta"]
    assert 5 * beta == pytest.approx(burst, rel=1e-4)


@pytest.mark.parametrize("sample", get_method("jc").starting_points)
def test_each_is_ready_to_be_filled_in(sample):
    case = load_case(sample)
    result = evaluated(case)
    assert result.warnings == []
    assert all(row["label"] and (row.get("unit") or row["name"] == "model") for row in case.rows("variables"))
    assert case.settings["failure_means"] == ("limit" if sample == "required-wall" else "leak")
    assert result.values["crossing"] is not None


def test_strength_against_load_has_the_closed_form():
    values = evaluated(load_case("strength-against-load")).values
    assert values["beta"] == pytest.approx((300 - 180) / math.hypot(24, 18))
    assert values["corrected_frequency"] == pytest.approx(norm.sf(4), rel=0.05)
    assert values["crossing"] == pytest.approx(180 + 3.7 * 30, rel=1e-5)


def test_passing_the_required_wall_has_the_closed_form_and_no_frequency():
    def beta(years):
        return (9.5 - 0.2 * years - 6.4) / math.hypot(0.25, 0.05 * years)

    values = evaluated(load_case("required-wall")).values
    assert values["beta"] == pytest.approx(beta(7))
    assert beta(values["crossing"]) == pytest.approx(2, abs=1e-3)
    assert values["frequency_now"] is None


def test_the_thinning_burst_agrees_with_quadrature():
    # The flow stress times the model's error is lognormal, and for each value of it the margin is normal.
    variances = np.log1p(np.array([25 / 340, 0.05]) ** 2)
    nodes, weights = np.polynomial.hermite_e.hermegauss(80)
    per_mm = 2 / 2000 * 340 * np.exp(nodes * math.sqrt(variances.sum()) - variances.sum() / 2)

    def probability(years):
        spread = np.hypot(per_mm * math.hypot(0.4, 0.08 * years), 0.1)
        return weights @ norm.cdf((1.8 - per_mm * (12 - 0.25 * years)) / spread) / weights.sum()

    values = evaluated(load_case("thinning-burst")).values
    assert values["pf"] == pytest.approx(probability(8), rel=0.05)
    assert probability(values["crossing_simulated"]) == pytest.approx(norm.sf(3), rel=0.1)
