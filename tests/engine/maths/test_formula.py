import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.maths.formula.parser import parse
from engine.maths.formula.tokens import FormulaError

VALUES = {"x": 2.0, "y": 3.0, "lambda": 5.0, "强度": 7.0, "σ_y": 11.0, "wall thickness": 13.0, "min": 17.0, "μ": 19.0}
FORMULAS = {
    "-x^2": -4, "2^3^2": 512, "x**-1": 0.5, "x - y - 1": -2, "12/x/y": 2, "x*(y + 1e1)": 26, "2*pi": 2 * math.pi,
    "lambda + 强度*σ_y": 82, "wall thickness - min(min, y, 9)": 10, "（x × y） − µ": -13, "abs(x - y) + max(x, y)": 4,
    "log10(100)*log(exp(y))": 6, "where(x <= 2, 1, 0)": 1, "where(x < 2, 1, 0)": 0, "where(y >= x, y, sqrt(-1))": 3,
    "where(x != y, 1, 0)": 1, "where(x > y, 1, 0)": 0,
}  # fmt: skip
PIECES = [
    *VALUES,
    *"+-*/^(),<=.1 ",
    "**",
    "<=",
    "where(",
    "max(",
    "sqrt(",
    "1e400",
    "0",
    "pi",
    "__import__",
    "'",
    "[0]",
]


def value(formula):
    with np.errstate(all="ignore"):
        return parse(formula, list(VALUES)).value([np.float64(each) for each in VALUES.values()])


@pytest.mark.parametrize(("formula", "expected"), FORMULAS.items())
def test_arithmetic(formula, expected):
    assert value(formula) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("x - lamda", "character 5 .*x - ▶lamda.*Did you mean “lambda”"),
        ("x.real", "not arithmetic"),
        ("open('f')", "not arithmetic"),
        ("2x", "Expected an operator"),
        ("0,5*x", "decimal mark"),
        ("x > y", "margin"),
        ("ln(x)", "is log"),
        ("(x", "found the end"),
        ("(" * 100 + "x" + ")" * 100, "deeper"),
        ("x+" * 6000 + "x", "10,000 characters"),
    ],
    ids=lambda text: text[:12],
)
def test_an_error_points_at_its_place(formula, words):
    with pytest.raises(FormulaError, match=words):
        value(formula)


def test_a_long_sum_is_no_deep_one():
    assert value("+".join("x" * 4_000)) == 8_000


@settings(max_examples=1_000)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=20))
def test_generated_text_gives_a_number_or_our_own_error(formula):
    with suppress(FormulaError):
        assert np.asarray(value(formula)).dtype == float


@given(st.floats(0.5, 1.4), st.floats(1.6, 3))
def test_gradients_agree_with_differences(x, y):
    tape = parse(
        "x^y*sin(x)/sqrt(y) - tan(x)*cos(y) + log10(y)*exp(-x) + abs(x - y) + where(x < y, log(x), sqrt(x - y))", "xy"
    )
    point, gradient = np.array([[x], [y]]), np.zeros((2, 1))
    with np.errstate(all="ignore"):
        tape.gradient(tape.run(point), {len(tape.steps) - 1: 1.0}, gradient)
        differences = (tape.value(point + 1e-6 * np.eye(2)) - tape.value(point - 1e-6 * np.eye(2))) / 2e-6
    assert gradient[:, 0] == pytest.approx(differences, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize(
    ("formula", "slopes"),
    [
        ("x*y + x*y - (x*y)^2", [-30, -20]),
        ("min(x, y)*min(x, y) + max(x, x) + min(y, 9, y)", [5, 1]),
        ("where(x < y, x*y, sqrt(x - y)) + where(x > y, log(x - y)*x*y, x*y)", [6, 4]),
    ],
)
def test_a_part_that_is_written_twice_counts_twice(formula, slopes):
    tape, gradient = parse(formula, "xy"), np.zeros((2, 1))
    with np.errstate(all="ignore"):
        tape.gradient(tape.run(np.array([[2.0], [3.0]])), {len(tape.steps) - 1: 1.0}, gradient)
    assert gradient[:, 0] == pytest.approx(slopes)
