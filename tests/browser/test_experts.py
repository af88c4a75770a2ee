"""Asking a panel by link, from the organiser's menu to the figure."""

import io
import json
import re
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from engine import evaluate, load_case
from engine.files.case_file import write_case
from engine.files.links import read_link, self_contained_link

from ..cases import case, rows
from .driver import Server

NAMES = {"A": "Corrosion", "B": "Training", "C": "Flooding"}
INDICATORS = [{"id": key, "name": name, "guidance": f"Think of {name.lower()}."} for key, name in NAMES.items()]
SURVEY = case("grey", {"generic_frequency": 1e-4}, indicators=INDICATORS)
WORDS = {2: "Slightly", 3: "Moderately", 5: "Strongly", 9: "Extremely"}
# Scores of A, B and C, and how many times as important the first of each pair is.
PANEL = {
    "Ann": ((4, 2.5, 1), (("A", "B", 3), ("A", "C", 5), ("B", "C", 2))),
    "Bo": ((5, None, 2), (("B", "A", 2), ("A", "C", 3), ("B", "C", 5))),
    "Cy": ((3.5, 2, 4.5), (("A", "B", 2), ("A", "C", 5), ("B", "C", 3))),
}
TYPED = SURVEY.with_table(
    "scores", ({"indicator": key} | {name: PANEL[name][0][at] for name in PANEL} for at, key in enumerate(NAMES))
).with_table("comparisons", rows("a b value expert", *((*pair, name) for name in PANEL for pair in PANEL[name][1])))


def make_link(organiser, server, kind="Both", survey=SURVEY):
    organiser.visit(self_contained_link(survey, server.url)).click("Ask the experts")
    organiser.page.get_by_role("radiogroup", name="What to ask").get_by_text(kind, exact=True).click()
    return shown_link(organiser.settle().click("Make the link"), "ask")


def shown_link(organiser, parameter):
    return organiser.page.locator("code").filter(has_text=f"?{parameter}=").inner_text().strip()


def begin(expert, link, name):
    expert.visit(link).page.get_by_label("Your name").fill(name)
    expert.button("Start").click()
    return expert


def resume(expert, name):
    expert.page.get_by_label("Your name").fill(name)
    expert.button("Start").click()
    expert.button("Yes, open my answers").click()
    return expert


def radio(expert, question, answer):
    group = expert.page.get_by_role("group", name=question, exact=True)
    return group.get_by_role("radio", name=answer, exact=True)


def score(expert, scores):
    for name, mark in zip(NAMES.values(), scores, strict=True):
        radio(expert, name, "Cannot judge" if mark is None else str(mark)).check()
    return expert


def compare(expert, pairs):
    for more, less, times in pairs:
        question = " or ".join(NAMES[key] for key in sorted((more, less)))
        radio(expert, question, NAMES[more]).check()
        radio(expert, question, WORDS[times]).check()
    return expert


def send(expert, label="Send my reply"):
    expert.click("Review").button(label).click()
    expect(expert.text("Your reply has been received")).to_be_visible(timeout=60_000)
    return expert


def test_three_experts_reply_at_once_across_a_restart_and_it_equals_typing(new_visitor, tmp_path):
    with Server(tmp_path / "store", base_path="/plant") as server:
        organiser = new_visitor()
        link = make_link(organiser, server)
        expect(organiser.text("Others cannot reach this address")).to_be_visible()
        server.restart()  # so that the link meets a cold server
        sizes = {"Ann": {"width": 390, "height": 844}}
        experts = {name: begin(new_visitor(**sizes.get(name, {})), link, name) for name in PANEL}
        for name, expert in experts.items():
            expect(score(expert, PANEL[name][0]).text("Think of flooding.")).to_be_visible()
        ann, bo, cy = experts.values()
        assert ann.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
        send(compare(cy, PANEL["Cy"][1]))

        server.stop()
        compare(ann, PANEL["Ann"][1])
        server.start()
        expect(radio(resume(bo.reload(), "Bo"), "Corrosion", "5")).to_be_checked()
        compare(bo, PANEL["Bo"][1])
        for expert in ann, bo:
            expert.button("Review").click()
        for expert in ann, bo:
            expert.button("Send my reply").click()
        for expert in ann, bo:
            expect(expert.text("Your reply has been received")).to_be_visible(timeout=90_000)

        organiser.reload().click("Ask the experts")
        expect(organiser.text("3 replies")).to_be_visible()
        expect(organiser.tab("Agreement").text("Cy: 4.5")).to_be_visible()
        expected = evaluate(TYPED).values
        organiser.tab("Replies").click("Take the replies")
        expect(organiser.figure("Grey score")).to_have_text(f"{expected['score']:.3f}")
        assert evaluate(read_link(organiser.link())).values == pytest.approx(expected)
        expect(organiser.click("Undo").text("There is no result yet")).to_be_visible()
        assert "Traceback" not in server.log.read_text()


