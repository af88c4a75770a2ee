"""Production availability, from a case to its figures and words."""

import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from scipy.stats import gamma

from benchmarks.plain_train import two_units
from engine import evaluate, load_case
from engine.methods import get_method
from engine.methods.availability import METHOD
from engine.methods.prediction.sending import new_train, without_repair_time
from engine.model.changes import changes_of

from ...cases import case, codes, column, evaluated, refusal, rows

SETTINGS = {"rate": 10, "margin": 100, "currency": "€"}
NAMEPLATE = 10 * 8_766
PUMP = {"name": "Pump", "mtbf": 990, "repair_hours": 10}
SECTIONS = rows("name capacity buffer_hours", ("A", 1.5, 20), ("B",))
LOG = case(
    "failures",
    {"start": "2023-01-01", "end": "2024-01-01"},
    assets=rows("tag group", ("P-1", "Pumps"), ("P-2", "Pumps"), ("F-1", "Fans")),
    events=rows("tag date down_hours", ("P-1", "2023-02-01", 20), ("P-2", "2023-06-01", 40), ("F-1", "2023-03-01")),
)
PUMP_HOURS = 2 * 8_760 - 60


def train(*units, **tables):
    return case("availability", SETTINGS, units=list(units), **tables)


def following(*units, **tables):
    return replace(train(*({"case": "Log", "group": "Pumps", **unit} for unit in units), **tables), cases={"Log": LOG})


def with_tank(*options):
    return train(
        PUMP | {"section": "A"}, PUMP | {"name": "Dryer", "section": "B"}, sections=SECTIONS, options=list(options)
    )


def message(result, code):
    return next(notice.message for notice in result.notices if notice.code == code)


def test_the_verdict_gives_the_loss_its_place_and_the_best_buy():
    options = rows("name cost unit count repair_hours", ("Spare", 50_000, "Pump", 2), ("Kit", 3_000, "Pump", None, 5))
    result = evaluate(train(PUMP, options=options))
    gains = {"Kit": (0.01 - 5 / 995) * NAMEPLATE, "Spare": (0.01 - 0.01**2) * NAMEPLATE}
    assert result.values["lost_money"] == pytest.approx(0.01 * NAMEPLATE * 100)
    assert column(result, "options", "gain_tonnes") == pytest.approx(gains)
    assert column(result, "options", "payback_years")["Spare"] == pytest.approx(500 / gains["Spare"])
    assert result.verdict.startswith(
        "The train is 99.0% available, and loses 877\u00a0t a year, worth €87,700; one year in ten,"
    )
    assert result.verdict.endswith("The costliest unit is Pump. The best buy is “Kit”, which pays back in 25 days.")


def test_a_bad_year_is_that_of_a_poisson_number_of_exponential_stops():
    # With one short stop a year, P(more than x repairs' worth) = Σ e⁻¹ / n! × P(Gamma(n) > x), which is 0.1 at 2.9.
    result = evaluate(train(PUMP | {"mtbf": 8_766, "repair_hours": 1}))
    assert result.values["bad_year"] * 8_766 == pytest.approx(2.9, rel=0.06)
    assert "nine years in ten it loses nothing" in evaluate(train(PUMP | {"mtbf": 500_000})).verdict


def test_the_sample_to_check_by_hand_gives_the_figure_in_its_notes():
    sample, loss = load_case("two-units-one-tank"), two_units((1_000, 20), (600, 30), 24)
    values = evaluated(sample).values
    assert f"{1 - loss:.4f}" in sample.notes
    assert values["loss"] == pytest.approx(loss, abs=3 * values["loss_error"])


def test_the_case_of_format_1_opens():
    result = evaluate(load_case(Path(__file__).parents[2] / "format_1" / "availability.json"))
    # The pump follows two failures of 30 hours in 8,700, and the dryers lose their mean share of downtime.
    assert result.values["loss_without_buffers"] == pytest.approx(1 - 3_480 / 3_510 * 0.99)


def test_the_figures_are_the_same_in_another_process_on_one_core():
    script = (
        "from engine import *; r = evaluate(load_case('two-units-one-tank')); print(r.values, r.tables['units'].values)"
    )
    settings = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "7"}
    root, result = Path(__file__).parents[3], evaluated(load_case("two-units-one-tank"))
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=root, env=os.environ | settings, text=True)
    assert printed == f"{result.values} {result.tables['units'].values}\n"


def test_the_verdict_names_a_bottleneck_that_costs_more_than_any_unit():
    def verdict(capacity):
        return evaluate(train(PUMP | {"section": "A"}, sections=rows("name capacity", ("A", capacity)))).verdict

    assert "The largest cause is the capacity of A." in verdict(0.8)
    assert "capacity" not in verdict(0.995)


