"""A manager meets no code: labels in place of symbols, and the page's own names in messages."""

import io
from dataclasses import replace

import openpyxl
import pytest

from engine import InputError, evaluate, load_case
from engine.files.workbook import write_workbook
from engine.methods import get_method
from engine.model.attachments import attach
from engine.model.headline_changes import headline_changes
from engine.model.places import in_words
from engine.shared.drivers import driver_names, what_would_change
from engine.text.wording import amount, measure

from ..cases import case, read_case_data, rows
from .methods.walls import line

TANK = load_case("lpg-tank").with_settings(simulation="none", sweep_points=5)


def sliders(result):
    return [lever.label for lever in get_method(result.method).levers(result.detail)]


def relabelled(*labels):
    variables = ({**row, "label": label} for row, label in zip(TANK.rows("variables"), labels, strict=True))
    return TANK.with_table("variables", variables)


def test_labels_reach_the_words_and_leave_names_and_figures_alone():
    labelled, bare = evaluate(TANK, what_if=True), evaluate(relabelled(None, None, None), what_if=True)
    assert sliders(labelled)[:3] == ["Strength (kN)", "Permanent load (kN)", "Strength: standard deviation (kN)"]
    assert sliders(bare)[:3] == ["Mean of S (kN)", "Mean of E (kN)", "Standard deviation of S (kN)"]
    assert (driver_names(labelled.tables["drivers"])[0], driver_names(bare.tables["drivers"])[0]) == (
        "Strength",
        "Mean of S",
    )
    assert "the mean of “Strength” must rise" in labelled.suggestions[0].text
    assert labelled.values == bare.values
    for name, table in bare.tables.items():
        assert (
            labelled.tables[name]
            .drop(columns="label", errors="ignore")
            .equals(table.drop(columns="label", errors="ignore"))
        )


def test_variables_with_one_label_can_be_told_apart():
    assert sliders(evaluate(relabelled("E", None, "E")))[:2] == ["E (S) (kN)", "Mean of E (kN)"]
    assert {"Load (E) (kN)", "Load (C) (kN)"} < set(sliders(evaluate(relabelled("Strength", "Load", "Load"))))


def test_an_indicator_that_has_only_a_code_is_named_with_its_group():
    result = evaluate(load_case("vinyl-chloride-tank"), what_if=True)
    assert "Score of U1.3 in Safety management" in sliders(result)
    assert "Weight of U1.3 in Safety management" in sliders(result)
    assert "Scores of U1.3 in Safety management" in driver_names(result.tables["drivers"])
    assert "Scores of U1.3" in list(result.tables["drivers"]["input"])


def test_no_driver_is_named_where_nothing_moves():
    # A lone option has the whole share, whatever the weights.
    weights = {"Cost": 0.13, "Safety": 0.7, "Time": 0.17}
    alike = case("ahp", indicators=rows("id weight", *weights.items()), alternatives=rows("name", "A"))
    assert what_would_change(evaluate(alike, what_if=True)) == ["There is no change to suggest for this case."]


def worded(bad):
    with pytest.raises(InputError) as caught:
        evaluate(bad)
    return [in_words(problem, get_method(bad.method), get_method) for problem in caught.value.problems]


def test_a_problem_in_an_attached_case_or_a_scenario_is_placed_by_labels():
    broken = TANK.with_cells("variables", 1, {"std": -1}).with_settings(simulation="monte_karlo")
    plant = case("register", equipment=rows("tag generic_frequency", ("V-1", 1e-4)))
    plant = attach(get_method("register").slots, plant, "Tank", broken, ["V-1"])
    assert worded(plant) == [
        "Attached case “Tank”: Settings, Check by simulation: “monte_karlo” is not one of the choices. "
        "Did you mean “Monte Carlo”?",
        "Attached case “Tank”: Variables, row S, column Standard deviation: Found “-1”. Enter a number of at least 0.",
    ]
    warning = evaluate(replace(TANK, scenarios={"Odd": broken}, baseline="Odd")).warnings[-1]
    assert "Settings, Check by simulation: " in warning.message


def test_a_headline_is_not_subtracted_across_currencies():
    def plant(currency, cost):
        equipment = rows("tag generic_frequency consequence", ("V-1", 0.01, cost))
        return evaluate(case("register", {"currency": currency}, equipment=equipment))

    euros = plant("EUR", 100_000)
    assert headline_changes(euros, plant("EUR", 150_000), get_method)["Risk of the plant"] == "+500"
    assert headline_changes(euros, plant("USD", 150_000), get_method)["Risk of the plant"] == "was 1,000 EUR per year"


def test_nor_across_units_or_variables():
    def change(other):
        return headline_changes(evaluate(TANK), evaluate(other), get_method)["Value that gives β = 3"]

    assert change(TANK.with_cells("variables", 1, {"unit": "kip"})).startswith("was 20.4")
    assert change(TANK.with_settings(sweep_variable="E", sweep_start=5, sweep_stop=12)).startswith("was 20.4")


def test_typed_figures_are_numbers_in_the_workbook_and_names_stay_text():
    typed = case(
        "prediction",
        {"mission_hours": "1e3", "confidence": "95%"},
        units=rows("name failures hours common_cause", ("007", "2", "52000,5", "1/10")),
    )
    data = write_workbook(typed, evaluate(typed))
    book = openpyxl.load_workbook(io.BytesIO(data))
    cells = dict(zip(*book["units"].values, strict=True))
    assert [cells[name] for name in ("name", "failures", "hours", "common_cause")] == ["007", 2, 52000.5, "1/10"]
    assert dict(book["settings"].values)["confidence"] == 0.95
    assert evaluate(read_case_data(data)).values == evaluate(typed).values


def test_small_measures_and_single_things():
    assert [measure(0.25 / 25.4), measure(0.5), measure(2e-5)] == ["0.00984", "0.5", "2.00 × 10⁻⁵"]
    assert [amount("1", "failure"), amount("1.5", "failure")] == ["1 failure", "1.5 failures"]


def test_overdue_locations_are_named_beside_a_thin_one():
    verdict = evaluate(line({"a": [7, 5.5], "b": [9, 7], "c": [20, 20]}, as_of=14)).verdict
    assert "L / a is below its required wall" in verdict
    assert "1 other is overdue: L / b" in verdict


def test_the_worst_tag_s_headline_has_its_own_mean_time():
    events = rows("tag date", ("A", "2020-01-10"), ("A", "2020-02-20"), ("B", "2020-03-01"))
    log = case("failures", {"start": "2020-01-01", "end": "2020-04-10"}, events=events, assets=rows("tag", "A", "B"))
    assert evaluate(log).headlines[0].note == "2 of 3, one every 1,200 h"  # 100 days and two failures


def test_wear_out_points_to_the_costs_until_they_are_given():
    worn = case("failures", lives=rows("hours failed", *((hours, "yes") for hours in range(100, 108))))
    assert evaluate(worn).verdict.endswith("enter the two costs under Settings.")
    costed = worn.with_table("groups", rows("name planned_cost failure_cost", ("All", 1, 10)))
    assert "costs" not in evaluate(costed).verdict