def test_the_panels_link_reads_no_other_reply_and_the_secret_is_in_nothing_shared(visitor, new_visitor, server):
    link = make_link(visitor, server, "Scores")
    ann = send(score(begin(new_visitor(), link, "Annabel Unique"), (4, 2, 1)))
    stranger, received = new_visitor(), []
    stranger.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(frame)))
    expect(stranger.visit(ann.page.url).page.get_by_label("Your name")).to_have_value("")
    expect(stranger.visit(link.replace("ask=", "organise=")).text("holds no round")).to_be_visible()
    assert b"Think of flooding" in b"".join(received)
    assert b"Annabel" not in b"".join(received)

    own = shown_link(visitor.tab("Manage"), "organise")
    visitor.tab("Replies").click("Take the replies")
    workbook = zipfile.ZipFile(io.BytesIO(visitor.download("Workbook")))
    shared = [
        write_case(read_link(visitor.link())),
        visitor.download("Report"),
        *map(workbook.read, workbook.namelist()),
    ]
    assert b"Annabel" in shared[0]
    assert not any(own.rpartition("=")[2].encode() in data for data in shared)


def test_a_reply_is_corrected_until_the_organiser_closes_the_round_from_another_browser(visitor, new_visitor, server):
    link = make_link(visitor, server)
    markup = "**Ann** <b>x</b>"
    ann = compare(begin(new_visitor(), link, markup), (("A", "B", 9), ("B", "C", 9), ("C", "A", 9))).click("Review")
    expect(ann.text("Your other answers suggest that")).to_be_visible()
    compare(ann, PANEL["Ann"][1]).click("Check again")
    expect(ann.text("No serious contradiction")).to_be_visible()
    ann.button("Send my reply").click()
    expect(ann.text("Your reply has been received")).to_be_visible()
    send(score(resume(ann.reload(), markup).click("Overall"), (1, 2, 3)), "Send my correction")
    send(score(begin(new_visitor(), link, markup), (1, 1, 1)))

    other = new_visitor()
    other.page.goto(shown_link(visitor.tab("Manage"), "organise"))
    expect(other.text("a case that this browser does not know")).to_be_visible()
    expect(other.text(re.compile(r"^\*\*Ann\*\* <b>x</b> · 6 of 6 judged"))).to_be_visible()
    expect(other.text("More than one reply is under the name")).to_be_visible()
    assert "organise" not in other.page.url
    assert shown_link(other.tab("Link"), "ask") == link
    expect(other.click("It belongs to").text("does not know")).to_have_count(0)
    assert other.escape().link().startswith(f"{server.url}/grey?")
    other.click("Ask the experts").tab("Manage").click("Close the round")
    expect(ann.reload().text("This round is closed")).to_be_visible()
    other.text("Delete its questions and replies for good").click()
    other.settle().click("Delete the round")
    expect(ann.reload().text("This round has been deleted")).to_be_visible()


def test_experts_who_share_a_browser_neither_see_nor_overwrite_each_other(visitor, new_visitor, server):
    weighted = TYPED.with_table("scores", []).with_table(
        "experts", rows("name weight", ("Ann", 6), ("Bo", 1), ("Cy", 1))
    )
    link, shared = make_link(visitor, server, "Scores", weighted), new_visitor()
    chosen = shared.page.get_by_role("radio", checked=True)
    send(score(begin(shared, link, "Ann"), (1, 1, 1)))
    # Bo sits down at the page that Ann has left open, and leaves his own answers unsent.
    expect(shared.page.get_by_label("Your name")).to_have_value("")
    shared.page.get_by_label("Your name").fill("Bo")
    expect(shared.click("Start").text("Answering as Bo")).to_be_visible()
    expect(chosen).to_have_count(0)
    score(shared, PANEL["Bo"][0])
    # A second Ann opens the link afresh. Her double click must not answer the question that it brings up.
    shared.visit(link).page.get_by_label("Your name").fill("ann")
    shared.button("Start").dblclick()
    expect(shared.click("No, I am someone else").text("tells you apart")).to_be_visible()
    expect(begin(shared, link, "Cy").text("Answering as Cy")).to_be_visible()
    expect(chosen).to_have_count(0)
    send(score(shared, PANEL["Cy"][0]))
    expect(radio(resume(shared, "Bo"), "Corrosion", "5")).to_be_checked()
    send(shared)
    expect(radio(resume(shared, "ANN").click("Overall"), "Corrosion", "1")).to_be_checked()
    send(score(shared, PANEL["Ann"][0]), "Send my correction")

    expect(visitor.tab("Replies").text("3 replies")).to_be_visible()
    typed = weighted.with_table("scores", TYPED.rows("scores"))
    visitor.click("Take the replies")
    assert evaluate(read_link(visitor.link())).values == pytest.approx(evaluate(typed).values)


