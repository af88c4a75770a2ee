"""The advice under an inconsistent matrix of comparisons."""

from playwright.sync_api import expect

from engine.files.links import read_link, self_contained_link

from ..cases import case, rows

# Two judgements contradict weights of 8, 4, 2 and 1, so there is more advice after the first is followed.
JUDGED = {"XY": 2, "XZ": "1/9", "XW": 8, "YZ": 2, "YW": "1/9", "ZW": 2}
OPTIONS = case(
    "ahp",
    indicators=[{"id": "Cost"}],
    comparisons=rows("a b value criterion", *((*pair, value, "Cost") for pair, value in JUDGED.items())),
)


def test_a_double_click_applies_only_the_advice_that_was_shown(visitor, server):
    visitor.visit(self_contained_link(OPTIONS, server.url))
    expect(visitor.text("How many times better is the row than the column")).to_be_visible()
    before = JUDGED
    for _ in range(2):
        advised = visitor.button("Set to").inner_text().removeprefix("Set to ")
        visitor.button("Set to").dblclick(delay=40)
        after = {row["a"] + row["b"]: row["value"] for row in read_link(visitor.settle().link()).rows("comparisons")}
        assert [after[pair] for pair in before if after[pair] != before[pair]] == [advised]
        before = after
