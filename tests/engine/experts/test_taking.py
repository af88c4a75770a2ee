import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Case, InputError, evaluate, load_case
from engine.experts.sample_answers import without_sample_answers
from engine.files.case_file import read_case, write_case
from engine.shared.hierarchy.judgements import expert_names

from ...cases import codes, column, rows
from ...oracles import TANK, tank_score
from .panel import SECRET, asking, reply_of, taking

SCORES = {row["indicator"]: row for row in TANK.rows("scores")}
SMALL = Case(
    "grey",
    settings={"whitening": "centred"},  # so the score is the weighted mean of the marks
    tables={
        "indicators": [{"id": "A", "name": "Alarms"}, {"id": "B", "name": "Bunds"}],
        "scores": [{"indicator": "A", "Old": 5}, {"indicator": "B", "Old": 5}],
        "comparisons": [{"a": "A", "b": "B", "value": 9}],
    },
)
ASKED = asking(SMALL)
ANN = reply_of(ASKED, "Ann", {"A": 1, "B": 2, "A B": -3})
BO = reply_of(ASKED, "Bo", {"A": 2, "B": None, "A B": -3})


def score(case):
    return evaluate(case).values["score"]


def test_the_papers_ten_experts_give_the_papers_case_back():
    asked = asking(TANK, compared=())
    replies = [reply_of(asked, f"P{n}", lambda about, n=n: SCORES[about][f"E{n}"]) for n in range(1, 11)]
    taken = taking(TANK, asked, *replies).taken(keep_others=False)
    assert expert_names(taken) == [f"P{n}" for n in range(1, 11)]
    assert score(taken) == pytest.approx(tank_score())


def test_earlier_answers_are_named_and_then_replaced_or_averaged():
    step = taking(SMALL, ASKED, ANN, BO)
    assert step.others == ["Old", "joint judgements"]
    assert score(step.taken(keep_others=False)) == pytest.approx(1.5 / 4 + 2 * 3 / 4)
    assert score(step.taken(keep_others=True)) == pytest.approx((8 / 3 + 7 / 2) / 2)  # 9 × 1/3 × 1/3 is 1
    assert taking(step.taken(keep_others=False), ASKED, ANN, BO).others == []


MARKS = st.fixed_dictionaries(
    {"A": st.sampled_from([1, 2.5, 5, None]), "B": st.sampled_from([1, 4]), "A B": st.sampled_from([-9, 1, 4, None])}
)
PANELS = st.lists(st.tuples(st.sampled_from(["Ann", "Bo", "ann"]), MARKS), min_size=3, max_size=3)


@given(PANELS, PANELS, st.booleans(), st.integers(1, 3))
def test_taking_again_after_corrections_equals_taking_once(before, after, keep_others, early):
    first, second = ([reply_of(ASKED, *each, str(at)) for at, each in enumerate(panel)] for panel in (before, after))
    taken = read_case(write_case(taking(SMALL, ASKED, *first[:early]).taken(keep_others)))
    again = taking(taken, ASKED, *second).taken(keep_others)
    assert again == taking(SMALL, ASKED, *second).taken(keep_others)
    assert len(expert_names(again)) == 3 + keep_others
    assert taking(again, ASKED, *second).is_done


def test_a_reply_that_is_left_out_leaves_and_one_that_is_merely_absent_stays():
    both = taking(SMALL, ASKED, ANN, BO).taken(False)
    assert expert_names(taking(both, ASKED, ANN).taken(False)) == ["Ann", "Bo"]
    without = taking(both, ASKED, ANN, left_out=[BO])
    assert not without.is_done
    assert without.taken(False) == taking(SMALL, ASKED, ANN).taken(False)


def test_an_earlier_round_is_not_averaged_unasked_and_nobody_counts_twice():
    later = asking(SMALL, secret="later")
    step = taking(taking(SMALL, ASKED, ANN, BO).taken(False), later, reply_of(later, "Ann", {"A": 3, "B": 3}))
    assert step.others == ["Bo"]
    assert "earlier answers to these questions from “Ann”" in " ".join(step.cautions())
    assert expert_names(step.taken(False)) == ["Ann"]
    assert score(step.taken(False)) == pytest.approx(3)
    assert expert_names(step.taken(True)) == ["Ann", "Bo"]
    assert score(step.taken(True)) == pytest.approx(2.5 / 4 + 3 * 3 / 4)


