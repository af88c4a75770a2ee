from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import evaluate, load_case
from engine.maths.pairwise import corrections
from engine.methods.ahp import METHOD
from engine.shared.hierarchy.consistency import advice_for

from ...cases import case, codes, column, refusal, rows

WEIGHTINGS = ("eigenvector", "column_mean", "geometric_mean")


def flat(items, *judgements, settings=None, **tables):
    comparisons = rows("a b value expert criterion", *judgements)
    return case("ahp", settings, indicators=rows("id", *zip(items)), comparisons=comparisons, **tables)


def local(result):
    return column(result, "weights", "local", "id")


def test_zhang_table_2():
    result = evaluate(load_case("tank-criteria"))
    assert list(local(result).values()) == pytest.approx([0.413, 0.202, 0.098, 0.042, 0.042, 0.202], abs=6e-4)
    assert result.tables["consistency"].loc[0, ["lambda_max", "cr"]].tolist() == pytest.approx([6.159, 0.026], abs=6e-4)


def test_liang_tables_4_and_6():
    sample = load_case("process-risk-weights")
    assert column(evaluate(sample), "consistency", "cr", "parent")["substance"] == pytest.approx(0.0937, abs=1e-4)
    by_eigenvector = evaluate(sample.with_settings(weighting=None))
    assert column(by_eigenvector, "consistency", "cr", "parent")["conditions"] == pytest.approx(0.0311, abs=1e-4)
    assert column(by_eigenvector, "weights", "global", "id")["temperature"] == pytest.approx(0.705 / 2, abs=1e-4)


@given(st.lists(st.floats(1, 9), min_size=2, max_size=17), st.sampled_from(WEIGHTINGS), st.booleans())
def test_consistent_judgements_give_back_their_weights(weights, weighting, only_a_chain):
    pairs = [(a, b) for a, b in combinations(range(len(weights)), 2) if b == a + 1 or not only_a_chain]
    judgements = [(a, b, weights[a] / weights[b]) for a, b in pairs]
    result = evaluate(flat(range(len(weights)), *judgements, settings={"weighting": weighting}))
    assert list(local(result).values()) == pytest.approx(np.divide(weights, sum(weights)))
    assert result.values["largest_cr"] == pytest.approx(0, abs=1e-9)


def test_a_missing_judgement_minimises_lambda_max():
    given_ = [("a", "b", 1), ("a", "c", 5), ("a", "d", 2), ("b", "c", 3), ("b", "d", 4)]
    matrices = (
        [[1, 1, 5, 2], [1, 1, 3, 4], [1 / 5, 1 / 3, 1, x], [1 / 2, 1 / 4, 1 / x, 1]] for x in np.linspace(0.3, 2, 2000)
    )
    smallest = min(np.linalg.eigvals(matrix).real.max() for matrix in matrices)
    assert evaluate(flat("abcd", *given_)).tables["consistency"]["lambda_max"][0] == pytest.approx(smallest, abs=1e-7)


def test_experts_merge_by_weighted_geometric_mean():
    experts = rows("name weight", ("X", 3), ("Y", 1))
    ratio = 8**0.75 * 0.5**0.25
    result = evaluate(flat("ab", ("a", "b", 8, "X"), ("b", "a", 2, "Y"), experts=experts))
    assert local(result)["a"] == pytest.approx(ratio / (1 + ratio))
    assert "“Z” has scored or judged" in refusal(flat("ab", ("a", "b", 8, "Z"), experts=experts))


def test_alternatives_and_the_weight_at_which_they_reverse():
    choice = flat("pq", ("p", "q", 3), ("A", "B", 4, None, "p"), ("A", "B", "1/9", None, "q"))
    result = evaluate(choice, what_if=True)
    assert column(result, "alternatives", "priority")["A"] == pytest.approx(0.75 * 0.8 + 0.25 * 0.1)
    assert column(result, "reversals", "reverses_at", "id")["p"] == pytest.approx(4 / 7)  # 0.8 w + 0.1 (1 − w) = 0.5


