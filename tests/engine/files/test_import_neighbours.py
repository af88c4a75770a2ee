"""Ordinary files that are a step away from a misreading."""

from pathlib import Path

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from engine import InputError
from engine.files.importing.formats.cells import label
from engine.files.importing.formats.source import Source
from engine.methods import get_method

from ...cases import rows
from .importing import as_ods, as_xlsx, ods_row, read

REGISTER, PREDICTION, AHP, GREY = (get_method(name).blank() for name in ("register", "prediction", "ahp", "grey"))
ABC = AHP.with_table("indicators", [{"id": name} for name in "ABC"])
SURVEY = GREY.with_table("indicators", [{"id": "U1"}, {"id": "U2"}])
UNITS = "Name,Failures,Hours\nPump,12,52000\nFan,2,70000\n"


def formatted(number_format, header="Consequence", case=REGISTER):
    def prepare(sheet):
        sheet["B2"].number_format = number_format

    return read(as_xlsx(prepare, Data=[["Tag", header], ["P-1", 5]]), case, "equipment")


def test_a_workbook_that_libreoffice_wrote():
    """Illustrative data, saved by LibreOffice Calc 7.4."""
    data = Path(__file__).with_name("libreoffice.ods").read_bytes()
    found = read(data, REGISTER, "equipment")
    assert found.rows == rows(
        "tag area generic_frequency consequence equipment_factor management_factor",
        ("P-1", "North", 3e-5, 5000, 1.1, 0.5),
        ("P-2", "North", 1e-4, 8000, 1, 1),
        ("1.10", "South", 2e-4, 21000, 2, 1),
    )
    assert "Struck through, and left out: line 5" in found.warned
    assert "Hidden, and used all the same: line 4" in found.warned
    notes = Source(data).sheet("Notes")
    day, error, share, span, _, price, printed = notes.rows[0]
    assert [*map(label, (day, error, share, span, printed))] == ["2017-09-20", "#DIV/0!", "11%", "5 days", "11%"]
    assert (price, price.currency, notes.is_hidden) == (1200, "€", True)


@pytest.mark.parametrize(
    ("number_format", "value"),
    [
        ('0" k$"', 5e3),
        ('"$"0.0"M"', 5e6),
        (r"\$0.0\M;\(\$0.0\M\)", 5e6),
        ('0.00"万元"', 5e4),
        ('$#,##0.0,,"M"', 5),
        ('#,##0,"k"', 5),
        ("[$€-407]#,##0.00", 5),
        ("0.00E+00", 5),
    ],
)
def test_a_multiple_in_a_format_counts_unless_the_format_divides_by_it(number_format, value):
    assert formatted(number_format).rows[0]["consequence"] == value


@pytest.mark.parametrize(
    ("digits", "value"),
    [
        ("<datastyle:number/>", 5e4),
        ('<datastyle:number datastyle:display-factor="1000"/>', 5),
        ("<datastyle:number><datastyle:embedded-text>.</datastyle:embedded-text></datastyle:number>", 5),
    ],
)
def test_so_it_is_in_ods(digits, value):
    styles = (
        f'<datastyle:number-style style:name="N1">{digits}<datastyle:text>万元</datastyle:text>'
        '</datastyle:number-style><style:style style:name="ce1" style:data-style-name="N1"/>'
    )
    cell = '<table:table-cell table:style-name="ce1" office:value-type="float" office:value="5"/>'
    found = read(as_ods(ods_row("Tag", "Consequence") + ods_row("P-1", cell), styles), REGISTER, "equipment")
    assert found.rows[0]["consequence"] == value


def test_a_format_s_currency_is_only_checked():
    accounting = r'_("$"* #,##0_);_("$"* \(#,##0\);_("$"* "-"??_);_(@_)'
    assert formatted(accounting).warned == ""
    assert formatted(accounting, "Consequence ($000)").rows[0]["consequence"] == 5000
    assert "“$” and “EUR”" in formatted(accounting, case=REGISTER.with_settings(currency="EUR")).warned


