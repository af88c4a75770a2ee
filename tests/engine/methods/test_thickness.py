"""The code rule, the model and the damage factor."""

import datetime
import math
import random

import numpy as np
import pandas as pd
import pytest

from benchmarks.thickness import outcomes, simulate
from engine import evaluate, load_case
from engine.methods.thickness.remedies import jc_case

from ...cases import codes, refusal, shuffled
from . import plain_thickness as plain
from .walls import STEEL, day, flagged, line, of


def years_to(date):
    return (datetime.date.fromisoformat(date) - datetime.date(2012, 1, 1)).days / 365.25


def test_the_sample_that_is_checked_by_hand():
    result = evaluate(load_case("one-line-by-hand"))
    assert of(result, "long_term") == pytest.approx({"Elbow": 1.6 / 8, "Straight": 0.6 / 8, "Tee": 0.8 / 8})
    assert of(result, "rate") == pytest.approx({"Elbow": 1 / 4, "Straight": 0.6 / 8, "Tee": 0.8 / 8})
    assert of(result, "life") == pytest.approx({"Elbow": 8, "Straight": 40, "Tee": 28})
    assert of(result, "code_due") == {"Elbow": "2028-01-01", "Straight": "2033-12-31", "Tee": "2033-12-31"}
    assert of(result, "set_by") == {"Elbow": "Half the life", "Straight": "Class limit", "Tee": "Model"}


@pytest.mark.parametrize(
    ("kind", "years"), {"piping_1": 5, "Class 3": 10, "injection_point": 3, "vessel": 10, "tank": 15, None: 5}.items()
)
def test_the_class_caps_the_interval(kind, years):
    result = evaluate(line({"a": [20, 20]}, equipment={"class": kind}))
    assert of(result, "code_due")["a"] == day(12 + math.floor(years * 365.25) / 365.25)
    assert ("no_class" in codes(result)) == (kind is None)


def test_which_readings_count():
    case = line({"a": {0: 7, 4: 11, 8: 10.2, 11.8: 9.5, 12: 9.6, 13: 5}}, locations={"a": {"restart": day(4)}})
    more = [
        {"tag": "L", "cml": "a", "date": day(12), "thickness": 9, "ignore": "No"},
        {"tag": "L", "cml": "a", "date": day(12), "thickness": 0, "ignore": "No access"},
    ]
    result = evaluate(case.with_table("readings", [*case.rows("readings"), *more]))
    assert (of(result, "long_term")["a"], of(result, "short_term")["a"]) == pytest.approx((2 / 8, 1.2 / 4))
    assert [each.code for each in result.warnings if "1 at or below the required" in each.message] == ["after_as_of"]


def test_one_reading_takes_the_nominal_wall_or_else_borrows_or_else_is_due():
    new = {"nominal": 10, "installed": day(4)}
    cells = {"new": new, "swapped": {**new, "restart": day(8)}, "alone": {"circuit": "X"}, "unread": {}}
    cells |= {"typed": {"rate": 0.05, "circuit": "Y"}, "young": {"nominal": 10, "installed": day(11.9)}}
    result = evaluate(line({"old": [10, 9], **{cml: [9] for cml in cells if cml != "unread"}}, 13, locations=cells))
    rates = {"old": 0.25, "new": 0.125, "swapped": 0.25, "young": 0.25, "typed": 0.05}
    assert of(result, "rate") == pytest.approx(rates | {"alone": math.nan, "unread": math.nan}, nan_ok=True)
    assert flagged(result, "borrowed_rate") == {"swapped", "young"}
    assert (flagged(result, "no_rate"), flagged(result, "no_reading")) == ({"alone"}, {"unread"})
    assert of(result, "code_due")["alone"] == of(result, "due")["unread"] == day(13)


def test_a_replacement_that_is_only_planned_hides_nothing():
    result = evaluate(line({"a": [7, 5.5]}, locations={"a": {"restart": day(14)}}))
    assert result.values["below_required"] == 1
    assert "restart_ahead" in codes(result)


