"""Lists, money and hidden columns in the editors, and the main figure of result tables."""

import json

import pytest
from playwright.sync_api import expect

from engine import Case
from engine.files.links import self_contained_link


def saved(visitor, table):
    return json.loads(visitor.download("Case file"))["tables"][table]


def opened(visitor, server, method, settings=None, **tables):
    return visitor.visit(self_contained_link(Case(method, "Trial", settings=settings or {}, tables=tables), server.url))


def margin(visitor, server, *distributions):
    variables = [
        {"name": name, "distribution": distribution, "mean": mean, "std": 1}
        for name, mean, distribution in zip("abcd", (20, 4, 4, 4), distributions, strict=False)
    ]
    mechanisms = [{"name": "Overload", "formula": " - ".join(row["name"] for row in variables)}]
    return opened(visitor, server, "jc", {"simulation": "none"}, variables=variables, mechanisms=mechanisms)


def pumps(visitor, server, **cells):
    unit = {"name": "Pump", "failures": 2, "hours": 50_000, **cells}
    return opened(visitor, server, "prediction", {"mission_hours": 1_000}, units=[unit])


def test_a_choice_is_picked_by_pointer_or_keys_and_shows_its_label(visitor, server):
    margin(visitor, server, "normal", "gumbel_min")
    expect(visitor.cell("variables", 1, 1)).to_have_text("Gumbel, smallest value")
    visitor.open_list("variables", 0, 1).get_by_role("option", name="Gumbel, largest value").click()
    options = visitor.settle().open_list("variables", 1, 1).get_by_role("option")
    visitor.page.keyboard.type("wei")
    expect(options).to_have_text(["Weibull"])
    visitor.page.keyboard.press("ArrowDown")
    visitor.page.keyboard.press("Enter")
    assert [row["distribution"] for row in saved(visitor.settle(), "variables")] == ["gumbel", "weibull"]


def test_any_spelling_is_pasted_and_a_wrong_one_is_worth_saving_and_named(visitor, server):
    margin(visitor, server, "normal", "normal", "normal", "Cauchy")
    expect(visitor.cell("variables", 3, 1)).to_have_text("Cauchy")
    visitor.paste("variables", 0, 1, "LogNormal\n正态\nnromal")
    expect(visitor.text("“nromal” is not one of the choices")).to_be_visible()
    assert [row["distribution"] for row in saved(visitor, "variables")] == ["LogNormal", "正态", "nromal", "Cauchy"]


def test_a_list_follows_the_table_that_it_names_and_shows_text_as_text(visitor, server):
    name = "<img src=x>"
    opened(visitor, server, "ahp", indicators=[{"id": "A"}, {"id": "B"}]).tab("Indicators")
    visitor.edit("indicators", 0, 0, name)
    expect(visitor.open_list("indicators", 1, 2).get_by_role("option")).to_have_text([name, "B"])


def test_money_shows_its_thousands_and_an_edit_among_them_is_read_as_seen(visitor, server):
    rows = [{"tag": tag, "type": "Pump", "consequence": 250_000} for tag in "ABCD"]
    opened(visitor, server, "register", equipment=rows)
    expect(visitor.cell("equipment", 0, 3)).to_have_text("250 000")
    for row, key in enumerate(["0", "Backspace"]):
        visitor.select("equipment", row, 3).page.keyboard.press("Enter")
        for each in ("End", key, "Enter"):
            visitor.page.locator(".gdg-input").press(each, delay=50)
        visitor.settle()
    visitor.edit("equipment", 2, 3, "260,000")
    expect(visitor.text("There is no result yet")).to_have_count(0)
    assert [row["consequence"] for row in saved(visitor, "equipment")] == ["2500000", "25000", "260,000", 250_000]


def test_blank_columns_come_when_asked_for_and_go_again(visitor, server):
    pumps(visitor, server)
    expect(visitor.heading("units", "Standby")).to_be_attached()
    expect(visitor.heading("units", "Chance to start")).to_have_count(0)
    visitor.click("more columns").edit("units", 0, 5, "10%").click("Fewer columns")
    expect(visitor.heading("units", "Chance to start")).to_have_count(0)
    expect(visitor.cell("units", 0, 4)).to_have_text("10%")


def test_a_column_stays_while_it_is_cleared(visitor, server):
    pumps(visitor, server, common_cause=0.1).select("units", 0, 4).page.keyboard.press("Delete")
    assert saved(visitor.settle(), "units")[0].get("common_cause") is None
    expect(visitor.heading("units", "Common cause")).to_be_attached()


def test_a_column_that_an_error_names_is_shown(visitor, server):
    subsystems = [{"name": "Pump", "modules": "many"}]  # which this scheme does not use
    opened(visitor, server, "allocation", {"target": 0.9, "scheme": "equal"}, subsystems=subsystems)
    expect(visitor.heading("subsystems", "Modules")).to_be_attached()
    expect(visitor.heading("subsystems", "Intricacy")).to_have_count(0)


@pytest.mark.parametrize("eighth", ["40000", ""])
def test_a_block_wider_than_the_columns_in_view_is_neither_cut_nor_misplaced(visitor, server, eighth):
    block = "\n".join(f"{name}\t2\t1\tyes\t0.9\t\t3\t{eighth}\t1\t9000" for name in ("Fan", "Valve"))
    block += "\nSeal\t2\t1\tyes\t0.9"  # a row that would fit, with 0.9 under Failures
    before = saved(pumps(visitor, server), "units")
    expect(visitor.paste("units", 0, 0, block).text("Nothing was pasted")).to_be_visible()
    assert saved(visitor, "units") == before
    rows = saved(visitor.paste("units", 0, 0, block), "units")
    assert [(row["name"], row["standby"], row["failures"], row["prior_hours"]) for row in rows[:2]] == [
        ("Fan", "yes", "3", "9000"),
        ("Valve", "yes", "3", "9000"),
    ]
    expect(visitor.text("Nothing was pasted")).to_have_count(0)


def test_a_block_that_fits_lands_under_the_headings_in_view(visitor, server):
    rows = saved(
        pumps(visitor, server).paste("units", 0, 0, "Fan\t2\t1\tyes\t3\t40000\nValve\t1\t1\t\t0\t9000"), "units"
    )
    assert [(row["name"], row["failures"], row["hours"]) for row in rows] == [
        ("Fan", "3", "40000"),
        ("Valve", "0", "9000"),
    ]


@pytest.mark.parametrize("width", [390, 1440])
def test_a_long_name_does_not_push_the_main_figure_out_of_view(new_visitor, server, width):
    visitor = pumps(
        new_visitor(width=width), server, name="Reflux pump of the second vinyl chloride column, north side"
    )
    table = visitor.tab("Result tables").page.get_by_test_id("stExpander").get_by_test_id("stDataFrame").first
    table.scroll_into_view_if_needed()
    # Only columns in view are listed, so one that has another after it is whole.
    expect(table.locator("th:not(:last-child)").filter(has_text="Reliability of the row")).to_be_attached()