def test_struck_parts_of_a_text():
    styles = '<style:style style:name="T1"><style:text-properties style:text-line-through-type="single"/></style:style>'
    amended = ods_row("P-1", '<text:span text:style-name="T1">400</text:span>5000')
    assert read(as_ods(ods_row("Tag", "Consequence") + amended, styles), REGISTER, "equipment").rows == [
        {"tag": "P-1", "consequence": 5000}
    ]
    gone = CellRichText(TextBlock(InlineFont(strike=True), "P-2"))
    found = read(as_xlsx(Data=[["Tag", "Consequence"], ["P-1", 1], [gone, 2]]), REGISTER, "equipment")
    assert (len(found.rows), found.warned) == (1, "Struck through, and left out: line 3 (“P-2”).")


def test_a_row_dragged_to_nothing_is_hidden_and_an_unused_formula_is_no_doubt():
    def prepare(sheet):
        sheet.row_dimensions[2].height = 0.75

    found = read(as_xlsx(prepare, Data=[["Tag", "Consequence", "Twice"], ["P-1", 5, "=2*B2"]]), REGISTER, "equipment")
    assert "Hidden" in found.warned
    assert "formula" not in found.warned


def test_two_inch_marks_do_not_swallow_a_row():
    with pytest.raises(InputError, match="line 2 swallows"):
        read('Tag,Name,Consequence\nP-1,"Feed,5000\nP-2,Line 6",8000\n', REGISTER, "equipment")
    assert len(read('Tag,Name,Consequence\nP-1,"Feed, hot,\nand wet",8000\n', REGISTER, "equipment").rows) == 1


def test_a_thousands_comma_before_an_empty_column_is_named():
    assert "“000” beside it" in read("Name,Failures,Hours,Remarks\nPump,12,52,000\n", PREDICTION, "units").warned


@pytest.mark.parametrize(
    ("more", "kept"),
    [
        ("Fleet,14,122001\n", []),
        ("Fleet,14,122000\nPer unit,7,61000\n", []),
        ("Total flow meter,7,900\nValve,3,1000\n", ["Total flow meter", "Valve"]),
    ],
)
def test_rounded_totals_and_chance_means(more, kept):
    assert [row["name"] for row in read(UNITS + more, PREDICTION, "units").rows] == ["Pump", "Fan", *kept]


def test_subtotals_by_area_and_another_table_below():
    text = "Tag,Type,Consequence\nP-1,Pump,5\nP-2,Pump,8\nNorth,,13\nV-1,Pump,10\nV-2,Pump,30\nSouth,,40\nPlant,,53\n"
    found = read(text + "\nType,Generic frequency\nPump,1e-4\n", REGISTER, "equipment")
    assert [row["tag"] for row in found.rows] == ["P-1", "P-2", "V-1", "V-2"]
    assert "“Type” in A10" in found.warned


def test_weights_beside_a_matrix_whose_sum_falls_on_its_diagonal():
    text = ",A,B,C,Weight\nA,1,3,5,0.648\nB,⅓,1,2,0.23\nC,⅕,½,1,0.122\nColumn sum,1.53,4.5,8,1\n"
    assert [row["value"] for row in read(text, ABC, "comparisons").rows] == [3, 5, 2]


def test_a_header_may_repeat_itself_as_a_symbol():
    found = read("Name,Distribution,Mean (μ),Standard deviation σ\nS,normal,20,2\n")
    assert (found.rows, found.warned) == (rows("name distribution mean std", ("S", "normal", 20, 2)), "")
    with pytest.raises(InputError, match="No column is headed “Mean”"):
        read("Name,Distribution,Mean (λ),Std (ζ)\nS,lognormal,2.9,0.11\n")


def test_numbered_questions_and_a_line_of_targets():
    found = read("Name,1、U1,2. U2\nMax,3,2\nTarget,1,1\n", SURVEY, "scores")
    assert found.rows == rows("indicator Max", ("U1", 3), ("U2", 2))
    assert "Line 3 (“Target”)" in found.warned
