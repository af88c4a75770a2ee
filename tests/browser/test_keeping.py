"""Cases outlast the page, the server and the browser, and never overwrite one another."""

import json
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
from playwright.sync_api import expect

from engine import load_case
from engine.files.case_file import read_case
from engine.files.links import self_contained_link

from ..oracles import tank_score
from .driver import Server, Visitor
from .test_register import opened, register_of

FOLDER = Path(__file__).parents[1] / "format_1"
ENTRY = json.loads((FOLDER / "entry.json").read_text("utf-8"))
TANK = load_case("vinyl-chloride-tank").title


def expect_score(visitor, *raised):
    """With the marks of these experts for U1.3 raised to 5."""
    score = tank_score({("U1.3", f"E{expert}"): 5 for expert in raised})
    expect(visitor.figure("Grey score")).to_have_text(f"{score:.3f}")


def listed(visitor):
    return visitor.page.get_by_role("region", name="Your cases").get_by_role("listitem")


def test_3000_items_outlast_a_reload_a_killed_server_and_a_closed_browser(browser, tmp_path):
    case = register_of(2_999)
    with Server(tmp_path / "store") as server:
        visitor = opened(Visitor(browser, profile=tmp_path / "profile"), server, case)
        visitor.edit("equipment", 0, 0, "Reloaded").saved().reload()
        expect(visitor.figure("First to deal with")).to_have_text("Reloaded")

        visitor.settle().delete_row("equipment", 1).saved().outlast(server.restart)
        expect(visitor.figure("First to deal with")).to_have_text("Reloaded")
        visitor.edit("equipment", 0, 0, "Restarted")
        expect(visitor.figure("First to deal with")).to_have_text("Restarted")
        visitor.saved().context.close()

        stranger = Visitor(browser).visit(server.url)
        expect(listed(stranger)).to_have_count(0)
        stranger.context.close()
        visitor = Visitor(browser, profile=tmp_path / "profile").visit(server.url)
        expect(listed(visitor)).to_have_text(
            [re.compile(r"^LargeDeal with Restarted first.*Not publishedPlant register · .*\d:\d\d")]
        )
        expect(visitor.click("Large").figure("First to deal with")).to_have_text("Restarted")
        first, _, *rest = case.rows("equipment")
        assert read_case(visitor.download("Case file")).rows("equipment") == [first | {"tag": "Restarted"}, *rest]
        visitor.context.close()
        assert "Traceback" not in server.log.read_text()


class Line:
    """The page's connection, which can lose what goes one way, and be cut."""

    def __init__(self, page):
        self.losing, self.lost = None, 0
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, page):
        self.ends = {"to the page": page, "to the server": page.connect_to_server()}
        page.on_message(partial(self._carry, "to the server"))
        self.ends["to the server"].on_message(partial(self._carry, "to the page"))

    def _carry(self, way, message):
        if way == self.losing:
            self.lost += 1
        else:
            self.ends[way].send(message)

    def lose(self, way, visitor, *cell):
        self.losing, self.lost = way, 0
        visitor.edit(*cell)
        while not self.lost:
            visitor.settle()

    def cut(self):
        for end in self.ends.values():
            end.close()
        self.losing = None


def test_an_edit_outlasts_a_dropped_connection_or_is_reported_lost(visitor, server):
    line = Line(visitor.page)
    opened(visitor, server, register_of(1_000)).saved()
    for way in ("to the server", "to the page"):
        line.lose(way, visitor, "equipment", 0, 0, way)
        line.cut()
        expect(visitor.figure("First to deal with")).to_have_text(way)
        expect(visitor.settle().saved().reload().figure("First to deal with")).to_have_text(way)
    line.lose("to the server", visitor, "equipment", 0, 0, "Never arrived")
    server.stop()
    line.losing = None
    visitor.outlast(server.start)
    expect(visitor.text("before your last edit arrived")).to_be_visible()
    expect(visitor.figure("First to deal with")).to_have_text("to the page")


