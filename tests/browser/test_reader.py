"""The manager's view, on a phone."""

import csv
import io
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest
from playwright.sync_api import expect

from engine.files.links import self_contained_link
from ui.routes import METHOD_PAGES

from ..cases import case, rows
from ..oracles import tank_score
from .driver import Server


def downloaded(visitor, label):
    with visitor.page.expect_download() as started:
        visitor.button(label).click()
    return Path(started.value.path()).read_text("utf-8-sig")


@pytest.mark.parametrize("name", METHOD_PAGES)
@pytest.mark.with_charts
def test_it_reads_from_top_to_bottom_and_has_no_editor(new_visitor, server, name):
    page = new_visitor(width=390, height=844, theme="dark").visit(f"{server.url}/{name}?view=read").page
    story = [page.locator("h3"), *map(page.get_by_test_id, ("stMetric", "stSlider", "stPlotlyChart"))]
    story += map(page.get_by_text, ("What would change it", "The author's notes", "Edit a copy"))
    tops = [part.first.bounding_box()["y"] for part in story]
    assert tops == sorted(tops)
    expect(page.locator("[class*=-grid-], [data-testid=stTextInput], [data-testid=stException]")).to_have_count(0)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_manager_tries_a_lever_goes_back_and_edits_a_copy(tank, new_visitor):
    link = tank.click("Apply").link("reader")
    manager = new_visitor(width=390, height=844).visit(link)
    expect(manager.figure("Correction coefficient")).to_have_text("1.00")
    expect(manager.text("Scenarios side by side")).to_be_visible()
    expect(manager.text(f"Grey score: {tank_score():.3f}")).to_be_visible()
    sent = manager.figure("Grey score").inner_text()

    manager.slide("Score of", 3)
    expect(manager.figure("Correction coefficient")).to_have_text("1.05")
    expect(manager.text("not the figures that were sent")).to_be_visible()
    assert "(with sliders moved)</h1>" in downloaded(manager, "Report")
    assert manager.page.url == link

    manager.click("Back to the figures as sent")
    expect(manager.figure("Grey score")).to_have_text(sent)
    assert len(list(csv.reader(io.StringIO(downloaded(manager, "This table (CSV)"))))) > 1

    manager.click("Edit a copy").saved()
    expect(manager.grid("scores")).to_be_attached()
    expect(manager.reload().figure("Grey score")).to_have_text(sent)
    assert "view=read" not in manager.page.url


def test_a_readers_link_of_format_1_opens(visitor, server):
    link = (Path(__file__).parents[1] / "format_1" / "reader-links.txt").read_text().split()[0]
    visitor.visit(link.replace("https://example.com", server.url))
    expect(visitor.figure("Risk after the plan")).to_have_text(f"{4_000 * 0.5 * 0.2 + 1_000:,.0f}")
    expect(visitor.button("Edit a copy")).to_be_visible()


def test_a_damaged_link_says_so(visitor, server):
    visitor.visit(f"{server.url}/grey?view=read&case=1.abc")
    expect(visitor.text("cut short or damaged")).to_be_visible()


def test_the_reports_first_page_has_the_verdict_the_main_chart_and_what_would_change_it(visitor, server, tmp_path):
    (report := tmp_path / "report.html").write_bytes(visitor.visit(f"{server.url}/fuzzy").download("Report"))
    visitor.page.goto(report.as_uri())
    visitor.page.emulate_media(media="print")
    expect(visitor.text("Temperature from 4 to 8")).to_be_visible()
    printable_height = (297 - 15 - 17) / 25.4 * 96
    box = visitor.page.locator("#main-chart").bounding_box()
    assert visitor.text("Temperature from 4 to 8").bounding_box()["y"] < box["y"] < printable_height - box["height"]


def test_a_link_with_a_blank_date_shows_the_figures_of_its_own_day_on_a_later_one(new_visitor, tmp_path):
    """The second server's time zone is 26 hours ahead of the first's, so it is always in a later day."""
    sent_on = datetime.now(timezone(timedelta(hours=-12))).date()
    # The wall has a year left, so it is due 182 days after its reading: on the day on which the link is sent.
    read_on = sent_on - timedelta(days=182)
    readings = rows("tag cml date thickness", ("L", "a", read_on.isoformat(), 7))
    walls = case("thickness", readings=readings, locations=rows("tag cml required rate", ("L", "a", 6, 1)))
    with Server(tmp_path / "store", environment={"TZ": "WEST+12"}) as server:
        engineer = new_visitor().visit(self_contained_link(walls, server.url))
        expect(engineer.figure("Overdue")).to_have_text("0")
        link = engineer.link("reader")
        server.environment["TZ"] = "EAST-14"
        server.restart()
        manager = new_visitor().visit(link)
        expect(manager.text(f"These are the figures of {sent_on}")).to_be_visible()
        expect(manager.figure("Overdue")).to_have_text("0")
        expect(manager.click("Edit a copy").figure("Overdue")).to_have_text("1")
