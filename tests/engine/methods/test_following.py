"""A prediction's row follows a group of a failure history, and an allocation follows the prediction."""

from dataclasses import replace

import pytest

from engine import Case, evaluate, load_case
from engine.files.case_file import read_case, write_case
from engine.methods import NAMES, get_method
from engine.model.attachments import attach, detach

from ...cases import case, codes, refusal, rows
from .walls import STEEL, line

SLOTS = get_method("prediction").slots
YEAR = 365 * 24
ASSETS = rows("tag group", ("P-1", "Pumps"), ("P-2", "Pumps"), ("F-1", "Fans"))


def history(*failures):
    events = rows("tag date", ("F-1", "2023-02-01"), *failures)
    return case("failures", {"start": "2023-01-01", "end": "2024-01-01"}, assets=ASSETS, events=events)


def prediction(log, **cells):
    units = [{"name": "Feed pump", "case": "Log", "group": "Pumps", **cells}]
    return replace(case("prediction", {"mission_hours": 720}, units=units), cases={"Log": log})


def allocation(inner):
    settings = {"scheme": "equal", "target": 0.9, "mission_hours": 500}
    return replace(case("allocation", settings, subsystems=[{"name": "Feed", "case": "Feed"}]), cases={"Feed": inner})


def survival(shape, exposure, hours):
    return (exposure / (exposure + hours)) ** shape


@pytest.mark.parametrize("count", [0, 1, 6])
def test_work_orders_reach_the_allocation_through_its_file(count):
    log = history(*(("P-1", f"2023-{month + 3:02}-01") for month in range(count)))
    reopened = read_case(write_case(allocation(prediction(log))))
    assert evaluate(reopened).values["predicted_reliability"] == pytest.approx(survival(count + 0.5, 2 * YEAR, 500))


def test_a_typed_prior_joins_the_followed_record():
    result = evaluate(prediction(history(("P-2", "2023-05-01")), prior_failures=2, prior_hours=10_000))
    assert result.values["reliability"] == pytest.approx(survival(3, 10_000 + 2 * YEAR, 720))
    assert any("follows the failure history “Log”, group Pumps" in each.message for each in result.notices)


def test_a_doubt_about_the_log_reaches_the_allocation():
    log = history(("P-1", "2023-05-01")).with_table("assets", [])
    assert "assets_missing" in codes(evaluate(allocation(prediction(log, group=None))))


def test_a_warning_about_the_weibull_fit_stays_with_the_history():
    lives = case("failures", lives=rows("hours failed", (0, "yes"), (900, "yes"), (5000, "no")))
    assert [notice.code for notice in evaluate(lives).warnings] == ["zero_lives"]
    assert not evaluate(prediction(lives, group=None)).warnings


@pytest.mark.parametrize(
    ("orders", "code"),
    [
        ([("2022-06-01", "failure", 5)], "outside_window"),
        ([("2023-06-01", None, 5)], "kind_blank"),
        ([("2023-06-01", "failure", 9000)], "long_downtime"),
        ([("2023-06-01", "failure", None)], "downtime_blank"),
        ([(f"2023-06-0{day}", "failure", 5) for day in (1, 3, 5)], "merged_events"),
    ],
)
def test_a_slip_in_a_work_order_reaches_only_those_who_follow_its_group(orders, code):
    events = rows("tag date kind down_hours", ("P-1", "2023-07-01", "failure", 5), *(("F-1", *each) for each in orders))
    log = history().with_table("events", events).with_settings(merge_days=2)
    assert code in codes(evaluate(allocation(prediction(log, group="Fans"))))
    assert code not in codes(evaluate(allocation(prediction(log, group="Pumps"))))


def test_attaching_takes_the_group_of_the_rows_name_and_detaching_leaves_no_trace():
    typed = case("prediction", {"mission_hours": 720}, units=rows("name failures hours", ("Fans", 9, 100)))
    attached = attach(SLOTS, typed, "Log", history(), ["Fans"])
    assert evaluate(attached).values["reliability"] == pytest.approx(survival(1.5, YEAR, 720))
    assert not any(list(detach(SLOTS, prediction(history()), "Log").rows("units")[0].values())[1:])


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"group": "Pump"}, "has no group “Pump”. Did you mean “Pumps”"),
        ({"group": None}, "has several groups. Enter"),
        ({"failures": 3, "hours": 10}, "is given too"),
        ({"case": None, "hours": 10}, "No failure history is attached"),
        ({"prior_failures": 0}, "With no failure seen"),
    ],
)
def test_a_row_that_could_mean_two_things_is_refused(cells, words):
    assert words in refusal(prediction(history(), **cells))


def test_a_problem_two_levels_down_names_both_cases():
    broken = history(("P-1", "next week"))
    assert "attached case “Feed”, attached case “Log”, table events" in refusal(allocation(prediction(broken)))


def test_a_circle_is_refused():
    held = {}
    outer = allocation(Case("prediction", settings={"mission_hours": 1}, cases=held))
    held["Back"] = outer
    assert "can hold only failures cases" in refusal(outer)


def test_each_slot_is_given_what_it_takes():
    for slot in (slot for name in NAMES for slot in get_method(name).slots):
        for name in slot.methods:
            assert type(evaluate(load_case(get_method(name).samples[0])).product()) is slot.takes


def test_a_register_names_an_item_whose_readings_it_does_not_use():
    walls = line({"a": [10, 9]}, 10, STEEL)
    walls = walls.with_table("readings", [{**row, "tag": tag} for row in walls.rows("readings") for tag in "LM"])
    walls = walls.with_table("equipment", [{**walls.rows("equipment")[0], "tag": tag} for tag in "LM"])
    plant, slots = (
        case("register", equipment=rows("tag type", ("L", "Pipe"), ("M", "Pipe"))),
        get_method("register").slots,
    )
    partly = evaluate(attach(slots, plant, "Walls", walls, ["L"]))
    assert any("has figures for M, but is not attached" in each.message for each in partly.warnings)
    assert "not_attached" not in codes(evaluate(attach(slots, plant, "Walls", walls, ["L", "M"])))
