"""Scenarios share what they do not change, and whatever passes the guard on edits opens again."""

import json

import pytest

from engine import Case, InputError
from engine.files.case_file import read_case, write_case
from engine.files.entries import pack, rows_to_pack, unpack
from engine.model import limits
from engine.model.scenarios import keep_scenario
from engine.model.size import cell_count, refuse_unopenable

READINGS = [{"tag": "L", "cml": at, "date": "2020-01-01", "thickness": 9} for at in range(1_000)]
WALLS = Case("thickness", "Walls", tables={"readings": READINGS})
REGISTER = Case("register", tables={"equipment": [{"tag": "L"}]}, cases={"Walls": WALLS})


def with_scenarios(count):
    case = REGISTER
    for number in range(count):
        case = keep_scenario(case.with_settings(budget=number), f"Budget {number}")
    return case


def test_a_table_counts_once_for_all_scenarios_but_again_for_a_second_attached_copy():
    assert cell_count(with_scenarios(12)) == 4_001
    assert cell_count(Case("register", cases={"North": WALLS, "South": WALLS})) == 8_000


def test_a_file_repeats_its_tables_unless_that_would_pass_the_limit(monkeypatch):
    case = with_scenarios(12)
    assert b"same_as" not in write_case(case)
    monkeypatch.setattr(limits, "CELLS", 10_000)
    refuse_unopenable(case)
    data = write_case(case)
    assert data.count(b'"cml": 999') == 1
    assert read_case(data) == case


@pytest.mark.parametrize("place", [["nowhere"], "readings", [["readings"]], ["scenarios", "Budget 1", "equipment"]])
def test_a_table_that_names_no_earlier_one_is_refused(place):
    document = json.loads(write_case(with_scenarios(2)))
    document["scenarios"]["Budget 0"]["tables"]["equipment"] = {"same_as": place}
    with pytest.raises(InputError, match="no earlier table"):
        read_case(json.dumps(document).encode())


def test_a_further_scenario_costs_a_browser_entry_nothing():
    entry = pack(with_scenarios(1))
    assert rows_to_pack(with_scenarios(2), entry) == 0
    reopened = unpack(pack(with_scenarios(2), entry).record()).case
    assert reopened == with_scenarios(2)
    assert reopened.scenarios["Budget 1"].cases["Walls"].rows("readings") is reopened.cases["Walls"].rows("readings")


def test_an_entry_that_attach_took_past_the_limit_opens(monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 3_000)
    assert unpack(pack(REGISTER).record()).case == REGISTER


def test_what_could_not_be_opened_again_is_refused(monkeypatch):
    with pytest.raises(InputError, match="characters"):
        refuse_unopenable(REGISTER.with_cells("equipment", 1, {"name": "x" * (limits.TEXT_CHARACTERS + 1)}))
    monkeypatch.setattr(limits, "UPLOAD_BYTES", len(write_case(REGISTER)) - 1)
    with pytest.raises(InputError, match="larger than the limit"):
        refuse_unopenable(REGISTER)
