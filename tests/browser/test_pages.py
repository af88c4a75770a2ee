"""Each page answers an edit with the right figure."""

import math

from playwright.sync_api import expect

from engine import load_case
from engine.files.links import self_contained_link

from ..oracles import tank_score


def open_sample(visitor, server, name, **settings):
    return visitor.visit(self_contained_link(load_case(name).with_settings(**settings), server.url))


def test_the_overview_recomputes_the_papers_and_leads_to_each_page(visitor, server):
    visitor.visit(server.url).fold("Published against")
    expect(visitor.page.get_by_role("row", name="Grey score of the tank")).to_contain_text("3.3352.857")
    visitor.page.get_by_test_id("stPageLink").filter(has_text="JC failure probability").click()
    expect(visitor.figure("Reliability index")).to_have_text("2.255")


def test_fuzzy(visitor, server):
    visitor.visit(f"{server.url}/fuzzy")
    expect(visitor.text("higher is safer")).to_be_visible()
    # Heat of reaction weighs 1/2 · 3/4 · 2/3, and moves from a graded 2/3 to 1.
    expect(visitor.edit("scores", 4, 2, "10").figure("Inherent-safety score")).to_contain_text(f"{0.612 + 1 / 12:.3f}")


def test_jc(visitor, server):
    open_sample(visitor, server, "corroding-wall")
    expect(visitor.text("β falls to the target of 3 in year 15.1")).to_be_visible()
    visitor.edit("variables", 1, 2, ".3")
    expect(visitor.figure("Reliability index")).to_have_text(f"{3 / math.hypot(0.5, 0.5, 0.4):.3f}")
    visitor.edit("mechanisms", 0, 1, "wall - rat*t")
    expect(visitor.text("Did you mean “rate”?")).to_be_visible()


def test_a_long_simulation_shows_progress_and_gives_way(visitor, server):
    case = load_case("lpg-tank").with_settings(simulation="monte_carlo", samples=10**9)
    visitor.page.goto(self_contained_link(case, server.url))
    # The page's scripts come from a server that is busy simulating, so this waits as long as any first visit.
    expect(visitor.figure("Reliability index")).to_have_text("2.255", timeout=90_000)
    expect(visitor.text("provisional")).to_be_visible()
    visitor.page.get_by_role("tab", name="Settings").click()
    visitor.fill("Samples", "100000")
    expect(visitor.text("Monte Carlo with 100,000 samples")).to_be_visible()


def test_allocation(visitor, server):
    visitor.visit(f"{server.url}/allocation").tab("Subsystems").choose("Scheme", "Equal shares")
    expect(visitor.figure("Strictest allocation")).to_have_text(f"{1 - (1 - 0.73886) / 5:.4f}")
    visitor.edit("subsystems", 3, 1, "90%")
    expect(visitor.figure("Fall short")).to_have_text("1 of 1")
    expect(visitor.text("Power falls short")).to_be_visible()


def test_prediction(visitor, server):
    visitor.visit(f"{server.url}/prediction").edit("units", 0, 1, "2")
    exposure = 8 / (1 / 0.99465 - 1)
    expected = 0.95652383 / 0.99465 * exposure / (exposure + 16)
    expect(visitor.figure("Reliability")).to_have_text(f"{expected:.4f}")


def test_a_suggestion_becomes_a_scenario_that_travels_in_the_link(tank, new_visitor):
    tank.click("Apply")
    expect(tank.figure("Correction coefficient")).to_have_text("1.00")
    manager = new_visitor().visit(tank.link()).tab("Scenarios")
    expect(manager.card("Correction coefficient")).to_contain_text("vs Today")
    expect(manager.text("After the improvements")).to_be_visible()
    manager.page.get_by_role("button", name="Show", exact=True).first.click()
    expect(manager.figure("Grey score")).to_have_text(f"{tank_score():.3f}")
