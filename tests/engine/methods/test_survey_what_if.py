"""The batched what-if of a survey, against plain evaluation."""

import re

import numpy as np
import pytest

from engine import evaluate, load_case

from ...cases import case, codes, column, rows
from ...oracles import TANK, tank_score

WEIFANG, OWN = load_case("weifang-process"), load_case("own-plant-survey")
SURVEYS = {
    "tank": TANK,
    "centred": OWN.with_settings(whitening="centred"),
    "fuzzy": WEIFANG,
    "max_min": WEIFANG.with_settings(operator="max_min", membership="worked_example"),
}


def shifted(survey, shifts):
    low, high = (1, 5) if survey.method == "grey" else (0, 10)
    return survey.with_table(
        "scores",
        (
            {
                name: cell if name == "indicator" else min(max(cell + shifts.get(row["indicator"], 0), low), high)
                for name, cell in row.items()
            }
            for row in survey.rows("scores")
        ),
    )


def verdict(survey):
    return evaluate(survey).values["coefficient" if survey.method == "grey" else "level"]


@pytest.mark.parametrize("survey", SURVEYS.values(), ids=SURVEYS)
def test_each_flip_is_the_smallest_and_none_is_missed(survey):
    flips, now = evaluate(survey, what_if=True).tables["flips"], verdict(survey)
    assert flips["shift"].abs().is_monotonic_increasing
    for flip in flips.itertuples():
        assert verdict(shifted(survey, {flip.indicator: flip.shift})) == flip.verdict != now
        less = abs(flip.shift) - 0.5
        assert {verdict(shifted(survey, {flip.indicator: shift})) for shift in (less, -less)} == {now}
    for name in {row["indicator"] for row in survey.rows("scores")} - set(flips["indicator"]):
        assert {verdict(shifted(survey, {name: shift})) for shift in (10, -10)} == {now}


@pytest.mark.parametrize("survey", SURVEYS.values(), ids=SURVEYS)
def test_the_plan_reaches_a_better_band_and_has_no_step_to_spare(survey):
    result, now = evaluate(survey, what_if=True), verdict(survey)
    plan, applied = column(result, "plan", "shift", "indicator"), result.suggestions[0].apply()
    assert applied == shifted(survey, plan)
    assert verdict(applied) < now  # a lower coefficient, or "I" before "II"
    assert evaluate(applied).values["score"] == pytest.approx(result.values["plan_score"])
    for name, shift in plan.items():
        assert verdict(shifted(survey, plan | {name: shift - 0.5 * np.sign(shift)})) == now


def test_a_score_is_never_said_to_fall_below_the_scale():
    # Centred, the score is 0.15 x + 0.85 × 3.35. It is under 3 only where x is under 1.017.
    survey = case(
        "grey",
        {"whitening": "centred"},
        indicators=rows("id weight", ("x", 0.15), ("y", 0.85)),
        scores=rows("indicator A", ("x", 4.38)),
        memberships=[{"indicator": "y", "higher": 0.65, "high": 0.35}],
    )
    survey = survey.with_table("bands", rows("start coefficient", (1, 1), (3, 2)))
    result = evaluate(survey, what_if=True)
    assert result.suggestions[0].text.startswith("Improve the experts' mean for x from 4.38 to 1. Then")
    assert result.tables["plan"].loc[0, ["shift", "mean_score", "mean_after"]].tolist() == [-3.38, 4.38, 1]
    assert result.tables["drivers"].set_index("input").loc["Scores of x", "high_input"] == "mean 5"


@pytest.mark.parametrize(("method", "low", "high"), [("grey", 1, 5), ("fuzzy", 0, 10)])
def test_every_suggestion_does_what_it_says(method, low, high):
    random, checked = np.random.default_rng(23), 0
    for _ in range(25):
        scores = random.uniform(low, high, (4, 3)).round(1).tolist()
        survey = case(
            method,
            {"draws": 100},
            indicators=rows("id weight", *zip("wxyz", random.integers(1, 9, 4).tolist(), strict=True)),
            scores=rows("indicator A B C", *((name, *row) for name, row in zip("wxyz", scores, strict=True))),
            experts=rows("name weight", ("A", 1), ("B", 2), ("C", 5)),
        )
        for suggestion in evaluate(survey, what_if=True).suggestions:
            applied = suggestion.apply()
            before, after = (
                {row["indicator"]: (row["A"] + 2 * row["B"] + 5 * row["C"]) / 8 for row in each.rows("scores")}
                for each in (survey, applied)
            )
            said = re.findall(r"\b([w-z]) (?:\w+ )?from ([\d.]+\d|\d) to ([\d.]+\d|\d)", suggestion.text)
            assert {name for name, _, _ in said} == {name for name in before if before[name] != after[name]}
            for name, old, new in said:
                assert (float(old), float(new)) == pytest.approx((before[name], after[name]), abs=0.0051)
            promised = float(re.search(r"becomes ([\d.]+),", suggestion.text)[1])
            assert evaluate(applied).values["score"] == pytest.approx(promised, abs=0.00051)
            checked += 1
    assert checked > 25


def test_it_says_when_no_plan_can_reach_a_better_band():
    result = evaluate(shifted(TANK, {row["indicator"]: -5 for row in TANK.rows("scores")}), what_if=True)
    assert "no_plan" in codes(result)
    assert result.tables["plan"].empty


def test_drivers_and_influence_agree_with_the_equations():
    result = evaluate(TANK, what_if=True)
    raised = {("U1.3", name): score + 1 for name, score in TANK.rows("scores")[2].items() if name != "indicator"}
    assert column(result, "drivers", "high", "input")["Scores of U1.3"] == pytest.approx(tank_score(raised))
    without = {(row["indicator"], "E3"): None for row in TANK.rows("scores")}
    assert column(result, "influence", "score", "expert")["E3"] == pytest.approx(tank_score(without))
    assert result.tables["disagreement"]["indicator"][0] == "U4.1"  # five 1s and more against two 3s


def test_stability_is_the_binomial_chance_of_keeping_the_band():
    # Of the four equally likely panels from scores 2.6 and 3.2, only (3.2, 3.2) leaves the band from 2.5 to 3.
    survey = case(
        "grey", {"whitening": "centred"}, indicators=[{"id": "x"}], scores=rows("indicator A B", ("x", 2.6, 3.2))
    )
    values = evaluate(survey, what_if=True).values
    assert values["stability"] == pytest.approx(0.75, abs=0.015)
    assert (values["score_lower"], values["score_upper"]) == pytest.approx((2.6, 3.2))
    assert values == evaluate(survey, what_if=True).values


def test_with_no_doubt_the_draws_repeat_the_score():
    values = evaluate(TANK.with_settings(weight_spread=0, resample_experts=False), what_if=True).values
    assert (values["stability"], values["score_lower"]) == pytest.approx((1, tank_score()))


def test_one_expert_is_said_to_be_too_few():
    assert "one_expert" in codes(evaluate(WEIFANG, what_if=True))
