import pytest

from engine import evaluate, load_case
from engine.methods import get_method
from engine.model.edits import KeyHistory, with_renames
from engine.model.pairs import PairMatrix
from engine.shared.hierarchy.declarations import COMPARISONS

from ..cases import column, refusal
from ..oracles import TANK, tank_score


def renames_through(*states):
    history, found = KeyHistory(states[0], states[0]), []
    for state in states[1:]:
        history, renames = history.followed(state)
        found.append(renames)
    return found


@pytest.mark.parametrize(
    ("states", "expected"),
    [
        (("abc", "axc"), [{"b": "x"}]),
        (("abc", "ac"), [{"b": None}]),
        (("abc", "abcd"), [{}]),
        (("abc", "cab"), [{}]),  # a sorted list pasted over the old one
        (("abc", ["a", "", "c"], "axc"), [{}, {"b": "x"}]),  # cleared, then typed anew
        (("abc", "aac", "axc"), [{}, {"b": "x"}]),  # by way of a duplicate
        (("abc", "abcc", "abc"), [{}, {}]),
    ],
)
def test_what_counts_as_a_renaming(states, expected):
    assert renames_through(*map(list, states)) == expected


def test_deleting_a_group_takes_its_members_and_their_scores():
    without = TANK.with_table("indicators", [row for row in TANK.rows("indicators") if row["id"] != "U5"])
    result = evaluate(with_renames(get_method("grey"), without, "indicators", {"U5": None}))
    assert len(result.tables["weights"]) == 33 - 3


def test_renaming_an_expert_keeps_the_score():
    renamed = with_renames(get_method("grey"), TANK, "experts", {"E1": "Wang", "E2": "E3"})
    assert list(renamed.rows("scores")[0])[1:4] == ["Wang", "E2", "E3"]
    assert evaluate(renamed).values["score"] == pytest.approx(tank_score())


def test_a_matrix_cell_replaces_its_mirror_unless_both_are_pasted():
    sample = load_case("process-risk-weights")
    matrix = PairMatrix(COMPARISONS, ["heat", "activity"], {"expert": "", "criterion": ""})
    edited = matrix.with_texts(sample, {(1, 0): "4"})
    assert matrix.texts(edited) == [["1", "1/4"], ["4", "1"]]
    assert column(evaluate(edited), "weights", "local", "id")["heat"] == pytest.approx(0.2)
    assert "judged twice" in refusal(matrix.with_texts(sample, {(0, 1): "3", (1, 0): "3"}))