def test_the_verdict_does_not_choose_between_equal_units():
    verdict = evaluate(train(PUMP, PUMP | {"name": "Fan"}, PUMP | {"name": "Valve", "mtbf": 1_000})).verdict
    assert verdict.endswith("The costliest units are Fan and Pump, about equally.")


def test_a_slow_payback_is_not_held_against_options_with_no_cost():
    options = rows("name unit cost count repair_hours", ("Dear", "Pump", 1e7, None, 9), ("Spare", "Pump", None, 2))
    assert "Even the best option with a cost, “Dear”" in evaluate(train(PUMP, options=options)).verdict


def test_a_loss_that_was_seldom_seen_is_called_rough():
    rare = PUMP | {"section": "A", "mtbf": 1e9}
    result = evaluate(train(rare, rare | {"name": "Dryer", "section": "B"}, sections=SECTIONS))
    assert "loses roughly" in result.verdict
    assert result.verdict.endswith("cannot tell which unit costs most.")
    assert result.headlines[2].note == "under one in ten has a loss"


def test_a_new_seed_is_seldom_news():
    kit = {"name": "Kit", "unit": "Dryer", "repair_hours": 5}
    # Its payback lies on the edge between 7 and 8 months.
    plant = with_tank(kit | {"cost": column(evaluate(with_tank(kit)), "options", "gain_money")["Kit"] * 7.5 / 12})
    first, *others = (evaluate(plant.with_settings(seed=seed)) for seed in range(9))
    changes = [changes_of(first, other, get_method) for other in others]
    figures = [figure for each in changes for figure in each.figures]
    assert {"Bad year", "Best payback"} <= {figure.label for figure in figures}
    assert sum(figure.remark != "within the sampling error" for figure in figures) <= 2
    assert not any(each.moved for each in changes)
    slower = changes_of(first, evaluate(plant.with_cells("units", 2, {"repair_hours": 13})), get_method)
    assert {figure.label: figure.direction for figure in slower.figures}["Bad year"] == "worse"


def test_options_that_are_equally_good_buys_are_named():
    options = rows("name cost unit count", ("A", 100, "Pump", 2), ("B", 100, "Fan", 2), ("C", 110, "Fan", 3))
    result = evaluate(train(PUMP, PUMP | {"name": "Fan"}, options=options))
    assert message(result, "close_call") == "“A” and “B” are about equally good buys."


def test_several_doubtful_rates_are_one_warning():
    result = evaluate(train(PUMP | {"failures": 0.5}, PUMP | {"name": "Fan", "failures": 2}))
    (warning,) = result.warnings
    assert "Pump rests on evidence worth 0.5 failures" in warning.message
    assert "The same doubt about Fan" in warning.message


def test_a_gain_that_is_too_small_to_tell_is_never_the_best_buy():
    noise = {"name": "Free trifle", "cost": 0, "unit": "Pump", "mtbf": 990.5}
    result = evaluate(with_tank(noise, {"name": "Tank", "cost": 9e9, "section": "A", "buffer_hours": 60}), what_if=True)
    assert column(result, "options", "remark")["Free trifle"] == "Too small to tell"
    assert result.tables["options"]["payback_years"].isna().tolist() == [False, True]
    assert "Even the best option, “Tank”, takes" in result.verdict
    assert [each.name for each in result.suggestions] == ["Tank"]
    assert evaluate(with_tank(noise)).verdict.endswith("No listed option shows a gain.")


def test_where_no_loss_is_seen_the_loss_is_a_bound():
    rare = PUMP | {"section": "A", "mtbf": 1e6}
    huge = {"name": "Huge", "section": "A", "buffer_hours": 2_000}
    result = evaluate(train(rare, sections=[SECTIONS[0] | {"buffer_hours": 1_000}, SECTIONS[1]], options=[huge]))
    assert result.values["loss"] == pytest.approx(3 * 10 / (result.values["years"] * 8_766))
    assert "loses at most" in result.verdict
    assert "loss_is_bound" in codes(result)
    assert result.values["best_option"] is None
    assert 0 < column(evaluate(train(rare, sections=SECTIONS, options=[huge])), "options", "loss")["Huge"] < 1e-7


