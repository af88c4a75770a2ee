"""One link that stays current: its keeper, a second keeper, and a manager on a phone."""

import io
import json
import re
import zipfile
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from engine.files.links import query_of
from engine.publishing.keeping import publish_first, publish_next
from engine.publishing.reading import entry_of, publication_of
from engine.text.wording import number

from ..cases import case, rows
from ..engine.methods.plain_thickness import damage_factor
from ..engine.publishing.drafts import draft, site
from .test_joins import WALLS
from .test_keeping import listed
from .test_register import opened

PHONE = {"width": 390, "height": 844}
LONG_NAME = "Replace the whole of the overhead line between the column and the drum"
MARKUP = "![x](/fetched.png) <img src=/fetched.png> **Ann**"
PLANT = replace(
    case(
        "register",
        {"budget": 200_000},
        equipment=rows("tag generic_frequency consequence", ("L-1", 1e-4, 1e7), ("P-1", 1e-4, 1e5)),
        mechanisms=rows("tag name case", ("L-1", "Thinning", "Our walls")),
        actions=rows("tag name cost frequency_factor", ("L-1", LONG_NAME, 118_484, 0.1)),
    ),
    title="Plant",
    cases={"Our walls": replace(WALLS, title="Our walls")},
)
CUT_OFF = "all => all.filter(each => each.getBoundingClientRect().right > 390 || each.scrollWidth > each.clientWidth)"


def shown_link(visitor, kind):
    return visitor.page.locator(f".st-key-{kind}-link code").inner_text().strip()


def risk_of_the_line(wall, years_between, age):
    return 1e3 * damage_factor(wall, (12 - wall) / years_between, age, 6, (138, 240, 415), "low", [0] * 4)


@pytest.mark.with_charts
def test_the_same_link_shows_the_next_revision_and_its_movers_after_a_restart(visitor, server, new_visitor):
    opened(visitor, server, PLANT).click("Share").fill("Your name", MARKUP).click("Publish")
    link = shown_link(visitor, "published")
    secret = query_of(shown_link(visitor.fold("Hand over or withdraw"), "keeper"))["keeper"]
    files = [visitor.escape().download(kind) for kind in ("Case file", "Report", "Workbook")]
    workbook = zipfile.ZipFile(io.BytesIO(files.pop()))
    assert not any(secret.encode() in each for each in (*files, *map(workbook.read, workbook.namelist())))

    visitor.saved().outlast(server.restart)
    expect(visitor.text("Published as revision 1")).to_be_visible()
    expect(listed(visitor.go("Overview")).filter(has_text="118,484 buys 1 action")).to_contain_text("as revision 1")
    visitor.upload("q2.csv", b"Tag,CML,Date,Thickness\nL-1,a,2024-01-01,5.5\n").click("Add it to “Our walls”")
    visitor.click("Add this 1 row").saved()
    overview = visitor.new_tab().visit(server.url)
    expect(listed(overview)).to_contain_text(["L-1 / a is below its required wall", "A case that it uses has changed"])
    overview.page.close()
    expect(visitor.click("See what changed there").text("Newly too thin")).to_be_visible()
    visitor.escape()
    expect(visitor.text("This case differs from published revision 1")).to_be_visible()
    visitor.button("Publish revision 2").dblclick()
    expect(visitor.settle().text("Published as revision 2")).to_be_visible()

    manager, heard = new_visitor(**PHONE), []
    manager.page.on("request", lambda request: heard.append(request.url.encode()))
    manager.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: heard.append(frame)))
    manager.visit(link)
    before, after = risk_of_the_line(10, 8, 4), risk_of_the_line(5.5, 4 * 6.5 / 4.5, 0)
    expect(manager.text(f"L-1: from {number(before)} to {number(after)}")).to_be_visible()
    expect(manager.page.get_by_test_id("stMetricValue").filter(has_text=number(after + 10))).to_be_visible()
    expect(manager.text("Newly too thin")).to_be_visible()
    expect(manager.page.locator(".st-key-revision")).to_contain_text("**Ann**")
    expect(manager.page.locator(".reading td").filter(has_text="118,484")).to_be_visible()
    expect(manager.page.locator(".reading td").filter(has_text=LONG_NAME)).to_be_visible()
    assert not manager.page.locator(".reading td:visible").evaluate_all(CUT_OFF)

    manager.fold("All 2 revisions").click("Open revision 1")
    expect(manager.text("Superseded")).to_be_in_viewport()
    assert manager.page.url == f"{link}&revision=1"
    assert manager.click("Go to the latest revision").page.url == link
    assert not any(secret.encode() in each or each.endswith(b"/fetched.png") for each in heard)

    # Nothing that a reader can do reaches the publication.
    manager.slide("Budget", -3).click("Edit a copy")
    expect(manager.page.locator("h1")).to_be_in_viewport()
    expect(manager.click("Share").text("gives a manager one link")).to_be_visible()
    expect(manager.visit(link).text("Revision 2 of")).to_be_visible()
    expect(manager.text("118,484 buys 1 action")).to_be_visible()


