"""Headers, units, blocks and totals: what is proposed, what the user can say, and what is accounted for."""

import random

import pytest

from engine import InputError, evaluate, load_case
from engine.methods import get_method

from ...cases import column, rows
from ...oracles import TANK
from .importing import LPG, as_csv, as_xlsx, read

REGISTER, PREDICTION, AHP, GREY = (get_method(name).blank() for name in ("register", "prediction", "ahp", "grey"))
ABC = AHP.with_table("indicators", [{"id": name} for name in "ABC"])
UNITS = "Name,Failures,Hours\nPump,12,52000\nFan,2,70000\n"
UNIT_ROWS = rows("name failures hours", ("Pump", 12, 52000), ("Fan", 2, 70000))


def units(data, **said):
    return read(data, PREDICTION, "units", **said)


def equipment(data, case=REGISTER, **said):
    return read(data, case, "equipment", **said)


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("Consequence", "$1,200,000", "consequence", 1.2e6),
        ("Consequence", "$1,200", "consequence", 1200),
        ("Consequence", "1.200.000 €", "consequence", 1.2e6),
        ("Consequence", "USD 5k", "consequence", 5e3),
        ("Consequence", "$1.2M", "consequence", 1.2e6),
        ("Consequence", "1,2 Mio. €", "consequence", 1.2e6),
        ("Consequence", "1.5 million", "consequence", 1.5e6),
        ("Consequence", "120万元", "consequence", 1.2e6),
        ("Consequence (k$)", "1200", "consequence", 1.2e6),
        ("Consequence k$", "1200", "consequence", 1.2e6),
        ("CoF [M€]", "1.2", "consequence", 1.2e6),
        ("Consequence ($'000)", "1200", "consequence", 1.2e6),
        ("Consequence (in thousands of USD)", "1200", "consequence", 1.2e6),
        ("后果（万元）", "120", "consequence", 1.2e6),
        ("后果/万元", "120", "consequence", 1.2e6),
        ("后果 Consequence", "7", "consequence", 7),
        ("GFF", "3.06×10-5", "generic_frequency", 3.06e-5),
        ("GFF", "3.06 x 10^-5 per year", "generic_frequency", 3.06e-5),
        ("GFF (failures/yr)", "3.06E-05", "generic_frequency", 3.06e-5),
        ("GFF (yr-1)", "3.06E-05", "generic_frequency", 3.06e-5),
        ("Generic frequency (×10⁻⁵/yr)", "3.06", "generic_frequency", 3.06e-5),
        ("Generic frequency (10-4 per year)", "2", "generic_frequency", 2e-4),
        ("Generic frequency (/h)", "1e-8", "generic_frequency", 8766e-8),
        ("Generic frequency per 10^6 h", "2", "generic_frequency", 2 * 8766e-6),
        ("Generic frequency (per 1000 years)", "2", "generic_frequency", 2e-3),
        ("通用失效频率（次/年）", "1e-4", "generic_frequency", 1e-4),
        ("Management score", "8/10", "management_score", "8/10"),
        ("Management score (%)", "85", "management_score", "85%"),
        ("Consequence", "5000 or so", "consequence", "5000 or so"),
    ],
)
def test_figures_come_in_the_table_s_unit(header, cell, name, value):
    assert equipment(as_csv([["Tag", header], ["P-1", cell]])).rows == [{"tag": "P-1", name: pytest.approx(value)}]


