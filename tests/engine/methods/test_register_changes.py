"""What a register says has changed. Knowing less, or asking less, must not read as good news."""

from dataclasses import replace
from pathlib import Path

import pytest

from engine import load_case
from engine.methods.register.declarations import SLOTS
from engine.model.attachments import attach

from ...cases import case, rows
from ..test_changes import between, fates
from ..test_cli import run
from .walls import STEEL, day, line

SITE_FILE = Path(__file__).parents[3] / "sample_cases/pvc-site.json"  # As a file, its dates stay as they are.
SITE = load_case(SITE_FILE)
WALLS = "Monomer walls"


def scaled(table, column, lines):
    return SITE.with_table(table, [{**row, column: row[column] * 100} for row in lines])


def without(name):
    mechanisms = [row for row in SITE.rows("mechanisms") if row.get("case") != name]
    cases = {other: each for other, each in SITE.cases.items() if other != name}
    return replace(SITE.with_table("mechanisms", mechanisms), cases=cases)


RAISED = scaled("limits", "frequency", SITE.rows("limits"))
CATEGORIES = [{"category": at, "frequency": 3.06e-6 * 10**at, "consequence": 1e3 * 10**at} for at in range(1, 5)]


@pytest.mark.parametrize(
    ("later", "kind", "tag", "fate"),
    [
        (RAISED, "intolerable", "T-102", "other_test"),
        (scaled("categories", "consequence", CATEGORIES), "intolerable", "T-102", "other_test"),
        (SITE.with_settings(turnaround="2027-01-01"), "intolerable_at_turnaround", "L-301", "other_test"),
        (SITE.with_settings(turnaround="2027-01-01"), "due_before_turnaround", "L-101", "other_test"),
        (SITE.with_settings(turnaround="2029-05-01"), "due_before_turnaround", "V-201", "new"),
        (without("LPG tank"), "intolerable", "T-102", "detached"),
        (without(WALLS), "intolerable_at_turnaround", "L-301", "detached"),
    ],
)
def test_another_limit_or_turnaround_or_a_detached_case_is_no_good_news(later, kind, tag, fate):
    changes = between(SITE, later)
    assert fates(changes, kind)[tag] == fate
    assert "better" not in {each.direction for each in (*changes.figures, *changes.moved)}
    assert "cleared" not in {each.fate for each in changes.findings}


DRUM = case(
    "register",
    {"as_of": "2020-01-01", "turnaround": "2021-01-01", "tolerable_risk": 500},
    equipment=rows(
        "tag generic_frequency consequence last_inspected interval_years", ("D", 1e-4, 1e6, "2014-01-01", 5)
    ),
    mechanisms=rows("tag name probability", ("D", "Cracking", 1e-3), ("D", "Pitting", 2e-4)),
)


@pytest.mark.parametrize(
    ("cells", "fate"),
    [
        ({"interval_years": 10}, "other_test"),
        ({"interval_years": 10, "last_inspected": "2014-06-01"}, "other_test"),
        ({"interval_years": 10, "last_inspected": "2019-06-01"}, "cleared"),
        ({"last_inspected": "2019-06-01"}, "cleared"),
    ],
)
def test_an_item_is_cleared_by_an_inspection_and_not_by_a_longer_interval(cells, fate):
    changes = between(DRUM, DRUM.with_cells("equipment", 1, cells))
    assert fates(changes, "past_interval") == fates(changes, "due_before_turnaround") == {"D": fate}


def test_a_deleted_mechanism_is_no_good_news_but_a_smaller_probability_is():
    changes = between(DRUM, DRUM.with_table("mechanisms", DRUM.rows("mechanisms")[1:]))
    assert fates(changes, "intolerable") == {"D": "detached"}
    assert {each.direction for each in (*changes.figures, *changes.moved)} == {None}
    assert "A mechanism is no longer listed for D." in changes.sentences()
    assert fates(between(DRUM, DRUM.with_cells("mechanisms", 1, {"probability": 1e-5})), "intolerable") == {
        "D": "cleared"
    }


