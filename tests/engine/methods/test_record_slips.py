"""Records that give a figure, but one that would mislead if nothing were said."""

import datetime

import pytest

from engine import InputError, evaluate

from ...cases import case, codes, rows
from .test_failures import evenly, lives, log, warnings
from .test_register_plan import REPLACEMENTS, message, plant
from .walls import day, flagged, line, of

STEADY = [10, 9.9, 9.8, 9.7]


def test_a_wall_that_is_due_on_the_horizon_s_day_is_not_overdue_on_it():
    # Five years are 1,826¼ days, and both dates fall 1,826 days after the reading of 2024-01-01.
    result = evaluate(line({"1": STEADY}, equipment={"class": "piping_1"}), what_if=True)
    assert of(result, "due") == {"1": "2028-12-31"}
    assert "0 locations would be overdue on 2028-12-31" in result.suggestions[0].text
    assert evaluate(result.suggestions[0].apply()).values["overdue"] == 0


@pytest.mark.parametrize(
    ("code", "walls", "cells", "finding"),
    [
        ("was_thin", [6.3, 6.2, 5.9, 6.4], {"localized": "yes"}, "It once read 5.9 mm, and 6 mm is required."),
        ("before_installed", {0: 9.4, 4: 9, 12: 9.5}, {"installed": day(8)}, "It was read on 2012-01-01, but"),
        ("recent_loss", {0: 10, 11.75: 9.8, 12: 9}, {}, "It lost 0.8 mm in 91 days."),
    ],
)
def test_readings_that_contradict_a_late_date_put_it_in_doubt(code, walls, cells, finding):
    result = evaluate(line({"odd": walls, "sound": STEADY}, locations={"odd": cells}), what_if=True)
    assert flagged(result, code) == {"odd"}
    assert code in warnings(result)
    assert of(result, "status") == {"odd": "In doubt", "sound": "In date"}
    assert "L / odd are in doubt" in result.verdict
    assert any(text.startswith(finding) for text in result.tables["findings"]["finding"])
    assert result.tables["short_lived"]["cml"].tolist() == ["odd"]


def test_a_restart_or_a_typed_rate_settles_those_doubts():
    histories = {"repaired": [6.3, 5.9, 6.4, 6.4], "fast": {0: 10, 11.75: 9.8, 12: 9}}
    locations = {"repaired": {"installed": day(6), "restart": day(6)}, "fast": {"rate": 3.2}}
    assert not {"was_thin", "before_installed", "recent_loss"} & warnings(
        evaluate(line(histories, locations=locations))
    )


def test_a_turnaround_that_has_passed_is_not_silently_moved():
    assert "2016-01-01" in message(evaluate(line({"1": STEADY}, last_until=day(4)), what_if=True), "last_until_passed")
    assert "last_until_passed" not in codes(evaluate(line({"1": STEADY}, last_until=day(12)), what_if=True))


@pytest.mark.parametrize(
    ("first", "second", "are_alike"),
    [("01", "1", True), ("P-101a", "p101A", True), ("1.1", "11", False), ("10", "1", False), ("A+", "A", False)],
)
def test_one_name_in_two_spellings_is_pointed_out(first, second, are_alike):
    walls, orders = line({first: STEADY, second: STEADY}), log((first, 10), (second, 500), tags=(first, second))
    assert ["similar_names" in warnings(evaluate(case)) for case in (walls, orders)] == [are_alike] * 2


def test_a_blank_downtime_among_given_ones_is_counted():
    orders = ("A", 100, "failure", 12), ("A", 100), ("A", 400), ("B", 600, "failure", 0), ("B", 800, "replacement")
    assert "1 of 3 failures" in message(evaluate(log(*orders)), "downtime_blank")
    assert "downtime_blank" not in codes(evaluate(log(*evenly("A", 3))))


def test_a_stretch_that_is_missing_from_the_export_is_named():
    whole = [("A", at) for at in range(0, 1001, 20)]
    assert "log_gap" not in codes(evaluate(log(*whole)))
    holed = evaluate(log(*(order for order in whole if not 360 < order[1] < 740)))
    assert "between 2020-12-26 and 2022-01-10" in message(holed, "log_gap")


@pytest.mark.parametrize("days_ahead", [0, 30])
def test_a_log_cannot_cover_days_that_are_still_to_come(days_ahead):
    end = datetime.date.today() + datetime.timedelta(days_ahead)
    assert ("log_shorter" in warnings(evaluate(log(end=str(end))))) == bool(days_ahead)


def test_wear_out_is_not_claimed_in_silence_for_a_tag_that_outlasts_every_life():
    # A and B fail about every 120 days, and C runs for 1,000.
    orders = *evenly("A", 9), *evenly("B", 8)
    assert "the long run of C," in message(evaluate(log(*orders, tags="ABC")), "fit_outlived")
    assert {"wear_out", "fit_outlived"} & set(codes(evaluate(log(*orders)))) == {"wear_out"}


@pytest.mark.parametrize("typed", ["700.000", "700000", 700.125])
def test_a_point_that_may_mark_thousands_is_pointed_out(typed):
    register = plant(60, *REPLACEMENTS).with_cells("equipment", 1, {"consequence": typed})
    for each in (register, lives(300, 500, 700, planned_cost=800, failure_cost=typed)):
        assert ("money_doubtful" in warnings(evaluate(each))) == (typed == "700.000")


@pytest.mark.parametrize(("budget", "is_said"), [(110, True), (109, False)])
def test_the_plan_says_why_money_is_left_beside_a_useful_action(budget, is_said):
    result = evaluate(plant(budget, ("A", "Inspect", 50, 0.5), ("A", "Bund", 60, 1, 0.4)))
    assert result.values["plan_cost"] == 60
    assert ("one_action_each" in codes(result)) == is_said


def test_such_a_point_is_not_passed_over_in_any_other_sum():
    train = case("availability", {"rate": 1}, units=rows("name mtbf repair_hours", ("P", 990, 10)))
    for doubted in (
        train.with_settings(margin="1.500"),
        train.with_table("options", rows("name cost unit count", ("Spare", "150.000", "P", 2))),
        case(
            "failures",
            {"start": "2019-01-01", "end": "2021-01-01"},
            events=rows("tag date cost", ("A", "2020-01-01", "2.000")),
        ),
    ):
        assert "money_doubtful" in warnings(evaluate(doubted))
    categories = rows("category frequency consequence", (1, 1, "10.000"), (2, 2, 1e5), (3, 3, 1e6), (4, 4, 1e7))
    with pytest.raises(InputError, match="can be read two ways"):
        evaluate(plant(60, *REPLACEMENTS).with_table("categories", categories))
