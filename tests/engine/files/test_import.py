"""The ways in which people, Windows and spreadsheets save a table."""

import csv
import datetime
import io
import random
import zipfile
from contextlib import suppress

import pytest

from engine import InputError, evaluate, load_case
from engine.files.csv_export import frame_csv, input_csv
from engine.files.samples import sample_names
from engine.methods import get_method
from engine.model.comparison import changes

from ...cases import column, rows
from ...oracles import TANK, tank_score
from .importing import as_csv, as_xlsx, read

LPG, CRITERIA, SITE = map(load_case, ("lpg-tank", "process-risk-weights", "pvc-site"))
CLEAN = "name,distribution,mean,std\nS,lognormal,18.5,2.1\nE,normal,11,1.3\n"
EXPECTED = rows("name distribution mean std", ("S", "lognormal", 18.5, 2.1), ("E", "normal", 11, 1.3))
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SCORES = [list(TANK.rows("scores")[0]), *(list(row.values()) for row in TANK.rows("scores"))]


CELLS = [list(EXPECTED[0]), *(list(row.values()) for row in EXPECTED)]
ORDINARY = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "gbk": CLEAN.replace("lognormal", "对数正态").encode("gbk"),
    "windows-1252": ("Behälter – Größen\n" + CLEAN).encode("cp1252"),
    "decimal commas": EUROPEAN,
    "sep line": "sep=;\r\n" + EUROPEAN,
    "total row": CLEAN + "Total,,29.5,\n",
    "old line ends": CLEAN.replace("\n", "\r"),
    "title and gaps": "Tank 7, rev. B\n\n"
    + "".join(f",{line.replace(',', ',,', 1)},\n,,\n" for line in CLEAN.splitlines()),
    "labels in another order": " MEAN , Standard deviation,Name ,distribution\n18.5, 2.1 ,S,Log-normal\n"
    "11,1.3,E,NORMAL",
    "other spellings of numbers": CLEAN.replace("18.5", "１８．５").replace("2.1", "2.1E+00").replace("11", "1100%"),
    "xlsx": as_xlsx(Notes=[["Read me"]], Data=[["Title"], [], *CELLS]),
}


@pytest.mark.parametrize("data", ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_file_reads_like_a_clean_one(data):
    assert read(data).rows == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Größe", "cp1252"),
        ("Operação", "cp1252"),
        ("µm", "cp1252"),
        ("Température", "cp1252"),
        ("强度", "gbk"),
        ("泵A", "gbk"),
        ("σy", "gbk"),
    ],
)
def test_names_survive_their_code_page(name, encoding):
    assert read(CLEAN.replace("S,", f"{name},").encode(encoding)).rows[0]["name"] == name


REFUSED = {
    "thousands or decimal": ('name,distribution,mean,std\nS,normal,"1,234",2\n', "ambiguous"),
    "point in a semicolon file": ("name;distribution;mean;std\nS;normal;57.000;2\n", "ambiguous"),
    "point among tabs": ("name\tdistribution\tmean\tstd\nS\tnormal\t17.520\t2\n", "ambiguous"),
    "merged number": (as_xlsx(lambda sheet: sheet.merge_cells("D2:D3"), A=CELLS), "merged cell"),
    "unquoted decimal comma": (CLEAN.replace("18.5", "18,5"), "decimal comma"),
    "open quote": (CLEAN.replace("S,", '"S,'), "never closed"),
    "no header": (CLEAN.partition("\n")[2], "No column is headed"),
    "two columns alike": (CLEAN.replace("std", "Mean"), "Two columns"),
    "another script": (CLEAN.replace("S,", "Прочность,").encode("cp1251"), "encoding"),
    "empty": ("\n\n", "empty"),
    "two sheets alike": (as_xlsx(A=CELLS, B=CELLS), "Choose the sheet"),
    "formula never calculated": (as_xlsx(A=[*CELLS, ["C", "normal", 1, "=1/3"]]), "D4 has no saved value"),
    "name turned date": (as_xlsx(A=[*CELLS, [datetime.date(2026, 10, 1), "normal", 1, 1]]), "date"),
    "far corner": (as_xlsx(lambda sheet: sheet.cell(1_048_576, 16_384, 1), A=CELLS), "limit"),
    "old workbook": (b"\xd0\xcf\x11\xe0 and so on", "damaged, has a password"),
}


@pytest.mark.parametrize(("data", "words"), REFUSED.values(), ids=REFUSED)
def test_a_doubtful_file_is_refused_with_its_cause(data, words):
    with pytest.raises(InputError, match=words):
        read(data)


def test_the_rest_of_the_file_or_a_choice_settles_a_doubt():
    text = 'name,distribution,mean,std\nS,normal,"1,234",{}\n'
    assert read(text.format("2.5")).rows[0]["mean"] == 1234
    assert read(text.format('"2,5"')).rows[0]["mean"] == 1.234
    assert read(text.format("2"), decimal=",").rows[0]["mean"] == 1.234
    assert read(as_xlsx(A=CELLS[:2], B=CELLS), sheet="B").rows == EXPECTED


def test_ids_stay_as_typed():
    def formatted(sheet):
        sheet["A2"].number_format, sheet["A3"].number_format = "0.00", "000"

    for data in ("id\n1.10\n001\nNA\n", as_xlsx(formatted, A=[["id"], [1.1], [1], ["NA"]])):
        assert [row["id"] for row in read(data, CRITERIA, "indicators").rows] == ["1.10", "001", "NA"]


