"""The first thickness cases must open in every later release."""

import pytest

from engine import evaluate, load_case

from .cases import column
from .engine.methods.plain_thickness import damage_factor
from .test_compatibility import FOLDER, public_names


def test_its_case_file_opens():
    result = evaluate(load_case(FOLDER / "thickness.json"))
    assert column(result, "locations", "life", "cml") == pytest.approx({"Elbow": 8, "Straight": 34, "Tee": 28})


def test_a_register_that_holds_one_opens():
    factor = damage_factor(8.4, 0.25, 731 / 365.25, 6.4, (138, 240, 415), "low", [0] * 4)
    result = evaluate(load_case(FOLDER / "register-with-thickness.json"))
    assert result.values["total_frequency"] == pytest.approx(1e-4 * factor)


def test_no_public_name_is_gone():
    now = public_names()
    for line in (FOLDER / "thickness-names.txt").read_text().splitlines():
        place, _, names = line.partition(": ")
        assert set(names.split()) <= set(now[place])
