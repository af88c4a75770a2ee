import random

from playwright.sync_api import expect

from engine import Case
from engine.files.case_file import write_case

from .driver import Server


def register_of(count):
    draw = random.Random(1).random
    rows = [{"tag": f"V-{at}", "generic_frequency": 1e-4 * draw()} for at in range(count)]
    return Case("register", "Large", tables={"equipment": [{"tag": "Worst", "generic_frequency": 1}, *rows]})


def opened(visitor, server, case):
    return visitor.visit(f"{server.url}/register").click("Open").upload("register.json", write_case(case))


def test_attach_a_survey_change_a_score_and_share_the_new_ranking(visitor, server, new_visitor):
    rows = [{"tag": "A-1", "generic_frequency": 1e-4}, {"tag": "B-1", "generic_frequency": 1.2e-4}]
    opened(visitor, server, Case("register", "Two tanks", tables={"equipment": rows}))
    visitor.go("Grey correction").click("Attach").choose("Tags", "A-1")
    visitor.text("Attach this case to items").click()
    visitor.click("Attach to the register")
    expect(visitor.figure("Leaks in the plant")).to_have_text("2.25 × 10⁻⁴")
    expect(visitor.figure("First to deal with")).to_have_text("B-1")

    visitor.tab("Attached cases").click("Open this case").paste("scores", 2, 1, "\t".join(["5"] * 10))
    visitor.text("Back to the register").click()
    expect(visitor.figure("First to deal with")).to_have_text("A-1")
    link = visitor.settle().link()
    visitor.context.close()
    server.restart()
    expect(new_visitor().visit(link).figure("Leaks in the plant")).to_have_text("2.45 × 10⁻⁴")


def test_a_large_case_gets_a_short_link_that_outlives_the_server(visitor, server, new_visitor):
    opened(visitor, server, register_of(1_000))
    visitor.click("Share").click("Store it and make a short link")
    expect(visitor.text("Anyone who has the link can read the case")).to_be_visible()
    link = visitor.page.get_by_test_id("stCode").inner_text().strip()
    assert len(link) < 100
    visitor.context.close()
    server.restart()
    expect(new_visitor().visit(link).figure("First to deal with")).to_have_text("Worst")


def test_a_full_store_offers_the_case_file(visitor, tmp_path):
    with Server(tmp_path / "full.sqlite3", environment={"PLANTRISK_STORE_MB": "0"}) as full:
        opened(visitor, full, register_of(1_000)).click("Share").click("Store it and make a short link")
        expect(visitor.text("store of cases is full")).to_be_visible()
        expect(visitor.button("Case file")).to_be_visible()


def test_the_ranking_filters_and_sorts_by_value(visitor, server):
    visitor.visit(f"{server.url}/register").choose("Area", "Tank farm")
    ranking = visitor.page.get_by_test_id("data-grid-canvas").first
    expect(ranking.locator("tbody tr")).to_have_count(8)
    box = ranking.bounding_box()
    visitor.page.mouse.click(box["x"] + 15, box["y"] + 15, delay=50)  # by rank; as text, 19 would come before 5
    visitor.page.mouse.click(box["x"] + 15, box["y"] + 15, delay=50)
    expect(ranking.locator("tbody tr").first).to_contain_text("Caustic tank")