def test_a_samples_comparisons_stay_beside_the_replies_only_if_asked_to(visitor, new_visitor, server):
    sample = load_case("own-plant-survey")
    survey = case("grey", indicators=sample.rows("indicators")[:6], comparisons=sample.rows("comparisons"))
    ann = begin(new_visitor(), make_link(visitor, server, "Scores", survey), "Ann")
    for row in survey.rows("indicators"):
        radio(ann, row["name"], "2").check()
    send(ann)
    expect(visitor.tab("Replies").text("The case has a sample's comparisons")).to_be_visible()
    expect(visitor.button("Take the replies")).to_have_count(0)
    for answer, left in (("Keep them", 15), ("Remove them", 0)):
        visitor.text(answer).click()
        taken = read_link(visitor.settle().click("Take the replies").link())
        assert (len(taken.rows("comparisons")), len(taken.rows("scores"))) == (left, 6)
        visitor.escape().click("Ask the experts").tab("Replies")
    expect(visitor.text("The case has these replies")).to_be_visible()
    expect(visitor.text("The case has a sample's")).to_have_count(0)


def test_without_a_store_the_expert_passes_a_file_on(visitor, new_visitor, tmp_path):
    with Server(tmp_path / "store", environment={"PLANTRISK_STORE_MB": "0"}) as server:
        ann = score(begin(new_visitor(), make_link(visitor, server, "Scores"), "Ann"), (2, 2, 2))
        with ann.click("Review").click("Make my reply").page.expect_download() as started:
            ann.button("Download").click()
        visitor.tab("Replies").upload("reply.txt", Path(started.value.path()).read_bytes())
        visitor.click("Open the replies").click("Take the replies")
        # A 2 whitens to 0, 1, 2/3, 1/2 and 2/5.
        expect(visitor.figure("Grey score")).to_have_text(f"{8 / (1 + 2 / 3 + 1 / 2 + 2 / 5):.3f}")


def test_what_a_browser_kept_of_a_round_in_format_1_opens(visitor, server):
    folder = Path(__file__).parents[1] / "format_1"
    link = (folder / "experts-round.txt").read_text().splitlines()[0].replace("http://127.0.0.1:8501", server.url)
    kept = json.loads((folder / "experts-browser.json").read_text())
    visitor.visit(server.url).page.evaluate("kept => Object.assign(localStorage, kept)", kept)
    expect(resume(visitor.visit(link), "Ann").text("Your changes have not been sent")).to_be_visible()
    expect(visitor.page.get_by_role("radio", name="4", exact=True).first).to_be_checked()
    visitor.click("Change expert").page.get_by_label("Your name").fill("Bo")
    expect(visitor.click("Start").page.get_by_role("radio", checked=True)).to_have_count(0)
    visitor.visit(f"{server.url}/grey").click("Ask the experts").choose("Round", "1. Grey correction")
    expect(visitor.page.get_by_role("combobox", name="Round")).to_have_value(re.compile("^1. Grey correction"))


def test_a_round_belongs_to_the_case_that_it_was_made_for(visitor, server, new_visitor):
    link = make_link(visitor, server, "Scores")
    send(score(begin(new_visitor(), link, "Ann"), (1, 2, 3)))

    twin = visitor.escape().saved().new_tab().visit(self_contained_link(SURVEY, server.url)).click("Ask the experts")
    expect(twin.button("Make the link")).to_be_visible()
    expect(twin.choose("Round", "1.").text("This round was made for another case")).to_be_visible()
    expect(twin.text("1 reply")).to_be_visible()
    expect(twin.button("Take the replies")).to_have_count(0)
    expect(twin.click("Open its case").button("Take the replies")).to_be_visible()
