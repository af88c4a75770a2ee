import pytest

from engine import evaluate
from engine.files.csv_export import result_files
from engine.methods import get_method
from engine.model.comparison import apply_as_scenario, changes, current_name
from engine.model.scenarios import keep_scenario, open_scenario

from ..cases import codes, column, shuffled
from ..oracles import TANK, tank_score

WORSE = TANK.with_cells("scores", 3, {"E1": 5})


def test_scenarios_stand_side_by_side_with_their_changes():
    result = evaluate(apply_as_scenario(TANK, "Worse", WORSE, get_method))
    expected = {"Today": tank_score(), "Worse": tank_score({("U1.3", "E1"): 5})}
    assert column(result, "scenarios", "Grey score", "scenario") == pytest.approx(expected)
    assert result_files(result)["changes.csv"].decode().splitlines()[1:] == ['Worse,"Scores: U1.3, E1",2.5,5']


def test_spelling_and_order_are_no_change():
    assert (
        list(
            changes(
                TANK,
                shuffled(TANK.with_cells("scores", 3, {"E1": "2,50"}), 1).with_settings(whitening="published"),
                get_method,
            )
        )
        == []
    )


def test_opening_a_scenario_keeps_the_others():
    opened = open_scenario(apply_as_scenario(TANK, "Worse", WORSE, get_method), "Today")
    assert (current_name(opened, get_method), list(opened.scenarios), opened.title) == (
        "Today",
        ["Today", "Worse"],
        TANK.title,
    )


def test_an_invalid_scenario_does_not_hide_the_result():
    broken = keep_scenario(TANK.with_cells("scores", 1, {"E1": 15}), "Typo")
    result = evaluate(broken.with_table("scores", TANK.rows("scores")))
    assert "invalid_scenario" in codes(result)
    assert result.values["score"] == pytest.approx(tank_score())
