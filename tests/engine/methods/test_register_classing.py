"""From a plant's own list, with no money in it, to a register that can be judged."""

import pytest

from engine import evaluate, load_case
from engine.methods.register.classing import (
    fluids_to_class,
    unknown_types,
    with_letter,
    with_letters_moved,
    with_type,
)

from ...cases import case, codes, column, refusal, rows
from ..files.importing import read

HEADER = "Tag No.,Equipment type,Medium,{},Qty,Isolatable section,Last inspection,Interval (months)\n"


@pytest.mark.parametrize(
    ("header", "tonnes"),
    [("Inventory (kg)", 2), ("Inventory lb", 0.90718474), ("Holdup (metric tons)", 2000), ("存量（吨）", 2000)],
)
def test_a_list_with_no_money_keeps_its_columns(header, tonnes):
    text = HEADER.format(header) + "C-1,塔,Chlorine,2000,2,Drying,14.03.2022,72\n"
    site = read(text.encode(), case("register"), "equipment").case
    (row,) = site.rows("equipment")
    assert row == {
        "tag": "C-1",
        "type": "塔",
        "fluid": "Chlorine",
        "inventory": pytest.approx(tonnes),
        "quantity": 2,
        "section": "Drying",
        "last_inspected": "2022-03-14",
        "interval_years": 6,
    }
    assert evaluate(site).values["total_frequency"] == pytest.approx(2 * 3.06e-5)


def test_a_type_is_classed_once_for_all_its_spellings():
    items = rows("tag type generic_frequency", ("A", "Kettle"), ("B", "KETTLE "), ("C", "Kettle", 1), ("D", "泵"))
    site = case("register", equipment=items)
    assert unknown_types(site) == [("Kettle", 2, None)]
    classed = with_type(site, "Kettle", "Exchanger")
    assert unknown_types(classed) == []
    assert evaluate(classed).values["total_frequency"] == pytest.approx(1 + 3 * 3.06e-5)


def test_a_classed_type_is_still_known_when_its_file_comes_again():
    file = b"Tag,Equipment type,Qty\nL-1,Flowline,10\n"
    classed = with_type(read(file, case("register"), "equipment").case, "Flowline", "Pipe")
    again = read(file, classed, "equipment").case
    assert again.rows("equipment") == classed.rows("equipment")
    result = evaluate(again)
    assert result.tables["sections"]["rupture"].tolist() == pytest.approx([10 * 6e-7])
    assert "starter_per_item" in codes(result)
    own = again.with_table("types", rows("name generic_frequency", ("Pipe", 1), ("flowline", 2)))
    assert evaluate(own).values["total_frequency"] == 20
    assert "“Pip” is not under Types" in refusal(with_type(again, "Flowline", "Pip"))


def test_only_fluids_that_decide_a_consequence_are_asked_about_and_finer_rules_are_left_alone():
    items = rows("tag fluid consequence", ("A", "Chlorine"), ("B", "chlorine"), ("C", "LPG"), ("D", "Air", 5))
    rules = rows("fluid inventory_from consequence_category", ("LPG", None, "B"), ("LPG", 10, "D"))
    site = case("register", equipment=[{**row, "type": "Pump"} for row in items], fluids=rules)
    assert fluids_to_class(site) == [("Chlorine", 2, None)]
    classed = with_letter(with_letter(site, "Chlorine", "A"), "Chlorine", "C")
    assert fluids_to_class(classed) == [("Chlorine", 2, "C")]
    assert column(evaluate(classed), "equipment", "consequence", "tag") == {"A": 1e6, "B": 1e6, "C": 1e7, "D": 5}


def test_letters_that_came_in_as_costs_move_to_the_category():
    site = case("register", equipment=rows("tag type consequence", ("A", "Pump", "c"), ("B", "Pump", 70)))
    assert column(evaluate(with_letters_moved(site)), "equipment", "consequence", "tag") == {"A": 1e6, "B": 70}


@pytest.mark.parametrize(("today", "review"), [("2027-11-30", "2026-12-01"), ("2040-06-01", "2039-12-01")])
def test_the_site_sample_has_every_part_of_the_scope_and_no_warning_in_any_year(monkeypatch, today, review):
    for module in ("engine.files.samples", "engine.shared.days"):
        monkeypatch.setattr(f"{module}.today", lambda: today)
    result = evaluate(load_case("pvc-site"))
    assert result.values["as_of"] == review
    assert set(result.tables["scope"]["scope"]) == {"now", "before", "at", "later", "undated"}
    assert 0 < result.values["intolerable"] < result.values["intolerable_at_turnaround"]
    assert not result.warnings
    assert "consequence_from_category" not in codes(result)