def test_a_conversion_is_a_warning_and_a_unit_can_be_chosen():
    found = units("Name,Operating time (years),Failures\nPump,2,1\nFan,30 days,1\n")
    assert [row["hours"] for row in found.rows] == [2 * 8766, 720]
    assert "“2” on line 2 becomes 17532" in found.warned
    assert units(UNITS, units={"hours": "min"}).rows[1]["hours"] == pytest.approx(70000 / 60)
    assert units(UNITS.replace("Hours", "Hours (h)")).warned == ""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Tag,Generic frequency (per km)\nA,1\n", "“per km” cannot be converted"),
        ("Tag,Generic frequency\nA,5 mm\n", "Line 2.*“mm” cannot be converted"),
        ("Tag,Consequence/yr\nA,1\n", "cannot be converted"),
        ("Tag,Consequence\nA,$5\nB,€5\n", "mixes the currencies"),
        ("Tag,Consequence (k$)\nA,1.2M\n", "Keep one of the two"),
        ("Tag,Consequence\nA,52.000\n", "52.000.*ambiguous"),
        ('Tag,Name,Consequence\nA,"Pump, big",1\nB,",2\nC,",3\n', "line 3"),
        ("Tag,Consequence\nA,1\n\nTag,Area,Consequence\nB,N,2\n", "A1:B2 on line 1 and A4:C5 on line 4"),
        ("Tag,Consequence,,Tag,Consequence\nA,1,,B,2\n", "A1:B2 on line 1 and D1:E2"),
    ],
)
def test_what_cannot_be_settled_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        equipment(text)


@pytest.mark.parametrize("title", ["Register (costs in k$)", "Register,Unit: k€", ",单位：千元"])
def test_a_title_can_give_the_unit_of_money(title):
    assert equipment(f"{title}\nTag,Consequence\nA,2\n").rows[0]["consequence"] == 2000


def test_money_is_not_passed_off_as_another_currency():
    in_euros = REGISTER.with_settings(currency="EUR")
    assert equipment("Tag,Consequence (k€)\nA,2\n", in_euros).rows[0]["consequence"] == 2000
    with pytest.raises(InputError, match="the case is in EUR"):
        equipment("Tag,Consequence (USD)\nA,2\n", in_euros)


@pytest.mark.parametrize(
    ("header", "cell", "currency"),
    [
        ("Consequence (k€)", "2", "€"),
        ("Consequence", '"$1,200"', "$"),
        ("Consequence (usd)", "2", "USD"),
        ("后果（万元）", "2", "元"),
        ("Consequence (k)", "2", None),
        ("Consequence", "2", None),
    ],
)
def test_a_register_with_no_currency_takes_the_file_s(header, cell, currency):
    found = equipment(f"Tag,{header}\nA,{cell}\n")
    assert found.case.settings.get("currency") == currency
    if currency:
        with pytest.raises(InputError, match="but the case is in"):
            read("Tag,Action,Cost (GBP)\nA,Recoat,5\n", found.case, "actions")


def test_the_day_of_a_malfunction_goes_before_that_of_its_order():
    log, header = get_method("failures").blank(), "Order,Tag,Basic start date"
    assert read(f"{header}\n4001,P-1,2024-02-11\n", log, "events").rows[0]["date"] == "2024-02-11"
    both = read(f"{header},Malfunction start\n4001,P-1,2024-02-11,2024-02-09\n", log, "events")
    assert both.rows[0]["date"] == "2024-02-09"


def test_a_variable_keeps_its_own_unit():
    found = read("Symbol,Dist,Mean (MPa),SD (kPa)\nS,normal,18.5,2100\n")
    assert found.rows == rows("name distribution mean std unit", ("S", "normal", 18.5, 2.1, "MPa"))
    assert read("Name,Dist,Mean,SD\nt,normal,9 mm,0.1 cm\nT,normal,300 K,5 K\n").rows == rows(
        "name distribution mean std unit", ("t", "normal", 9, 1, "mm"), ("T", "normal", 300, 5, "K")
    )
    with pytest.raises(InputError, match="“kN” cannot be converted to “MPa”"):
        read("Name,Dist,Mean (MPa),SD (kN)\nS,normal,18.5,2\n")


@pytest.mark.parametrize(("header", "cell"), [("COV", "0.1"), ("C.V. (%)", "10"), ("变异系数", "10%")])
def test_a_coefficient_of_variation_gives_the_standard_deviation(header, cell):
    assert read(f"Name,Distribution,Mean,{header}\nS,normal,-20,{cell}\n").rows[0]["std"] == 2


def test_a_coefficient_of_variation_that_is_no_share_is_refused():
    with pytest.raises(InputError, match="type 11%"):
        read("Name,Distribution,Mean,COV\nS,normal,20,11\n")