# Both experts weigh A three times as much as B, and Ann counts nine times as much as Bo.
WEIGHTED = Case(
    "fuzzy",
    tables={
        "indicators": [{"id": "A"}, {"id": "B"}],
        "experts": rows("name weight", ("Ann Lee", 9), ("Bo", 1)),
        "comparisons": rows("a b value expert", ("A", "B", 3, "Ann Lee"), ("A", "B", 3, "Bo")),
    },
)


def weights_of(case):
    return {row["name"]: row["weight"] for row in case.rows("experts")}


@pytest.mark.parametrize("keep_others", [False, True])
@pytest.mark.parametrize("compared", [(), None], ids=["scores asked", "both asked"])
def test_replies_join_the_weighted_experts_who_have_comparisons(keep_others, compared):
    asked = asking(WEIGHTED, compared=compared)
    replies = reply_of(asked, "ann  lee", {"A": 2, "B": 2}), reply_of(asked, "Bo", {"A": 10, "B": 10})
    taken = taking(WEIGHTED, asked, *replies).taken(keep_others)
    typed = WEIGHTED.with_table("scores", [{"indicator": name, "Ann Lee": 2, "Bo": 10} for name in "AB"])
    assert weights_of(taken) == {"ann lee": 9, "Bo": 1}
    assert len(taken.rows("comparisons")) == 2
    assert evaluate(taken).values == evaluate(typed).values
    # The weighted mean of 2.8 is 0.9 in grade III and 0.1 in grade IV. The plain mean of 6 would be level II.
    assert (score(taken), evaluate(taken).values["level"]) == (pytest.approx(0.475), "III")
    assert taking(taken, asked, *replies).is_done


def test_a_reply_that_is_left_out_takes_neither_the_weight_nor_the_typed_comparisons_with_it():
    asked = asking(WEIGHTED, compared=())
    ann, bo = reply_of(asked, "Ann Lee", {"A": 2, "B": 2}), reply_of(asked, "Bo", {"A": 10, "B": 10})
    for start in WEIGHTED, WEIGHTED.with_table("comparisons", []):
        both = taking(start, asked, ann, bo).taken(False)
        without = taking(both, asked, bo, left_out=[ann]).taken(False)
        assert without == taking(start, asked, bo).taken(False)
        assert taking(without, asked, ann, bo).taken(False) == both


def test_an_expert_who_replies_late_still_has_their_weight():
    typed = WEIGHTED.with_table("scores", rows("indicator Bo", ("A", 5), ("B", 5)))
    asked = asking(typed)
    ann, bo = (reply_of(asked, name, {"A": mark, "B": mark, "A B": 3}) for name, mark in [("Ann Lee", 2), ("Bo", 10)])
    early = taking(typed, asked, ann).taken(keep_others=False)
    assert "missing_scores" not in codes(evaluate(early))
    both = taking(early, asked, ann, bo).taken(keep_others=False)
    assert weights_of(both) == {"Ann Lee": 9, "Bo": 1}
    assert score(both) == pytest.approx(0.475)


def test_a_misspelt_name_is_pointed_out_and_joins_its_expert_once_corrected():
    asked = asking(WEIGHTED, compared=())
    misspelt, corrected = (reply_of(asked, name, {"A": 2, "B": 2}, "hers") for name in ("An Lee", "Ann Lee"))
    step = taking(WEIGHTED, asked, misspelt)
    assert "has no weight for “An Lee”" in " ".join(step.cautions())
    assert weights_of(step.taken(False)) == {"Ann Lee": 9, "Bo": 1, "An Lee": 5}
    assert taking(step.taken(False), asked, corrected).taken(False) == taking(WEIGHTED, asked, corrected).taken(False)


