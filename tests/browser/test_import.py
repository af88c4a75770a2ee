"""A user's own files, brought in on the page."""

from playwright.sync_api import expect


def test_a_blank_template_takes_a_user_s_own_score_sheet(tank):
    sheet = "Survey 2026\n\nIndicator;Wang;Müller\nSeals;5,0;5\nPermits;5;5\n".encode("cp1252")
    tank.click("Open").click("Blank template").click("Import").upload("scores.csv", sheet)
    expect(tank.text("Read as Windows-1252 text, separated by semicolons")).to_be_visible()
    tank.click("Use these 2 rows").click("Add 2 scored rows")
    expect(tank.figure("Grey score")).to_have_text("4.320")  # unanimous 5s: (3/3 + 4·3/4 + 5) / (1/3 + 3/4 + 1)
