"""From a sample, through edits, to a link and files."""

import csv
import io
import json
import zipfile

import pytest
from playwright.sync_api import expect

from engine import load_case

from ..cases import read_case_data
from ..oracles import tank_score

RAISED = {("U1.3", f"E{number}"): 5 for number in range(1, 11)}


def chart_text(visitor):
    return visitor.page.get_by_test_id("stPlotlyChart").first


@pytest.mark.with_charts
def test_edit_share_restart_and_download(tank, server, new_visitor):
    expect(tank.figure("Grey score")).to_have_text("2.857")
    expect(tank.figure("Correction coefficient")).to_have_text("1.05")
    tank.paste("scores", 2, 1, "\t".join(["5"] * 10))
    score = f"{tank_score(RAISED):.3f}"
    expect(tank.figure("Grey score")).to_have_text(score)
    expect(tank.figure("Correction coefficient")).to_have_text("1.25")
    expect(tank.card("Correction coefficient")).to_contain_text("+0.2")
    expect(chart_text(tank.tab("Score"))).to_contain_text(f"Score {score}")

    link = tank.link()
    tank.page.close()
    server.restart()
    manager = new_visitor().visit(link)
    expect(manager.figure("Grey score")).to_have_text(score)
    archive = zipfile.ZipFile(io.BytesIO(manager.download("All result tables")))
    values = dict(csv.reader(io.StringIO(archive.read("values.csv").decode("utf-8-sig"))))
    assert float(values["score"]) == pytest.approx(tank_score(RAISED), abs=1e-12)
    assert manager.download("This table").decode("utf-8-sig").startswith("Grade,Value,Share (fraction of 1)")


@pytest.mark.with_charts
def test_a_download_or_link_takes_the_cell_that_is_still_open(tank):
    tank.select("scores", 0, 1).type("4", commit=None)
    assert json.loads(tank.download("Case file"))["tables"]["scores"][0]["E1"] == "4"
    tank.select("scores", 1, 1).type("3", commit=None)
    assert load_case(tank.link()).tables["scores"][1]["E1"] == "3"


def test_a_damaged_link_says_so_and_shows_no_sample(tank, new_visitor):
    other = new_visitor().visit(tank.link()[:-9])
    expect(other.text("cut short or damaged")).to_be_visible()
    expect(other.page.get_by_test_id("stMetric")).to_have_count(0)
    other.click("Go to the page without this link")
    expect(other.figure("Grey score")).to_have_text("2.857")


def test_a_link_on_the_wrong_page_opens_on_its_own(tank, new_visitor):
    link = tank.edit("scores", 2, 1, "5").link().replace("/grey?", "/ahp?")
    expect(new_visitor().visit(link).figure("Grey score")).to_have_text(f"{tank_score({('U1.3', 'E1'): 5}):.3f}")


@pytest.mark.parametrize("kind", ["Case file", "Workbook"])
def test_an_invalid_case_is_saved_and_opens_again(tank, new_visitor, server, kind):
    data = tank.edit("scores", 4, 3, "15").download(kind)
    assert read_case_data(data).tables["scores"][4]["E3"] == "15"
    other = (
        new_visitor()
        .visit(f"{server.url}/ahp")
        .click("Open")
        .upload("saved.json" if kind == "Case file" else "saved.xlsx", data)
    )
    expect(other.text("Scores, row U1.5, column E3")).to_be_visible()


def test_visitors_do_not_see_one_another_s_edits(tank, new_visitor, server):
    tank.edit("scores", 2, 1, "5")
    expect(new_visitor().visit(f"{server.url}/grey").figure("Grey score")).to_have_text("2.857")


def test_the_report_opens_offline_with_its_charts(tank, tmp_path):
    path = tmp_path / "report.html"
    path.write_bytes(tank.download("Report"))
    tank.context.set_offline(True)
    tank.page.goto(path.as_uri())
    expect(tank.page.locator(".figures")).to_contain_text("2.857")
    expect(tank.page.locator("figure .plot-container")).to_have_count(7)
    expect(tank.page.locator("h2")).to_have_text(["Notes", "Further charts", "Results", "Inputs", "Working", "Method"])
