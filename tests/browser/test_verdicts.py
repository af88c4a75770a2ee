"""The first edits that a user tries give a true verdict."""

import json

from playwright.sync_api import expect

from engine import load_case
from engine.files.links import self_contained_link


def test_a_year_s_mission_leaves_the_pumps_next_to_no_chance(visitor, server):
    pumps = load_case("cracking-unit-pumps")
    older = pumps.with_table("units", [{**row, "prior_mission_hours": None} for row in pumps.rows("units")])
    for address in (f"{server.url}/prediction", self_contained_link(older, server.url)):
        visitor.visit(address).fill("Mission time", "8760")
        expect(visitor.text("almost sure to fail within 8,760 hours")).to_be_visible()
        expect(visitor.figure("Reliability")).to_contain_text("× 10⁻⁶")  # Π 1/(1 + 1,095 n (1/R − 1))


def test_the_wall_leads_with_the_coming_year_and_follows_its_age_by_any_name(visitor, server):
    visitor.visit(f"{server.url}/jc").click("Open").click("Corroding vessel wall")
    expect(visitor.text("once in 340,000 years")).to_be_visible()
    visitor.edit("variables", 3, 0, "age").edit("variables", 3, 2, "20")
    expect(visitor.text("failure probability by year 20, checked by simulation, is (4.6")).to_be_visible()
    expect(visitor.text("an inspection is overdue")).to_be_visible()
    assert (
        json.loads(visitor.download("Case file"))["tables"]["mechanisms"][0]["formula"] == "wall - rate*age - required"
    )