def test_the_surest_header_takes_a_column():
    assert equipment("Equipment,Type\nP-1,Pump\n").rows == [{"tag": "P-1", "type": "Pump"}]
    assert equipment("Equipment,Tag\nFeed\u00a0pump,P-1\n").rows == [{"tag": "P-1", "name": "Feed pump"}]
    assert units("Name,Failures per year,Failures\nPump,2,12\n").rows == [{"name": "Pump", "failures": 12}]


def test_a_unit_may_stand_in_a_cell_s_format():
    def in_days(sheet):
        sheet["B2"].number_format = '0.0 "days"'

    assert units(as_xlsx(in_days, A=[["Name", "Hours"], ["Pump", 2.5]])).rows[0]["hours"] == 60


def test_a_near_miss_is_offered_and_can_be_taken():
    text = "Tag,Consequense,Equipment No.\nP-1,5,10004711\n"
    assert equipment(text).rows == [{"tag": "P-1"}]
    assert "Equipment factor" not in equipment(text).warned
    assert "“Consequense” may be “Consequence”" in equipment(text).warned
    assert equipment(text, uses={"consequense": "consequence", "C": "tag"}).rows == rows(
        "tag consequence", ("10004711", 5)
    )


LAYOUTS = {
    "title and notes": ("Pumps 2026\n\n" + UNITS + "\nSource: the log\n", "“Source: the log” in A7"),
    "a row of units": (UNITS.replace("\n", "\n,-,h\n", 1), ""),
    "units in brackets": ("Name,Failures,Hours\n,[no.],[1000 h]\nPump,12,52\nFan,2,70\n", "1000 h"),
    "two languages": ("名称,故障次数,运行时间\n" + UNITS, ""),
    "a heading over two": ("Name,Seen,\n,Failures,Hours\n" + UNITS.partition("\n")[2], "under “Seen”"),
    "header on each page": (UNITS.replace("Fan", "Name,Failures,Hours\nFan"), "comes again on line 3"),
    "another table below": (UNITS + "\nPart,Maker,Country\nSeal,7,9\n", "“Part” in A5"),
    "another table beside": ("Name,Failures,Hours,,Site\nPump,12,52000,,N\nFan,2,70000,,\n", "“Site”"),
    "sums beside": ("Name,Failures,Hours,,\nPump,12,52000,,52012\nFan,2,70000,,70002\n", "“52012” in E2"),
    "named total": (UNITS + "Plant total,14,122000\n", "“Plant total”"),
    "foreign total": (UNITS + "Yhteensä,14,122000\n", "“Yhteensä”"),
    "total with no name": (UNITS + ",14,122000\n", "Line 4 is a total"),
    "total on top": (UNITS.replace("Pump", "Site,14,122000\nPump"), "“Site”"),
    "subtotal and total": (UNITS + "Area 1,14,122000\n合计,14,122000\n", "“Area 1”"),
    "an average": (UNITS + "Mean,7,61000\n", "“Mean”"),
}


@pytest.mark.parametrize(("text", "words"), LAYOUTS.values(), ids=LAYOUTS)
def test_a_table_is_found_among_other_things_and_they_are_named(text, words):
    found = units(text)
    assert found.rows == UNIT_ROWS
    assert words in found.warned if words else not found.warned


def test_a_row_is_no_total_by_chance():
    assert len(units("Name,Failures,Hours\nA,1,1000\nB,2,2000\nC,3,3000\n").rows) == 3
    assert len(units(UNITS.replace("Pump", "Total flow meter")).rows) == 2
    assert len(units(UNITS + "Total,14,122000\n", skips=frozenset()).rows) == 3
    assert len(units("Name,Failures,Hours\nP-1,1,1000\nP-2,1,2000\nV-3,2,3000\n").rows) == 3
    assert len(equipment("Tag,Area,Consequence\nP-1,N,100\nP-2,N,200\nP-3,,300\n").rows) == 3
    draw = random.Random(1)
    lines = [[f"U{at}", draw.randint(0, 3), draw.randint(1, 90_000)] for at in range(400)]
    assert units(as_csv([["Name", "Failures", "Hours"], *lines])).rows == rows("name failures hours", *lines)


