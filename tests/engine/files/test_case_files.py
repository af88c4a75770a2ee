"""Case files, links and workbooks."""

import base64
import io
import json
import random
import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Case, InputError, evaluate, load_case
from engine.files.case_file import from_document, read_case, to_document, write_case
from engine.files.links import decode_case, encode_case
from engine.files.samples import sample_names
from engine.files.workbook import write_workbook
from engine.methods import get_method
from engine.model.comparison import apply_as_scenario

from ...cases import evaluated, read_case_data
from ...oracles import TANK, tank_score

AWKWARD = Case(
    "jc",
    "=1+1 储罐",
    "Two\nlines",
    {"seed": "abc", "unknown": True, "years": 0.1 + 0.2},
    {"mechanisms": [{"name": "001", "formula": "-x1 + 3", "extra": -4}], "strange [table]": [{"a": "1/3"}]},
)
CASES = [
    *map(load_case, sample_names()),
    AWKWARD,
    apply_as_scenario(TANK, "After", TANK.with_cells("scores", 1, {"E1": None}), get_method),
]
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | st.sampled_from(["grey", "\ud800"]),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["scores", "format", "a", "\ud800"]), inner, max_size=2)
    ),
    max_leaves=6,
)


def mutations(data, count):
    draw = random.Random(1)
    for _ in range(count):
        at = draw.randrange(len(data))
        yield (
            data[:at]
            + draw.choice([b"", draw.randbytes(1), b'"', b"9" * 30, b"-"])
            + data[at + draw.choice([0, 1, 5, len(data)]) :]
        )


@pytest.mark.parametrize("case", CASES, ids=[*sample_names(), "awkward", "with a scenario"])
def test_a_case_comes_back_whole_from_a_file_a_link_and_a_workbook(case):
    assert read_case(write_case(case)) == case
    assert decode_case(encode_case(case)) == case
    assert read_case_data(write_workbook(case, None if case is AWKWARD else evaluated(case))) == case


def test_a_workbook_holds_no_formula_and_takes_edits():
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(replace(TANK, title="=1+1"), evaluate(TANK))))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n", "b"}
    book["scores"]["B4"] = 5
    book.save(edited := io.BytesIO())
    assert evaluate(read_case_data(edited.getvalue())).values["score"] == pytest.approx(tank_score({("U1.3", "E1"): 5}))


def test_every_shortened_or_altered_link_is_refused():
    token = encode_case(load_case("lpg-tank"))
    altered = [token[:at] + ("A" if token[at] != "A" else "B") + token[at + 1 :] for at in range(len(token) - 1)]
    for broken in [*(token[:length] for length in range(len(token))), token + "AAAA"]:
        with pytest.raises(InputError, match="cut short or damaged"):
            decode_case(broken)
    for broken in altered:
        with suppress(InputError):
            assert decode_case(broken) == load_case("lpg-tank")  # only a padding bit can change unnoticed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"format": 2, "anything": 1}', "newer"),
        ('{"format": 1, "method": "gray"}', "Did you mean “grey”"),
        ('{"format": 1, "method": "jc", "tabels": {}}', "Did you mean “tables”"),
        ('{"format": 1, "method": "jc", "settings": {"seed": NaN}}', "setting seed"),
        ('{"format": 1, "method": "jc", "settings": {"seed": 1, "seed": 2}}', "twice"),
        ('{"format": 1, "method": "jc", "tables": {"variables": [{"mean": [1]}]}}', "row 1, column mean"),
        ('{"format": 1,\n "method"}', "line 2"),
        ("[" * 100_000, "not a case file"),
    ],
    ids=lambda text: text[-25:],
)
def test_a_malformed_file_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_case(text.encode())


def test_cases_nest_two_levels_deep():
    register = to_document(load_case("pvc-site"))
    holder = {**register, "cases": {"inner": register}}
    assert from_document(holder).cases["inner"] == load_case("pvc-site")
    with pytest.raises(InputError, match="two levels"):
        from_document({**register, "cases": {"outer": holder}})


def test_newer_and_oversize_links_are_refused():
    with pytest.raises(InputError, match="newer"):
        decode_case("2.AAAA")
    with pytest.raises(InputError, match="limit of 5 MB"):
        decode_case("1." + base64.urlsafe_b64encode(zlib.compress(b" " * 6_000_000)).decode().rstrip("="))


@settings(max_examples=300)
@given(
    st.sampled_from(["format", "method", "title", "settings", "tables", "cases", "scenarios", "baseline", "\ud800"]),
    JSON,
)
def test_generated_documents_give_a_case_or_our_own_error(part, value):
    with suppress(InputError):
        case = read_case(json.dumps({"format": 1, "method": "grey", part: value}).encode())
        assert read_case(write_case(case)) == case


def test_mutated_files_give_a_case_or_our_own_error():
    case = load_case("lpg-tank")
    workbook = write_workbook(case, None)
    files = [*mutations(write_case(case), 300), *mutations(workbook, 30)]
    with zipfile.ZipFile(io.BytesIO(workbook)) as original:
        for xml in mutations(original.read("xl/worksheets/sheet4.xml"), 40):
            with zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
                for name in original.namelist():
                    copy.writestr(name, xml if name.endswith("sheet4.xml") else original.read(name))
            files.append(out.getvalue())
    for data in files:
        with suppress(InputError):
            assert read_case_data(data).method == "jc"