def test_rows_of_one_name_are_one_option_and_applying_it_gives_its_loss():
    options = rows("name cost unit mtbf count", ("Both", 100, "Pump", 5_000), ("Both", 50, "Fan", None, 3), ("Both", 7))
    plant = following({"name": "Pump"}, {"name": "Fan", "count": 2}, options=options)
    result = evaluate(plant, what_if=True)
    up = PUMP_HOURS / 2.5 / (PUMP_HOURS / 2.5 + 30)
    loss = 1 - 5_000 / 5_030 * (up**3 + 3 * up**2 * (1 - up))
    assert result.tables["options"].loc[0, ["cost", "loss"]].tolist() == pytest.approx([157, loss])
    applied = result.suggestions[0].apply()
    assert not applied.rows("options")
    assert evaluate(applied).values["loss"] == pytest.approx(loss)


def test_with_no_options_the_what_if_tries_a_spare_a_repair_and_a_day_of_storage():
    result = evaluated(load_case("two-units-one-tank"), what_if=True)
    gains, now = column(result, "trials", "gain_tonnes"), two_units((1_000, 20), (600, 30), 24)
    expected = {
        "One more day of storage after Reaction": now - two_units((1_000, 20), (600, 30), 48),
        "Half the repair time for Column": now - two_units((1_000, 20), (600, 15), 24),
    }
    assert {name: gains[name] / 20 / 8_766 for name in expected} == pytest.approx(expected, rel=0.05)
    assert len(gains) == 6
    assert [each.name for each in result.suggestions] == ["One more spare for Column", *reversed(expected)]


@pytest.mark.parametrize(
    ("unit", "capacity", "name", "gain"),
    [
        (PUMP, 0.8, "A and B", 0.08 * 0.99),
        (PUMP | {"count": 2, "partial": "yes"}, 1, "A", 0.05 * 2 * 0.99 * 0.01),  # One of the two is down.
    ],
)
def test_the_what_if_tries_more_capacity_where_it_can_gain(unit, capacity, name, gain):
    sections = rows("name capacity", ("A", capacity), ("B", capacity))
    result = evaluate(train(unit | {"section": "A"}, sections=sections), what_if=True)
    name = f"10% more capacity for {name}"
    assert column(result, "trials", "gain_tonnes")[name] == pytest.approx(gain * NAMEPLATE)
    applied = next(each for each in result.suggestions if each.name == name).apply()
    assert evaluate(applied).values["loss"] == pytest.approx(result.values["loss"] - gain)


@pytest.mark.parametrize("margin", [0, 1e-310])
def test_a_margin_of_nothing_gives_tonnes_and_no_payback(margin):
    options = rows("name cost unit count", ("Spare", 50_000, "Pump", 2))
    result = evaluate(train(PUMP, options=options).with_settings(margin=margin), what_if=True)
    assert (result.values["lost_tonnes"], result.values["lost_money"]) == pytest.approx((0.01 * NAMEPLATE, 0))
    assert result.tables["options"]["payback_years"].isna().all()


def test_a_lever_that_reaches_an_option_s_value_leaves_a_valid_case():
    plant = with_tank({"name": "Tank", "section": "A", "buffer_hours": 48})
    tank = next(iter(METHOD.levers(evaluate(plant).detail)))
    assert tank.apply(plant, 36).rows("options")
    assert evaluate(tank.apply(plant, 48)).tables["options"].empty


def test_rows_that_follow_one_group_move_together_within_its_interval():
    result = evaluate(following({"name": "Feed"}, {"name": "Reflux", "repair_hours": 10}))
    rates = gamma.ppf([0.05, 0.95], 2.5) / PUMP_HOURS
    ends = (1 - 1 / (1 + 30 * rates) / (1 + 10 * rates)) * NAMEPLATE
    assert result.tables["few_failures"].loc[0, ["least_tonnes", "most_tonnes"]].tolist() == pytest.approx(ends)
    assert "Feed and Reflux rests on 2 failures" in next(each.message for each in result.warnings)
    assert "the repair time of Reflux is as typed" in message(result, "source")


@pytest.mark.parametrize(
    ("plant", "code"),
    [
        (train(PUMP | {"repair_hours": 1_000}), "slow_repair"),
        (train(PUMP | {"section": "A"}, sections=rows("name capacity", ("A", "90%"))), "below_nameplate"),
        (train(PUMP | {"count": 2, "standby": "yes"}), "sparing_unused"),
        (train(PUMP | {"count": 2, "required": 1, "start_probability": 0.9}), "sparing_unused"),
        (train(PUMP, options=rows("name unit count cost", ("A", "Pump", 2, 9), ("B", "Pump", 3))), "cost_missing"),
    ],
)
def test_what_is_odd_is_a_warning(plant, code):
    assert [each.code for each in evaluate(plant).warnings] == [code]


