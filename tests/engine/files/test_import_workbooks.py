"""What a spreadsheet shows beyond its values, in xlsx, xls and ods, and in a saved case."""

import io
import random
import zipfile
from contextlib import suppress
from dataclasses import replace

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from engine import InputError, evaluate, load_case
from engine.files.importing.formats.source import Source
from engine.files.loading import open_source
from engine.files.workbook import write_workbook
from engine.methods import get_method

from .importing import LPG, as_ods, as_xlsx, ods_row, read

REGISTER, SITE = get_method("register").blank(), load_case("pvc-site")
LINES = [
    ["Tag", "Consequence", "Management score"],
    ["plain", 1.5],
    ["hidden", 20],
    ["struck", 300],
    ["raised"],
    ["percent"],
]


def marked_xlsx():
    def mark(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["B"].hidden = True
        sheet["A4"].font = Font(strike=True)
        sheet["B5"] = CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "7"))
        sheet["B6"], sheet["C6"], sheet["C6"].number_format = "#DIV/0!", 0.85, "0%"

    return as_xlsx(mark, Data=LINES)


def marked_xls():
    sheet = (book := xlwt.Workbook()).add_sheet("Data")
    for row, line in enumerate(LINES):
        for at, cell in enumerate(line):
            sheet.write(row, at, cell, xlwt.easyxf(f"font: struck_out {cell == 'struck'}"))
    sheet.row(2).hidden = sheet.col(1).hidden = True
    sheet.write_rich_text(4, 1, ["10", ("7", xlwt.easyfont("escapement superscript"))])
    sheet.row(5).set_cell_error(1, "#DIV/0!")
    sheet.write(5, 2, 0.85, xlwt.easyxf(num_format_str="0%"))
    book.save(out := io.BytesIO())
    return out.getvalue()


def marked_ods():
    styles = (
        '<style:style style:name="s"><style:text-properties style:text-line-through-style="solid"/></style:style>'
        '<style:style style:name="r"><style:text-properties style:text-position="super 58%"/></style:style>'
    )
    rows = (
        ods_row(*LINES[0]),
        ods_row(*LINES[1], '<table:table-cell table:number-columns-repeated="16382"/>'),
        ods_row(*LINES[2], attributes='table:visibility="filter"'),
        ods_row('<table:table-cell table:style-name="s"><text:p>struck</text:p></table:table-cell>', 300),
        ods_row("raised", '10<text:span text:style-name="r">7</text:span>'),
        ods_row("percent", "#DIV/0!", '<table:table-cell office:value-type="percentage" office:value="0.85"/>'),
        ods_row("<table:table-cell/>", attributes='table:number-rows-repeated="1048570"'),
    )
    return as_ods("".join(rows), styles, '<table:table-column/><table:table-column table:visibility="collapse"/>')


FORMATS = [marked_xlsx, marked_xls, marked_ods]


@pytest.mark.parametrize("write", FORMATS)
def test_each_format_shows_what_is_hidden_struck_raised_or_a_percentage(write):
    found = read(write(), REGISTER, "equipment")
    assert found.rows == [
        {"tag": "plain", "consequence": 1.5},
        {"tag": "hidden", "consequence": 20},
        {"tag": "raised", "consequence": 1e7},
        {"tag": "percent", "consequence": "#DIV/0!", "management_score": "85%"},
    ]
    for words in ("Hidden, and used all the same: line 3", "and left out: line 4", "the column “Consequence”", "“10⁷”"):
        assert words in found.warned
    others = read(write(), REGISTER, "equipment", skips=frozenset(["hidden"]))
    assert [row["tag"] for row in others.rows] == ["plain", "struck", "raised", "percent"]


def mutated(data, draw):
    at = draw.randrange(len(data))
    return (
        data[:at]
        + draw.choice([b"", b"9", b"-1", b"999999999", draw.randbytes(1)])
        + data[at + draw.choice([0, 1, 1]) :]
    )


