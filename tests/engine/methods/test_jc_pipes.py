"""The samples' burst formulas, against the check values that secondary sources give."""

import math
from dataclasses import replace

import pytest

from engine import evaluate, load_case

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


@pytest.mark.parametrize("sample", ["pipe-modified-b31g", "pipe-dnv-rp-f101"])
def test_they_raise_no_warning(sample):
    assert evaluate(load_case(sample)).warnings == []
