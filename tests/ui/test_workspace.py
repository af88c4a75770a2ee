"""What is sent to the browser, what Undo holds, and what no edit may do."""

import json
import tracemalloc
from dataclasses import replace

from engine import Case
from engine.files.case_file import compact_json
from engine.model import limits
from engine.model.attachments import with_attached
from engine.model.scenarios import keep_scenario
from ui.state import workspace
from ui.state.library import Library


def register(count, prefix="V"):
    rows = [{"tag": f"{prefix}-{at}", "area": f"Area {at}", "consequence": at * 1.5} for at in range(count)]
    return Case("register", tables={"equipment": rows})


def test_an_edit_of_100000_rows_sends_a_small_part_and_a_whole_table_waits():
    space = Library().open(register(100_000))
    browser = space.browser
    assert browser.is_due and not browser.is_quick(space.case, {})
    whole = browser.record_to_send(space.case, {})
    space.edit(space.case.with_cells("equipment", 50_000, {"area": "Quay"}))
    assert browser.is_due and browser.is_quick(space.case, {})
    assert len(json.dumps(browser.record_to_send(space.case, {}))) < len(compact_json(space.case)) / 100
    browser.send_again(frozenset(whole["blocks"]))
    assert sum(text is not None for text in browser.record_to_send(space.case, {})["blocks"].values()) == 1


def test_undo_holds_many_edits_but_few_whole_tables(monkeypatch):
    monkeypatch.setattr(workspace, "_UNDO_BYTES", 1_000_000)
    space = Library().open(register(1_000))
    for number in range(50):
        space.edit(space.case.with_cells("equipment", 1, {"area": number}))
    assert len(space.past) == 50
    tracemalloc.start()
    for number in range(20):
        space.edit(register(1_000, prefix=number))
    space.edit(register(1))
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 1_000_000
    space.undo()
    assert space.case == register(1_000, prefix=19)


def test_reset_keeps_the_title_and_scenarios_and_sets_the_earlier_version_aside():
    space = Library().open(register(2))
    space.edit(keep_scenario(replace(register(3), title="Mine"), "Today"))
    assert space.browser.set_aside is None and not space.is_as_opened
    space.reset()
    assert (space.case.title, list(space.case.scenarios), space.case.tables) == ("Mine", ["Today"], register(2).tables)
    assert space.browser.set_aside == (space.browser.revision, "Reset") and space.is_as_opened


def test_removing_many_rows_sets_the_earlier_version_aside_even_by_undo():
    space = Library().open(register(2))
    space.edit(register(10))
    space.undo()
    assert space.browser.set_aside == (space.browser.revision, "8 rows were removed")


def test_no_edit_takes_a_case_past_what_can_be_opened(monkeypatch):
    space = Library().open(register(10))
    monkeypatch.setattr(limits, "CELLS", 100)
    walls = Case("thickness", tables={"readings": [{"tag": "V", "cml": at} for at in range(40)]})
    long_cell = space.case.with_cells("equipment", 1, {"area": "x" * 20_001})
    for refused in (with_attached(space.case, "Walls", walls), register(40), long_cell):
        space.edit(refused)
        assert space.case == register(10) and not space.past
        assert "not made" in space.warning
