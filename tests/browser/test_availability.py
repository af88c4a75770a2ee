"""From a blank page and a failure history to the tonnes lost, and to the best buy."""

import pytest
from playwright.sync_api import expect

from benchmarks.plain_train import two_units
from engine.files.links import self_contained_link

from ..cases import case, rows

ORDERS = rows("tag date down_hours", *(("P-1", f"2023-{month:02}-10", 40) for month in (1, 3, 4, 6, 8, 9, 11, 12)))
LOG = case("failures", {"start": "2023-01-01", "end": "2024-01-01"}, events=ORDERS, assets=rows("tag", ("P-1",)))
PUMP, DRYER = ((8_760 - 8 * 40) / 8.5, 40), (2_000, 20)
OPTIONS = (
    "Spare pump\t90000\tPump\t\t2\t\t\nLarger tank\t600000\t\tReaction\t\t\t96\nSeals in stock\t9000\tPump\t\t\t20\t"
)


def test_a_train_is_listed_takes_its_rates_from_a_history_and_names_the_best_buy(visitor, server):
    def paste_into_empty(label, text):
        visitor.tab(label).grid(label.lower()).hover(force=True)
        visitor.click(f"Add row: {label}").paste(label.lower(), 0, 0, text)

    def tonnes_lost():
        return float(visitor.figure("Lost in a year").inner_text().split()[0].replace(",", ""))

    visitor.visit(self_contained_link(LOG, server.url)).go("Availability").click("Open").click("Blank template")
    visitor.fill("Nameplate rate", "10").fill("Margin per tonne", "100")
    visitor.paste("units", 0, 0, "Pump\tReaction\t\t\t\t\nDryer\tDrying\t\t\t2000\t20")
    paste_into_empty("Sections", "Reaction\t\t24\nDrying\t\t")
    expect(visitor.text("Enter the mean hours between failures, or attach a failure history")).to_be_visible()

    visitor.tab("Attached cases").click("Attach a case").choose("Units", "Pump").text("One of your cases").click()
    visitor.click("Attach to the availability")
    expect(visitor.text("The costliest unit is Pump")).to_be_visible()
    assert tonnes_lost() == pytest.approx(87_660 * two_units(PUMP, DRYER, 24), rel=0.02)

    paste_into_empty("Options", OPTIONS)
    expect(visitor.text("The best buy is “Seals in stock”, which pays back in")).to_be_visible()
    expect(visitor.click("Apply").text("Showing Seals in stock, against the baseline")).to_be_visible()
    assert tonnes_lost() == pytest.approx(87_660 * two_units((PUMP[0], 20), DRYER, 24), rel=0.02)
    expect(visitor.text("The best buy is “Spare pump”")).to_be_visible()
