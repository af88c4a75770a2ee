import csv
import io
import random

import pytest
from playwright.sync_api import expect

from engine import Case, evaluate
from engine.files.case_file import write_case

from ..cases import case, rows
from .driver import Server


def register_of(count):
    draw = random.Random(1).random
    rows = [{"tag": f"V-{at}", "generic_frequency": 1e-4 * draw()} for at in range(count)]
    return Case("register", "Large", tables={"equipment": [{"tag": "Worst", "generic_frequency": 1}, *rows]})


def open_file(visitor, case):
    """Each case has widgets of its own, so the file has opened once the menu has another key."""
    menu = visitor.page.locator("[class*=-menu-Open]").first
    before = menu.get_attribute("class")
    visitor.click("Open").upload("case.json", write_case(case))
    expect(menu).not_to_have_attribute("class", before, timeout=90_000)
    return visitor.settle()


def opened(visitor, server, case):
    return open_file(visitor.visit(f"{server.url}/register"), case)


def test_attach_a_survey_change_a_score_and_share_the_new_ranking(visitor, server, new_visitor):
    rows = [{"tag": "A-1", "generic_frequency": 1e-4}, {"tag": "B-1", "generic_frequency": 1.2e-4}]
    opened(visitor, server, Case("register", "Two tanks", tables={"equipment": rows}))
    visitor.go("Grey correction").click("Attach").choose("Tags", "A-1")
    visitor.text("Attach this case to").click()
    visitor.click("Attach to the register")
    expect(visitor.figure("Leaks in the plant")).to_have_text("2.25 × 10⁻⁴")
    expect(visitor.figure("First to deal with")).to_have_text("B-1")

    visitor.tab("Attached cases").click("Open this case").paste("scores", 2, 1, "\t".join(["5"] * 10))
    visitor.click("Two tanks")
    expect(visitor.figure("First to deal with")).to_have_text("A-1")
    link = visitor.settle().link()
    visitor.page.close()
    server.restart()
    expect(new_visitor().visit(link).figure("Leaks in the plant")).to_have_text("2.45 × 10⁻⁴")


def test_a_large_case_gets_a_short_link_that_outlives_the_server(visitor, server, new_visitor):
    opened(visitor, server, register_of(1_000))
    visitor.click("Share").click("Store it and make a short link")
    expect(visitor.text("These are short links")).to_be_visible()
    link = visitor.page.locator(".st-key-edit-link code").inner_text().strip()
    assert len(link) < 100
    visitor.page.close()
    server.restart()
    expect(new_visitor().visit(link).figure("First to deal with")).to_have_text("Worst")


def test_a_full_store_offers_the_case_file(visitor, tmp_path):
    with Server(tmp_path / "full.sqlite3", environment={"PLANTRISK_STORE_MB": "0.001"}) as full:
        opened(visitor, full, register_of(1_000)).click("Share").click("Store it and make a short link")
        expect(visitor.text("store is full")).to_be_visible()
        expect(visitor.button("Case file")).to_be_visible()


def test_the_ranking_filters_and_sorts_by_value(visitor, server):
    visitor.visit(f"{server.url}/register").tab("Ranking").choose("Area", "Tank farm")
    ranking = visitor.page.get_by_test_id("data-grid-canvas").first
    expect(ranking.locator("tbody tr")).to_have_count(8)
    box = ranking.bounding_box()
    visitor.page.mouse.click(box["x"] + 15, box["y"] + 15, delay=50)  # by rank; as text, 19 would come before 5
    visitor.page.mouse.click(box["x"] + 15, box["y"] + 15, delay=50)
    expect(ranking.locator("tbody tr").first).to_contain_text("Caustic tank")


def click_cell(visitor, matrix, probability, consequence, chart=""):
    cells = visitor.page.locator(f"{chart} .barlayer .trace").nth(matrix).locator(".point path")
    cell = cells.nth(5 * (probability - 1) + "ABCDE".index(consequence))
    cell.scroll_into_view_if_needed()
    box = cell.bounding_box()
    visitor.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=50)
    visitor.settle()


