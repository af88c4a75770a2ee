"""Cases that use one another stay current, whatever their titles, tabs and days."""

import json
import re
from dataclasses import replace

from playwright.sync_api import expect

from engine import load_case
from engine.files.case_file import read_case
from engine.text.wording import frequency

from ..cases import case, rows
from ..engine.methods.plain_thickness import damage_factor
from .driver import Visitor
from .test_keeping import FOLDER, listed, put_entries
from .test_register import open_file, opened

STEEL = {"required": 6, "allowable": 138, "yield_strength": 240, "tensile_strength": 415}
READINGS = [(tag, "a", date, wall) for tag in ("L-1", "L-9") for date, wall in (("2012-01-01", 12), ("2020-01-01", 10))]
WALLS = case(
    "thickness",
    {"as_of": "2024-01-01"},
    readings=rows("tag cml date thickness", *READINGS),
    equipment=[{"tag": tag, **STEEL} for tag in ("L-1", "L-9")],
)
PLANT = replace(case("register", equipment=rows("tag generic_frequency", ("L-1", 1e-4), ("P-1", 1e-9))), title="Plant")


def expect_leaks(visitor, wall):
    """With this last reading of L-1, which was 12 mm eight years before, and is now four years old."""
    factor = damage_factor(wall, (12 - wall) / 8, 4, 6, (138, 240, 415), "low", [0] * 4)
    expect(visitor.figure("Leaks in the plant")).to_have_text(frequency(1e-4 * factor + 1e-9))


def test_changed_walls_reach_the_register_in_any_tab_and_on_a_later_visit(browser, server, tmp_path):
    visitor = opened(Visitor(browser, profile=tmp_path), server, PLANT).saved()
    walls = visitor.new_tab().visit(f"{server.url}/thickness")
    open_file(walls, replace(WALLS, title="Our walls")).click("Attach")
    expect(walls.text("for which the case has no readings")).to_be_visible()
    expect(walls.text("does not list").locator("..")).to_contain_text("L-9")
    expect_leaks(walls.click("Attach to the register"), 10)
    expect_leaks(visitor, 10)

    walls.click("Our walls").click("Rename").fill("Title of the case", "Renamed").edit("readings", 1, 3, "8").saved()
    expect_leaks(visitor, 8)
    visitor.page.close()
    walls.edit("readings", 1, 3, "7").saved().context.close()

    visitor = Visitor(browser, profile=tmp_path).visit(server.url)
    expect(listed(visitor)).to_contain_text(["Used by “Plant”", "Uses “Renamed”"])
    expect_leaks(visitor.click(re.compile("^Plant$")), 7)
    visitor.context.close()


def test_deleting_a_case_in_use_names_its_user_and_loses_no_figure(visitor, server):
    plant = replace(PLANT, cases={"Our walls": replace(WALLS, title="Our walls")})
    opened(visitor, server, plant.with_table("mechanisms", rows("tag name case", ("L-1", "Thinning", "Our walls"))))
    visitor.saved().click("Our walls").edit("readings", 1, 3, "8").saved()

    other = visitor.new_tab().visit(server.url)
    listed(other).filter(has_text="Used by").get_by_role("button", name="Delete").click()
    expect(other.text("It is used by “Plant”, which will keep a copy")).to_be_visible()
    expect_leaks(other.click("Yes, delete").click(re.compile("^Plant$")), 8)
    expect(other.text("because that case was deleted")).to_be_visible()
    expect_leaks(other.edit("equipment", 1, 0, "P-2").saved().reload(), 8)

    other.click("Open").fold("Earlier versions").click("Bring back").escape().click("Follow the case again")
    expect_leaks(other.click("Our walls").edit("readings", 1, 3, "7").click(re.compile("Plant$")), 7)


def test_two_untitled_predictions_stay_apart(visitor, server):
    def untitled(name, hours):
        units = rows("name failures hours", (name, 0, hours))
        return replace(case("prediction", {"mission_hours": 100}, units=units), title="Untitled case")

    def expect_system(boiler_hours, fan_hours):
        system = (boiler_hours / (boiler_hours + 100) * fan_hours / (fan_hours + 100)) ** 0.5
        expect(visitor.figure("Predicted reliability")).to_have_text(f"{system:.4f}")

    settings = {"target": 0.5, "mission_hours": 100, "scheme": "equal"}
    opened(visitor, server, case("allocation", settings, subsystems=rows("name", ("Boiler",), ("Fan",))))
    for name, hours in (("Boiler", 900), ("Fan", 400)):
        open_file(visitor, untitled(name, hours)).click("Attach").choose("Subsystems", name)
        visitor.text("Attach this case to").click()
        visitor.click("Attach to the allocation")
    expect_system(900, 400)
    visitor.click("Untitled case (2)").paste("units", 0, 5, "300").saved().go("Allocation")
    expect_system(900, 300)
    held = read_case(visitor.reload().download("Case file")).cases.values()
    assert [each.rows("units")[0]["name"] for each in held] == ["Boiler", "Fan"]


def test_a_copy_for_a_second_area_is_a_case_of_its_own(visitor, server):
    equipment = rows("tag generic_frequency", ("A-1", 1e-4), ("B-1", 1e-4))
    opened(visitor, server, replace(case("register", equipment=equipment), title="Two areas"))
    open_file(visitor, replace(load_case("vinyl-chloride-tank"), title="North")).go("Plant register")
    visitor.tab("Attached cases").click("Attach a case").choose("Tags", "A-1").text("One of your cases").click()
    visitor.click("Attach to the register").tab("Attached cases").click("Attach a case").choose("Tags", "B-1")
    visitor.text("One of your cases").click()
    visitor.page.get_by_role("textbox", name="Its name in the register").fill("South")
    expect(visitor.click("Attach a copy").figure("Leaks in the plant")).to_have_text(frequency(2 * 1.05e-4))
    visitor.click("South").paste("scores", 2, 1, "\t".join(["5"] * 10)).click("Two areas")
    expect(visitor.figure("Leaks in the plant")).to_have_text(frequency(1.05e-4 + 1.25e-4))
    expect(visitor.figure("First to deal with")).to_have_text("B-1")


def test_a_register_of_the_last_release_asks_which_walls_it_should_follow(visitor, server):
    entry = json.loads((FOLDER / "entry-with-scenarios.json").read_text("utf-8"))
    whole = load_case(FOLDER / "register-with-scenarios.json")
    ((name, walls),) = whole.cases.items()
    mine = replace(walls.with_settings(rate_factor=3), title="Mine")
    put_entries(open_file(visitor.visit(f"{server.url}/thickness"), mine), [entry])
    listed(visitor.go("Overview").reload()).get_by_role("button", name=whole.title).click()
    expect(visitor.settle().text("which an earlier plantrisk made")).to_be_visible()
    assert read_case(visitor.download("Case file")) == whole
    visitor.click("Choose its source").click("Follow this case").saved().reload()
    assert read_case(visitor.download("Case file")) == replace(whole, cases={name: mine})
    expect(visitor.text("These figures use a copy")).to_have_count(0)