def test_of_two_replies_under_one_name_the_one_that_stays_ticked_gets_the_weight():
    asked = asking(WEIGHTED, compared=())
    first, second = (reply_of(asked, "Ann Lee", {"A": mark, "B": mark}, str(mark)) for mark in (2, 7))
    both = taking(WEIGHTED, asked, first, second).taken(False)
    assert weights_of(both) == {"Ann Lee": 9, "Bo": 1, "Ann Lee (2)": 5}
    assert taking(both, asked, second, left_out=[first]).taken(False) == taking(WEIGHTED, asked, second).taken(False)


@given(PANELS, st.booleans())
def test_replies_from_the_cases_own_experts_equal_typing_them_over_the_old_answers(panel, keep_others):
    answers = dict(zip(["Ann", "Bo", "Cy"], (marks for _, marks in panel), strict=True))
    weighted = SMALL.with_table("experts", rows("name weight", ("Ann", 1), ("Bo", 2), ("Cy", 7)))
    old = weighted.with_table("scores", rows("indicator Ann Bo Cy", ("A", 5, 5, 5), ("B", 5, 5, 5)))
    old = old.with_table("comparisons", rows("a b value expert", *(("B", "A", 7, name) for name in answers)))
    taken = taking(old, ASKED, *(reply_of(ASKED, *each) for each in answers.items())).taken(keep_others)
    assert weights_of(taken) == weights_of(old)
    assert list(taken.rows("scores")) == [
        {"indicator": key} | {name: answers[name][key] for name in answers} for key in "AB"
    ]
    typed = {name: {-9: "1/9"}.get(marks["A B"], marks["A B"]) for name, marks in answers.items() if marks["A B"]}
    assert list(taken.rows("comparisons")) == rows("a b value expert", *(("A", "B", typed[n], n) for n in typed))


def test_weights_of_experts_outlast_a_correction_and_a_newcomer_gets_the_mean():
    case = taking(SMALL, ASKED, ANN, BO).taken(False)
    case = case.with_cells("experts", 1, {"weight": 1}).with_cells("experts", 2, {"weight": "3"})
    step = taking(case, ASKED, reply_of(ASKED, "Anne", {"A": 1, "B": 1}, "Ann"), BO, reply_of(ASKED, "Cy", {"A": 3}))
    assert {row["name"]: row["weight"] for row in step.taken(False).rows("experts")} == {"Anne": 1, "Bo": "3", "Cy": 2}
    assert score(step.taken(False)) == pytest.approx((1 + 3 * 2 + 2 * 3) / 6 / 4 + 3 / 4)


@pytest.mark.parametrize("keep_others", [False, True])
def test_weights_typed_before_the_replies_come_go_to_those_experts(keep_others):
    weights = [{"name": "ann", "weight": 1}, {"name": "Bo", "weight": 3}]
    case = SMALL.with_table("scores", []).with_table("comparisons", []).with_table("experts", weights)
    case = taking(taking(case, ASKED, ANN).taken(keep_others), ASKED, ANN, BO).taken(keep_others)
    assert expert_names(case) == ["Ann", "Bo"]
    assert score(case) == pytest.approx((1 + 3 * 2) / 4 / 4 + 2 * 3 / 4)


def test_given_memberships_do_not_silently_override_the_panel():
    case = SMALL.with_table("memberships", [{"indicator": "A", "very high": 1}])
    step = taking(case, ASKED, ANN)
    assert "memberships given directly" in step.others
    assert score(step.taken(False)) == pytest.approx(1 / 4 + 2 * 3 / 4)


@pytest.mark.parametrize(
    ("indicators", "reason"),
    [
        ([{"id": "C", "name": "Cranes"}], "“Bunds” is no longer an indicator"),
        ([{"id": "B", "name": "Boilers"}], "“Bunds” is now “Boilers”"),
        ([{"id": "B", "name": "Bunds", "guidance": "New"}], "“Bunds” has other guidance"),
        ([{"id": "B", "name": "Bunds"}, {"id": "B1", "parent": "B"}], "“Bunds” is now a group"),
        ([{"id": "G"}, {"id": "B", "name": "Bunds", "parent": "G"}], "are now in different groups"),
    ],
)
def test_answers_that_no_longer_fit_are_named_and_not_taken(indicators, reason):
    step = taking(Case("grey", tables={"indicators": [SMALL.rows("indicators")[0], *indicators]}), ASKED, ANN)
    assert reason in next(step.cautions())
    taken = step.taken(False)
    assert taken.rows("scores")[0] == {"indicator": "A", "Ann": 1}
    assert len(taken.rows("scores")) + len(taken.rows("comparisons")) == 3 - len(step.fit.misfits) < 3