@pytest.mark.with_charts
def test_a_budget_buys_a_plan_and_a_cell_of_the_matrix_lists_its_items(visitor, server):
    equipment = rows("tag generic_frequency consequence", ("A-1", 1e-3, 7e6), ("B-1", 1e-3, 5e6), ("C-1", 1e-3, 5e6))
    costs = {"A-1": 60_000, "B-1": 50_000, "C-1": 50_000}
    actions = rows("tag name cost frequency_factor", *((tag, "Replace", cost, 0.01) for tag, cost in costs.items()))
    opened(visitor, server, case("register", {"budget": 60_000}, equipment=equipment, actions=actions))
    expect(visitor.figure("Risk after the plan")).to_have_text("10,070")
    visitor.escape().tab("Actions").fill("Budget", "100000")
    expect(visitor.figure("Risk after the plan")).to_have_text("7,100")
    expect(visitor.text("The largest risk, A-1, is left untreated")).to_be_visible()

    link = visitor.tab("Risk matrix").link()
    click_cell(visitor, 0, 3, "D")
    expect(visitor.text("3 items in cell 3D now")).to_be_visible()
    click_cell(visitor, 1, 1, "D")
    expect(visitor.text("2 items in cell 1D after the plan")).to_be_visible()
    listed = visitor.page.get_by_test_id("data-grid-canvas").filter(has_text="Corrected frequency")
    expect(listed.locator("tbody tr")).to_contain_text(["B-1", "C-1"])
    assert visitor.link() == link


def test_a_problem_names_the_tab_that_has_the_setting(visitor, server):
    visitor.visit(f"{server.url}/register").tab("Actions").fill("Budget", "plenty")
    expect(visitor.text("Actions, Budget")).to_be_visible()


FLUIDS = {
    "Chlorine": "E", "VCM": "D", "EDC": "D", "HCl": "D", "LPG": "D", "Ethylene": "C", "Ammonia": "C", "Methanol": "C",
    "Caustic": "B", "Brine": "B", "Steam": "A", "Nitrogen": "A",
}  # fmt: skip


def equipment_list():
    """150 items, which take the dozen fluids in turn. Only the tank floors leak more often than 3.06 × 10⁻⁴ a year."""
    types = ["Tank bottom"] * 12 + ["Kettle"] * 3 + ["Column", "反应釜", "Piping"] * 45
    lines = (f"X-{at},{kind},{list(FLUIDS)[at % 12]},{250 * (at + 1)}" for at, kind in enumerate(types))
    return "\n".join(["Tag,Equipment type,Medium,Inventory (kg)", *lines]).encode()


@pytest.mark.with_charts
def test_from_a_list_with_no_money_to_the_scope_of_a_postponed_turnaround(visitor, server):
    visitor.visit(f"{server.url}/register").click("Import").upload("site.csv", equipment_list())
    visitor.click("Use these 150 rows").choose("Kettle", "Exchanger")
    for fluid, letter in FLUIDS.items():
        visitor.choose(fluid, f"{letter}:")
    visitor.click("Set the limits")
    for letter, row in zip("ABCDE", (4, 4, 3, 2, 2), strict=True):
        click_cell(visitor, 0, row, letter, "[class*=-input-figure-]")
    expect(visitor.figure("Intolerable now")).to_have_text("5")  # the floors under the five fluids of D and E

    # It loses 0.2 mm a year and has 1.4 mm to lose, so it is due in half of seven years, or sooner by the model.
    readings = rows("tag cml date thickness", ("X-23", "1", "2016-01-01", 10), ("X-23", "1", "2026-01-01", 8))
    walls = case("thickness", {"as_of": "2026-06-01"}, readings=readings, equipment=rows("tag required", ("X-23", 6.6)))
    open_file(visitor.go("Wall thickness"), walls).click("Attach").click("Attach to the register")
    visitor.tab("Dates").fill("Next turnaround", "2028-10-01").tab("Scope")
    expect(visitor.text("5 now · 1 at the turnaround · 144 undated")).to_be_visible()

    visitor.slide("Next turnaround", 4)
    expect(visitor.text("Before the turnaround on 2029-10-01, X-23 falls due")).to_be_visible()
    with visitor.page.expect_download() as started:
        visitor.button("The whole scope").click()
    scope = list(csv.DictReader(io.StringIO(started.value.path().read_text("utf-8-sig"))))
    assert len(scope) == 150
    assert {row["Tag"] for row in scope[:5]} == {f"X-{at}" for at in range(5)}
    assert (scope[5]["Tag"], scope[5]["Scope"]) == ("X-23", "Before the turnaround")
    assert scope[5]["Due"] == evaluate(walls).tables["equipment"]["due"][0] <= "2029-07-02"