@pytest.mark.parametrize(
    ("capacities", "is_warned"), [((1, 1.2, 1), True), ((1.1, 1.2, 1), False), ((1, 1, 0.8), False)]
)
def test_a_tank_cannot_refill_if_anything_before_it_is_the_bottleneck(capacities, is_warned):
    sections = rows("name capacity buffer_hours", *zip("ABC", capacities, (0, 10, 0), strict=True))
    assert ("buffer_cannot_refill" in codes(evaluate(train(PUMP | {"section": "A"}, sections=sections)))) == is_warned


@pytest.mark.parametrize(
    ("plant", "expected"),
    [
        (train(PUMP, sections=SECTIONS), "row Pump, column section: This is blank. Enter A or B."),
        (train(PUMP | {"section": "C"}, sections=SECTIONS), "row Pump, column section: “C” is not in the table"),
        (train(PUMP | {"section": "A"}, sections=SECTIONS[:1]), "row A, column buffer_hours: A tank after the last"),
        (train(PUMP | {"mtbf": None}), "row Pump, column mtbf: This is blank."),
        (following({"name": "P", "group": "Pump"}), "row P, column group: “Log” has no group “Pump”. Did you mean"),
        (following({"name": "F", "group": "Fans"}), "row F, column repair_hours: In “Log”, “Fans” has no repair time"),
        (with_tank({"name": "X", "cost": 5, "unit": "Pump"}), "row X: This option changes nothing."),
        (with_tank({"name": "X", "section": "A", "buffer_hours": 20}), "row X: This option changes nothing"),
        (with_tank({"name": "X", "section": "A", "count": 2}), "row X, column count: This belongs to a unit."),
        (with_tank({"name": "X", "section": "B", "buffer_hours": 5}), "row X, column buffer_hours: A tank after"),
        (with_tank(*rows("name unit count", ("X", "Pump", 2), ("X", "Pump", 3))), "gives “Pump” another value"),
        (train(PUMP | {"count": 3}, options=rows("name unit count", ("X", "Pump", 1))), "Found 1, but 3 are needed"),
        (train(*(PUMP | {"name": at} for at in range(501))), "It has 501 rows; the limit is 500."),
        (
            with_tank().with_cells("units", 2, {"count": 50, "mtbf": 0.01, "repair_hours": 0.001}),
            "row Dryer, column mtbf: The train's units fail too often",
        ),
    ],
)
def test_bad_input_is_named_by_its_row(plant, expected):
    assert expected in refusal(plant)


def test_a_prediction_s_units_open_here_and_repair_changes_the_advice():
    units = rows(
        "name count required standby failures hours",
        ("Feed", 2, 1, "yes", 20, 50_000),
        ("Quench", 1, 1, None, 7, 50_000),
    )
    prediction = case("prediction", {"mission_hours": 8_766}, units=units)
    advice = evaluate(prediction, what_if=True)
    assert advice.values["best_spare"] == "Feed"
    assert "Repair could change" in advice.suggestions[0].text
    assert "repair_could_change" in {each.code for each in advice.warnings}
    assert "repair_could_change" not in codes(evaluate(prediction.with_settings(mission_hours=8), what_if=True))
    repaired = evaluate(new_train(prediction, advice.detail, SETTINGS, "24"), what_if=True)
    assert column(repaired, "units", "mtbf") == pytest.approx({"Quench": 50_000 / 7.5, "Feed": 50_000 / 20.5}, rel=1e-4)
    assert repaired.suggestions[0].name == "One more spare for Quench"
    assert "Quench rests on 7 failures" in message(repaired, "few_failures")


def test_a_prediction_s_row_goes_on_following_its_history_unless_it_has_a_prior():
    units = rows(
        "name case group prior_failures prior_hours",
        ("P", "Log", "Pumps"),
        ("Q", "Log", "Pumps", 2, 540),
        ("F", "Log", "Fans"),
    )
    prediction = replace(case("prediction", {"mission_hours": 8}, units=units), cases={"Log": LOG})
    detail = evaluate(prediction).detail
    opened = new_train(prediction, detail, SETTINGS, 6)
    assert without_repair_time(detail) == ["F"]
    assert [row.get("case") for row in opened.rows("units")] == ["Log", None, "Log"]
    result = evaluate(opened)
    assert column(result, "units", "mtbf") == pytest.approx({"P": PUMP_HOURS / 2.5, "Q": 18_000 / 4, "F": 8_760 / 1.5})
    assert column(result, "units", "repair_hours") == {"P": 30, "Q": 30, "F": 6}


@pytest.mark.parametrize("rate", [None, 0])
def test_a_missing_rate_is_asked_for_in_plain_words(rate):
    assert refusal(train(PUMP).with_settings(rate=rate)).endswith("Enter a number above 0.")