@pytest.mark.parametrize("write", FORMATS)
def test_mutated_workbooks_give_rows_or_our_own_error(write):
    draw, original = random.Random(write.__name__), write()
    for _ in range(120):
        data = mutated(original, draw)
        if zipfile.is_zipfile(io.BytesIO(original)):
            with zipfile.ZipFile(io.BytesIO(original)) as parts, zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
                for name in parts.namelist():
                    is_cells = name.endswith(("sheet1.xml", "content.xml"))
                    copy.writestr(name, mutated(parts.read(name), draw) if is_cells else parts.read(name))
            data = out.getvalue()
        with suppress(InputError):
            assert read(data, REGISTER, "equipment").notes


@pytest.mark.parametrize(
    "rows",
    [
        ods_row("a", attributes='table:number-rows-repeated="900000000"'),
        ods_row('<table:table-cell table:number-columns-repeated="900000000" office:value="1"/>'),
        ods_row(
            '<table:table-cell table:number-columns-repeated="1000" office:value="1"/>',
            attributes='table:number-rows-repeated="9000"',
        ),
    ],
    ids=["rows", "columns", "cells"],
)
def test_a_small_ods_file_cannot_pass_the_limits(rows):
    with pytest.raises(InputError, match="limit"):
        read(as_ods(rows))


def test_an_xls_file_cannot_pass_the_limits(monkeypatch):
    monkeypatch.setattr("engine.model.limits.CELLS", 10)
    with pytest.raises(InputError, match="limit"):
        read(marked_xls())


def test_a_formula_is_trusted_only_where_it_was_calculated():
    def written(value):
        with xlsxwriter.Workbook(out := io.BytesIO()) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["Tag", "Consequence", "Check"])
            sheet.write_row(1, 0, ["A", None, "=1+1"])
            sheet.write_formula(1, 1, "=4+8", None, value)
        return out.getvalue()

    with pytest.raises(InputError, match="B2 has no saved value"):
        read(written(0), REGISTER, "equipment")
    found = read(written(12), REGISTER, "equipment")
    assert (found.rows[0]["consequence"], "may be out of date" in found.warned) == (12, True)


def test_the_sheets_that_are_not_read_are_named():
    assert "left out: “Old”" in read(as_xlsx(Equipment=LINES, Old=LINES), REGISTER, "equipment").warned


def reopened(case, edit):
    edit(book := openpyxl.load_workbook(io.BytesIO(write_workbook(case, None))))
    book.save(out := io.BytesIO())
    opened, warnings = open_source(Source(out.getvalue()))
    return opened, " ".join(warnings)


def test_a_saved_workbook_opens_whole_with_its_sheets_hidden():
    def hide(book):
        for sheet in book.worksheets[1:]:
            sheet.sheet_state = "hidden"

    case, warned = reopened(SITE, hide)
    assert (case, "“mechanisms” is hidden" in warned) == (SITE, True)


def test_a_saved_row_that_looks_like_a_total_is_worth_saving():
    total = {"name": "total", "distribution": "normal", "mean": 31.4, "std": 1}
    case = LPG.with_table("variables", [*LPG.rows("variables"), total])
    assert reopened(case, lambda book: None)[0] == case


def test_a_sheet_that_is_renamed_is_not_lost_unseen():
    _, warned = reopened(SITE, lambda book: setattr(book["mechanisms"], "title", "old"))
    assert "no sheet “mechanisms”" in warned
    assert "left out: “old”" in warned


def test_an_edited_workbook_is_read_as_any_file_is():
    def add_title(book):
        book["variables"].insert_rows(1)
        book["variables"]["A1"] = "Checked in May"

    def show_percent(book):
        book["variables"]["D2"], book["variables"]["D2"].number_format = 0.11, "0%"

    case, warned = reopened(LPG, add_title)
    assert (case, "Checked in May" in warned) == (LPG, True)
    assert reopened(LPG, lambda book: book["variables"].append(["Total", None, 31.4]))[0] == LPG
    with pytest.raises(InputError, match="11%"):
        evaluate(reopened(LPG, show_percent)[0])


@pytest.mark.parametrize("text", ["_x0041_", "a_x005F_b", "x005F_", "_x000D_\r", "<r>a</r>", "_x0041_x0042_", "'=1"])
def test_text_survives_a_workbook(text):
    case = replace(LPG.with_cells("mechanisms", 1, {"name": f"{text}."}), title=f"{text}."[: len(text.strip())])
    assert open_source(Source(write_workbook(case, None))) == (case, [])