def test_an_error_cell_is_no_blank_and_a_merged_cell_fills_its_rows():
    lines = [
        ["tag", "area", "generic_frequency", "equipment_factor"],
        ["A", "North", 1e-4, "#DIV/0!"],
        ["B", None, 1e-4],
    ]
    found = read(as_xlsx(lambda sheet: sheet.merge_cells("B2:B3"), A=lines), SITE, "equipment").rows
    assert (found[0]["equipment_factor"], found[1]["area"]) == ("#DIV/0!", "North")


SHEETS = {
    "reordered": [SCORES[0], *SCORES[:0:-1]],
    "lower case": [[str(cell).lower() for cell in line] for line in SCORES],
    "blank corner": [["Survey of May"], ["", *SCORES[0][1:]], *SCORES[1:]],
    "with asides": [["No.", *SCORES[0], "Average"], *([at, *line, 3] for at, line in enumerate(SCORES[1:], 1))],
    "experts in rows": [["Expert", *next(zip(*SCORES[1:], strict=True))], *list(zip(*SCORES, strict=True))[1:]],
    "with a weight": [[*SCORES[0], "权重", "Std dev"], *([*line, 1, 2] for line in SCORES[1:])],
    "from a form": [["Timestamp" if at == 0 else "May", *line] for at, line in enumerate(zip(*SCORES, strict=True))],
    "turned as it is": list(zip(*SCORES, strict=True)),
}


@pytest.mark.parametrize("lines", SHEETS.values(), ids=SHEETS)
def test_score_sheets(lines):
    assert evaluate(read(as_csv(lines), TANK, "scores").case).values["score"] == pytest.approx(tank_score())


def test_a_sheet_that_has_only_the_mean_is_read_from_it():
    assert read("Indicator,Weight,Average\nU1.1,3,2\n", TANK, "scores").rows == [{"indicator": "U1.1", "Average": 2}]


MATRICES = {
    "whole, rounded": ",temperature,pressure,storage\ntemperature,1,4,7\npressure,0.25,1,3\nstorage,0.14,0.33,1",
    "upper, by name": "Table 6\n;Temperature;Pressure;Inventory in storage\nTemperature;1;4;7\n"
    "Pressure;;1;3\nInventory in storage;;;1",
    "lower, reordered": "x,temperature,pressure,storage\nstorage,0.14,0.33,\npressure,1/4,,\ntemperature,,,",
}


@pytest.mark.parametrize("text", MATRICES.values(), ids=MATRICES)
def test_a_square_matrix_replaces_its_own_group(text):
    spoiled = CRITERIA.with_cells("comparisons", len(CRITERIA.rows("comparisons")), {"value": 9}).with_settings(
        weighting=None
    )
    weights = column(evaluate(read(text, spoiled, "comparisons").case), "weights", "local", "id")
    assert [weights[name] for name in ("temperature", "storage", "reaction")] == pytest.approx(
        [0.705, 0.084, 0.75], abs=2e-4
    )


@pytest.mark.parametrize(
    ("mirror", "words"),
    [("3-Jan", "is a date"), (datetime.datetime(2026, 1, 3), "is a date"), (3, "must be reciprocal")],
)
def test_a_faulty_matrix_names_its_cell(mirror, words):
    with pytest.raises(InputError, match=f"row activity, column heat.*{words}"):
        read(as_xlsx(A=[[None, "heat", "activity"], ["heat", 1, 3], ["activity", mirror, 1]]), CRITERIA, "comparisons")


@pytest.mark.parametrize("name", sample_names())
def test_every_template_imports_again_unchanged(name):
    sample = load_case(name)
    for table in get_method(sample.method).tables:
        assert (
            list(changes(sample, read(input_csv(table, sample.rows(table.name)), sample, table.name).case, get_method))
            == []
        )


def test_text_stays_text_in_a_spreadsheet_and_comes_back():
    table, formulas = get_method("jc").table("mechanisms"), ["-x1 + 3", "=1", "+a", "@b", "'-c", "强度"]
    data = input_csv(table, [{"name": str(at), "formula": formula} for at, formula in enumerate(formulas)])
    assert data.startswith(b"\xef\xbb\xbf")
    assert not any(line[1][0] in "=+-@" for line in csv.reader(io.StringIO(data.decode())))
    assert [row["formula"] for row in read(data, table="mechanisms").rows] == formulas


def test_numbers_are_exported_as_numbers_in_full():
    table = evaluate(LPG).tables["design_point"]
    written = list(csv.DictReader(io.StringIO(frame_csv(table).decode())))
    assert [float(row["alpha"]) for row in written] == table["alpha"].tolist()


def test_a_workbook_that_unpacks_too_far_is_refused():
    with (
        zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(1_000_000))
    with pytest.raises(InputError, match="limit of 200 MB"):
        read(out.getvalue())


@pytest.mark.parametrize(
    ("case", "table", "text"),
    [
        (LPG, "variables", CLEAN),
        (TANK, "scores", as_csv(SCORES[:4])),
        (CRITERIA, "comparisons", MATRICES["whole, rounded"]),
    ],
    ids=["list", "sheet", "matrix"],
)
def test_mutated_tables_give_rows_or_our_own_error(case, table, text):
    draw = random.Random(table)
    for _ in range(400):
        data = text.encode()
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(data) + 1)
            data = (
                data[:at]
                + draw.choice([b"", b",", b";", b"\n", b'"', b"\t", b"0", b"-", draw.randbytes(1)])
                + data[at + draw.choice([0, 1, 9]) :]
            )
        with suppress(InputError):
            assert read(data, case, table).notes