def test_a_cases_own_address_opens_it_as_last_saved_and_makes_no_second_entry(tank, server, new_visitor):
    earlier = tank.edit("scores", 2, 1, "5").page.url
    tank.edit("scores", 2, 2, "5").saved().page.evaluate("url => history.replaceState({}, '', url)", earlier)
    expect_score(tank.reload(), 1, 2)
    expect_score(tank.visit(tank.page.url).edit("scores", 2, 3, "5").saved(), 1, 2, 3)
    expect(tank.text("another tab")).to_have_count(0)
    expect_score(tank.visit(earlier), 1, 2, 3)
    expect_score(tank.click("Open that as a separate case"), 1)
    expect(listed(tank.go("Overview"))).to_have_count(1)
    expect_score(new_visitor().visit(earlier), 1)


def test_two_tabs_on_one_case_keep_both_edits_and_a_deletion_costs_no_open_case(tank, server):
    other = tank.edit("scores", 2, 1, "5").saved().new_tab().visit(server.url).click(TANK)
    expect_score(other.edit("scores", 2, 2, "5"), 1, 2)
    expect_score(tank, 1, 2)

    # A cell that is open in one tab while the other saves is a true clash.
    tank.settle().select("scores", 2, 3).type("5", commit=None)
    other.edit("scores", 2, 4, "5").saved()
    tank.page.keyboard.press("Enter")
    expect(tank.text("Your edit is saved as a separate copy")).to_be_visible()
    expect_score(tank, 1, 2, 4)
    expect(listed(other.go("Overview"))).to_have_count(2)
    listed(other).filter(has_text="copy from a second tab").get_by_role("button").first.click()
    expect_score(other.settle(), 1, 2, 3)

    expect(listed(other.go("Overview").click("Delete all").click("Yes, delete"))).to_have_count(0)
    expect(tank.text("Deleted from this browser")).to_be_visible()
    tank.edit("scores", 2, 5, "5").saved()
    expect_score(other.click(TANK), 1, 2, 4, 5)


def test_links_samples_and_duplicates_overwrite_nothing(tank, server):
    tank.edit("scores", 2, 1, "5").saved().visit(self_contained_link(load_case("vinyl-chloride-tank"), server.url))
    expect_score(tank)
    tank.edit("scores", 2, 2, "5").click("Open").click("as printed").go("Overview")
    expect(listed(tank)).to_have_count(2)  # a sample is not kept until it is edited
    listed(tank).last.get_by_role("button", name="Duplicate").click()
    expect(tank.reload().go("Grey correction").figure("Grey score")).to_have_text("3.336")
    tank.click("Open").click("(copy)").edit("scores", 2, 3, "5")
    expect_score(tank, 1, 3)
    for place, raised in ((1, 2), (2, 1)):
        listed(tank.click("Open")).nth(place).get_by_role("button").first.click()
        expect_score(tank.settle(), raised)


def test_reset_and_deletion_can_be_taken_back_after_a_reload(visitor, server):
    visitor.visit(f"{server.url}/register").click("Open").click("Blank template")
    visitor.click("Rename").fill("Title of the case", "Our site").paste("equipment", 0, 0, "Mine")
    visitor.tab("Scenarios").click("Pin as the baseline").saved()
    worked = read_case(visitor.download("Case file"))
    reset = read_case(visitor.click("Reset").saved().reload().download("Case file"))
    assert (reset.title, list(reset.scenarios)) == ("Our site", ["Today"]) and reset.tables != worked.tables

    visitor.click("Open").fold("Earlier versions")
    expect(listed(visitor).last).to_contain_text("Before Reset")
    assert read_case(visitor.click("Bring back").escape().saved().download("Case file")) == worked

    visitor.go("Overview").click("Delete").click("Yes, delete").reload().fold("Earlier versions")
    expect(listed(visitor)).to_contain_text(["Deleted", "Before an earlier version was brought back"])
    assert read_case(visitor.click("Bring back").click("Our site").download("Case file")) == worked


