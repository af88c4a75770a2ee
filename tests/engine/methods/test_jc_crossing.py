"""The search for the value at which β meets its target, on curves whose crossing is known."""

import numpy as np
import pytest

from engine.methods.jc.crossing import first_crossing

YEARS = np.linspace(0, 30, 11)


def crossing(curve):
    """Where the curve falls to 3, and how many times it had to be solved anew."""
    solved = []
    return first_crossing(YEARS, curve(YEARS), 3, lambda years: solved.append(years) or curve(years)), len(solved)


@pytest.mark.parametrize("rate", [0.02, 0.05, 0.11])
def test_a_smooth_curve_is_interpolated_after_one_refinement(rate):
    assert crossing(lambda years: 5 * np.exp(-rate * years)) == (pytest.approx(np.log(5 / 3) / rate, rel=1e-7), 1)


@pytest.mark.parametrize("kink", [9.7, 9.98, 10.4])
def test_no_polynomial_is_laid_through_a_kink(kink):
    """A second mechanism, which falls five times as fast, takes over near the crossing in year 10."""
    found, _ = crossing(lambda years: 4 - 0.1 * years - 0.4 * np.maximum(years - kink, 0))
    assert found == pytest.approx(min(10, (1 + 0.4 * kink) / 0.5), abs=1e-3)


def test_a_jump_is_dated_on_its_safe_side():
    found, _ = crossing(lambda years: np.where(years < 10.3, 4.0, 2.0))
    assert 10.29 < found < 10.3
