import pytest

from engine import evaluate, load_case
from engine.files.csv_export import result_files
from engine.methods import get_method
from engine.model.comparison import apply_as_scenario, changes, current_name
from engine.model.scenarios import keep_scenario, open_scenario

from ..cases import case, codes, column, rows, shuffled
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


def test_scenarios_with_no_date_say_whether_it_has_passed_or_never_comes():
    wall = load_case("corroding-wall").with_settings(simulation="none")
    thin = keep_scenario(wall.with_cells("variables", 1, {"mean": 6.5}), "Thin")
    both = keep_scenario(thin.with_cells("variables", 1, {"mean": 60}), "Thick")
    assert column(evaluate(both), "scenarios", "Inspect by", "scenario") == {"Thin": "Now", "Thick": "Not reached"}


def test_scenarios_that_differ_only_in_the_date_to_last_until_show_it():
    # The wall loses 0.2 mm a year, and has 1 mm to spare at the start of 2020.
    readings = rows("tag cml date thickness", ("L", "a", "2010-01-01", 10), ("L", "a", "2020-01-01", 8))
    walls = case("thickness", {"as_of": "2020-06-01"}, readings=readings, equipment=rows("tag required", ("L", 7)))
    for until in ("2024-01-01", "2026-01-01"):
        walls = keep_scenario(walls.with_settings(last_until=until), until[:4])
    assert column(evaluate(walls), "scenarios", "Will not last", "Must last until") == {
        "2024-01-01": 0,
        "2026-01-01": 1,
    }