def test_each_reversal_happens_and_one_step_less_does_not():
    sample = load_case("inspection-options")
    result = evaluate(sample, what_if=True)
    for suggestion, row in zip(result.suggestions, result.tables["reversals"].itertuples(), strict=True):
        applied = suggestion.apply()
        assert evaluate(applied).values["best_alternative"] == row.leader
        line, moved = next((at, each) for at, each in enumerate(applied.rows("indicators"), 1) if each["id"] == row.id)
        less = moved["weight"] + 0.001 * np.sign(row.weight - moved["weight"])
        back = applied.with_cells("indicators", line, {"weight": less * (1 - moved["weight"]) / (1 - less)})
        assert evaluate(back).values["best_alternative"] == result.values["best_alternative"]


def test_a_tie_is_broken_the_way_that_the_suggestion_says():
    result = evaluate(flat("pq", ("X", "Y", 3, None, "p"), ("Y", "X", 3, None, "q")), what_if=True)
    winners = [evaluate(each.apply()).values["best_alternative"] for each in result.suggestions]
    assert winners == result.tables["reversals"]["leader"].tolist() != []


def test_drivers_agree_with_plain_evaluation():
    sample = load_case("tank-criteria")
    high = column(evaluate(sample, what_if=True), "drivers", "high", "input")["Safety management against Process"]
    assert high == pytest.approx(evaluate(sample.with_cells("comparisons", 2, {"value": 8})).values["top_weight"])


def test_the_worst_judgement_is_named_and_its_remedy_helps():
    bad = flat("abcd", ("a", "b", 2), ("a", "c", 4), ("a", "d", "1/8"), ("b", "c", 2), ("b", "d", 4), ("c", "d", 2))
    result = evaluate(bad)
    assert "inconsistent" in codes(result)
    assert result.tables["reconsider"].loc[0, ["a", "b"]].tolist() == ["a", "d"]
    mended = advice_for(result.detail.hierarchy, -1)[0].applied_to(bad)
    assert evaluate(mended).values["largest_cr"] < result.values["largest_cr"] / 2


STEPS = [*range(1, 10), *(1 / step for step in range(2, 10))]


def follow_the_advice(judged):
    """Every piece must be on the scale and lower the ratio, and the first ones must lead to a consistent group."""
    result = evaluate(judged)
    for _ in range(60):
        if "inconsistent" not in codes(result):
            return
        assert set(result.tables["reconsider"]["suggested"]) <= set(STEPS)
        changed = [advice.applied_to(judged) for advice in advice_for(result.detail.hierarchy, -1)]
        after = [evaluate(each) for each in changed]
        assert max(each.values["largest_cr_adjusted"] for each in after) < result.values["largest_cr_adjusted"]
        judged, result = changed[0], after[0]
    pytest.fail("The advice does not end.")


def test_advice_is_found_with_the_judgement_left_out_and_kept_on_the_scale():
    result = evaluate(flat("abc", ("a", "b", 3), ("a", "c", 9), ("b", "c", "1/5")))
    # The other two imply 9 / 3 = 3, 3 × 1/5 = 0.6 and 9 × 5 = 45.
    advised = {(row.a, row.b): row.suggested for row in result.tables["reconsider"].itertuples()}
    assert advised == {("b", "c"): 3, ("a", "c"): 1 / 2, ("a", "b"): 9}
    assert "these: b against c is 1/5 (less important), where 3 (more important) would bring the ratio to 0.000;" in (
        result.warnings[0].message
    )


def test_advice_lowers_the_ratio_of_three_items_by_its_closed_form():
    def ratio(ab, ac, bc):
        loop = (ab * bc / ac) ** (1 / 3)
        return (loop + 1 / loop - 2) / 2 / 0.58

    for ab, ac, bc in product([1 / 9, 1 / 5, 1 / 2, 1, 3, 8, 9], repeat=3):
        judged = {(0, 1): ab, (0, 2): ac, (1, 2): bc}
        matrix = np.array([[1, ab, ac], [1 / ab, 1, bc], [1 / ac, 1 / bc, 1]])
        found = corrections(matrix, "eigenvector", "saaty_1980")
        assert found or ratio(ab, ac, bc) <= 0.1
        for each in found:
            after = ratio(*(judged | {(each.first, each.second): each.suggested}).values())
            assert each.priorities.ratio == pytest.approx(after, abs=1e-9)
            assert after < ratio(ab, ac, bc)


