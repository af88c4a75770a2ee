"""No edit is lost or misread."""

import json

import pytest
from playwright.sync_api import expect

from ..oracles import tank_score


def saved(visitor):
    return json.loads(visitor.download("Case file"))["tables"]


@pytest.mark.with_charts
def test_fast_edits_all_arrive(tank):
    typed = ["4,5", "3.50", "45e-1", "5", "3", "4", "4.25", "1.1"]
    tank.select("scores", 0, 1)
    for text in typed:
        tank.type(text)
    tank.settle()
    values = [4.5, 3.5, 4.5, 5, 3, 4, 4.25, 1.1]
    score = tank_score({(f"U1.{row}", "E1"): value for row, value in enumerate(values, 1)})
    expect(tank.figure("Grey score")).to_have_text(f"{score:.3f}")
    assert [row["E1"] for row in saved(tank)["scores"][:8]] == typed


@pytest.mark.with_charts
def test_an_open_cell_survives_a_change_of_tab_or_page(tank):
    tank.select("scores", 2, 1).type("5", commit=None).tab("Indicators").tab("Scores")
    tank.select("scores", 2, 2).type("5", commit=None).go("AHP weights").go("Grey correction")
    expect(tank.figure("Grey score")).to_have_text(f"{tank_score({('U1.3', 'E1'): 5, ('U1.3', 'E2'): 5}):.3f}")


def test_a_reload_restores_every_page(tank):
    tank.edit("scores", 2, 1, "5").go("Prediction").fill("Confidence", "80%")
    tank.page.reload()
    expect(tank.text("80% interval")).to_be_visible()
    expect(tank.button("Undo")).to_be_disabled()  # it must not lead back to the sample
    tank.settle().go("Grey correction")
    expect(tank.figure("Grey score")).to_have_text(f"{tank_score({('U1.3', 'E1'): 5}):.3f}")


def test_reset_can_be_undone_and_each_case_keeps_its_own_undo(tank):
    edited = f"{tank_score({('U1.3', 'E1'): 5}):.3f}"
    expect(tank.edit("scores", 2, 1, "5").click("Reset").figure("Grey score")).to_have_text("2.857")
    expect(tank.cell("scores", 2, 1)).to_have_text("2.5")
    expect(tank.click("Undo").figure("Grey score")).to_have_text(edited)
    expect(tank.click("Open").click("as printed").figure("Grey score")).to_have_text("3.336")
    expect(tank.button("Undo")).to_be_disabled()
    tank.click("Open").page.get_by_role("region", name="Your cases").get_by_role("button").first.click()
    expect(tank.settle().figure("Grey score")).to_have_text(edited)
    expect(tank.click("Undo").figure("Grey score")).to_have_text("2.857")


@pytest.mark.with_charts
def test_an_invalid_case_shows_its_problems_and_no_figure(tank):
    tank.select("scores", 4, 3).type("15").type("two").settle()
    expect(tank.text("Scores, row U1.5, column E3")).to_be_visible()
    expect(tank.text("Scores, row U1.6, column E3")).to_be_visible()
    expect(tank.page.get_by_test_id("stMetric")).to_have_count(0)
    expect(tank.page.get_by_test_id("stPlotlyChart")).to_have_count(0)
    tank.select("scores", 4, 3).type("2").type("1").settle()
    expect(tank.figure("Grey score")).to_have_text("2.857")


def test_renaming_and_deleting_carry_through(tank):
    tank.tab("Indicators").edit("indicators", 0, 0, "SM").delete_row("indicators", 4)
    tank.tab("Settings").fold("Experts").edit("experts", 0, 0, "Inspector").delete_row("experts", 1)
    tables = saved(tank)
    assert tables["comparisons"][0]["a"] == "SM"
    assert len(tables["comparisons"]) == 10
    assert len(tables["scores"]) == 25
    assert list(tables["scores"][0])[:3] == ["indicator", "Inspector", "E3"]
    expect(tank.figure("Grey score")).to_be_visible()


def test_a_new_expert_gets_a_column(visitor, server):
    visitor.visit(f"{server.url}/fuzzy").tab("Settings").fold("Experts").paste("experts", 0, 0, "Panel mean\nAuditor")
    visitor.tab("Scores").edit("scores", 0, 3, "9")
    assert saved(visitor)["scores"][0] == {"indicator": "flammability", "Panel mean": 5, "Auditor": "9"}


def test_the_mirror_cell_follows_and_a_suggestion_can_be_applied(visitor, server):
    visitor.visit(f"{server.url}/ahp").edit("matrix", 0, 4, "1/9")
    expect(visitor.cell("matrix", 3, 1)).to_have_text("9")
    expect(visitor.text("Inconsistent")).to_be_visible()
    visitor.edit("matrix", 3, 1, "8")
    expect(visitor.cell("matrix", 0, 4)).to_have_text("1/8")
    before = float(visitor.figure("consistency ratio").inner_text())
    visitor.click("Set to")
    assert float(visitor.figure("consistency ratio").inner_text()) < before / 2


def test_the_chosen_expert_stays_chosen(visitor, server):
    visitor.visit(f"{server.url}/ahp").click("Open").click("Choosing a tank inspection")
    visitor.choose("Judged by", "Operations").tab("Settings").tab("Comparisons")
    expect(visitor.cell("matrix", 0, 2)).to_have_text("3")  # Inspection judged it 5
