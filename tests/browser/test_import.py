"""A user's own files, brought in on the page."""

import math

from playwright.sync_api import expect

from engine import load_case
from engine.files.links import self_contained_link

from ..engine.files.importing import as_xlsx


def test_a_blank_template_takes_a_user_s_own_score_sheet(tank):
    sheet = "Survey 2026\n\nIndicator;Wang;Müller\nSeals;5,0;5\nPermits;5;5\n".encode("cp1252")
    tank.click("Open").click("Blank template").click("Import").upload("scores.csv", sheet)
    expect(tank.text("Read as Windows-1252 text, separated by semicolons")).to_be_visible()
    tank.click("Use these 2 rows")
    expect(tank.figure("Grey score")).to_have_text("4.320")  # unanimous 5s: (3/3 + 4·3/4 + 5) / (1/3 + 3/4 + 1)


def test_foreign_headers_are_mapped_in_a_chosen_block_and_remembered(visitor, server):
    def log(failures):
        return f"Anlage;Ausf.;Bh;;Anlage;Ausf.;Bh\nAlt;1;10;;Pumpe;{failures};52000\n".encode()

    delayed = []  # on a slow line, the block can be typed before the choices have loaded
    visitor.page.route("**/Selectbox*.js", lambda request: delayed.append(request))
    visitor.visit(f"{server.url}/prediction").click("Import").upload("log.csv", log(12))
    expect(visitor.button("Use the rows")).to_be_disabled()
    visitor.fill("Block", "E1:G2")
    visitor.page.route("**/Selectbox*.js", lambda request: request.continue_())
    for request in delayed:
        request.continue_()
    for column, use in {"E": "Name", "F": "Failures", "G": "Hours run"}.items():
        visitor.choose(f"Column {column}", use)
    visitor.click("Use this 1 row")
    expect(visitor.cell("units", 0, 4)).to_have_text("12")

    visitor.click("Import").upload("next.csv", b"Anlage;Ausf.;Bh\nPumpe;7;52000\n")
    visitor.click("Add this 1 row")
    expect(visitor.cell("units", 0, 4)).to_have_text("7")


def test_one_of_two_matrices_is_taken(visitor, server):
    sheet = b",A,B,,,A,B\nA,1,1,,A,1,3\nB,1,1,,B,1/3,1\n"
    visitor.visit(f"{server.url}/ahp").click("Open").upload("m.csv", sheet).click("Take E1 to G3").click(
        "Use this 1 row"
    )
    expect(visitor.figure("Largest")).to_contain_text("75")


def test_one_workbook_opens_as_a_new_case_with_several_tables(visitor, server):
    book = as_xlsx(
        Inputs=[["Variable", "Distribution", "Mean", "COV"], ["R", "normal", 30, 0.1], ["L", "normal", 20, 0.2]],
        Modes=[["Failure mode", "Limit state"], ["Burst", "R - L"]],
    )
    visitor.visit(f"{server.url}/jc").click("Open").upload("Vessel 7.xlsx", book).click("Use these 3 rows")
    expect(visitor.page.locator("h1")).to_have_text("Vessel 7")
    expect(visitor.figure("Reliability index")).to_contain_text(f"{10 / math.hypot(3, 4):.2f}")


def test_the_overview_starts_from_a_file(visitor, server):
    visitor.visit(server.url).upload("site.csv", b"Tag,Type,Consequence\nV-1,Pump,1000000\nV-2,Pump,3000000\n")
    visitor.choose("What does it hold?", "An equipment list")
    expect(visitor.click("Use these 2 rows").figure("First to deal with")).to_have_text("V-2")

    visitor.saved().go("Overview").reload().upload("odd.csv", b"FLOC,Sort\nV-3,Pump\n")
    visitor.choose("What does it hold?", "An equipment list")
    expect(visitor.button("Add it to “site”")).to_be_visible()
    expect(visitor.click("Start a new case").text("A new case from your file")).to_be_visible()


def test_a_second_survey_joins_the_first_and_keeps_a_remedy_and_the_answers(visitor, server):
    def survey(*readings):
        return "\n".join(["Tag,CML,Date,UT (in),T-min", *(f"L,A,{each},0.25" for each in readings)]).encode()

    history = ("2012-06-20,0.50", "2016-06-20,0.05", "2020-06-20,0.45")
    visitor.visit(f"{server.url}/thickness").click("Import").upload("Line L.csv", survey(*history))
    visitor.choose("Column D", "Thickness").click("Yes, convert from in").click("Use these 3 rows")
    expect(visitor.page.locator("h1")).to_have_text("Line L")
    visitor.edit("readings", 1, 4, "slipped point").tab("Settings").fill("As of", "2021-01-01").tab("Readings")

    visitor.click("Import").upload("next.csv", survey(*history, "2024-06-20,0.24"))
    expect(visitor.text("Readings: 1 added, 0 changed, 3 kept")).to_be_visible()
    visitor.text("Replace them").click()
    expect(visitor.text("This loses 1 cell under “Ignore”")).to_be_visible()
    visitor.text("Add to them").click()
    expect(visitor.text("Too thin from 0 to 1")).to_be_visible()
    visitor.settle().click("Add these 4 rows")
    expect(visitor.text("As of 2024-06-20, L / A is below its required wall (6.096 against 6.35 mm)")).to_be_visible()
    expect(visitor.cell("readings", 1, 4)).to_have_text("slipped point")


def test_rows_with_inch_marks_are_pasted_at_the_end_and_kept_apart_from_the_sample(visitor, server):
    visitor.visit(self_contained_link(load_case("one-line-by-hand"), server.url))
    visitor.context.grant_permissions(["clipboard-read", "clipboard-write"])
    block = "".join(f'6"-P-1001\t{cml}\t2024-01-01\t9\r\n' for cml in range(400))
    visitor.page.evaluate("text => navigator.clipboard.writeText(text)", block)
    visitor.select("readings", 0, 0)._click_grid(visitor.grid("readings"), 80, 7)
    expect(visitor.page.locator(".gdg-input")).to_be_focused()
    visitor.page.keyboard.press("Control+v")
    visitor.click("Remove the sample's data")
    expect(visitor.cell("readings", 1, 0)).to_have_text('6"-P-1001')
    expect(visitor.text("There is no required wall for 400 locations")).to_be_visible()


def test_a_block_is_pasted_where_the_page_has_no_clipboard_as_over_plain_http(visitor, server):
    visitor.visit(self_contained_link(load_case("one-line-by-hand"), server.url))
    visitor.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visitor.page.evaluate("text => navigator.clipboard.writeText(text)", "L-7\tA\nL-8\tB")
    visitor.page.evaluate("delete Navigator.prototype.clipboard")
    visitor.select("readings", 0, 0).page.keyboard.press("Control+v")
    expect(visitor.settle().text("row L-8, column Required wall")).to_be_visible()
