"""The first screen: a verdict, a chart, and levers that edit the case like any edit."""

import math

import pytest
from playwright.sync_api import expect

from engine import load_case
from engine.files.links import read_link, self_contained_link
from ui.routes import METHOD_PAGES


def is_on_first_screen(part):
    box = part.bounding_box()
    return box["y"] >= 0 and box["y"] + box["height"] <= 900 and box["x"] + box["width"] <= 1440


def labels(visitor):
    return visitor.page.get_by_test_id("stSlider").get_by_test_id("stWidgetLabel").all_inner_texts()


@pytest.mark.parametrize("name", METHOD_PAGES)
@pytest.mark.with_charts
def test_the_first_screen_has_the_verdict_a_whole_chart_the_levers_and_a_suggestion(visitor, server, name):
    page = visitor.visit(f"{server.url}/{name}").page
    chart, sliders = page.get_by_test_id("stPlotlyChart").first, page.get_by_test_id("stSlider")
    expect(chart.locator(".main-svg").first).to_be_visible()
    expect(sliders.nth(1)).to_be_visible()
    assert sliders.count() <= 4
    assert all(map(is_on_first_screen, (page.locator("h3").first, chart, *sliders.all(), visitor.button("Apply"))))


def test_a_lever_edits_the_case_and_undo_takes_it_back(visitor, server):
    visitor.visit(self_contained_link(load_case("corroding-wall"), server.url))
    before = labels(visitor)
    visitor.slide("Age", 1)
    expect(visitor.position("Age")).to_have_text("11")
    # The margin is 12 − 0.2 t − 6, with spreads of 0.5, 0.05 t and 0.4.
    expect(visitor.figure("Reliability index")).to_have_text(f"{3.8 / math.hypot(0.5, 0.55, 0.4):.3f}")
    assert next(row for row in read_link(visitor.link()).rows("variables") if row["name"] == "t")["mean"] == 11
    visitor.click("Undo")
    expect(visitor.position("Age")).to_have_text("10")
    expect(visitor.figure("Reliability index")).to_have_text(f"{4 / math.hypot(0.5, 0.5, 0.4):.3f}")
    assert labels(visitor) == before


def test_levers_stay_in_place_although_another_unit_becomes_the_weakest(visitor, server):
    before = labels(visitor.visit(f"{server.url}/prediction"))
    visitor.slide("Spares for Reflux pump", 2)
    expect(visitor.text("of it from Reflux pump")).to_have_count(0)
    assert labels(visitor) == before
    visitor.fill("Mission time", "9")
    expect(visitor.position("Mission time")).to_have_text("9")
    expect(visitor.position("Spares for Reflux pump")).to_have_text("2")
    assert labels(visitor) == before


@pytest.mark.with_charts
def test_a_dragged_lever_keeps_a_typed_edit_and_restores_the_scores_on_its_way_back(tank):
    typed = read_link(tank.edit("scores", 0, 1, "4").link())
    box = tank.lever("Score of U1.3").bounding_box()
    tank.page.mouse.click(box["x"] + box["width"] - 12, tank.position("Score of U1.3").bounding_box()["y"] + 28)
    moved = read_link(tank.settle().link())
    assert moved.rows("scores")[0] == typed.rows("scores")[0]
    assert moved.rows("scores")[2] != typed.rows("scores")[2]
    while tank.position("Score of U1.3").inner_text() != "1.9":
        tank.slide("Score of U1.3", -1)
    assert read_link(tank.link()) == typed


def test_the_title_is_edited_in_place_and_the_notes_are_one_click_away(tank):
    expect(tank.text("fifth grade is a copy")).to_have_count(0)
    tank.click("Rename").fill("Title of the case", "North tank")
    expect(tank.page.locator("h1")).to_have_text("North tank")
    notes = tank.click("Notes").page.get_by_role("textbox", name="Notes on this case")
    assert "fifth grade is a copy" in notes.input_value()
    notes.fill("Surveyed in May.")
    tank.page.locator("h1").click()
    shared = read_link(tank.settle().link())
    assert (shared.title, shared.notes) == ("North tank", "Surveyed in May.")
