import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import evaluate, load_case
from engine.methods.allocation.declarations import SLOTS
from engine.model.attachments import attach

from ...cases import case, codes, column, refusal, rows

ETHYLENE, TRAIN = load_case("ethylene-plant"), load_case("compressor-train")


def allocated(result, name="reliability"):
    return result.tables["allocation"][name].tolist()


def three(*precedences, **settings):
    typed = rows("a b value criterion", *((a, b, value, "K") for a, b, value in precedences))
    return case(
        "allocation",
        {"target": 0.9, **settings},
        subsystems=rows("name", *"ABC"),
        criteria=[{"name": "K"}],
        precedences=typed,
    )


def test_the_paper_s_criterion_weights_and_product():
    result = evaluate(ETHYLENE)
    assert result.tables["criteria"]["weight"].tolist() == pytest.approx(
        [0.2167, 0.1833, 0.25, 0.15, 0.1167, 0.0833], abs=1e-4
    )
    for sample in (ETHYLENE, load_case("ethylene-plant-as-printed")):
        assert evaluate(sample).values["reliability"] == pytest.approx(0.7646, abs=1e-4)
    assert "over_allocated" in codes(result)
    assert "meets" not in result.verdict


@given(
    st.floats(0.01, 0.999999),
    st.sampled_from(["ifahp", "equal", "arinc", "feasibility"]),
    st.lists(st.integers(1, 3), min_size=3, max_size=3),
)
def test_the_exact_rule_meets_its_target_and_the_linear_rule_exceeds_it(target, scheme, ranks):
    ranked = TRAIN.with_table(
        "criteria", [{**row, "rank": rank} for row, rank in zip(TRAIN.rows("criteria"), ranks, strict=True)]
    )
    exact = ranked.with_settings(target=target, scheme=scheme)
    assert math.prod(allocated(evaluate(exact))) == pytest.approx(target, rel=1e-12)
    assert math.prod(allocated(evaluate(exact.with_settings(rule="linear")))) >= target


def test_arinc_feasibility_and_agree_by_hand():
    header = "name failure_rate intricacy state_of_art operating_time environment modules importance hours"
    pair = case(
        "allocation",
        {"target": 0.9, "mission_hours": 20},
        subsystems=rows(header, ("A", 3e-3, 2, 2, 1, 1, 1, 1, 20), ("B", 1e-3, 1, 1, 1, 1, 3, 0.5, 10)),
    )
    assert allocated(evaluate(pair.with_settings(scheme="arinc")), "mtbf")[0] == pytest.approx(
        20 / (-0.75 * math.log(0.9))
    )
    assert allocated(evaluate(pair.with_settings(scheme="feasibility")), "share") == pytest.approx([0.8, 0.2])
    agree = evaluate(pair.with_settings(scheme="agree"))
    assert allocated(agree, "failure_rate")[1] == pytest.approx(-3 * math.log(0.9) / (4 * 0.5 * 10))
    assert agree.values["reliability"] == pytest.approx(0.9**0.25 * (1 - 0.5 * (1 - 0.9**1.5)))
    assert list(agree.tables["schemes"].columns) == ["name", "equal", "arinc", "feasibility", "agree"]


def test_a_typed_matrix_with_both_weightings():
    order = ("A", "B", 1), ("C", "A", 0), ("B", "C", 1)
    assert allocated(evaluate(three(*order)), "weight") == pytest.approx([3 / 6, 2 / 6, 1 / 6])
    means = [
        (3 * 4 * 5) ** (1 / 3),
        (2 * 3 * 4) ** (1 / 3),
        (1 * 2 * 3) ** (1 / 3),
    ]  # of the consistent rows, in sixths
    assert allocated(evaluate(three(*order, weighting="geometric_mean")), "weight") == pytest.approx(
        [each / sum(means) for each in means]
    )


def test_circular_preferences_are_reported():
    assert "circular_preferences" in codes(evaluate(three(("A", "B", 1), ("B", "C", 1), ("C", "A", 1))))


def test_the_verdict_rests_on_the_predictions():
    result = evaluate(TRAIN.with_settings(scheme="equal"))
    assert result.values["predicted_reliability"] == pytest.approx(0.984 * 0.993 * 0.979 * 0.995 * 0.991)
    assert "misses the target" in result.verdict
    assert "Compressor and Dry gas seals fall short" in result.verdict


def test_one_bad_prediction_can_settle_the_verdict():
    assert "at most 0.5000" in evaluate(ETHYLENE.with_cells("subsystems", 1, {"predicted": 0.5})).verdict
    assert "is open" in evaluate(ETHYLENE.with_cells("subsystems", 1, {"predicted": 0.9})).verdict


def test_drivers_agree_with_plain_evaluation():
    high = column(evaluate(ETHYLENE, what_if=True), "drivers", "high", "input")["Its rank under Importance"]
    assert high == pytest.approx(
        allocated(evaluate(ETHYLENE.with_cells("ranks", 1, {"Importance": 2})), "unreliability")[0]
    )


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (ETHYLENE.with_settings(target=95), "type 95%"),
        (ETHYLENE.with_settings(scheme="arinc"), "row Power, column failure_rate"),
        (ETHYLENE.with_cells("ranks", 2, {"Complexity": None}), "row Pumps and compressors, column Complexity"),
        (three(("A", "B", 1)), "lacks A against C"),
        (three(("A", "B", 1), ("B", "A", 1)), "add up to 1"),
        (three(("A", "B", 0.7)), "0, 0.5 or 1"),
    ],
)
def test_refusals(bad, words):
    assert words in refusal(bad)


def test_the_prediction_that_meets_the_target_is_found_for_an_attached_one_too():
    subsystems = rows("name predicted", ("Feed", None), ("Reactor", 0.99))
    pumps = case("prediction", {"mission_hours": 1_000}, units=rows("name failures hours", ("Pump", 9, 50_000)))
    holder = case("allocation", {"target": 0.95, "mission_hours": 1_000, "scheme": "equal"}, subsystems=subsystems)
    result = evaluate(attach(SLOTS, holder, "pumps", pumps, ["Feed"]), what_if=True)
    assert f"against {math.sqrt(0.95):.4f})" in result.warnings[0].message
    improved = evaluate(result.suggestions[0].apply())
    assert column(improved, "allocation", "predicted")["Feed"] == pytest.approx(0.95 / 0.99, abs=1e-4)
    assert "which meets the target" in improved.verdict
