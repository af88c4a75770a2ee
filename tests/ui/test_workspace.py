"""What is sent to the browser, and what Undo holds."""

import json
import tracemalloc

from engine import Case, load_case
from engine.files.case_file import compact_json
from engine.methods import get_method
from engine.model.scenarios import keep_scenario
from ui.state import workspace
from ui.state.workspace import Step, Workspace


def register(count, prefix="V"):
    rows = [{"tag": f"{prefix}-{at}", "area": f"Area {at}", "consequence": at * 1.5} for at in range(count)]
    return Case("register", tables={"equipment": rows})


def page_with(case, **step):
    return Workspace(get_method(case.method), Step(case, case, **step))


def test_an_edit_of_100000_rows_sends_a_small_part_and_a_whole_table_waits():
    space = page_with(load_case("pvc-site"))
    space.open(register(100_000))
    kept = space.now.kept
    assert kept.is_due and not kept.is_quick
    whole = kept.parcel()
    space.edit(space.case.with_cells("equipment", 50_000, {"area": "Quay"}))
    assert kept.is_due and kept.is_quick
    assert len(json.dumps(kept.parcel())) < len(compact_json(space.case)) / 100
    kept.send_again(frozenset(whole["record"]["blocks"]))
    assert sum(text is not None for text in kept.parcel()["record"]["blocks"].values()) == 1


def test_undo_holds_many_edits_but_few_whole_tables(monkeypatch):
    monkeypatch.setattr(workspace, "_UNDO_BYTES", 5_000_000)
    space = page_with(register(5_000))
    for number in range(50):
        space.edit(space.case.with_cells("equipment", 1, {"area": number}))
    assert len(space.past) == 50
    tracemalloc.start()
    for number in range(20):
        space.edit(register(5_000, prefix=number))
    space.edit(register(1))
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 5_000_000
    space.undo()
    assert space.case == register(5_000, prefix=19)


def test_an_attached_case_is_kept_by_itself_only_for_what_its_holder_lacks():
    holder = page_with(load_case("pvc-site"))
    name, case = next(iter(holder.case.cases.items()))
    space = page_with(case, attached_as=name)
    space.holder = holder
    space.edit(case.with_settings(generic_frequency=0.5))
    assert holder.now.kept.case.cases[name].settings["generic_frequency"] == 0.5
    assert space.now.kept.case is None
    space.edit(keep_scenario(space.case, "Today"))
    assert list(space.now.kept.case.scenarios) == ["Today"]