def test_two_keepers_at_once_lose_no_revision(new_visitor, server, monkeypatch):
    monkeypatch.setenv("PLANTRISK_STORE", server.environment["PLANTRISK_STORE"])
    publication, secret = publish_first(draft(PLANT))
    keepers = [new_visitor().visit(f"{server.url}/grey?keeper={secret}") for _ in range(2)]
    for keeper, name, budget in zip(keepers, ("First", "Second"), ("1000", "2000"), strict=True):
        assert secret not in json.dumps(keeper.page.evaluate("navigation.entries().map(each => each.url)"))
        keeper.tab("Actions").fill("Budget", budget).click("Share").fill("Your name", name)
    first, second = keepers
    second.page.get_by_role("textbox", name="Note for the reader").fill("Typed with care")
    first.click("Publish revision 2")
    second.page.get_by_test_id("stPopoverBody").get_by_role("button", name="Publish revision 2").click()
    expect(second.settle().text("Publishing is stopped")).to_be_visible()
    expect(second.text(re.compile("Revision 2, published on .* by First"))).to_be_visible()
    second.click("Go on with my case").page.get_by_test_id("stPopoverBody").get_by_text("Publish revision 3").click()
    expect(second.settle().text("Published as revision 3")).to_be_visible()
    revisions = publication_of(publication.id).revisions[1:]
    published = [(each.name, each.note, entry_of(each).case.settings["budget"]) for each in revisions]
    assert published == [("First", "", "1000"), ("Second", "Typed with care", "2000")]

    # The walls came with the keeper's link as a case of their own, which the register follows.
    first.escape().click("Our walls").edit("readings", 1, 3, "8").click(re.compile("Plant$"))
    expect(first.text("Revision 3 is newer than this case")).to_be_visible()
    first.click("See what changed").click("Go on from revision 3")
    expect(first.text("Published as revision 3")).to_be_visible()
    expect(first.go("Wall thickness").cell("readings", 1, 3)).to_have_text("10")
    expect(listed(first.go("Overview")).filter(has_text=re.compile(r"^[^“]*\(set aside"))).to_have_count(2)

    second.fold("Hand over or withdraw").click("Replace the keeper's link")
    expect(first.go("Plant register").text("Its publication cannot be reached")).to_be_visible()
    second.text("from the server for good").click()
    second.settle().click("Withdraw the publication")
    first.visit(f"{server.url}/register?published={publication.id}")
    expect(first.text("was withdrawn on")).to_be_visible()


def test_a_reader_is_told_where_this_version_calculates_other_figures(new_visitor, server, monkeypatch):
    monkeypatch.setenv("PLANTRISK_STORE", server.environment["PLANTRISK_STORE"])
    publication, secret = publish_first(draft(site("refused now"), summary_of=site()))
    publish_next(secret, draft(site(2_000_000), summary_of=site()), seen=1)
    reader = new_visitor(**PHONE).visit(f"{server.url}/register?published={publication.id}")
    expect(reader.text(re.compile(r"was published as 30\.6.*, and is now 61\.2"))).to_be_visible()
    reader.visit(f"{reader.page.url}&revision=1")
    expect(reader.text("this version of plantrisk refuses their case")).to_be_visible()
    expect(reader.page.get_by_test_id("stMetricValue").filter(has_text="30.6")).to_be_visible()
