"""Verdicts that a careful engineer would not strike out."""

import itertools
import math
import random

import pytest

from engine import evaluate, load_case
from engine.methods import get_method
from engine.model.edits import with_setting

from ..cases import case, codes, refusal, rows

PUMPS = load_case("cracking-unit-pumps")


def judged(items, *judgements):
    return case("ahp", indicators=[{"id": item} for item in items], comparisons=rows("a b value expert", *judgements))


def scored(method, weights, scores):
    names = [f"I{at}" for at in range(len(scores))]
    indicators, sheet = (
        rows("id weight", *zip(names, weights, strict=True)),
        rows("indicator E", *zip(names, scores, strict=True)),
    )
    return case(method, indicators=indicators, scores=sheet)


def figures(result):
    return {headline.label: headline for headline in result.headlines}


def test_a_longer_mission_keeps_the_prior_s_own_period():
    expected = math.prod(
        1 / (1 + row["count"] * 8760 / 8 * (1 / row["prior_reliability"] - 1)) for row in PUMPS.rows("units")
    )
    result = evaluate(PUMPS.with_settings(mission_hours=8760))
    assert result.values["reliability"] == pytest.approx(expected)
    assert result.verdict.startswith("The system is almost sure to fail within 8,760 hours")

    blank = PUMPS.with_table("units", [{**row, "prior_mission_hours": None} for row in PUMPS.rows("units")])
    assert [notice.code for notice in evaluate(blank).warnings] == ["prior_covers_mission"]
    edited = blank
    for typed in (None, "soon", "720", "8760"):  # by way of a blank and a slip
        edited = with_setting(get_method("prediction"), edited, "mission_hours", typed)
    assert evaluate(edited).values["reliability"] == pytest.approx(expected)


def test_a_tiny_chance_of_failure_is_not_rounded_to_nothing():
    units = rows("name count required failures hours", ("six", 6, 1, 1, 1e7), ("four", 4, 1, 1, 1e7))
    result = evaluate(case("prediction", {"mission_hours": 24}, units=units), what_if=True)
    assert result.values["unreliability"] == pytest.approx(1.5 * 2.5 * 3.5 * 4.5 * 2.4e-6**4, rel=1e-3, abs=0)
    assert result.values["best_spare"] == "four"
    assert "1.96 × 10⁻²¹" in result.verdict


@pytest.mark.parametrize("seed", range(25))
def test_a_prediction_reads_rightly_at_any_size(seed):
    draw = random.Random(seed)
    units = [
        {"name": f"U{at}", "count": draw.randint(1, 9), "required": 1, "failures": draw.randint(0, 3), "hours": 1e4}
        for at in range(draw.randint(1, 3))
    ]
    settings = {"mission_hours": 10 ** draw.uniform(0, 8), "confidence": draw.choice([0.1, 0.5, 0.9])}
    result = evaluate(case("prediction", settings, units=units))
    assert figures(result)["Cautious estimate"].value <= figures(result)["Reliability"].value
    assert not any(words in result.verdict for words in ("under 0", "over 99", "100.0", " 0.00%"))


def test_blanks_do_not_hide_a_circle():
    result = evaluate(
        judged("ABCDEF", ("A", "B", 2), ("B", "C", 2), ("C", "A", 3), *(("A", item, 2) for item in "DEF"))
    )
    (row,) = result.tables["consistency"].itertuples()
    assert row.cr < 0.1
    assert row.cr_adjusted == pytest.approx(row.cr / (1 - 2 * 9 / (5 * 4)))
    assert "inconsistent" in codes(result)
    assert "contradict" in result.verdict


def test_a_full_matrix_needs_no_adjusting():
    table = evaluate(load_case("tank-criteria")).tables["consistency"]
    assert table["cr_adjusted"].tolist() == table["cr"].tolist()


@pytest.mark.parametrize(
    ("judgements", "code"),
    [
        ([("A", "B", 3), ("B", "C", 3)], "consistency_untested"),
        (
            [(a, b, value, name) for name, value in (("X", 2), ("Y", 0.5)) for a, b in ("AB", "BC", "CA")],
            "expert_inconsistent",
        ),
        (
            [
                (a, b, value**power, name)
                for name, value in (("X", 3), ("Y", 1 / 3))
                for a, b, power in (("A", "B", 1), ("B", "C", 1), ("A", "C", 2))
            ],
            "experts_disagree",
        ),
    ],
)
def test_judgements_are_said_to_agree_only_where_that_was_shown(judgements, code):
    result = evaluate(judged("ABC", *judgements))
    assert [notice.code for notice in result.warnings] == [code]
    assert "well enough" not in result.verdict


def test_figures_that_are_said_to_differ_look_different():
    subsystems = rows("name predicted", ("A", 0.949999))
    verdict = evaluate(case("allocation", {"target": 0.95, "scheme": "equal"}, subsystems=subsystems)).verdict
    assert "misses the target of 0.950000: it is predicted to reach 0.949999" in verdict
    # A triad's λmax is 1 + k + 1/k, where k is the cube root of a₁₂·a₂₃/a₁₃.
    k = (2.11601 + math.sqrt(2.11601**2 - 4)) / 2
    (warning,) = evaluate(judged("ABC", ("A", "B", k**3), ("B", "C", 1), ("A", "C", 1))).warnings
    assert "ratio is 0.10001, and the limit 0.1." in warning.message


@pytest.mark.parametrize(
    ("method", "scores", "is_hidden"),
    [
        ("fuzzy", (0, 9), True),
        ("fuzzy", (2, 6), True),
        ("fuzzy", (2.1, 9), False),
        ("fuzzy", (0, 3), False),  # the verdict is severe already
        ("grey", (4.2, 1), True),
        ("grey", (4, 1), False),
        ("grey", (5, 3), False),
    ],
)
def test_a_mild_verdict_names_a_lethal_indicator(method, scores, is_hidden):
    result = evaluate(scored(method, (3, 97), scores))
    assert ("hidden_hazard" in codes(result), "The average hides I0" in result.verdict) == (is_hidden, is_hidden)


def test_memberships_can_hide_a_hazard_too():
    voted = scored("fuzzy", (3, 97), (None, 9)).with_table("memberships", [{"indicator": "I0", "IV": 9, "III": 1}])
    assert "The average hides I0" in evaluate(voted).verdict


def test_a_five_that_counts_for_less_than_a_four_is_owned_up_to():
    def with_outlier(score):
        sheet = [{"indicator": "seal", **{f"E{at}": 1 for at in range(9)}, "Outlier": score}]
        return evaluate(case("grey", indicators=[{"id": "seal"}], scores=sheet))

    four, five = with_outlier(4), with_outlier(5)
    assert five.values["score"] < four.values["score"]
    assert ["worse_score_counts_less" in codes(each) for each in (four, five)] == [False, True]


@pytest.mark.parametrize(
    ("typed", "method"),
    list(itertools.product(["4/5", "85%", "5 / 5", "4 out of 5", "½", "８０％"], ["grey", "fuzzy"])),
)
def test_a_score_is_no_fraction(typed, method):
    assert "row I0, column E: Found" in refusal(scored(method, (1,), (typed,)))
    plant = case("register", equipment=[{"tag": "V", "type": "Pump", "management_score": typed}])
    assert "Enter the score itself, a number from 0 to 1,000" in refusal(plant)


def test_equal_items_come_first_together():
    plant = case("register", equipment=rows("tag type", ("B", "Pump"), ("A", "Pump"), ("C", "Pump")))
    assert evaluate(plant).verdict.startswith("A, B and C come first together: each carries 33%")
