"""Cases outlast the page, the server and the browser, and never overwrite one another."""

import json
import re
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
        expect(listed(visitor)).to_have_text([re.compile(r"^LargePlant register · .*\d:\d\d")])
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


def test_a_reload_prefers_the_saved_case_to_an_address_that_lags_but_a_bookmark_opens(tank):
    earlier = tank.edit("scores", 2, 1, "5").page.url
    tank.edit("scores", 2, 2, "5").saved().page.evaluate("url => history.replaceState({}, '', url)", earlier)
    expect_score(tank.reload(), 1, 2)
    expect_score(tank.visit(earlier), 1)
    expect_score(tank.click("Undo"), 1, 2)


def test_two_tabs_on_one_case_keep_both_edits_and_a_deletion_costs_no_open_case(tank, server):
    other = tank.edit("scores", 2, 1, "5").saved().new_tab().visit(server.url).click(TANK)
    other.edit("scores", 2, 2, "5")
    expect(tank.text("Changed in another tab")).to_be_visible()
    expect(tank.edit("scores", 2, 3, "5").text("Saved in this browser as a separate copy")).to_be_visible()
    expect_score(tank.reload(), 1, 3)
    expect_score(other.reload(), 1, 2)

    expect(listed(other.go("Overview"))).to_have_count(2)
    expect(listed(other.click("Delete all").click("Yes, delete"))).to_have_count(0)
    expect(tank.text("Deleted from this browser")).to_be_visible()
    tank.edit("scores", 2, 4, "5").saved()
    expect_score(other.click(TANK), 1, 3, 4)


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


def test_an_attached_case_is_saved_in_its_holder_and_stays_attached(visitor, server):
    visitor.visit(f"{server.url}/register").tab("Attached cases").click("Open this case")
    visitor.edit("scores", 2, 1, "4.125").saved().reload()
    expect(visitor.text("Edits here change it there")).to_be_visible()
    visitor.settle().edit("scores", 2, 2, "4.375").saved()
    other = visitor.new_tab().visit(server.url)
    expect(listed(other)).to_have_count(1)
    survey = next(iter(read_case(other.click(load_case("pvc-site").title).download("Case file")).cases.values()))
    assert list(survey.rows("scores")[2].values())[1:3] == ["4.125", "4.375"]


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


def test_a_released_entry_opens_beside_a_damaged_and_a_newer_one(tank):
    def variant(title, **changes):
        return {part: stored | {"title": title} | changes for part, stored in ENTRY.items()}

    entries = [ENTRY, variant("Torn", outline="AAAA"), variant("Later", version=2), {"summaries": 7, "records": None}]
    tank.page.evaluate(
        """(entries) => new Promise((resolve) => indexedDB.open("plantrisk").onsuccess = ({ target }) => {
            const transaction = target.result.transaction(["summaries", "records"], "readwrite")
            entries.forEach((entry, id) => {
                for (const store in entry) transaction.objectStore(store).put(entry[store], `${id}`)
            })
            transaction.oncomplete = resolve
        })""",
        entries,
    )
    expect(listed(tank.click("Open"))).to_have_count(4)
    expect(listed(tank).filter(has_text="Later")).to_contain_text("newer plantrisk")
    expect(tank.click("Torn").text("This saved case is damaged")).to_be_visible()
    listed(tank).filter(has_text="Damaged").get_by_role("button", name="Delete").click()
    expect(listed(tank.click("Yes, delete"))).to_have_count(3)
    tank.click(ENTRY["summaries"]["title"])
    expect(tank.page).to_have_title("Plant register · plantrisk")
    assert read_case(tank.settle().download("Case file")) == load_case(FOLDER / "register.json")