@pytest.mark.parametrize("seed", range(3))
def test_the_model_agrees_with_numerical_integration(seed):
    draw, histories = random.Random(seed), {}
    for cml, surveys in enumerate((4, 3, 2, 1, 1)):
        rate, last = draw.uniform(0.02, 0.3), draw.uniform(7, 9)
        histories[str(cml)] = {
            year: last + rate * (12 - year) + draw.gauss(0, 0.15) for year in (12, 8, 4, 0)[:surveys]
        }
    result = evaluate(line(histories, 16, locations={"4": {"nominal": 10, "installed": day(0)}}, reading_error=0.3))
    error = plain.pooled_error([list(each.items()) for each in histories.values()], 0.3)
    points = [[(*point, error) for point in each.items()] for each in histories.values()]
    points[4].append((0, 10, 0.6))
    for cml, (rate, chance) in zip(histories, plain.circuit(points), strict=True):
        assert of(result, "model_rate")[cml] == pytest.approx(rate, rel=1e-6)
        assert of(result, "probability")[cml] == pytest.approx(chance(6, 21), rel=1e-5)
        due = years_to(of(result, "model_due")[cml])
        assert chance(6, due - 1 / 365.25) < 0.01 <= chance(6, due)


def test_the_model_s_date_lies_between_the_last_reading_and_50_years():
    dates = of(
        evaluate(line({"near": [6.2, 6.1], "far": [35, 35, 35, 35]}, locations={"far": {"circuit": "X"}})), "model_due"
    )
    assert dates["near"] == day(12)
    assert pd.isna(dates["far"])


@pytest.mark.parametrize("seed", range(10))
def test_the_damage_factor_agrees_with_a_plain_calculation(seed):
    draw = random.Random(seed)
    wall, loss, age = draw.uniform(6, 12), draw.uniform(0, 2), draw.choice((0, 4, 8, 20))
    confidence, counts = draw.choice(("low", "medium", "high")), [draw.randrange(3) for _ in "abcd"]
    cells = {**STEEL, "confidence": confidence, **{f"inspections_{g}": n for g, n in zip("abcd", counts, strict=True)}}
    result = evaluate(line({"a": [wall + loss, wall], "sound": [12, 12]}, 12 + age, cells))
    expected = plain.damage_factor(wall, loss / 4, age, 6, STEEL.values(), confidence, counts)
    assert of(result, "damage_factor")["a"] == pytest.approx(expected, rel=1e-6)
    assert result.tables["equipment"]["damage_factor"][0] == pytest.approx(expected, rel=1e-6)


def random_line(draw):
    def history():
        start, rate = draw.uniform(5, 15), draw.choice((0, 0.05, 0.3))
        years = (draw.uniform(0, 13) for _ in range(draw.randint(1, 6)))
        return {year: (start - rate * year + draw.gauss(0, 0.3)) * draw.choice([1] * 30 + [10, 0.1]) for year in years}

    extras = {"restart": day(6)}, {"rate": 0.1}, {"localized": "yes"}, {"nominal": 12, "installed": day(0)}, {}
    cells = {str(at): {"circuit": draw.choice("AB"), **draw.choice(extras)} for at in range(30)}
    return line({cml: history() for cml in cells}, 12, STEEL, cells, alert_probability=draw.choice((1e-4, 0.01, 0.9)))


@pytest.mark.parametrize("seed", range(12))
def test_no_date_is_later_than_the_code_rule_s_in_any_order_of_rows(seed):
    case = random_line(random.Random(seed))
    table = evaluate(case).tables["locations"]
    assert (table["due"] <= table["code_due"]).all()
    assert ((table["due"] == table["code_due"]) | (table["due"] == table["model_due"])).all()
    pd.testing.assert_frame_equal(evaluate(shuffled(case, seed)).tables["locations"], table)


def test_inches_give_the_plan_of_millimetres():
    walls = {"a": [9.4, 9.1, 8.4, 8.2], "b": [7.1, 6.9], "c": [8]}
    metric = evaluate(line(walls, 16, STEEL))
    inches = {cml: [wall / 25.4 for wall in each] for cml, each in walls.items()}
    imperial = evaluate(line(inches, 16, {**STEEL, "required": 6 / 25.4}, unit="inch"))
    assert of(imperial, "due") == of(metric, "due")
    for name, scale in {"rate": 25.4, "model_rate": 25.4, "probability": 1, "damage_factor": 1}.items():
        assert {cml: scale * each for cml, each in of(imperial, name).items()} == pytest.approx(of(metric, name))


def test_circuits_do_not_inform_one_another():
    plant = simulate(4_500).case
    alone = plant.with_table("readings", (row for row in plant.rows("readings") if row["tag"] == "L-0080"))
    whole = evaluate(plant).tables["locations"].query("tag == 'L-0080'").reset_index(drop=True)
    pd.testing.assert_frame_equal(evaluate(alone).tables["locations"], whole, check_dtype=False)


