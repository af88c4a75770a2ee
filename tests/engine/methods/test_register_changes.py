"""What a register says has changed. Knowing less, or asking less, must not read as good news."""

from dataclasses import replace

import pytest

from engine import load_case

from ..test_changes import between, fates
from ..test_cli import run

SITE = load_case("pvc-site")
WALLS = "Monomer walls"


def scaled(table, column, rows):
    return SITE.with_table(table, [{**row, column: row[column] * 100} for row in rows])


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


def test_the_limit_that_changed_is_named():
    assert "Limit for category D: from 3.06 × 10⁻⁴ to" in " ".join(between(SITE, RAISED).sentences())


def test_a_new_thin_reading_is_news_though_the_review_date_leaves_it_out():
    walls, reading = SITE.cases[WALLS], {"tag": "L-301", "cml": "04", "date": "2026-12-20", "thickness": 2}
    later = replace(SITE, cases={**SITE.cases, WALLS: walls.with_table("readings", [*walls.rows("readings"), reading])})
    assert between(SITE, later).sentences() == ["Items with readings that are left out: from none to L-301 (too thin)."]


def test_moving_the_dates_for_new_readings_moves_a_typed_review_date_too(tmp_path):
    (tmp_path / "new.csv").write_text("tag,cml,date,thickness\nL-301,04,2026-12-20,2\n")
    done = run("run", "pvc-site", "--within", WALLS, "--add", f"readings={tmp_path / 'new.csv'}", "--move-dates")
    assert "As of 2026-12-20, L-301 has a wall that is too thin" in done.stdout
    assert "The review date moves from 2026-12-01 to 2026-12-20." in done.stdout
