"""Sums of money as they are typed into a case."""

import pytest

from engine import InputError, evaluate
from engine.files.importing.formats.source import Source
from engine.files.workbook import read_workbook, write_workbook

from ..cases import case, rows


def register(consequence, currency=None, budget=None):
    items = rows("tag generic_frequency consequence", ("A", 1, consequence))
    return case("register", {"currency": currency, "budget": budget}, equipment=items)


@pytest.mark.parametrize(
    ("text", "currency", "amount"),
    [
        ("150,000", None, 150_000),
        ("31,254", "EUR", 31_254),
        ("$150,000", None, 150_000),
        ("$ 1,500,000.50", "USD", 1_500_000.5),
        ("150,000 EUR", "€", 150_000),
        ("1.500.000 €", "EUR", 1_500_000),
        ("2,5", "M€", 2.5),
        ("0,125", "M€", 0.125),
        ("1e5", None, 100_000),
    ],
)
def test_a_sum_is_read_as_the_page_prints_it(text, currency, amount):
    assert evaluate(register(text, currency, budget=text)).values["total_risk"] == amount


@pytest.mark.parametrize(
    ("text", "currency", "budget", "message"),
    [
        ("1,250", "M€", None, "two ways in “M€”. Type 1250 or 1.25"),
        ("1,250", "EUR", "2,5", "two ways beside “2,5”"),
        ("1,250", None, "1.250.000", "two ways beside"),
        ("€150.000", "EUR", None, "Type 150000 or 150"),
        ("$150,000", "EUR", None, "but the case is in “EUR”"),
        ("€150,000", "k€", None, "but the case is in “k€”"),
        ("$1.2M", None, None, "Type it in full"),
    ],
)
def test_a_sum_that_could_mean_another_is_refused_by_row(text, currency, budget, message):
    with pytest.raises(InputError) as refusal:
        evaluate(register(text, currency, budget))
    (problem,) = refusal.value.problems
    assert (problem.row, problem.column) == ("A", "consequence")
    assert message in problem.message


def test_a_sum_that_may_be_thousands_keeps_its_warning_through_a_workbook():
    typed = register("150.000")
    reopened, _ = read_workbook(Source(write_workbook(typed, evaluate(typed))))
    assert "money_doubtful" in [notice.code for notice in evaluate(reopened).warnings]