def test_a_double_click_acts_once(tank):
    tank.tab("Scenarios").click("Pin as the baseline")
    for name in ("Second", "Third"):
        tank.fill("Name", name)

    def double_click(button):
        """The second click comes once the page has changed, which is the worst case."""
        button.scroll_into_view_if_needed()
        box = button.bounding_box()
        tank.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        for count in (1, 2):
            tank.page.mouse.down(click_count=count)
            tank.page.mouse.up(click_count=count)
            tank.settle()

    double_click(tank.page.get_by_role("button", name="Delete").nth(1))
    assert list(read_case(tank.download("Case file")).scenarios) == ["Today", "Third"]
    double_click(tank.button("Apply"))
    assert len(read_case(tank.download("Case file")).scenarios) == 3
    double_click(tank.go("Overview").button("Duplicate"))
    expect(listed(tank).filter(has_text=TANK).locator("visible=true")).to_have_count(2)


def test_a_browser_that_makes_no_promise_says_so_and_its_download_opens_again_joined(visitor, server, new_visitor):
    site = replace(load_case("pvc-site"), title="Our site")
    expect(opened(visitor, server, site).saved().text("has not promised to keep")).to_be_visible()
    with visitor.page.expect_download() as started:
        visitor.button("Download all cases").click()
    data = Path(started.value.path()).read_bytes()

    elsewhere = new_visitor().visit(server.url).upload("cases.json", data)
    assert read_case(elsewhere.saved().download("Case file")) == site
    expect(listed(elsewhere.go("Overview")).filter(has_text="Used by “Our site”")).to_have_count(len(site.cases))
    expect(listed(elsewhere.upload("cases.json", data).saved().go("Overview"))).to_have_count(2 + 2 * len(site.cases))


@pytest.mark.parametrize("fault", ["blocks storage", "storage is full"])
def test_a_browser_that_cannot_save_says_so_and_offers_the_case_file(visitor, server, fault):
    if fault == "blocks storage":
        visitor.context.add_init_script("indexedDB.open = () => { throw new DOMException('No', 'SecurityError') }")
    else:
        quota = {"origin": server.url, "quotaSize": 1}
        visitor.context.new_cdp_session(visitor.page).send("Storage.overrideQuotaForOrigin", quota)
    opened(visitor, server, register_of(1_000)).edit("equipment", 0, 0, "Unsaved")
    expect(visitor.page.get_by_role("alert").filter(has_text=fault)).to_be_visible()
    with visitor.page.expect_event("dialog") as asked:
        visitor.page.once("dialog", lambda dialog: dialog.dismiss())
        visitor.page.evaluate("location.reload()")
    assert asked.value.type == "beforeunload"
    with visitor.page.expect_download() as started:
        visitor.button("Case file").click()
    assert read_case(Path(started.value.path()).read_bytes()).rows("equipment")[0]["tag"] == "Unsaved"


def put_entries(visitor, entries):
    visitor.page.evaluate(
        """(entries) => new Promise((resolve) => indexedDB.open("plantrisk").onsuccess = ({ target }) => {
            const transaction = target.result.transaction(["summaries", "records"], "readwrite")
            entries.forEach((entry, id) => {
                for (const store in entry) transaction.objectStore(store).put(entry[store], `${id}`)
            })
            transaction.oncomplete = resolve
        })""",
        entries,
    )


def test_a_released_entry_opens_beside_a_damaged_and_a_newer_one(tank):
    def variant(title, **changes):
        return {part: stored | {"title": title} | changes for part, stored in ENTRY.items()}

    entries = [ENTRY, variant("Torn", outline="AAAA"), variant("Later", version=3), {"summaries": 7, "records": None}]
    put_entries(tank, entries)
    expect(listed(tank.click("Open"))).to_have_count(4)
    expect(listed(tank).filter(has_text="Later")).to_contain_text("newer plantrisk")
    expect(tank.click("Torn").text("This saved case is damaged")).to_be_visible()
    tank.click("Open")
    listed(tank).filter(has_text="Damaged").get_by_role("button", name="Delete").click()
    expect(listed(tank.click("Yes, delete"))).to_have_count(3)
    listed(tank).get_by_role("button", name=ENTRY["summaries"]["title"]).click()
    expect(tank.page).to_have_title("Plant register · plantrisk")
    whole = load_case(FOLDER / "register.json")
    assert read_case(tank.settle().download("Case file")) == whole
    expect(listed(tank.saved().reload().click("Open")).filter(has_text="Used by")).to_have_count(len(whole.cases))
    assert read_case(tank.escape().download("Case file")) == whole