def test_on_a_simulated_plant_the_band_holds_and_the_plan_misses_fewer():
    found = outcomes(simulate(3_000))
    assert np.nanmean(found["held"]) == pytest.approx(0.9, abs=0.025)
    assert found["plan"].sum() < found["code"].sum() / 2


def test_faster_corrosion_shortens_every_interval_in_proportion():
    case = line({"a": [9.4, 9.1, 8.4, 8]})
    now, faster = evaluate(case), evaluate(case.with_settings(rate_factor=2))
    for name in ("code_due", "model_due"):
        assert years_to(of(faster, name)["a"]) - 12 == pytest.approx((years_to(of(now, name)["a"]) - 12) / 2, abs=0.005)
    assert "2 times as fast" in faster.verdict


def test_what_if_names_the_locations_that_will_not_last():
    case = line({"lost": [8, 7], "close": [6.5, 6.5], "sound": [12, 12], "grown": [8, 12]}, last_until=day(17))
    result = evaluate(case, what_if=True)
    table = result.tables["short_lived"].set_index("cml")
    assert table["outlook"].to_dict() == {"lost": "Will not last", "close": "May not last", "grown": "May not last"}
    assert table["worn_out"]["lost"] == day(16)
    assert evaluate(case.with_settings(last_until=day(15)), what_if=True).values["will_not_last"] == 0
    later = evaluate(result.suggestions[0].apply())
    assert (later.values["as_of"], later.values["overdue"]) == (day(17), 2)


def test_a_location_opens_as_a_jc_case():
    plan = evaluate(load_case("one-line-by-hand")).detail
    case = jc_case(plan, 0)
    means = {row["name"]: row["mean"] for row in case.rows("variables")}
    assert means == {"wall": 8.4, "rate": 0.25, "required": 6.4, "t": 2}
    values = evaluate(case.with_settings(simulation="none")).values
    assert 0 < values["crossing"] < 8
    assert (values["failure_means"], values["frequency_now"], values["yearly_probability"]) == ("limit", None, None)
    assert jc_case(evaluate(line({"a": [9]})).detail, 0) is None


@pytest.mark.parametrize(
    ("table", "cells", "words"),
    [
        ("readings", {"date": "31/31/2020"}, "row L / a / 31/31/2020, column date"),
        ("readings", {"date": "3/4/2020"}, "can be read two ways"),
        ("readings", {"thickness": 0}, f"row L / a / {day(12)}, column thickness: Found “0”"),
        (
            "equipment",
            {"required": None},
            "row L, column required: There is no required wall for 1 location of this tag: “a”",
        ),
        ("equipment", {**STEEL, "allowable": 20_000}, "all three strengths in one unit"),
    ],
)
def test_refusals_name_the_place(table, cells, words):
    assert words in refusal(line({"a": [9, 8]}).with_cells(table, 1, cells))


@pytest.mark.parametrize("wall", [3, 7, 20])
def test_a_wall_with_no_rate_has_the_damage_factor_of_a_rate_of_0_as_a_lower_bound(wall):
    result = evaluate(line({"a": [wall], "sound": [20, 20]}, 14, STEEL, {"a": {"circuit": "Boot"}}))
    expected = plain.damage_factor(wall, 0, 2, 6, STEEL.values(), "low", [0] * 4)
    assert of(result, "damage_factor")["a"] == pytest.approx(expected)
    assert result.tables["equipment"]["damage_factor"][0] == pytest.approx(expected)
    assert "damage_factor_is_lower_bound" in [each.code for each in result.warnings]


def test_one_reading_and_a_typed_rate_get_no_model_date():
    """4 mm at 0.1 mm a year last 40 years, so the class's 10 years set the date."""
    result = evaluate(line({"a": [10]}, 14, locations={"a": {"rate": 0.1}}), what_if=True)
    assert (of(result, "life")["a"], of(result, "due")["a"]) == (pytest.approx(40), "2033-12-31")
    assert result.tables["locations"][["model_due", "model_rate", "probability"]].isna().all(axis=None)
    assert (result.values["overdue"], result.warnings) == (0, [])


def test_a_typed_rate_does_not_silence_the_model_where_a_rate_is_measured():
    assert of(evaluate(line({"a": [10, 8]}, locations={"a": {"rate": 0.01}})), "set_by") == {"a": "Model"}


@pytest.mark.parametrize(("until", "lost"), [(15, 0), (17, 1)])
def test_the_date_to_last_until_and_its_count_need_no_what_if(until, lost):
    values = evaluate(line({"a": [8, 7]}, last_until=day(until))).values
    assert (values["last_until"], values["will_not_last"]) == (day(until), lost)
