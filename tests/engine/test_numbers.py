import math
import random
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.model.case import cell_text
from engine.text import wording
from engine.text.numbers import NumberError, parse_number, with_thousands, without_thousands

TYPED = {
    "1/3": 1 / 3, ".03": 0.03, "0,5": 0.5, "1e-5": 1e-5, "1E-05": 1e-5, " 7 ": 7, "95%": 0.95, "12,5 %": 0.125,
    "１．５": 1.5, "−2": -2, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1,234,567": 1234567,
    "0,125": 0.125, "1.234": 1.234, "1.05 × 10⁻⁴": 1.05e-4, "10^-3": 1e-3, "10²": 100, "1,5e3": 1500, "1/2.5": 0.4,
    "3.06×10-5": 3.06e-5, "2 x 10^(-3)": 2e-3,
}  # fmt: skip


@pytest.mark.parametrize(("text", "value"), TYPED.items())
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text) == pytest.approx(value, rel=1e-15)


@pytest.mark.parametrize(
    "text",
    [
        "nan",
        "inf",
        "1/0",
        "0/0",
        "1e999",
        "1e-999",
        "1_000",
        "1 1/2",
        "1½",
        "2²",
        "1,2,3",
        "3 kN",
        "1.2.3",
        "-",
        "0x10",
        "10-5",
        "3×105",
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(NumberError):
        parse_number(text)


def test_a_comma_that_could_be_either_needs_the_decimal_mark():
    with pytest.raises(NumberError, match=r"1234 or 1\.234"):
        parse_number("1,234")
    assert (parse_number("1,234", "."), parse_number("1,234", ",")) == (1234, 1.234)


@pytest.mark.parametrize(
    "text", ["3-Jan", "Jan-03", "01. Mrz", "1月3日", "2026-01-03", "1/3/2026", "03/01", "01.03.2026"]
)
def test_a_fraction_that_became_a_date_is_named_as_one(text):
    with pytest.raises(NumberError, match="is a date"):
        parse_number(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_an_editor_s_text_keeps_every_digit(value):
    assert parse_number(cell_text(value)) == value


@given(st.text() | st.text("0123456789.,/eE+-% ×^⁻²'", max_size=12), st.sampled_from([None, ".", ","]))
def test_any_text_gives_a_finite_number_or_our_own_error(text, mark):
    with suppress(NumberError):
        assert math.isfinite(parse_number(text, mark))


def test_figures_as_a_manager_reads_them():
    assert wording.frequency(1.05e-4) == "1.05 × 10⁻⁴"
    assert wording.once_in(1.05e-4) == "once in 9,500 years"
    assert wording.reliability(0.9999991) == "0.99999910"
    assert (wording.percent(0.9999), wording.percent(0.0001)) == ("over 99%", "under 1%")


@pytest.mark.parametrize("text", ["999", "0,5", "250,000", "2.5e6", "01234", "1/3", "many", ""])
def test_only_plain_large_figures_get_thousands(text):
    assert with_thousands(text) == without_thousands(text) == text


def test_a_digit_typed_or_deleted_among_the_thousands_is_read_as_seen():
    draw = random.Random(1)
    for _ in range(500):
        shown = with_thousands(f"{draw.randrange(1_000, 10**12)}{draw.choice(['', '.5', '.125'])}")
        at = draw.randrange(1, len(shown))
        edited = shown[:at] + draw.choice(["", "0", "75"]) + shown[at + draw.randrange(2) :]
        assert "\u00a0" in shown
        assert parse_number(without_thousands(edited.strip())) == float("".join(edited.split()))