@pytest.mark.parametrize("weighting", WEIGHTINGS)
@pytest.mark.parametrize("blanks", [0, 0.35])
@pytest.mark.parametrize("panel", [[None], ["X", "Y", "Z"]], ids=["joint", "experts"])
def test_every_press_of_the_advice_lowers_the_ratio(weighting, blanks, panel):
    random = np.random.default_rng([WEIGHTINGS.index(weighting), int(blanks * 100), len(panel)])
    for size in (3, 3, 3, 4, 4, 4, 5, 6):
        # The first expert always judges neighbours, which keeps the items connected.
        pairs = [(a, b) for a, b in combinations(range(size), 2) if b == a + 1 or random.random() >= blanks]
        judgements = [
            (a, b, float(random.choice(STEPS)), expert)
            for expert in panel
            for a, b in pairs
            if expert == panel[0] or random.random() >= blanks
        ]
        experts = [{"name": name, "weight": int(random.integers(1, 6))} for name in panel if name]
        follow_the_advice(flat(range(size), *judgements, settings={"weighting": weighting}, experts=experts))


def test_a_group_that_no_step_of_the_scale_helps_is_still_called_inconsistent():
    result = evaluate(flat("abc", ("a", "b", 30), ("a", "c", 9_000), ("b", "c", 30)))
    assert result.tables["reconsider"].empty
    assert "No single change" in next(each.message for each in result.notices if each.code == "inconsistent")


def test_options_are_better_and_not_more_important():
    result = evaluate(flat("p", ("X", "Y", 3, None, "p"), ("X", "Z", 9, None, "p"), ("Y", "Z", "1/5", None, "p")))
    said = [result.warnings[0].message, *(lever.help for lever in METHOD.levers(result.detail))]
    assert "Y against Z is 1/5 (worse), where 3 (better)" in said[0]
    assert len(said) == 4
    assert all("better" in text and "important" not in text for text in said)


def test_a_rounded_mirror_is_the_same_judgement():
    assert local(evaluate(flat("ab", ("b", "a", 0.33), ("a", "b", 3))))["a"] == pytest.approx(0.75)


def test_typed_weights_are_rescaled_and_none_count_equally():
    result = evaluate(
        case("ahp", indicators=rows("id parent weight", ("a", None, 3), ("b", None, 1), ("c", "a"), ("d", "a")))
    )
    assert column(result, "weights", "global", "id") == pytest.approx({"a": 0.75, "b": 0.25, "c": 0.375, "d": 0.375})
    assert "equal_weights" in codes(result)


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (flat("abcd", ("a", "b", 3), ("c", "d", 2)), "[a and b] and [c and d]"),
        (flat("ab", ("a", "b", 3), ("b", "a", 3)), "judged twice"),
        (flat("ab", ("a", "b", 0)), "row a / b, column value"),
        (flat(range(51), (0, 1, 2)), "at most 50"),
        (case("ahp", indicators=rows("id parent", ("a", "b"), ("b", "a"))), "circle"),
        (case("ahp", indicators=rows("id weight", ("a", 1), ("b", None))), "row b, column weight"),
        (case("ahp", indicators=rows("id parent", (0, None), *((n + 1, n) for n in range(11)))), "10 levels"),
    ],
)
def test_refusals(bad, words):
    assert words in refusal(bad)


def test_an_indicator_with_no_name_is_placed_in_its_group():
    indicators = rows(
        "id name parent weight", ("U1", "Process", None, 1), ("U1.1", None, "U1", 3), ("U1.2", None, "U1", 2)
    )
    result = evaluate(case("ahp", indicators=indicators), what_if=True)
    assert result.verdict == "U1.1 in Process matters most, with 60.0% of the weight."
    assert result.values["top_indicator"] == "U1.1"
    assert "Weight of U1.2 in Process" in result.tables["drivers"]["input"].tolist()
    assert "U1.2 in Process matters most" in result.suggestions[0].text
