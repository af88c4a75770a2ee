"""From an export of readings to a plan, and on to the JC page and the register."""

import csv
import io

from playwright.sync_api import expect

from .driver import ROW_HEIGHT, until


def export():
    """5,000 readings in inches. All lose 0.1 mm a year, but for one that is too thin and one that is overdue."""
    lines = ["Equipment,TML,Date,Top (in),Bottom (in),T-min (in),Class,Allowable,SMYS,UTS"]
    odd = {(7, 3): (0.24, 0.02), (9, 1): (0.27, 0.04)}
    for tag in range(50):
        for cml in range(25):
            last, loss = odd.get((tag, cml), (0.5, 0.016))
            for surveys_ago, year in enumerate((2024, 2020, 2016, 2012)):
                wall = last + loss * surveys_ago
                lines.append(f"L-{tag},{cml},1/20/{year},{wall + 0.01:.3f},{wall:.3f},0.25,2,138,240,415")
    return "\n".join(lines).encode()


def ask_why(visitor, row):
    plan = visitor.page.get_by_test_id("data-grid-canvas").first

    def click():
        plan.scroll_into_view_if_needed()
        box = plan.bounding_box()
        visitor.page.mouse.click(box["x"] + 28, box["y"] + ROW_HEIGHT * (row + 1.5), delay=50)
        visitor.settle()

    until(dialog := visitor.page.get_by_role("dialog"), click)
    return dialog


def test_from_an_export_and_an_equipment_list_to_a_plan_on_a_phone(visitor, server, new_visitor):
    items = b"Tag,Generic frequency,Consequence\nL-1,2e-4,1e6\nL-9,1e-4,1e6\nP-1,3e-4,1e6\n"
    visitor.visit(server.url).upload("site.csv", items).choose("What does it hold?", "An equipment list")
    visitor.click("Use these 3 rows")
    expect(visitor.figure("First to deal with")).to_have_text("P-1")

    visitor.go("Wall thickness").click("Open").click("Blank template")
    visitor.click("Import").upload("export.csv", export()).click("Use these 5,000 rows")
    visitor.tab("Settings").fill("As of", "2032-01-01")
    verdict = "As of 2032-01-01, L-7 / 3 is below its required wall (6.096 against 6.35 mm), and 1 other is overdue"
    expect(visitor.text(verdict)).to_be_visible()
    expect(visitor.figure("Due next")).to_have_text("2034-01-19")

    # 0.02 inch of margin at 0.01 inch a year, halved.
    expect(ask_why(visitor.tab("Plan"), 1)).to_contain_text("2 years from then, and the code rule takes half of that")
    visitor.click("Close")
    with visitor.page.expect_download() as started:
        visitor.button("The whole plan as CSV").click()
    plan = list(csv.DictReader(io.StringIO(started.value.path().read_text("utf-8-sig"))))
    assert (len(plan), plan[1]["Tag"], plan[1]["Due by the code rule"]) == (1_250, "L-9", "2025-01-19")

    visitor.click("Attach").click("Attach to the register")
    expect(visitor.figure("First to deal with")).to_have_text("L-9")

    actions = b"Tag,Action,Cost,Frequency factor\nL-9,Replace,40000,0.01\nP-1,New seal,5000,0.5\n"
    visitor.tab("Actions").click("Import").upload("actions.csv", actions).click("Use these 2 rows")
    visitor.fill("Budget", "42000").click("Share").click("Store it and make a short link").escape()
    manager = new_visitor(width=390, height=844).visit(visitor.link("reader"))
    expect(manager.text("40,000 buys 1 action")).to_be_visible()


def test_findings_are_settled_and_a_location_opens_as_a_jc_case(visitor, server):
    visitor.visit(f"{server.url}/thickness").tab("Findings").choose("Kind", "Wild reading").click("Review")
    visitor.click("Ignore it")
    expect(visitor.text("Give a reason")).to_be_visible()
    visitor.fill("Reason", "Slipped decimal point")
    expect(visitor.figure("Overdue")).to_have_text("2")

    visitor.settle().choose("Kind", "Wall grew").click("Review").click("Set a restart")
    expect(visitor.text("The circuit's highest rate stands in at L-303 / 15")).to_be_visible()

    visitor.settle().tab("Plan").fill("Tag or CML", "E-301 / 12")
    ask_why(visitor, 0)
    visitor.click("Open as a JC case")
    expect(visitor.page.locator("h1")).to_have_text("Wall at E-301 / 12")
    expect(visitor.cell("variables", 0, 2)).to_have_text("10.5")
    expect(visitor.text("gives no leak frequency")).to_be_visible()


def test_an_export_with_gaps_and_no_required_wall_is_mended_on_the_page(visitor, server):
    rows = ("A,1,2016-01-01,10", "A,1,2020-01-01,9", "A,1,2024-01-01,n/a", "A,2,2024-01-01,n/a")
    visitor.visit(f"{server.url}/thickness").click("Open").click("Blank template")
    visitor.click("Import").upload("ut.csv", "\n".join(("Tag,CML,Date,Thickness", *rows)).encode())
    visitor.click("Use these 4 rows").edit("readings", 3, 3, "8").edit("readings", 3, 4, "no")
    visitor.tab("Equipment")
    expect(visitor.cell("equipment", 0, 0)).to_have_text("A")
    visitor.edit("equipment", 0, 2, "8.5")
    expect(visitor.text("A / 2 is below its required wall (8 against 8.5 mm)")).to_be_visible()