def test_a_word_among_the_figures_does_not_end_the_table():
    assert len(equipment("Tag,Consequence\nP-1,5\n\nP-2,unknown\nP-3,8\n").rows) == 3


def test_a_block_with_no_header_is_mapped_by_letter():
    said = {"block": "A2:C3", "header_rows": 0, "uses": {"A": "name", "B": "failures", "C": "hours"}}
    assert units(UNITS, **said).rows == UNIT_ROWS


def test_parameters_of_the_logarithm_are_not_taken_for_the_variable_s_own():
    for text in (",,ln(X),\nName,Distribution,Mean,Std\n", "Name,Distribution,Mean (log),Std (log)\n"):
        with pytest.raises(InputError, match="No column is headed “Mean”"):
            read(text + "S,lognormal,2.9,0.11\n", LPG)


SQUARE = [["", *"ABC"], ["A", 1, 2, 4], ["B", 0.5, 1, 2], ["C", 0.25, 0.5, 1]]
NORMALISED = [["", *"ABC"], *([name, *[round(share / 7, 2)] * 3] for name, share in zip("ABC", (4, 2, 1), strict=True))]
MATRICES = {
    "sums beside and below": [
        [*SQUARE[0], "Sum"],
        *([*row, sum(row[1:])] for row in SQUARE[1:]),
        ["Sum", 1.75, 3.5, 7, 12.25],
    ],
    "its normalised copy beside": [[*one, "", *other] for one, other in zip(NORMALISED, SQUARE, strict=True)],
    "another group above": [["", *"XY"], ["X", 1, 9], ["Y", "1/9", 1], [], *SQUARE],
    "names on top": [["Goal"], *(row[1:] for row in SQUARE), [0.57, 0.29, 0.14]],
    "names at the side": SQUARE[1:],
    "numbered on top": [["", 1, 2, 3], *SQUARE[1:]],
    "numbered at the side": [["No.", *SQUARE[0]], *([at, *row] for at, row in enumerate(SQUARE[1:], 1))],
    "far down": [*([["note"]] * 50), *(["", "", *row] for row in SQUARE)],
}


@pytest.mark.parametrize("lines", MATRICES.values(), ids=MATRICES)
@pytest.mark.parametrize("write", [as_csv, lambda lines: as_xlsx(A=lines)], ids=["csv", "xlsx"])
def test_the_one_matrix_that_fits_is_found(lines, write):
    weights = column(evaluate(read(write(lines), ABC, "comparisons").case), "weights", "local", "id")
    assert weights == pytest.approx({"A": 4 / 7, "B": 2 / 7, "C": 1 / 7})


def test_of_two_matrices_the_user_picks():
    text = as_csv([["", *"ABC"], *([name, 1, 1, 1] for name in "ABC"), [], *SQUARE])
    with pytest.raises(InputError, match="A1:D4 on line 1 and A6:D9"):
        read(text, ABC, "comparisons")
    for block in ("A6:D9", "B7:D9"):
        assert [row["value"] for row in read(text, ABC, "comparisons", block=block).rows] == [2, 4, 2]


def test_names_that_agree_only_in_part_are_not_read_by_position():
    with pytest.raises(InputError, match="Check the names"):
        read(as_csv([["", "A", "B", "X"], *SQUARE[1:]]), ABC, "comparisons")


@pytest.mark.parametrize(("large", "small"), [(6, 0.16), (7, 0.142), (1.5, 0.66), (1.14, 0.87), (8, 0.12), (8, 0.13)])
def test_a_reciprocal_may_be_rounded_or_cut_off(large, small):
    assert read(f",A,B\nA,1,{large}\nB,{small},1\n", ABC, "comparisons").rows[0]["value"] == large


@pytest.mark.parametrize(("large", "small"), [(4, 0.2), (8, 0.11), (9, 0.12), (5, 0.19), (2, 0.49)])
def test_a_reciprocal_that_is_further_off_is_refused(large, small):
    with pytest.raises(InputError, match="must be reciprocal"):
        read(f",A,B\nA,1,{large}\nB,{small},1\n", ABC, "comparisons")