def test_answers_follow_the_name_when_ids_are_swapped_and_a_rewording_once_it_is_accepted():
    swapped = Case("grey", tables={"indicators": [{"id": "A", "name": "Bunds"}, {"id": "B", "name": "Alarms"}]})
    taken = taking(swapped, ASKED, ANN).taken(False)
    assert {row["indicator"]: row["Ann"] for row in taken.rows("scores")} == {"A": 2, "B": 1}
    assert column(evaluate(taken), "weights", "local", "id") == pytest.approx({"A": 0.75, "B": 0.25})
    reworded = SMALL.with_cells("indicators", 2, {"name": "Bund walls"})
    assert score(taking(reworded, ASKED, ANN, accept_rewording=True).taken(False)) == pytest.approx(1.75)


def test_gaps_are_pointed_out_and_a_new_indicator_keeps_its_scores():
    grown = SMALL.with_table("indicators", [*SMALL.rows("indicators"), {"id": "C"}])
    step = taking(grown.with_table("scores", [*SMALL.rows("scores"), {"indicator": "C", "Old": 4}]), ASKED, BO)
    assert [caution.split(". ")[0] for caution in step.cautions()] == [
        "The replies do not cover “C”",
        "Nobody has judged “Bunds”",
    ]
    assert [row["Old"] for row in step.taken(False).rows("scores")] == [None, None, 4]


def test_alternatives_are_compared_under_each_criterion():
    case = Case(
        "ahp", tables={"indicators": [{"id": "A"}, {"id": "B"}], "alternatives": [{"name": "X"}, {"name": "Y"}]}
    )
    asked = asking(case)
    replies = [
        reply_of(asked, name, {"A B": 3, "X Y A": times, "X Y B": -4}) for name, times in [("Ann", 2), ("Bo", 8)]
    ]
    priority = column(evaluate(taking(case, asked, *replies).taken(False)), "alternatives", "priority", "name")
    assert priority["X"] == pytest.approx(0.75 * math.sqrt(2 * 8) / 5 + 0.25 / 5)


def test_a_full_round_fits_a_case_but_not_beside_other_experts():
    case = load_case("weifang-process")
    asked = asking(case, compared=())
    step = taking(case, asked, *(reply_of(asked, f"P{n}", lambda about: 10) for n in range(100)))
    assert evaluate(step.taken(False)).values["level"] == "I"
    with pytest.raises(InputError, match="101 experts"):
        step.taken(True)


def test_the_case_holds_neither_the_secret_nor_the_panels_link():
    text = write_case(taking(SMALL, ASKED, ANN).taken(False)).decode()
    assert "Ann" in text
    assert not any(word[:12] in text for word in (SECRET, ASKED.round, ANN.id))


def test_a_samples_answers_that_the_replies_leave_are_named_before_and_after_the_taking():
    for asked, left in ((asking(TANK, compared=()), "comparisons"), (asking(TANK, scores=False), "scores")):
        step = taking(TANK, asked, reply_of(asked, "Ann", lambda about: 2))
        assert step.sample_left == taking(step.taken(False), asked, *step.replies).sample_left == [left]
        own = taking(without_sample_answers(TANK), asked, *step.replies).taken(False)
        assert not own.rows(left)
        assert expert_names(own) == ["Ann"]
    assert taking(TANK, asking(TANK)).sample_left == taking(SMALL, asking(SMALL, scores=False)).sample_left == []


def test_removing_a_samples_answers_keeps_what_was_typed_and_the_alternatives():
    own = without_sample_answers(TANK.with_cells("scores", 1, {"E1": 4.75}))
    assert own.tables == {"indicators": TANK.rows("indicators"), "scores": [{"indicator": "U1.1", "E1": 4.75}]}
    options = load_case("inspection-options")
    assert without_sample_answers(options).tables == {key: options.rows(key) for key in ("indicators", "alternatives")}
