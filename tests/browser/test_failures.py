"""From a site's work orders to a verdict on each subsystem's share of the target."""

from playwright.sync_api import expect

from engine import Case
from engine.files.links import self_contained_link

ORDERS = b"""Order;Functional location;Order type;Date;Downtime (h);Short text
71;K-1;ZBRK;14.02.2024 06:10;30;Trip
72;K-1;ZBRK;14.02.2024 09:00;;Trip
73;K-2;ZPNT;02.05.2024 10:00;;Paint
74;K-1;ZBRK;20.09.2024 23:50;6;Seal
75;K-2;ZBRK;15.07.2024 12:00;;Seal
"""
HOURS = 2 * 366 * 24 - 36


def test_work_orders_become_a_prediction_that_an_allocation_tests(visitor, server):
    subsystems = [{"name": "Compressors"}, {"name": "Power", "predicted": 0.99}]
    settings = {"target": 0.95, "mission_hours": 240, "scheme": "equal"}
    visitor.visit(
        self_contained_link(Case("allocation", settings=settings, tables={"subsystems": subsystems}), server.url)
    )

    visitor.go("Failure history").click("Import").upload("orders.csv", ORDERS).click("Use these 5 rows")
    visitor.fill("Log starts", "2024-01-01").fill("Log ends", "1 January 2025")
    visitor.choose("ZBRK", "Failure").choose("ZPNT", "Ignore")
    expect(visitor.text("K-1 failed most, with 2 failures and 36 hours down; that is too few")).to_be_visible()
    visitor.tab("Order types").fold("Rows used")
    expect(visitor.text("3 counted as a failure, 0 counted as a replacement, 1 merged")).to_be_visible()

    visitor.click("Send").click("Send to Prediction")
    expect(visitor.figure("Reliability")).to_have_text(f"{(HOURS / (HOURS + 720)) ** 3.5:.4f}")
    expect(visitor.text("group All, 2024-01-01 to 2025-01-01")).to_be_visible()

    visitor.click("Attach").choose("Subsystems", "Compressors")
    visitor.text("Attach this case to").click()
    visitor.click("Attach to the allocation")
    expect(visitor.text("Compressors falls short")).to_be_visible()
    expect(visitor.figure("Predicted reliability")).to_have_text(f"{0.99 * (HOURS / (HOURS + 240)) ** 3.5:.4f}")

    # K-2's painting turns out to have been a repair. Nothing is sent again.
    visitor.go("Failure history").tab("Record").edit("events", 2, 2, "ZBRK").go("Allocation")
    expect(visitor.figure("Predicted reliability")).to_have_text(f"{0.99 * (HOURS / (HOURS + 240)) ** 4.5:.4f}")
    visitor.click("Prediction for All").edit("units", 0, 1, "3").edit("units", 0, 2, "1").go("Allocation")
    expect(visitor.figure("Fall short")).to_have_text("0 of 2")


def test_sending_adds_to_a_user_s_prediction_with_its_warning_and_can_be_undone(visitor, server):
    visitor.visit(f"{server.url}/prediction").edit("units", 0, 1, "2")
    edited = visitor.figure("Reliability").inner_text()
    visitor.go("Failure history").click("Send").choose("Record", "Group Slurry pumps")
    visitor.text("One of your predictions").click()
    visitor.settle().click("Send to Prediction")
    expect(visitor.text("The record behind Slurry pumps shows wear-out")).to_be_visible()
    expect(visitor.cell("units", 0, 1)).to_have_text("2")
    expect(visitor.click("Undo").figure("Reliability")).to_have_text(edited)
    expect(visitor.page.get_by_text("shows wear-out")).to_have_count(0)