def test_a_matrix_creates_the_indicators_that_it_names():
    for case in (AHP, load_case("process-risk-weights"), ABC.with_table("indicators", [{"id": "A"}, {"id": "B"}])):
        found = read(as_csv(SQUARE), case, "comparisons")
        assert column(evaluate(found.case), "weights", "local", "id") == pytest.approx(
            {"A": 4 / 7, "B": 2 / 7, "C": 1 / 7}
        )
        assert "added to the indicators" in found.warned


def test_a_slip_in_a_name_creates_nothing():
    case = GREY.with_table("indicators", [{"id": "Training"}, {"id": "Permits"}])
    with pytest.raises(InputError, match="Did you mean “Training”"):
        evaluate(read("Indicator,Ann\nTrainning,3\nPermits,4\n", case, "scores").case)


SCORES = [
    {"indicator": "U1.1", "Ann": 1, "Bo": 2},
    {"indicator": "U1.2", "Ann": 3, "Bo": 5},
    {"indicator": "U1.3", "Ann": 4, "Bo": 1},
]
GRIDS = {
    "google form": "Timestamp,Name,Rate [U1.1],Rate [U1.2],Rate [U1.3],Anything else?\n"
    "2026/01/01 10:00,Ann,1,3,4,no\n2026/01/01 10:00,Bo,2,5,1,\n",
    "microsoft form": "ID,Start time,Email,Name,U1.1 Rules,U1.2 Drills,U1.3 Audits\n"
    "1,1/2/26 9:00,a@b,Ann,1 - Good,3,4\n2,1/2/26 9:00,c@d,Bo,2,5,1\n",
    "under a heading": "Indicator,Experts,\n,Ann,Bo\nU1.1,1,2\nU1.2,3,5\nU1.3,4,1\n",
    "a mean by another name": "Indicator,Ann,Bo,Mittel\nU1.1,1,2,1.5\nU1.2,3,5,4\nU1.3,4,1,2.5\n",
    "words beside": "No.,Indicator,Topic,Ann,Bo\n1,U1.1,a,1,2\n2,U1.2,b,3,5\n3,U1.3,c,4,1\n,Summa,,8,8\n",
}


@pytest.mark.parametrize("text", GRIDS.values(), ids=GRIDS)
def test_score_sheets_and_forms(text):
    found = read(text, TANK, "scores")
    assert found.rows == SCORES
    assert "each counted as one expert: “Ann” and “Bo”" in found.warned


def test_a_form_starts_a_blank_survey():
    found = read("Timestamp,Rate [Seals],Rate [Permits]\n2026/01/01 10:00,1,2\n2026/01/01 10:00,3,4\n", GREY, "scores")
    assert [row["id"] for row in found.case.rows("indicators")] == ["Seals", "Permits"]
    assert evaluate(found.case).values["mean_score"] == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Резервуары", "cp1251"), ("НАСОСЫ", "cp1251"), ("Αντλία", "cp1253"), ("펌프", "cp949"), ("저장 탱크", "cp949"),
        ("ポンプ", "cp932"), ("儲存槽", "big5"),
        ("Ciśnienie pomp, łożysko", "cp1250"), ("Basınç", "cp1254"), ("מיכל", "cp1255"),
    ],
)  # fmt: skip
def test_another_code_page_is_asked_for_and_then_read(name, encoding):
    data = as_csv([["Tag", "Name"], ["T-1", name]]).encode(encoding)
    with pytest.raises(InputError, match="Choose the encoding"):
        equipment(data)
    assert equipment(data, encoding=encoding).rows[0]["name"] == name


def test_a_guess_at_an_encoding_is_a_warning():
    assert "“Behälter” is not what the file says" in equipment("Tag,Name\nT-1,Behälter\n".encode("cp1252")).warned


def test_ditto_marks_repeat_the_cell_above():
    found = equipment('Tag,Area,Type\nA,North,Pump\nB,","\nC,〃,Pipe\n')
    assert found.rows == rows("tag area type", ("A", "North", "Pump"), ("B", "North", "Pump"), ("C", "North", "Pipe"))