def test_a_class_with_a_longer_interval_clears_no_overdue_wall():
    """The wall is far from its required thickness, and was read seven years ago. Class 1 allows five, and 2 ten."""
    readings = rows("tag cml date thickness", ("L", "a", "2010-01-01", 12), ("L", "a", "2013-01-01", 11.99))
    tables = {"readings": readings, "locations": rows("tag cml required", ("L", "a", 3))}
    first, second = (
        case("thickness", {"as_of": "2020-01-01"}, equipment=rows("tag class", ("L", name)), **tables)
        for name in ("piping_1", "piping_2")
    )
    assert fates(between(first, second), "overdue") == {"L / a": "other_test"}


def read_in(**cases):
    """A register in year 15, with a turnaround in year 19. Each case of walls is its class and its years of reading."""
    item = {"tag": "L", "generic_frequency": 1e-4, "last_inspected": day(14), "interval_years": 10}
    site = case("register", {"as_of": day(15), "turnaround": day(19)}, equipment=[item])
    for name, (pipe_class, *years) in cases.items():
        walls = line({"a": dict.fromkeys([2, *years], 12)}, 15, {"class": f"piping_{pipe_class}", **STEEL})
        site = attach(SLOTS, site, name, walls, ["L"])
    return site


@pytest.mark.parametrize(
    ("before", "after", "fate"),
    [
        ({"A": (1, 12)}, {"A": (2, 12)}, "other_test"),
        ({"A": (1, 12)}, {"A": (2, 12, 13)}, "other_test"),
        ({"A": (1, 12)}, {"Renamed": (2, 12)}, "other_test"),
        ({"A": (1, 12)}, {"A": (2, 12, 15)}, "cleared"),
        ({"A": (1, 12)}, {}, "detached"),
        ({"A": (2, 6), "B": (1, 12)}, {"A": (2, 6, 15), "B": (2, 12)}, "other_test"),
        ({"A": (1, 12), "B": (2, 9.5)}, {"A": (1, 12, 15), "B": (2, 9.5)}, "cleared"),
    ],
)
def test_only_a_reading_lets_a_wall_wait_for_the_turnaround(before, after, fate):
    """Class 1 allows five years between readings, and class 2 ten."""
    assert fates(between(read_in(**before), read_in(**after)), "due_before_turnaround") == {"L": fate}


def test_the_limit_that_changed_is_named():
    assert "Limit for category D: from 3.06 × 10⁻⁴ to" in " ".join(between(SITE, RAISED).sentences())


def test_a_new_thin_reading_is_news_though_the_review_date_leaves_it_out():
    walls, reading = SITE.cases[WALLS], {"tag": "L-301", "cml": "04", "date": "2026-12-20", "thickness": 2}
    later = replace(SITE, cases={**SITE.cases, WALLS: walls.with_table("readings", [*walls.rows("readings"), reading])})
    assert between(SITE, later).sentences() == ["Items with readings that are left out: from none to L-301 (too thin)."]


def test_moving_the_dates_for_new_readings_moves_a_typed_review_date_too(tmp_path):
    (tmp_path / "new.csv").write_text("tag,cml,date,thickness\nL-301,04,2026-12-20,2\n")
    done = run("run", SITE_FILE, "--within", WALLS, "--add", f"readings={tmp_path / 'new.csv'}", "--move-dates")
    assert "As of 2026-12-20, L-301 has a wall that is too thin" in done.stdout
    assert "The review date moves from 2026-12-01 to 2026-12-20." in done.stdout


def test_a_plan_that_buys_other_things_is_news():
    plant = case(
        "register",
        {"budget": 10},
        equipment=rows("tag generic_frequency consequence", ("A", 1, 9), ("B", 1, 8)),
        actions=rows("tag name cost frequency_factor", ("A", "Mend", 10, 0), ("B", "Mend", 10, 0)),
    )
    dearer = plant.with_cells("actions", 1, {"cost": 11})
    assert "The plan treats: from A to B." in between(plant, dearer).sentences()
