"""Grey and fuzzy."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import evaluate, load_case

from ...cases import case, codes, column, refusal, rows
from ...oracles import TANK, tank_score

WEIFANG = load_case("weifang-process")


def one_leaf(method, *scores, settings=None, **tables):
    sheet = [{"indicator": "x", **{f"E{at}": score for at, score in enumerate(scores)}}]
    return case(method, settings, indicators=[{"id": "x"}], scores=sheet, **tables)


@pytest.mark.parametrize(("coefficient", "words"), [(0.8, "at most 20% less often"), (1.2, "at least 20% more often")])
def test_a_lower_bound_is_never_told_as_good_news(coefficient, words):
    bands = [{"start": 1, "coefficient": coefficient, "lower_bound": True}]
    assert words in evaluate(one_leaf("grey", 2, bands=bands)).verdict


def test_the_tank_follows_the_paper_s_equations():
    values = evaluate(TANK).values
    assert values["score"] == pytest.approx(tank_score(), abs=1e-12)
    assert (values["coefficient"], values["corrected_frequency"]) == pytest.approx((1.05, 1.05e-4))
    ones = (1 + 2 / 2 + 3 / 3 + 4 / 4 + 5 / 5) / (1 + 1 / 2 + 1 / 3 + 1 / 4 + 1 / 5)
    assert (values["lowest_score"], values["highest_score"]) == pytest.approx((ones, 4.32))


def test_the_printed_rows_give_the_printed_score():
    result = evaluate(load_case("vinyl-chloride-tank-as-printed"))
    assert (result.values["score"], result.values["coefficient"]) == pytest.approx((3.335, 1.25), abs=1e-3)
    assert "rows_not_normalised" in codes(result)


def test_a_blank_is_left_out():
    result = evaluate(TANK.with_cells("scores", 3, {"E2": None}))
    assert result.values["score"] == pytest.approx(tank_score({("U1.3", "E2"): None}), abs=1e-12)
    assert "missing_scores" in codes(result)


@given(st.floats(1, 5), st.floats(1, 5), st.floats(0.1, 9))
def test_centred_whitening_gives_the_weighted_mean(first, second, weight):
    survey = one_leaf(
        "grey", first, second, settings={"whitening": "centred"}, experts=rows("name weight", ("E0", weight), ("E1", 1))
    )
    assert evaluate(survey).values["score"] == pytest.approx((weight * first + second) / (weight + 1))


@pytest.mark.parametrize(
    ("score", "coefficient"), [(1, 0.9), (3 - 1e-10, 1.25), (3 - 1e-6, 1.05), (4, 1.5), (4.25, 1.75), (4.5, 2), (5, 2)]
)
def test_grey_bands(score, coefficient):
    result = evaluate(one_leaf("grey", score, settings={"whitening": "centred"}))
    assert result.values["coefficient"] == pytest.approx(coefficient)
    assert ("coefficient_is_lower_bound" in codes(result)) == (score >= 4.5)


def test_a_score_is_never_rounded_into_another_band():
    assert evaluate(one_leaf("grey", 3.4996, settings={"whitening": "centred"})).headlines[0].text == "3.4996"


def test_own_grades_and_bands_replace_the_presets():
    grades = rows("name value a b c d", ("good", 0, None, None, 1, 5), ("bad", 100, 1, 5, None, None))
    result = evaluate(one_leaf("grey", 2, grades=grades, bands=rows("start coefficient", (20, 3), (0, 1))))
    assert (result.values["score"], result.values["coefficient"]) == pytest.approx((25, 3))
    assert "bands_may_not_fit" in codes(evaluate(one_leaf("grey", 2, grades=grades)))


def test_liang_s_matrix_and_weights():
    # Σ weight × graded value, by hand from the paper's Table 7 and its printed rows.
    substance, reaction = 0.75 * (0.1238 + 0.5956) + 0.5 * (0.2396 + 0.041), 0.75 * 0.6667 + 0.875 * 0.3333
    expected = 0.5 * (0.25 * substance + 0.75 * reaction) + 0.5 * (0.5 * (0.705 + 0.211) + 0.375 * 0.084)
    printed = load_case("weifang-process-as-printed")
    scored = printed.with_table("memberships", ()).with_table("scores", WEIFANG.rows("scores"))
    for result in map(evaluate, (printed, scored)):
        assert result.values == pytest.approx({"score": expected, "level": "II", "largest_grade": "III"})
        assert "rules_disagree" in codes(result)


@pytest.mark.parametrize(
    ("operator", "row"),
    [
        ("weighted_average", (0.5, 0.5)),
        ("max_min", (0.6, 0.4)),
        ("max_product", (0.42, 0.32)),
        ("bounded_sum", (0.8, 0.7)),
    ],
)
def test_fuzzy_operators(operator, row):
    memberships = rows("indicator I II", ("a", 7, 3), ("b", 2, 8))
    result = evaluate(
        case(
            "fuzzy",
            {"operator": operator},
            indicators=rows("id weight", ("a", 0.6), ("b", 0.4)),
            memberships=memberships,
        )
    )
    assert column(result, "distribution", "share", "grade")["I"] == pytest.approx(row[0] / sum(row))


def test_fuzzy_averages_before_grading_and_an_edge_is_the_riskier_level():
    assert evaluate(one_leaf("fuzzy", 0, 6)).values == pytest.approx(
        {"score": 0.5, "level": "III", "largest_grade": "III"}
    )


@given(st.lists(st.floats(0, 10), min_size=9, max_size=9), st.integers(0, 8), st.floats(0, 10))
def test_a_safer_score_never_lowers_the_fuzzy_result(scores, at, gain):
    before = WEIFANG.with_table(
        "scores", [{**row, "Panel mean": score} for row, score in zip(WEIFANG.rows("scores"), scores, strict=True)]
    )
    after = before.with_cells("scores", at + 1, {"Panel mean": min(scores[at] + gain, 10)})
    assert evaluate(after).values["score"] >= evaluate(before).values["score"] - 1e-12


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (one_leaf("grey", None), "has no score"),
        (one_leaf("fuzzy", 11), "from 0 to 10"),
        (one_leaf("grey", 4, grades=rows("name value a b c d", ("low", 1, None, None, 1, 2))), "belongs to no grade"),
        (one_leaf("grey", 4, grades=rows("name value a b c d", ("low", 1, 3, 2, 4, 5))), "must not fall"),
        (one_leaf("fuzzy", 4, memberships=rows("indicator V", ("x", 1))), "no such grade"),
        (TANK.with_cells("scores", 1, {"indicator": "U1"}), "is a group"),
    ],
)
def test_refusals(bad, words):
    assert words in refusal(bad)
