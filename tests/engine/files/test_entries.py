import base64
import json
import random
import zlib
from dataclasses import replace
from pathlib import Path

import pytest

from engine import Case, InputError, load_case
from engine.files.case_file import write_case
from engine.files.entries import pack, rows_to_pack, unpack
from engine.files.samples import sample_names
from engine.model import limits
from engine.model.scenarios import keep_scenario


def register(count):
    return Case("register", "Large", tables={"equipment": [{"tag": f"V-{at}"} for at in range(count)]})


def stored(entry):
    return json.loads(json.dumps(entry.record()))


@pytest.mark.parametrize("name", sample_names())
def test_a_case_comes_back_to_the_letter(name):
    case = keep_scenario(replace(load_case(name), title="氯乙烯 <b>"), "2")
    assert write_case(unpack(stored(pack(case))).case) == write_case(case)


def test_an_entry_of_version_1_opens():
    folder = Path(__file__).parents[2] / "format_1"
    record = json.loads((folder / "entry.json").read_text("utf-8"))["records"]
    assert unpack(record).case == load_case(folder / "register.json")


@pytest.mark.parametrize("seed", range(5))
def test_any_edit_of_a_few_rows_packs_only_the_rows_near_it(seed):
    draw = random.Random(seed)
    entry = unpack(stored(pack(register(draw.choice([1, 499, 5_000])))))
    for step in range(40):
        rows = list(entry.case.rows("equipment"))
        at = draw.choice([0, len(rows), draw.randint(0, len(rows))])
        rows[at : at + draw.randint(0, 3)] = [{"tag": f"N-{step}"}] * draw.randint(0, 3)
        case = entry.case.with_table("equipment", rows)
        assert rows_to_pack(case, entry) <= 1_003
        entry = pack(case, entry)
        assert unpack(stored(entry)).case == case
    assert len(entry.blocks) <= len(rows) / 250 + 3


def test_identical_rows_are_neither_lost_nor_doubled():
    entry = None
    for count in (1_500, 1_000, 1_499, 2_000, 500, 1):
        entry = pack(Case("register", tables={"equipment": [{"tag": "V"}] * count}), entry)
        assert len(unpack(stored(entry)).case.rows("equipment")) == count


def test_damage_anywhere_is_noticed():
    record = stored(pack(register(10)))
    ((name, text),) = record["blocks"].items()
    flipped = text[:20] + "AB"[text[20] == "A"] + text[21:]
    faults = [{"blocks": {name: each}} for each in (flipped, text[:-8], None, "é")]
    faults += [{"blocks": {}}, {"blocks": 3}, {"outline": text}, {"outline": ""}, {"version": "1"}]
    for damaged in (None, [], {"version": 1}, *(record | fault for fault in faults)):
        with pytest.raises(InputError, match="damaged"):
            unpack(damaged)
    with pytest.raises(InputError, match="newer"):
        unpack(record | {"version": 3})


def test_a_block_counts_against_the_limit_each_time_it_is_used(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_ENTRY_BYTES", 50_000)
    record = stored(pack(register(500)))
    outline = {"format": 1, "method": "register", "tables": {"equipment": list(record["blocks"]) * 10}}
    assert unpack(record).case == register(500)
    with pytest.raises(InputError):
        unpack(record | {"outline": base64.b64encode(zlib.compress(json.dumps(outline).encode())).decode()})
