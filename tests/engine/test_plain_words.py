"""A manager meets no code: labels in place of symbols, and the page's own names in messages."""

from engine import evaluate, load_case
from engine.methods import get_method
from engine.shared.drivers import driver_names, what_would_change

from ..cases import case, rows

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
    alike = case(
        "ahp",
        indicators=rows("id weight", ("Cost", 0.13), ("Safety", 0.7), ("Time", 0.17)),
        ratings=rows("alternative Cost Safety Time", *((name, 1, 1, 1) for name in "ABC")),
    )
    assert what_would_change(evaluate(alike, what_if=True)) == ["There is no change to suggest for this case."]
